"""The two kinds of catalogue entry: what is claimed, and where the paper needs a repair."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal["definition", "algorithm", "proposition", "claim", "lemma", "corollary", "theorem"]


@dataclass(frozen=True)
class Place:
    """Where a reader finds it. `section` is empty for what is not in the paper.

    >>> print(Place("7.1", "Lemma 7.11"))
    Section 7.1, Lemma 7.11
    """

    section: str
    name: str

    def __str__(self) -> str:
        return f"Section {self.section}, {self.name}" if self.section else self.name


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A definition, algorithm or result, with any repair already made.

    `formula` is one line of LaTeX, without dollar signs, that matplotlib's mathtext can typeset.
    The other fields are plain text.
    """

    id: str
    kind: Kind
    title: str
    text: str
    formula: str
    place: Place
    hypotheses: tuple[str, ...] = ()
    depends_on: tuple[str, ...] = ()

    @property
    def is_result(self) -> bool:
        """Whether it claims something, so that a worked example is not evidence enough."""
        return self.kind not in ("definition", "algorithm")


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """A claim that is false as written. `affects` holds the ids of statements."""

    id: str
    title: str
    as_written: str
    counterexample: str
    repair: str
    place: Place
    affects: tuple[str, ...]
