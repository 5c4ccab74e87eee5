"""`dicut solve`, and the file that it writes."""

import csv
import json
import math
import os
import re
import subprocess
import sys
import tempfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dicut
from dicut.commands.cut_file import cell, write_cut

TRIANGLE = "a b\nb c\nc a\nc c\n"


@pytest.fixture
def triangle(tmp_path):
    path = tmp_path / "triangle.txt"
    path.write_text(TRIANGLE)
    return path


def read_cut(path):
    """The recipe in docs/solving.md."""
    with open(path, encoding="utf-8-sig", newline="") as stream:
        return {row["vertex"].removeprefix("'"): row["side"] for row in csv.DictReader(stream)}


def test_json(run_dicut, triangle):
    result = json.loads(run_dicut("solve", triangle, "--json").stdout)
    assert isinstance(result.pop("notes"), list)
    assert result == {
        "edges": 3,
        "self_loops": 1,
        "cut_edges": 1,
        "upper_edges": 1,
        "lp_bound": 1.5,
        "optimal": True,
        "certified_upper_edges": None,
    }


def test_the_written_cut_is_the_reported_one(tmp_path):
    edges = [("007", "7"), ("007", "=A1"), ("7", "=A1"), ("Zoë", "7"), ("=A1", "Zoë")]
    found = dicut.solve(edges, cut=tmp_path / "cut.csv")
    side = read_cut(tmp_path / "cut.csv")
    assert set(side) == {"007", "7", "=A1", "Zoë"}
    assert {label for label in side if side[label] == "source"} == set(found.sources)
    assert sum((side[u], side[v]) == ("source", "sink") for u, v in edges) == found.cut_edges == 3


def test_the_bytes_of_the_file(tmp_path):
    write_cut(tmp_path / "cut.csv", [("Zoë", True), ('a;"b"', False)])
    expected = '\ufeffvertex,side\nZoë,source\n"a;""b""",sink\n'
    assert (tmp_path / "cut.csv").read_bytes() == expected.encode()


@pytest.mark.parametrize(
    "label",
    [
        *["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "＝1", "#N/A", "'a", ""],
        *["007", "123456789012", "1e5", "1.10", "1,5", "5%", "$5", "(5)", "٣", "CHF 5"],
        *["2024-01-02", "1/2", "12:30", "SEPT2", "March 1", "Okt-3", "TRUE", "false"],
    ],
)
def test_what_a_spreadsheet_would_convert_is_marked_as_text(label):
    assert next(csv.reader([cell(label)])) == [f"'{label}"]


@pytest.mark.parametrize("label", ["0", "12345678901", "v1", "Mary", "Trueman", "東京", "a=b"])
def test_a_harmless_label_is_left_alone(label):
    assert cell(label) == label


@given(st.lists(st.text(), unique=True))
def test_any_labels_come_back_exactly(tmp_path_factory, labels):
    path = tmp_path_factory.getbasetemp() / "labels.csv"
    write_cut(path, [(label, True) for label in labels])
    assert list(read_cut(path)) == labels


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "cut.csv"
    path.write_text("old")
    with pytest.raises(ValueError, match="shorter"):
        write_cut(path, zip(["a", "b"], [True], strict=True))
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_an_unwritable_file_costs_neither_result_nor_cut(run_dicut, triangle, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(triangle.parent))
    done = run_dicut("solve", triangle, "--cut", "missing/cut.csv")
    assert done.returncode == 2
    assert "cut       1 (0.3333), proved optimal\n" in done.stdout
    message = r"dicut: missing/cut.csv: cannot write: .*; the cut is in (.*) instead\n"
    assert set(read_cut(re.fullmatch(message, done.stderr)[1])) == set("abc")


def test_the_result_survives_when_nothing_can_be_written(triangle, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with pytest.raises(dicut.InputError, match=r"cannot write: Is a directory$") as caught:
        dicut.solve(triangle, cut=tmp_path)
    assert caught.value.solution.cut_edges == 1


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_the_cut_never_overwrites_an_input(triangle, tmp_path, link):
    other, out = tmp_path / "other.txt", tmp_path / "out.csv" if link else triangle
    other.write_text("x y\n")
    if link:
        link(triangle, out)
    for graph in (triangle, [str(other), str(triangle)], tmp_path.glob("*.txt"), {triangle}):
        with pytest.raises(dicut.InputError, match="would overwrite the graph"):
            dicut.solve(graph, cut=out)
    assert triangle.read_text() == TRIANGLE


@pytest.mark.parametrize(("stream", "mode"), [("stdin", "r"), ("stdout", "a")])
def test_nor_a_redirected_stream(triangle, stream, mode):
    command = [sys.executable, "-m", "dicut", "solve", "-", "--cut", triangle]
    with open(triangle, mode) as file:
        streams = {"stdin": subprocess.DEVNULL, stream: file}
        done = subprocess.run(command, stderr=subprocess.PIPE, check=False, **streams)
    assert (done.returncode, triangle.read_text()) == (2, TRIANGLE)
    assert b"would overwrite" in done.stderr


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        *[("time_limit", bad, "--time-limit must be") for bad in (0, -1, math.nan, math.inf, "5")],
        ("seed", -1, "--seed must be"),
        ("cut", "-", "the cut needs the name of a file"),
        ("certificate", "", "the certificate needs the name of a file"),
    ],
)
def test_bad_options(triangle, option, value, message):
    with pytest.raises(dicut.InputError, match=message):
        dicut.solve(triangle, **{option: value})
