"""The compiled loop that cuts lines of UTF-8 text into cells."""

import numpy as np
from numpy.typing import NDArray

from dicut_streaming.compiled import kernel
from dicut_streaming.edges import Counts, Keys
from dicut_streaming.reading.rows.keys import EMPTY, PENDING
from dicut_streaming.reading.rows.words import Text, lowest_bit, non_digits, number_at, step

MAX_LINE_BYTES = 1 << 20

# What a byte is to the tokenizer. The kinds up to BLANK can lie inside a cell.
ORDINARY, COMMENT, CONTROL, BLANK, SEPARATOR, LINE_END, NUL = range(7)
# Why it stopped.
FINE, OPEN_QUOTE, BROKEN_QUOTE, CONTROL_BYTE, LONG_LINE = range(5)

_LF, _CR, _SPACE, _TAB, _QUOTE, _ZERO, _BRACE = b'\n\r \t"0{'
Widths = NDArray[np.int32]


def byte_kinds(separator: str, comments: str) -> Text:
    """The kind of each byte. The separator " " stands for any run of spaces and tabs."""
    kinds = np.full(256, ORDINARY, np.uint8)
    kinds[:32] = CONTROL
    kinds[list(comments.encode())] = COMMENT
    kinds[list(b" \t")] = BLANK
    kinds[[_LF, _CR]] = LINE_END
    kinds[0] = NUL
    if separator != " ":
        kinds[ord(separator)] = SEPARATOR
    return kinds


@kernel
def tokenize(
    text: Text,
    position: int,
    stop: int,
    kinds: Text,
    gap: int,
    wanted: Counts,
    cells: Keys,
    widths: Widths,
    names: Text,
) -> tuple[int, int, int, int, int]:
    """Read rows from text[position:stop], which ends a line, until `widths` is full.

    cells[i, row] gets column wanted[i] (ascending): a number, EMPTY, or PENDING with its text
    added to `names`. widths[row] counts the columns up to the last that is filled. `gap` is the
    kind of byte between cells. Returns (rows, position, lines, bytes of names, why it stopped),
    all as they stand before the row that stopped it.
    """
    # From a literal 0, numba would compile each step twice: for that value and for any other.
    rows = lines = used = np.int64(0).item()
    pairs = len(wanted) == 2 and wanted[1] == 1
    while position < stop and rows < len(widths):
        if pairs:
            position, read = _number_pairs(text, position, kinds, gap, cells, widths, rows)
            rows, lines = rows + read, lines + read
            if position == stop or rows == len(widths):
                break
        end, width, filled, breaks, status = _row(
            text, position, stop, kinds, gap, wanted, cells, rows, names, used
        )
        if status == FINE and end - position > MAX_LINE_BYTES:
            status = LONG_LINE
        if status != FINE:
            return rows, position, lines, used, status
        if width:
            widths[rows] = width
            rows += 1
        position, lines, used = _next_line(text, end), lines + 1 + breaks, filled
    return rows, position, lines, used, FINE


@step
def _number_pairs(
    text: Text, position: int, kinds: Text, gap: int, cells: Keys, widths: Widths, first: int
) -> tuple[int, int]:
    """The fast path: lines of two plain numbers. The padding after the text ends it."""
    row = first
    while row < len(widths):
        others = non_digits(text, position)
        left = lowest_bit(others)
        both = lowest_bit(others & (others - 1))
        middle, right = position + left + 1, both - left - 1
        if not (_is_plain(text, position, left) and _is_plain(text, middle, right)):
            break
        if _kind(kinds, text, middle - 1) != gap or _kind(kinds, text, position + both) != LINE_END:
            break
        cells[0, np.uint64(row)] = number_at(text, position, left)
        cells[1, np.uint64(row)] = number_at(text, middle, right)
        widths[np.uint64(row)] = 2
        row += 1
        position = _next_line(text, position + both)
    return position, row - first


