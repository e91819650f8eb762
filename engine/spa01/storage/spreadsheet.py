"""CSV that a spreadsheet opens as data, never as formulas."""

import re
from collections.abc import Iterable, Iterator

from spa01.storage.document import DataTable

_FORMULA_START = re.compile(r'(?:^|(?<=;))(?=[ "]*[=+\-@])')
"""Spreadsheets in many locales start a new cell at each semicolon."""


def text_cell(text: str) -> str:
    """Text as one CSV cell. A leading apostrophe keeps ``=...`` or ``+V`` from running."""
    shown = "".join(character if character.isprintable() else " " for character in text)
    shown = _FORMULA_START.sub("'", shown)
    if any(mark in shown for mark in ',;"'):
        return '"' + shown.replace('"', '""') + '"'
    return shown


def csv_row(cells: Iterable[str | float | None]) -> str:
    """One line of text, numbers and empty cells."""
    texts = (
        "" if cell is None else text_cell(cell) if isinstance(cell, str) else str(cell)
        for cell in cells
    )
    return ",".join(texts) + "\n"


def dump_csv(table: DataTable) -> Iterator[str]:
    yield csv_row(table.columns)
    yield from table.lines(",")
