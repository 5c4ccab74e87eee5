"""Signs that the ends are not in a table's first two columns, from three columns of values."""

import re
from itertools import pairwise

from dicut_streaming.reading.rows.profiles import Profile

# knows, bornIn, works_with, ACTED_IN, _hypernym, /film/director, foaf:knows and <urn:x>.
_VERB = re.compile(r"<.*>|[/_]\S+|[a-z]+(s|ed)|[a-z]+([_ :A-Z-]\w+)+|[A-Z]+(S|(_[A-Z]+)+)")


def is_relation(middle: Profile, before: Profile, after: Profile, is_named: bool) -> bool:
    """Whether a column tells how the ids on either side of it are related."""
    kinds, rows = len(middle.distinct), len(middle.values)
    if middle.kind == before.kind == "whole":
        things = min(len(before.distinct), len(after.distinct))
        # Self-loops that the other reading does not have tip a close case.
        bound = before.span[1] + (middle.meets(before) > 1 and not before.meets(after))
        is_small = 2 * kinds <= things and 2 * middle.span[1] < bound
        is_by_head = middle.is_sorted and kinds > 1
        return is_small and not is_by_head and not before.never_repeats and before.is_like(after)
    if not (middle.is_apart_from(before) and middle.is_apart_from(after)):
        return False
    if before.is_like(after) and not before.is_time:
        return True
    if is_named or middle.kind != "text" or middle.series or before.kind != after.kind:
        return False
    is_verb = 2 * kinds <= rows + 1 and all(map(_VERB.fullmatch, middle.distinct))
    is_few = after.kind == "text" and 2 * kinds <= len(after.distinct) and 3 * kinds <= rows
    is_constant = kinds == 1 < len(before.distinct) < rows
    return rows > 1 and (is_verb or is_few or is_constant)


def is_record(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether the first column is a time or tells rows apart, and the other two hold the ends."""
    if third.is_time or third.kind == "decimal":
        return False
    if first.kind == second.kind == "whole" and _is_snapshot(first, second, third):
        return True
    if not first.is_apart_from(second):
        return False
    if first.is_time and not second.is_time and (first.is_sorted or first.kind == "time"):
        return True
    if first.never_repeats and len(third.distinct) > 2 and second.kind == third.kind:
        # As edges these would be stars that share no vertex, as in a short list of ratings.
        are_stars = len(first.values) > 5 and len(second.distinct) > 1 and not second.never_repeats
        if are_stars and (first.is_key or (third.kind == "text" and len(third.distinct) > 4)):
            return True
        if first.is_serial and second.kind != first.kind:
            return True
    if first.kind == second.kind == third.kind == "whole" and not first.never_repeats:
        # Otherwise they are the two sides of a bipartite graph, and a weight.
        return first.span[0] > max(second.span[1], third.span[1]) and second.is_like(third)
    return second.is_like(third)


def _is_snapshot(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether the first column counts the steps of time, in each of which a vertex has edges."""
    pairs = set(zip(first.values, second.values, strict=True))
    is_repeating = 8 <= len(first.values) >= 1.25 * len(pairs) and len(first.distinct) > 1
    return (
        is_repeating and first.is_sorted and first.overlap(second) < 0.4 and second.is_like(third)
    )


def may_be_numbering(first: Profile, third: Profile) -> bool:
    """Whether more rows could show what `is_numbering` looks for among names."""
    is_varied = 2 * len(third.distinct) > len(third.values)
    return first.never_repeats and first.kind == third.kind == "text" and is_varied


def is_numbering(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether each vertex, or each row's number, is followed by two or more ids."""
    if not first.never_repeats or len(first.values) < 4:
        return False
    if first.kind == second.kind == third.kind == "text":
        # In a large graph, few ids come up twice even in many rows.
        is_one_kind = first.series == second.series == (third.series or "")
        is_shared = len(third.distinct & (first.distinct | second.distinct)) > 1
        return is_shared or (is_one_kind and len(third.distinct) > 2)
    if not first.kind == second.kind == third.kind == "whole" or third.is_time:
        return False
    rows = list(zip(first.numbers, second.numbers, third.numbers, strict=False))
    steps = {b - a for a, b, _ in rows}
    if len(steps) <= 2 and steps & {1, -1} and second.never_repeats:
        # A path or a cycle, unless the third column keeps in step too.
        keeps_step = len({c - a for a, _, c in rows}) <= 2
        return keeps_step and len(rows) > 8 and third.shared(first) > 0.9
    if not first.counts_up:
        is_closed = second.distinct | third.distinct <= first.distinct
        return is_closed and len(rows) > 5 and second.is_like(third) and first.is_like(third)
    if max(steps) < 0 and len(rows) > 6 and not second.is_sorted and any(c > a for a, _, c in rows):
        # Each vertex of a tree, an earlier one as its parent, and a weight.
        return False
    if first.span[0] <= 1 and len(third.distinct) > 2 and len(second.distinct) > 1:
        # In a tree that lists each vertex with its parent, the parent comes first.
        is_by_edge = len(rows) > 6 and all(a[1:] < b[1:] for a, b in pairwise(rows))
        is_short = max(steps) > 0 and second.span[1] < 0.6 * first.span[1]
        if 0 in steps or is_short or (is_by_edge and not second.never_repeats):
            return True
    return second.is_like(third)
