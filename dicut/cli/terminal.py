"""Spelling out the symbols that a terminal's encoding does not have."""

import codecs
import io
import re
import sys
import unicodedata

_SPELLED = {
    **{"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "←": "<-", "↦": "->", "∈": "in"},
    **{"−": "-", "–": "-", "—": "--", "·": "*", "×": "x", "±": "+/-", "√": "sqrt", "∞": "inf"},
    **{"Σ": "sum ", "‖": "||", "′": "'", "’": "'", "‘": "'", "“": '"', "”": '"', "…": "..."},
    **{"ℓ": "l", "λ": "lambda", "⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")"},
}
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁻ⁿᵏ]+")


def print_on_any_terminal() -> None:
    codecs.register_error("dicut-spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="dicut-spell")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end


def in_ascii(text: str) -> str:
    r"""Mathematics is spelled out. Anything else, such as a label, is escaped and so kept exact.

    >>> print(in_ascii("½ − ε ≥ 10⁻⁶ at Zoë"))
    1/2 - epsilon >= 10^-6 at Zo\xeb
    """
    text = _SUPERSCRIPTS.sub(lambda found: "^" + unicodedata.normalize("NFKC", found[0]), text)
    return "".join(map(_spelled, text)).encode("ascii", "backslashreplace").decode()


def _spelled(symbol: str) -> str:
    if symbol in _SPELLED:
        return _SPELLED[symbol]
    name = unicodedata.name(symbol, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if name.startswith(("VULGAR FRACTION", "SUBSCRIPT")):
        return unicodedata.normalize("NFKC", symbol).replace("⁄", "/")
    return symbol
