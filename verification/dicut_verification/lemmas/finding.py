"""The lemmas that a function or FILE.py[:NAME] stands for."""

import inspect
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dicut_spec.errors import InputError
from dicut_spec.lemmas import kind_of
from dicut_verification.audit.shared.user_files import Broken, run_file

Target = str | os.PathLike[str] | Callable[..., object]


@dataclass(frozen=True)
class Lemma:
    """`home` is the file that it was loaded from, if any."""

    name: str
    function: Callable[..., Any]
    home: str | None = None

    @property
    def file(self) -> str:
        return str(inspect.unwrap(self.function).__code__.co_filename)

    def place(self, line: int | None = None) -> str:
        """Its file, with this line or else its first."""
        is_home = self.home and Path(self.home).resolve() == Path(self.file)
        first = inspect.unwrap(self.function).__code__.co_firstlineno
        return f"{self.home if is_home else self.file}, line {line or first}"


@dataclass(frozen=True)
class Unusable:
    """A function whose decorator raised. It may have been meant as a lemma, so it is reported."""

    name: str
    reason: str


def as_targets(given: Target | Sequence[Target]) -> list[Target]:
    return [given] if isinstance(given, str | os.PathLike) or callable(given) else [*given]


def names_lemmas(target: Target) -> bool:
    """No id of the catalogue has a dot or a slash."""
    return not isinstance(target, str) or not set(target).isdisjoint("./\\")


def split(target: str | os.PathLike[str]) -> tuple[str, str | None]:
    """
    >>> split("ideas.py:third"), split("C:/ideas.py")
    (('ideas.py', 'third'), ('C:/ideas.py', None))
    """
    file, _, name = os.fspath(target).rpartition(":")
    return (file, name) if file and name.isidentifier() else (os.fspath(target), None)


def lemmas_of(target: Target) -> list[Lemma | Unusable]:
    if not isinstance(target, str | os.PathLike):
        name = getattr(target, "__name__", repr(target))
        return [_lemma(name, target, None)]
    file, wanted = split(target)
    found = vars(run_file(Path(file)))
    # A lemma under a second name is still one lemma.
    first_names: dict[int, str] = {}
    for name, value in found.items():
        if kind_of(value) or isinstance(value, Broken):
            first_names.setdefault(id(value), name)
    names = [*first_names.values()]
    if wanted is not None and wanted not in found:
        offer = f". It has {', '.join(names)}" if names else ""
        raise InputError(f"{file}: nothing is called {wanted}{offer}")
    if wanted is None and not names:
        raise InputError(f"{file}: no function is under @dicut.lemma or @dicut.vertex_lemma")
    return [_lemma(name, found[name], file) for name in ([wanted] if wanted else names)]


def _lemma(name: str, candidate: Any, home: str | None) -> Lemma | Unusable:
    if isinstance(candidate, Broken):
        return Unusable(name, candidate.message)
    if not kind_of(candidate):
        raise InputError(
            f"{name} is no lemma: decorate it with @dicut.lemma or @dicut.vertex_lemma"
        )
    return Lemma(name, candidate, home)