@step
def _row(
    text: Text,
    position: int,
    stop: int,
    kinds: Text,
    gap: int,
    wanted: Counts,
    cells: Keys,
    row: int,
    names: Text,
    used: int,
) -> tuple[int, int, int, int, int]:
    """Returns (where the row ends, its width, bytes of names, line ends in quotes, status)."""
    for slot in range(len(wanted)):
        cells[slot, row] = EMPTY
    column = slot = width = breaks = 0
    while True:
        position = _after_blanks(text, position, kinds)
        kind = _kind(kinds, text, position)
        if kind >= LINE_END:
            break
        keep = slot < len(wanted) and wanted[slot] == column
        if kind == COMMENT and (column == 0 or gap == BLANK):
            # "a #tag" is an edge, while "a # remark" and "a b #remark" end in a comment.
            alone = _kind(kinds, text, position + 1) >= BLANK
            if column == 0 or alone or slot == len(wanted):
                break
        if gap == BLANK and slot == len(wanted) and text[position] == _BRACE:
            # networkx writes an edge's attributes as a dictionary, with spaces in it.
            width += 1
            break
        length = lowest_bit(non_digits(text, position))
        if _is_plain(text, position, length) and _kind(kinds, text, position + length) >= gap:
            if keep:
                cells[slot, row] = number_at(text, position, length)
            position += length
        else:
            position, length, inner, status = _cell(text, position, stop, kinds, gap, names, used)
            if status != FINE or (keep and inner):
                return position, 0, used, 0, status if status != FINE else BROKEN_QUOTE
            breaks += inner
            if keep and length:
                names[used + length] = 0
                cells[slot, row], used = PENDING, used + length + 1
        column, slot = column + 1, slot + keep
        width = column if length else width
        if _kind(kinds, text, position) == SEPARATOR:
            position += 1
    while _kind(kinds, text, position) < LINE_END:
        position += 1
    return position, width, used, breaks, FINE if text[position] else CONTROL_BYTE


@step
def _cell(
    text: Text, start: int, stop: int, kinds: Text, gap: int, names: Text, used: int
) -> tuple[int, int, int, int]:
    """Copy a cell to names[used:]. Returns (where it ends, its length, its line ends, status)."""
    if text[start] == _QUOTE:
        end, length, breaks = _unquote(text, start + 1, stop, names, used)
        if breaks and gap == BLANK:
            return end, 0, 0, BROKEN_QUOTE
        if text[end] != _QUOTE:
            return end, 0, 0, OPEN_QUOTE if end == stop else CONTROL_BYTE
        end = end + 1 if gap == BLANK else _after_blanks(text, end + 1, kinds)
        if _kind(kinds, text, end) >= gap:
            return end, length, breaks, FINE
        if breaks:
            return end, 0, 0, BROKEN_QUOTE
        # Text follows the closing quote, so the quotes are part of the cell.
    end, length = start, 0
    while _kind(kinds, text, end) < gap:
        kind = _kind(kinds, text, end)
        if kind == CONTROL:
            return end, 0, 0, CONTROL_BYTE
        names[np.uint64(used + end - start)] = text[np.uint64(end)]
        end += 1
        length = length if kind == BLANK else end - start
    return end, length, 0, FINE


@step
def _unquote(text: Text, position: int, stop: int, names: Text, used: int) -> tuple[int, int, int]:
    """Copy up to the closing quote, a NUL or `stop`. Returns (there, the length, line ends)."""
    copied = length = breaks = 0
    while position < stop and text[position]:
        byte = text[position]
        if byte == _QUOTE:
            if text[position + 1] != _QUOTE:
                break
            position += 1
        elif byte == _LF or (byte == _CR and text[position + 1] != _LF):
            breaks += 1
        position += 1
        names[used + copied] = byte
        # Blanks around the text are dropped, as they are without quotes.
        if byte != _SPACE and byte != _TAB:
            copied = length = copied + 1
        elif copied:
            copied += 1
    return position, length, breaks


@step
def _kind(kinds: Text, text: Text, position: int) -> int:
    # An unsigned index spares the test for a negative one.
    kind: int = kinds[text[np.uint64(position)]]
    return kind


@step
def _is_plain(text: Text, position: int, digits: int) -> bool:
    return 1 <= digits <= 16 and (text[np.uint64(position)] != _ZERO or digits == 1)


@step
def _after_blanks(text: Text, position: int, kinds: Text) -> int:
    while _kind(kinds, text, position) == BLANK:
        position += 1
    return position


@step
def _next_line(text: Text, end: int) -> int:
    if text[np.uint64(end)] == _CR and text[np.uint64(end + 1)] == _LF:
        return end + 2
    return end + 1
