"""The tokenizer on its own: the cells that it finds, and where and why it stops."""

import csv

import numba
import numpy as np
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.keys import EMPTY, PENDING
from dicut_streaming.reading.rows.words import PADDING
from dicut_streaming.reading.text import reader as text_module
from dicut_streaming.reading.text import tokenizer
from dicut_streaming.reading.text.reader import chunks
from dicut_streaming.reading.text.sample import split
from dicut_streaming.reading.text.tokenizer import (
    BROKEN_QUOTE,
    CONTROL_BYTE,
    FINE,
    LONG_LINE,
    OPEN_QUOTE,
)
from support.reading import delimited


def scan(text, separator=" ", wanted=(0, 1), room=50):
    """Each row as (*cells, width), and the bytes read, the lines read and the reason to stop."""
    data = np.frombuffer(text.encode() + PADDING, np.uint8)
    cells, widths = np.zeros((len(wanted), room), np.uint64), np.zeros(room, np.int32)
    names = np.full(2 * len(data), 255, np.uint8)
    kinds = tokenizer.byte_kinds(separator, "#")
    gap = tokenizer.BLANK if separator == " " else tokenizer.SEPARATOR
    count, position, lines, used, status = tokenizer.tokenize(
        data, 0, len(text.encode()), kinds, gap, np.array(wanted), cells, widths, names
    )
    labels = iter(names[:used].tobytes().decode().split("\0"))
    rows = [
        (*(next(labels) if key == PENDING else "" if key == EMPTY else key for key in row), width)
        for row, width in zip(cells.T[:count].tolist(), widths.tolist(), strict=False)
    ]
    assert list(labels) == [""]
    return rows, (position, lines, status)


def rows_of(text, *more):
    rows, end = scan(text, *more)
    assert end == (len(text.encode()), len(text.splitlines()), FINE)
    return rows


def test_a_plain_number_has_up_to_sixteen_digits_and_no_leading_zero():
    numbers = [0, *(int("9876543210987654"[:size]) for size in range(1, 17))]
    for template, width in [("{0} {0}\n", 2), ("{0} {0} 1\r\n", 3)]:
        text = "".join(map(template.format, numbers))
        assert rows_of(text) == [(number, number, width) for number in numbers]
    assert rows_of(f"{10**16} 01\n1 {10**16}\n/1 1:\n") == [
        (str(10**16), "01", 2),
        (1, str(10**16), 2),
        ("/1", "1:", 2),
    ]


def test_only_the_wanted_columns_are_kept():
    assert rows_of("1 2\n3 b c 4\n", " ", (0, 2)) == [(1, "", 2), (3, "c", 4)]
    assert rows_of("1 2\n3 b c 4\n", " ", (0, 1, 3)) == [(1, 2, "", 2), (3, "b", 4, 4)]
    assert rows_of('a,"b\nb",7\n', ",", (0, 2)) == [("a", 7, 3)]


def test_the_width_ends_at_the_last_filled_cell():
    assert rows_of('1,2,,\n,,\n,a\n1,,3\n1,2,""\n1 2\n', ",") == [
        (1, 2, 2),
        ("", "a", 2),
        (1, "", 3),
        (1, 2, 2),
        ("1 2", "", 1),
    ]


def test_a_mark_begins_a_comment_first_in_a_line_or_between_blanks_where_no_id_is_due():
    assert rows_of("#a b\n a #b\na # b\na #\na b #c d\na# b#\n") == [
        ("a", "#b", 2),
        ("a", "", 1),
        ("a", "", 1),
        ("a", "b", 2),
        ("a#", "b#", 2),
    ]
    assert rows_of(" #a,b\na,# b,#c\n", ",") == [("a", "# b", 3)]


def test_a_dictionary_after_the_ids_is_one_cell_between_blanks_only():
    assert rows_of("{a {b {'x': 1, 'y': 2}\n") == [("{a", "{b", 3)]
    assert rows_of("a,b,{x,y}\n", ",") == [("a", "b", 4)]


