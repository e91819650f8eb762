"""Lines of numbers that describe the table under them: its count, its step, its column numbers."""

import math
from dataclasses import replace

import numpy as np

from spa01.formats.tables.grid import Grid
from spa01.formats.tables.statements import Statements


def without_size_lines(
    grid: Grid, stated: Statements, given_dt: float | None
) -> tuple[Grid, Statements]:
    """The grid less such lines, and the statements with what they say."""
    if grid.widths.size < 4:
        return grid, stated
    if _numbers_the_columns(grid):
        return _below(grid, 1), stated
    first, rest = grid.values[: grid.widths[0]].tolist(), _below(grid, 1)
    first = [value for value in first if not math.isnan(value)]
    counts = [int(value) for value in first if value.is_integer() and 3 <= value < 1e9]
    steps = [value for value in first if 0 < value < 1]
    if len(counts) != 1 or len(first) != 1 + len(steps) or len(steps) > 1:
        return grid, stated
    narrow = rest.widths[0] == 1
    if not steps and rest.values[0] == given_dt and narrow and counts[0] != rest.values.size:
        steps, rest = [float(rest.values[0])], _below(rest, 1)
    sizes = (rest.widths.size, int(np.isfinite(rest.values).sum()))
    unlike = len(first) != rest.widths[0] and (len(first) == 1 or narrow)
    counted = any(abs(counts[0] - size) <= (size > 50) for size in sizes)
    whole_numbers = np.array_equal(rest.values, rest.values.round())
    if not (unlike or (counted and not whole_numbers)):
        return grid, stated
    return rest, replace(stated, count=counts[0], dt=steps[0] if steps else stated.dt)


def _numbers_the_columns(grid: Grid) -> bool:
    """Whether the first row is 0, 1, 2..., as data frames title their columns."""
    first = grid.values[: grid.widths[0]]
    first = first[np.isfinite(first)]
    if not 2 <= first.size < grid.widths.size or first[0] not in (0, 1):
        return False
    second = grid.values[grid.widths[0] : grid.widths[0] + 2]
    if first.size == 2 and second[0] > first[0]:
        return False  # the time and the value of a first sample
    following = grid.values[grid.widths[0] :][:100]
    counting = np.array_equal(first, first[0] + np.arange(first.size))
    return counting and not np.array_equal(following, following.round())


def _below(grid: Grid, rows: int) -> Grid:
    values = grid.values[int(grid.widths[:rows].sum()) :]
    return replace(grid, values=values, widths=grid.widths[rows:], lines=grid.lines[rows:])
