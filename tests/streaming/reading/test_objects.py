"""Graphs given as Python objects or as Parquet."""

import io
import pickle
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyarrow import parquet
from scipy import sparse

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.reading import load_graph, open_graph
from support.reading import COMPRESSORS, arcs, keys, refusal, spell

BIG = 2**63 + 1
MATRIX = sparse.coo_array(([2, 0, 1], ([0, 1, 2], [1, 2, 0])), shape=(3, 3))

READ = [
    ([(1, "a"), ["a", 2.0]], {}, "1>a a>2"),
    ([np.array([1, 2]), (2, 3)], {}, "1>2 2>3"),
    (zip([1, 2], [2, 3], strict=True), {}, "1>2 2>3"),
    ([(1, 2, Decimal(2)), (2, 3, True)], {"weight": 3}, "1>2 1>2 2>3"),
    (np.array([[1, 2], [2, 1]], np.int8), {}, "1>2 2>1"),
    (np.array([[-1, 2]]), {"directed": False}, "-1>2 2>-1"),
    (np.array([[BIG, 2]], np.uint64), {}, f"{BIG}>2"),
    (np.array([[1.0, 2.0, 2.0]]), {"weight": 3}, "1>2 1>2"),
    (np.arange(9).reshape(3, 3), {"columns": (3, 1)}, "2>0 5>3 8>6"),
    (np.array([(1, 2)], [("to", "i4"), ("from", "i4")]), {}, "2>1"),
    (MATRIX, {}, "0>1 2>0"),
    (sparse.csr_matrix(MATRIX), {"weight": "weight"}, "0>1 0>1 2>0"),
    (pd.DataFrame([[1, 2]]), {}, "1>2"),
    (pd.DataFrame({"Target": ["NA"], "Source": pd.array([3], "Int64")}), {}, "3>NA"),
    (pd.DataFrame({"p": [1], "q": [2], "type": ["Undirected"]}), {}, "1>2 2>1"),
    (pd.DataFrame({"p": [1], "q": [2], "type": ["friend"]}), {}, "1>2"),
    (
        pa.table({"w": [2], "src": pa.array(["a"]).dictionary_encode(), "dst": [7]}),
        {"weight": "w"},
        "a>7 a>7",
    ),
    (pa.record_batch({"p": [1], "q": [2]}), {}, "1>2"),
    (nx.Graph([(1, "a")]), {}, "1>a a>1"),
    (nx.DiGraph([((0, 1), 2)]), {}, "(0, 1)>2"),
    (nx.MultiDiGraph([(1, 2, {"w": 2}), (1, 2)]), {"weight": "w"}, "1>2 1>2 1>2"),
    ((np.array([1, 2, 3]), np.array([2, 3, 1])), {}, "1>2 2>3 3>1"),
    (([1, 2, 3], [2, 3, 1]), {}, "1>2 2>3 3>1"),
    ((pd.Series([1]), pl.Series([2]), pa.array([2])), {"weight": 3}, "1>2 1>2"),
    (pl.DataFrame({"w": [2], "target": ["a"], "source": ["b"]}), {"weight": "w"}, "b>a b>a"),
    (pl.LazyFrame({"to": [1], "from": [2]}), {}, "2>1"),
    (pd.DataFrame({"p": ["1", "2 "], "q": [" 2.0", "3.0"]}), {}, "1>2 2>3"),
    (pd.DataFrame({"a": [1, 1], "b": [2, 2]}).value_counts(), {"weight": "count"}, "1>2 1>2"),
    (pd.DataFrame({"target": [5], "source": [6]}).itertuples(), {}, "6>5"),
    ([("target", "source"), (1, 2)], {}, "2>1"),
    ([("target", "source"), (1, 2)], {"header": False}, "target>source 1>2"),
    (np.array([[0, 2, 0], [0, 0, 1], [0, 0, 0]]), {"weight": "weight"}, "0>1 0>1 1>2"),
    (np.array([[1, 2, 3], [2, 3, 1]]), {"format": "transposed"}, "1>2 2>3 3>1"),
    (np.array([[1, 2, 3], [2, 3, 1]]), {"format": "adjacency-list"}, "1>2 1>3 2>3 2>1"),
    ({1: [2, 3], 2: [], 3: {1}}.items(), {"format": "adjacency-list"}, "1>2 1>3 3>1"),
    (nx.DiGraph([(1, 2, {"w": 2})]).edges(data=True), {"weight": "w"}, "1>2 1>2"),
    (igraph.Graph([(0, 1)]), {}, "0>1 1>0"),
    (igraph.Graph.TupleList([("b", "a", 2)], True, weights=True), {"weight": "weight"}, "b>a b>a"),
    (ArraySource([(5, BIG)]), {}, f"5>{BIG}"),
]

