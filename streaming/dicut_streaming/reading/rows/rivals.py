"""Signs that the ends are not in a table's first two columns, from three columns of values."""

import re
from collections.abc import Sequence
from itertools import pairwise
from operator import lt

from dicut_streaming.reading.rows.profiles import Profile

# knows, bornIn, works_with, ACTED_IN, _hypernym, /film/director, foaf:knows and <urn:x>.
_VERB = re.compile(r"<.*>|[/_]\S+|[a-z]+(s|ed)|[a-z]+([_ :A-Z-]\w+)+|[A-Z]+(S|(_[A-Z]+)+)")


def is_relation(middle: Profile, before: Profile, after: Profile, is_named: bool) -> bool:
    """Whether a column tells how the ids on either side of it are related."""
    kinds, rows = len(middle.distinct), len(middle.values)
    if middle.kind == before.kind == "whole":
        return _is_numbered_relation(middle, before, after)
    if not (middle.is_apart_from(before) and middle.is_apart_from(after)):
        return False
    if before.is_like(after) and not before.is_time:
        return True
    if _is_hub(before, after) and before.kind == after.kind and kinds == 1:
        return True
    if is_named or middle.kind != "text" or middle.series or before.kind != after.kind:
        return False
    is_verb = 2 * kinds <= rows + 1 and all(map(_VERB.fullmatch, middle.distinct))
    is_few = after.kind == "text" and 2 * kinds <= len(after.distinct) and 3 * kinds <= rows
    is_constant = kinds == 1 < len(before.distinct) < rows
    return rows > 1 and (is_verb or is_few or is_constant)


def _is_numbered_relation(middle: Profile, before: Profile, after: Profile) -> bool:
    kinds = len(middle.distinct)
    if (middle.is_sorted and kinds > 1) or before.never_repeats or after.kind != "whole":
        return False
    # Self-loops that the other reading does not have tip a close case.
    bound = before.span[1] + (middle.meets(before) > 1 and not before.meets(after))
    if 2 * kinds > min(len(before.distinct), len(after.distinct)) or 2 * middle.span[1] >= bound:
        return False
    # The first tails of a sorted list are few, but they are among its heads.
    is_sorted_list = _has_repeats(before, middle, after) and before.shared(after) > 0.3
    return is_sorted_list or before.is_like(after)


def _has_repeats(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether many rows agree in their first two cells, and none in their first and third."""
    near, far = (len(set(zip(first.values, c.values, strict=True))) for c in (second, third))
    return 1.25 * near <= far == len(first.values) and not third.is_time and not third.is_sorted


def _is_hub(tails: Profile, heads: Profile) -> bool:
    """Whether these could be the first rows of a sorted list, all of them from one vertex."""
    is_varied = heads.never_repeats and len(heads.values) >= 20 and not heads.is_time
    return len(tails.distinct) == 1 and is_varied


def is_record(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether the first column is a time or tells rows apart, and the other two hold the ends."""
    if third.is_time or third.kind == "decimal":
        return False
    if first.kind == second.kind == "whole" and _is_snapshot(first, second, third):
        return True
    if second.kind == third.kind and (first.kind == "decimal" or _is_ticking(first, second)):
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
        is_issued = first.is_serial or (first.is_key and len(first.values) > 7)
        if is_issued and second.kind != first.kind:
            return True
    if first.kind == second.kind == third.kind == "whole" and not first.never_repeats:
        # Otherwise they are the two sides of a bipartite graph, and a weight.
        return first.span[0] > max(second.span[1], third.span[1]) and second.is_like(third)
    return second.is_like(third)


def _is_ticking(first: Profile, second: Profile) -> bool:
    """Whether the first column is a clock that is read at even intervals, unlike any ids."""
    if not first.is_sorted or len(first.distinct) < 8:
        return False
    return first.interval >= 5 and (second.kind != "whole" or second.interval < 5)


def _is_snapshot(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether the first column counts the steps of time, in each of which a vertex has edges."""
    pairs = set(zip(first.values, second.values, strict=True))
    is_repeating = 8 <= len(first.values) >= 1.25 * len(pairs) and len(first.distinct) > 1
    return (
        is_repeating and first.is_sorted and first.overlap(second) < 0.4 and second.is_like(third)
    )


def needs_more_rows(first: Profile, second: Profile, third: Profile) -> bool:
    """Whether the signs above, which need ids to come up twice, might show further down."""
    if first.kind != third.kind or 2 * len(third.distinct) <= len(third.values):
        return False
    if first.kind == "text":
        return first.never_repeats
    return first.kind == "whole" and _has_repeats(first, second, third)


def are_sorted_lists(columns: Sequence[Profile]) -> bool:
    """Whether each row is a vertex of its own and then three or more ids in ascending order."""
    first, *rest = columns
    if len(rest) < 3 or len(rest) * len(first.values) < 12 or not first.never_repeats:
        return False
    if any(len(each.numbers) < len(each.values) or each.is_time for each in columns):
        return False
    return all(all(map(lt, left.numbers, right.numbers)) for left, right in pairwise(rest))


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
        keeps_step = len({c - a for a, _, c in rows}) <= 4 < len(third.distinct)
        is_varied = len(rows) >= 20 and len(third.distinct) > 2 and not third.is_sorted
        if is_varied and all(c < b for _, b, c in rows):
            # No weight keeps below the id of its edge's head, but a parent does.
            return True
        return keeps_step and len(rows) > 8 and third.shared(first) > 0.9
    if not first.counts_up:
        is_closed = second.distinct | third.distinct <= first.distinct
        return is_closed and len(rows) > 5 and second.is_like(third) and first.is_like(third)
    if _is_hub(second, third):
        return True
    has_parents = first.span[0] <= 2 and max(steps) < 0 and len(rows) > 6 and not second.is_sorted
    if has_parents and (third.is_sorted or any(c > a for a, _, c in rows)):
        # Each vertex of a tree, an earlier one as its parent, and a weight.
        return False
    if first.span[0] <= 1 and len(third.distinct) > 2 and len(second.distinct) > 1:
        # In a tree that lists each vertex with its parent, the parent comes first.
        is_by_edge = len(rows) > 6 and all(a[1:] < b[1:] for a, b in pairwise(rows))
        is_short = max(steps) > 0 and second.span[1] < 0.6 * first.span[1]
        if 0 in steps or is_short or (is_by_edge and not second.never_repeats):
            return True
    if min(len(second.distinct), len(third.distinct)) >= 15 and second.overlap(third) >= 0.1:
        return True
    return second.is_like(third)