def test_quotes_and_the_blanks_around_a_cell_are_dropped():
    assert rows_of(' a b\t, "\t c  d " ,e\n"""",""" x"\n"a"b,c"d"\n', ",") == [
        ("a b", "c  d", 3),
        ('"', '" x', 2),
        ('"a"b', 'c"d"', 2),
    ]
    assert rows_of('"a b" "c"\t"d"\n') == [("a b", "c", 3)]


def test_lines_are_counted_inside_quotes_too():
    assert rows_of('1,2,"\r\n\r\r\n","\n"\r\n\n3,4\r', ",") == [(1, 2, 4), (3, 4, 2)]


@pytest.mark.parametrize("row", ["1 2\r\n", "a b\r\n"])
def test_it_stops_when_it_has_no_more_room(row):
    rows, end = scan("\n" + row * 3, room=2)
    assert (len(rows), end) == (2, (11, 3, FINE))


@pytest.mark.parametrize(
    ("rest", "separator", "status"),
    [
        ('c,d,"e\n', ",", OPEN_QUOTE),
        ('c,"d\ne"\n', ",", BROKEN_QUOTE),
        ('c,d,"e\ne"e\n', ",", BROKEN_QUOTE),
        ('c d "e\n', " ", BROKEN_QUOTE),
        ('c,"d\0"\n', ",", CONTROL_BYTE),
        ("c,d\x1f\n", ",", CONTROL_BYTE),
        ("c,d,\0\n", ",", CONTROL_BYTE),
    ],
)
def test_it_stops_before_a_bad_row(rest, separator, status):
    assert scan(f"a{separator}b\n{rest}", separator) == ([("a", "b", 2)], (4, 1, status))


def test_the_limit_on_a_line_leaves_out_its_end(monkeypatch):
    # Compiled code has the limit built in, and plain Python would be slow to reach it.
    if numba.config.DISABLE_JIT:
        monkeypatch.setattr(tokenizer, "MAX_LINE_BYTES", 5)
    longest = "a " + "b" * (tokenizer.MAX_LINE_BYTES - 2)
    rows, end = scan(f"{longest}\n{longest}b\n")
    assert (len(rows), end) == (1, (len(longest) + 1, 1, LONG_LINE))


@pytest.mark.parametrize("separator", " ,\t")
def test_the_sample_is_cut_as_the_tokenizer_and_the_csv_module_cut_it(separator):
    row = ["a b", 'say "hi"', "x,y", "#z"]
    line = delimited([row], separator, csv.QUOTE_ALL)
    assert split(line[:-1], separator) == row
    assert rows_of(line, separator, range(4)) == [(*row, 4)]


def test_the_sample_drops_what_the_tokenizer_drops():
    assert split("a #b #c d", " ") == split("a #b %c", " ") == ["a", "#b"]
    assert split("a {b {'c': 1}", " ") == ["a", "{b", "{}"]
    assert split('X \t, "b,\nc",\u200bd', ",") == ["X", "b, c", "d"]


def chunked(*pieces):
    return [chunk.removesuffix(PADDING) for chunk in chunks(pieces, lambda: "here")]


def test_a_chunk_ends_at_the_last_line_end_that_is_certain():
    assert chunked(b"a\nb\nc", b"d\re\rf\r", b"\ng\r", b"h") == [
        b"a\nb\n",
        b"cd\re\r",
        b"f\r\n",
        b"g\rh\n",
    ]
    assert chunked(b"\na\n", b"\x1a") == [b"\na\n"]
    assert chunked(b"\ra", b"\nb\rc") == [b"\r", b"a\nb\r", b"c\n"]


def test_an_unfinished_line_is_held_only_up_to_the_limit(monkeypatch):
    monkeypatch.setattr(text_module, "MAX_LINE_BYTES", 3)
    assert chunked(b"ab", b"c\r", b"\n") == [b"abc\r\n"]
    with pytest.raises(InputError, match=r"^here: the line is longer than the limit"):
        chunked(b"ab", b"cde")
