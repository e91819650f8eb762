"""Making any text safe for a terminal, and measuring it in cells."""

import codecs
import unicodedata

_LOOKALIKES = {
    "-": "─━–—−",
    "=": "═",
    "|": "│║┃",
    ":": "┆┊",
    "+": "┌┐└┘├┤┬┴┼╔╗╚╝╠╣",
    "#": "█■",
    ".": "░·",
    "*": "•●",
    "x": "×",
    "/": "╱",
    "\\": "╲",
    "<": "←",
    ">": "→►",
    "^": "↑▲",
    "v": "↓▼",
    "~": "≈",
    '"': "«»“”",
    "'": "‘’",
    "": "¿¡",
    "<=": "≤",
    ">=": "≥",
    "+/-": "±",
    " deg": "°",
    "u": "µμ",
    "w": "ω",
    "pi": "π",
    "beta": "β",
    "gamma": "γ",
    "zeta": "ζ",
    "xi": "ξ",
    "sigma": "σ",
    "d": "Δ",
    "sqrt": "√",
}
_TO_ASCII = {ord(fancy): plain for plain, group in _LOOKALIKES.items() for fancy in group}


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


LATIN_1_FALLBACK = "spa01-latin-1"
"""An error handler for UTF-8, since old terminals send Latin-1 whatever the locale says."""
codecs.register_error(LATIN_1_FALLBACK, _as_latin_1)


def decode_typed(typed: bytes) -> str:
    return typed.decode("utf-8", LATIN_1_FALLBACK)


def printable(text: str) -> str:
    """Outside text must not move the cursor or restyle the terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def to_ascii(text: str) -> str:
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.translate(_TO_ASCII)).translate(_TO_ASCII)
    return "".join(c if c.isascii() else "?" for c in letters if not unicodedata.combining(c))


def cell_width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def head(text: str, width: int) -> str:
    """The longest start of ``text`` that fits in ``width`` cells."""
    text = text[: max(width, 0) * 2]
    while cell_width(text) > max(width, 0):
        text = text[:-1]
    return text


def shorten(text: str, width: int) -> str:
    """``text`` within ``width`` cells, cut in the middle so that a name's ending shows."""
    if cell_width(text) <= width:
        return text
    if width < 6:
        return head(text, width)
    ending = head(text[::-1], (width - 2) // 2)[::-1]
    return head(text, width - 2 - cell_width(ending)) + ".." + ending
