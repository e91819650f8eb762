"""Columns of numbers under any titles, as Fortran writes them and as editors leave them."""

import csv
import re

import numpy as np

from spa01.errors import DataError
from spa01.numerics import LARGEST_VALUE, Array

_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[ED][-+]?\d+)?", re.IGNORECASE)
_MOST_TITLE_LINES = 20


class NotColumns(DataError):
    template = "expected a row of {needed} or more numbers, not '{text}'"
    needed: int
    text: str


class RowWidthChanges(DataError):
    template = "this row has {found} numbers and those before it have {expected}"
    found: int
    expected: int


def parse_number(text: str) -> float | None:
    """A finite number with a decimal point or comma and an E or D exponent; else None."""
    text = text.strip().strip('"').strip().replace("−", "-")
    if len(text) > 40 or not _NUMBER.fullmatch(text):
        return None
    value = float(text.upper().replace("D", "E").replace(",", "."))
    return value if abs(value) < LARGEST_VALUE else None


def split_cells(line: str, *, one_column: bool = False) -> list[str]:
    """The cells of a row. A comma is a decimal mark wherever something else parts the cells."""
    line = line.replace("\x1a", "").strip()
    if ";" in line or "\t" in line or "|" in line:
        cells = re.split(r"[;\t|]", line)
    elif '"' in line and "," in line:
        cells = next(csv.reader([line[:100_000].replace("\0", "")], skipinitialspace=True))
    elif "." in line or re.search(r",\s|\s,|,$", line) or not (one_column or " " in line):
        cells = line.split(",")
    else:
        cells = [line]
    return [cell.strip() for cell in cells if cell.strip()]


def row_numbers(line: str, *, one_column: bool = False) -> list[float | None]:
    cells = split_cells(line, one_column=one_column)
    return [parse_number(word) for cell in cells for word in cell.split()]


def read_columns(text: str, *, at_least: int) -> tuple[list[str], Array]:
    """The titles just above the numbers, and the numbers as [column][row]."""
    rows: list[list[float | None]] = []
    titles: list[tuple[int, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        row = row_numbers(line, one_column=at_least == 1)
        if not row or line.lstrip().startswith("#"):
            continue
        if None in row or len(row) < at_least:
            # A title may be anything, even a count, but a damaged first row is not a title.
            damaged = row[0] is not None and len(row) >= at_least and row.count(None) == 1
            if rows or (damaged and len(row) > 2) or len(titles) == _MOST_TITLE_LINES:
                at, shown = (number, line) if rows or damaged else titles[0]
                raise NotColumns(needed=at_least, text=shown.strip()[:40], line=at)
            titles.append((number, line))
        elif len(rows) == 1 and len(row) > len(rows[0]):
            rows = [row]  # the first line was PROMEDIO's "Fmin, Fmax, Nf"
        elif rows and len(row) != len(rows[0]):
            raise RowWidthChanges(found=len(row), expected=len(rows[0]), line=number)
        else:
            rows.append(row)
    if not rows:
        at, shown = titles[0] if titles else (1, "")
        raise NotColumns(needed=at_least, text=shown.strip()[:40], line=at)
    return _titles(titles[-1][1]) if titles else [], np.array(rows, dtype=np.float64).T.copy()


def _titles(line: str) -> list[str]:
    separator = next((mark for mark in ";\t" if mark in line and '"' not in line), ",")
    cells = next(csv.reader([line[:100_000].replace("\0", "")], delimiter=separator))
    return [cell.strip() for cell in cells if cell.strip()]
