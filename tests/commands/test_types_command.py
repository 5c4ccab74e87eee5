"""`dicut types`."""

import inspect
import json
from fractions import Fraction

import numpy as np
import pytest

import dicut
from dicut.cli.types import command, show
from dicut_reference.edge_types import edge_type_distribution, local_value
from dicut_reference.graphs import Graph
from dicut_verification.instances.families import copies, random_regular
from support.scale import StopsAfter
from support.single_pass import close, colors_for, in_reference_types, kept_edges, tangled

PATH = [(0, 1), (1, 2), (2, 3)]


def masses(result):
    return in_reference_types({share: share.probability for share in result.types})


def test_the_golden_distributions(data):
    cases = json.loads((data / "golden" / "types.json").read_text())
    assert len(cases) == 12
    for case in cases:
        result = dicut.types(np.array(case["edges"]), radius=case["ell"], uncolored=True)
        expected = sorted((float(Fraction(share)) for share in case["probabilities"]), reverse=True)
        assert [share.probability for share in result.types] == pytest.approx(expected)
        assert (result.colors, result.value, result.types[0].local) == (None, None, None)


@pytest.mark.parametrize("radius", [1, 3])
@pytest.mark.parametrize("trimmed", [False, True])
@pytest.mark.parametrize("method", ["exact", "adversarial", "random-order"])
def test_a_graph_that_fits_gets_the_references_distribution(method, trimmed, radius):
    edges = tangled(1)
    result = dicut.types(edges, method=method, radius=radius, colors=3, trimmed=trimmed, seed=4)
    assert result.trimmed == (trimmed or method == "random-order")
    colors = colors_for(edges, 4, 3)
    kept = Graph.of(kept_edges(edges, colors))
    expected = edge_type_distribution(kept, colors, radius, trimmed=result.trimmed)
    assert close(masses(result), expected)
    assert (result.method, result.edges, result.radius) == (method, len(edges), radius)
    if radius == 3:
        assert result.value == pytest.approx(float(local_value(expected)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "sampling", [{"method": "adversarial", "sample_rate": 0.7}, {"method": "random-order"}]
)
def test_an_estimate_is_near_the_exact_distribution(sampling):
    # 12 types share about 1000 draws, whose weights have a mean square below 4. So the distance is
    # below sqrt(12·4/1000)/2 = 0.11 on average, and passes 0.2 far less than once in 10^4.
    edges, common = copies(PATH, 4000), {"radius": 2, "seed": 1, "trimmed": True}
    exact = masses(dicut.types(edges, **common))
    result = dicut.types(edges, shuffle=True, **common, **sampling)
    found = masses(result)
    assert 0 < sum(abs(exact[kind] - found[kind]) for kind in {*exact, *found}) / 2 < 0.2
    assert not any("sorted" in note for note in result.notes)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "cgv"}, "types has no method 'cgv': choose from exact, adversarial, random-"),
        ({"uncolored": True, "colors": 3}, "--uncolored contradicts --colors"),
        ({"uncolored": True, "method": "adversarial"}, "adversarial needs colours"),
        ({"roots": 5}, "exact has no use for --roots"),
        ({"sample_rate": 0.5}, "exact has no use for --sample-rate"),
        ({"method": "adversarial", "roots": 5}, "has no use for --roots"),
        ({"radius": 0}, "--radius must be a whole number from 1"),
        ({"max_degree": 1}, "the degree of vertex 1 is above --max-degree 1"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.types(PATH, **arguments)


def test_a_huge_neighbourhood_is_refused():
    with pytest.raises(dicut.InputError, match="has 2001 edges, and a type may have 2000"):
        dicut.types([(0, v) for v in range(1, 2002)], uncolored=True)


def test_work_far_beyond_the_limit_is_refused_at_its_start():
    edges, shares = random_regular(30_000, 6, np.random.default_rng(0)), []
    with pytest.raises(dicut.InputError, match=r"limit of 200,000,000 steps: lower --radius"):
        dicut.types(edges, radius=3, uncolored=True, progress=lambda _, share: shares.append(share))
    assert max(shares) < 0.05


@pytest.mark.parametrize("method", ["exact", "adversarial", "random-order"])
def test_the_limit_is_the_users_to_move(method):
    edges, common = copies(PATH, 1000), {"method": method, "seed": 1, "shuffle": True}
    assert dicut.types(edges, max_steps=10**6, **common) == dicut.types(edges, **common)
    for steps, message in [(1000, "limit of 1,000 steps"), (0, "must be a positive whole")]:
        with pytest.raises(dicut.InputError, match=message):
            dicut.types(edges, max_steps=steps, **common)


def test_a_graph_too_long_for_the_limit_is_not_read_to_its_end():
    with pytest.raises(dicut.InputError, match="limit of 1,000 steps"):
        dicut.types(StopsAfter(copies(PATH, 100), 20, 5), max_steps=1000)


def test_the_command_states_the_limit_that_python_has():
    stated = inspect.signature(command).parameters["max_steps"].default
    assert stated == inspect.signature(dicut.types).parameters["max_steps"].default


def test_an_empty_distribution_is_explained():
    result = dicut.types(PATH, method="adversarial", sample_rate=1e-9, seed=1)
    assert (result.types, result.value) == ((), None)
    assert result.notes[-1] == "no edge between two colours was seen with its whole ball"


def test_the_text_shows_the_likeliest_types_and_sums_the_rest(capsys):
    stars = [
        (100 * size, 100 * size + leaf) for size in range(1, 23) for leaf in range(1, size + 1)
    ]
    show(dicut.types(stars, uncolored=True))
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "22 induced types of radius 1 in 253 edges (exact, uncoloured)"
    assert lines[2].startswith("0.0870  0>1 0>2")
    assert lines[2].endswith("0>16 ... (22 edges)")
    assert lines[22:] == ["0.0119  in 2 more: see --json"]


@pytest.mark.slow
def test_the_command_reads_a_pipe_and_prints_json(run_dicut):
    arguments = ["types", "-", "--method", "random-order", "--shuffle", "--colors", 1000, "--json"]
    done = run_dicut(*arguments, "--seed", 1, stdin="a b\nc d\nc c\n")
    result = json.loads(done.stdout)
    assert (result["edges"], result["self_loops"], result["value"]) == (2, 1, 1)
    assert [share["edges"] for share in result["types"]] == [[[0, 1]], [[0, 1]]]
