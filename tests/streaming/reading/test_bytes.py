"""From a file's bytes to text, and from values to labels."""

import io
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from dicut_spec.errors import InputError
from dicut_streaming.reading import load_graph
from dicut_streaming.reading.objects.tables import spelled
from dicut_streaming.reading.paths import _line_start, _pieces
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.cells import one_line, shown
from dicut_streaming.reading.unpacking import compression, stream
from dicut_streaming.reading.unpacking.decoding import (
    decoded,
    tidy,
    tidy_names,
    transcoded,
    wide_encoding,
)
from dicut_streaming.reading.unpacking.stream import Stream, unpack
from support.reading import COMPRESSORS, arcs, refusal


def test_a_wide_encoding_is_told_by_its_mark_or_by_three_ascii_letters():
    for encoding in ("utf-16-le", "utf-16-be", "utf-16", "utf-32"):
        assert wide_encoding("1 2".encode(encoding)) == encoding
    assert wide_encoding("12".encode("utf-16-le")) is wide_encoding(b"\0a\0b") is None


@pytest.mark.parametrize("size", [1, 2, 3, 5, 99])
def test_a_bad_byte_is_placed_on_its_line_however_the_pieces_fall(size):
    data = "a\r\n€\rb\r\n\nc\r\n€".encode() + b"\xff\n\n"
    pieces = (data[start : start + size] for start in range(0, len(data), size))
    with pytest.raises(InputError, match=r"^g, line 6: this is not valid utf-8; --encoding names"):
        list(transcoded(pieces, "utf-8", "g"))


def test_a_line_end_is_remembered_across_a_piece_that_holds_no_whole_letter():
    data = "a\r\nb".encode("utf-16-le")[:-1]
    with pytest.raises(InputError, match=r"^g, line 2: the utf-16-le text is truncated"):
        list(transcoded((bytes([byte]) for byte in data), "utf-16-le", "g"))


def test_only_the_bytes_that_are_not_utf_8_are_read_as_cp1252():
    assert decoded("é".encode()) == ("é", False)
    assert decoded("é".encode() + b"\x80") == ("é€", True)


def test_each_name_is_tidied_by_itself():
    assert tidy("\u00a0X\u200b\u202fX\ufeff ") == "X X"
    assert tidy_names("a\u00a0\0\u00a0e\u0301\0".encode()) == ("a\0é\0".encode(), False)
    assert (tidy_names(b"a\0"), tidy_names(b"\xe9\0")) == ((b"a\0", False), ("é\0".encode(), True))


@pytest.mark.parametrize("kind", ["gzip", "bzip2", "xz"])
def test_data_is_unpacked_in_bounded_pieces(monkeypatch, kind):
    monkeypatch.setattr(compression, "PIECE_BYTES", 100)
    pieces = list(compression.unpacked(iter([COMPRESSORS[kind](bytes(1050))]), kind, "g"))
    assert (max(map(len, pieces)), b"".join(pieces)) == (100, bytes(1050))


def test_zstd_is_fed_in_slices_and_loses_nothing_between_frames():
    data = np.random.default_rng(0).bytes(700)
    pieces = list(compression.unpacked(iter([COMPRESSORS["zstd"](data) * 2]), "zstd", "g"))
    assert (len(pieces), b"".join(pieces)) == (6, data * 2)


def test_unpacked_pieces_are_evened_out(monkeypatch):
    monkeypatch.setattr(stream, "PIECE_BYTES", 3)
    assert list(stream.evenly(iter([b"a", b"bcdefgh", b"i"]))) == [b"abc", b"def", b"ghi", b""]


def test_two_layers_of_compression_are_undone_and_no_more():
    pack = COMPRESSORS["gzip"]
    inner = pack(b"1 2")
    found = unpack(Stream("g", iter([pack(pack(inner))])))
    assert (found.name, found.head, found.offset) == ("g", inner, None)


