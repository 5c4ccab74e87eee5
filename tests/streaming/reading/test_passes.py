"""What a source promises: passes, pipes, changes, labels, partitions and bounded memory."""

import io
import json
import os
import pickle
import sys
import threading
import tracemalloc
from pathlib import Path

import pytest

from dicut_spec.errors import InputError
from dicut_streaming.edges import BATCH_EDGES
from dicut_streaming.reading import load_graph, open_graph
from dicut_streaming.reading.paths import File
from support.reading import COMPRESSORS, arcs, keys, refusal, spell

PATH = "".join(f"{vertex} {vertex + 1}\n" for vertex in range(60))


def readers():
    return [each for each in threading.enumerate() if each.name.startswith("dicut-reader")]


def pipe_in(monkeypatch, data):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))


def test_batches_are_consecutive_and_may_be_kept(save, small_pieces):
    source = open_graph(save(PATH + "7 7\n"))
    shares, batches = zip(*((source.progress(), each) for each in source.batches()), strict=True)
    assert len(batches) > 5
    assert [tail for each in batches for tail in each.tails] == list(range(60))
    assert all(each.start == each.tails[0] for each in batches)
    assert all(each.heads.flags.c_contiguous and each.heads.flags.writeable for each in batches)
    assert 0 < shares[0] < 0.9 < shares[-1] <= source.progress() <= 1
    assert (source.name, source.rereadable, source.self_loops) == ("g", True, 1)


def test_weights_expand_in_bounded_batches(save):
    text = f"1 2 {BATCH_EDGES - 1}\n5 5 3\n2 3 0\n3 4 2\n"
    source = open_graph(save(text), weight=3, directed=False)
    assert [len(batch) for batch in source.batches()] == [BATCH_EDGES, BATCH_EDGES, 2]
    assert keys(source) == [(1, 2), (2, 1)] * (BATCH_EDGES - 1) + [(3, 4), (4, 3)] * 2
    assert source.self_loops == 3


def test_several_files_are_one_graph_and_each_has_its_own_form(save):
    files = [save("to,from,x\n2,a,\n", "a.csv"), save("", "empty"), Path(save("2 1\n1 2 1\n", "b"))]
    assert spell(arcs(files)) == "a>2 1>2 2>1"
    assert open_graph(files).name == "a.csv and 2 more"
    (note,) = load_graph([save("1 2 x\n", "c"), save("2 3 y\n", "d")]).notes
    assert note.startswith("c: ")
    assert note.endswith("(likewise in 2 files)")
    assert refusal([files[0], save("1 2\n3\n", "bad")]).startswith("bad, line 2")


def test_unreadable_paths(save):
    assert refusal("gone") == "gone: cannot read: No such file or directory"
    assert refusal(["ab", "bc"]) == "ab: cannot read: No such file or directory"
    assert refusal(".") == ".: this is a folder; name the files in it"
    assert refusal("a\nb").startswith("'a\\nb': cannot read")
    assert refusal(["-", "-"]) == "standard input can be named only once"


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_compressed_streams_may_be_joined_but_not_cut(save, small_pieces, kind):
    first, second = (COMPRESSORS[kind](text.encode()) for text in (PATH, "70 71\n"))
    assert len(arcs(save(first + second + bytes(4)))) == 61
    assert len(arcs(save(COMPRESSORS["gzip"](first)))) == 60
    assert f"g: the {kind} data is truncated" in refusal(save(first + second[:-1]))
    assert f"g: the {kind} data is damaged" in refusal(save(first + b"X" + second[1:]))


def test_standard_input_is_read_once(monkeypatch):
    pipe_in(monkeypatch, COMPRESSORS["gzip"](b"a b\nb c\n"))
    source = open_graph("-")
    (batch,) = source.batches()
    assert (source.rereadable, source.progress(), source.partitions(4)) == (False, None, [source])
    assert source.label(int(batch.heads[1])) == "c"
    assert source.label(2**63 + 10) == "(a name with the hash 800000000000000a)"
    assert source.fingerprint() != source.fingerprint()
    assert refusal(source) == "standard input: a pipe cannot be read again; save it to a file first"


def test_standard_input_may_be_one_of_several_files_and_needs_no_thread(save, monkeypatch):
    pipe_in(monkeypatch, b"1 1\n1 2\n")
    source = open_graph(["-", save("2 2\n2 3\n")])
    assert [(batch.tails.tolist(), readers()) for batch in source.batches()] == [
        ([1], []),
        ([2], []),
    ]
    assert source.self_loops == 2


