"""Where compiled kernels and proofs are kept between runs. All of it is safe to delete."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path


def cache_folder(name: str) -> Path | None:
    """A writable folder outside the installed package, or None if the user has none.

    The system's temporary folder is no fallback: a cache holds code that will be run, and other
    users can write there.
    """
    with suppress(OSError, RuntimeError):
        folder = _root() / name
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        return folder
    return None


def _root() -> Path:
    if chosen := os.environ.get("DICUT_CACHE"):
        return Path(chosen).absolute()
    for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        if os.path.isabs(base := os.environ.get(variable, "")):
            return Path(base, "dicut")
    return Path.home() / ".cache" / "dicut"
