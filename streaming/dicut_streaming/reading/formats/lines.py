"""The text of a file for the formats that are parsed in Python: line by line, or whole."""

from collections.abc import Iterator

from dicut_spec.errors import InputError
from dicut_streaming.reading.rows.blocks import Log
from dicut_streaming.reading.rows.words import PADDING
from dicut_streaming.reading.text.reader import chunks
from dicut_streaming.reading.unpacking.decoding import CODE_PAGE_NOTE, decoded, tidy
from dicut_streaming.reading.unpacking.stream import Stream

MAX_WHOLE_BYTES = 100 << 20

Lines = Iterator[tuple[int, str]]


def text_of(data: bytes, name: str, log: Log) -> str:
    text, is_legacy = decoded(data)
    if is_legacy:
        log.note("encoding", name, f"{name}: {CODE_PAGE_NOTE}")
    return text


def numbered_lines(stream: Stream, log: Log) -> Lines:
    """Every line, the empty ones too. One line may list all the neighbors of a large hub."""
    number = stream.line

    def place() -> str:
        return f"{stream.name}, line {number}"

    for chunk in chunks(stream, place, MAX_WHOLE_BYTES):
        for line in chunk[: -len(PADDING)].splitlines():
            yield number, line.decode() if line.isascii() else tidy(text_of(line, stream.name, log))
            number += 1


def filled_lines(stream: Stream, comments: str, log: Log) -> Lines:
    """The lines that are neither empty nor comments."""
    marks = tuple(comments)
    for number, text in numbered_lines(stream, log):
        if text.strip(' \t,;|"') and not text.lstrip().startswith(marks):
            yield number, text


def whole_bytes(stream: Stream, title: str) -> bytes:
    data = bytearray()
    for piece in stream:
        data += piece
        if len(data) > MAX_WHOLE_BYTES:
            raise InputError(
                f"{stream.name}: {title} is read whole, and this is past the limit of "
                f"{MAX_WHOLE_BYTES:,} bytes; save it as an edge list"
            )
    return bytes(data)


def whole_text(stream: Stream, title: str, log: Log) -> str:
    """With LF for every line end."""
    text = text_of(whole_bytes(stream, title), stream.name, log).removesuffix("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def invalid(name: str, line: int, title: str, problem: str) -> InputError:
    return InputError(f"{name}, line {line}: this is not valid {title}: {problem}")
