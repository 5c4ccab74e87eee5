"""Reading a graph back as labelled arcs, and writing one in each format."""

import bz2
import csv
import gzip
import io
import lzma

import pytest
import zstandard

from dicut_spec.errors import InputError
from dicut_streaming.reading import load_graph

COMPRESSORS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "zstd": zstandard.ZstdCompressor(write_checksum=True).compress,
}


def arcs(graph, **reading):
    loaded = load_graph(graph, **reading)
    return [(loaded.labels[tail], loaded.labels[head]) for tail, head in loaded.edges.tolist()]


def spell(pairs):
    return " ".join(f"{tail}>{head}" for tail, head in pairs)


def keys(source):
    return [
        pair
        for batch in source.batches()
        for pair in zip(batch.tails.tolist(), batch.heads.tolist(), strict=True)
    ]


def refusal(graph, **reading):
    with pytest.raises(InputError) as caught:
        load_graph(graph, **reading)
    message = str(caught.value)
    assert message.isprintable()
    return message


def both_ways(pairs):
    return [arc for tail, head in pairs for arc in ((tail, head), (head, tail))]


def delimited(rows, separator=",", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _lines(template, pairs):
    return "".join(template.format(*pair) + "\n" for pair in pairs)


def _gml(pairs, n):
    nodes = _lines("node [ id {} ]", zip(range(1, n + 1)))
    return f"graph [\ndirected 1\n{nodes}{_lines('edge [ source {} target {} ]', pairs)}]\n"


def _graphml(pairs, _):
    edges = _lines('<edge source="{}" target="{}"/>', pairs)
    return f'<graphml><graph edgedefault="undirected">\n{edges}</graph></graphml>\n'


def _matrix_market(symmetry):
    banner = f"%%MatrixMarket matrix coordinate pattern {symmetry}\n"
    return lambda pairs, n: f"{banner}{n} {n} {len(pairs)}\n" + _lines("{} {}", pairs)


# For each form: the text of (pairs, n) on the vertices 1..n, and whether it is undirected.
FORMS = {
    "plain": (lambda pairs, n: _lines("{} {}", pairs), False),
    "aligned": (lambda pairs, n: _lines("{:>6} {:>6} ", pairs), False),
    "tsv": (lambda pairs, n: _lines("{}\t{}\t1700000000.5", pairs), False),
    "csv": (lambda pairs, n: "Edges\n\nTarget;Source\n" + _lines("{1};{0}", pairs), False),
    "quoted": (lambda pairs, n: delimited([("a", "b"), *pairs], ",", csv.QUOTE_ALL), False),
    "gephi": (lambda pairs, n: "Source,Target,Type\n" + _lines("{},{},Undirected", pairs), True),
    "snap": (
        lambda pairs, n: f"# Nodes: {n} Edges: {len(pairs)}\n" + _lines("{}\t{}", pairs),
        False,
    ),
    "konect": (
        lambda pairs, n: f"% sym positive\n% {len(pairs)} {n} {n}\n" + _lines("{} {}", pairs),
        True,
    ),
    "rudy": (lambda pairs, n: f"{n} {len(pairs)}\n" + _lines("{} {} 1", pairs), True),
    "general": (_matrix_market("general"), False),
    "symmetric": (_matrix_market("symmetric"), True),
    "dimacs": (
        lambda pairs, n: f"c x\np sp {n} {len(pairs)}\n" + _lines("a {} {} 9", pairs),
        False,
    ),
    "coloring": (lambda pairs, n: f"p edge {n} {len(pairs)}\n" + _lines("e {} {}", pairs), True),
    "pajek": (lambda pairs, n: f"*Vertices {n}\n*Arcs\n" + _lines("{} {}", pairs), False),
    "pajek-lists": (lambda pairs, n: f"*Vertices {n}\n*Edgeslist\n" + _lines("{} {}", pairs), True),
    "gml": (_gml, False),
    "graphml": (_graphml, True),
}