def test_a_stream_reads_no_further_ahead_than_its_view(monkeypatch):
    monkeypatch.setattr(stream, "HEAD_BYTES", 4)
    found = Stream("g", iter([b"a\n", b"b\r", b"\nc", b"\r", b"d"]))
    assert (found.head, found.is_all_in_view) == (b"a\nb\r", False)
    found.skip_lines(2)
    assert (found.head, found.line, found.offset, found.is_all_in_view) == (b"c\rd", 3, 5, True)
    found.skip_lines(9)
    assert (found.head, found.line, found.offset) == (b"", 4, 8)


def test_a_file_is_read_only_up_to_the_size_that_it_had():
    log = Log(done=10)
    assert (list(_pieces(io.BytesIO(b"abcde"), 3, log)), log.done) == ([b"abc"], 13)


def test_a_range_begins_after_a_line_end_that_is_wholly_in_sight(monkeypatch):
    monkeypatch.setattr("dicut_streaming.reading.paths.MAX_LINE_BYTES", 4)
    file = io.BytesIO(b"abc\r\ndefgh")
    assert [_line_start(file, position, -1) for position in (0, 2, 4, 5)] == [-1, 5, 5, -1]


def test_the_first_note_of_each_kind_is_kept():
    log = Log()
    for kind, name in ["ag", "ag", "bg", "bh"]:
        log.note(kind, name, f"{kind} in {name} after {log.has_noted(kind, name)}")
    assert log.notes() == ("a in g after False", "b in g after False (likewise in 2 files)")
    assert (log.has_noted("a", "g"), log.has_noted("a", "h")) == (True, False)


def test_text_in_a_message_is_short_and_on_one_line():
    assert (shown("a" * 60), shown("a" * 61)) == (repr("a" * 60), repr("a" * 57 + "..."))
    assert one_line(ValueError(" é\n\tb\0c ")) == "é b\\x00c"
    assert one_line(ValueError("a" * 201)) == "a" * 200


def test_a_whole_number_loses_its_point_while_it_fits_63_bits():
    wholes = [Decimal(f"{number}.0") for number in (1 - 2**63, 2**63 - 1, -(2**63), 2**63)]
    assert [spelled(each).endswith(".0") for each in wholes] == [False, False, True, True]
    assert list(map(spelled, [1.5, np.True_, b"\xe9", None, np.nan, pd.NA, pd.NaT])) == [
        *("1.5", "1", "é"),
        *[""] * 4,
    ]


def test_an_array_is_exact_up_to_the_limits_of_its_type():
    assert arcs(np.array([[0, 2**24 - 1]], np.float32)) == [("0", "16777215")]
    assert arcs(np.array([[2**63, 2**63 - 1]], np.uint64)) == [(str(2**63), str(2**63 - 1))]
    assert "the float -16777216.0 is not" in refusal(np.array([[1, -(2**24)]], np.float32))
    assert "'0.5' is fractional" in refusal(np.array([[1, 2, 1], [1, 2, 0.5]]), weight=3)
    assert refusal(np.array([[0.5, 1], [np.nan, 1]])) == "the array, row 2: an id is missing"
    assert (
        refusal(np.empty(1, [("a", int)])) == "the array: an edge needs two columns, but there is 1"
    )
    assert refusal(pd.DataFrame()) == "the table: an edge needs two columns, but there is none"


def test_the_first_name_among_numbers_is_pointed_out():
    for pairs in ([(1, 2), (3, "a"), ("b", 4)], [(1, 2), ("a", "b")]):
        assert load_graph(pairs).notes == (
            "the list, row 2: the id 'a' is text, while others are plain numbers; "
            "each spelling is a vertex of its own",
        )
    assert load_graph([("a", "b")]).notes == ()


def test_a_weight_may_be_at_its_limit_however_it_is_spelled():
    for weight in (10**9, "1e9"):
        assert load_graph([(1, 1, weight), (1, 2, 1)], weight=3).self_loops == 10**9
