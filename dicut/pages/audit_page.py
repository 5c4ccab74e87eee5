"""The page for `dicut audit --html`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx

from dicut.pages.drawing import Edge, Picture, draw
from dicut.pages.rendering import render_template
from dicut_verification.audit.shared.results import AuditResult, FileAudit, Finding

_MOST_VERTICES = 24
_MOST_ARROWS = 60
_MOST_SHAPES = 4


@dataclass(frozen=True)
class Part:
    """A drawing, and how many times the graph repeats it."""

    picture: Picture
    copies: int


def render(result: AuditResult | FileAudit) -> str:
    """One self-contained page, in which all that came from the subject is plain text."""
    if isinstance(result, FileAudit):
        drawn = [(each, _drawn(each)) for each in result.results]
        return render_template("audit_file.html", audits=result, drawn=drawn)
    claimed = result.claim.get("ratio")
    claimed = float(claimed) if isinstance(claimed, int | float) else None
    # An overshoot may be vast, so the scale stops at 2 and the figures tell the rest.
    greatest = max([1.0, *(family.highest for family in result.families)])
    return render_template(
        "audit.html",
        result=result,
        findings=_drawn(result),
        claimed=claimed,
        scale=min(2.0, 1.05 * greatest),
    )


def _drawn(result: AuditResult) -> list[tuple[Finding, list[Part]]]:
    return [(each, _parts(each)) for each in filter(None, (*result.findings, result.witness))]


def _parts(finding: Finding) -> list[Part]:
    """The whole graph if it is small, or else one of each part that it repeats, or else nothing."""
    edges = [(u, v) for u, v in finding.edges if u != v]
    colors = dict(enumerate(finding.colors or ()))
    if _is_small(edges):
        return [Part(draw(edges, colors), 1)] if edges else []
    shapes = defaultdict(list)
    for part in _connected_parts(edges):
        name = {v: index for index, v in enumerate(sorted({end for e in part for end in e}))}
        renamed = sorted((name[u], name[v]) for u, v in part)
        shapes[*renamed, *map(colors.get, name)].append(part)
    if len(shapes) > _MOST_SHAPES or not all(_is_small(parts[0]) for parts in shapes.values()):
        return []
    return [Part(draw(parts[0], colors), len(parts)) for parts in shapes.values()]


def _is_small(edges: Sequence[Edge]) -> bool:
    vertices = {end for edge in edges for end in edge}
    return len(vertices) <= _MOST_VERTICES and len(set(edges)) <= _MOST_ARROWS


def _connected_parts(edges: Sequence[Edge]) -> list[list[Edge]]:
    joined: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    for u, v in set(edges):
        joined.union(u, v)
    parts = defaultdict(list)
    for edge in edges:
        parts[joined[edge[0]]].append(edge)
    return list(parts.values())
