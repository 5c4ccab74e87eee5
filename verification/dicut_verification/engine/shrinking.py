"""A seeded Hypothesis search that leaves its smallest counterexample in the tally."""

import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from hypothesis import (
    HealthCheck,
    Phase,
    Verbosity,
    __version__,
    configuration,
    given,
    reproduce_failure,
    seed,
    settings,
)
from hypothesis.errors import DidNotReproduce, InvalidArgument
from hypothesis.strategies import SearchStrategy

from dicut_verification.engine.cases import Case, Tally

_BLOB = re.compile(r"@reproduce_failure\('[^']*', b'([^']*)'\)")
# Hypothesis has one home folder for the whole process.
_ONE_AT_A_TIME = threading.RLock()


class _Violated(Exception):
    pass


def search(
    tally: Tally, strategy: SearchStrategy[Case], examples: int, only: str | None = None
) -> None:
    """A case's name is Hypothesis's own record of its choices, and `only` runs that one."""

    @seed(0)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.normal,
        print_blob=True,
    )
    @given(strategy)
    def attempt(case: Case) -> None:
        if not tally.holds_on(case, only or ""):
            raise _Violated

    with _ONE_AT_A_TIME, _scratch_home():
        if only is not None:
            with suppress(_Violated, DidNotReproduce, InvalidArgument):
                reproduce_failure(__version__, only.encode())(attempt)()
            return
        try:
            attempt()
        except _Violated as violated:
            # Hypothesis ends by running its smallest failure again, so the tally keeps that one.
            blob = _BLOB.search("".join(getattr(violated, "__notes__", ())))
            if blob and tally.counterexample:
                tally.counterexample = replace(tally.counterexample, case=blob[1])


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Hypothesis would otherwise leave a `.hypothesis` folder wherever the user ran us."""
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)
