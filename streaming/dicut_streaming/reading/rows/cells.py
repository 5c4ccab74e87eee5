"""Cells of a table, checked and given their meaning as ids, weights and directions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Counts, Keys
from dicut_streaming.reading.rows.blocks import Flags, Log, Rows
from dicut_streaming.reading.rows.keys import EMPTY, FIRST_HASH, label_of, labels_by_key

MAX_WEIGHT = 10**9
GEPHI_TYPES = {"directed": False, "undirected": True, "": False}


def shown(text: str) -> str:
    """The user's text for a message: quoted, short, and with unprintable characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:8])) + (", ..." if len(names) > 8 else "")


def one_line(error: Exception) -> str:
    """A library's complaint, fit for a message."""
    text = " ".join(str(error).split())[:200]
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


@dataclass
class Cells:
    """The keys in the columns that are read. `place` says where a row stands, for messages."""

    tails: Keys
    heads: Keys
    weights: Keys | None
    types: Keys | None
    names: bytes
    place: Callable[[int], str]

    @cached_property
    def larger_id(self) -> Keys:
        return np.maximum(self.tails, self.heads)

    @cached_property
    def largest_id(self) -> np.uint64:
        return np.uint64(max(self.tails.max(), self.heads.max()))

    @cached_property
    def _labels(self) -> dict[int, str]:
        return labels_by_key(self.names)

    @property
    def columns(self) -> list[Keys]:
        every = self.tails, self.heads, self.weights, self.types
        return [column for column in every if column is not None]

    def without(self, dropped: Flags) -> "Cells | None":
        """The other rows, or None if there are none."""
        kept = np.flatnonzero(~dropped)
        if not len(kept):
            return None
        weights, types = (
            None if each is None else each[kept] for each in (self.weights, self.types)
        )
        tails, heads = self.tails[kept], self.heads[kept]
        return Cells(
            tails, heads, weights, types, self.names, lambda row: self.place(int(kept[row]))
        )

    def text(self, key: int | np.uint64) -> str:
        return str(key) if key < FIRST_HASH else self._labels[int(key)]

    def refuse(self, bad: Flags, problem: Callable[[int], str]) -> None:
        """Raise an error about the first bad row, if there is one."""
        if bad.any():
            row = int(bad.argmax())
            raise InputError(f"{self.place(row)}: {problem(row)}")

    def rows(
        self,
        log: Log,
        undirected: bool | Flags,
        directed: bool | None,
        types: Mapping[str, bool] = GEPHI_TYPES,
    ) -> Rows:
        """`undirected` is the input's word on all its rows, and `directed` the user's."""
        if self.largest_id == EMPTY:
            self.refuse(self.larger_id == EMPTY, lambda _: "an id is missing")
        self._log_ids(log)
        both = undirected if self.types is None else self._undirected(self.types, types)
        weights = None if self.weights is None else self._multiplicities(self.weights)
        both = both if directed is None else not directed
        return Rows(self.tails, self.heads, self.names, weights, both)

    def _log_ids(self, log: Log) -> None:
        if not log.has_numbers:
            log.has_numbers = bool(min(self.tails.min(), self.heads.min()) < FIRST_HASH)
        if self.largest_id >= FIRST_HASH and not log.first_name:
            row = int((self.larger_id >= FIRST_HASH).argmax())
            key = self.tails[row] if self.tails[row] >= FIRST_HASH else self.heads[row]
            label = label_of(int(key), self.names) or ""
            log.first_name = (
                f"{self.place(row)}: the id {shown(label)} is text, while others are "
                "plain numbers; each spelling is a vertex of its own"
            )

    def _undirected(self, keys: Keys, types: Mapping[str, bool]) -> Flags:
        distinct, index = np.unique(keys, return_inverse=True)
        meanings = [types.get(self.text(key).strip().lower()) for key in distinct]
        known = " or ".join(filter(None, types))
        self.refuse(
            np.array([meaning is None for meaning in meanings])[index],
            lambda row: f"the type of edge is {shown(self.text(keys[row]))}, not {known}",
        )
        return np.array(meanings, np.bool_)[index]

    def _multiplicities(self, keys: Keys) -> Counts:
        if keys.max() <= MAX_WEIGHT:
            return keys.astype(np.int64)
        distinct, index = np.unique(keys, return_inverse=True)
        texts = [self.text(key) for key in distinct]
        faults = [_weight_fault(text) for text in texts]
        self.refuse(np.array(list(map(bool, faults)))[index], lambda row: faults[index[row]])
        return np.array([int(Decimal(text)) for text in texts], np.int64)[index]


def as_number(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() and "_" not in text else None


def _weight_fault(text: str) -> str:
    if not text:
        return "the weight is missing"
    if (number := as_number(text)) is None:
        fault = "is not a number"
    elif number < 0:
        fault = "is negative"
    elif number > MAX_WEIGHT:
        fault = f"is past the limit of {MAX_WEIGHT:,}"
    elif number != number.to_integral_value():
        fault = "is fractional"
    else:
        return ""
    return f"the weight {shown(text)} {fault}; --weight takes whole, non-negative multiplicities"
