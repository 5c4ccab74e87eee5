"""`dicut audit`."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.output import JsonFlag, SeedOption, emit, progress_bar

if TYPE_CHECKING:
    from dicut.commands.audit import AuditResult, Finding

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}
MOST_EDGES_SHOWN = 16


def command(
    subject: Annotated[
        str,
        typer.Argument(
            metavar="FILE.py:NAME", help="A decorated function, or a built-in method such as cgv."
        ),
    ],
    seed: SeedOption = None,
    time_limit: Annotated[float, typer.Option(metavar="S", help="In seconds.")] = 30,
    out: Annotated[
        str, typer.Option(metavar="FOLDER", help="Where counterexamples are saved.")
    ] = "dicut-findings",
    replay: Annotated[
        str | None, typer.Option(metavar="FILE", help="Try only this saved counterexample.")
    ] = None,
    html: Annotated[
        str | None, typer.Option(metavar="FILE", help="Also write the result as a web page.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Test a claim: a proof, or a small counterexample."""
    from dicut.commands.audit import audit

    with progress_bar() as progress:
        result = audit(
            subject, seed=seed, time_limit=time_limit, out=out, replay=replay, progress=progress
        )
    emit(result, as_json, _show)
    if html is not None:
        _write_page(result, html)
    raise typer.Exit(EXIT_STATUS[result.verdict])


def _write_page(result: "AuditResult", path: str) -> None:
    from dicut.pages.audit_page import render
    from dicut_streaming.files import replacing

    with replacing(path) as stream:
        stream.write(render(result).encode(errors="replace"))


def _show(result: "AuditResult") -> None:
    claim = ", ".join(
        f"{name} {value:.6g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in result.claim.items()
        if value is not None
    )
    print(f"{result.subject}: {result.kind.replace('_', ' ')}, claiming {claim}\n")
    findings = {finding.check: finding for finding in result.findings}
    for summary in result.checks:
        verdict = "FAIL" if summary.verdict == "fail" else summary.verdict
        print(f"  {summary.check:<10} {verdict:<5} {summary.detail}")
        if summary.check in findings:
            _show_finding(findings[summary.check])
    if not findings:
        _show_families(result)
    for note in result.notes:
        print(f"\n{note}")
    print(f"\n{_conclusion(result)} (seed {result.seed})")


def _show_finding(finding: "Finding") -> None:
    counts = Counter(finding.edges)
    size = f"{finding.vertices:,} vertices, {finding.edge_count:,} edges".replace(
        " 1 edges", " 1 edge"
    )
    if finding.edge_count <= MOST_EDGES_SHOWN:
        size += ": " + _edge_list((u, v, 1) for u, v in finding.edges)
    elif len(counts) <= MOST_EDGES_SHOWN:
        size += ": " + _edge_list((u, v, count) for (u, v), count in counts.items())
    coloring = ", coloured in the order of their numbers" if finding.colors else ""
    print(f"{'':19}on {size.replace(' vertices', ' vertices' + coloring)}")
    print(f"{'':19}{finding.reproduce}")


def _show_families(result: "AuditResult") -> None:
    if result.families:
        print(f"\n  {'output/maxval on':<26}{'runs':>6}{'most edges':>12}  lowest  median  highest")
    for row in result.families:
        print(
            f"  {row.family:<26}{row.runs:>6,}{row.most_edges:>12,}"
            f"{row.lowest:>8.4f}{row.median:>8.4f}{row.highest:>9.4f}"
        )
    if 0 < len(result.worst_graph) <= MOST_EDGES_SHOWN:
        print(f"\nThe LP's worst graph, rounded: {_edge_list(result.worst_graph)}")


def _edge_list(rows: Iterable[tuple[int, int, int]]) -> str:
    return ", ".join(f"{u}→{v}" + (f" ×{count}" if count > 1 else "") for u, v, count in rows)


def _conclusion(result: "AuditResult") -> str:
    if result.proved:
        return "pass: proved for every graph"
    if result.verdict == "pass" and result.worst_ratio is not None:
        return f"pass: the worst ratio seen was {result.worst_ratio:.6g}. This is not a proof"
    return result.verdict
