"""Files with no sign of their format, which would pass for edge lists but are something else."""

import re
from collections.abc import Sequence

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.grids import Grid
from dicut_streaming.reading.formats.lists import LABELLED_LIST, is_multiline
from dicut_streaming.reading.formats.metis import looks_like_metis
from dicut_streaming.reading.options import Options
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.rows.profiles import EVIDENCE_ROWS, Profile
from dicut_streaming.reading.rows.shapes import MAY_BE_LISTS, is_adjacency_list, is_transposed
from dicut_streaming.reading.rows.squares import Likeness, is_incidence
from dicut_streaming.reading.text.edge_lists import is_described
from dicut_streaming.reading.text.sample import comment_marks, is_number, sample_of
from dicut_streaming.reading.unpacking.decoding import decoded
from dicut_streaming.reading.unpacking.stream import HEAD_BYTES, Stream

_NETWORKX_STAMP = re.compile(r"# GMT \w{3} \w{3} ")
_N_TRIPLE = re.compile(r"\s*(<[^\s>]*>|_:\S+)\s+<[^\s>]*>\s+\S.*\.\s*")
_LGL = re.compile(r"(?:# \S++\n(?:[^\s#]\S*+(?: +[-+.0-9e]++)?\n)*+)++")
_LGL_START = re.compile(rb"\s*(# \S+[ \t]*[\r\n]\s*)+[^\s#]")
_TGF_LINE = re.compile(rb"#(?<=[\r\n].)[ \t]*[\r\n]")
_AS_EDGES = "--format edges if each row is an edge"


def true_format(stream: Stream, options: Options) -> str:
    """The one sensible reading, which is "edges" by default. Where there are two, a refusal."""
    remarks, lines = sample_of(stream, comment_marks(options))
    if not lines or is_described(remarks):
        return "edges"
    texts, where = [line.text for line in lines], f"{stream.name}, line {lines[0].number}"
    if _N_TRIPLE.fullmatch(texts[0]):
        raise InputError(
            f"{where}: in N-Triples the relation stands between the ends; use --columns 1,3 "
            "--separator space"
        )
    is_stamped = any(_NETWORKX_STAMP.match(remark.text) for remark in remarks)
    if is_multiline(texts) or _are_labelled_lists(texts):
        return "adjacency-list"
    if is_stamped or stream.suffix in ("adjlist", "adj"):
        firsts = [re.split(r"[\t,;|]| (?![^(]*\))", text.strip())[0] for text in texts]
        is_listed = len(set(firsts)) == len(firsts) and "{" not in texts[0]
        if is_listed and (is_stamped or stream.suffix == "adjlist"):
            return "adjacency-list"
    if options.header is None and looks_like_metis(stream):
        return "metis"
    if _is_lgl(stream, where):
        return "lgl"
    return "tgf" if not remarks and _is_tgf(stream) else _tabular(stream, options, where)


def _are_labelled_lists(texts: Sequence[str]) -> bool:
    """Lines such as "1: 2 3", one for each vertex."""
    if not LABELLED_LIST.fullmatch(texts[0]):
        return False
    found = [each for text in texts if (each := LABELLED_LIST.fullmatch(text))]
    labels, rests = [each[1] for each in found], [each[2] for each in found]
    if len(set(labels)) < len(texts) or all(" " in label for label in labels):
        return False
    if all("->" in text for text in texts):
        # An arrow with a label or a weight after it is one edge.
        return any("," in rest for rest in rests)
    is_clock = all(re.match(r"[0-9]{2}\b", rest) for rest in rests)
    is_ragged = len({rest.count(",") for rest in rests}) > 1
    return any(rest[:1].isspace() for rest in rests) or (is_ragged and not is_clock)


def _text_in_view(stream: Stream) -> str:
    lines = decoded(stream.head[:HEAD_BYTES])[0].splitlines()
    whole = lines if stream.is_all_in_view else lines[:-1]
    return "".join(line.strip() + "\n" for line in whole if line.strip())


def _is_lgl(stream: Stream, where: str) -> bool:
    """Whether the comments name the tails of the rows below them."""
    if not _LGL_START.match(stream.head) or not _LGL.fullmatch(text := _text_in_view(stream)):
        return False
    groups = [group.splitlines() for group in text[2:].split("\n# ")]
    rows = [(group[0], *line.split()) for group in groups for line in group[1:]]
    if stream.suffix == "lgl" or all(len(row) == 2 for row in rows):
        return True
    tails, heads = (Profile([row[end] for row in rows]) for end in (0, 1))
    is_simple = len({row[:2] for row in rows}) == len(rows)
    has_loops = 10 * sum(row[0] == row[1] for row in rows) > len(rows)
    if len(groups) < 2 or not is_simple or has_loops or tails.is_apart_from(heads):
        return False
    if heads.kind == "whole":
        raise InputError(
            f"{where}: the comments could be the tails of an LGL file; use --format lgl, or "
            + _AS_EDGES
        )
    return True


def _is_tgf(stream: Stream) -> bool:
    """Whether a line "#" parts the vertices from edges between them."""
    is_named = stream.suffix == "tgf"
    if not _TGF_LINE.search(stream.head, 0, HEAD_BYTES):
        return is_named and not stream.is_all_in_view
    vertices, _, edges = _text_in_view(stream).partition("\n#\n")
    rows = [line.split() for line in vertices.splitlines()]
    ids = {row[0] for row in rows}
    ends = {end for line in edges.splitlines() for end in line.split()[:2]}
    are_labels = all(row[1:] in ([], row[:1]) or row[1] not in ids for row in rows)
    return is_named or (len(ids) == len(rows) and set() < ends <= ids and are_labels)


def _tabular(stream: Stream, options: Options, where: str) -> str:
    grid = Grid.of(stream, options)
    square = grid.square(options)
    if square and square.likeness == Likeness.EVIDENT:
        return "adjacency-matrix"
    rows, view = grid.rows, grid.view
    if any(map(named_ends, rows[:3])) or any("\n" in line.text for line in grid.lines):
        return "edges"
    # Weights in a numbered column say that the rows are edges.
    is_open = not (options.weight or "").isdigit()
    if (
        is_open
        and len(grid.lines) < 4
        and (is_transposed(rows) or (not view.is_all and len(rows) == 1))
    ):
        raise InputError(
            f"{where}: this could be a row of tails and a row of heads; use --format transposed, "
            f"or {_AS_EDGES}"
        )
    if is_open and square and square.likeness:
        raise InputError(
            f"{where}: this could be an adjacency matrix; use --format adjacency-matrix, or "
            f"{_AS_EDGES}"
        )
    if (
        is_open
        and is_incidence(rows)
        and is_incidence(view.rows(EVIDENCE_ROWS)[len(grid.titles) :])
    ):
        raise InputError(
            f"{where}: this looks like an adjacency matrix that is not square, as of a two-mode "
            f"network; save it as an edge list, or use {_AS_EDGES}"
        )
    if (
        is_open
        and is_adjacency_list(_below_header(view.rows(len(grid.titles) + len(rows))))
        and is_adjacency_list(_below_header(view.rows(EVIDENCE_ROWS)))
    ):
        raise InputError(f"{where}: {MAY_BE_LISTS}")
    return "edges"


def _below_header(rows: Sequence[Sequence[str]]) -> Sequence[Sequence[str]]:
    """Without the rows of words above numbers."""
    is_numeric = [is_number("".join(row[:1])) for row in rows]
    return rows[is_numeric.index(True) :] if 2 * sum(is_numeric) > len(rows) else rows
