"""How well the audit tells faulty subjects from sound ones, and what it says of our own methods.

Name any of `faulty`, `sound` and `methods` to run only those.
"""

import os
import sys
from collections import Counter

import dicut
from dicut_streaming.methods.registry import METHODS
from dicut_verification.audit.shared import examiner
from harness import ROOT, SCRATCH, publish, table

sys.path.append(str(ROOT / "tests"))
from support import gallery

FAULTY_SEEDS = 3
SOUND_SEEDS = 20
COSTLY_SEEDS = {"root_n_snapshot": 5, "large_fixed_buffer": 5, "overshoot_repaired": 5}
# Far off, so that a busy machine changes no verdict. A hang is called after 8 s, as by default.
TIME_LIMIT = 3600


def timed_audit(subject, seed):
    """The result, and the CPU seconds of both processes."""
    start = sum(os.times()[:4])
    result = dicut.audit(subject, seed=seed, time_limit=TIME_LIMIT, out=SCRATCH / "findings")
    print(result.subject, seed, result.verdict, file=sys.stderr)
    return result, sum(os.times()[:4]) - start


def faulty():
    rows = []
    for name, expected in gallery.FAULTY.items():
        runs = [timed_audit(getattr(gallery, name), seed) for seed in range(FAULTY_SEEDS)]
        found = [{finding.check for finding in result.findings} for result, _ in runs]
        caught = sum(bool(checks) and checks <= set(expected) for checks in found)
        sizes = [
            min(f.edge_count for f in result.findings) for result, _ in runs if result.findings
        ]
        rows.append(
            [
                f"`{name}`",
                ", ".join(sorted(set().union(*found))),
                f"{caught} of {FAULTY_SEEDS}",
                f"{max(sizes, default=0):,}",
                f"{max(seconds for _, seconds in runs):.1f}",
            ]
        )
    return table(["Faulty subject", "Finding", "Caught", "Most edges", "Most CPU s"], rows)


def sound():
    rows = []
    for name in gallery.SOUND:
        seeds = range(COSTLY_SEEDS.get(name, SOUND_SEEDS))
        runs = [timed_audit(getattr(gallery, name), seed) for seed in seeds]
        verdicts = Counter(result.verdict for result, _ in runs)
        counts = [verdicts[verdict] for verdict in ("pass", "inconclusive", "fail")]
        rows.append([f"`{name}`", *counts, f"{max(seconds for _, seconds in runs):.1f}"])
    return table(["Sound subject", "Pass", "Inconclusive", "Fail", "Most CPU s"], rows)


def methods():
    rows = []
    for name in METHODS:
        result, seconds = timed_audit(name, seed=0)
        for finding in result.findings:
            print(finding.message, finding.reproduce, sep="\n", file=sys.stderr)
        most_edges = max(row.most_edges for row in result.families)
        ratios = f"{result.claim['ratio']:g}", f"{result.worst_ratio:.4f}"
        rows.append([f"`{name}`", result.verdict, *ratios, f"{most_edges:,}", f"{seconds:.0f}"])
    return table(["Method", "Verdict", "Claimed ratio", "Worst seen", "Most edges", "CPU s"], rows)


if __name__ == "__main__":
    examiner.PATIENCE_SHARE = 0
    for part in (faulty, sound, methods):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            publish("auditing.md", f"audit-{part.__name__}", part())
