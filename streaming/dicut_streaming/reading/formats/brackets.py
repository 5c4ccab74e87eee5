"""Edges as a program prints them, such as (1, 2) or [['a', 'b'], ...], rewritten as a table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import Lines, numbered_lines
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.text.sample import (
    Line,
    OutOfView,
    comment_marks,
    sample_of,
    separator_in,
    split,
)
from dicut_streaming.reading.unpacking.stream import Stream, evenly

_OPENERS, _CLOSERS = "([{<", ")]}>"
_MARKS = {*_OPENERS, *_CLOSERS, ",", ";", "\t", "->", "--"}
_STRING = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|‘[^’]*’|“[^”]*”"""
_DICTIONARY = r"\{\}|\{['\"][^{}:]*:(?:[^{}]|\{[^{}]*\})*\}"
_TOKEN = re.compile(
    rf"np\.\w+\(({_STRING}|[^()]*)\)|({_DICTIONARY}|{_STRING})(?![^\s,;)\]}}>])"
    r"|(->|[-=]-|[()\[\]{}<>,;\t]|[^\s()\[\]{}<>,;]+)"
)
_SIMPLE = re.compile(r"\s*[(\[]\s*([0-9]+)[\s,;]+([0-9]+)\s*[)\]][\s,;]*")
_WHOLLY_QUOTED = re.compile(r"""\s*(?:"((?:[^"]|"")*)"|'([^']*)'|“([^”]*)”|‘([^’]*)’)[\s,;]*""")
# What may stand before a whole list: a name that it is assigned to, and a type.
_PREFIX = re.compile(r"\s*(?:\w+\s*(?:=|<-)\s*)?(?:\w+\((?=\[))?")
_OUTER = re.compile(r"[(\[{]\s*[(\[{]")
_SUFFIX = re.compile(r"(?<=\])(?:, *(?:dtype|shape|device)=.*)?\)\s*$")

# A cell, or a group in brackets with its text as it was written.
Item = str | tuple[str, list["Item"]]


def unbracketed(stream: Stream, options: Options, log: Log) -> tuple[Stream, Options] | None:
    """The same edges as a plain table, if cutting at a separator would cut through brackets."""
    start = stream.head[:200].decode(errors="replace")
    try:
        lines = sample_of(stream, comment_marks(options))[1]
    except OutOfView:
        # A whole list may be printed on one line.
        if not _OUTER.match(_bare(start)):
            raise
        lines = []
    texts = [line.text for line in lines] or [start]
    if all(map(_is_wholly_quoted, texts[len(texts) > 2 :])):
        rows, how = _unquoted(numbered_lines(stream, log)), "the quotes around each row are dropped"
    elif _are_bracketed(texts, lines, options, stream):
        rows = _Rewriter(stream, texts, options, log).rows()
        how = "read as edges in brackets or quotes"
        options = replace(options, separator="\t", comments="")
    else:
        return None
    log.note("brackets", stream.name, f"{stream.name}: {how}")
    pieces = evenly(row.encode() for row in rows)
    return Stream(stream.name, pieces, line=stream.line, offset=None), options


def _is_wholly_quoted(text: str) -> bool:
    found = _WHOLLY_QUOTED.fullmatch(text)
    return found is not None and re.search(r"\S[\s,;|]+\S", "".join(found.groups(""))) is not None


def _unquoted(lines: Lines) -> Iterator[str]:
    for _, text in lines:
        found = _WHOLLY_QUOTED.fullmatch(text)
        yield ("".join(found.groups("")).replace('""', '"') if found else text) + "\n"


def _bare(text: str) -> str:
    return _PREFIX.sub("", text, 1)


def _are_bracketed(
    texts: Sequence[str], lines: Sequence[Line], options: Options, stream: Stream
) -> bool:
    opened = [text for text in texts if _bare(text).startswith(tuple(_OPENERS + "'‘“"))]
    if _OUTER.match(_bare("\n".join(texts[:2]))) and not _is_whole(_bare(texts[0]).split()[0]):
        return not lines or "\t" not in texts[0] or len(opened) == 1
    if 2 * len(opened) < len(texts):
        return False
    try:
        separator = separator_in(stream, options)
    except InputError:
        return True
    rows = [split(text, separator) for text in opened]
    return any(len(row) < 2 or not all(map(_is_whole, row[:2])) for row in rows) and all(
        _is_whole(text) for text in opened[1:-1]
    )


def _is_whole(cell: str) -> bool:
    """Whether every bracket and quote that opens in a cell closes in it."""
    if cell.startswith(("'", "‘", "“")):
        return len(cell) > 1 and re.search("['’”]", cell[1:]) is not None
    bare = cell.replace("->", "")
    return sum(map(bare.count, _OPENERS)) == sum(map(bare.count, _CLOSERS))


