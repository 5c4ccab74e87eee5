import pytest

from dicut_streaming.reading import paths
from dicut_streaming.reading.unpacking import compression, stream


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Write a file in the current folder, and give its name."""
    monkeypatch.chdir(tmp_path)

    def write(content, name="g"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write


@pytest.fixture
def small_pieces(monkeypatch):
    """Cut files every few bytes, so that a small one has every kind of boundary."""
    for module in (compression, paths, stream):
        monkeypatch.setattr(module, "PIECE_BYTES", 7)
    for module in ("unpacking.stream", "text.sample"):
        monkeypatch.setattr(f"dicut_streaming.reading.{module}.HEAD_BYTES", 128)
