"""`dicut audit`."""

import os
import shlex
import sys
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dicut.cli.output import JsonFlag, SeedOption, emit, progress_bar

if TYPE_CHECKING:
    from dicut.commands.audit import AuditResult, FileAudit, Finding

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}
MOST_EDGES_SHOWN = 16


def command(
    subject: Annotated[
        str,
        typer.Argument(
            metavar="FILE.py[:NAME]",
            help="A decorated function, each one in a file, or a built-in method such as cgv.",
        ),
    ],
    seed: SeedOption = None,
    time_limit: Annotated[
        float, typer.Option(metavar="S", help="In seconds, for each subject.")
    ] = 30,
    out: Annotated[
        str, typer.Option(metavar="FOLDER", help="Where counterexamples are saved.")
    ] = "dicut-findings",
    replay: Annotated[
        str | None, typer.Option(metavar="FILE", help="Try only this saved counterexample.")
    ] = None,
    html: Annotated[
        str | None, typer.Option(metavar="FILE", help="Also write the result as a web page.")
    ] = None,
    graph: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="Try this graph too. May be repeated.")
    ] = None,
    paper: Annotated[
        bool, typer.Option("--paper", help="A built-in method, with the paper's parameters.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Test a claim: a proof, or a small counterexample."""
    from dicut.commands.audit import FileAudit, audit

    inputs = {
        "the subject's file": [subject, subject.rpartition(":")[0]]
        if ".py" in subject or ":" in subject
        else [],
        "a graph": graph,
        "the replayed counterexample": replay,
    }
    _protect(html, inputs)
    with progress_bar() as progress:
        result = audit(
            subject,
            seed=seed,
            time_limit=time_limit,
            out=out,
            replay=replay,
            progress=progress,
            graphs=graph or (),
            paper=paper,
        )
    is_file = isinstance(result, FileAudit)
    emit(result, as_json, _show_file if is_file else _show)
    for error in result.errors if is_file else ():
        print(f"error: {error}", file=sys.stderr)
    if html is not None:
        findings = [f for each in getattr(result, "results", [result]) for f in each.findings]
        saved = [path for f in findings for path in (f.counterexample, f.certificate) if path]
        _protect(html, inputs | {"a counterexample": saved})
        _write_page(result, html)
    raise typer.Exit(2 if is_file and result.errors else EXIT_STATUS[result.verdict])


def _protect(html: str | None, inputs: Mapping[str, object]) -> None:
    from dicut_streaming.files import refuse_to_overwrite

    if html is not None:
        modules = [
            getattr(module, "__dict__", {}).get("__file__") for module in [*sys.modules.values()]
        ]
        sources = [file for file in modules if isinstance(file, str)]
        # A subject may import a module only as it runs, in a process that this one cannot see.
        named = [
            path for path in (Path(html), Path(os.path.realpath(html))) if path.suffix == ".py"
        ]
        sources += [str(path) for path in named if os.path.isfile(path)]
        refuse_to_overwrite(html, "--html", {**inputs, "a Python module": sources})


def _write_page(result: "AuditResult | FileAudit", path: str) -> None:
    from dicut.pages.audit_page import render
    from dicut_streaming.files import replacing

    with replacing(path) as stream:
        stream.write(render(result).encode(errors="replace"))


def _show_file(audits: "FileAudit") -> None:
    rows = [("subject", "kind", "claimed", "best", "verdict")]
    for each in audits.results:
        ratios = (each.claim["ratio"], each.best_ratio)
        claimed, best = ("-" if ratio is None else f"{ratio:.4f}" for ratio in ratios)
        failed = ", ".join(finding.check for finding in each.findings)
        verdict = f"FAIL: {failed}" if failed else "proved" if each.proved else each.verdict
        rows.append((each.subject, each.kind.replace("_", " "), claimed, best, verdict))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    for each in audits.results:
        for finding in filter(None, (*each.findings, each.witness)):
            print(f"\n{each.subject}: {finding.message}")
            _show_finding(finding, indent=2)
        if each.verdict == "inconclusive":
            doubt = next(check for check in each.checks if check.verdict == "inconclusive")
            print(f"\n{each.subject}: {doubt.detail}")
    if any(not each.kind.endswith("rule") and each.best_ratio for each in audits.results):
        print("\nAn estimator's best ratio is an upper bound, found by search, and not a proof.")
    seeds = f" (seed {audits.results[0].seed})" if audits.results else ""
    print(f"\n{audits.verdict}{seeds}")


def _show(result: "AuditResult") -> None:
    claim = ", ".join(
        f"{name} {value:.6g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in result.claim.items()
        if value is not None
    )
    print(f"{result.subject}: {result.kind.replace('_', ' ')}, claiming {claim or 'no ratio'}\n")
    findings = {each.check: each for each in filter(None, (result.witness, *result.findings))}
    for summary in result.checks:
        verdict = "FAIL" if summary.verdict == "fail" else summary.verdict
        print(f"  {summary.check:<10} {verdict:<5} {summary.detail}")
        if summary.check in findings:
            _show_finding(findings[summary.check])
    if not result.findings:
        _show_families(result)
    for note in result.notes:
        print(f"\n{note}")
    print(f"\n{_conclusion(result)} (seed {result.seed})")


def _show_finding(finding: "Finding", indent: int = 19) -> None:
    counts = Counter(finding.edges)
    size = f"{finding.vertices:,} vertices, {finding.edge_count:,} edges".replace(
        " 1 edges", " 1 edge"
    )
    if finding.edge_count <= MOST_EDGES_SHOWN:
        size += ": " + _edge_list((u, v, 1) for u, v in finding.edges)
    elif len(counts) <= MOST_EDGES_SHOWN:
        size += ": " + _edge_list((u, v, count) for (u, v), count in counts.items())
    coloring = ", coloured in the order of their numbers" if finding.colors else ""
    if finding.colors and finding.colors != tuple(range(1, finding.vertices + 1)):
        coloring = f", coloured {finding.colors}" if finding.vertices <= MOST_EDGES_SHOWN else ""
    lines = [f"on {size.replace(' vertices', ' vertices' + coloring)}", finding.reproduce]
    if finding.certificate:
        lines.append(shlex.join(["dicut", "verify", finding.counterexample, finding.certificate]))
    for line in filter(None, lines):
        print(" " * indent + line)


def _show_families(result: "AuditResult") -> None:
    if result.families:
        title = "distance on" if result.kind == "type_estimator" else "output/maxval on"
        print(f"\n  {title:<26}{'runs':>6}{'most edges':>12}  lowest  median  highest")
    for row in result.families:
        print(
            f"  {row.family:<26}{row.runs:>6,}{row.most_edges:>12,}"
            f"{row.lowest:>8.4f}{row.median:>8.4f}{row.highest:>9.4f}"
        )
    if 0 < len(result.worst_graph) <= MOST_EDGES_SHOWN and not result.witness:
        is_rule = result.kind == "oblivious_rule"
        title = "The LP's worst graph, rounded" if is_rule else "The worst graph found"
        print(f"\n{title}: {_edge_list(result.worst_graph)}")


def _edge_list(rows: Iterable[tuple[int, int, int]]) -> str:
    return ", ".join(f"{u}→{v}" + (f" ×{count}" if count > 1 else "") for u, v, count in rows)


def _conclusion(result: "AuditResult") -> str:
    if result.proved:
        return "pass: proved for every graph"
    if result.verdict == "pass" and result.worst_ratio is not None:
        return f"pass: the worst ratio seen was {result.worst_ratio:.6g}. This is not a proof"
    return result.verdict
