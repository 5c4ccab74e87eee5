"""Every proof as SMT-LIB, for any solver to check."""

from collections.abc import Collection

from dicut_verification.oracles.z3_turns import using_z3
from dicut_verification.proofs.smt.solver import smtlib
from dicut_verification.suite.selection import statement_checks


@using_z3()
def scripts(ids: Collection[str]) -> dict[str, str]:
    """For each step of these statements' proofs, a file name and a script that is `unsat`."""
    files = {}
    for id, checks in statement_checks().items():
        if id in ids:
            steps = [step for check in checks if check.obligations for step in check.obligations()]
            for number, step in enumerate(steps, start=1):
                files[f"{id}-{number:02}.smt2"] = smtlib(step)
    return files
