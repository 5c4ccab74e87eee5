"""The default multi-pass mode: as much of pos as the budget allows, with a proved interval.

Pass 1 samples root edges. Pass 2 counts their ends' degrees, which gives the two bias bounds, and
draws each end its own probes: lower neighbours from which to estimate a_in and a_out. Pass 3 + d
explores the cones below the ends and the probes to depth d. docs/methods.md has the argument.
"""

from dataclasses import replace
from typing import Self

import numpy as np

from dicut_spec.claims import Claim
from dicut_spec.errors import InputError
from dicut_streaming.edges import Batch, Counts, Keys, Reals
from dicut_streaming.methods.multipass import sizing
from dicut_streaming.methods.multipass.cones import Cones
from dicut_streaming.methods.multipass.lists import Lists, run_means
from dicut_streaming.methods.multipass.step import a_values
from dicut_streaming.methods.multipass.visit import HIGHER, IN, LOWER, OUT, Visit
from dicut_streaming.parts import oblivious
from dicut_streaming.parts.confidence import ROUNDING, interval_text, lower_mean, upper_mean
from dicut_streaming.parts.hashing import coloring, colors_of, salt
from dicut_streaming.parts.method import Bounds, Method
from dicut_streaming.parts.sampling import EdgeSample
from dicut_streaming.parts.settings import Settings

# An edge's term in the upper bound is its own cut value and at most 1 for each end.
_TERM_CEILING = 3.0


