"""The audit of a local rule: a proof for every graph by z3, or a coloured graph that refutes it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain

from dicut_verification.audit.local_rules.proving import prove_ratio
from dicut_verification.audit.local_rules.weight_search import worst_weights
from dicut_verification.audit.shared.attacks import fresh_seed, repeated, small_graphs
from dicut_verification.audit.shared.containment import CrashError
from dicut_verification.audit.shared.examiner import Examiner
from dicut_verification.audit.shared.instances import solved
from dicut_verification.audit.shared.plans import Plan, Stage
from dicut_verification.instances.enumeration import multigraphs

WALKS = 120
# A walk's weights are about 12 times its scale.
TYPICAL_WEIGHT = 12
MAX_SCALE = 4000


class LocalRulePlan(Plan):
    def __init__(self, examiner: Examiner) -> None:
        super().__init__(examiner)
        self.scales = [1, 1, 1, 10, 100, 1000]

    def stages(self) -> Sequence[Stage]:
        return [
            Stage("small coloured graphs", self._small),
            Stage("the proof", self._prove, ("ratio",)),
            Stage("mutation search", self._refute),
        ]

    def _small(self) -> None:
        colored = (solved("small multigraphs", graph.edges) for graph in multigraphs(4, 3))
        self.small_trials = self.sweep(chain(colored, small_graphs(self.examiner.rng)))

    def _prove(self) -> None:
        if self.examiner.has_run_away:  # It would again, for as long as a proof may take.
            self._unproved("no proof was tried, for the rule does not always answer")
            return
        container = self.examiner.container
        seconds = container.seconds_left() / 2
        try:
            proof = container.call(prove_ratio, seconds, patience=seconds + self.examiner.patience)
        except CrashError as error:
            self._unproved(f"z3 cannot follow the rule: {error.message}")
            return
        answer, best = proof.answer, proof.best
        self.proved = answer.status == "proved"
        if best is not None:
            self.best_ratio = float(best)
            exactly = best if best.denominator <= 1000 else f"{float(best):.6f}"
            self.notes.append(f"The best ratio that this proof gives is {exactly}.")
        if self.proved:
            self.details["ratio"] = "proved by z3 for every graph and every proper colouring"
        elif answer.status == "failed":
            point = ", ".join(f"{name} = {number}" for name, number in answer.values.items())
            self._unproved(f"the proof's step fails at {point}, where it needs: {answer.reason}")
            self._aim_at(sum(abs(Fraction(x.removesuffix("?"))) for x in answer.values.values()))
        else:
            self._unproved(answer.reason)

    def _aim_at(self, degree: Fraction | int) -> None:
        """A rule may go wrong only at large vertices, so search where the proof failed too."""
        scales = (math.ceil(degree * share / TYPICAL_WEIGHT) for share in (Fraction(1, 2), 1, 4))
        self.scales = [1, 1, *(min(max(scale, 1), MAX_SCALE) for scale in scales)]

    def _unproved(self, reason: str) -> None:
        self.doubt(["ratio"], f"no graph refuted it, and {reason}")

    def _refute(self) -> None:
        examiner = self.examiner
        if not self.proved and not examiner.evidence:
            with suppress(CrashError):  # A rule need not work on floats.
                seed, patience = fresh_seed(examiner.rng), 10 * examiner.patience
                leads = examiner.container.call(
                    worst_weights, seed, WALKS, self.scales, patience=patience
                )
                graphs = (solved("weight search", repeated(weights)) for weights in leads)
                self.small_trials += self.sweep(graphs)
        if not examiner.evidence:
            self.search(self.small_trials, ["ratio"], walks=1 if self.proved else 4, steps=200)
