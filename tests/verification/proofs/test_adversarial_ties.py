"""A near miss on the Python side changes a tie's values, and never its Coq terms."""

import inspect

import pytest

from dicut_reference import adversarial, block_sampling, cones, edge_types, graph_facts, graphs
from dicut_reference import machines as model
from dicut_spec import block_sampling_constants as sizes
from dicut_spec import single_pass_constants as constants
from dicut_verification.proofs.coq.ties import block_sampling as machine
from dicut_verification.proofs.coq.ties import neighborhoods as types

NEAR_MISSES = [
    (machine.model_cases, model, "bits", "max(1, ", "max(0, "),
    (machine.model_cases, model, "approximates", "estimate <= best", "estimate < best"),
    (machine.model_cases, model, "approximates", "best <= estimate", "best < estimate"),
    (machine.coloring_cases, cones, "hash_color", "v >> place", "v >> place + 1"),
    (machine.coloring_cases, cones, "color_seed", "vertices.bit", "(vertices - 1).bit"),
    (machine.cone_cases, cones, "cone", "cone(graph, colors, u)", "{u}"),
    (machine.cone_cases, cones, "region", "intersection", "issuperset"),
    (machine.cone_cases, cones, "scores", "colors[u] != colors[v]", "True"),
    (machine.run_cases, block_sampling, "answer", "<= parameters", "< parameters"),
    (machine.run_cases, block_sampling, "read_edge", "sample_cap]", "sample_cap + 1]"),
    (machine.run_cases, block_sampling, "is_stored", "any(", "all("),
    (machine.run_cases, block_sampling, "total_score", "len(blocks)", "2"),
    (machine.law_cases, block_sampling, "start", "below(size)", "below(size + 1)"),
    (machine.law_cases, block_sampling, "answer", "- parameters.margin", ""),
    (machine.parameter_cases, sizes, "cone_bound", "colors - 1", "colors"),
    (machine.parameter_cases, sizes, "sized_parameters", "+ 2)\n", "+ 1)\n"),
    (machine.parameter_cases, sizes, "variance_per_edge", "(a + 1)", "a"),
    (machine.parameter_cases, sizes, "adversarial_parameters", "ceil(1 /", "max(1, 1 //"),
    (types.ball_cases, graphs, "ball", "range(radius)", "range(min(radius, 1))"),
    (types.ball_cases, graphs, "induced_subgraph", "kept and v", "kept or v"),
    (types.ball_cases, constants, "overlap_bound", "+ 4", "+ 3"),
    (types.share_cases, graph_facts, "monochromatic_share", "==", ">="),
    (types.type_cases, edge_types, "neighborhood", "radius - 1", "radius"),
    (types.type_cases, edge_types, "type_of", "in graph.edges", "in set(graph.edges)"),
    (types.type_cases, edge_types, "local", "x[ROOT[0]], x[ROOT[1]]", "x[ROOT[1]], x[ROOT[0]]"),
    (types.count_cases, adversarial, "Sketch", "radius - 1", "radius"),
    (types.fixed_type_cases, adversarial, "fixed_type", ">= 2 * guess", "> 2 * guess"),
    (types.fixed_type_cases, adversarial, "rescale", "rate**size", "rate"),
    (types.fixed_type_cases, constants, "Sampling", "size <= self", "size < self"),
    (types.fixed_type_cases, constants, "Sampling", "(4 / self.delta)", "(2 / self.delta)"),
]


@pytest.mark.parametrize(("cases", "module", "name", "old", "new"), NEAR_MISSES)
def test_a_near_miss_breaks_the_tie(monkeypatch, cases, module, name, old, new):
    terms, values = zip(*cases(), strict=True)
    source = inspect.getsource(getattr(module, name))
    assert source.count(old) == 1
    scope = dict(vars(module))
    exec(source.replace(old, new), scope)
    monkeypatch.setattr(module, name, scope[name])
    edited_terms, edited_values = zip(*cases(), strict=True)
    assert edited_terms == terms
    assert edited_values != values
