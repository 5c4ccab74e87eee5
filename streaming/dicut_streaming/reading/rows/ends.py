"""Which two columns hold the ends, judged by their names and their first values together."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.cells import listed, shown
from dicut_streaming.reading.rows.names import (
    Ends,
    is_attribute,
    is_heading,
    is_no_id,
    named_ends,
    paired_ends,
    word,
)
from dicut_streaming.reading.rows.profiles import EVIDENCE_ROWS, Profile, profiles_of
from dicut_streaming.reading.rows.rivals import (
    are_sorted_lists,
    is_numbering,
    is_record,
    is_relation,
    needs_more_rows,
)

# Gives up to so many of a table's first rows, as text.
FirstRows = Callable[[int], Sequence[Sequence[str]]]
_FEW_ROWS = 100
_MOST_COLUMNS = 64
_OPENED, _CLOSED = re.compile(r"[(\[{][^)\]}]+"), re.compile(r"[^(\[{]+[)\]}]")
_GROUP = re.compile(r"[(\[{].+,.+[)\]}]")


@dataclass
class Evidence:
    """A table's header, if it has one, and its first rows. `weight` is known to be no end."""

    names: Sequence[str]
    width: int
    weight: int | None
    first_rows: FirstRows
    where: str
    rows: int = _FEW_ROWS

    @cached_property
    def columns(self) -> list[Profile]:
        return profiles_of(self.first_rows(self.rows), min(self.width, _MOST_COLUMNS))

    @property
    def first(self) -> int:
        """pandas and R write their row numbers in a first column with no name."""
        return int(len(self.names) > 2 and word(self.names[0]) in ("", "unnamed0"))

    def ends(self) -> Ends:
        """More rows are looked at only in doubt, so that a plain table costs little."""
        with suppress(InputError):
            ends = self._ends()
            if self.width < 3 or named_ends(self.names):
                return ends
            if not needs_more_rows(*self.columns[:3]):
                return ends
        return replace(self, rows=EVIDENCE_ROWS)._ends()

    def _ends(self) -> Ends:
        usual, pairs = (self.first, self.first + 1), paired_ends(self.names)
        in_front = next((pair for pair in pairs if set(pair) == set(usual)), None)
        if named := named_ends(self.names):
            return self._unless_interval(named, in_front)
        if ends := in_front or self._named_pair(pairs):
            return ends
        if any(is_no_id(name, len(self.names)) for name in self.names[usual[0] : usual[1] + 1]):
            raise self._unclear()
        if len(self.names) > usual[1] + 1 and is_heading(self.names[usual[0]]):
            raise self._unclear()
        if self.width > usual[1] and self.columns[0].values:
            self._refuse_groups(*(self.columns[index] for index in usual))
            self._refuse_rivals(*usual)
        return usual

    def _refuse_groups(self, tail: Profile, head: Profile) -> None:
        """Vertices may be tuples, but hardly at one end only."""
        if all(map(_CLOSED.fullmatch, tail.values)) and all(map(_OPENED.fullmatch, head.values)):
            raise InputError(
                f"{self.where}: the brackets in {shown(tail.values[0])} and "
                f"{shown(head.values[0])} do not match; if they belong to the ids, use "
                "--format edges"
            )
        tails, heads = ([_GROUP.fullmatch(each) for each in end.values] for end in (tail, head))
        if len(tails) > 1 and all(tails) and not any(heads):
            raise InputError(
                f"{self.where}: {shown(tail.values[0])} could be one vertex or a whole edge; "
                "remove the brackets, or use --columns 1,2 if it is a vertex"
            )
        if tail.never_repeats and any(heads) and not any(tails) and len(tails) > 1:
            group = next(each[0] for each in heads if each)
            if all(value.startswith(("[", "{", "(", "set(")) for value in head.values):
                raise InputError(
                    f"{self.where}: {shown(group)} could be one vertex or a list of neighbors; "
                    "use --format adjacency-list, or --columns 1,2 if it is a vertex"
                )

    def _unclear(self) -> InputError:
        return InputError(
            f"{self.where}: it is unclear which of {listed(self.names)} hold the ids; "
            "name them with --columns TAIL,HEAD"
        )

    def _unless_interval(self, named: Ends, in_front: Ends | None) -> Ends:
        """Start and end, or from and to, may say when an edge was there."""
        words = [word(self.names[index]) for index in named]
        if words not in (["start", "end"], ["from", "to"]) or not 3 < self.width <= _MOST_COLUMNS:
            return named
        start, end = (self.columns[index] for index in named)
        others = [index for index in self._candidates() if index not in named]
        is_time = (start.is_time and end.is_time) or "decimal" in (start.kind, end.kind)
        is_ordered = start.kind == end.kind == "whole" and all(
            a <= b for a, b in zip(start.numbers, end.numbers, strict=False)
        )
        if len(others) < 2 or not (is_time or is_ordered):
            return named
        if in_front and in_front != named and (is_time or words[0] == "start"):
            return in_front
        one, other = (self.columns[index] for index in others[:2])
        is_rival = one.is_like(other) and (one.kind == "text" or others[1] < min(named))
        is_behind = others[1] < min(named) and not one.never_repeats
        if words[0] == "start" and (is_time or is_rival or (is_behind and not start.shared(end))):
            raise self._unclear()
        if is_time and (is_rival or start.kind == "time"):
            raise self._unclear()
        return named

    def _named_pair(self, pairs: dict[Ends, bool]) -> Ends | None:
        """A pair such as from_bank and to_bank, unless the first two columns are better ends."""
        if not pairs:
            return None
        usual = self.first, self.first + 1
        tail, head = (self.columns[index] for index in usual)
        is_no_end = any(is_no_id(self.names[index], self.width) for index in usual)
        if not is_no_end and tail.kind == "text" and tail.is_like(head):
            return None
        pairs = {
            (a, b): is_directed
            for (a, b), is_directed in pairs.items()
            if is_directed or is_no_end or self.columns[a].is_like(self.columns[b])
        }
        is_no_end = is_no_end or is_heading(self.names[usual[0]])
        is_label = is_no_end or tail.is_time or (tail.never_repeats and tail.is_apart_from(head))
        if len(pairs) == 1:
            ((pair, is_directed),) = pairs.items()
            if is_label or (usual[1] in pair and (is_directed or tail.is_apart_from(head))):
                return pair
        if any(pairs.values()):
            raise self._unclear()
        return None

    def _candidates(self) -> list[int]:
        """The columns that could be ends, for all that their names say."""
        return [
            index
            for index in range(self.first, len(self.columns))
            if index != self.weight
            and not (self.names and is_attribute(self.names[index]))
            and not (self.names and is_no_id(self.names[index], self.width))
        ]

    def _refuse_rivals(self, first: int, second: int) -> None:
        tail, head = self.columns[first], self.columns[second]
        others = [index for index in self._candidates() if index > second][:8]
        entries = [head, *(self.columns[index] for index in others[:2])]
        if len(entries) == 3 < len(head.values) and all(each.is_binary for each in entries):
            raise InputError(
                f"{self.where}: this looks like an adjacency matrix whose rows and columns do not "
                "match; mend its labels, or use --columns 1,2 if each row is an edge"
            )
        if not self.names and self.weight is None and are_sorted_lists(self.columns):
            raise InputError(
                f"{self.where}: each row could be a vertex and its neighbors; use --format "
                "adjacency-list, or --columns 1,2 if each row is an edge"
            )
        for index in others:
            other = self.columns[index]
            if is_relation(head, tail, other, bool(self.names)):
                cause = f"{shown(head.values[0])} looks like a relation between two ids"
                self._refuse(cause, first, index)
            if is_record(tail, head, other):
                self._refuse(f"{shown(tail.values[0])} {_NO_END}", second, index)
            if index == second + 1 and is_numbering(tail, head, other):
                cause = "the first column could number the rows, or those of an adjacency list"
                self._refuse(cause, second, index, ", or use --format adjacency-list")
        is_unique = tail.is_key or (tail.never_repeats and len(tail.values) >= _FEW_ROWS)
        if others and (tail.is_time or is_unique) and tail.is_apart_from(head):
            for one, another in combinations(others, 2):
                a, b = self.columns[one], self.columns[another]
                if a.is_like(b) and len(a.distinct | b.distinct) > 3 and not a.is_time:
                    self._refuse(f"{shown(tail.values[0])} {_NO_END}", one, another)

    def _refuse(self, cause: str, tail: int, head: int, more: str = "") -> None:
        raise InputError(
            f"{self.where}: {cause}; name the id columns with --columns, as in "
            f"--columns {tail + 1},{head + 1}{more}"
        )


_NO_END = "looks like a time or the id of a row, and not like an end of its edge"
