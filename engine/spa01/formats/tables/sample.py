"""Lines taken from all over a text, enough to tell how the whole is written."""

import re

_FIRST_LINES = 300
_PLACES = 16
_LINES_A_PLACE = 20
_LINE_LENGTH = 4000
WIDE = 32
"""More values than this on one line may be a series rather than a row of channels."""

_ONLY_NUMBERS = re.compile(r"[\s,;|\"']*[+-]?[.,]?\d[-+\d.,;|\s\"'eEdD]*")
_STARTS_WITH_NUMBER = re.compile(r"[\s,;|\"']*[+-]?\.?\d[-+\d.,eE]*(?:[\s,;|\"']|$)")
_WORDS = re.compile(r"(?<![^\s,;|])[\"']?[^-+\d.\s,;|\"'][^\s,;|]*")
_LABELLED = re.compile(rf"[^\d\n].{{0,60}}?(?:[\s,;\"]+[+-]?[\d.]+(?:[eE][+-]?\d+)?){{{WIDE}}}")


def sample_lines(text: str) -> list[str]:
    """The first lines, and a few from each of several later places down to the end."""
    lines, position = _lines_from(text, 0, _FIRST_LINES)
    starts = [len(text) * place // _PLACES for place in range(1, _PLACES)]
    for start in (*starts, len(text) - 400):
        if start > position:
            position = text.find("\n", start) + 1 or len(text)
        if start >= position - _LINE_LENGTH:
            more, position = _lines_from(text, position, _LINES_A_PLACE)
            lines += more
    return [line for line in lines if line.strip(" \t,;")]


def _lines_from(text: str, position: int, count: int) -> tuple[list[str], int]:
    lines: list[str] = []
    while position < len(text) and len(lines) < count:
        end = text.find("\n", position)
        end = len(text) if end < 0 else end
        line = text[position : min(end, position + _LINE_LENGTH)]
        if end - position > _LINE_LENGTH:
            line = line.rstrip("0123456789.eE+-")
        lines.append(line)
        position = end + 1
    return lines, position


def data_lines(lines: list[str]) -> list[str]:
    """Those of ``lines`` that are rows of numbers; none if the text is not a table."""
    pure = [line for line in lines if _ONLY_NUMBERS.fullmatch(line)]
    led = [line for line in lines if _STARTS_WITH_NUMBER.match(line)]
    if len(led) > max(4 * len(pure), 0.7 * len(lines)):
        return led if len(led) > 2 else []
    labelled = [line for line in lines[:WIDE] if _LABELLED.match(line)]
    # A count or a year above the table need not be written as the table is.
    return pure[3:] if len(pure) > 20 else [*pure, *(row for row in labelled if row not in pure)]


def without_words(line: str) -> str:
    """The line with a zero for each word, so that only its separators are left to see."""
    return _WORDS.sub("0", line)
