"""The formats of the field's tools, spelled as those tools and their users spell them."""

# One case on each line reads better than lines of even length.
# ruff: noqa: E501

import io
import re

import numpy as np
import pytest
from scipy import sparse

from dicut_spec.errors import InputError
from dicut_streaming.reading import load_graph
from support.reading import arcs, refusal, spell

YED_GML = """Creator\t"yFiles"
Version\t"2.18"
graph
[
\thierarchic\t1
\tlabel\t""
\tdirected\t1
\tnode [ id 0 label "C:\\" isGroup 1 graphics [ x -1.5E2 fill "#FFCC00" ] ]
\tnode [ id 1 label "two
lines ]" gid 0 score NaN ]
\tedge [ source 1 target 0 graphics [ Line [ point [ x 0.0 ] ] target 7 ] ]
]
"""
YED_GRAPHML = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns:y="urn:y"><key for="node" id="d6" yfiles.type="nodegraphics"/>
<graph edgedefault="directed" id="G"><data key="d0" xml:space="preserve"/>
<node id="n0" yfiles.foldertype="group"><data key="d6"><y:Shape><y:edge/></y:Shape></data>
<graph edgedefault="directed" id="n0:"><node id="n0::a"/><node id="n0::b"/>
<edge source="n0::a" target="n0::b"/></graph></node>
<edge id="e0" source="n0::b" target="n0"><data key="d9"><y:Arrows source="none" target="standard"/></data></edge>
</graph></graphml>"""
GEPHI_GEXF = """<?xml version='1.0' encoding='UTF-8'?>
<gexf xmlns:viz="urn:viz" version="1.3"><meta><creator>Gephi 0.10</creator></meta>
<graph defaultedgetype="directed" mode="dynamic">
<attributes class="edge"><attribute id="0" title="calls" type="integer"><default>1</default></attribute></attributes>
<nodes><node id="a"><viz:size value="1"/></node><node id="b"/><node id="c"/></nodes>
<edges><edge id="0" source="a" target="b" weight="2.0"><spells><spell start="1"/></spells></edge>
<edge id="1" source="b" target="c" type="undirected"><attvalues><attvalue for="0" value="2"/></attvalues></edge>
</edges></graph></gexf>"""
GEPHI_GDF = """nodedef> name VARCHAR,label VARCHAR,color VARCHAR
a,"A, the first",'0,0,0'
edgedef> node1,node2,weight DOUBLE,directed BOOLEAN,color VARCHAR
a,"b, jr",2.0,true,'1,2,3'
c,a,1.0,false,'1,2,3'
"""
MATRIX = "%%MatrixMarket matrix "

# The text, the options, the arcs, and words of the note on how it was read.
READ = [
    (YED_GML, {}, "1>0", ""),
    (YED_GRAPHML, {}, "n0::a>n0::b n0::b>n0", ""),
    (GEPHI_GEXF, {}, "a>b b>c c>b", "GEXF"),
    (GEPHI_GEXF, {"weight": "weight"}, "a>b a>b b>c c>b", "GEXF"),
    (GEPHI_GEXF, {"weight": "calls", "directed": True}, "a>b b>c b>c", "direction that was asked"),
    (GEPHI_GDF, {"weight": "weight"}, "a>b, jr a>b, jr c>a a>c", "GDF"),
    ("digraph { a -> b -> c; a -> b }", {}, "a>b b>c a>b", "DOT"),
    ("strict graph G { a -- b; b -- a }", {}, "a>b b>a", "DOT"),
    ("digraph { {a b} -> subgraph s {c -> d} }", {}, "c>d a>c a>d b>c b>d", "DOT"),
    ('/* x -> y */ digraph "g" {\n# z\n"a":n:e -> "b" + "c" [label="p -> q"] // r -> s\nrankdir=LR }', {}, "a>bc", "DOT"),
    ("digraph { edge [weight=2]; a -> b; b -> <<i>c</i>> [weight=1] }", {"weight": "weight"}, "a>b a>b b><i>c</i>", "DOT"),
    ("digraph { a -> b [dir=back] }", {}, "a>b", "drawn"),
    ("DL\nn = 3\nformat = edgelist1\nlabels embedded:\ndata:\nann bob 2.0\nBOB cy 1\ncy ann 0\n", {}, "ann>bob bob>cy", "UCINET"),
    ("dl n=3 format=nodelist1\nlabels:\na,b,c\ndata:\n1 2 3\n3 1\n", {}, "a>b a>c c>a", "UCINET"),
    ("dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 1\n", {}, "2>1 1>2 3>2 2>3", "UCINET"),
    ("dl n=2\nlabels embedded\ndata:\nx y\ny 2 0\nx 0 0\n", {"weight": "weight"}, "y>x y>x", "UCINET"),
    ("% c\n3 2 1\n2 2\n1 2 3 1\n2 1\n", {"weight": "weight"}, "1>2 1>2 2>1 2>1 2>3 3>2", "METIS"),
    ("4 2\n2\n1 4\n\n2\n", {}, "1>2 2>1 2>4 4>2", "METIS"),
    ("1: 2 3\n2: 3\n3:\n", {}, "1>2 1>3 2>3", "adjacency list"),
    ("1 a\n2 b\n#\n2 1 likes\n", {}, "2>1", "TGF"),
    ("0 1 0\n0 0 2\n1 0 0\n", {"weight": "weight"}, "0>1 1>2 1>2 2>0", "adjacency matrix"),
    (",a,b,c\nc,1,,\na,,1,\nb,,,\n", {}, "c>a a>b", "adjacency matrix"),
    (MATRIX + "array integer general\n2 2\n0\n1\n0\n0\n", {}, "2>1", "adjacency matrix"),
    (MATRIX + "coordinate real general\n2 2 2\n1 2 -0.0e+00\n2 1 .5\n", {}, "2>1", "zeros"),
    ("*Vertices 3 1\n*Matrix\n1 0\n", {}, "1>2 2>1", "two-mode"),
    ("p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", {}, "1>2 2>1 2>3 3>2", "both directions"),
    ("p tw 2 1\n1 2\n", {}, "1>2 2>1", ""),
    ("[(1, 2), (2, 3)]", {}, "1>2 2>3", "brackets"),
    ("3 3\na b\nb c\nc a\n", {"skip_lines": 1}, "a>b b>c c>a", ""),
    ("3 4\na b\nb c\nc a\na c\n", {}, "a>b b>c c>a a>c", "count"),
    ("source,from,to\nwiki,1,2\n", {}, "1>2", "'from' to 'to'"),
    ("source_name,source_id,target_id,target_name\na,1,2,b\n", {}, "a>b", "'target_name'"),
    ("a,b,start,end\nx,y,1700000000,1700000005\ny,z,#REF!,1700000009\n" + "".join(f"z,x,17000001{i}0,17000002{i}0\n" for i in range(7)), {}, "x>y y>z" + " z>x" * 7, "'a' to 'b'"),
]  # fmt: skip

# Edge lists that come close to a lookalike.
EDGE_LISTS = [
    "0 1 5\n1 0 3\n1 2 4\n",
    "1 2 3\n2 3 4\n3 4 1\n4 1 2\n",
    "10.0.251.158,192.168.1.15,4\n10.0.129.200,192.168.1.3,2\n10.0.17.4,192.168.1.15,1\n",
    "375 1 1\n292 7 2\n599 12 4\n384 1 2\n98 15 4\n816 7 5\n41 3 3\n",
    "u9837 i110 2\nu11063 i82 4\nu238 i110 4\nu3089 i7 1\nu51 i82 5\nu770 i9 3\n",
    "1,0,3\n2,0,3\n3,2,4\n4,2,4\n5,1,5\n6,2,2\n7,2,1\n8,3,5\n",
    "Paris (TX)\tRome (GA)\nRome (GA)\tOslo\n",
    "v1 v2\n",
]

# The text, and words of the refusal.
REFUSED = [
    ("digraph { a -> b", "line 1: this is not valid Graphviz DOT"),
    ("digraph { a -- b }", "expected '->'"),
    ("digraph { a -> b }\ndigraph { c -> d }", "line 2: a second graph"),
    (GEPHI_GEXF[:-10], "truncated"),
    (YED_GML.replace("source 1", "source 5"), "no node has the id '5'"),
    ('<graphml><graph><hyperedge/></graph></graphml>', "hyperedge"),
    (GEPHI_GDF.partition("edgedef")[0], "truncated"),
    (GEPHI_GDF.replace("false", "maybe"), "line 5: this is not valid GDF"),
    ("dl nr=2 nc=3\ndata:\n1 0 1\n0 1 0\n", "one-mode"),
    ("dl n=3\ndata:\n0 1 0\n0 0 1\n", "truncated"),
    ("dl n=2 format=edgelist1\ndata:\n1 3\n", "'3' is not one of its 2 vertices"),
    (",a,b,c\na,0,1,0\nb,1,0,0\n", "3 columns but 2 rows"),
    (",x,y,z\na,0,1,0\nb,1,0,0\nc,1,1,0\nd,0,0,1\n", "two-mode"),
    ("0,1,0,0,a\n0,0,1,0,b\n1,0,0,1,c\n0,1,0,0,d\n", "adjacency matrix"),
    ("edge(1,2).\nedge(2,3).\n", "bracket"),
    ("- [1, 2]\n- [2, 3]\n", "bracket"),
    ("2),(1\n3),(2\n", "bracket"),
    ("1,2\n" * 200 + "(2,3)\n", "line 201: a bracket"),
    ("  (0, 1)\t1.0\n  (1, 2)\t1.0\n", "one vertex or a whole edge"),
    ("[(1, 2), (2, 3), ..., (8, 9)]", "shortened"),
    ("   source  target\n0  4  2\n1  2  3\n2  3  4\n", "--columns"),
    ("".join(f"0 pp {head}\n" for head in range(1, 200)), "--columns 1,3"),
    ("".join(f"{row},0,{3 * row + 1}\n" for row in range(200)), "--columns 2,3"),
    ("".join(f"{row // 2 * 20} {row} {row * 7 % 90}\n" for row in range(90)), "--columns 2,3"),
    ("0.5 1 7\n0.25 1 8\n", "--columns 2,3"),
    ("0 5 6 7 8\n1 5 6 7 9\n2 4 6 8 9\n", "--format adjacency-list"),
    ("citing,1,1,2,3,4,5,5,6,2\ncited,2,3,3,4,1,2,4,5,6\n", "--format transposed"),
    ("layer,p,q\n1,1,2\n1,2,3\n", "--columns"),
    ("e0,0,1\ne1,0,2\ne2,1,3\n", "--columns 2,3"),
    ("7 5\n1 2\n1 3\n2 3\n3 4\n4 1\n5 2\n5 4\n", "--skip-lines 1"),
    ("fan,idol\n1,2\n2,3\n3,1\nstar,admirer\n1,3\n", "line 5: 'star' and 'admirer' look like a header"),
    ("1,2\n2,1.23457E+11\n", "lost its last digits"),
    ("@prefix a: <urn:a> .\n", "Turtle"),
    ('(tlp "2.3"\n', "Tulip"),
    ("*Node data\nID\n", "VNA"),
    ("\x1b[1m" + MATRIX, "color codes"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "reading", "expected", "noted"), READ)
def test_read(save, text, reading, expected, noted):
    for saved in (text, text.replace("\n", "\r\n").encode("utf-8-sig")):
        assert spell(arcs(save(saved), **reading)) == expected
        notes = load_graph("g", **reading).notes
        assert any(noted in note for note in notes) if noted else notes == ()


@pytest.mark.parametrize("text", EDGE_LISTS)
def test_an_edge_list_is_not_refused(save, text):
    mark = "\t" if "\t" in text else "[ ,]"
    assert arcs(save(text)) == [tuple(re.split(mark, line)[:2]) for line in text.splitlines()]


@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_refused(save, text, cause):
    assert cause in refusal(save(text))


@pytest.mark.parametrize(
    ("text", "reading", "expected"),
    [
        ("1 2 3\n2 3\n3 1\n", {"format": "adjacency-list"}, "1>2 1>3 2>3 3>1"),
        ("1 2 3\n2 3\n3 1\n", {"format": "edges"}, "1>2 2>3 3>1"),
        ("1,1,2,3\n2,3,3,1\n", {"format": "transposed"}, "1>2 1>3 2>3 3>1"),
        ("p" + ",1" * 8 + "\nq" + ",2,3" * 4, {"format": "transposed"}, " ".join(["1>2 1>3"] * 4)),
        ("1 1 0\n0 0 1\n0 1 0\n", {"format": "adjacency-matrix"}, "0>1 1>2 2>1"),
        ("a knows b\nb knows c\nc likes a\n", {"columns": "1,3"}, "a>b b>c c>a"),
        ("<a> <r> <b> .\n", {"columns": "1,3", "separator": "space"}, "<a>><b>"),
    ],
)
def test_the_flag_that_a_refusal_offers_settles_it(save, text, reading, expected):
    flag, value = next(iter(reading.items()))
    assert f"--{flag} {value}" in refusal(save(text))
    assert spell(arcs("g", **reading)) == expected


def test_a_damaged_file_is_read_or_refused_in_one_line(save):
    rng = np.random.default_rng(0)
    scraps = ["", "", *"\"\n,()[]{}<>#:' 0²", "9" * 30]
    for text, *_ in READ:
        for start in rng.integers(len(text), size=12):
            save(text[:start] + rng.choice(scraps) + text[start + rng.choice([0, 1, 9]) :])
            try:
                load_graph("g")
            except InputError:
                assert refusal("g").startswith(("g: ", "g, "))


def npz(write, *arrays, **named):
    write(sink := io.BytesIO(), *arrays, **named)
    return sink.getvalue()


def test_npz(save):
    matrix = npz(sparse.save_npz, sparse.csr_array(([1, 0], ([0, 1], [1, 0]))))
    assert arcs(save(matrix)) == [("0", "1")]
    assert "adjacency matrix" in load_graph("g").notes[0]
    assert spell(arcs(save(npz(np.savez, dst=[2, 3], src=[1, 2])))) == "1>2 2>3"
    assert "it holds 'x', 'y'" in refusal(save(npz(np.savez, x=[1], y=[2])))
    assert "cannot read this .npz file" in refusal(save(matrix[:-30]))
    assert "allow_pickle" in refusal(save(npz(np.savez, np.array([[1, None]]))))
