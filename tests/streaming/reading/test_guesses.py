"""What the first rows are taken to say: the separator, the titles, the header and the columns."""

from dicut_spec.errors import InputError
from dicut_streaming.reading.formats.recognition import recognise
from dicut_streaming.reading.options import Options, checked
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.columns import (
    Columns,
    choose,
    ignored_note,
    position_of,
)
from dicut_streaming.reading.rows.names import named_ends
from dicut_streaming.reading.text import sample
from dicut_streaming.reading.text.edge_lists import edge_list_layout
from dicut_streaming.reading.text.header import Table
from dicut_streaming.reading.text.layout import Declared
from dicut_streaming.reading.text.sample import Line, sample_of, separator_of, split, usual
from dicut_streaming.reading.unpacking.stream import Stream


def stream_of(text):
    """A slash stands for the end of a line."""
    return Stream("g", iter([text.replace("/", "\n").encode()]))


def lines_in(text):
    return sample_of(stream_of(text), "#")[1]


def outcome(action, *arguments):
    """The result, or the message of the refusal."""
    try:
        return action(*arguments)
    except InputError as error:
        return str(error)


def separators(*texts):
    return [outcome(separator_of, lines_in(text), "g") for text in texts]


def top(text, separator=",", **reading):
    """The number of titles and whether a header follows, or the line that is refused."""
    lines = lines_in(text)
    rows = [split(line.text, separator) for line in lines]
    found = outcome(Table("g", lines, rows, separator, checked(reading)).top)
    return found.partition(":")[0] if isinstance(found, str) else (found.titles, found.has_header)


def layout(text, **reading):
    return outcome(edge_list_layout, stream_of(text), checked(reading))


class TestSample:
    def test_it_holds_the_opening_comments_and_the_rows_that_are_not_blank(self):
        remarks, rows = sample_of(stream_of('#a/ \t#b//X/#c/ ,;|"\t/d'), "#")
        assert remarks == [Line(1, 0, 3, "#a"), Line(2, 3, 8, " \t#b")]
        assert rows == [Line(4, 9, 11, "X"), Line(7, 21, 22, "d")]
        assert len(lines_in("1 2/" * 101)) == 100

    def test_a_quote_that_opens_a_cell_joins_lines_until_it_closes(self):
        assert lines_in('a, "b/c ""d""/e"/5" f/"g","h"/"i') == [
            Line(1, 0, 17, 'a, "b\nc ""d""\ne"'),
            Line(4, 17, 22, '5" f'),
            Line(5, 22, 30, '"g","h"'),
            Line(6, 30, 32, '"i'),
        ]

    def test_it_ends_with_the_view_if_it_has_a_row_by_then(self, monkeypatch):
        monkeypatch.setattr(sample, "HEAD_BYTES", 10)
        assert [line.text for line in lines_in("1 2/3 4/5 6/")] == ["1 2", "3 4"]
        assert outcome(lines_in, "#1/#2/1 2345/") == (
            "g, line 3: no row ends within the limit of 10 bytes; "
            "if the lines before the rows are longer, use --skip-lines, and if a row holds all the "
            "tails, use --format transposed"
        )

    def test_the_last_rows_break_a_tie_in_width(self):
        assert (usual([1, 1, 2, 2]), usual([3, 3, 2])) == (2, 3)


class TestSeparator:
    def test_most_rows_should_start_with_two_numbers(self):
        assert separators("1;2,5/3;4", "1 2 a,b/3 4 c,d", "a,b/1|2/3|4", "1 2") == list("; | ")
        # Half of the rows are not most, and neither is one number two.
        assert separators("1 2 a,b/c,d", "a 1 b,c/d 2 e,f", "1 a b,c/2 d e,f") == list(",,,")

    def test_tabs_win_over_blanks_only_where_they_keep_an_empty_cell_in_place(self):
        assert separators("1\t2\t9/3\t\t9/3\t4\t9", "1 2\t9/3 4\t9 9", "1 2/3\t4") == list("\t  ")
        assert separators("1\t2\t\t9/3\t\t4/5 6", "1\t2/3\t4") == list(" \t")
        assert separators("1\t2\tx/3\t\t4/5\t6\tx", "1,2,\ta/3,4,b\tc d") == list("\t,")

    def test_commas_inside_networkxs_dictionaries_separate_nothing(self):
        assert separators("a b {1, 2}/b c {3, 4}", "a b {1; 2}", "a b {1, 2}/b, c") == list(" ;,")

    def test_a_header_of_known_names_decides_unless_a_row_above_is_cut_too(self):
        assert separators("Title/from,to/a;b;c,d/e;f/g;h", "x,y/from,to/a;b/c;d/e;f") == list(",;")

    def test_among_names_the_mark_that_cuts_most_rows_wins(self):
        assert separators("a,b/c d e,f/g;h", "a,b/c d/e f g", "a,b/c d e") == list(", ,")
        assert separators("a\tb,c/d,e\tf", "a\tb c\td") == list("\t\t")

    def test_blanks_win_if_they_cut_every_row_alike_and_the_mark_does_not(self):
        assert separators("a,b c/d e", "a, b/c d", "a,b/c", "a,b c/d,e f g/h i") == list(" ,,,")

    def test_a_mark_inside_both_of_two_cells_is_doubtful(self):
        doubt = "g, line 1: the columns could be separated by {}; say which with --separator"
        assert separators("a,b c,d", "a,b c", "a, b,c", "a,b c,d e,f", "a;b|c") == [
            doubt.format("',' or by ' '"),
            *",,,",
            doubt.format("';' or by '|'"),
        ]


