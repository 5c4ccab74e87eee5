"""A near miss in pos, in P or in the multi-pass machine changes a tie's values, not its terms."""

import pytest

from dicut_reference import (
    cuts,
    distributions,
    fan_out,
    layered_sampling,
    passes,
    positions,
    sampled_positions,
    telescoping,
)
from dicut_spec import fan_out_constants, formulas, multipass_constants
from dicut_verification.proofs.coq.ties import multipass as machine
from dicut_verification.proofs.coq.ties import positions as exact
from dicut_verification.proofs.coq.ties import sampled_positions as sampled
from support.ties import assert_only_the_values_change

NEAR_MISSES = [
    (exact.cut_cases, formulas.edge_value, "tail * (1 - head)", "head * (1 - tail)"),
    (exact.cut_cases, cuts.boolean_assignments, "(0, 1)", "(0,)"),
    (exact.pos_cases, formulas.cutoff, "difference <= -y_in", "difference < -y_in"),
    (exact.pos_cases, formulas.y_value, "maximum(high, alpha * low)", "high + alpha * low"),
    (exact.pos_cases, formulas.piece_opt_bound, "a_in * a_out", "2 * a_in * a_out"),
    (exact.pos_cases, positions.sink_weight, "1 - x[u]", "x[u]"),
    (exact.pos_cases, positions.pos_at_depth, "range(depth + 1)", "range(depth + 2)"),
    (exact.telescope_cases, telescoping, "rank < j", "rank <= j"),
    (sampled.law_cases, sampled_positions.SampledLaws, "one_draw, self.fan_out", "one_draw, 1"),
    (sampled.law_cases, sampled_positions.SampledLaws, "uniform(lower)", "uniform(set(lower))"),
    (sampled.tail_cases, distributions.sample_mean, "total / draws", "total / (draws + 1)"),
    (sampled.constant_cases, multipass_constants.tolerance, "colors + 1", "colors + 2"),
    (sampled.constant_cases, multipass_constants.fan_out, "-100", "-99"),
    (sampled.layered_cases, layered_sampling.other_edges, " and place != edge", ""),
    (sampled.layered_cases, layered_sampling.weight, "lower = min(", "lower = max("),
    (machine.reservoir_cases, passes.Reservoir, "below(self.count)", "below(self.count + 1)"),
    (machine.streamed_pos_cases, passes, "[neighbor] > colors[own]", "[neighbor] >= colors[own]"),
    (machine.run_cases, passes.streamed_multipass, "Fraction(kept.count, edges) * ", ""),
    (machine.run_cases, fan_out.hashed_multipass, "= parameters.alpha,", "= 0,"),
    (machine.law_cases, passes.streamed_multipass, "(1 - shrink) * ", ""),
    (machine.constant_cases, fan_out_constants.parameters_for, "ceil(1 / epsilon)", "1 // epsilon"),
    (machine.constant_cases, fan_out_constants.Parameters, "140 * ", "139 * "),
]


@pytest.mark.parametrize(("cases", "within", "old", "new"), NEAR_MISSES)
def test_a_near_miss_breaks_the_tie(monkeypatch, cases, within, old, new):
    assert_only_the_values_change(monkeypatch, cases, within, old, new)
