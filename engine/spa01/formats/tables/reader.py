"""A table of numbers as a record."""

import numpy as np

from spa01.formats.options import ReadOptions, StepNotStated, UnitsNotStated
from spa01.formats.source import Source
from spa01.record import Channel, Record
from spa01.units import unit_size


def _is_numbers(line: str) -> bool:
    try:
        return bool([float(cell) for cell in line.replace(",", " ").split()])
    except ValueError:
        return False


def recognises(source: Source) -> bool:
    return any(map(_is_numbers, source.head))


def read(source: Source, options: ReadOptions) -> Record:
    lines = source.text.replace(",", " ").split("\n")
    first = next(n for n, line in enumerate(lines) if _is_numbers(line))
    columns = list(np.loadtxt(lines[first:], ndmin=2).T)
    preview = tuple(source.head[:6])
    if options.units is None:
        raise UnitsNotStated(path=source.path, preview=preview)
    dt, start = options.dt, 0.0
    if len(columns) > 1:
        times = columns.pop(0)
        dt, start = float(f"{(times[-1] - times[0]) / (times.size - 1):.7g}"), float(times[0])
    if dt is None:
        raise StepNotStated(path=source.path, preview=preview)
    size = unit_size(options.units)
    channels = (Channel(f"C{n}", c * size, dt, start=start) for n, c in enumerate(columns, 1))
    return Record(tuple(channels), source=source.path, format="table")
