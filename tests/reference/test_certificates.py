"""The checker, on stored certificates and on what tampering makes of them.

The stored files are version 1 as it was first written. They must verify for ever: never redo them.
"""

import json
import random
from copy import deepcopy
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from dicut_reference.certificates.checking import Claim, InvalidCertificateError, check_certificate
from dicut_reference.certificates.document import checksum
from dicut_reference.certificates.forms import Form
from dicut_reference.certificates.matrices import semidefinite_maximum
from dicut_verification.oracles.brute_force import brute_force

FOLDER = Path(__file__).parents[1] / "data" / "certificates"
STORED = {
    "flow": Claim(30, 16, 16),
    "enumeration": Claim(63, 27, 27),
    "cycles": Claim(65, 27, 27),
    "cliques": Claim(132, 49, 49),
    "branching": Claim(239, 93, 93),
    "passes": Claim(60, 28, 30),
}


def stored(name):
    lines = (FOLDER / f"{name}.txt").read_text().splitlines()
    return (FOLDER / f"{name}.json").read_bytes(), [tuple(line.split()) for line in lines]


def optimum(edges):
    return brute_force(np.array(edges).astype(int)).size


def resealed(document):
    """Anyone can recompute the checksum, so the proof alone has to stop a false claim."""
    return json.dumps(document | {"sha256": checksum(document)})


def reason(text, edges):
    with pytest.raises(InvalidCertificateError) as caught:
        check_certificate(text, edges)
    return str(caught.value)


