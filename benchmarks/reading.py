"""A bare pass over each kind of file, beside pyarrow's read of the same file."""

import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pyarrow as pa
from pyarrow import compute, csv, parquet

from dicut_streaming.reading import open_graph
from harness import SCRATCH, publish, regular_file, seconds, table

EDGES = 10**7
FEWER = 2 * 10**6
PEAK_MEMORY = """
import sys
from dicut_streaming.reading import open_graph
print(sum(map(len, open_graph(sys.argv[1]).batches())))
print(next(line for line in open("/proc/self/status") if "VmHWM" in line).split()[1])
"""


def read_text(path: Path) -> pa.Table:
    unnamed = csv.ReadOptions(autogenerate_column_names=True)
    return csv.read_csv(path, unnamed, csv.ParseOptions(delimiter="\t"))


def write_text(edges: pa.Table, path: Path) -> Path:
    options = csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    with pa.output_stream(path) as stream:
        csv.write_csv(edges, stream, options)
    return path


def files(folder: Path) -> Iterator[tuple[str, int, Path, Callable[[Path], object]]]:
    edges = read_text(regular_file(EDGES)).rename_columns(["source", "target"])
    yield "two numbers", len(edges), regular_file(EDGES), read_text
    edges = edges.slice(0, FEWER)
    timed = edges.append_column("time", pa.array(1_700_000_000 + np.arange(FEWER)))
    yield "two numbers and a time", FEWER, write_text(timed, folder / "timed.txt"), read_text
    names = [compute.binary_join_element_wise("user", ids.cast("string"), "") for ids in edges]
    named = pa.table(names, edges.column_names)
    yield "two names", FEWER, write_text(named, folder / "named.txt"), read_text
    yield "two numbers, zstd", FEWER, write_text(edges, folder / "edges.txt.zst"), read_text
    parquet.write_table(edges, folder / "edges.parquet")
    yield "Parquet", FEWER, folder / "edges.parquet", parquet.read_table


def one_pass(path: Path, edges: int) -> None:
    if sum(map(len, open_graph(path).batches())) != edges:
        raise SystemExit(f"{path} was misread")


def peak_megabytes(path: Path, edges: int) -> float:
    output = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, path])
    read, kilobytes = map(int, output.split())
    if read != edges:
        raise SystemExit(f"{path} was misread")
    return kilobytes * 1024 / 1e6


def memory_growth(folder: Path) -> str:
    with open(folder / "tenfold.txt", "wb") as tenfold:
        for _ in range(10):
            with open(regular_file(EDGES), "rb") as once:
                shutil.copyfileobj(once, tenfold)
    edges = len(read_text(regular_file(EDGES)))
    small = peak_megabytes(regular_file(EDGES), edges)
    large = peak_megabytes(folder / "tenfold.txt", 10 * edges)
    return f"The process peaks at {small:.0f} MB over 10⁷ edges and {large:.0f} MB over 10⁸."


def main() -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    rows = []
    with TemporaryDirectory(dir=SCRATCH) as folder:
        for form, edges, path, peer in files(Path(folder)):
            ours, theirs = seconds(partial(one_pass, path, edges)), seconds(partial(peer, path))
            rows.append(
                [form, f"{edges:,}", f"{ours:.3f}", f"{theirs:.3f}", f"{ours / theirs:.2f}"]
            )
        memory = memory_growth(Path(folder))
    header = ["File", "Edges", "dicut (s)", "pyarrow (s)", "Ratio"]
    machine = f"Measured on {os.cpu_count()} {platform.machine()} cores, pyarrow {pa.__version__}."
    publish("input-formats.md", "reading", f"{table(header, rows)}\n\n{memory}\n{machine}")


if __name__ == "__main__":
    main()
