"""What the default multi-pass mode gives on a real graph, by budget."""

import numpy as np

import dicut
from harness import public_graphs, publish, table

SEEDS = range(20)
MAXVAL = 70932 / 103689

rows = []
for memory in ("100kB", "1MB", "8MB", "64MB"):
    runs = [dicut.estimate(public_graphs() / "Wiki-Vote.txt", memory=memory, seed=s) for s in SEEDS]
    lower, upper = np.array([(run.lower, run.upper) for run in runs]).T
    rows.append(
        [
            memory,
            max(run.passes for run in runs),
            f"{np.median(lower):.3f} to {np.median(upper):.3f}",
            f"{(upper - lower).max():.3f}",
            f"{((lower <= MAXVAL) & (upper >= MAXVAL)).sum()} of {len(runs)}",
        ]
    )
header = ["`--memory`", "Passes", "Median interval", "Greatest width", "Contains maxval"]
publish("multipass.md", "budgets", table(header, rows))
