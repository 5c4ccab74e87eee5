"""Formats that group the edges by their tails: adjacency lists in their several spellings."""

import re
from collections.abc import Iterator, Sequence

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import Lines, filled_lines, invalid
from dicut_streaming.reading.objects.attributed import PLAIN, Attributes, Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.text.sample import (
    comment_marks,
    cut,
    is_number,
    sample_of,
)
from dicut_streaming.reading.text.spellings import Attribute
from dicut_streaming.reading.unpacking.stream import Stream

# "1: 2 3", "a: [b, c]" and "1 -> 2, 3".
LABELLED_LIST = re.compile(
    r"\s*([0-9]+|[^:,;\t|{]+?)\s*(?::|->)((?:\s.*)?|(?<=[0-9]:)[0-9 ,\[\]]+)"
)
_ALL_NUMBERS = re.compile(r'[-0-9\s,;|:"\[\]{}()]*')
_HEADING = re.compile(r"(.+?)[\s,;|]+([0-9]{1,18})\s*")
_NEIGHBOR = re.compile(r"(.+?)[\s,;|]+(\{.*\})\s*")


def adjacency_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """A line holds a vertex and then the heads of its arcs."""
    comments = comment_marks(options)
    texts = [line.text for line in sample_of(stream, comments)[1]]
    lines = filled_lines(stream, comments, log)
    if is_multiline(texts):
        yield from _multiline(stream.name, lines, options)
        return
    is_labelled = all(map(LABELLED_LIST.fullmatch, texts))
    is_numeric = all(map(_ALL_NUMBERS.fullmatch, texts[1:] or texts))
    rests = [text.partition(":")[2] if is_labelled else text for text in texts]
    marks = (mark for mark in "\t;,|" if any(mark in text.strip() for text in rests))
    separator = options.separator or next(marks, " ")
    is_worded = bool(texts) and not re.search("[0-9]", texts[0]) and is_numeric and len(texts) > 2
    if options.header or (options.header is None and is_worded):
        number, text = next(lines, (0, ""))
        log.note(
            "header",
            stream.name,
            f"{stream.name}, line {number}: skipped {shown(text)} as a header",
        )
    for number, text in lines:
        tail, *heads = _ids_in(text, separator, is_labelled, is_numeric) or [""]
        if any(head.startswith(("(", "{")) and not head.endswith((")", "}")) for head in heads):
            raise InputError(
                f"{stream.name}, line {number}: a bracket is cut in two; in an adjacency list, "
                "quote ids that hold the separator"
            )
        yield from ((number, tail, head, PLAIN, False) for head in heads)


def _ids_in(text: str, separator: str, is_labelled: bool, is_numeric: bool) -> list[str]:
    if is_labelled and (found := LABELLED_LIST.fullmatch(text)):
        rest = found[2].strip().rstrip(",").strip("[]{}")
        ids = [found[1], *_ids_in(rest, separator, False, is_numeric)]
        return [
            each[1:-1] if len(each) > 2 and each[0] == each[-1] in "'\"" else each
            for each in ids
            if each
        ]
    if is_numeric and _ALL_NUMBERS.fullmatch(text) and "(" not in text:
        return re.findall("-?[0-9]+", text)
    if separator == " " and "(" in text:
        # networkx writes a vertex that is a tuple as it prints.
        return re.findall(r"\([^()]*\)|\S+", text)
    tail, *heads = cut(text.partition(" # ")[0], separator) or [""]
    return [tail, *filter(None, heads)]


def is_multiline(texts: Sequence[str]) -> bool:
    """networkx's other form: a vertex and its degree, and then a line for each neighbor."""
    left = neighbors = 0
    for text in texts:
        if left and _NEIGHBOR.fullmatch(text):
            left, neighbors = left - 1, neighbors + 1
        elif not left and (heading := _HEADING.fullmatch(text)):
            left = int(heading[2])
        else:
            return False
    return neighbors > 0


def _multiline(name: str, lines: Lines, options: Options) -> Iterator[Edge]:
    attribute, title = Attribute(options.weight or "weight"), "as a multiline adjacency list"
    for first, text in lines:
        if not (heading := _HEADING.fullmatch(text)):
            raise invalid(name, first, title, "expected a vertex and its degree")
        for _ in range(int(heading[2])):
            number, text = next(lines, (first, ""))
            if not (neighbor := _NEIGHBOR.fullmatch(text)):
                raise invalid(
                    name, number, title, f"expected {heading[2]} neighbors of {shown(heading[1])}"
                )
            value = attribute.value_in(neighbor[2].encode())
            data: Attributes = PLAIN if value is None else {attribute.name: value}
            yield number, heading[1].strip(), neighbor[1].strip(), data, False


def lgl_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """A line "# tail", and then a line for each head, perhaps with a weight."""
    tail = None
    for number, text in filled_lines(stream, "", log):
        words = text.split()
        if words[:1] == ["#"] and len(words) == 2:
            tail = words[1]
        elif tail is None or len(words) not in (1, 2) or not all(map(is_number, words[1:])):
            raise invalid(
                stream.name, number, "LGL", "expected '# vertex', or a neighbor and its weight"
            )
        else:
            yield number, tail, words[0], {"weight": words[1]} if words[1:] else PLAIN, False


def tgf_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """yEd's Trivial Graph Format: the vertices, a line "#", and the edges, all with labels."""
    lines = filled_lines(stream, "", log)
    if not any(text.strip() == "#" for _, text in lines):
        raise InputError(
            f"{stream.name}: a TGF file has a line '#' before its edges, and this has none"
        )
    for number, text in lines:
        tail, head, *label = *text.split(None, 2), "", ""
        yield number, tail, head, {"weight": label[0]} if is_number(label[0]) else PLAIN, False
