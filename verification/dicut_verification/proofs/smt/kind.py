"""The kind of check that is a proof by z3, which is imported only when the check runs."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from dicut_verification.engine.kinds import Check, Context, Functions
from dicut_verification.engine.results import CheckOutcome
from dicut_verification.oracles.z3_turns import using_z3

if TYPE_CHECKING:
    from dicut_verification.proofs.smt.solver import Obligation


def proof(
    id: str,
    scope: str,
    obligations: "Callable[[], Sequence[Obligation]]",
    runs: Functions = (),
    whole: bool = True,
) -> Check:
    """z3 on each obligation. Unless together they give the `whole` statement, it earns nothing."""

    def run(context: Context) -> CheckOutcome:
        from dicut_verification.proofs.smt.outcome import run_proof

        with using_z3():
            return run_proof(obligations(), scope, context.proof_seconds, whole)

    return Check(id, run, runs, obligations=obligations)
