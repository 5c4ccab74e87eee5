"""Text in each format: the arcs that it gives, the notes on it, or the refusal."""

# One case on each line reads better than lines of even length.
# ruff: noqa: E501

import pytest

from dicut_streaming.reading import load_graph
from dicut_streaming.reading.formats import lines
from dicut_streaming.reading.text.tokenizer import MAX_LINE_BYTES
from support.reading import arcs, refusal, spell

MATRIX = "%%MatrixMarket matrix coordinate "
GML = "graph [ {} node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 {} ] ]"
GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{}</graphml>'
WEIGHT_KEY = '<key id="w" for="edge" attr.name="weight" attr.type="int"><default>2</default></key>'

# Wording that several messages share.
FURTHER = "g: edges run from column 1 to column 2, and further columns are ignored; see --weight"
AS_HEADER = " is read as a header; use --no-header if it is an edge"
AS_EDGE = " is read as an edge; use --header if it names the columns"
IGNORED = " ignored; see --weight and --columns"
IS_TEXT = " is text, while others are plain numbers; each spelling is a vertex of its own"
WHOLE = "; --weight takes whole, non-negative multiplicities"
CONTROL = "g, line 2: there is a control character, so the file is damaged, is not text, or needs --encoding: "
UNCLOSED = ": a quote is not closed on its line, and an id cannot span lines: "
COMMENT = " could be a comment or an edge; use --comments '#' to skip such lines, or --comments '' to read them"
FOREIGN = ", which is not read; {}, or use --format edges if it is an edge list"
OR_LISTS = "; for an adjacency list, use --format adjacency-list"
NAME_THEM = "; name the id columns with --columns"
NOT_RUDY = "; if it is not a rudy file and that line is an edge, use --format edges"
NO_COUNT = (
    ", which no count of edges can stand for; --columns 1,2 reads the edges without their weights"
)