class TestTop:
    def test_names_that_were_asked_for_mark_the_header(self):
        assert top("T/p,q/a,b", columns="q,p") == top("T/p,q/a,b", columns="1,q") == (1, True)
        assert top("p,q,w/a,b,c", weight="w") == (0, True)
        assert top("p,q/a,b", columns="1,2") == top("p,q/a,b", columns="p,z") == (0, False)

    def test_known_names_are_sought_only_above_the_first_full_row_of_numbers(self):
        assert top("1,2/from,to/3,4") == (0, False)
        assert top("1,2,3/from,to/3,4/5,6") == top("a,b/from,to/3,4") == (1, True)
        assert top("T/" * 19 + "from,to/" + "a,b/" * 30) == (19, True)

    def test_known_names_that_recur_as_ids_are_ids_unless_the_user_says_otherwise(self):
        assert top("from,to/a,from") == top("x,from,to/a,b,to") == (0, False)
        assert top("from,to/a,from", header=True) == top("x,from,to/to,a,b") == (0, True)
        assert top("from,to/to,from/a,b") == top("from,to/a,b/c") == (0, True)

    def test_a_sentence_is_no_header(self):
        assert top("from A to/1 2/3 4", " ") == (1, False)
        assert top("from to x/1 2 3/3 4", " ") == top("from to", " ") == (0, True)
        assert top("from,A,to/1,2/3,4") == top("from to/a/b c", " ") == (0, True)
        assert top("from to/a/b", " ") == (0, True)

    def test_a_title_has_one_cell_or_an_odd_width_above_numbers(self):
        assert top("T/U/a,b/c,d/e,f") == top("T/x,y,z/1,2/3,4/5,6") == (2, False)
        assert top("x,y,z/a,b/c,d") == top("x,y,z/a,b/1,2") == top("a,b/T/c,d") == (0, False)
        assert top("7/1,2/3,4") == top("7,8,x/1,2/3,4") == (0, False)
        assert top("7,x,9/1,2/3,4") == (1, False)
        assert top("a/b,a/c,d") == top("x,a,y/1,2/3,4/a,5") == top("T") == (0, False)

    def test_an_empty_line_sets_apart_rows_that_are_unlike_those_below(self):
        assert top("a,b/x,y,z//c,d/e,f") == top("T,1/U,2//1,2/3,4") == (2, False)
        assert top("a,b//c,d/e,f") == (0, False)
        assert top("a,b//1,2/3,4") == (0, True)
        assert top("T/a,b//1,2/3,4") == top("T,1//a,b/1,2/3,4/5,6") == (1, True)
        assert top("T/1,2/3,4", header=True) == (1, True)

    def test_text_is_a_header_above_a_column_that_is_mostly_values(self):
        assert top("p,q/a,1/b,2/c,d") == top("p,q/1,a/2,b/3") == (0, True)
        assert top("p,q/a,1/c,d") == top("p,q/a,1/2,d") == top("p,3/1,2") == (0, False)
        assert top("p,None/a,1") == top("p,q/1,2/3,4/p,5") == top("p,q/1,2/3,4/5,q") == (0, False)
        assert top("p,q,r/1,2,q") == top("p,q/1,2/3,4/p,q") == (0, True)

    def test_a_second_row_of_text_is_doubtful_unless_its_names_recur(self):
        assert top("p,q/r,s/1,2/3,4") == "g, line 2"
        assert top("p,q/r,s/1,2/3,4/r,5") == top("p,q/r,s/1,2/3,4/5,s") == (0, True)

    def test_an_unnamed_first_column_holds_row_numbers(self):
        assert top(",0,1/a,b,c") == top(",0,1,/a,b,c") == (0, True)
        assert top(",0/a,b") == top(",0,,1/a,b,c,d") == top(",,0/a,b,c") == (0, False)

    def test_a_row_like_an_edge_above_a_header_of_names_is_doubtful(self):
        assert top("a,b/T/from,to/c,d") == top("a,b,/from,to/c,d/1,2") == "g, line 1"
        assert top("a,b/p,q/1,c", columns="p,q") == top("a,b/p,q/c,1", columns="p,q") == "g, line 1"
        assert top("a,b/p,q/1,2", columns="p,q") == top(",b/from,to/c,d") == (1, True)
        assert top("a,b,c/x,from,to/d,1,2") == top("a,b,c/from,to/d,e") == (1, True)
        assert top("a,b,,c/from,to,x,y/d,e,f,g") == "g, line 1"

    def test_one_row_of_text_between_a_header_and_numbers_is_doubtful(self):
        assert top("from,to/m,s/1,2/3,4") == top("x,from,to/m,s,t/a,1,2/b,3,4") == "g, line 2"
        assert top("T/p,q/m,s/1,2/3,4", columns="p,q") == "g, line 3"
        for rows in ("m,s/1,2", "m,1/1,2/3,4", "m,s/a,2/3,4", "m,s/1,2/3,b"):
            assert top(f"from,to/{rows}") == top(f"p,q/{rows}", columns="p,q") == (0, True)
        assert top("from,to/m,s/1,2/3,4", header=True) == (0, True)


