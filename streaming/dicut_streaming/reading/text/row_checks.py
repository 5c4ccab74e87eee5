"""Signs that rows of a text file are not what its first lines led us to expect."""

import re
from collections.abc import Callable

import numpy as np

from dicut_spec.errors import InputError
from dicut_streaming.edges import Keys
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Flags, Log
from dicut_streaming.reading.rows.cells import Cells, as_number, shown
from dicut_streaming.reading.rows.keys import EMPTY, FIRST_HASH, keys_of
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.profiles import Profile
from dicut_streaming.reading.rows.shapes import MAY_BE_LISTS, are_neighbors
from dicut_streaming.reading.text.layout import Layout
from dicut_streaming.reading.text.sample import is_number, split
from dicut_streaming.reading.text.spellings import is_rounded
from dicut_streaming.reading.text.tokenizer import Widths
from dicut_streaming.reading.unpacking.decoding import count_lines, decoded

# A mark at the start of a line, with text right after it.
_TIGHT_COMMENT = re.compile(rb"[#%](?<![^\r\n].)[^\s#%!][^\r\n]*")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
# A bracket that opens in one name and closes in the next.
_CUT_PAIR = re.compile(rb"[(\[{][^\0)\]}]+\0([^\0(\[{]+[)\]}][^\0]*\0)")
_EXPONENT = re.compile(rb"(?<![^\0])[1-9]\.[0-9]{2,6}[eE]\+[0-9]{2}\0")
_SEPARATOR_NAMES = {" ": "spaces", "\t": "tabs"}


