"""A cut as a CSV file that a spreadsheet shows as it is, and a program can read back exactly."""

import os
import re
from collections.abc import Iterable
from itertools import islice

from dicut_streaming.files import replacing

Path = str | os.PathLike[str]

# Spreadsheets round or abbreviate longer numbers, and drop leading zeros.
_SHORT_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
# Words that they convert, in the main European languages: truth values, dates such as SEPT2,
# and amounts such as "CHF 5".
_CONVERTED_WORD = re.compile(
    r"(true|false|wahr|falsch|vrai|faux|verdadei?ro|vero|falso|waar|onwaar)\s*$"
    r"|(jan|gen|ene|f[eé][bv]|m[aä]r|mr[zt]|a[pbv]r|ma[iyg]|mei|ju[nil]|giu|lug|aug|ago|ao[uû]"
    r"|se[pt]|o[cktu]t|nov|d[eéi][cz])[^\W\d]*[\s./,-]*\d"
    r"|(usd|eur|gbp|chf|kr|r\$)[\s.]*\d",
    re.IGNORECASE,
)
_NEEDS_QUOTES = re.compile(r'[,;"\s]')
_ROWS_PER_WRITE = 1 << 13


def write_cut(path: Path, sides: Iterable[tuple[str, bool]]) -> None:
    """Replace `path` by rows of `vertex,side`, in UTF-8 with the mark that Excel looks for."""
    rows = (f"{cell(label)},{'source' if side else 'sink'}\n" for label, side in sides)
    with replacing(path) as stream:
        stream.write("vertex,side\n".encode("utf-8-sig"))
        while text := "".join(islice(rows, _ROWS_PER_WRITE)):
            stream.write(text.encode("utf-8", "surrogatepass"))


def cell(label: str) -> str:
    """The label, after an apostrophe unless it is a short number or a harmless word.

    >>> print(*map(cell, ["42", "Zoë", "007", "=1+1", "SEPT2", "'t Hooft"]))
    42 Zoë '007 '=1+1 'SEPT2 "''t Hooft"
    """
    if _SHORT_NUMBER.fullmatch(label):
        return label
    text = label if label[:1].isalpha() and not _CONVERTED_WORD.match(label) else f"'{label}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