# The text, the options, the arcs, and the notes.
READ = [
    ("1 2\r2 3\r\n3 4", {}, "1>2 2>3 3>4", []),
    ("\n  1 \t 2  \n \t\n2\t3\n\x1a", {}, "1>2 2>3", []),
    ("1, 2\n,\n2 ,3,\n", {}, "1>2 2>3", []),
    ("1|2\n2|3\n", {}, "1>2 2>3", []),
    ("1;2;0,5\n2;3;1,5\n", {}, "1>2 2>3", [FURTHER]),
    ("1 2 0,5\n2 3 1,5\n", {}, "1>2 2>3", [FURTHER]),
    ("1 2\t99\n2 3\t98\n", {}, "1>2 2>3", [FURTHER]),
    ("1\t\t2\n2\t\t3\n", {}, "1>2 2>3", []),
    ("sep=:\n1:2\n", {}, "1>2", []),
    ("a:b\nb:c\n", {"separator": ":"}, "a>b b>c", []),
    ("a b\tc\nc\td, e\n", {}, "a b>c c>d, e", []),
    ("a,x b\nb c\nc d\n", {}, "a,x>b b>c c>d", []),
    ("(0,1) (0,2)\n(0,2) (1,2)\n", {"separator": "space"}, "(0,1)>(0,2) (0,2)>(1,2)", []),
    ('"Old Mill" b\nb "say ""hi"""\n', {}, 'Old Mill>b b>say "hi"', []),
    ('" a ",b\nb,"c" d\nb,5" disk\n', {}, 'a>b b>"c" d b>5" disk', []),
    ('from,to,text\na,b,"x\r\n\ny"\nb,c,\n', {}, "a>b b>c", ["g, line 1: edges run from 'from' to 'to', and 'text' is" + IGNORED]),
    ("a b {'x': 1, 'y': 2}\nb c {}\n", {}, "a>b b>c", [FURTHER]),
    ("1 2 # one\n % two\n2 3 #three\n", {}, "1>2 2>3", []),
    ("a #b\n# a remark\nc a\n", {}, "a>#b c>a", []),
    ("#source target\na b\nb c\n", {}, "a>b b>c", []),
    ("#a,#b\n#b,c\n", {"comments": ""}, "#a>#b #b>c", []),
    ("a b\n#b c\nb a\n", {"comments": "#"}, "a>b b>a", []),
    ("// x\n1 2\n", {"comments": "/"}, "1>2", []),
    ("#u v\n1 2\n#2 3\n#3 4\n", {}, "1>2", ["g, line 3: '#2 3' and any like it are skipped as comments; see --comments"]),
    ("1 2\n2 3 4 0.5\n3 4\n", {}, "1>2 2>3 3>4", ["g, line 2: there are 4 columns here and 2 elsewhere; each row is read as one edge", FURTHER]),
    ("1 2\n2 02\n", {}, "1>2 2>02", ["g, line 2: the id '02'" + IS_TEXT]),
    (b"a Caf\xe9\na Caf\xc3\xa9\na \x81\n", {}, "a>Café a>Café a>\x81", ["g: text that is not UTF-8 is read as cp1252; --encoding names another encoding"]),
    ("а б\nб в\n".encode("cp1251"), {"encoding": "cp1251"}, "а>б б>в", []),
    ("1 2\n".encode("utf-16-le"), {}, "1>2", []),
    ("1 2\n".encode("utf-16-be"), {}, "1>2", []),
    ("\ufeff1 2\n\ufeff2 3\n", {}, "1>2 2>3", []),
    # Titles and headers.
    ("u v\n1 2\n", {}, "1>2", ["g, line 1: 'u v'" + AS_HEADER]),
    ("u v\n\n1 2\n", {}, "1>2", ["g, line 1: 'u v'" + AS_HEADER]),
    ("u v\n1 2\n", {"header": False}, "u>v 1>2", ["g, line 1: the id 'u'" + IS_TEXT]),
    ("u v\n1 2\n2 3\n3 u\n", {}, "u>v 1>2 2>3 3>u", ["g, line 1: the id 'u'" + IS_TEXT]),
    ("depot 1\n1 2\n", {}, "depot>1 1>2", ["g, line 1: the id 'depot'" + IS_TEXT]),
    ("p,q\na,b\n", {}, "p>q a>b", ["g, line 1: 'p,q'" + AS_EDGE]),
    ("p,q\na,b\n", {"header": True}, "a>b", []),
    ("0,1\n5,6\n", {"header": True}, "5>6", []),
    ("p,q,day\na,b,2020-01-02\n", {}, "a>b", ["g, line 1: edges run from 'p' to 'q', and 'day' is" + IGNORED, "g, line 1: 'p,q,day'" + AS_HEADER]),
    ("p,q,NA\na,b,1\n", {}, "p>q a>b", ["g, line 1: 'p,q,NA'" + AS_EDGE, FURTHER]),
    ("from to\nto be\n", {}, "from>to to>be", []),
    ("Trips from A to B\nu v\n1 2\n2 3\n", {}, "1>2 2>3", ["g, line 1: skipped 'Trips from A to B' as a title", "g, line 2: 'u v'" + AS_HEADER]),
    ("Made,today\nRows,2\n\n1,2\n2,3\n3,4\n", {}, "1>2 2>3 3>4", ["g, line 1: skipped 'Made,today' and the 1 below it as a title"]),
    ("Made,today\n\nfrom,to\na,b\n", {}, "a>b", ["g, line 1: skipped 'Made,today' as a title"]),
    ("Ends,Ends\nsrc,dst\n1,2\n", {}, "1>2", ["g, line 1: skipped 'Ends,Ends' as a title"]),
    ("Title,\nfrom,to\na,b\n", {}, "a>b", ["g, line 1: skipped 'Title,' as a title"]),
    ("4\r\nx\r\n1 2\n", {"skip_lines": 2}, "1>2", []),
    ("start,end,To Node,FROM_ID\n5,6,1,2\n", {}, "2>1", ["g, line 1: edges run from 'FROM_ID' to 'To Node', and 'start', 'end' are" + IGNORED]),
    ("node_2,node_1\na,b\n", {}, "b>a", []),
    (",p,q\n0,5,6\n1,6,7\n", {}, "5>6 6>7", ["g, line 1: ',p,q'" + AS_HEADER]),
    (",0,1\n0,5,6\n", {}, "5>6", ["g, line 1: ',0,1' is read as a header, above row numbers"]),
    ("id,p,q\n9,a,b\n", {"columns": "Q, p"}, "b>a", ["g, line 1: edges run from 'q' to 'p', and 'id' is" + IGNORED]),
    ("1 -> 2 x\n", {"columns": (3, 1)}, "2>1", ["g: edges run from column 3 to column 1, and further columns are ignored; see --weight"]),
    ("1.0,2\n", {"columns": "1,2"}, "1>2", ["g, line 1: ids such as '1.0' are read as whole numbers"]),
    ("1,2.0\n2,3.0\n", {}, "1>2 2>3", ["g, line 1: ids such as '2.0' are read as whole numbers"]),
    ("4\n1 2\n2 3\n", {}, "1>2 2>3", ["g, line 1: '4' is read as a count and not as an edge, as with --skip-lines 1; each row below is one arc, unless --undirected"]),
    ("(0,1) (0,2)\n(0,2) (1,2)\n", {}, "(0,1)>(0,2) (0,2)>(1,2)", ["g: read as edges in brackets or quotes"]),
    ("from,to\n1,2\nfrom,to\n2,3\n", {}, "1>2 2>3", ["g, line 3: the header is repeated, and is skipped"]),
    ('"from" "to"\n"1" 5 6\n"2" 6 7\n', {}, "5>6 6>7", ["g, line 1: the header is one name short, so the rows begin with their names, as R writes them; see --columns"]),
    # Directions and weights.
    ("1 2\n3 3\n", {"directed": False}, "1>2 2>1", []),
    ("Source,Target,Type\n1,2,UNDIRECTED\n2,3,Directed\n3,4,\n", {}, "1>2 2>1 2>3 3>4", []),
    ("Source,Target,Type\n1,2,Undirected\n", {"directed": True}, "1>2", ["g, line 1: edges run from 'Source' to 'Target', and 'Type' is" + IGNORED]),
    ("Source,Target,Type\n1,2,friend\n", {}, "1>2", ["g, line 1: edges run from 'Source' to 'Target', and 'Type' is" + IGNORED]),
    ("w,from,to\n2.0,1,2\n0,2,3\n1e0,3,4\n", {"weight": "w"}, "1>2 1>2 3>4", []),
    ("1 2 2\n", {"weight": 3, "directed": False}, "1>2 2>1 1>2 2>1", []),
    ("1,2,2.000\n", {"weight": 3}, "1>2 1>2", []),
    ("# Undirected graph\n1 2\n", {}, "1>2", ["g, line 1: each row is read as one arc, though this comment says undirected; use --undirected unless both directions are listed"]),
    ("% asym posweighted\n% 1 2 2\n1 2\n", {}, "1>2", []),
    ("% sym unweighted\n1 2\n", {"directed": True}, "1>2", []),
    ("% bip unweighted\n% 7 2 2\n1 2\n", {"format": "edges"}, "1>2", []),
    # rudy, and lists that only look like it.
    ("2 1\n1 2 1.0\n", {}, "1>2 2>1", []),
    ("2 1\n1 2 2\n", {}, "1>2 2>1", ["g: the weights are ignored; --weight 3 reads them as multiplicities"]),
    ("2 1\n1 2 2\n", {"weight": "weight", "directed": True}, "1>2 1>2", []),
    ("2 1\n1 2 -1\n", {"columns": "1,2"}, "1>2 2>1", [FURTHER]),
    ("2 1\n1 2\n", {"format": "rudy"}, "1>2 2>1", []),
    ("2 1\n1 2\n", {}, "2>1 1>2", []),
    ("4 3\n1 2\n2 3\n3 4\n", {}, "4>3 1>2 2>3 3>4", ["g, line 1: read as an edge, though it could count the vertices and edges; if it does, use --skip-lines 1 or --format rudy"]),
    ("4 3\n1 2\n2 3\n3 5\n", {}, "4>3 1>2 2>3 3>5", []),
    ("2 1\n1 2 5\n", {"format": "edges"}, "2>1 1>2", ["g, line 1: there are 2 columns here and 3 elsewhere; each row is read as one edge", FURTHER]),
    ("2 1\n1 2 0\n", {}, "1>2 2>1", ["g: the weights are ignored; --weight 3 reads them as multiplicities"]),
    ("2 1\n1 2 1 9\n", {"format": "rudy"}, "1>2 2>1", ["g, line 2: there are 4 columns here and 3 elsewhere; each row is read as one edge", FURTHER]),
    ("from,to\nfrom,b\nb,to\n", {"header": True}, "from>b b>to", []),
    # The other formats.
    (MATRIX + "real general\n2 2 1\n2 1\n", {}, "2>1", ["g, line 3: there are 2 columns here and 3 elsewhere; each row is read as one edge"]),
    ("*Vertices 2\n*Matrix\n0 1\n0 0\n", {"weight": "weight"}, "1>2", []),
    (MATRIX + "pattern general\n %\n2 2 1\n%\n2 1\n", {}, "2>1", []),
    (MATRIX + "complex general\n2 2 1\n2 1 0 1\n", {}, "2>1", [FURTHER]),
    ("*Network\n%\n#\n*Arcs\n%\n#\n1 2\n*Edgeslist\n#\n3 4\n", {}, "1>2 3>4 4>3", []),
    ("*Vertices 2\n*Matrix\n0 2\n0 0\n", {}, "1>2", [FURTHER]),
    ("*Vertices 2\n*Matrix\n0 1\n0 0\n*Matrix\n0 0\n1 0\n", {"weight": "weight"}, "1>2 2>1", []),
    (GML.format(b'label "\xe9"'.decode("cp1252"), "directed 1").encode("cp1252"), {}, "2>1", ["g: text that is not UTF-8 is read as cp1252; --encoding names another encoding"]),
    (GML.format("#directed 1\r", "weight 1").replace(" e", "\r\ne"), {}, "2>1 1>2", []),
    (
        "\n<?xml version='1.0'?>" + GRAPHML.format("<graph>{}</graph>").format("".join(
            f'<edge source="{number}" target="0" directed="{word}"/>'
            for number, word in enumerate(["true", "1", "0", "false"], 1)
        )),
        {}, "1>0 2>0 3>0 0>3 4>0 0>4", [],
    ),
    (MATRIX + "integer skew-symmetric\n%\n\n2 2 1\n2 1 -4\n", {}, "2>1 1>2", [FURTHER]),
    (MATRIX + "real general\n2 2 1\n2 1 2.0e0\n", {"weight": 3}, "2>1 2>1", []),
    ("c\np max 2 1\nn 1 s\na 1 2 2\nc end\n", {"weight": "weight"}, "1>2 1>2", []),
    ("p edge 2 1\ne 1 2\n", {"directed": True}, "1>2", []),
    ("cat dog\np cat\n", {}, "cat>dog p>cat", []),
    ('*Vertices 3\n1 "*a"\n*arcs :1 "x"\n1 2 2\n*Edges\n2 3\n', {"weight": 3}, "1>2 1>2 2>3 3>2", []),
    ("*Vertices 3\n*Arcslist\n1 2 3\n%\n2\n*Partition p\n*Vertices 3\n1\n", {}, "1>2 1>3", []),
    ("*Vertices 2\n*Matrix\n0 1\n1 0\n", {}, "1>2 2>1", []),
    ("*Vertices 2\n*Matrix\n0 2\n0.0 0\n", {"weight": 3}, "1>2 1>2", []),
    (GML.format('label "directed 1\n[" # directed 1\n', "key 4"), {}, "2>1 1>2", []),
    ('Creator "é"\n' + GML.format("directed 0", "value 2"), {"directed": True}, "2>1", ["g: the edges' 'value' is ignored; see --weight"]),
    (GML.format("multigraph 1 directed 1", "value 2"), {"weight": "value"}, "2>1 2>1", []),
    (
        GRAPHML.format(
            '<graph edgedefault="directed"><edge id="e" source="b" target="a"/>'
            '<edge id="e" source="b" target="a" directed="false"/></graph>'
        ),
        {}, "b>a b>a a>b", [],
    ),
    (
        GRAPHML.format(WEIGHT_KEY + '<graph><edge source="b" target="a"/></graph>'),
        {"weight": "weight", "directed": True}, "b>a b>a", [],
    ),
    (
        b'<?xml version="1.0" encoding="cp1251"?><!-- a>b -->'
        + GRAPHML.format('<graph><edge source="я" target="a"/></graph>').encode("cp1251"),
        {}, "я>a a>я", [],
    ),
]  # fmt: skip

