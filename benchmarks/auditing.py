"""How often the audit is right, what ratios it measures, and what it says of our own methods.

Name any of `verdicts`, `ratios`, `methods` and `alarms` to run only those. A part that is
interrupted goes on from its last audit.
"""

import json
import sys
import time
from collections import Counter
from unittest.mock import patch

from scipy.stats import beta

import dicut
from dicut_streaming.methods.registry import METHODS
from dicut_verification.audit.estimators.plan import EstimatorPlan
from harness import ROOT, SCRATCH, publish, table

sys.path.append(str(ROOT / "tests"))
from support import gallery, known_ratios, misjudged, variants

TIME_LIMIT = 60
PAPER_MODES = ("adversarial", "random-order", "multipass")
# Without a degree bound an audit takes longer, so those get fewer seeds.
SEEDS, BOUNDED_SEEDS = 3, 69
BOUNDED = ("fails_at_its_full_rate", "exactly_tight", "two_pass_snapshot", "random_order_snapshot")


def journal(part):
    return SCRATCH / f"audits-{part}.jsonl"


def audits(part, jobs, time_limit=TIME_LIMIT):
    """A record of the audit of each (subject, options)."""
    SCRATCH.mkdir(parents=True, exist_ok=True)
    with journal(part).open("a+") as file:
        file.seek(0)
        records = [json.loads(line) for line in file]
        for subject, options in jobs[len(records) :]:
            start = time.monotonic()
            result = dicut.audit(subject, time_limit=time_limit, out=SCRATCH / "found", **options)
            record = {
                "subject": result.subject,
                "verdict": result.verdict,
                "found": [finding.check for finding in result.findings],
                "claimed": result.claim["ratio"],
                "best": result.best_ratio,
                "seconds": time.monotonic() - start,
            }
            records.append(record)
            for stream in (file, sys.stderr):
                print(json.dumps(record), file=stream, flush=True)
    return records


def verdicts():
    cases = [
        (getattr(module, name), expected)
        for module in (misjudged, variants)
        for name, expected in module.EXPECTED.items()
    ]
    records = audits("verdicts", [(subject, {"seed": 1}) for subject, _ in cases])
    right = Counter(
        expected
        for (_, expected), record in zip(cases, records, strict=True)
        if (expected in record["found"] if expected else record["verdict"] == "pass")
    )
    totals = Counter(expected for _, expected in cases)
    heads = [f"`{expected or 'pass'}`" for expected in totals]
    counts = [f"{right[expected]} of {total}" for expected, total in totals.items()]
    return table(["Expected", *heads], [["Given", *counts]])


def ratios():
    known = known_ratios.KNOWN
    records = audits("ratios", [(getattr(known_ratios, name), {"seed": 1}) for name in known])
    rows = [
        [f"`{name}`", f"{ratio:.4f}", f"{record['best']:.4f}", f"{record['seconds']:.0f}"]
        for (name, ratio), record in zip(known.items(), records, strict=True)
    ]
    return table(["Estimator", "Known", "`best_ratio`", "Seconds"], rows)


def methods():
    jobs = [(name, {"seed": 1}) for name in METHODS]
    jobs += [(name, {"seed": 1, "paper": True}) for name in PAPER_MODES]
    rows = [
        [f"`{r['subject']}`", r["verdict"], f"{r['claimed']:g}", f"{r['best'] or 0:.4f}"]
        for r in audits("methods", jobs)
    ]
    return table(["Method", "Verdict", "Claimed", "`best_ratio`"], rows)


def alarms():
    subjects = [getattr(gallery, name) for name in gallery.SOUND] * SEEDS
    subjects += [of_degree_three(getattr(gallery, name)) for name in BOUNDED] * BOUNDED_SEEDS
    jobs = [(subject, {"seed": seed}) for seed, subject in enumerate(subjects)]
    # Measuring a ratio tests no claim. The limit is far off, so that every other stage runs.
    with patch.object(EstimatorPlan, "measure", lambda plan: None):
        counts = Counter(record["verdict"] for record in audits("alarms", jobs, time_limit=3600))
    bound = beta.ppf(0.95, counts["fail"] + 1, len(jobs) - counts["fail"])
    return table(
        ["Audits", "Inconclusive", "False alarms", "Rate, at 95% confidence"],
        [[len(jobs), counts["inconclusive"], counts["fail"], f"at most {bound:.2%}"]],
    )


def of_degree_three(subject):
    return dicut.estimator(**vars(subject.claim) | {"max_degree": 3})(subject)


if __name__ == "__main__":
    for part in (verdicts, ratios, methods, alarms):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            publish("auditing.md", f"audit-{part.__name__}", part())
            journal(part.__name__).unlink()