def places(value):
    """Each container and key in a document."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutate(document, rng):
    holder, key = rng.choice([each for each in places(document) if each[0] is not document])
    old = holder[key]
    if isinstance(holder, list) and rng.random() < 0.2:
        holder[key : key + 1] = rng.choice([[], [old, deepcopy(old)]])
    elif isinstance(old, int) and rng.random() < 0.9:
        holder[key] = rng.choice([old + 1, old - 1, -old, 0, old // 2, 2 * old, 2**62, None])
    else:
        holder[key] = rng.choice([None, 1, -1, [], {}, "enumerate", 1.0, True, [[1]], 2**64])


@pytest.mark.parametrize("name", STORED)
def test_version_1_still_verifies(name):
    text, edges = stored(name)
    assert check_certificate(text, edges) == STORED[name]
    assert STORED[name].cut_edges <= optimum(edges) <= STORED[name].upper_edges
    rewritten = json.dumps(json.loads(text), indent=1, sort_keys=True)
    assert check_certificate(rewritten, [*reversed(edges), ("x", "x")]) == STORED[name]


@pytest.mark.parametrize("name", STORED)
def test_any_damage_is_noticed(name):
    (text, edges), rng = stored(name), random.Random(0)
    for place in rng.sample(range(len(text) - 2), 150):
        assert reason(text[:place], edges)
        flipped = text[place] ^ 1 << rng.randrange(8)
        assert reason(text[:place] + bytes([flipped]) + text[place + 1 :], edges)
    for _ in range(150):
        mutate(document := json.loads(text), rng)
        assert json.dumps(document) == json.dumps(json.loads(text)) or reason(
            json.dumps(document), edges
        )


@pytest.mark.parametrize("name", STORED)
def test_no_forgery_proves_one_edge_too_few(name):
    (text, edges), rng = stored(name), random.Random(0)
    false = json.loads(text) | {"upper_edges": optimum(edges) - 1}
    assert reason(resealed(false), edges).startswith("it proves a bound of")
    for _ in range(600):
        forged = deepcopy(false)
        for _ in range(rng.randint(1, 3)):
            mutate(forged, rng)
        assert reason(resealed(forged), edges)


def leaf(cycles=(), cliques=(), diagonal=()):
    return {"rule": "bound", "cycles": cycles, "cliques": cliques, "diagonal": diagonal}


ALL = {"rule": "enumerate"}


@pytest.mark.parametrize(
    ("proof", "why"),
    [
        ([], "leaves a case out"),
        ([{"rule": "branch", "pair": [1, 2]}, ALL], "leaves a case out"),
        ([ALL, ALL], "goes on after its last case"),
        ([{"rule": "branch", "pair": [1, 1]}, ALL, ALL], "not on two variables"),
        ([{"rule": "branch", "pair": [1, 99]}, ALL, ALL], "not on two variables"),
        ([{"rule": "trust"}], "no rule 'trust'"),
        ([leaf(cycles=[[-1, 1, 2, 3]])], "multiplier negative"),
        ([leaf(cliques=[[-1, 1, 2, 3]])], "multiplier negative"),
        ([leaf(cycles=[[1]])], "is empty"),
        ([leaf(cliques=[[1, 1, 2]])], "even number of members"),
        ([leaf(cliques=[[1, 1, 2, 0]])], "leaves its piece"),
        ([leaf(cycles=[[1, 1, 2, 99]])], "leaves its piece"),
        ([leaf(diagonal=[2**40])], "a diagonal must have"),
    ],
)
def test_each_false_step_is_named(proof, why):
    text, edges = stored("cliques")
    document = json.loads(text)
    document["pieces"][0]["proof"] = proof
    assert why in reason(resealed(document), edges)


@pytest.mark.parametrize(
    ("name", "change", "why"),
    [
        ("flow", {"version": 2}, "its version is 2"),
        ("flow", {"format": "other"}, '"format" is not'),
        ("flow", {"cut_edges": 17, "upper_edges": 17}, "its cut has 16 edges, not 17"),
        ("flow", {"unit": -1}, "not positive"),
        ("flow", {"slopes": [[3, 6, 9]]}, "needs more edges"),
        ("flow", {"slopes": [[1, 1, 0]]}, "needs more edges"),
        ("flow", {"vertices": [["0", 1, 1], ["0", 0, 1]]}, "listed twice"),
        ("flow", {"vertices": [["0", 2, 1]]}, "neither 0 nor 1"),
        ("flow", {"eliminated": [1]}, "has no edge left"),
        ("cliques", {"pieces": []}, "in no piece"),
        ("cliques", {"eliminated": [1, 2, 3]}, "no rule applies"),
        ("cliques", {"pieces": [{"vertices": [1], "proof": [ALL]}]}, "leaves the piece"),
        ("cliques", {"pieces": [{"vertices": [1, 1], "proof": [ALL]}]}, "is repeated"),
    ],
)
def test_each_false_part_is_named(name, change, why):
    text, edges = stored(name)
    assert why in reason(resealed(json.loads(text) | change), edges)


@pytest.mark.parametrize(
    "text", [b"", b"[]", b"\xff", b"[" * 10**5, b'{"a":1,"a":1}', b"9" * 10**4], ids=len
)
def test_what_is_no_certificate(text):
    assert reason(text, [("0", "1")])


def test_another_graph():
    text, edges = stored("cycles")
    others = [edges[1:], [*edges, edges[0]], [("0", "new"), *edges[1:]]]
    others += [[*edges[:at], edges[at][::-1], *edges[at + 1 :]] for at in range(len(edges))]
    assert all("made for another graph" in reason(text, other) for other in others)


def test_a_wrong_factor_cannot_lower_the_semidefinite_bound(monkeypatch):
    rng, form = np.random.default_rng(0), Form()
    for u, v in [(1, 2), (2, 3), (3, 4), (4, 1)]:
        form.add(u, v, 1000)
    signs = list(product((1, -1), repeat=5))
    best = max(-sum(w * x[u] * x[v] for u, v, w in form.terms()) for x in signs)
    assert best <= semidefinite_maximum(form, [2001] * 4) < best + Fraction(201, 100)
    with pytest.raises(InvalidCertificateError, match="not positive definite"):
        semidefinite_maximum(form, [1999] * 4)
    exact = np.linalg.cholesky
    for noise in [0, 1e-9, 1e-3, 1]:
        monkeypatch.setattr(
            np.linalg,
            "cholesky",
            lambda matrix, by=noise: exact(matrix + 1.001 * np.eye(4)) + by * rng.random((4, 4)),
        )
        assert semidefinite_maximum(form, [1999] * 4) >= best
