"""What the benchmarks share: their inputs, their clock, and the way their tables reach the docs."""

import os
import re
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv

from dicut_verification.instances.families import EdgeArray, random_regular

ROOT = Path(__file__).resolve().parent.parent
SCRATCH = ROOT / "build" / "bench"


def public_graphs() -> Path:
    folder = os.environ.get("DICUT_GRAPHS")
    if not folder:
        raise SystemExit("Set DICUT_GRAPHS to the folder with the public graphs.")
    return Path(folder)


def edge_file(name: str, make: Callable[[], EdgeArray]) -> Path:
    """A tab-separated edge list, written once and kept under build/."""
    path = SCRATCH / f"{name}.txt"
    if not path.exists():
        SCRATCH.mkdir(parents=True, exist_ok=True)
        edges = make()
        draft = path.with_suffix(f".{os.getpid()}")
        options = csv.WriteOptions(include_header=False, delimiter="\t")
        csv.write_csv(pa.table({"tail": edges[:, 0], "head": edges[:, 1]}), draft, options)
        draft.replace(path)
    return path


def regular_file(edges: int) -> Path:
    """A randomly oriented 3-regular graph, in random order."""
    return edge_file(f"regular-{edges}", lambda: random_regular(edges, 3, np.random.default_rng(0)))


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best wall-clock time of a few runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish(page: str, name: str, text: str) -> None:
    """Print `text`, and put it between <!-- name --> and <!-- /name --> in docs/`page`."""
    print(f"{name}\n{text}\n", flush=True)
    path = ROOT / "docs" / page
    block = re.compile(rf"<!-- {name} -->.*?<!-- /{name} -->", re.DOTALL)
    new = f"<!-- {name} -->\n{text}\n<!-- /{name} -->"
    content, found = block.subn(lambda _: new, path.read_text(encoding="utf-8"))
    if found != 1:
        raise SystemExit(f"docs/{page} needs exactly one block named {name}")
    path.write_text(content, encoding="utf-8")