class TestColumns:
    def test_start_and_end_count_only_where_nothing_else_does(self):
        assert named_ends(["start", "end", "src", "dst"]) == (2, 3)
        assert named_ends(["src", "dst", "start", "end"]) == named_ends(["Start", "End"]) == (0, 1)
        assert named_ends(["src", "weight"]) is named_ends(["id1", "idb"]) is None
        assert named_ends(["x", "user_B", "user_A"]) == named_ends(["x", "id2", "id1"]) == (2, 1)

    def test_a_name_matches_exactly_if_it_can_and_loosely_otherwise(self):
        names = [" Straße", "W", "w", "w"]
        assert [position_of(name, names) for name in ("w", " w ", "STRASSE", "x")] == [
            2,
            1,
            0,
            None,
        ]

    def test_the_type_column_is_one_that_has_no_other_role(self):
        names = ["from", "to", "Type"]
        assert choose(names, 3, Options(), "g") == Columns(0, 1, None, 2)
        assert choose(names, 3, Options(weight="type"), "g") == Columns(0, 1, 2, None)
        for values, kind in [
            ({""}, 2),
            ({"x", "directed"}, 2),
            ({"x", "undirected"}, 2),
            ({"x"}, None),
        ]:
            assert Columns(type=2).given_types(values).type == kind

    def test_a_first_column_is_passed_over_or_doubted_only_if_there_are_others(self):
        chosen = [outcome(choose, names, 3, Options(), "g") for names in (["", "q"], ["id", "q"])]
        assert chosen == [Columns(0, 1)] * 2
        assert choose(["", "p", "q", "time"], 4, Options(), "g") == Columns(1, 2)
        assert outcome(choose, ["", "p", "Time"], 3, Options(), "g") == (
            "g: it is unclear which of '', 'p', 'Time' hold the ids; "
            "name them with --columns TAIL,HEAD"
        )

    def test_a_missing_column_is_refused_with_the_choices(self):
        assert outcome(choose, ["p", "q"], 2, Options(weight="3"), "g") == (
            "g: there is no column '3'; --weight takes one of 'p', 'q', or a number from 1 to 2"
        )
        assert outcome(choose, ["", ""], 2, Options(columns=("1", "x")), "g") == (
            "g: there is no column 'x'; --columns takes a number from 1 to 2"
        )

    def test_at_most_eight_ignored_columns_are_named(self):
        eight = "'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j'"
        for names, listed in [("abcdefghij", eight), ("abcdefghijk", f"{eight}, ...")]:
            assert ignored_note(Columns(), names, "g") == (
                f"g: edges run from 'a' to 'b', and {listed} are ignored; "
                "see --weight and --columns"
            )


