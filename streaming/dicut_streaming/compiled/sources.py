"""A digest of all the source that a module's kernels can depend on."""

import hashlib
import re
import sys
import time
from functools import cache
from pathlib import Path

_IMPORTED_AT = time.time()
_IMPORT = re.compile(
    r"^ *(?:from (dicut_[\w.]+) import (\([^)]*\)|.*)|import (dicut_[\w.]+))", re.M
)


@cache
def source_digest(module: str) -> str | None:
    """Of the module, and of each of ours that it imports, at any remove.

    None if the source is missing, or has changed under the running process, since what would be
    compiled is then not what is on disk.
    """
    found: dict[str, str] = {}
    waiting = [module]
    try:
        while waiting:
            if (name := waiting.pop()) not in found and (path := _path(name)):
                found[name], imports = _read(path)
                waiting += imports
    except OSError:
        return None
    if module not in found or not all(found.values()):
        return None
    return hashlib.sha256(repr(sorted(found.items())).encode()).hexdigest()[:20]


@cache
def _path(name: str) -> Path | None:
    package, *inner = name.split(".")
    for root in getattr(sys.modules.get(package), "__path__", ()):
        stem = Path(root, *inner)
        for path in (stem / "__init__.py", stem.with_suffix(".py")):
            if path.is_file():
                return path
    return None


@cache
def _read(path: Path) -> tuple[str, list[str]]:
    """The file's hash, empty if it is newer than the process, and what it may import."""
    source = path.read_bytes()
    imports = []
    for package, names, module in _IMPORT.findall(source.decode()):
        imports += [package or module, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    changed = _IMPORTED_AT < path.stat().st_ctime <= time.time()
    return "" if changed else hashlib.sha256(source).hexdigest(), imports
