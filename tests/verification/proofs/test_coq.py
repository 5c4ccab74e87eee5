"""Coq proves the headline results, and nothing less than an honest proof earns the grade."""

import os
import shutil
from fractions import Fraction

import pytest

import dicut
from dicut_spec import catalogue, formulas
from dicut_verification.proofs.coq import compiler, development, evidence, seals
from dicut_verification.proofs.coq.development import Development

HEADLINES = (
    *("pos-half-approximation", "fan-out-suffices", "multipass-formal", "multipass-theorem"),
    *("random-order-theorem", "adversarial-theorem"),
)
HALF = "pos-half-approximation"
pytestmark = pytest.mark.slow


@pytest.fixture
def theories(coq, tmp_path, monkeypatch):
    """A copy to spoil. The cache is keyed by content, so only what is changed is compiled."""
    copy = shutil.copytree(development.THEORIES, tmp_path / "theories")
    monkeypatch.setattr(development, "THEORIES", copy)
    return copy


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def replace_the_proof(theories, proof):
    file = theories / development.file_of(Development().formal(HALF).proved_in)
    edit(file, "Theorem pos_half_approximation_holds", "Lemma honest")
    file.write_text(f"{file.read_text('utf-8')}\n{proof}\n", "utf-8")


def seal_again(monkeypatch):
    monkeypatch.setattr(evidence, "sealed", lambda: seals.current(Development()))


def complaints(id=HALF):
    checks = evidence.coq_evidence([id]).checks[id]
    assert "proved" not in [check.status for check in checks]
    return " ".join(f"{check.note} {check.counterexample}" for check in checks)


def test_coq_proves_every_sealed_statement(coq):
    assert set(HEADLINES) <= set(seals.sealed())
    found = evidence.coq_evidence(catalogue.statements())
    assert (set(found.checks), found.notes) == (set(seals.sealed()), ())
    for id, (proof, *ties) in found.checks.items():
        assert (proof.status, proof.provers) == ("proved", ("coq",)), (id, proof.note)
        assert {tie.status for tie in ties} == {"holds"}


def test_the_seals_are_those_of_the_sources():
    assert seals.current(Development()) == seals.sealed()


def test_no_file_is_idle_or_takes_anything_on_trust():
    found = Development()
    assert found.taken_on_trust(found.sources) is None
    formals = [found.formal(id) for id in seals.sealed()]
    used = found.closure(m for each in formals for m in (each.proved_in, each.instance_in))
    assert set(used) == set(found.sources)


def test_check_and_explain_show_the_proof(coq):
    result = dicut.explain("random-order-theorem")
    assert (result.outcome.evidence, result.outcome.provers) == ("proved", ("coq",))
    assert "Definition random_order_theorem : Prop" in result.formal


def test_without_coq_nothing_is_proved_on_trust(monkeypatch):
    monkeypatch.setenv("DICUT_COQC", "no-such-coqc")
    result = dicut.check("fan-out-suffices")
    assert (result.statements[0].evidence, result.statements[0].provers) == ("exhaustive", ())
    assert ["install Coq" in note for note in result.notes] == [True]


def test_a_second_run_starts_no_compiler(coq, monkeypatch):
    first = evidence.coq_evidence([HALF])
    monkeypatch.delattr(compiler.Compiler, "_coqc")
    assert evidence.coq_evidence([HALF]) == first


STATED = "Theorem pos_half_approximation_holds : pos_half_approximation."


@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        (f"{STATED} Admitted.", "has Admitted"),
        (f"Axiom oracle : False.\n{STATED} destruct oracle. Qed.", "has Axiom"),
        (f"Hypothesis oracle : False.\n{STATED} destruct oracle. Qed.", "Assumptions is not empty"),
        (
            f"Require Import Classical.\n{STATED} apply NNPP. intro no. exact (no honest). Qed.",
            "Assumptions is not empty",
        ),
        (
            f"Section Smuggled. Variable given : pos_half_approximation.\n{STATED} "
            "exact given. Qed. End Smuggled.",
            "Coq refused it",
        ),
        (f"Definition pos_half_approximation := True.\n{STATED} exact I. Qed.", "Coq refused it"),
        (f"{STATED} exact I. Qed.", "Coq refused it"),
        ("", "theorem is missing"),
    ],
)
def test_a_dishonest_proof_earns_nothing(theories, proof, complaint):
    replace_the_proof(theories, proof)
    assert complaint in complaints()


def test_an_honest_new_proof_does_earn_the_grade(theories):
    replace_the_proof(theories, f"{STATED} exact honest. Qed.")
    assert evidence.coq_evidence([HALF]).checks[HALF][0].status == "proved"


@pytest.mark.parametrize(
    ("id", "file", "old", "new"),
    [
        (HALF, "Statements/Pos.v", "((1 # 2) - alpha) *", "((1 # 3) - alpha) *"),
        ("multipass-theorem", "Definitions/Machine.v", "(bits s <= space)", "(0 <= space)"),
    ],
)
def test_a_weakened_statement_turns_the_check_red(theories, id, file, old, new):
    edit(theories / file, old, new)
    checks = evidence._fault(Development(), Development().formal(id), seals.sealed()[id])
    assert "is not the sealed one" in checks
    if id == HALF:
        assert not dicut.check(id).passed


def test_a_change_to_pos_in_coq_alone_is_caught_even_if_sealed(theories, monkeypatch):
    edit(
        theories / "Definitions/Pos.v",
        "Qle_bool z (- y_in) then",
        "negb (Qle_bool (- y_in) z) then",
    )
    seal_again(monkeypatch)
    assert "Coq gives" in complaints()


def test_a_change_to_pos_in_python_alone_is_caught(coq, monkeypatch):
    """Breaking the tie at y_in = y_out = 0 the other way leaves pos a ½-approximation."""
    cutoff = formulas.cutoff

    def other_way(difference, y_in, y_out):
        return Fraction(0) if difference == y_in == y_out == 0 else cutoff(difference, y_in, y_out)

    monkeypatch.setattr(formulas, "cutoff", other_way)
    assert "Coq gives" in complaints()


def test_a_theorem_with_no_tie_earns_nothing(coq, monkeypatch):
    monkeypatch.setattr(evidence, "all_ties", list)
    assert "not shown to be the reference's" in complaints()


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for coqc is a shell script")
@pytest.mark.parametrize(("version", "red"), [("8.16.9", True), ("9.9.0", False)])
def test_a_compiler_that_refuses_proves_nothing(tmp_path, monkeypatch, version, red):
    (coqc := tmp_path / "coqc").write_text(f"#!/bin/sh\necho {version}\n[ $# = 1 ]\n")
    coqc.chmod(0o755)
    monkeypatch.setenv("DICUT_COQC", str(coqc))
    monkeypatch.setenv("DICUT_CACHE", str(tmp_path))
    found = evidence.coq_evidence([HALF])
    assert {check.status for check in found.checks.get(HALF, ())} == (
        {"unchecked"} if red else set()
    )
    assert bool(found.notes) != red
