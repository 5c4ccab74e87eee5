"""Every result says what it takes on trust."""

import json

import numpy as np
import pytest

import dicut
from dicut.cli import compare, estimate, types
from dicut.cli.output import plain
from dicut_streaming.methods.registry import METHODS, method_class
from dicut_verification.instances.families import random_regular

EDGES = random_regular(900, 3, np.random.default_rng(5))
SMALL = {"seed": 1, "memory": "30kB"}
RANDOM = [name for name in METHODS if method_class(name).claim.order == "random"]


def misleading():
    """Lone edges, all cut, and then 2-cycles, half cut. Within each part the order is random."""
    rng = np.random.default_rng(0)
    lone, pairs = np.split(rng.permutation(10_000).reshape(-1, 2), [1000])
    return np.vstack([lone, rng.permutation(np.vstack([pairs, pairs[:, ::-1]]))])


@pytest.mark.parametrize("name", RANDOM)
def test_an_interval_that_a_bad_order_breaks_says_so_from_every_entry_point(name, capsys):
    sketch = dicut.Sketch(name, **SMALL)
    sketch.update(misleading())
    stored = dicut.Sketch.from_bytes(sketch.to_bytes())
    direct = dicut.estimate(misleading(), method=name, **SMALL)
    for result in (sketch.estimate(), stored.estimate(), direct):
        assert result.lower > 5000 / 9000
        assert json.loads(json.dumps(plain(result)))["assumes"] == ["random-order"]
        assert "assumes=('random-order',)" in str(result)
        assert "assumes that the order is random" in result.notes[0]
        assert "assumes" in result._repr_html_()
    estimate._show(direct)
    assert "assumes   random-order\n" in capsys.readouterr().out


@pytest.mark.parametrize("name", METHODS)
def test_nothing_is_assumed_of_a_shuffled_stream_or_of_one_held_whole(name):
    assert dicut.estimate(EDGES[:50], method=name, **SMALL).assumes == ()
    shuffled = dicut.estimate(EDGES, method=name, shuffle=True, **SMALL)
    assert "random-order" not in shuffled.assumes
    given = dicut.estimate(EDGES, method=name, **SMALL)
    assert ("random-order" in given.assumes) == (name in RANDOM)


@pytest.mark.parametrize(
    "run", [{"method": "snapshot-bounded"}, {"method": "adversarial", "paper": True}]
)
def test_a_bound_on_the_degrees_is_assumed_once_some_vertices_go_unseen(run):
    assert dicut.estimate(EDGES, **run, **SMALL, sample_rate=0.5).assumes == ("max-degree",)
    assert dicut.estimate(EDGES, **run, seed=1).assumes == ()


def test_types_say_it_too(capsys):
    run = {"method": "random-order", "roots": 50, "seed": 1}
    assert dicut.types(EDGES, **run, shuffle=True).assumes == dicut.types(EDGES).assumes == ()
    types.show(dicut.types(EDGES, **run))
    assert "assumes: random-order\n" in capsys.readouterr().out


def test_rows_say_it_too(capsys):
    quarter = dicut.estimator(ratio=1 / 4)(lambda stream, rng: 1 / 4)
    methods = ["snapshot-random", "snapshot-bounded"]
    result = dicut.compare(
        EDGES, methods=methods, estimators=quarter, seed=1, memory="10kB", time_limit=0.5
    )
    assert [row.assumes for row in result.rows] == [(), ("max-degree",), ("claim",)]
    compare._show(result)
    assert "assumes   snapshot-bounded: max-degree\n" in capsys.readouterr().out
