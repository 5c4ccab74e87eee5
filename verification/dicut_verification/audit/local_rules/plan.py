"""The audit of a local rule: a proof for every graph by z3, or a coloured graph that refutes it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import chain

import z3

from dicut_verification.audit.local_rules.tracing import trace, variables
from dicut_verification.audit.local_rules.weight_search import worst_weights
from dicut_verification.audit.shared.attacks import fresh_seed, repeated, small_graphs
from dicut_verification.audit.shared.containment import CrashError
from dicut_verification.audit.shared.instances import solved
from dicut_verification.audit.shared.plans import Plan, Stage
from dicut_verification.instances.enumeration import multigraphs
from dicut_verification.proofs.smt.local_rules import rule_obligations
from dicut_verification.proofs.smt.solver import Answer, Term, prove

# Within the claim's tolerance, so that the float nearest to a tight ratio can be proved.
SLACK = Fraction(1, 2 * 10**9)
BISECTIONS = 16
WALKS = 120


class LocalRulePlan(Plan):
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
        examiner = self.examiner
        try:
            term = z3.deserialize(examiner.container.call(trace, patience=examiner.patience))
        except CrashError as error:
            self._unproved(f"z3 cannot follow the rule: {error.message}")
            return
        attempt = partial(self._attempt_proof, term)
        claimed = max(Fraction(examiner.claim.ratio) - SLACK, Fraction(0))
        answer = attempt(claimed)
        self.proved = answer.status == "proved"
        best = best_provable(attempt, claimed if self.proved else Fraction(0))
        if best is not None:
            self.best_ratio = float(best)
            exactly = best if best.denominator <= 1000 else f"{float(best):.6f}"
            self.notes.append(f"The best ratio that this proof gives is {exactly}.")
        if self.proved:
            self.details["ratio"] = "proved by z3 for every graph and every proper colouring"
        elif answer.status == "failed":
            point = ", ".join(f"{name} = {number}" for name, number in answer.values.items())
            self._unproved(f"the proof's step fails at {point}, where it needs: {answer.reason}")
        else:
            self._unproved(answer.reason)

    def _attempt_proof(self, term: Term, ratio: Fraction) -> Answer:
        def rule(*arguments: Term) -> Term:
            return z3.substitute(term, *zip(variables(), arguments, strict=True))

        container = self.examiner.container
        for obligation in rule_obligations(rule, 2 * ratio / (1 - ratio)):
            container.check_time()
            answer = prove(obligation, min(container.seconds_left() / 4, 600))
            if answer.status != "proved":
                needs = "a probability" if "probability" in obligation.name else "a greater gain"
                return Answer(answer.status, answer.values, answer.reason or needs)
        return Answer("proved")

    def _unproved(self, reason: str) -> None:
        self.doubt(["ratio"], f"no graph refuted it, and {reason}")

    def _refute(self) -> None:
        examiner = self.examiner
        if not self.proved and not examiner.evidence:
            with suppress(CrashError):  # A rule need not work on floats.
                seed, patience = fresh_seed(examiner.rng), 10 * examiner.patience
                leads = examiner.container.call(worst_weights, seed, WALKS, patience=patience)
                graphs = (solved("weight search", repeated(weights)) for weights in leads)
                self.small_trials += self.sweep(graphs)
        if not examiner.evidence:
            self.search(self.small_trials, ["ratio"], walks=1 if self.proved else 4, steps=200)


def best_provable(attempt: Callable[[Fraction], Answer], least: Fraction) -> Fraction | None:
    """The greatest ratio from `least` up that is proved, to five digits, or exactly if simple."""
    low, high = least, Fraction(1, 2)  # Where a_in = a_out, no rule gains over twice its loss.
    if attempt(high).status == "proved":
        return high
    if attempt(low).status != "proved":
        return None
    for _ in range(BISECTIONS):
        status = attempt(middle := (low + high) / 2).status
        if status == "unchecked":
            return low
        low, high = (middle, high) if status == "proved" else (low, middle)
    simple = ((low + high) / 2).limit_denominator(100)
    return simple if low <= simple <= high and attempt(simple).status == "proved" else low
