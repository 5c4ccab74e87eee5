"""From the verdicts on a package's mutants to its rate, and its row in the docs."""

import tomllib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from scipy.stats import binomtest

from harness import table
from trials import Verdict

_HEADER = ("Mutants", "Run", "Killed", "Timed out", "Survived", "Unreached", "Equivalent")


@dataclass(frozen=True)
class Score:
    """`verdicts` covers all `population` mutants, or a uniform sample of them."""

    population: int
    verdicts: Mapping[str, Verdict]
    target: float

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(self.verdicts.values())

    @property
    def caught(self) -> int:
        return self.counts["killed"] + self.counts["timed out"]

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's 95% interval for the population's rate, if it was sampled."""
        if len(self.verdicts) == self.population:
            return self.caught / self.population, self.caught / self.population
        return binomtest(self.caught, len(self.verdicts)).proportion_ci(0.95)

    @property
    def meets_target(self) -> bool:
        return self.interval[0] >= self.target

    @property
    def wrongly_listed(self) -> list[str]:
        """A test has told these from the original: either the list or the test is wrong."""
        listed = equivalent_mutants()
        return [name for name in listed if self.verdicts.get(name) == "killed"]

    def table(self) -> str:
        run, (low, high) = len(self.verdicts), self.interval
        rate = f"{self.caught / run:.1%}" + (f" ({low:.1%} to {high:.1%})" if low < high else "")
        counts = [self.counts[kind] for kind in ("killed", "timed out", "survived", "unreached")]
        equivalent = len(equivalent_mutants() & self.verdicts.keys())
        row = (self.population, run, *counts, equivalent, rate, f"{self.target:.0%}")
        return table((*_HEADER, "Rate", "Target"), [row])


def equivalent_mutants() -> set[str]:
    paths = Path(__file__).parent.glob("equivalent*.toml")
    listings = (tomllib.loads(path.read_text("utf-8")) for path in paths)
    entries = (entry for listing in listings for entry in listing.get("equivalent", []))
    return {name for entry in entries for name in entry["mutants"]}
