"""METIS files: two counts, and then a line for each vertex with the numbers of its neighbors."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.lines import invalid, numbered_lines
from dicut_streaming.reading.objects.attributed import PLAIN, Edge
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.text.sample import OutOfView, lines_of
from dicut_streaming.reading.unpacking.stream import Stream

_NUMBERS = re.compile(r"[0-9\s,;]*")
_HEADER = re.compile(
    r"\s*([0-9]{1,18})[\s,;]+([0-9]{1,18})(?:[\s,;]+([01]{1,3})(?:[\s,;]+([0-9]{1,3}))?)?[\s,;]*"
)
# So many edges that are listed from both ends do not happen by chance.
_CONVINCING = 30
_MOST_LINES = 5000


@dataclass(frozen=True)
class _Header:
    vertices: int
    edges: int
    # How many numbers describe the vertex itself, and how many each of its edges.
    leading: int
    step: int

    @staticmethod
    def of(text: str) -> "_Header | None":
        if not (found := _HEADER.fullmatch(text)):
            return None
        size, weights, edge_weights = map(int, (found[3] or "").zfill(3))
        leading = size + weights * int(found[4] or 1)
        return _Header(int(found[1]), int(found[2]), leading, 1 + edge_weights)

    def numbers_in(self, text: str) -> list[int] | None:
        """The neighbors, each followed by its weight if it has one, or None for a wrong line."""
        words = text.replace(",", " ").replace(";", " ").split()[self.leading :]
        if (
            not _NUMBERS.fullmatch(text)
            or len(words) % self.step
            or max(map(len, words), default=0) > 18
        ):
            return None
        numbers = list(map(int, words))
        heads = numbers[:: self.step]
        return numbers if not heads or 1 <= min(heads) <= max(heads) <= self.vertices else None


def metis_edges(stream: Stream, options: Options, log: Log) -> Iterator[Edge]:
    """Each entry is one arc, since an undirected edge stands in the lines of both its ends."""
    lines = (line for line in numbered_lines(stream, log) if not _is_comment(line[1]))
    first, text = next((line for line in lines if line[1].strip()), (stream.line, ""))
    if (header := _Header.of(text)) is None:
        raise invalid(stream.name, first, "METIS", "it must begin with its vertex and edge counts")
    entries = 0
    for vertex, (number, text) in enumerate(lines, 1):
        numbers = header.numbers_in(text)
        if numbers is None or (numbers and vertex > header.vertices):
            problem = f"expected the neighbors of one of {header.vertices} vertices{_ESCAPE}"
            raise invalid(stream.name, number, "METIS", problem)
        for index in range(0, len(numbers), header.step):
            data = {"weight": numbers[index + 1]} if header.step > 1 else PLAIN
            yield number, vertex, numbers[index], data, False
        entries += len(numbers) // header.step
    # PACE writes directed graphs in this form too, and then counts the arcs.
    if entries not in (2 * header.edges, header.edges):
        raise InputError(
            f"{stream.name}, line {first}: the METIS header counts {header.edges} edges, but the "
            f"lines list {entries} neighbors, so it may be truncated{_ESCAPE}"
        )


_ESCAPE = "; --format edges reads each row as an edge"


def _is_comment(text: str) -> bool:
    return text.lstrip().startswith(("%", "#"))


def looks_like_metis(stream: Stream) -> bool:
    """Whether the lines in view fit the counts, and list each other as neighbors."""
    texts = _texts_in_view(stream)
    if (header := _Header.of(next(filter(str.strip, texts), ""))) is None:
        return False
    is_named = stream.suffix in ("graph", "metis", "chaco")
    lists: list[set[int]] = []
    widths: set[int] = set()
    entries = returned = one_way = 0
    for vertex, text in enumerate(texts, 1):
        numbers = header.numbers_in(text)
        if numbers is None or (numbers and vertex > header.vertices):
            return False
        lists.append(heads := set(numbers[:: header.step]))
        widths |= {len(numbers)} if numbers else set()
        entries += len(numbers) // header.step
        backs = [vertex in lists[head - 1] for head in heads if head < vertex]
        returned, one_way = returned + sum(backs), one_way + backs.count(False)
        if returned >= _CONVINCING and not one_way:
            return True
        if (
            vertex > 100
            and len(widths) == 1
            and (one_way or (vertex > _MOST_LINES and not returned and not is_named))
        ):
            return False
    is_ragged = len(widths) > (1 if is_named else 2)
    if not stream.is_all_in_view:
        return (returned > 2 and not one_way) or (is_ragged and (is_named or not one_way))
    is_undirected = entries == 2 * returned == 2 * header.edges > 0 and not one_way
    is_counted = len(lists) >= header.vertices and entries in (header.edges, 2 * header.edges)
    return is_undirected or (is_ragged and (is_counted or is_named))


def _texts_in_view(stream: Stream) -> Iterator[str]:
    try:
        yield from (line.text for line in lines_of(stream) if not _is_comment(line.text))
    except OutOfView:
        return
