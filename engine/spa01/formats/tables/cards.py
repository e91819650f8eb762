"""UNAM's layout of 1982: a title, a count, then seven pairs of time and gals a line."""

import re

_FIELD = 8
_LINE = 14 * _FIELD


def spaced_cards(text: str) -> str | None:
    """The text with blanks between its eight-column fields, if it has this layout."""
    lines = text[: 10 * _LINE].split("\n")
    if len(lines) < 3 or not re.fullmatch(r" *\d{1,8} *", lines[1]):
        return None
    first = lines[2].rstrip()
    if len(first) != min(_LINE, 2 * _FIELD * int(lines[1])) or not first:
        return None
    if not all(re.fullmatch(r" *-?\d*\.\d+", field) for field in _fields(first)):
        return None
    title, count, *rows = text.split("\n")
    # The title may be any text, even a number.
    return "\n".join((f"# {title}", count, *(" ".join(_fields(row.rstrip())) for row in rows)))


def _fields(line: str) -> list[str]:
    return [line[start : start + _FIELD] for start in range(0, len(line), _FIELD)]