WEIGHT = "the list, row 1: the weight {}; --weight takes whole, non-negative multiplicities"
NO_GRAPH = (
    "cannot read a graph from an object of type {}; pass a path, a list of pairs, an array, "
    "a sparse matrix, a table, or a graph of networkx or igraph"
)
SHAPE = (
    "the array has shape {}: if that is {}, pass {}, "
    "and if each row is an edge, pass columns=(1, 2)"
)
INEXACT = (
    "the array, row {}: the float {} is not an exact whole number; store ids as integers or as text"
)
REFUSED = [
    ([], {}, "the list: there are no edges"),
    (np.empty(0), {}, "the array: there are no edges"),
    (nx.DiGraph(), {}, "the graph: there are no edges"),
    (ArraySource([(1, 1)]), {}, "the graph: there are no edges, only 1 self-loop"),
    (
        ArraySource([(1, 2)]),
        {"directed": False},
        "reading options do not apply to a graph that is already open",
    ),
    ([1, 2], {}, "the list, row 1: expected a pair of ids, not '1'"),
    ([(1,)], {}, "the list, row 1: expected a pair of ids, not '(1,)'"),
    ([(1, 2), "ab"], {}, "the list, row 2: expected 2 values, as in row 1, not 'ab'"),
    ([(1, 2), (2, 3, 4)], {}, "the list, row 2: expected 2 values, as in row 1, not '(2, 3, 4)'"),
    ([(1, 2), (None, 3)], {}, "the list, row 2: an id is missing"),
    ([(1, 2), ("a\0", 3)], {}, "the list, row 2: 'a\\x00' holds a NUL character"),
    ([(1, 2), ("\ud800", 3)], {}, "the list, row 2: '\\ud800' is not valid Unicode"),
    ([(1, 2, -1)], {"weight": 3}, WEIGHT.format("'-1' is negative")),
    ([(1, 2, 0.5)], {"weight": 3}, WEIGHT.format("'0.5' is fractional")),
    ([(1, 2, float("inf"))], {"weight": 3}, WEIGHT.format("'inf' is not a number")),
    ({1: [2]}, {}, NO_GRAPH.format("dict")),
    (io.StringIO("1 2"), {}, NO_GRAPH.format("StringIO")),
    (7, {}, NO_GRAPH.format("int")),
    (np.arange(4), {}, "the array has shape (4,), but edges need the shape (m, 2)"),
    (np.ones((3, 1)), {}, "the array: an edge needs two columns, but there is 1"),
    (np.eye(3), {}, SHAPE.format((3, 3), "an adjacency matrix", 'format="adjacency-matrix"')),
    (np.ones((2, 5)), {}, SHAPE.format((2, 5), "an edge in each column", "its transpose")),
    (np.array([[1, 2], [1.5, 2]]), {}, INEXACT.format(2, 1.5)),
    (np.array([[1, 2**24]], np.float32), {}, INEXACT.format(1, 2.0**24)),
    (np.array([[1, np.nan]]), {}, "the array, row 1: an id is missing"),
    (
        sparse.coo_array((2, 3)),
        {},
        "the matrix has shape (2, 3), but an adjacency matrix is square",
    ),
    (
        pd.DataFrame({"p": ["a", pd.NA], "q": [1, 2]}, dtype=object),
        {},
        "the table, row 2: an id is missing",
    ),
    (pa.table({"p": [2**60, None], "q": [1, 2]}), {}, "the table, row 2: an id is missing"),
    (nx.DiGraph([(1, 2, {"w": None})]), {"weight": "w"}, "the graph, row 1: the weight is missing"),
    (nx.DiGraph([(1, "1")]), {}, "the graph: the vertices 1 and '1' have the same label"),
    (
        nx.DiGraph([(1, 2)]),
        {"columns": "2,1"},
        "the graph: a graph object has no columns to choose from",
    ),
]


@pytest.mark.parametrize(("graph", "reading", "expected"), READ)
def test_read(graph, reading, expected):
    assert spell(arcs(graph, **reading)) == expected


@pytest.mark.parametrize(("graph", "reading", "message"), REFUSED)
def test_refused(graph, reading, message):
    assert refusal(graph, **reading) == message


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ((np.arange(3), np.arange(4)), "equally long"),
        ((np.array([1, 2]), np.array([3, 4])), "the tails and the heads, or an edge each"),
        ({1: [2, 3], 2: [3]}.items(), "list of neighbors"),
        ({(1, 2): 1, (2, 3): 4}.items(), "a whole edge"),
        ([("a", "knows", "b"), ("b", "knows", "c")], "relation"),
        (np.ma.array([[1, 2], [3, 4]], mask=[[0, 0], [0, 1]]), "row 2: an id is missing"),
        ([("from", "to"), (1, 2), (2, None)], "row 3: an id is missing"),
    ],
)
def test_an_object_that_may_be_another_graph_is_refused(graph, cause):
    assert cause in refusal(graph)


