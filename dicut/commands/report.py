"""`dicut.report`: run every check, and write what it found as one page."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from dicut.commands.check import CheckResult, check
from dicut.pages import report_page
from dicut_streaming.files import replacing
from dicut_verification.engine.results import Level


@dataclass(frozen=True)
class Report:
    """`checks` is the run that the page at `path` shows."""

    path: str
    checks: CheckResult


def report(
    path: str | os.PathLike[str],
    *,
    level: Level = "quick",
    progress: Callable[[str, float | None], None] | None = None,
) -> Report:
    """Write a self-contained HTML page. It is written, and says so, even if a check fails."""
    # Opened first, so that a bad path is refused before the checks rather than after them.
    with replacing(path) as stream:
        checks = check(level=level, progress=progress)
        if progress:
            progress("Writing the page", None)
        stream.write(report_page.render(checks).encode())
    return Report(os.fspath(path), checks)
