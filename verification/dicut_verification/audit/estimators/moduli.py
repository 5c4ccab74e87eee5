"""The whole numbers in a subject's own code. If it hashes by `v % 1009`, one of them is 1009."""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from numbers import Integral
from pathlib import Path
from types import CodeType, FunctionType

from dicut_verification.audit.shared.labels import PATTERNS, ROOMY_IDS
from dicut_verification.audit.shared.loading import source_file


def moduli(subject: object) -> list[int]:
    """Those that fit among the ids, and that no fixed pattern of ids is a multiple of."""
    if (file := source_file(subject)) is None:
        return []
    numbers = _numbers(getattr(subject, "function", None), Path(file).parent, {})
    # A mask of all ones keeps a remainder too.
    found = dict.fromkeys(c + 1 if c & (c + 1) == 0 else c for c in numbers if 1 < c < ROOMY_IDS)
    return [c for c in found if all(pattern.step % c for pattern in PATTERNS)]


def _numbers(thing: object, folder: Path, seen: dict[int, object]) -> Iterator[int]:
    if isinstance(thing, Integral):
        yield int(thing)
    elif id(thing) not in seen:
        seen[id(thing)] = thing
        for part in _parts(thing, folder):
            yield from _numbers(part, folder, seen)


def _parts(thing: object, folder: Path) -> Iterator[object]:
    """What it refers to. Only code from the subject's own folder is read, and none is run."""
    if isinstance(thing, CodeType):
        yield from thing.co_consts
    elif isinstance(thing, partial):
        yield from (thing.func, *thing.args, *thing.keywords.values())
    elif isinstance(thing, type):
        yield from vars(thing).values()
    elif not isinstance(thing, FunctionType):
        yield inspect.getattr_static(thing, "__wrapped__", None)  # As numba leaves it.
    elif Path(thing.__code__.co_filename).parent == folder:
        yield from (thing.__code__, *(thing.__defaults__ or ()))
        yield from (thing.__kwdefaults__ or {}).values()
        yield from map(thing.__globals__.get, _names(thing.__code__))
        for cell in thing.__closure__ or ():
            with suppress(ValueError):  # It may be empty.
                yield cell.cell_contents


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
