"""Files that a library loads whole: those of NumPy, SciPy and Arrow, and networkx's own."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import whole_bytes
from dicut_streaming.reading.objects.in_memory import object_rows
from dicut_streaming.reading.objects.matrices import READ_AS_MATRIX
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log, Reading
from dicut_streaming.reading.rows.cells import listed, one_line
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.unpacking.stream import Stream


def stored_rows(stream: Stream, format: str, options: Options, log: Log) -> Reading:
    """Nothing is unpickled, so that to read a file is never to run it."""
    title, load = _LOADERS[format]
    data = b"".join(stream) if format != "graph6" else whole_bytes(stream, title)
    try:
        graph = load(data)
    except Exception as error:
        # On a damaged file these libraries let through whatever their parsers happen to raise.
        raise InputError(
            f"{stream.name}: cannot read this {title} file: {one_line(error)}"
        ) from None
    if hasattr(graph, "tocoo"):
        log.note("format", stream.name, f"{stream.name}: {READ_AS_MATRIX}")
    yield from object_rows(graph, stream.name, options, log)[1]


def _npz(data: bytes) -> Any:
    from scipy import sparse

    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        if "format" in arrays and "shape" in arrays:
            matrix = sparse.load_npz(io.BytesIO(data))
            if hasattr(matrix, "check_format"):
                matrix.check_format(full_check=True)
            return matrix
        if len(names := arrays.files) == 1:
            return arrays[names[0]]
        if named_ends(names):
            return np.rec.fromarrays([arrays[name] for name in names], names=names)
    raise ValueError(
        f"it holds {listed(names)}, and is not for scipy.sparse.load_npz; load it in Python and "
        "pass the edges"
    )


def _arrow(data: bytes) -> Any:
    from pyarrow import ipc

    table = ipc.open_file(data).read_all()
    table.validate(full=True)
    return table


def _graph6(data: bytes) -> Any:
    import networkx as nx

    if len(lines := data.split()) != 1:
        raise ValueError(f"it holds {len(lines)} graphs, where one is needed")
    is_sparse = lines[0].startswith((b":", b">>sparse6"))
    parse: Callable[..., Any] = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
    return parse(lines[0])


_LOADERS: dict[str, tuple[str, Callable[[bytes], Any]]] = {
    "npz": (".npz", _npz),
    "npy": ("NumPy", lambda data: np.load(io.BytesIO(data), allow_pickle=False)),
    "arrow": ("Arrow", _arrow),
    "graph6": ("graph6 or sparse6", _graph6),
}
STORED = frozenset(_LOADERS)