class RowChecks:
    def __init__(self, name: str, layout: Layout, options: Options, log: Log) -> None:
        self.name, self.layout, self.log = name, layout, log
        # Whether the file was only taken for an edge list, so that later rows may tell otherwise.
        self.is_guess = layout.has_names is not None and options.format is None

    def numbered_header(self, text: bytes, place: Callable[[int], str]) -> None:
        header = re.escape(self.layout.numbered_header)
        if found := re.search(rb"%s(?<![^\r\n\xbf]%s)[\r\n]" % (header, header), text):
            raise InputError(
                f"{place(count_lines(text[: found.start()]))}: the header is repeated; "
                "give joined files separately"
            )

    def comments(self, text: bytes, place: Callable[[int], str]) -> None:
        """Speak up about a comment that has the shape of a row, such as "#python,#numpy"."""
        if self.layout.has_names is None:
            return
        for found in _TIGHT_COMMENT.finditer(text):
            line = decoded(found[0])[0]
            is_doubtful = self.layout.has_names or _SPREADSHEET_ERROR.match(line)
            if not is_doubtful and self.log.has_noted("comment", self.name):
                continue
            cells = self._as_row(line)
            if not cells or not (is_doubtful or is_number(cells[1])):
                continue
            where = place(count_lines(text[: found.start()]))
            if is_doubtful:
                raise InputError(
                    f"{where}: {shown(line)} could be a comment or an edge; use "
                    f"--comments '{line[0]}' to skip such lines, or --comments '' to read them"
                )
            note = f"{where}: {shown(line)} and any like it are skipped as comments; see --comments"
            self.log.note("comment", self.name, note)

    def _as_row(self, line: str) -> list[str]:
        """The cells of a comment, if it is as wide as a row and does not name the columns."""
        separator, width = self.layout.separator, self.layout.width
        cells = split(line, separator)
        if len(cells) == 1 and self.layout.has_names:
            cells = re.split("[,;]", line)
        fits = len(cells) == width or (len(cells) > 1 and (separator != " " or width is None))
        return cells if fits and not named_ends(cells) else []

    def rows(self, cells: Cells, widths: Widths, text_of: Callable[[int], str]) -> None:
        if cells.largest_id == EMPTY:
            cells.refuse(cells.larger_id == EMPTY, lambda row: self._short_row(text_of(row)))
        declared = self.layout.declared
        if declared and declared.vertices is not None and cells.largest_id > declared.vertices:
            cells.refuse(
                cells.larger_id > declared.vertices,
                lambda row: (
                    f"{shown(cells.text(cells.larger_id[row]))} is not one of the "
                    f"{declared.vertices} vertices that line {declared.line} declares"
                    + declared.escape
                ),
            )
        if self.is_guess and cells.largest_id >= FIRST_HASH:
            self._misspelled(cells)
        if cells.weights is not None and self.layout.unused_weight is not None:
            self._unused_weights(cells, cells.weights)
        elif cells.weights is not None and self.layout.separator == ";":
            _refuse_thousands(cells, cells.weights)
        self._widths(cells, widths, text_of)

    def _misspelled(self, cells: Cells) -> None:
        """Ids that show a pair cut in two, lost digits, or a change from floats to integers."""
        names = cells.names
        has_brackets = any(mark in names for mark in (b"(", b"[", b"{"))
        cut = [
            (names[names.rfind(0, 0, found.start()) + 1 : found.start(1)], found[1])
            for found in (_CUT_PAIR.finditer(names) if has_brackets else ())
        ]
        if cut:
            tails, heads = (keys_of(b"".join(each)) for each in zip(*cut, strict=True))
            cells.refuse(
                np.isin(cells.tails, tails) & np.isin(cells.heads, heads),
                lambda _: (
                    "a bracket opens in one id and closes in the other; remove the brackets, or "
                    "use --format edges if they belong to the ids"
                ),
            )
        if self.layout.spelling is None:
            return
        rounded = [each for each in _EXPONENT.findall(names) if is_rounded(each[:-1].decode())]
        cells.refuse(
            np.isin(cells.larger_id, keys_of(b"".join(rounded))),
            lambda row: (
                f"the id {shown(cells.text(cells.larger_id[row]))} has lost its last "
                "digits, so it may stand for several; save ids as text, or use --format edges"
            ),
        )
        if self.layout.spelling == "floats":
            cells.refuse(
                np.minimum(cells.tails, cells.heads) < FIRST_HASH,
                lambda _: (
                    "an id is a plain number here, but those above are spelled like 2.0; "
                    "spell them alike, or use --format edges to keep the spellings apart"
                ),
            )

    def _refuse_neighbors(self, cells: Cells, wide: Flags, text_of: Callable[[int], str]) -> None:
        """An adjacency list begins like an edge list if its first vertices have one neighbor."""
        if not wide.any() or len(np.unique(cells.tails)) < len(cells.tails):
            return
        rows = [
            split(text_of(int(row)), self.layout.separator) for row in np.flatnonzero(wide)[:12]
        ]
        ids = Profile(
            [cells.text(key) for key in (cells.tails.min(), cells.largest_id)]
            + [cell for row in rows for cell in row[:2]]
        )
        if are_neighbors(rows, ids):
            cells.refuse(wide, lambda _: MAY_BE_LISTS)

    def _short_row(self, text: str) -> str:
        separator = _SEPARATOR_NAMES.get(self.layout.separator, repr(self.layout.separator))
        hint = ""
        if "\u00a0" in text:
            hint = "; a no-break space is no separator"
        elif re.search(r"\w[^\w.]+\w", text) and self.layout.separator not in text.strip():
            hint = "; --separator names another separator"
        elif text.startswith("```"):
            hint = "; remove the Markdown code fence"
        elif self.is_guess and len(split(text, self.layout.separator)) == 1:
            hint = "; for an adjacency list, use --format adjacency-list"
        return f"an id is missing: expected two, separated by {separator}, in {shown(text)}{hint}"

    def _unused_weights(self, cells: Cells, weights: Keys) -> None:
        numbers = {key: as_number(cells.text(key)) for key in np.unique(weights[weights != 1])}
        bad = [key for key, number in numbers.items() if number is None or number < 0]
        cells.refuse(
            np.isin(weights, np.array(bad, np.uint64)),
            lambda row: (
                f"the weight {shown(cells.text(weights[row]))} is "
                f"{'negative' if numbers[weights[row]] else 'not a number'}, which no count of "
                "edges can stand for; --columns 1,2 reads the edges without their weights"
            ),
        )
        if any(number != 1 for number in numbers.values()):
            note = f"{self.name}: the weights are ignored; --weight 3 reads them as multiplicities"
            self.log.note("columns", self.name, note)

    def _widths(self, cells: Cells, widths: Widths, text_of: Callable[[int], str]) -> None:
        layout, widest = self.layout, widths.max()
        if layout.width is not None and not widest == widths.min() == layout.width:
            if self.is_guess and layout.width == 2 and layout.declared is None:
                self._refuse_neighbors(cells, widths > 2, text_of)
            # Between separators a missing last cell shifts nothing, but between spaces it may.
            odd = widths != layout.width if layout.separator == " " else widths > layout.width
            cells.refuse(
                odd & (cells.larger_id >= FIRST_HASH),
                lambda row: (
                    f"there are {widths[row]} columns here and {layout.width} elsewhere; quote an "
                    "id that holds the separator, or use --separator, --skip-lines or --columns"
                ),
            )
            if odd.any() and not self.log.has_noted("width", self.name):
                row = int(odd.argmax())
                self.log.note(
                    "width",
                    self.name,
                    f"{cells.place(row)}: there are {widths[row]} columns here and {layout.width} "
                    "elsewhere; each row is read as one edge",
                )
        if widest > 1 + max(*layout.columns.used, layout.unused_weight or 0):
            ends = f"column {layout.columns.tail + 1} to column {layout.columns.head + 1}"
            note = f"edges run from {ends}, and further columns are ignored; see --weight"
            self.log.note("columns", self.name, f"{self.name}: {note}")


def _refuse_thousands(cells: Cells, weights: Keys) -> None:
    """Where columns are separated by semicolons, 2.000 is likely to be two thousand."""
    grouped = re.findall(rb"(?<![^\0])[1-9][0-9]{0,2}\.000\0", cells.names)
    cells.refuse(
        np.isin(weights, keys_of(b"".join(grouped))),
        lambda row: (
            f"the point in the weight {shown(cells.text(weights[row]))} could mark thousands or "
            "decimals; write the weights without it"
        ),
    )
