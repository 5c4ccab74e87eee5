"""Output files: never one of the inputs, and either replaced whole or left as they were."""

import os
import secrets
import shutil
import stat
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dicut_spec.errors import InputError


def refuse_to_overwrite(
    path: str | os.PathLike[str] | None, what: str, keep: Mapping[str, object]
) -> None:
    """Refuse an output that is the standard output, or a file to `keep`, under whatever name.

    `keep` maps a description to an input or another output: a path, "-", a collection of paths,
    or a mapped array. Anything else is no file. Turn an iterator of paths into a list first.
    """
    if path is None:
        return
    if os.fspath(path) in ("", "-"):
        raise InputError(f"{what} needs the name of a file")
    others = [(name, file) for name, given in keep.items() for file in _files(given)]
    for name, other in [("the standard output", 1), *others]:
        if _is_same_file(path, other):
            raise InputError(f"{path}: {what} would overwrite {name}; name another file")


def _files(given: object) -> Iterator[str | int]:
    given = getattr(given, "filename", given) if hasattr(given, "dtype") else given
    if isinstance(given, str) or hasattr(given, "shape") or not isinstance(given, Collection):
        given = [given]
    for each in given:
        if not isinstance(each, str | os.PathLike):
            return
        yield 0 if each == "-" else os.fspath(each)


def _is_same_file(path: str | os.PathLike[str], other: str | int) -> bool:
    with suppress(OSError, ValueError):
        # The write resolves the path first, so "missing/../graph" reaches the graph too.
        resolved = os.path.realpath(path)
        if not os.path.exists(resolved):
            return isinstance(other, str) and resolved == os.path.realpath(other)
        target = os.stat(resolved)
        return stat.S_ISREG(target.st_mode) and os.path.samestat(target, os.stat(other))
    return False


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Write beside `path`, and move into place only if the block ends without an error."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe takes the bytes directly: a rename would destroy it.
            with open(path, "wb") as stream:
                yield stream
        else:
            yield from _through_draft(Path(path).resolve())
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from error


def _through_draft(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
