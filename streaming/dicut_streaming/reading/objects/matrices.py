"""The edges of an adjacency matrix, whether it is text or an object."""

from collections.abc import Iterable, Iterator, Sequence

from dicut_spec.errors import InputError
from dicut_streaming.reading.objects.attributed import Attributes, Edge
from dicut_streaming.reading.rows.cells import shown
from dicut_streaming.reading.rows.squares import Square, entry

READ_AS_MATRIX = (
    "read as an adjacency matrix, with an arc from row to column for each non-zero entry"
)
NumberedRows = Iterable[tuple[int, Sequence[str]]]


class Entries:
    """The non-zero cells of a matrix. Zero has few spellings, so they are remembered."""

    def __init__(self) -> None:
        self.zeros = {"0"}

    def in_row(self, cells: Sequence[str], where: str) -> Iterator[tuple[int, Attributes]]:
        zeros = self.zeros
        for index in [index for index, cell in enumerate(cells) if cell not in zeros]:
            if (value := entry(cells[index])) is None:
                raise InputError(
                    f"{where}: {shown(cells[index])} in the adjacency matrix is not a number"
                )
            if value:
                yield index, {"weight": "1" if value == 1 else cells[index]}
            else:
                zeros.add(cells[index])


def matrix_edges(name: str, unit: str, rows: NumberedRows, square: Square) -> Iterator[Edge]:
    """`rows` are those below the labels. Vertices without labels are numbered from 0."""
    labels: Sequence[object] = square.labels or range(square.size)
    if square.has_side and not square.labels:
        # The last row names the last column, so every edge has to wait for it.
        rows = list(rows)
        labels = [cells[0] for _, cells in rows] + [""] * square.size
    unseen, count, entries = set(square.labels), 0, Entries()
    for count, (number, cells) in enumerate(rows, 1):
        where = f"{name}, {unit} {number}"
        if count > square.size or len(cells) != square.size + square.has_side:
            raise InputError(
                f"{where}: an adjacency matrix of {square.size} columns has no such row{_ESCAPE}"
            )
        if square.is_keyed and cells[0] not in unseen:
            raise InputError(
                f"{where}: the adjacency matrix has no column left for {shown(cells[0])}"
            )
        unseen.discard(cells[0])
        tail = cells[0] if square.is_keyed else labels[count - 1]
        for index, data in entries.in_row(cells[square.has_side :], where):
            yield number, tail, labels[index], data, False
    if count != square.size:
        raise InputError(
            f"{name}: the adjacency matrix has {square.size} columns but {count} rows, so it may "
            f"be truncated{_ESCAPE}"
        )


_ESCAPE = "; if each row is an edge, use --columns 1,2"