class TestLayout:
    def test_rudy_is_two_counts_above_rows_of_three_numbers(self):
        found = layout("#x/3 2/1 2 1/2 3 1")
        assert (found.start, found.width, found.unused_weight) == (7, 3, 2)
        assert (found.declared.line, found.declared.vertices, found.declared.rows) == (2, 3, 2)
        assert layout("3 2/1 2 1/2 3").undirected
        assert layout("3 2/1 2 1", columns="1,2").undirected
        assert layout("3 2/1 2 1", columns="1,2").unused_weight is None
        assert layout("3 2/1 2", format="rudy").width == 2

    def test_anything_else_is_not_rudy(self):
        for text in ("3 2", "3 2/1 2 x", "3 2/1 2 1 1", "3 2/1 2 1/1 2/1 2 1", "3 x/1 2 1"):
            assert layout(text).declared is None, text
        for reading in ({"header": False}, {"columns": "2,1"}, {"format": "edges"}):
            assert layout("3 2/1 2 1", **reading).declared is None, reading
        assert layout("% sym x/3 2/1 2 1").declared is None
        assert not layout("# Nodes: 3 Edges: 2/3 2/1 2 1").undirected

    def test_a_first_row_could_be_counts_if_it_bounds_the_ids_and_counts_three_edges(self):
        assert layout("#/4 3/1 4").possible_counts == Declared(2, 3, 4)
        for text in ("4 2/1 2", "4 3/5 1", "4 3/1 5", "4 3/1 x"):
            assert layout(text).possible_counts is None, text
        assert layout("4 3/1 4", header=False).possible_counts is None

    def test_konect_speaks_on_the_first_two_lines_only(self):
        assert layout("% asym x/% 5 2 2/1 2").declared.rows == 5
        assert layout("% asym x/%/% 5 2 2/1 2").declared is layout("%/% 5/1 2").declared is None
        assert not layout("%/% sym x/1 2").undirected
        assert layout("% bip x/1 2").startswith("g, line 1: in a bipartite KONECT file")
        assert layout("# Undirected/1 2", directed=True).notes == {}

    def test_the_users_marks_and_separator_win(self):
        for text in ("", "a b", "3 1/1 2 1"):
            assert (layout(text).comments, layout(text, comments=";").comments) == ("#%", ";")
        assert layout("sep=;/a;b,c", separator=",").separator == ","

    def test_only_a_name_in_the_first_column_could_pass_for_a_comment(self):
        texts = ("a,1", "1,a", "to,from/a,b", "x,from,to/a,b,c", "from,x,to/a,b,c")
        assert [layout(text).has_names for text in texts] == [True, False, True, False, True]

    def test_the_width_is_the_headers_or_else_the_usual_one(self):
        texts = ("from,to,x/1,2", "1,2,3,/1,2,3,/1,2", "7")
        assert [layout(text).width for text in texts] == [3, 4, 2]
        assert layout("from,to/1,2,3/5,6,7", weight=3).columns == Columns(weight=2)

    def test_row_numbers_are_suspected_if_they_count_up_under_a_short_header(self):
        assert "one column more than the header" in layout("from,to/1,5,6/2,6,7")
        for text in (
            "from,to/1,5,6",
            "from,to/1,5,6/3,6,7",
            "from,to,x/1,5,6/2,6,7",
            "1,5,6/2,6,7",
        ):
            assert layout(text).columns == Columns(), text

    def test_a_column_is_doubted_only_if_the_other_is_unlike_it(self):
        assert "'1.5' and the other like '2', so" in layout("1.5,2/3.5,4")
        assert "'->' does not look like an id" in layout("->,a,b/=>,c,d")
        for text in ("1.0,2.0", "1.0,2/3,4", "1,->", "2020-01-01,2020-01-02,3"):
            assert layout(text).columns == Columns(), text


def format_of(text, **reading):
    found = outcome(recognise, stream_of(text), checked(reading), Log())
    return found if isinstance(found, str) else found.format


class TestFormat:
    def test_a_given_format_is_taken_at_its_word(self):
        for format in ("parquet", "edges"):
            assert format_of("PK\x03\x04", format=format) == format
        assert (format_of("PAR1\x15"), format_of("PAR1 x")) == ("parquet", "edges")

    def test_columns_apply_to_edge_lists_and_to_rudys_own_two(self):
        assert format_of("", format="rudy", columns="1,2") == "rudy"
        assert format_of("", columns="2,1") == "edges"
        assert format_of("", format="rudy", columns="2,1") == (
            "g: --columns does not apply to the format rudy"
        )


class TestOptions:
    def test_each_is_kept_in_one_spelling(self):
        given = {"directed": False, "header": True, "skip_lines": 2, "comments": "!~"}
        given |= {"encoding": "ascii", "format": "rudy"}
        assert checked(given | {"weight": 3, "columns": " p, 2", "separator": "tab"}) == Options(
            weight="3", columns=("p", "2"), separator="\t", **given
        )

    def test_a_mark_is_printable_and_cannot_be_part_of_a_number(self):
        for marks in ("# ", "#\x7f", "#1"):
            assert outcome(checked, {"comments": marks}).startswith("--comments takes")
        for mark in ("", "é", "§", "a", "1", '"', "\r", "\n", "\0"):
            assert outcome(checked, {"separator": mark}).startswith("--separator takes")
