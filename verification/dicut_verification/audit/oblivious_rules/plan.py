"""The audit of an oblivious rule: an LP over its steps, and a real graph to confirm a failure.

The rule is a black box, so a pass is about the step function that follows it at every probe. A
failure never rests on the LP: it is the rule itself, evaluated on a multigraph.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from dicut_spec.subjects import ObliviousRule
from dicut_streaming.solving.combined import best_cut
from dicut_verification.audit.oblivious_rules.probing import (
    GRID,
    at_points,
    first_bad_probe,
    probes,
    staircase,
)
from dicut_verification.audit.shared.attacks import small_graphs
from dicut_verification.audit.shared.containment import CrashError
from dicut_verification.audit.shared.examiner import TOLERANCE
from dicut_verification.audit.shared.instances import Instance, compacted, is_solvable, solved
from dicut_verification.audit.shared.plans import Plan, Stage
from dicut_verification.audit.shared.rules import oblivious_edges
from dicut_verification.instances.families import EdgeArray, blow_up
from dicut_verification.oracles.cuts import UnsolvedError
from dicut_verification.oracles.oblivious_program import Step, WorstCase, worst_case

Result = TypeVar("Result")

LEVELS = (100, 250, 500)
# How far inside its class a vertex is put, so that rounding its weights leaves it there.
MARGINS = (2e-3, 2e-4, 2e-5)
POINT_SPACING = 0.05
SCALES = (*range(1, 300), *np.geomspace(300, 300_000, 200).astype(int).tolist())
FAMILY = "the LP's worst graph"


class ObliviousRulePlan(Plan):
    def stages(self) -> Sequence[Stage]:
        return [Stage("small graphs", self._small), Stage("the LP", self._program, ("ratio",))]

    def _small(self) -> None:
        self.small_trials = self.sweep(small_graphs(self.examiner.rng))
        self.search(self.small_trials, ["ratio"], walks=2, steps=200)

    def _program(self) -> None:
        if self.examiner.has_run_away:
            self.doubt(["ratio"], "the LP was not tried, for the rule does not always answer")
            return
        try:
            if (bias := self._ask(first_bad_probe)) is not None:
                self._show_bad_probe(Fraction(bias).limit_denominator(GRID))
            elif steps := self._ask(staircase, None):
                self._stepped(steps)
            else:
                self._smooth()
        except CrashError as error:
            self.doubt(["ratio", "crash"], f"while the rule was being probed, {error.message}")
        except UnsolvedError as error:
            self.doubt(["ratio"], str(error))

    def _show_bad_probe(self, bias: Fraction) -> None:
        out, into = bias.denominator + bias.numerator, bias.denominator - bias.numerator
        self.examiner.examine(solved("probes", [(0, 1)] * out + [(1, 0)] * into))
        self.doubt(["ratio"], f"the rule gives no probability at the bias {bias}")

    def _stepped(self, steps: Sequence[Step]) -> None:
        worst = self._solve(steps)
        self.best_ratio = worst.ratio
        used = [
            steps[index] for index in sorted({a % len(steps) for e in worst.weights for a in e})
        ]
        for margin in MARGINS:
            inner = [_narrowed(step, margin) for step in used]
            self._try_out(self._solve(inner), len(inner))
            if self._meets_claim(worst) or "ratio" in self.examiner.evidence:
                break
        summary = f"the LP gives {worst.ratio:.6f} for the rule's {len(steps)} steps"
        self._conclude(summary, self._meets_claim(worst))

    def _smooth(self) -> None:
        summary, holds = "the rule rises and falls too often for the LP", False
        for levels in LEVELS:
            if not (steps := self._ask(staircase, levels)):
                break
            rounded = self._solve(steps)
            self.best_ratio = rounded.ratio
            # The rule's own values at chosen biases, whose worst graph is a real one for the rule.
            points = self._ask(at_points, sorted({at for step in steps for at in _inside(step)}))
            pinned = self._solve(points)
            self._try_out(pinned, len(points))
            summary = (
                f"the LP gives {rounded.ratio:.6f} for {len(steps)} steps that stay within "
                f"{0.5 / levels:g} of the rule, whose own ratio is at most {pinned.ratio:.6f}"
            )
            holds = self._meets_claim(rounded) and self._meets_claim(pinned)
            if holds or not self._meets_claim(pinned) or "ratio" in self.examiner.evidence:
                break
            self.notes.append(f"Too coarse to decide: {summary}.")
        self._conclude(summary, holds)

    def _conclude(self, summary: str, holds: bool) -> None:
        self.details["ratio"] = f"{summary}; the rule was probed at {len(probes()):,} biases"
        if "ratio" in self.examiner.evidence:
            self.notes.append(f"{summary[0].upper()}{summary[1:]}.")
        elif not holds:
            self.doubt(["ratio"], f"no graph refuted it, and {summary}")

    def _try_out(self, worst: WorstCase, classes: int) -> None:
        """Round the LP's graph to whole multiplicities, and run the rule itself on it."""
        if not worst.weights:
            return
        pairs, weights = np.array(list(worst.weights)), np.array(list(worst.weights.values()))
        cut = (pairs[:, 0] < classes) & (pairs[:, 1] >= classes)
        if (pairs[:, 0] == pairs[:, 1]).any():
            # A loop becomes a pair of edges between twins, and the other edges follow suit.
            pairs = blow_up(pairs, 2).reshape(-1, 4, 2)[:, 1:3].reshape(-1, 2)
            weights, cut = np.repeat(weights, 2), np.repeat(cut, 2)
        claimed = self.examiner.claim.ratio
        scales = SCALES if worst.ratio < claimed - TOLERANCE else SCALES[:340]
        counts = self._ask(
            _rounded, compacted(pairs), weights / weights.sum(), cut, scales, claimed
        )
        edges = compacted(np.repeat(pairs, counts, axis=0))
        if instance := self._with_optimum(edges):
            self.examiner.examine(instance)
            rows = np.column_stack(np.unique(edges, axis=0, return_counts=True)).tolist()
            self.worst_graph = tuple(map(tuple, rows))

    def _with_optimum(self, edges: EdgeArray) -> Instance | None:
        if is_solvable(edges):
            return solved(FAMILY, edges)
        found = best_cut(edges, min(self.examiner.container.seconds_left() / 2, 60))
        return Instance(FAMILY, edges, int(edges.max()) + 1, found.size) if found.optimal else None

    def _meets_claim(self, worst: WorstCase) -> bool:
        return worst.ratio >= self.examiner.claim.ratio - TOLERANCE

    def _solve(self, steps: Sequence[Step]) -> WorstCase:
        return worst_case(steps, self.examiner.container.check_time)

    def _ask(self, task: Callable[..., Result], *arguments: Any) -> Result:
        # Each task calls the rule thousands of times, so a slow rule is not taken for a hung one.
        return self.examiner.container.call(task, *arguments, patience=10 * self.examiner.patience)


