"""A seeded Hypothesis search that leaves its smallest counterexample in the tally."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis.strategies import SearchStrategy

from dicut_verification.engine.cases import Case, Tally


class _Violated(Exception):
    pass


def search(tally: Tally, strategy: SearchStrategy[Case], examples: int) -> None:
    @seed(0)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def attempt(case: Case) -> None:
        if not tally.holds_on(case):
            raise _Violated

    # Hypothesis ends by running its smallest failure again, so that is the one the tally keeps.
    with _scratch_home(), suppress(_Violated):
        attempt()


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Hypothesis would otherwise leave a `.hypothesis` folder wherever the user ran us."""
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)
