"""`dicut.report`: run every check, and write what it found as one page."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dicut.commands.check import CheckResult, check
from dicut.pages import report_page
from dicut_spec.errors import InputError
from dicut_streaming.files import refuse_to_overwrite, replacing
from dicut_verification.engine.results import Level
from dicut_verification.lemmas.finding import Target, as_targets, names_lemmas, split


@dataclass(frozen=True)
class Report:
    """`checks` is the run that the page at `path` shows."""

    path: str
    checks: CheckResult


def report(
    path: str | os.PathLike[str],
    lemmas: Target | Sequence[Target] = (),
    *,
    level: Level = "quick",
    progress: Callable[[str, float | None], None] | None = None,
) -> Report:
    """Write a self-contained HTML page. It is written, and says so, even if a check fails.

    Given `lemmas`, as functions or FILE.py[:NAME], the page is about those and not the paper.
    """
    targets = as_targets(lemmas)
    if ids := [each for each in targets if not names_lemmas(each)]:
        raise InputError(f"{ids[0]}: expected a file of lemmas, as FILE.py or FILE.py:NAME")
    if os.path.realpath(path).lower().endswith(".py"):
        raise InputError(f"{path}: the page would overwrite Python source; name the page first")
    files = [split(each)[0] for each in targets if not callable(each)]
    refuse_to_overwrite(path, "the page", {"the lemmas": files})
    # Opened first, so that a bad path is refused before the checks rather than after them.
    with replacing(path) as stream:
        checks = check(targets, level=level, progress=progress)
        if progress:
            progress("Writing the page", None)
        render = report_page.render_lemmas if targets else report_page.render
        stream.write(render(checks).encode())
    return Report(os.fspath(path), checks)
