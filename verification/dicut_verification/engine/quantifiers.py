"""The loops over a radius, a centre or a sample, which a user would write inside their lemma."""

import inspect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from dicut_reference.comparison import Comparison, show
from dicut_verification.engine.cases import Predicate, comparisons, described
from dicut_verification.engine.results import Level

Values = Sequence[Any] | Callable[..., Sequence[Any]]
Setting = dict[str, Any]

# A search meets graphs with too many subsets or assignments to try them all.
_DRAWS = 3


class Each:
    """Parameters and their values. A function gives them from others that it names, or `level`."""

    def __init__(self, note: str, **values: Values) -> None:
        self.note, self._values = note, values
        self._needs = {name: _names(of) if callable(of) else () for name, of in values.items()}

    def free(self, lemma: Predicate) -> tuple[str, ...]:
        """The parameters that are left for the engine to fill."""
        wanted = [*_names(lemma), *(name for needs in self._needs.values() for name in needs)]
        return tuple(name for name in dict.fromkeys(wanted) if name not in (*self._values, "level"))

    def bind(self, lemma: Predicate, body: Predicate, level: Level, every: bool) -> Predicate:
        """A predicate of the free parameters: `body` at every setting of the rest, or at a few."""
        if not self._values:
            return body
        names, free = _names(lemma), self.free(lemma)

        def bound(*case: Any) -> list[Comparison]:
            given = dict(zip(free, case, strict=True), level=level)
            found: list[tuple[Comparison, Setting]] = []
            for setting in self._every(given) if every else self._some(given):
                for each in comparisons(body(*(setting[name] for name in names))):
                    if not each.holds:
                        return [self._located(each, setting)]
                    found.append((each, setting))
            return self._with_the_tightest_located(found)

        kind = inspect.Parameter.POSITIONAL_ONLY
        signature = inspect.Signature([inspect.Parameter(name, kind) for name in free])
        bound.__signature__ = signature  # type: ignore[attr-defined]
        return bound

    def _options(self, name: str, setting: Setting) -> Sequence[Any]:
        values = self._values[name]
        return values(*(setting[n] for n in self._needs[name])) if callable(values) else values

    def _every(self, setting: Setting) -> Iterator[Setting]:
        name = next((name for name in self._values if name not in setting), None)
        if name is None:
            yield setting
            return
        for value in self._options(name, setting):
            yield from self._every({**setting, name: value})

    def _some(self, given: Setting) -> Iterator[Setting]:
        """Seeded by the instance, so that it replays."""
        rng, first = Random(show(given)), next(iter(self._values))
        at_first = self._options(first, given)
        for _ in range(_DRAWS):
            setting = dict(given)
            for name in self._values:
                if not (options := at_first if name == first else self._options(name, setting)):
                    break
                setting[name] = rng.choice(options)
            else:
                yield setting

    def _with_the_tightest_located(
        self, found: Sequence[tuple[Comparison, Setting]]
    ) -> list[Comparison]:
        slacks = {
            p: slack for p, (each, _) in enumerate(found) if (slack := each.slack) is not None
        }
        least = min(slacks, key=slacks.__getitem__, default=None)
        return [self._located(*pair) if p == least else pair[0] for p, pair in enumerate(found)]

    def _located(self, found: Comparison, setting: Setting) -> Comparison:
        place = ", ".join(described({name: setting[name] for name in self._values}))
        return replace(found, label=", ".join(filter(None, [f"at {place}", found.label])))


def _names(function: Callable[..., object]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)
