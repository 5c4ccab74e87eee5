"""Every sample file gives the counts, the optimum or the refusal in its table."""

import csv
import gzip
import itertools
from pathlib import Path

import pytest

from dicut_streaming.reading import load_graph, open_graph
from support.reading import arcs, refusal

INPUTS = Path(__file__).parents[2] / "data" / "inputs"


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def best_cut(graph):
    sides = itertools.product([False, True], repeat=len(graph.labels))
    return max(sum(side[u] and not side[v] for u, v in graph.edges) for side in sides)


@pytest.mark.parametrize("row", table(INPUTS / "expected.tsv"), ids=lambda row: row["file"])
def test_sample(row):
    if row["refusal_names"]:
        assert row["refusal_names"] in refusal(INPUTS / row["file"])
        return
    graph = load_graph(INPUTS / row["file"])
    expected = [int(row[name]) for name in ("edges", "self_loops", "cut_edges")]
    assert [len(graph.edges), graph.self_loops, best_cut(graph)] == expected


LOOKALIKES = INPUTS / "lookalikes"
# These have two readings. Every other one must be read.
DOUBTFUL = {"split-1.csv", "triples.tsv", "triples.nt", "edge-index-two-rows.csv"}


def resaved(file):
    """As Windows saves it, and compressed."""
    data = file.read_bytes()
    is_text = file.suffix != ".npz"
    return gzip.compress(b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n") if is_text else data)


@pytest.mark.parametrize("is_resaved", [False, True])
@pytest.mark.parametrize("row", table(LOOKALIKES / "expected.tsv"), ids=lambda row: row["file"])
def test_lookalike(save, row, is_resaved):
    names, flags = row["file"].split(), row["flags"].split()
    files = [LOOKALIKES / name for name in names]
    if is_resaved:
        files = [save(resaved(file), f"g{index}.dat") for index, file in enumerate(files)]
    reading = {flag[2:]: value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    if names[0] in DOUBTFUL:
        assert row["or_a_refusal_naming"] in refusal(files, **reading)
        return
    if names[0] == "pd-default-columns-noindex.csv":
        assert "--header" in load_graph(files).notes[0]
        reading["header"] = True
    if names[0] == "igraph.gml":
        # Its row gives the weighted numbers but no flag, and weights count only when asked for.
        plain = load_graph(files)
        assert (len(plain.edges), best_cut(plain)) == (10, 5)
        assert "--weight" in plain.notes[0]
        reading["weight"] = "weight"
    graph = load_graph(files, **reading)
    expected = [int(row[name]) for name in ("edges", "self_loops", "cut_edges")]
    assert [len(graph.edges), graph.self_loops, best_cut(graph)] == expected


def test_samples_keep_their_labels_and_directions():
    for name in ("comments.txt", "excel.csv", "no-header.csv", "utf16.txt", "repeats.gml"):
        assert arcs(INPUTS / name) == arcs(INPUTS / "plain.txt")
    assert set(load_graph(INPUTS / "names.csv").labels) == {"Port, North", "Old Mill", "Café", "NA"}
    assert arcs(INPUTS / "huge-ids.txt")[0] == ("9223372036854775809", "9223372036854775810")


@pytest.mark.slow
def test_public_graphs(graphs):
    rows = table(graphs / "graphs.tsv")
    assert len(rows) == 18
    for row in rows:
        source = open_graph(graphs / row["file"])
        counts = sum(map(len, source.batches())), source.self_loops
        assert counts == (int(row["edges"]), int(row["self_loops"])), row["file"]


@pytest.mark.parametrize("reading", [{}, {"weight": 3}])
def test_negative_weights_of_a_g_set_file_are_refused(graphs, reading):
    assert "line 3: the weight '-1' is negative" in refusal(graphs / "G11.txt", **reading)
