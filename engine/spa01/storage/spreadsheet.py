"""CSV that a spreadsheet opens as data, never as formulas."""

from collections.abc import Iterable, Iterator

from spa01.storage.document import DataTable

_FORMULA_STARTS = ("=", "+", "-", "@")


def text_cell(text: str) -> str:
    """Text as one CSV cell. A leading apostrophe keeps ``=...`` or ``+V`` from running."""
    shown = "".join(character if character.isprintable() else " " for character in text)
    if shown.lstrip().startswith(_FORMULA_STARTS):
        shown = "'" + shown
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