def test_a_pass_that_finds_no_edge_is_refused(save):
    with pytest.raises(InputError, match=r"^g: there are no edges$"):
        keys(open_graph(save("")))


def test_a_change_in_an_early_batch_is_noticed(save, monkeypatch):
    monkeypatch.setattr(File, "_stamp", lambda _: (4, 0, 0))
    source = open_graph([save("1 2\n"), save("3 4\n", "h")])
    keys(source)
    save("1 3\n")
    assert refusal(source) == "g and 1 more: the file changed between passes"


def test_a_closed_standard_input_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    assert refusal("-") == "standard input is closed"


def test_progress_is_the_share_of_all_the_bytes(save):
    source = open_graph([save("1 2\n", "a"), save("", "b"), save("2 3\n" * 3, "c")])
    assert source.progress() == 0
    for _ in range(2):
        assert [source.progress() for _ in source.batches()] == [0.25, 1]
    assert (source.progress(), open_graph("b").progress()) == (1, 0)


def test_files_are_split_in_proportion_to_their_sizes_and_evenly(save):
    source = open_graph([save("1 2\n" * 30, "a"), save("1 2\n" * 9, "b"), save("", "c")])
    assert [len(keys(part)) for part in source.partitions(4)] == [11, 10, 9, 9, 0]
    assert [len(keys(part)) for part in open_graph("b").partitions(2)] == [5, 4]
    assert open_graph("b").partitions(1)[0].fingerprint() == open_graph("b").fingerprint()


def test_a_fingerprint_covers_the_first_bytes_and_the_time_of_the_last_change(save):
    def fingerprint(text, time):
        os.utime(save(text), (time, time))
        return open_graph("g").fingerprint()

    assert fingerprint("1 2\n", 1) == fingerprint("1 2\n", 1)
    assert len({fingerprint("1 2\n", 1), fingerprint("1 2\n", 2), fingerprint("1 3\n", 1)}) == 3


def test_totals_are_checked_only_where_they_count_the_rows(save):
    counted = "# Nodes: 61 Edges: 60\n"
    weighted, typed = PATH.replace("\n", " 2\n"), PATH.replace("\n", " directed\n")
    for text, reading in [(weighted, {"weight": 3}), ("from to type\n" + typed, {})]:
        assert len(open_graph(save(counted + text), **reading).partitions(3)) == 1
    for directed, edges in [(True, 60), (False, 120)]:
        source = open_graph(save(counted + PATH), directed=directed)
        assert len(source.partitions(3)) == 3
        source.confirm_totals(edges, 0)
    source = open_graph(save("3 3\n1 2\n2 3\n3 1\n"))
    source.partitions(2)
    source.confirm_totals(4, 0)
    assert source.notes == load_graph("g").notes != ()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes here")
