"""A counterexample on disk: a plain edge list, under comments that say how to replay it."""

import hashlib
import json
import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import get_args

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.files import replacing
from dicut_verification.audit.shared.examiner import Evidence
from dicut_verification.audit.shared.instances import Instance, is_solvable, solved
from dicut_verification.audit.shared.results import Check
from dicut_verification.instances.families import EdgeArray

FORMAT = 1
TITLE = "# dicut counterexample, format "
REPLAY = "# replay: "


@dataclass(frozen=True)
class Saved:
    check: Check
    instance: Instance
    seed: int


def save(
    folder: Path, name: str, evidence: Evidence, edges: EdgeArray, command: Callable[[Path], str]
) -> Path:
    """Write `edges`, the stream as the subject saw it. No other finding gets the same name."""
    instance = evidence.instance
    facts = {
        "check": evidence.check,
        "seed": evidence.seed,
        "n": instance.n,
        "cut_edges": instance.cut_edges,
        "family": instance.family,
        "memory": instance.memory,
        "digest": _digest(edges),
    }
    if instance.upper_edges:
        facts["upper_edges"] = instance.upper_edges
    tag = hashlib.sha256(json.dumps([facts, evidence.message]).encode()).hexdigest()[:8]
    stem = re.sub(r"[^\w-]", "", name)[:80] or "subject"
    body = "".join(f"{tail} {head}\n" for tail, head in edges.tolist())

    def text(path: Path) -> str:
        remarks = [f"{name}: {evidence.message}", f"Reproduce with: {command(path)}"]
        comments = ["# " + " ".join(remark.splitlines()) for remark in remarks]
        return "\n".join([f"{TITLE}{FORMAT}", *comments, REPLAY + json.dumps(facts), body])

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot make the folder: {error.strerror}") from error
    return write_anew(folder / f"{stem}-{evidence.check}-{tag}.txt", text)


def write_anew(wanted: Path, text: Callable[[Path], str]) -> Path:
    """Write under this name or a numbered one. A file that is there may be an input, and stays."""
    for number in count(1):
        path = wanted.with_stem(f"{wanted.stem}-{number}") if number > 1 else wanted
        data = text(path).encode(errors="replace")
        if not os.path.lexists(path):
            with replacing(path) as stream:
                stream.write(data)
            break
        with suppress(OSError):
            if path.is_file() and path.read_bytes() == data:
                break
    return path


def load(path: Path) -> Saved:
    """Read a counterexample back. A small graph is solved afresh, so it may have been edited."""
    try:
        lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from error
    if not lines or not lines[0].startswith(TITLE):
        raise InputError(f"{path}: not a counterexample that an audit saved")
    if (version := lines[0].removeprefix(TITLE).strip()) != str(FORMAT):
        raise InputError(f"{path}: it has format {version}, and this dicut reads format {FORMAT}")
    edges = _edges(path, lines)
    try:
        facts = json.loads(next(x for x in lines if x.startswith(REPLAY)).removeprefix(REPLAY))
        check, family, digest = facts["check"], str(facts["family"]), facts["digest"]
        seed, n, cut_edges = int(facts["seed"]), int(facts["n"]), int(facts["cut_edges"])
        memory = facts["memory"] and int(facts["memory"])
        upper = int(facts.get("upper_edges", 0)) or None
        if check not in get_args(Check) or seed < 0 or cut_edges < 1:
            raise ValueError
    except (StopIteration, ValueError, KeyError, TypeError):
        raise InputError(f"{path}: its '{REPLAY.strip()}' line is missing or damaged") from None
    if digest != _digest(edges):
        if not is_solvable(edges):
            raise InputError(f"{path}: its edges have changed, and are too many to solve again")
        cut_edges, upper = solved(family, edges).cut_edges, None
    n = max(n, int(edges.max()) + 1)
    return Saved(
        check, Instance(family, edges, n, cut_edges, memory=memory, upper_edges=upper), seed
    )


def _edges(path: Path, lines: list[str]) -> EdgeArray:
    edges = []
    for number, line in enumerate(lines, start=1):
        if line.strip() and not line.startswith("#"):
            match = re.fullmatch(r"\s*([0-9]{1,8})\s+([0-9]{1,8})\s*", line)
            if not match or int(match[1]) == int(match[2]):
                raise InputError(f"{path}, line {number}: expected two different vertex numbers")
            edges.append((int(match[1]), int(match[2])))
    if not edges:
        raise InputError(f"{path}: it has no edges")
    return np.array(edges, dtype=np.int64)


def _digest(edges: EdgeArray) -> str:
    return hashlib.sha256(edges.astype("<i8").tobytes()).hexdigest()[:16]
