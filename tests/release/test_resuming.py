"""Checkpoints of files, and sketches, as commit 99e595d wrote them, reach that commit's answers."""

import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

import dicut
from dicut_streaming.reading.options import Options
from dicut_streaming.running import storage

STORED = Path(__file__).parents[1] / "data" / "resumed"
RUNS = json.loads((STORED / "answers.json").read_text())
EDGE_FILE = "../stored/edges.txt"
EDGES = np.loadtxt(STORED / EDGE_FILE, dtype=np.int64)
# A file's fingerprint holds its date, which git does not keep.
WRITTEN_AT = 1_700_000_000 * 10**9


def answer(result):
    return [result.edges, result.self_loops, result.estimate, result.lower, result.upper]


def copied(name, folder):
    path = shutil.copy(STORED / name, folder)
    os.utime(path, ns=(WRITTEN_AT, WRITTEN_AT))
    return path


@pytest.mark.parametrize("name", [name for name in RUNS if name.endswith(".checkpoint")])
def test_a_released_checkpoint_resumes(name, tmp_path):
    stored, path = RUNS[name], copied(name, tmp_path)
    assert storage.load(Path(path).read_bytes())[0].passes, "it was stopped after a pass"
    graph = [copied(file, tmp_path) for file in stored["files"]] if stored["files"] else EDGES
    result = dicut.estimate(graph, checkpoint=path, **stored["run"])
    assert answer(result) == pytest.approx(stored["answer"], rel=1e-12)


def test_a_released_checkpoint_is_refused_under_other_reading_options(tmp_path):
    name = "v1-file-multipass.checkpoint"
    graph, path = copied(EDGE_FILE, tmp_path), copied(name, tmp_path)
    with pytest.raises(dicut.InputError, match="other input"):
        dicut.estimate(graph, checkpoint=path, skip_lines=1, **RUNS[name]["run"])


def test_a_later_reading_option_orphans_no_checkpoint():
    @dataclass(frozen=True)
    class Extended(Options):
        later: int | None = None

    assert Extended(header=True).fingerprint() == Options(header=True).fingerprint()
    assert Extended(later=1).fingerprint() != Options().fingerprint()


@pytest.mark.parametrize("name", [name for name in RUNS if name.endswith(".sketch")])
def test_a_released_sketch_takes_more_edges(name):
    sketch = dicut.Sketch.from_bytes((STORED / name).read_bytes())
    sketch.update(EDGES[500:])
    assert answer(sketch.estimate()) == pytest.approx(RUNS[name]["answer"], rel=1e-12)