def _narrowed(step: Step, margin: float) -> Step:
    margin = min(margin, (step.high - step.low) / 2)
    return Step(
        step.low + margin * (step.low > -1), step.high - margin * (step.high < 1), step.probability
    )


def _inside(step: Step) -> list[float]:
    """The middle of a narrow class, or points all along a wide one."""
    if step.high - step.low < POINT_SPACING:
        return [(step.low + step.high) / 2]
    inner = _narrowed(step, MARGINS[1])
    count = 2 + int((inner.high - inner.low) / POINT_SPACING)
    return list(np.linspace(inner.low, inner.high, count).tolist())


def _rounded(
    rule: ObliviousRule,
    pairs: EdgeArray,
    shares: NDArray[np.float64],
    cut: NDArray[np.bool_],
    scales: Sequence[int],
    claimed: float,
) -> NDArray[np.int64]:
    """The multiplicities at the least scale that refutes the claim, or else at the worst."""
    worst, least = np.ones(len(pairs), np.int64), float("inf")
    for scale in scales:
        counts = np.rint(scale * shares).astype(np.int64)
        if cut_edges := int(counts[cut].sum()):
            earned = oblivious_edges(rule, pairs, counts)
            if earned < claimed * cut_edges - TOLERANCE * counts.sum():
                return counts
            if earned / cut_edges < least:
                worst, least = counts, earned / cut_edges
    return worst
