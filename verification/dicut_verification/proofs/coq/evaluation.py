"""Running the ties: Coq's side by vm_compute, once, and the reference's side on every run."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from dicut_reference.comparison import show
from dicut_verification.engine.results import CheckOutcome, Counterexample
from dicut_verification.proofs.coq.compiler import Compiler, CoqError
from dicut_verification.proofs.coq.development import LIBRARY
from dicut_verification.proofs.coq.tie import Case, Tie

_PREAMBLE = """\
Open Scope Q_scope.
Set Printing Depth 100000000.
Definition printed (values : list Q) : list (Z * Z) :=
  List.map (fun q => (Qnum (Qred q), Zpos (Qden (Qred q)))) values.
"""


def run_ties(compiler: Compiler, ties: Sequence[Tie]) -> list[CheckOutcome]:
    """An agreement is no evidence by itself, so the best outcome is `holds`."""
    outcomes: dict[int, CheckOutcome] = {}
    cases: dict[int, list[Case]] = {}
    for place, tie in enumerate(ties):
        try:
            cases[place] = list(tie.cases())
        except Exception as error:
            found = Counterexample("in the reference", f"{type(error).__name__}: {error}")
            outcomes[place] = CheckOutcome("failed", _scope(tie), counterexample=found)
    new = [p for p in cases if compiler.recall(_key(compiler, ties[p], cases[p])) is None]
    compiler.build(module for place in new for module in ties[place].imports)
    if new:
        compiler.progress("Coq evaluates its definitions", None)
    with ThreadPoolExecutor(compiler.jobs) as pool:
        compared = pool.map(lambda place: _compare(compiler, ties[place], cases[place]), cases)
        outcomes.update(zip(cases, compared, strict=True))
    return [outcomes[place] for place in range(len(ties))]


def _compare(compiler: Compiler, tie: Tie, cases: Sequence[Case]) -> CheckOutcome:
    scope, key = _scope(tie), _key(compiler, tie, cases)
    try:
        if (printed := compiler.recall(key)) is None:
            printed = compiler.run(_script(tie, cases), tie.imports).encode()
            compiler.remember(key, printed)
    except CoqError as error:
        return CheckOutcome("unchecked", scope, note=f"Coq refused it: {error}")
    answers = _parse(printed.decode())
    if len(answers) != len(cases) or not any(answers):
        return CheckOutcome("unchecked", scope, note="Coq did not answer every case")
    for count, ((term, expected), answer) in enumerate(zip(cases, answers, strict=True), 1):
        if answer != list(expected):
            difference = f"Coq gives {show(answer)[:300]}, the reference {show([*expected])[:300]}"
            return CheckOutcome("failed", scope, count, Counterexample(term[:600], difference))
    return CheckOutcome("holds", scope, len(cases))


def _scope(tie: Tie) -> str:
    return f"Coq and the reference compute the same: {tie.name}"


def _key(compiler: Compiler, tie: Tie, cases: Sequence[Case]) -> str:
    return compiler.key(_script(tie, cases), tie.imports)


def _script(tie: Tie, cases: Sequence[Case]) -> str:
    lines = ["From Coq Require Import List QArith.", "Import ListNotations."]
    lines += [f"Require Import {LIBRARY}.{module}." for module in tie.imports]
    lines += [_PREAMBLE, *(f"Eval vm_compute in printed ({term})." for term, _ in cases)]
    return "\n".join(lines) + "\n"


def _parse(printed: str) -> list[list[Fraction]]:
    """
    >>> _parse("= [((-1)%Z, 2%Z); (3%Z, 1%Z)] : list (Z * Z) = [] : list (Z * Z)")
    [[Fraction(-1, 2), Fraction(3, 1)], []]
    """
    answers = []
    for answer in printed.split("=")[1:]:
        numbers = [int(number) for number in re.findall(r"-?\d+", answer)]
        answers.append([*map(Fraction, numbers[::2], numbers[1::2])])
    return answers
