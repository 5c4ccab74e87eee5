"""Graphs come back as they were written, and damaged files get nothing but clear errors."""

import csv
import io
import pickle
import unicodedata

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from dicut_spec.errors import InputError
from dicut_streaming.reading import load_graph, open_graph
from support.reading import COMPRESSORS, FORMS, arcs, both_ways, delimited, keys, refusal

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]
LINE_ENDS = ["\n", "\r\n", "\r"]
COUNTED = ["snap", "konect", "rudy", "general", "symmetric", "dimacs", "coloring", "gml", "graphml"]


def random_graph(rng):
    n = int(rng.choice([3, 30, 300]))
    return [(1, 2), *map(tuple, rng.integers(1, n + 1, (rng.integers(30), 2)).tolist())], n


def expected_arcs(pairs, undirected):
    proper = [(str(tail), str(head)) for tail, head in pairs if tail != head]
    return both_ways(proper) if undirected else proper


@pytest.mark.parametrize("form", FORMS)
def test_round_trip(save, small_pieces, form):
    write, undirected = FORMS[form]
    for seed in range(12):
        rng = np.random.default_rng(seed)
        pairs, n = random_graph(rng)
        text = write(pairs, n)[: rng.choice([-1, None])]
        data = text.replace("\n", rng.choice(LINE_ENDS)).encode(rng.choice(ENCODINGS))
        path = save(COMPRESSORS.get(rng.choice([*COMPRESSORS, "", "", ""]), bytes)(data))
        assert arcs(path) == expected_arcs(pairs, undirected), seed
        assert arcs(path, directed=undirected) == expected_arcs(pairs, not undirected), seed


@pytest.mark.parametrize("form", FORMS)
def test_partitions_give_the_same_edges(save, form):
    for seed in range(4):
        rng = np.random.default_rng(seed)
        source = open_graph(
            save(FORMS[form][0](*random_graph(rng)).replace("\n", LINE_ENDS[seed % 3]))
        )
        parts = pickle.loads(pickle.dumps(source.partitions(int(rng.integers(2, 50)))))
        edges = [pair for part in parts for pair in keys(part)]
        self_loops = sum(part.self_loops for part in parts)
        source.confirm_totals(len(edges), self_loops)
        assert (edges, self_loops) == (keys(source), source.self_loops), seed


labels = (
    st.text(
        st.sampled_from(list(" ,;|\t\"'#%{*\\0179.-ab")) | st.characters(categories=["L"]),
        max_size=20,
    )
    .map(lambda text: unicodedata.normalize("NFC", text).strip(" \t"))
    .filter(lambda label: label not in ("", "from"))
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    pairs=st.lists(st.tuples(labels, labels), max_size=8),
    separator=st.sampled_from(",;\t| "),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_any_label_survives_a_csv_writer(save, pairs, separator, quoting):
    pairs = [("a", "b"), *pairs]
    # Between runs of blanks, a tab in a label must be quoted too.
    text = delimited(
        [("from", "to"), *pairs], separator, csv.QUOTE_ALL if separator == " " else quoting
    )
    read = arcs(save(text), separator=separator, comments="", header=True)
    assert read == expected_arcs(pairs, False)


def damaged(data, rng):
    start = int(rng.integers(len(data)))
    stop = start + int(rng.choice([0, 1, 1, 5, len(data)]))
    scraps = [b"", b"\0", b'"', b"\n", b"\r", b",", b" ", b"-", b"#", b"*", b"9" * 30, rng.bytes(3)]
    return data[:start] + scraps[rng.integers(len(scraps))] + data[stop:]


def outcome(path, **reading):
    """The arcs, or None after a refusal that is one line and names the file."""
    try:
        return arcs(path, **reading)
    except InputError as error:
        message = str(error)
    assert message.isprintable()
    assert message.startswith((f"{path}: ", f"{path}, "))
    return None


@pytest.mark.parametrize("form", FORMS)
def test_damaged_text_is_read_or_clearly_refused(save, form):
    rng = np.random.default_rng(0)
    data = FORMS[form][0]([(1, 2), (2, 3), (3, 1), (3, 4), (4, 4)], 4).encode()
    outcomes = [outcome(save(damaged(data, rng))) for _ in range(60)]
    assert None in outcomes


@pytest.mark.parametrize("form", COUNTED)
def test_a_format_that_counts_its_rows_notices_every_lost_one(save, form):
    text = FORMS[form][0]([(1, 2), (2, 3), (3, 1), (3, 4)], 4)
    lines = text.splitlines(keepends=True)
    # A first line alone, such as "4 4", may be an edge list.
    for kept in range(2, len(lines)):
        assert refusal(save("".join(lines[:kept])))


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_damaged_compressed_data_never_gives_another_graph(save, kind):
    rng = np.random.default_rng(1)
    pairs = [(vertex, vertex * vertex + 1) for vertex in range(200)]
    data = COMPRESSORS[kind](FORMS["plain"][0](pairs, 0).encode())
    for _ in range(40):
        assert outcome(save(data[:10] + damaged(data[10:], rng))) in (
            None,
            expected_arcs(pairs, False),
        )


def test_damaged_parquet_is_read_or_clearly_refused(save):
    rng = np.random.default_rng(2)
    sink = io.BytesIO()
    parquet.write_table(pa.table({"from": list("abcd"), "to": [1, 2, 3, 4]}), sink)
    data = sink.getvalue()
    assert len(load_graph(save(data)).edges) == 4
    outcomes = []
    for position in rng.integers(4, len(data), 100):
        outcomes.append(outcome(save(data[:position] + rng.bytes(1) + data[position + 1 :])))
    assert None in outcomes
