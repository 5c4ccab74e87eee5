"""What the names of columns say about which of them hold the ends of an edge."""

import re
from collections.abc import Sequence
from itertools import combinations, product

TAIL_WORDS = ("source", "src", "from", "tail", "origin", "sender", "start")
HEAD_WORDS = (
    *("target", "tgt", "dst", "dest", "destination", "to"),
    *("head", "sink", "receiver", "recipient", "end"),
)
_AFFIX = "(node|vertex)?(id|name|label)?"
_PARTNERS = {"source": "target", "from": "to", "tail": "head", "start": "end"}
_TAIL = re.compile(f"(node)?({'|'.join(TAIL_WORDS)}){_AFFIX}")
_HEAD = re.compile(f"(node)?({'|'.join(HEAD_WORDS)}){_AFFIX}")
_NUMBERED = re.compile("(?:node|vertex|id|user|name)(?:id)?([0-9]+|[a-c])")

# Words by which the names of two ends differ. The first kind also says which is the tail.
_DIRECTED = {
    *((tail, head) for tail in (*TAIL_WORDS, "orig") for head in HEAD_WORDS),
    *(("caller", "callee"), ("citing", "cited"), ("subject", "object"), ("payer", "payee")),
    *(("follower", "followee"), ("follower", "followed"), ("pickup", "dropoff"), ("pu", "do")),
    ("departure", "arrival"),
}
_EITHER_WAY = [
    set(pair.split("/"))
    for pair in (
        *("u/v", "i/j", "a/b", "0/1", "1/2", "row/col", "row/column", "parent/child"),
        *("winner/loser", "home/away", "buyer/seller", "ego/alter", "exporter/importer"),
    )
]
_TIMES = "time|timestamp|datetime|date|year|month|day|hour|at|ts|epoch"
_MEASURES = "weight|count|amount|score|rating|duration|distance|cost|length|bytes|degree|goals"
_NO_VERTEX = re.compile(f"{_TIMES}|{_MEASURES}|type|port|lat|latitude|lon|lng|longitude|pos")
_NO_ID = re.compile("weight|type|time|timestamp|date|index|edgeid|unnamed0")
_NO_ID_OF_THREE = re.compile("id|datetime|rowid|rownumber|idx|relation|relationship|predicate|rel")
_HEADING = re.compile(
    "no|nr|num|number|row|seq|serial|edge|edgeno|layer|step|timestep|snapshot|frame|period|round"
    "|season|year|month|week|day"
)
# What polars, R, Spark, Arrow, Excel and others call a column that was given no name.
_DEFAULT = re.compile(r"(column|col|v|x|c|f|var|field|unnamed)[0-9]{1,3}")
_THING = re.compile(
    "(node|vertex|id|name|user|person|people|friend|actor|author|gene|protein|page|paper|city"
    "|station|airport|country|team|player|item|entity|character|account|address|product|movie"
    "|customer|employee|manager|neighbou?r|word|species|company|hero|interactor)(id|name)?[12ab]?"
)

Ends = tuple[int, int]


def word(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def _words(name: str) -> list[str]:
    """`startStation_ID2` is start, station, id and 2."""
    return [each.lower() for each in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|\d+", name)]


def named_ends(names: Sequence[str]) -> Ends | None:
    """The columns whose names mark them as tail and head, such as Source and Target."""
    words = list(map(word, names))
    tails, heads = (
        {index: found for index, each in enumerate(words) if (found := end.fullmatch(each))}
        for end in (_TAIL, _HEAD)
    )
    if tails and heads:
        tail, head = min(product(tails, heads), key=lambda at: _misfit(tails[at[0]], heads[at[1]]))
        # In a knowledge graph, a relation runs from its head to its tail.
        is_fact = words[head].startswith("head") and any(each.startswith("rel") for each in words)
        return (head, tail) if is_fact and head < tail else (tail, head)
    numbered = [
        (found[1], index)
        for index, each in enumerate(words)
        if (found := _NUMBERED.fullmatch(each))
    ]
    if [mark for mark, _ in sorted(numbered)] in (["1", "2"], ["a", "b"]):
        return min(numbered)[1], max(numbered)[1]
    return None


def _misfit(tail: re.Match[str], head: re.Match[str]) -> tuple[int, bool, bool]:
    """Least for the best pair: source_id goes with target_id, and a lone source may be a credit."""
    # start and end may be times, so they count only where nothing else does.
    times = (tail[0] == "start") + (head[0] == "end")
    is_odd = _PARTNERS.get(tail[2]) != head[2] and head[2] in _PARTNERS.values()
    return times, tail[4] != head[4], is_odd


def paired_ends(names: Sequence[str]) -> dict[Ends, bool]:
    """Columns named as a pair, and whether the names say which is the tail.

    >>> paired_ends(["to_bank", "from_bank", "from_date", "to_date", "gene1", "gene2"])
    {(1, 0): True, (4, 5): False}
    """
    words = [[] if _DEFAULT.fullmatch(word(name)) else _words(name) for name in names[:64]]
    pairs: dict[Ends, bool] = {}
    for (left, one), (right, other) in combinations(enumerate(words), 2):
        if len(one) != len(other) or any(map(_NO_VERTEX.fullmatch, one)) or {"x", "y"} & set(one):
            continue
        differing = [(this, that) for this, that in zip(one, other, strict=True) if this != that]
        if len(differing) != 1:
            continue
        if differing[0] in _DIRECTED:
            pairs[left, right] = True
        elif differing[0][::-1] in _DIRECTED:
            pairs[right, left] = True
        elif set(differing[0]) in _EITHER_WAY:
            pairs[left, right] = False
    return pairs


def is_no_id(name: str, width: int) -> bool:
    """Whether a column of this name, among `width` columns, is surely not an end."""
    return bool(
        _NO_ID.fullmatch(word(name)) or (width > 2 and _NO_ID_OF_THREE.fullmatch(word(name)))
    )


def is_heading(name: str) -> bool:
    """Whether a first column of this name would number the rows or group them."""
    return _HEADING.fullmatch(word(name)) is not None


def is_attribute(name: str) -> bool:
    """Whether the name is that of a time or a quantity."""
    return any(map(_NO_VERTEX.fullmatch, _words(name)))


def are_default(names: Sequence[str]) -> bool:
    return all(_DEFAULT.fullmatch(word(name)) for name in names)


def sound_like_columns(names: Sequence[str]) -> bool:
    """Whether a row of text reads as a header, and not as the names of two vertices."""
    if are_default(names[:2]) or all(_THING.fullmatch(word(name)) for name in names[:2]):
        return True
    return any(
        is_directed or not {_words(names[tail])[-1]} & set("ab012")
        for (tail, _), is_directed in paired_ends(names).items()
    )


def are_siblings(name: str, other: str) -> bool:
    """Whether two labels come from one series, as node1 and node73 do, or u and w."""
    series = [
        re.sub(r"[0-9]+$|(?<![a-z])[a-z]$|(?<=[a-z])[A-Z]$", "*", each) for each in (name, other)
    ]
    return series[0] == series[1] and series[0].endswith("*") and not other.isdigit()
