"""Today's code writes the states that version 1 wrote, so old and new ones can be merged."""

import io
import json
from pathlib import Path

import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.edges import ArraySource
from dicut_streaming.methods.registry import build
from dicut_streaming.parts.settings import Settings
from dicut_streaming.running import storage
from dicut_streaming.running.driver import run
from support.scale import StopsAfter

STORED = Path(__file__).parent.parent / "data" / "stored"
EDGES = np.loadtxt(STORED / "edges.txt", dtype=np.int64)
# The files were saved between batches of this size, of which a pass has three.
BATCH = 400
every_checkpoint = pytest.mark.parametrize(
    "path", sorted(STORED.glob("v1-*.checkpoint")), ids=lambda path: path.stem
)


def stored_and_fresh(path):
    stored, _ = storage.load(path.read_bytes())
    return stored, build(stored.name, stored.settings)


def types_of(method):
    return {name: (array.dtype, array.ndim) for name, array in method.arrays().items()}


@every_checkpoint
def test_a_run_reaches_the_stored_state_bit_for_bit(path):
    stored, method = stored_and_fresh(path)
    with pytest.raises(KeyboardInterrupt):
        run(method, StopsAfter(EDGES, BATCH, 3 * stored.passes + stored.seen // BATCH))
    assert types_of(method) == types_of(stored)
    assert (type(stored.seen), type(stored.done)) == (int, bool)
    for name, array in stored.arrays().items():
        assert np.array_equal(method.arrays()[name], array), name


@every_checkpoint
def test_a_field_keeps_its_type_from_before_the_first_edge_to_the_end(path):
    stored, method = stored_and_fresh(path)
    assert types_of(method) == types_of(stored)
    assert (method.edges, method.seen, method.passes, method.peak_bytes) == (0, 0, 0, 0)
    run(method, ArraySource([(0, 1), (1, 2), (3, 4)]))
    assert types_of(method) == types_of(stored)


def test_the_header_is_the_documented_json():
    method = build("multipass", Settings(7, 20_000, depth=1, rule=min))
    with np.load(io.BytesIO(storage.dump(method, {"a": 1})), allow_pickle=False) as archive:
        assert archive["header"].dtype == np.uint8
        header = json.loads(archive["header"].tobytes())
    run = header.pop("run")
    assert header == {"format": "dicut-state", "version": 1, "context": {"a": 1}}
    assert {name: value for name, value in run.items() if value is not None} == {
        "method": "multipass",
        "seed": 7,
        "memory": 20_000,
        "confidence": 0.99,
        "paper": False,
        "depth": 1,
    }


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("FORMAT", "other", "the data is not a dicut sketch or checkpoint, or is damaged"),
        (
            "VERSION",
            2,
            "the data has format version 2, and this dicut reads version 1: upgrade dicut",
        ),
    ],
)
def test_another_format_or_version_is_refused(monkeypatch, name, value, message):
    with monkeypatch.context() as patch:
        patch.setattr(storage, name, value)
        data = storage.dump(build("sparsify", Settings(1)))
    with pytest.raises(InputError, match=f"^{message}$"):
        storage.load(data)
