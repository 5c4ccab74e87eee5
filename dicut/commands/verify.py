"""`dicut.verify`."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from dicut_spec.display import Shown
from dicut_spec.errors import InputError

if TYPE_CHECKING:
    from dicut_streaming.reading import GraphInput, ReadOptions

# The edges that become Python objects at a time.
_BLOCK = 1 << 16


@dataclass(frozen=True)
class Verification(Shown):
    """If `valid`, the graph has a cut of `cut_edges` edges, and none above `upper_edges`.

    Otherwise nothing is proved: the numbers are None, and `reason` says what is wrong.
    """

    valid: bool
    reason: str | None
    edges: int | None
    cut_edges: int | None
    upper_edges: int | None
    optimal: bool
    notes: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.valid


def verify(
    graph: GraphInput, certificate: str | os.PathLike[str], **reading: Unpack[ReadOptions]
) -> Verification:
    """Check the file that `solve(graph, certificate=...)` wrote, in exact arithmetic."""
    from dicut_reference.certificates.checking import InvalidCertificateError, check_certificate
    from dicut_streaming.reading import load_graph

    text = _read(certificate)
    source = load_graph(graph, **reading)
    blocks = (source.edges[at : at + _BLOCK] for at in range(0, len(source.edges), _BLOCK))
    edges = ((source.labels[u], source.labels[v]) for block in blocks for u, v in block.tolist())
    try:
        claim = check_certificate(text, edges)
    except InvalidCertificateError as error:
        return Verification(False, str(error), None, None, None, False, source.notes)
    optimal = claim.cut_edges == claim.upper_edges
    return Verification(
        True, None, claim.edges, claim.cut_edges, claim.upper_edges, optimal, source.notes
    )


def _read(path: str | os.PathLike[str]) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the certificate must be a path, not a {type(path).__name__}")
    try:
        return Path(path).read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path!s:.200}: cannot read the certificate: {cause}") from error
