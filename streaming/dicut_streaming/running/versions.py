"""Making sure that a worker runs the very code that we do.

A worker may hold another release, or none. So what it is sent must run with no help from dicut.
"""

import pickle
from collections.abc import Callable, Mapping
from typing import Any

from dicut_spec.errors import InputError


def version_reader(usual_number: str = "unknown") -> Callable[[], tuple[str, str]]:
    """A function that gives the version number and a digest of the source, in any process.

    Different code may bear one number. Code with no number of its own gets `usual_number`.
    """

    # Dask sends a nested function whole, and any other only by its name.
    def read() -> tuple[str, str]:
        import hashlib
        import sys
        from importlib import metadata, util
        from pathlib import Path

        try:
            number = metadata.version("dicut")
        except metadata.PackageNotFoundError:
            number = usual_number
        # A process that was upgraded while it ran still has the code that it loaded.
        if loaded := getattr(sys.modules.get("dicut_streaming.running.versions"), "LOADED", None):
            return number, loaded
        digest = hashlib.sha256()
        for package in ("dicut_spec", "dicut_streaming"):
            if not (found := util.find_spec(package)) or not found.origin:
                return "", ""
            root = Path(found.origin).parent
            for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
                digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
        return number, digest.hexdigest()[:12]

    return read


OURS = version_reader()()
LOADED = OURS[1]


def require_ours(versions: Mapping[str, tuple[str, str]]) -> None:
    """`versions` maps a description of each worker to what `version_reader` gave there."""
    for worker, version in versions.items():
        if version != OURS:
            raise InputError(
                f"{worker} has {_named(*version)}, and this process has {_named(*OURS)}: "
                "install the same dicut on every worker, and restart them"
            )


def guarded(task: Callable[..., Any], *arguments: Any) -> Callable[..., tuple[Any, Any]]:
    """A function of more arguments that gives the worker's version, and the task's result.

    It is for workers that join late. On another version it neither runs nor unpickles the task.
    """
    read, ours, packed = version_reader(OURS[0]), OURS, pickle.dumps((task, arguments))

    def run(*more: Any) -> tuple[Any, Any]:
        if (version := read()) != ours:
            return version, None
        function, first = pickle.loads(packed)
        return version, function(*first, *more)

    return run


def _named(number: str, digest: str) -> str:
    return f"dicut {number} (source {digest})" if digest else "no dicut"