def test_what_is_left_out_is_noted():
    assert load_graph(MATRIX).notes == (
        "the matrix: its stored zeros are not edges",
        "the matrix: edges run from 'row' to 'column', and 'weight' is ignored; "
        "see --weight and --columns",
    )
    assert load_graph(sparse.eye_array(2, k=1)).notes == ()
    assert "'weight' is ignored" in load_graph(nx.Graph([(1, 2, {"weight": 3})])).notes[0]
    for table in ([(1, 2, 3)], np.array([(1, 2, 3)]), pd.DataFrame([(1, 2, 3)])):
        assert "'column 3' is ignored" in load_graph(table).notes[0]


def test_an_open_source_is_returned_as_it_is():
    source = ArraySource([(1, 2)])
    assert open_graph(source) is source


def test_neither_the_array_nor_a_batch_can_change_a_later_pass():
    array = np.array([[1, 2]], np.uint64)
    source = open_graph(array)
    array[0, 0] = 5
    batch = next(source.batches())
    batch.tails[0] = batch.heads[0] = 6
    assert keys(source) == [(1, 2)]
    assert source.fingerprint() == open_graph([(1, 2)]).fingerprint()
    assert source.fingerprint() != open_graph([(1, 2)], directed=False).fingerprint()


def test_a_long_array_is_batched_split_and_reported_by_its_own_rows():
    array = np.arange(300_000.0).reshape(-1, 2)
    source = open_graph(array)
    assert [batch.start for batch in source.batches()] == [0, 65536, 131072]
    assert [source.progress() for _ in source.batches()] == [1 / 3, 2 / 3, 1]
    for count, sizes in [(1, [150_000]), (2, [131072, 18928]), (9, [65536, 65536, 18928])]:
        parts = pickle.loads(pickle.dumps(source.partitions(count)))
        assert [sum(map(len, part.batches())) for part in parts] == sizes
    array[140_000, 1] = np.nan
    assert refusal(array[:140_001]) == "the array, row 140001: an id is missing"


def parquet_bytes(**columns):
    sink = io.BytesIO()
    parquet.write_table(pa.table(columns), sink, row_group_size=2)
    return sink.getvalue()


def test_parquet_is_split_by_row_group(save):
    path = save(parquet_bytes(target=[2, 3, 4, 5, 5], source=list("ab345"), type=["Directed"] * 5))
    assert spell(arcs(path)) == "a>2 b>3 3>4 4>5"
    source = open_graph(path)
    parts = source.partitions(8)
    assert [len(keys(part)) for part in parts] == [2, 2, 0]
    assert [pair for part in parts for pair in keys(part)] == keys(source)
    assert (source.progress(), source.self_loops) == (1, 1)
    assert len({part.fingerprint() for part in parts}) == 3


def test_parquet_refusals(save):
    data = parquet_bytes(p=[1, 2, 3, None], q=[2, 3, 4, 5])
    assert refusal(open_graph(save(data)).partitions(2)[1]) == "g, row 4: an id is missing"
    assert "g: the Parquet file is damaged or truncated" in refusal(save(data[:-9]))
    with pytest.raises(InputError, match=r"^g: the Parquet file is damaged .*: Parquet magic"):
        open_graph("g").partitions(2)
    assert "neither piped nor compressed" in refusal(save(COMPRESSORS["gzip"](data)))
    assert refusal(save(parquet_bytes(p=[], q=[], type=[]))) == "g: there are no edges"


def test_parquet_reports_its_progress_by_rows_and_its_ignored_columns(save):
    data = parquet_bytes(p=[1, 2, 3, 4], q=[2, 3, 4, 5], x=[0] * 4)
    source = open_graph([save(data), save(data, "h")])
    shares = [source.progress() for _ in source.batches()]
    assert shares == pytest.approx([0.25, 0.5, 0.75, 1], abs=1 / len(data))
    assert source.notes == (
        "g: edges run from 'p' to 'q', and 'x' is ignored; see --weight and --columns "
        "(likewise in 2 files)",
    )
    second = open_graph(save(parquet_bytes(p=range(8), q=range(1, 9)))).partitions(2)[1]
    assert [second.progress() for _ in second.batches()] == pytest.approx([0.5, 1], abs=0.01)


def test_a_parquet_column_named_type_may_hold_something_else(save):
    assert arcs(save(parquet_bytes(p=[1], q=[2], type=["friend"]))) == [("1", "2")]
    assert len(arcs(save(parquet_bytes(p=[1], q=[2], type=["Undirected"])))) == 2


def test_parquet_with_a_bad_checksum_or_a_repeated_name_is_refused(save):
    def written(table):
        sink = io.BytesIO()
        parquet.write_table(table, sink, compression="none", write_page_checksum=True)
        return sink.getvalue()

    data = written(pa.table({"p": ["first"], "q": ["other"]}))
    assert arcs(save(data)) == [("first", "other")]
    assert "damaged or truncated" in refusal(save(data.replace(b"first", b"worst", 1)))
    twice = written(pa.table([[1], [2]], ["p", "p"]))
    assert refusal(save(twice)) == "g: two columns have the same name"
