"""One graph as people and programs lay it out, and graphs of several shapes to lay out."""

import json
from collections import Counter

import numpy as np

from dicut_spec.errors import InputError
from support.reading import arcs

SHAPES = ("sparse", "dense", "hubs", "regular", "bipartite", "tree")


def graph_of(shape, n, rng):
    """Distinct arcs on the vertices 0..n-1, by tail."""
    if shape == "regular":
        heads = [rng.choice(n - 1, 3, replace=False) for _ in range(n)]
        pairs = [(tail, head + (head >= tail)) for tail in range(n) for head in heads[tail]]
    elif shape == "tree":
        pairs = [(rng.integers(child), child) for child in range(1, n)]
    elif shape == "bipartite":
        pairs = rng.integers([0, n // 2], [n // 2, n], (3 * n, 2))
    elif shape == "hubs":
        pairs = (n * rng.random((3 * n, 2)) ** 3).astype(int)
    else:
        pairs = rng.integers(n, size=(2 * n if shape == "sparse" else min(n, 20) * n // 2, 2))
    return sorted({(int(tail), int(head)) for tail, head in pairs if tail != head})


def words(n, rng):
    letters = rng.choice(list("bcdfgklmnprstvz"), (n, 5))
    return ["a".join(each) + "o" for each in letters]


LABELS = {
    "from 0": lambda n, rng: list(map(str, range(n))),
    "from 1": lambda n, rng: list(map(str, range(1, n + 1))),
    "series": lambda n, rng: [f"user{number}" for number in range(1, n + 1)],
    "words": words,
}


class Case:
    """A graph with labels, and the numbers that a table may hold beside its ends."""

    def __init__(self, shape, n, labels, is_sorted, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.name = f"{shape}, {n} vertices {labels}, sorted {is_sorted}, seed {seed}"
        self.n, self.labels = n, LABELS[labels](n, rng)
        self.numbered = graph_of(shape, n, rng)
        if not is_sorted:
            self.numbered = [self.numbered[at] for at in rng.permutation(len(self.numbered))]
        self.pairs = [(self.labels[tail], self.labels[head]) for tail, head in self.numbered]
        self.is_numeric = self.labels[0].isdigit()

    def lines(self, template, top=""):
        draws = self.rng.integers(1, [10, 1000, 4], (len(self.pairs), 3))
        relations = ["", "knows", "likes", "works_with"]
        return top + "".join(
            template.format(
                u=u, v=v, i=i, j=i + 1, w=w, big=big, r=relations[r], t=1_700_000_000 + 7 * i,
                end=1_700_000_000 + 7 * i + big, day=f"2024-03-{1 + i % 28:02}", x=big / 8,
            ) + "\n"
            for i, ((u, v), (w, big, r)) in enumerate(zip(self.pairs, draws, strict=True))
        )  # fmt: skip

    def values(self):
        return [tuple(map(int, pair)) if self.is_numeric else pair for pair in self.pairs]

    def neighbors(self):
        lists = {label: [] for label in self.labels}
        for tail, head in self.pairs:
            lists[tail].append(head)
        return lists

    def lists(self, after, between, keeps_sinks=True):
        rows = self.neighbors().items()
        kept = [(tail, heads) for tail, heads in rows if heads or keeps_sinks]
        lines = (tail + after + between.join(heads) for tail, heads in kept)
        return "".join(line.rstrip(" ,\t") + "\n" for line in lines)

    def matrix(self, separator, corner=None, has_side=False, one="1", zero="0"):
        cells = np.full((self.n, self.n), zero, object)
        cells[tuple(np.transpose(self.numbered))] = one
        rows = [[self.labels[at]] * has_side + list(row) for at, row in enumerate(cells)]
        top = [] if corner is None else [[*corner, *self.labels]]
        return "".join(separator.join(row) + "\n" for row in top + rows)

    def joined(self, template, top, second):
        lines = self.lines(template).splitlines(keepends=True)
        return "".join([top, *lines[:-2], second, *lines[-2:]])


def _table(template, top=""):
    return lambda case: case.lines(template, top)


# Edge lists, which must be read.
PLAIN = {
    "pairs": _table("{u} {v}"),
    "csv": _table("{u},{v}"),
    "weights": _table("{u} {v} {w}"),
    "large weights": _table("{u}\t{v}\t{big}"),
    "fractions": _table("{u},{v},{x}"),
    "times": _table("{u} {v} {t}"),
    "weights and times": _table("{u},{v},{w},{t}"),
    "intervals": _table("{u} {v} {t} {end}"),
    "row numbers last": _table("{u},{v},{i}"),
    "relations last": _table("{u}\t{v}\t{r}"),
    "many columns": _table("{u};{v};{day};{w};{r};{x};{big}"),
    "dictionaries": _table("{u} {v} {{'weight': {w}, 'kind': '{r}'}}"),
    "header": _table("{u},{v},{w}", "Source,Target,Weight\n"),
    "other header": _table("{u},{v},{w},{day}", "fan,idol,stars,since\n"),
    "attribute pairs": _table("{u},{v},{day},{day}", "u,v,from_date,to_date\n"),
    "pandas": _table("{i},{u},{v}", ",source,target\n"),
    "single quotes": _table("'{u}','{v}'"),
}
# These have one sensible reading too.
EVIDENT = {
    "tuples": _table("({u}, {v})"),
    "lists": _table("  [{u},{v}],", "Edges:\n"),
    "printed": lambda case: "".join(f"{pair}\n" for pair in case.values()),
    "printed list": lambda case: f"edges = {case.values()}\n",
    "printed with data": _table("('{u}', '{v}', {{'weight': {w}}})"),
    "numpy": lambda case: np.array2string(np.array(case.values()), threshold=10**9),
    "json pairs": lambda case: json.dumps(case.values(), indent=1),
    "json lines": _table('{{"from": "{u}", "to": "{v}"}}'),
    "angles": _table("<{u},{v}>"),
    "braces": _table("{{{u}, {v}}}"),
    "quoted rows": _table('"{u},{v}"', '"from,to"\n'),
    "single-quoted rows": _table("'{u} {v}'"),
    "polars": _table("{u},{v}", "column_0,column_1\n"),
    "spark": _table("{u},{v}", "_c0,_c1\n"),
    "r csv": _table('"{j}","{u}","{v}"', '"","V1","V2"\n'),
    "trips": _table("R{i},{u},{v}", "ride_id,start_station_name,end_station_name\n"),
    "transfers": _table("{big},{v},{u},{x}", "blockNumber,toAddress,fromAddress,value\n"),
    "calls": _table("{u},{v},{t},{end}", "caller,callee,start,end\n"),
    "facts": _table("{u}\t{r}\t{v}", "head\trelation\ttail\n"),
    "sentences": _table("{u},{r},{v}", "subject,predicate,object\n"),
    "neo4j": _table("{u},{r},{v}", ":START_ID(Person),:TYPE,:END_ID(Person)\n"),
    "joined": lambda case: case.joined("{u},{v}", "from,to\n", "\ufefffrom,to\n"),
    "lists with colons": lambda case: case.lists(": ", ", "),
    "networkx lists": lambda case: (
        "#x\n# GMT Mon Jan  1 10:00:00 2024\n# \n" + case.lists(" ", " ")
    ),
    "labelled matrix": lambda case: case.matrix(",", [""], True),
    "gephi matrix": lambda case: case.matrix(";", [""], True, "1.0", "0.0"),
    "sheet matrix": lambda case: case.matrix("\t", ["from/to"], True, "1", ""),
    "matrix with a header": lambda case: case.matrix(",", []),
    "matrix with row labels": lambda case: case.matrix(" ", None, True),
}
# These may be refused.
DOUBTFUL = {
    "triples": _table("{u}\t{r}\t{v}"),
    "one relation": _table("{u} pp {v}"),
    "n-triples": _table("{u} <urn:{r}> {v} ."),
    "arrows": _table("{u} -> {v}"),
    "time first": _table("{t} {u} {v}"),
    "date first": _table("{day},{u},{v},{w}"),
    "time first, named": _table("{t},{u},{v}", "when,fan,idol\n"),
    "id first": _table("e{i},{u},{v}"),
    "id first, named": _table("e{i},{u},{v}", "call,fan,idol\n"),
    "id and time first": _table("{j},{day},{u},{v}"),
    "row numbers": _table("{i},{u},{v}"),
    "row numbers from 1": _table("{j}\t{u}\t{v}\t{x}"),
    "r table": _table('"{j}" {u} {v}', '"V1" "V2"\n'),
    "intervals, named": _table("{u},{v},{t},{end}", "fan,idol,start,end\n"),
    "dates, named": _table("{u},{v},{day},{day}", "fan,idol,from,to\n"),
    "joined, swapped": lambda case: case.joined("{u},{v}", "from,to\n", "To,From\n"),
    "joined, headless": lambda case: case.joined("{u} {v}", "", "source target\n"),
    "joined by pandas": lambda case: case.joined("{i},{u},{v}", ",0,1\n", ",0,1\n"),
    "count": lambda case: case.lines("{u} {v}", f"{case.n}\n"),
    "sizes": lambda case: case.lines(
        "{u} {v} 1.0", f"{case.n} {case.n} {len(case.pairs)}\n" * case.is_numeric
    ),
    "adjacency list": lambda case: case.lists(" ", " "),
    "adjacency list, no sinks": lambda case: case.lists(",", ",", False),
    "adjacency list in a cell": lambda case: case.lists("\t", ",", False),
    "transposed": lambda case: "".join(
        ",".join(ends) + "\n" for ends in zip(*case.pairs, strict=True)
    ),
    "printed transposed": lambda case: str(
        [list(ends) for ends in zip(*case.values(), strict=True)]
    ),
}
LAYOUTS = PLAIN | EVIDENT | DOUBTFUL


def verdict(case, layout, path):
    """right, wrong, or the message of the refusal."""
    try:
        read = arcs(path)
    except InputError as error:
        return str(error)
    if layout == "single quotes":
        read = [(tail.strip("'"), head.strip("'")) for tail, head in read]
    return "right" if Counter(read) == Counter(case.pairs) else "wrong"