class _Rewriter:
    """Gives a line of cells for each line, and more lines where one holds several edges."""

    def __init__(self, stream: Stream, texts: Sequence[str], options: Options, log: Log) -> None:
        self.stream, self.log, self.marks = stream, log, tuple(comment_marks(options))
        self.number = stream.line
        self.open: list[tuple[int, list[Item]]] = [(0, [])]
        # Whether one pair of brackets encloses all the edges.
        first = _bare(texts[0])
        is_nested = _OUTER.match(_bare("\n".join(texts[:2]))) is not None
        self.is_list = is_nested and (len(texts) == 1 or not _is_whole(first))
        self.has_begun = False

    def rows(self) -> Iterator[str]:
        for number, text in numbered_lines(self.stream, self.log):
            self.number = number
            if text.lstrip().startswith(self.marks):
                yield "\n"
            elif (
                self.has_begun
                and len(self.open) == 1 + self.is_list
                and (pair := _SIMPLE.fullmatch(text))
            ):
                yield f"{pair[1]}\t{pair[2]}\n"
            else:
                yield "\n".join("\t".join(map(_written, row)) for row in self._rows_in(text)) + "\n"
        if len(self.open) > 1:
            raise self._refusal("a bracket is never closed, so the file may be truncated")

    def _refusal(self, problem: str) -> InputError:
        return InputError(
            f"{self.stream.name}, line {self.number}: {problem}; --format edges reads brackets as "
            "parts of the ids"
        )

    def _rows_in(self, text: str) -> list[list[str]]:
        if not self.has_begun and not _bare(text).startswith(tuple(_OPENERS + "'‘“")):
            return self._above(text)
        text = _SUFFIX.sub("", text if self.has_begun else _bare(text)) if self.is_list else text
        self.has_begun = True
        self._parse(text)
        if self.is_list:
            lists = (
                [self.open[1][1]]
                if len(self.open) > 1
                else [item[1] for item in self.open[0][1] if isinstance(item, tuple)]
            )
            rows = [self._cells(item) for items in lists for item in items]
            for items in (*lists, self.open[0][1]):
                items.clear()
            return rows
        if len(self.open) > 1:
            raise self._refusal("a bracket is not closed on its line")
        items, self.open = self.open[0][1], [(0, [])]
        return self._rows_of_line(items, text)

    def _above(self, text: str) -> list[list[str]]:
        if named_ends(names := re.split(r"[\s,;]+", text.strip())) and len(names) < 4:
            return [names]
        if re.fullmatch(r"\W*\d+\W+\d[\W\d]*", text) and not re.fullmatch(r"[\d\s]*", text):
            raise self._refusal(f"expected an edge in brackets, not {shown(text)}")
        if text.strip():
            note = f"{self.stream.name}, line {self.number}: skipped {shown(text)} as a title"
            self.log.note("title", self.stream.name, note)
        return []

    def _rows_of_line(self, items: list[Item], text: str) -> list[list[str]]:
        groups = [item for item in items if isinstance(item, tuple)]
        if len(items) == len(groups) == 1:
            return [self._cells(groups[0])]
        is_listed = len(groups) == len(items) and (len(groups) > 2 or text.rstrip().endswith(","))
        if is_listed:
            return [self._cells(group) for group in groups]
        if groups and not all(isinstance(item, tuple) for item in items[:2]):
            raise self._refusal("what is in brackets could be one vertex or a whole edge")
        return [[item if isinstance(item, str) else item[0] for item in items]]

    def _cells(self, item: Item) -> list[str]:
        if isinstance(item, str):
            raise self._refusal(f"expected an edge in brackets, not {shown(item)}")
        return [each if isinstance(each, str) else each[0] for each in item[1]]

    def _parse(self, text: str) -> None:
        # Between commas a name may have spaces in it, as in (New York, Boston).
        has_commas, last = "," in text, None
        for token in _TOKEN.finditer(text):
            word, items = token[1] or token[2] or token[3], self.open[-1][1]
            is_plain = token[3] is not None and word not in _MARKS
            if word == "..." or (is_plain and word.endswith(":")):
                raise self._refusal("this is a shortened list or a dictionary, not a list of edges")
            goes_on = last and has_commas and not (word.isdigit() and last.isdigit())
            if is_plain and goes_on and len(self.open) > 1:
                items[-1] = word = f"{last} {word}"
            elif is_plain or token[3] is None:
                items.append(word[1:-1] if word[0] in "'\"‘“" and not is_plain else word)
            elif word in _OPENERS:
                self.open.append((token.start(), []))
            elif word in _CLOSERS and len(self.open) > 1:
                start, _ = self.open.pop()
                inner = ", ".join(each if isinstance(each, str) else each[0] for each in items)
                is_here = text[start : start + 1] in _OPENERS and not self.is_list
                written = text[start : token.end()] if is_here else f"({inner})"
                self.open[-1][1].append((written, items))
            elif word in _CLOSERS:
                raise self._refusal("a bracket closes that was never opened")
            last = word if is_plain else None


def _written(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell[:1] or "\t" in cell else cell
