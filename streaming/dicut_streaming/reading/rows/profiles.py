"""What the first values of a column look like, and whether two columns could hold the same ids."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import gcd

# Rows enough for ids to come up twice, even in a large graph.
EVIDENCE_ROWS = 2000

_WHOLE = re.compile(r"-?[0-9]{1,40}(\.0+)?")
_KINDS = {
    "whole": _WHOLE,
    "decimal": re.compile(r"[-+]?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?"),
    "time": re.compile(
        # An IP address or a MAC address begins like a time, but goes on.
        r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-./]\d\d?[-./]\d{2,4})([ ,T_].*)?"
        r"|\d\d?:\d\d(:\d\d([.,]\d+)?)?( .*|[AaPp][Mm]|Z)?"
    ),
}
_MISSING = frozenset(["", "NA", "N/A", "nan", "NaN", "null", "NULL", "None", "-"])


class Profile:
    def __init__(self, values: Sequence[str]) -> None:
        self.values = values

    @cached_property
    def distinct(self) -> frozenset[str]:
        return frozenset(self.values) - _MISSING

    @cached_property
    def kind(self) -> str:
        """whole, decimal, time or text. A few stray cells, such as #REF!, do not make it text."""
        filled = [value for value in self.values if value not in _MISSING]
        misfits = {}
        for kind, form in _KINDS.items():
            misfits[kind] = sum(form.fullmatch(value) is None for value in filled)
            if filled and not misfits[kind]:
                return kind
        best = min(misfits, key=misfits.__getitem__)
        return best if 8 * misfits[best] < len(filled) else "text"

    @cached_property
    def numbers(self) -> list[int]:
        if self.kind != "whole":
            return []
        return [int(value.partition(".")[0]) for value in filter(_WHOLE.fullmatch, self.values)]

    @cached_property
    def span(self) -> tuple[int, int]:
        return min(self.numbers), max(self.numbers)

    @cached_property
    def series(self) -> str | None:
        """The form that most values have, such as user9 for user1 and user73, if it has digits."""
        forms = Counter(
            f"9x{len(value)}"
            if re.fullmatch("(0x)?[0-9a-fA-F-]{16,}", value)
            else re.sub("[0-9]+", "9", value)
            for value in self.distinct
        )
        form, count = max(forms.items(), key=lambda item: item[1], default=("", 0))
        return form if "9" in form and count > 0.9 * len(self.distinct) else None

    @property
    def never_repeats(self) -> bool:
        return len(self.distinct) == len(self.values)

    @property
    def is_sorted(self) -> bool:
        return bool(self.numbers) and all(a <= b for a, b in pairwise(self.numbers))

    @property
    def interval(self) -> int:
        """The greatest number that divides every difference between two values."""
        return gcd(*(b - a for a, b in pairwise(self.numbers)))

    @property
    def counts_up(self) -> bool:
        return self.never_repeats and self.is_sorted

    @cached_property
    def _steps(self) -> list[int]:
        """From each value's last number to the next one's, if every value has one."""
        found = [re.search(r"([0-9]{1,18})\D?$", value) for value in self.values]
        numbers = [int(each[1]) for each in found if each] if all(found) else []
        return [b - a for a, b in pairwise(numbers)]

    @property
    def is_serial(self) -> bool:
        """Whether the values are 1, 2, 3 or R1, R2, R3, from any start."""
        return set(self._steps) == {1}

    @property
    def is_key(self) -> bool:
        """Whether the values were issued to the rows: in order, or as hashes."""
        is_hash = all(re.fullmatch("(0x)?[0-9a-fA-F-]{12,}", value) for value in self.values)
        is_ordered = len({step > 0 for step in self._steps}) == 1
        return self.never_repeats and (is_ordered or (is_hash and self.kind == "text"))

    @property
    def is_time(self) -> bool:
        """Dates, or seconds or finer units since 1970 within some years of each other."""
        if self.kind != "whole":
            return self.kind == "time"
        low, high = self.span
        return any(9 * 10**power < low <= high < 21 * 10**power for power in (8, 11, 14, 17))

    @property
    def is_binary(self) -> bool:
        """Whether the values are zeros and ones, as in an adjacency matrix."""
        return self.kind == "whole" and self.span[0] == 0 and self.span[1] <= 1

    def shared(self, other: "Profile") -> float:
        """The share of the smaller set of values that the other column has too."""
        fewer = min(len(self.distinct), len(other.distinct))
        return len(self.distinct & other.distinct) / max(1, fewer)

    def overlap(self, other: "Profile") -> float:
        """Of two ranges of whole numbers, the common part as a share of the whole."""
        (low, other_low), (high, other_high) = map(sorted, zip(self.span, other.span, strict=True))
        return max(0, high - other_low + 1) / (other_high - low + 1)

    def is_like(self, other: "Profile") -> bool:
        """Whether the two columns seem to be drawn from one set of vertices."""
        if self.kind != other.kind or self.kind not in ("whole", "text"):
            return False
        # Two attributes often agree by chance, while few edges are self-loops.
        if self.meets(other) > 1 + len(self.values) // 10:
            return False
        if self.kind == "text":
            return self.shared(other) >= 0.1 or self.series == (other.series or "")
        is_varied = min(len(self.distinct), len(other.distinct)) >= 4
        return is_varied and self.overlap(other) >= 0.5

    def meets(self, other: "Profile") -> int:
        """The rows in which the two are equal, which as ends would be self-loops."""
        return sum(a == b for a, b in zip(self.values, other.values, strict=True))

    def is_apart_from(self, other: "Profile") -> bool:
        """Whether the two columns seem to have no vertex in common."""
        if self.kind == other.kind == "whole":
            return not self.overlap(other)
        is_one_series = self.kind == "text" and self.series == (other.series or "")
        return self.shared(other) < 0.01 and not is_one_series


def profiles_of(rows: Sequence[Sequence[str]], width: int) -> list[Profile]:
    return [
        Profile([row[index] if index < len(row) else "" for row in rows]) for index in range(width)
    ]
