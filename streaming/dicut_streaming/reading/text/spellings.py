"""Numbers as programs spell them: 2.0 and 1e+05 for ids, zeros, and weights in dictionaries."""

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from dicut_streaming.edges import Keys
from dicut_streaming.reading.rows.blocks import Flags
from dicut_streaming.reading.rows.keys import keys_of

_PLAIN = re.compile("0|-?[1-9][0-9]*")
_FLOAT = r"-?(?:0|[1-9][0-9]{0,18})\.0+|-?[0-9](?:\.[0-9]{1,24})?[eE]\+[01][0-9]?"
_FLOAT_NAME = re.compile(rf"(?<![^\0])(?:{_FLOAT})(?=\0)".encode())
_ROUNDED = re.compile(r"[1-9]\.([0-9]{4,6}e|[0-9]{2,6}E)\+([0-9]{2})")
_DICTIONARY = re.compile(rb"""\{(?:['"][^\r\n]*)?\}(?=[ \t]*[\r\n])""")
_ZERO_NAME = re.compile(rb"\0([-+]?[0.,]+(?:[eEdD][-+]?[0-9]+)?)(?=\0)")


def spelling_of(ids: Sequence[str]) -> str | None:
    """Where all ids are whole numbers: "floats" if each is spelled as one, and else "plain"."""
    floats = [each for each in ids if not _PLAIN.fullmatch(each)]
    if not all(re.fullmatch(_FLOAT, each) and Decimal(each) % 1 == 0 for each in floats):
        return None
    return "floats" if len(floats) == len(ids) else "plain"


def is_rounded(label: str) -> bool:
    """Whether an id has lost its last digits, as 1.23457E+11 has in a spreadsheet."""
    found = _ROUNDED.fullmatch(label)
    if found is None:
        return False
    exponent = int(found[2])
    return len(found[1]) - 1 < exponent and (exponent > 10 or found[1][:-1].strip("0") != "")


def as_integers(names: bytes) -> bytes:
    r"""The names, with whole floats spelled as integers.

    >>> as_integers(b"2.0\0" b"1e+05\0" b"2.5\0" b"v1.0\0").split(b"\0")
    [b'2', b'100000', b'2.5', b'v1.0', b'']
    """
    return _FLOAT_NAME.sub(_as_integer, names)


def _as_integer(found: re.Match[bytes]) -> bytes:
    text = found[0]
    if len(text) < 18 and text.endswith(b".0"):
        return text[:-2]
    number = Decimal(text.decode())
    is_exact = number % 1 == 0 and abs(number) < 2**53 and not is_rounded(text.decode())
    return b"%d" % number if is_exact else text


def are_zero(values: Keys, names: bytes) -> Flags:
    spellings = {b"0", *_ZERO_NAME.findall(b"\0" + names)}
    return np.isin(values, keys_of(b"\0".join(spellings) + b"\0"))


class Attribute:
    """A key in the dictionaries of networkx's edge lists. A row that lacks it has the value 1."""

    def __init__(self, name: str) -> None:
        self.name, self.is_found = name, False
        key = re.escape(name.encode(errors="replace"))
        self.value = re.compile(rb"""[{,] *['"]%s['"]: *(?:np\.\w+\()?['"]?([^,}'")]*)""" % key)

    def as_column(self, text: bytes) -> bytes:
        return _DICTIONARY.sub(lambda found: b'"%s"' % (self.value_in(found[0]) or b"1"), text)

    def value_in(self, dictionary: bytes) -> bytes | None:
        # A dictionary within the dictionary may have the same key.
        found = self.value.search(b"{" + re.sub(rb"\{[^{}]*\}", b"", dictionary[1:]))
        self.is_found |= found is not None
        return found[1] if found else None
