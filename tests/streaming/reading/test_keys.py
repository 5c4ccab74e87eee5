import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from dicut_streaming.edges import ArraySource
from dicut_streaming.reading import load_graph, loading, open_graph
from dicut_streaming.reading.rows.keys import keys_of
from support.reading import arcs, keys, refusal


def key(label):
    return int(keys_of(label.encode() + b"\0")[0])


def test_plain_numbers_of_every_length_are_their_own_keys(save):
    numbers = [0, 2**63 - 1, *(int("9876543210123456789"[-size:]) for size in range(1, 19))]
    pairs = [(a, b) for a in numbers for b in numbers if a != b]
    for template in ("{} {}\n", "{},{},x\r\n", '"{}";"{}"\n'):
        assert keys(open_graph(save("".join(template.format(*pair) for pair in pairs)))) == pairs


def test_other_spellings_are_other_vertices(save):
    labels = ["007", "+7", "-7", "7.0", "7e0", "00", "٧", str(2**63), str(2**64 + 7), "7/", "7:"]
    path = save("".join(f"7 {label}\n" for label in labels))
    assert arcs(path, header=False) == [("7", label) for label in labels]
    assert all(key(label) >= 2**63 for label in labels)


@pytest.mark.skipif(sys.hash_info.algorithm != "siphash13", reason="this Python hashes otherwise")
def test_the_hash_is_siphash_as_cpython_computes_it():
    labels = ["abcdefghijklmnopqrstuvwxyé"[-size:] for size in range(1, 27)] + ["x" * 300]
    program = f"print(*(hash(each.encode()) % 2**64 | 2**63 for each in {labels!a}))"
    environment = {**os.environ, "PYTHONHASHSEED": "0"}
    output = subprocess.check_output([sys.executable, "-S", "-c", program], env=environment)
    assert [key(label) for label in labels] == list(map(int, output.split()))


def test_a_key_does_not_depend_on_the_names_around_it():
    labels = ["abcdefghijklmnopq"[:size] for size in range(1, 18)]
    assert keys_of("\0".join([*labels, ""]).encode()).tolist() == list(map(key, labels))


def test_the_last_plain_number_is_just_below_the_first_hash():
    assert key(str(2**63 - 1)) == 2**63 - 1
    assert key(str(2**63)) > 2**63


def test_a_label_has_one_key_in_every_form(save):
    expected = [(key("Café"), 12), (12, key("-3"))]
    text = "from,to\nCafé,12\n12,-3\n"
    forms = [
        save(text.encode(encoding), encoding)
        for encoding in ("utf-8", "cp1252", "utf-16", "utf-32")
    ]
    forms += [
        save(text.replace("é", "e\u0301"), "decomposed"),
        save(text.replace("12", "\u00a012\u200b"), "pasted"),
        [("Cafe\u0301", 12.0), ("12", -3)],
        pd.DataFrame({"a": ["Café", 12], "b": [12, -3]}),
        np.array([[b"Caf\xe9", b"12"], [b"12", b"-3"]]),
    ]
    for form in forms:
        assert keys(open_graph(form)) == expected


def test_labels_whose_keys_collide_are_not_merged(monkeypatch):
    monkeypatch.setattr(loading, "keys_of", lambda names: keys_of(names.replace(b"b", b"a")))
    assert refusal([("a", "b")]) == "the list: the ids 'a' and 'b' have the same hash; rename one"


@pytest.mark.parametrize("largest", [4, 10**15])
def test_vertices_are_numbered_in_the_order_of_their_keys(largest):
    graph = load_graph([(largest, 1), (2, 2), (1, 3)])
    assert graph.edges.tolist() == [[2, 0], [0, 1]]
    assert (graph.keys.tolist(), graph.labels) == ([1, 3, largest], ["1", "3", str(largest)])
    assert (graph.edges.dtype, graph.keys.dtype, graph.self_loops) == (np.int64, np.uint64, 1)


def test_a_loaded_graph_has_a_limit(monkeypatch):
    monkeypatch.setattr(loading, "MAX_LOADED_EDGES", 4)
    assert len(arcs([(1, 2, 4)], weight=3)) == 4
    assert "past the limit" in refusal([(1, 2, 5)], weight=3)
    assert refusal([(1, 2, 10**9)], weight=3) == (
        "the list: past the limit of 4 edges for a graph held in memory; "
        "dicut estimate has no such limit"
    )


def test_a_source_of_the_users_own_labels_its_vertices():
    source = ArraySource([(10, 11)])
    source.label = hex
    assert load_graph(source).labels == ["0xa", "0xb"]
