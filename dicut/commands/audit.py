"""Audit a user's estimator or rule against its claim."""

import math
import os
from collections.abc import Callable
from numbers import Real
from pathlib import Path

from dicut_spec.errors import InputError
from dicut_spec.subjects import Subject
from dicut_streaming.parts.settings import Settings
from dicut_verification.audit.auditing import resolve, run_audit
from dicut_verification.audit.shared.results import AuditResult as AuditResult
from dicut_verification.audit.shared.results import Finding as Finding


def audit(
    subject: Subject | str,
    *,
    seed: int | None = None,
    time_limit: float = 30,
    out: str | os.PathLike[str] = "dicut-findings",
    replay: str | os.PathLike[str] | None = None,
    progress: Callable[[str, float | None], None] | None = None,
) -> AuditResult:
    """Look for a proof of the subject's claim, or for a small counterexample to it.

    The subject is a decorated function, "FILE.py:NAME", or the name of a built-in method. Each
    counterexample is saved in the folder `out`, and `replay` tries one such file and nothing
    else. An estimator whose numbers are as it claims fails at most one audit in 1,000.

    >>> from dicut import local_rule
    >>> greedy = local_rule(ratio=1 / 3)(lambda a_in, a_out: 1 if a_out >= a_in else 0)
    >>> result = audit(greedy, seed=0, time_limit=600)
    >>> result.verdict, result.proved
    ('pass', True)
    """
    if not (isinstance(time_limit, Real) and 0 < float(time_limit) < math.inf):
        raise InputError(f"--time-limit must be a positive number of seconds, not {time_limit!r}")
    return run_audit(
        seed=None if seed is None else Settings(seed).seed,
        candidate=resolve(subject),
        time_limit=float(time_limit),
        folder=Path(out),
        replay=None if replay is None else Path(replay),
        progress=progress or (lambda text, share: None),
    )