class Multipass(Method):
    name = "multipass"
    # The oblivious rule's 0.485, less the sampling error at the default budget.
    claim = Claim(ratio=0.45, passes=sizing.MOST_PASSES)
    parameters = frozenset({"colors", "alpha", "depth", "fan_out", "roots", "rule"})
    mergeable = True
    stored = (
        *("sample", "roots", "halvings", "bias_lower", "bias_upper"),
        *("probes", "probes_of", "visit", "cones", "depth"),
    )

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.colors = settings.colors or sizing.DEFAULT_COLORS
        self.palette = coloring(settings.seed, self.colors)
        self.sample = EdgeSample(sizing.root_count(settings), settings.seed)
        self.roots: Keys = np.empty((0, 2), dtype=np.uint64)
        self.halvings = 0
        self.bias_lower, self.bias_upper = 0.0, 1.0
        self.probes = Lists()
        self.probes_of: Counts = np.empty(0, dtype=np.int64)  # By root, then end, then side.
        self.visit = Visit()
        self.cones = Cones()
        self.depth = -1  # To which the cones are explored.

    def absorb(self, batch: Batch) -> None:
        if not self.passes:
            self.sample.absorb(batch)
        else:
            purpose = "probes" if self.passes == 1 else "cones"
            self.visit.absorb(batch, self.palette, salt(self.settings.seed, purpose))

    def combine(self, other: Self) -> None:
        self.sample.merge(other.sample)
        self.visit.merge(other.visit)

    def advance(self) -> bool:
        if self.passes == 1:
            self.roots = self.sample.edges()
            self.sample.clear()
            self.visit = Visit(self.roots.ravel(), self._fan_out())
            return True
        if self.passes == 2:
            self._bound_by_bias()
            self._draw_probes()
        else:
            self.cones.add(self.visit)
            self.depth += 1
        was_last_level = not len(self.visit.heaps)
        self.visit = Visit()
        return not was_last_level and self._plan_next_level()

    def bounds(self) -> Bounds:
        own = self.cut_bounds()
        notes = [f"{self._describe()}, which puts maxval in {interval_text(own.lower, own.upper)}."]
        if self.bias_lower > own.lower or self.bias_upper < own.upper:
            by_bias = interval_text(self.bias_lower, self.bias_upper)
            notes.append(f"The vertices' biases put it in {by_bias}.")
        lower, upper = max(own.lower, self.bias_lower, 1 / 4), min(own.upper, self.bias_upper)
        return replace(own, lower=lower, upper=upper, notes=tuple(notes))

    def cut_bounds(self) -> Bounds:
        """The two bounds that the assignment gives by itself."""
        x = self.cones.assignment(self.depth, self.settings.alpha or 0.0, self.settings.rule)
        ends = x[self.cones.numbers(self.roots)]
        cut = ends[:, 0] * (1 - ends[:, 1])
        # The sample decided the depth and the halvings, so every choice gets a share of the risk.
        depths = sizing.DEFAULT_DEPTH + 2 if self.settings.depth is None else 1
        choices = depths * (self.halvings + 1) * (self.halvings + 2)
        lower, upper = self._enclose(cut, self._ceiling_terms(x, cut), _TERM_CEILING, choices)
        return Bounds(float(cut.mean()), lower, upper, "proved")

    def vertex_forecast(self) -> tuple[float, int]:
        """About how many vertices the graph has, and how far their keys spread, once `done`."""
        degrees = self.cones.parts[self.cones.numbers(self.roots)].sum(axis=(2, 3))
        spread = int(self.roots.max() - self.roots.min()) + 1
        return self.edges * float((1 / degrees).sum(axis=1).mean()), spread

    def _fan_out(self) -> int:
        return sizing.fan_out(self.settings, self.edges)

    def _enclose(
        self, below: Reals, above: Reals, ceiling: float, choices: int
    ) -> tuple[float, float]:
        """Two of the four bounds that share the risk. With every edge a root there is none."""
        if len(self.roots) == self.edges:
            return float(below.mean()) - ROUNDING, min(1.0, float(above.mean()) + ROUNDING)
        failure = (1 - self.settings.confidence) / (4 * choices)
        return lower_mean(below, failure), min(1.0, upper_mean(above, failure, ceiling))

    def _bound_by_bias(self) -> None:
        degrees = self.visit.parts.sum(axis=1)
        biases = oblivious.bias(degrees[:, OUT], degrees[:, IN])
        ends = biases[self.visit.index.numbers(self.roots)].T
        below, above = oblivious.cut_terms(*ends), oblivious.ceiling_terms(*ends)
        self.bias_lower, self.bias_upper = self._enclose(below, above, ceiling=1.0, choices=1)

    def _draw_probes(self) -> None:
        key = salt(self.settings.seed, "draws")
        # Halving the roots cannot shorten a list that they share, so one root's four must fit.
        count = len(self.roots)
        longest = count if count == self.edges else max(count // 4, self._fan_out())
        pool, starts, sizes = self.visit.draws(self.roots.ravel(), key, longest)
        starts, first, self.probes_of = np.unique(starts, return_index=True, return_inverse=True)
        self.probes = Lists.cut_from(pool, starts, sizes[first])

    def _plan_next_level(self) -> bool:
        """Set up the next pass, giving up depth or, where the depth was asked for, roots."""
        asked = self.settings.depth
        goal = min(sizing.DEFAULT_DEPTH if asked is None else asked, self.colors - 1)
        while len(frontier := self.cones.frontier(self._seeds())):
            room = (self.settings.memory - sizing.SPARE_BYTES - self.nbytes) // len(frontier)
            last_level = self.depth + 1 == goal
            if not last_level and room >= Visit.bytes_per_call(self._fan_out()):
                self.visit = Visit(frontier, self._fan_out())
                return True
            if (last_level or asked is None) and room >= Visit.bytes_per_call(0):
                self.visit = Visit(frontier)
                return True
            if asked is None and self.depth >= 0:
                return False
            self._halve_roots()
        # The cones have ended, so any depth can be worked out with no further pass.
        self.depth = self.colors - 1 if asked is None else goal
        return False

    def _seeds(self) -> Keys:
        return np.append(self.roots, self.probes.members)

    def _halve_roots(self) -> None:
        if len(self.roots) == 1:
            raise InputError(
                "not even one edge's cone fits --memory: raise it, or lower --depth or --fan-out"
            )
        self.halvings += 1
        self.roots = self.roots[: len(self.roots) // 2].copy()
        used, self.probes_of = np.unique(self.probes_of[: 2 * self.roots.size], return_inverse=True)
        self.probes = self.probes.take(used)
        self.cones.prune(self._seeds(), self.depth)

    def _ceiling_terms(self, x: Reals, cut: Reals) -> Reals:
        """Each root's share of the upper bound that the assignment x gives."""
        numbers = self.cones.numbers(self.roots.ravel())
        parts, own = self.cones.parts[numbers], x[numbers]
        means = run_means(x[self.cones.numbers(self.probes.members)], self.probes.sizes)
        a_in, a_out = a_values(parts, means[self.probes_of].reshape(-1, 2), alpha=0.0)
        kept_degree = (parts[:, LOWER] + parts[:, HIGHER]).sum(axis=1)
        regret = np.maximum(own * a_in, (1 - own) * a_out) / np.maximum(kept_degree, 1)
        colors = colors_of(self.roots.ravel(), self.palette).reshape(-1, 2)
        return np.where(colors[:, 0] == colors[:, 1], 1.0, cut + regret.reshape(-1, 2).sum(axis=1))

    def _describe(self) -> str:
        roots = (
            "every edge" if len(self.roots) == self.edges else f"{len(self.roots)} sampled edges"
        )
        depth = "full depth" if self.depth == self.colors - 1 else f"depth {self.depth}"
        name = "the rule" if self.settings.rule else "pos"
        return (
            f"Ran {name} at {depth}, {self.colors} colours and fan-out {self._fan_out()} on {roots}"
        )
