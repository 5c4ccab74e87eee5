"""One graph in many layouts gives the same edges or a refusal, and never another graph."""

import gzip
import io
import itertools

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pyarrow import csv

from dicut_streaming.reading.unpacking.stream import HEAD_BYTES
from support.layouts import DOUBTFUL, LABELS, LAYOUTS, SHAPES, Case, verdict

SAVED = [
    ("g.txt", str.encode),
    ("g.csv", lambda text: text.replace("\n", "\r\n").encode("utf-8-sig")),
    ("g.dat.gz", lambda text: gzip.compress(text.encode(), 1)),
    ("g", lambda text: text.rstrip("\n").encode("utf-16")),
    ("g.edges", lambda text: text.replace("\n", "\r").encode()),
]


def cases(sizes):
    # With a handful of rows, a row number and two ids are also a fair weighted edge list.
    kinds = itertools.product(SHAPES, LABELS)
    for seed, (shape, labels) in enumerate(kinds):
        yield seed, Case(shape, sizes[seed % len(sizes)], labels, seed % 7 < 3, seed)


def check(case, layout, graph):
    found = verdict(case, layout, graph)
    assert found != "wrong", case.name
    assert found == "right" or layout in DOUBTFUL, f"{case.name}: {found}"
    return found


@pytest.mark.parametrize("layout", LAYOUTS)
def test_same_edges_or_a_refusal(save, layout):
    for seed, case in cases([12, 40, 130]):
        name, encode = SAVED[seed % len(SAVED)]
        found = check(case, layout, save(encode(LAYOUTS[layout](case)), name))
        assert found == "right" or "--" in found or "separately" in found, "no remedy is offered"


@pytest.fixture(scope="module")
def large():
    return Case("sparse", 55_000, "from 1", False, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "layout",
    [
        *("tuples", "joined", "joined, swapped", "joined, headless", "count", "sizes", "triples"),
        *("row numbers", "transposed", "printed list", "networkx lists", "r table"),
    ],
)
def test_a_file_that_is_not_all_in_view(save, large, layout):
    text = LAYOUTS[layout](large)
    assert len(text) > HEAD_BYTES * (0.9 if layout == "networkx lists" else 1)
    check(large, layout, save(text))


TABLES = {
    "pandas": lambda text: pd.read_csv(io.StringIO(text)),
    "polars": lambda text: pl.read_csv(io.StringIO(text), infer_schema_length=None),
    "arrow": lambda text: csv.read_csv(io.BytesIO(text.encode())),
    "rows": lambda text: [line.split(",") for line in text.splitlines()],
    "numpy": lambda text: np.loadtxt(io.StringIO(text), str, delimiter=","),
}


@pytest.mark.parametrize("library", TABLES)
@pytest.mark.parametrize(
    "layout",
    [
        *("header", "other header", "attribute pairs", "pandas", "polars", "trips", "transfers"),
        *("calls", "sentences", "labelled matrix", "time first, named", "id first, named"),
        *("intervals, named", "dates, named", "joined", "joined, swapped"),
    ],
)
def test_an_object_is_read_like_its_file(save, layout, library):
    for _, case in itertools.islice(cases([12, 40]), 0, None, 3):
        text = LAYOUTS[layout](case)
        in_file, in_memory = (check(case, layout, g) for g in (save(text), TABLES[library](text)))
        assert (in_file == "right") == (in_memory == "right"), (case.name, in_file, in_memory)