def test_a_named_pipe_is_read_once(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    source = open_graph(tmp_path / "pipe")
    assert not source.rereadable
    writer = threading.Thread(target=(tmp_path / "pipe").write_text, args=[PATH], daemon=True)
    writer.start()
    assert len(keys(source)) == 60
    assert "a pipe cannot be read again" in refusal(source)


def test_a_label_is_found_anywhere_in_a_file(save, small_pieces):
    source = open_graph(save("Café 0\n" + PATH))
    first = keys(source)[0][0]
    assert (source.label(first), source.label(12)) == ("Café", "12")


def test_a_change_between_passes_is_refused(save):
    source = open_graph(save(PATH))
    before = source.fingerprint()
    assert before == open_graph("g").fingerprint() != open_graph("g", header=True).fingerprint()
    save(PATH + "1 2\n")
    assert refusal(source) == "g: the file changed while it was being read"
    assert open_graph("g").fingerprint() != before
    with pytest.raises(InputError, match="the file changed"):
        source.confirm_totals(60, 0)


@pytest.mark.parametrize("text", ["1 4\n3 2\n", "2 1\n4 3\n", "1 2\n3 3\n"])
def test_a_change_that_the_clock_misses_is_refused(save, monkeypatch, text):
    monkeypatch.setattr(File, "_stamp", lambda _: (8, 0, 0))
    source = open_graph(save("1 2\n3 4\n"))
    assert keys(source) == keys(source)
    save(text)
    assert refusal(source) == "g: the file changed between passes"


@pytest.mark.parametrize("text", [PATH * 301, PATH * 150 + "1\n"], ids=["grown", "cut"])
def test_a_change_during_a_pass_is_refused(save, monkeypatch, small_pieces, text):
    monkeypatch.setattr("dicut_streaming.reading.paths.PIECE_BYTES", 9000)
    batches = open_graph(save(PATH * 300)).batches()
    next(batches)
    save(text)
    with pytest.raises(InputError, match="g: the file changed while it was being read"):
        list(batches)


def test_the_reading_thread_ends_with_its_pass(save, small_pieces):
    batches = open_graph(save(PATH)).batches()
    next(batches)
    assert len(readers()) == 1
    batches.close()
    assert not readers()
    batches = open_graph("g").batches()
    next(batches)
    with pytest.raises(KeyboardInterrupt):
        batches.throw(KeyboardInterrupt)
    assert not readers()
    assert "line 61" in refusal(save(PATH + "1\n"))
    assert not readers()


def test_an_error_in_a_partition_names_the_true_line(save, small_pieces):
    text = ("\ufeffx\nfrom to\n" + PATH + "# remark\n\n1\n").replace("\n", "\r\n")
    parts = open_graph(save(text), skip_lines=1).partitions(5)
    assert len(parts) == len({part.fingerprint() for part in parts}) == 5
    assert refusal(pickle.loads(pickle.dumps(parts[-1]))).startswith("g, line 65: an id is missing")


def test_totals_over_partitions_are_held_to_the_header(save):
    source = open_graph(save("% sym unweighted\n% 61 61 61\n" + PATH))
    assert len(source.partitions(3)) == 3
    source.confirm_totals(120, 1)
    with pytest.raises(InputError, match="the header counts 61 edges, but the file has 60"):
        source.confirm_totals(120, 0)
    with pytest.raises(InputError, match="there are no edges, only 2 self-loops"):
        open_graph(save("1 1\n2 2\n")).confirm_totals(0, 2)


def test_a_file_whose_totals_cannot_be_told_apart_checks_itself(save):
    short = save("# Nodes: 61 Edges: 61\n" + PATH, "short")
    first, *others = open_graph([short, save(PATH)]).partitions(6)
    assert len(others) == 3
    assert "the header counts 61 edges" in refusal(first)


def test_a_cell_of_several_lines_is_never_misread(save, small_pieces):
    cell = '1,2,"' + "5,6,x\n" * 15 + '"\n'
    assert len(open_graph(save(cell + "2,3,y\n")).partitions(4)) == 1
    source = open_graph(save("2,3,y\n" * 30 + cell))
    assert keys(source) == [(2, 3)] * 30 + [(1, 2)]
    with pytest.raises(InputError, match=r"line 31: .* one worker can read but several cannot"):
        list(map(keys, source.partitions(8)))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["plain", "gzip", "zstd"])
def test_memory_does_not_grow_with_the_file(save, kind):
    def peak(blocks):
        data = b"1 2\nname1 other1\n" * 250_000 * blocks
        source = open_graph(save(COMPRESSORS.get(kind, bytes)(data)))
        tracemalloc.start()
        try:
            assert sum(map(len, source.batches())) == 500_000 * blocks
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    # The text is 38 MB and its edges 72 MB.
    assert peak(9) < 30e6


@pytest.mark.slow
def test_the_flags_reach_the_reader(run_dicut):
    flags = ["--undirected", "--weight", "w", "--columns", "p,q", "--separator", ":", "--header"]
    flags += ["--skip-lines", "1", "--comments", "/", "--encoding", "ascii", "--format", "edges"]
    done = run_dicut("solve", "-", "--json", *flags, stdin="x:y\nw:p:q\n/\n3:a:b\n2:b:b\n")
    result = json.loads(done.stdout)
    assert (result["edges"], result["self_loops"], result["cut_edges"]) == (6, 2, 3)


@pytest.mark.parametrize("reads_ahead", [True, False])
def test_reading_ahead_can_be_switched_off(save, small_pieces, reads_ahead):
    source = open_graph(save("1 2\n" * 100))
    source.reads_ahead, before = reads_ahead, set(threading.enumerate())
    started = [set(threading.enumerate()) - before for _ in source.batches()]
    assert any(started) == reads_ahead
