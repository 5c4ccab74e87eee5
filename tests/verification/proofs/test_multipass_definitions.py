"""A near miss in Coq's own pos, P or multi-pass machine still compiles, and fails a tie."""

import shutil

import pytest

from dicut_verification.proofs.coq.compiler import Compiler, find_coq
from dicut_verification.proofs.coq.development import THEORIES, Development
from dicut_verification.proofs.coq.evaluation import run_ties
from dicut_verification.proofs.coq.tie import Tie
from dicut_verification.proofs.coq.ties import multipass as machine
from dicut_verification.proofs.coq.ties import positions as exact
from dicut_verification.proofs.coq.ties import sampled_positions as sampled

NEAR_MISSES = [
    (exact.cut_cases, "Graph", "[update x w 0; update x w 1]", "[update x w 0]"),
    (exact.pos_cases, "Pos", "if Qle_bool z (- y_in)", "if negb (Qle_bool (- y_in) z)"),
    (exact.pos_cases, "Pos", "Qmax high (alpha * low)", "high + alpha * low"),
    (exact.pos_cases, "Pos", "pos_at_depth (chi v) v", "pos_at_depth (chi v - 2) v"),
    (exact.telescope_cases, "Telescope", "(firstn j order)", "(firstn (S j) order)"),
    (sampled.law_cases, "SampledPos", "sample D lower", "sample 1 lower"),
    (sampled.law_cases, "SampledPos", "sample D lower", "sample D (nodup Nat.eq_dec lower)"),
    (sampled.law_cases, "SampledPos", "sampled_levels (S (chi v))", "sampled_levels (chi v - 1)"),
    (sampled.tail_cases, "Tails", "(Qabs (x - target))", "(x - target)"),
    (sampled.constant_cases, "PaperConstants", "k + 1 - a", "k + 2 - a"),
    (sampled.layered_cases, "Layers", "negb (j =? i) && ", ""),
    (machine.reservoir_cases, "CallTree", "below count", "below (S count)"),
    (machine.streamed_pos_cases, "CallTree", "chi v <? chi u", "chi v <=? chi u"),
    (machine.run_cases, "Multipass", "of_nat (edge_count s)", "of_nat (offered (roots s))"),
    (machine.run_cases, "Multipass", "passes := S (colors p)", "passes := 2"),
]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("compiled")


@pytest.mark.parametrize(("cases", "file", "old", "new"), NEAR_MISSES)
def test_a_near_miss_in_coq_breaks_the_tie(coq, store, tmp_path, cases, file, old, new):
    module = "Telescope" if file == "Pos" else file
    tie = Tie(name=file, supports=(), imports=(f"Definitions.{module}",), cases=cases)

    def status():
        compiler = Compiler(find_coq(), Development(tmp_path), store, lambda text, share: None)
        return run_ties(compiler, [tie])[0].status

    shutil.copytree(THEORIES / "Definitions", tmp_path / "Definitions")
    assert status() == "holds"
    source = tmp_path / "Definitions" / f"{file}.v"
    text = source.read_text("utf-8")
    assert text.count(old) == 1
    source.write_text(text.replace(old, new), "utf-8")
    assert status() == "failed"
