"""From bytes in any encoding to UTF-8, and from there to one spelling of each id."""

import codecs
import re
import unicodedata

from dicut_spec.errors import InputError
from dicut_streaming.reading.unpacking.compression import Pieces

CODE_PAGE_NOTE = "text that is not UTF-8 is read as cp1252; --encoding names another encoding"

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# cp1252 leaves five bytes undefined. Keeping those as they are keeps different ids different.
_CP1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_INVISIBLE = re.compile("[\u00a0\u202f\u200b\ufeff]")
_VISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff")


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the zero bytes in ASCII letters show it."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){3}", head):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){3}", head) else None


def transcoded(pieces: Pieces, encoding: str, name: str) -> Pieces:
    decoder = codecs.getincrementaldecoder(encoding)()
    line, last = 1, b""
    try:
        for piece in pieces:
            state = decoder.getstate()
            text = decoder.decode(piece).encode()
            line += count_lines(last + text) - count_lines(last)
            last = text[-1:] or last
            yield text
        piece, state = b"", decoder.getstate()
        yield decoder.decode(piece, final=True).encode()
    except UnicodeError:
        decoder.setstate(state)
        line += count_lines(last + _valid_start(decoder, piece)) - count_lines(last)
        problem = f"this is not valid {encoding}" if piece else f"the {encoding} text is truncated"
        raise InputError(f"{name}, line {line}: {problem}; --encoding names another") from None


def _valid_start(decoder: codecs.IncrementalDecoder, piece: bytes) -> bytes:
    text = bytearray()
    try:
        for index in range(len(piece)):
            text += decoder.decode(piece[index : index + 1]).encode()
    except UnicodeError:
        pass
    return bytes(text)


def count_lines(text: bytes) -> int:
    """The line ends in `text`, where LF, CR and CRLF are one each."""
    return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")


def decoded(text: bytes) -> tuple[str, bool]:
    """The text as UTF-8, with any bytes that are not read as cp1252, and whether there were any.

    Judging byte by byte keeps the key of an id from depending on the rows around it.
    """
    try:
        return text.decode(), False
    except UnicodeDecodeError:
        return with_code_page(text.decode(errors="surrogateescape")), True


def with_code_page(text: str) -> str:
    """The bytes that a decoder has escaped, as cp1252."""
    return text.translate(_CP1252) if re.search("[\udc80-\udcff]", text) else text


def tidy(label: str) -> str:
    """One spelling for labels that look alike: composed accents, and no invisible characters.

    >>> tidy("Cafe\\u0301\\u00a0") == "Caf\\u00e9"
    True
    """
    if _INVISIBLE.search(label):
        label = label.translate(_VISIBLE).strip(" ")
    return unicodedata.normalize("NFC", label)


def tidy_names(names: bytes) -> tuple[bytes, bool]:
    """Each name tidied and in UTF-8, and whether any was cp1252."""
    if names.isascii():
        return names, False
    text, is_legacy = decoded(names)
    each = text.split("\0") if _INVISIBLE.search(text) else [text]
    return "\0".join(map(tidy, each)).encode(), is_legacy
