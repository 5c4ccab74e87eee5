"""A proof as a check: every step through z3, and then through cvc5."""

from collections.abc import Sequence

from dicut_verification.engine.results import CheckOutcome, Counterexample, ProofStep, Status
from dicut_verification.proofs.smt.second_solver import second_opinion
from dicut_verification.proofs.smt.solver import Obligation, prove, smtlib


def run_proof(
    obligations: Sequence[Obligation], scope: str, seconds: float, whole: bool
) -> CheckOutcome:
    steps: list[ProofStep] = []
    doubts = [] if obligations else ["the proof has no steps"]
    for obligation in obligations:
        answer = prove(obligation, seconds)
        second = second_opinion(smtlib(obligation)) if answer.status == "proved" else None
        steps.append(ProofStep(obligation.name, answer.status, second))
        if answer.status == "failed":
            values = ", ".join(f"{name} = {value}" for name, value in answer.values.items())
            found = Counterexample(values, f"{obligation.name}: false at these values")
            return CheckOutcome("failed", scope, len(steps), found, steps=tuple(steps))
        if answer.status == "unchecked":
            doubts.append(f"{obligation.name}: {answer.reason}")
        if second == "disagrees":
            doubts.append(f"{obligation.name}: cvc5 disagrees with z3")
    status: Status = "unchecked" if doubts else "proved" if whole else "holds"
    return CheckOutcome(status, scope, len(steps), note="; ".join(doubts), steps=tuple(steps))