# The text, the options, and the message.
REFUSED = [
    ("", {}, "g: there are no edges"),
    ("# nothing\n\n", {}, "g: there are no edges"),
    ("from,to\n", {}, "g: there are no edges"),
    ("1 1\n", {}, "g: there are no edges, only 1 self-loop"),
    ("1 1 5\n1 2 0\n", {"weight": 3}, "g: there are no edges, only 5 self-loops"),
    ("1 2\n# x\n\n3\n", {}, "g, line 4: an id is missing: expected two, separated by spaces, in '3'" + OR_LISTS),
    ("1 # x\n", {}, "g, line 1: an id is missing: expected two, separated by spaces, in '1 # x'"),
    ("1,2\r,\r,3\r", {}, "g, line 3: an id is missing: expected two, separated by ',', in ',3'"),
    ("1\t2\t9\n2\t3\t9\n3\t\t9\n", {}, "g, line 3: an id is missing: expected two, separated by tabs, in '3\\t\\t9'"),
    ("1:2\n", {}, "g, line 1: an id is missing: expected two, separated by spaces, in '1:2'; --separator names another separator"),
    ("1\u00a02\n", {}, "g, line 1: an id is missing: expected two, separated by spaces, in '1\\xa02'; a no-break space is no separator"),
    ("```\n1,2\n2,3\n3,4\n```\n", {}, "g, line 5: an id is missing: expected two, separated by ',', in '```'; remove the Markdown code fence"),
    ("a b\nNew York a\nb c\n", {}, "g, line 2: there are 3 columns here and 2 elsewhere; quote an id that holds the separator, or use --separator, --skip-lines or --columns"),
    ("from,to\nPort, North,b\n", {}, "g, line 2: there are 3 columns here and 2 elsewhere; quote an id that holds the separator, or use --separator, --skip-lines or --columns"),
    ("a,b;c\nd;e,f\n", {}, "g, line 1: the columns could be separated by ';' or by ','; say which with --separator"),
    ("a,b\n#b,c\n", {}, "g, line 2: '#b,c'" + COMMENT),
    ("#a,#b\n", {}, "g, line 1: '#a,#b'" + COMMENT),
    ("1,2\n#N/A,3\n", {}, "g, line 2: '#N/A,3'" + COMMENT),
    ('1,2\n2,"3\n3,4\n', {}, "g, line 2: a quote is never closed"),
    ('1,2\n2,"3\n4"\n', {}, "g, line 2" + UNCLOSED + "'2,\"3'"),
    ('1,2,"x\n2,3,"y"\n', {}, "g, line 1" + UNCLOSED + "'1,2,\"x'"),
    ('1 2 "x\n2 3 y"\n', {}, "g, line 1" + UNCLOSED + "'1 2 \"x'"),
    ('1,2,"x\r\n\ry"\n3\n', {}, "g, line 4: an id is missing: expected two, separated by ',', in '3'" + OR_LISTS),
    ("1 2\n2 \x013\n", {}, CONTROL + "'2 \\x013'"),
    ("1 2\n# x\0\0\n", {}, CONTROL + "'# x\\x00\\x00'"),
    ('1,2\n2,"\0"\n', {}, CONTROL + "'2,\"\\x00\"'"),
    (b"1 2\r\n2 \xff\n", {"encoding": "utf-8"}, "g, line 2: this is not valid utf-8; --encoding names another"),
    ("1 2\n2 3".encode("utf-16")[:-1], {}, "g, line 2: the utf-16 text is truncated; --encoding names another"),
    ("a,b\nfrom,to\nc,d\n", {}, "g, line 1: this could be an edge, or a title above the header on line 2; use --no-header, or --skip-lines 1"),
    ("from,to\nid,id\n1,2\n2,3\n", {}, "g, line 2: 'id,id' could be an edge, or units or a second header; use --header, or --skip-lines 2"),
    ("a b\nc d\n1 2\n2 3\n3 4\n", {}, "g, line 2: text stands above the numbers on more than one line; use --skip-lines for titles, or --no-header if they are edges"),
    ("Ends,,When\np,q,year\na,b,1\nb,c,2\n", {}, "g, line 2: text stands above the numbers on more than one line; use --skip-lines for titles, or --no-header if they are edges"),
    ("id,p,q\n1,2,3\n", {}, "g, line 1: it is unclear which of 'id', 'p', 'q' hold the ids; name them with --columns TAIL,HEAD"),
    ("Source,Weight\n1,2\n", {}, "g, line 1: it is unclear which of 'Source', 'Weight' hold the ids; name them with --columns TAIL,HEAD"),
    ("1 -> 2\n", {}, "g, line 1: '->' does not look like an id" + NAME_THEM),
    ("2020-01-02,1,2\n", {}, "g, line 1: '2020-01-02' looks like a time or the id of a row, and not like an end of its edge" + NAME_THEM + ", as in --columns 2,3"),
    ("from,to\n1,2\n", {"weight": "w"}, "g, line 1: there is no column 'w'; --weight takes one of 'from', 'to', or a number from 1 to 2"),
    ("1 2\n", {"columns": "0,1"}, "g, line 1: there is no column '0'; --columns takes a number from 1 to 2"),
    ("1 2 3\n", {"weight": 2}, "g, line 1: tail, head and weight must be different columns; see --columns"),
    ("1 2 1\n2 3 -1\n", {"weight": 3}, "g, line 2: the weight '-1' is negative" + WHOLE),
    ("1 2 1.5\n", {"weight": 3}, "g, line 1: the weight '1.5' is fractional" + WHOLE),
    ("1 2 1.00000000000000000000000000000001\n", {"weight": 3}, "g, line 1: the weight '1.00000000000000000000000000000001' is fractional" + WHOLE),
    ("1 2 1000000001\n", {"weight": 3}, "g, line 1: the weight '1000000001' is past the limit of 1,000,000,000" + WHOLE),
    ("1 2 1e99999\n", {"weight": 3}, "g, line 1: the weight '1e99999' is past the limit of 1,000,000,000" + WHOLE),
    ("1 2 nan\n", {"weight": 3}, "g, line 1: the weight 'nan' is not a number" + WHOLE),
    ("1 2 1_0\n", {"weight": 3}, "g, line 1: the weight '1_0' is not a number" + WHOLE),
    ("1,2,1\n2,3,\n", {"weight": 3}, "g, line 2: the weight is missing"),
    ("1;2;2.000\n", {"weight": 3}, "g, line 1: the point in the weight '2.000' could mark thousands or decimals; write the weights without it"),
    ("from,to,type\n1,2,directed\n2,3,both\n", {}, "g, line 3: the type of edge is 'both', not directed or undirected"),
    ("# Nodes: 3 Edges: 2\n1 2\n", {}, "g, line 1: the header counts 2 edges, but the file has 1, so it may be truncated; --format edges reads the rows as they are"),
    ("% sym unweighted\n% 1 3 3\n1 2\n2 3\n", {}, "g, line 2: the header counts 1 edges, but the file has 2; --format edges reads the rows as they are"),
    ("% bip unweighted\n1 1\n", {}, "g, line 1: in a bipartite KONECT file the two columns number different vertices; --format edges reads them as the same"),
    ("3 2\n1 2 1\n", {}, "g, line 1: the header counts 2 edges, but the file has 1, so it may be truncated" + NOT_RUDY),
    ("3 1\n1 4 1\n", {}, "g, line 2: '4' is not one of the 3 vertices that line 1 declares" + NOT_RUDY),
    ("3 2\n1 2 1\n2 3 -1\n", {}, "g, line 3: the weight '-1' is negative" + NO_COUNT),
    ("3 2\n1 2 1\n2 3", {}, "g, line 3: the weight '' is not a number" + NO_COUNT),
    ("a b\n", {"format": "rudy"}, "g, line 1: a rudy file begins with its vertex and edge counts"),
    (MATRIX + "pattern general\n2 3 1\n1 3\n", {}, "g, line 2: a 2 by 3 matrix is not square, so it is no adjacency matrix; --format edges --skip-lines 2 reads its entries as edges"),
    (MATRIX + "pattern general\n2 2\n", {}, "g, line 2: expected rows, columns and entries, not '2 2'"),
    (MATRIX + "pattern general\n", {}, "g: the file ends before the row of sizes, so it may be truncated"),
    (MATRIX + "pattern upper\n", {}, "g, line 1: expected a banner such as '%%MatrixMarket matrix coordinate pattern general', not '%%MatrixMarket matrix coordinate pattern upper'"),
    (MATRIX + "pattern general\n2 2 1\n1 2\n", {"columns": "2,1"}, "g: --columns does not apply to the format matrix-market"),
    (MATRIX + "real general\n2 2 1\n1 2 1\n", {"weight": 1}, "g, line 2: the weights begin in column 3; use --weight weight"),
    ("%%MatrixMarket matrix array real general\n", {}, "g, line 1: a dense adjacency matrix must be square, real, and general or symmetric; save it in coordinate format"),
    ("p sp 2 2\na 1 2 1\n", {}, "g, line 1: the header counts 2 edges, but the file has 1, so it may be truncated"),
    ("p sp 2 2\na 1 2\nx 1 2\n", {}, "g, line 3: the type of edge is 'x', not a or e"),
    ("c\na 1 2\n", {"format": "dimacs"}, "g, line 2: expected 'p NAME VERTICES EDGES', not 'a 1 2'"),
    ("*Vertices 2\n*Arcs\n1 2\n*Edges\n\n1 3\n", {}, "g, line 6: '3' is not one of the 2 vertices that line 1 declares"),
    ("*Vertices 2\n*Arcslist\n1 2\n2 1 3\n", {}, "g, line 4: '3' is not one of the 2 vertices that line 1 declares"),
    ("*Vertices 2\n1\n2\n1 2\n*Edges\n1 2\n", {}, "g, line 4: *Vertices counts 2, but has more rows; *Arcs or *Edges may be missing"),
    ("p sp 2 1\na 1 3\n", {}, "g, line 2: '3' is not one of the 2 vertices that line 1 declares"),
    ("p sp 2 1\na 1 2\n", {"weight": 3}, "g, line 1: the weights begin in column 4; use --weight weight"),
    ("c\n", {"format": "dimacs"}, "g: the file ends before the problem line, so it may be truncated"),
    ("\n", {"format": "matrix-market"}, "g: the file ends before the %%MatrixMarket banner, so it may be truncated"),
    (MATRIX + "pattern general\n2 2 1\n1 3\n", {}, "g, line 3: '3' is not one of the 2 vertices that line 2 declares"),
    ("2 1\n1 2 1\n", {"weight": "w"}, "g, line 1: there is no column 'w'; --weight takes one of '', '', 'weight', or a number from 1 to 4"),
    ("*Arcs\n1 2\n", {"weight": 2}, "g: the weights begin in column 3; use --weight weight"),
    ("1 2\n", {"format": "pajek"}, "g, line 1: this row is in no section, such as *Arcs"),
    ("*Arcs\n1 2\n*\n", {}, "g, line 3: '*' is not a Pajek section"),
    ("*Vertices 2\n*Vertices 2\n", {}, "g, line 2: a second network begins; save each in its own file"),
    ("*Vertices 0\n1\n", {}, "g, line 2: *Vertices counts 0, but has more rows; *Arcs or *Edges may be missing"),
    ("*Vertices 2\n*Matrix\n0 x\n", {}, "g, line 3: expected 2 numbers, one for each vertex"),
    ("1;2;1\n2;3;1.000\n3;4;2.000\n", {"weight": 3}, "g, line 2: the point in the weight '1.000' could mark thousands or decimals; write the weights without it"),
    (GML.format('label "a\nb\nc"\n', "")[:-1], {}, "g, line 4: this is not valid GML: expected a key and its value, found the end of the file"),
    ("*Vertices two\n", {}, "g, line 1: *Vertices needs the number of vertices"),
    ("*Vertices\n", {}, "g, line 1: *Vertices needs the number of vertices"),
    ("*Vertices 2\n*Arks\n", {}, "g, line 2: '*Arks' is not a Pajek section"),
    ("*Vertices 2\n*Arcs\n1 2\n*Network b\n", {}, "g, line 4: a second network begins; save each in its own file"),
    ("*Network a\n1 2\n", {}, "g, line 2: this row is in no section, such as *Arcs"),
    ("*Vertices 2\n*Matrix\n0 1\n", {}, "g, line 4: the matrix has 1 rows, not 2"),
    ("*Vertices 2\n*Matrix\n0 1\n0\n", {}, "g, line 4: expected 2 numbers, one for each vertex"),
    (GML.format("\n", "")[:-1], {}, "g, line 2: this is not valid GML: expected a key and its value, found the end of the file"),
    (GML.format("directed 2", ""), {}, "g, line 1: this is not valid GML: directed must be 0 or 1"),
    (GML.format("", ""), {"weight": "w"}, "g: no edge has the attribute 'w' that --weight names"),
    (GRAPHML.format("<graph/><graph/>"), {}, "g: this GraphML file holds 2 graphs, where one is needed"),
    (GRAPHML.format('<graph><edge source="a"/></graph>'), {}, "g, line 1: this is not valid GraphML: an edge lacks its source, its target or its graph"),
    (GRAPHML.format('<graph edgedefault="both"><edge source="a" target="b"/></graph>'), {}, "g, line 1: this is not valid GraphML: 'both' is neither directed nor undirected"),
    (b"PK\x03\x04", {}, "g: this is a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (bytes(257) + b"ustar\0", {}, "g: this is a tar archive; unpack it first"),
    ("<!DOCTYPE html>\n", {}, "g: this looks like a web page, or XML that is neither GraphML nor GEXF" + FOREIGN.format("export it as GraphML or as an edge list")),
    ('{"nodes": [1, 2]}\n', {}, "g: of JSON, only edges with a source and a target are read, as networkx.node_link_data gives them; load it in Python and pass the edges"),
    ("version https://git-lfs.github.com/spec/v1\n", {}, "g: this looks like a Git LFS pointer, in place of the data" + FOREIGN.format("fetch it with git lfs pull")),
    ("1 2\n", {"format": "xls"}, "--format must be one of edges, rudy, dimacs, matrix-market, pajek, gml, graphml, parquet, adjacency-list, adjacency-matrix, transposed, metis, dot, gexf, gdf, ucinet, lgl, tgf, not 'xls'"),
    ("1 2\n", {"encoding": "zip"}, "--encoding 'zip' is not a known text encoding"),
    ("1 2\n", {"separator": "::"}, "--separator takes one punctuation mark, tab or space, not '::'"),
    ("1 2\n", {"comments": "1"}, "--comments takes ASCII letters and punctuation, not '1'"),
    ("1 2\n", {"columns": "1"}, "--columns takes two columns, as in 1,2 or from,to, not '1'"),
    ("1 2\n", {"skip_lines": -1}, "--skip-lines must be 0 or more, not -1"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "reading", "expected", "noted"), READ)
def test_read(save, text, reading, expected, noted):
    assert spell(arcs(save(text), **reading)) == expected
    assert list(load_graph("g", **reading).notes) == noted


@pytest.mark.parametrize(("text", "reading", "message"), REFUSED)
def test_refused(save, text, reading, message):
    assert refusal(save(text), **reading) == message


@pytest.mark.slow
@pytest.mark.parametrize("rest", ["", "\n3 4\n", "x" * 3 * MAX_LINE_BYTES], ids=len)
def test_a_line_has_a_limit(save, rest):
    longest = "1 2\n2 3 " + "x" * (MAX_LINE_BYTES - 4)
    assert len(arcs(save(longest), columns="1,2")) == 2
    message = refusal(save(f"{longest}x{rest}"), columns="1,2")
    assert "g, line 2: the line is longer than the limit of 1,048,576 bytes" in message


def test_a_preamble_past_the_view_can_be_skipped(save, small_pieces):
    path = save("# remark\r\n" * 50 + "1 2\n3\n")
    assert "use --skip-lines" in refusal(path)
    assert "line 52: an id is missing" in refusal(path, skip_lines=50)


def test_markup_has_a_limit(save, monkeypatch):
    monkeypatch.setattr(lines, "MAX_WHOLE_BYTES", 20)
    assert refusal(save("graph [ ]".ljust(20))) == "g: there are no edges"
    assert refusal(save("graph [ ]".ljust(21))) == (
        "g: GML is read whole, and this is past the limit of 20 bytes; save it as an edge list"
    )


def test_only_a_comment_that_is_as_wide_as_a_row_is_doubted(save):
    assert arcs(save("a b\n#b c d\n#c\nb c\n")) == arcs(save("a,b\n#b c\nb,c\n"))
    for text, reading in [("a,b\n#b,c,d\n", {}), ("a b\n#b c d\n", {"columns": "1,2"})]:
        assert refusal(save(text), **reading).endswith(COMMENT)
    assert refusal(save("1,2\n#2,3\n#a\n#REF!,3\n")) == "g, line 4: '#REF!,3'" + COMMENT
    assert load_graph(save("1,2\n#a\n#2,3\n")).notes[0].startswith("g, line 3: '#2,3' and")


def test_a_note_on_several_files_is_given_once(save):
    for text in (
        b"1 2\n#2 3\n",
        b"1 2\n2 3\n3 4 5\n",
        b"a \xe9\na b\n",
        b"2 1\n1 2 2\n",
        b"3 3\n1 2\n2 3\n3 1\n",
        b"T\nu v\n1 2\n",
    ):
        alone = load_graph(save(text)).notes
        both = load_graph(["g", save(text, "h")]).notes
        assert alone
        assert both == tuple(f"{note} (likewise in 2 files)" for note in alone)


def test_ignored_columns_get_one_note_whatever_the_format(save):
    texts = ["1 2 3\n", "from,to,x\n1,2,3\n", "2 1\n1 2 2\n", GML.format("", "weight 2")]
    files = [save(text, name) for text, name in zip(texts, "ghij", strict=True)]
    assert load_graph(files).notes == (f"{FURTHER} (likewise in 4 files)",)


def test_an_unknown_option_is_a_mistake_in_the_call():
    with pytest.raises(TypeError, match="'wieght'"):
        load_graph([(1, 2)], wieght=3)
