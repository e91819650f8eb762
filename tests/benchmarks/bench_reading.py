"""Reading an ASA file, checks included, against numpy.loadtxt on its numbers alone."""

import tempfile
from pathlib import Path

import numpy as np

import spa01
from tests.benchmarks.timing import Row, best_times, milliseconds, peak_memory
from tests.engine.formats.agency_files import asa, rows

_BLOCK = 36_000
_DAY = 17_280_000


def write_asa(folder, count, field="%10.4f", line_end="\r\n"):
    """Three channels of synthetic shaking; returns the file and the lines above its numbers."""
    length = min(count, _BLOCK)
    noise = np.random.default_rng(1).normal(size=(3, length + 19))
    envelope = 0.01 + np.sin(np.linspace(0, np.pi, length)) ** 8
    columns = [np.convolve(series, np.hanning(20), "valid") * envelope * 10 for series in noise]
    header = asa(columns, field=field, data=[], counts=[count] * 3, durations=[count / 100] * 3)
    block = "\n".join(rows(columns, field)) + "\n"
    path = Path(folder) / "synthetic.asa"
    with path.open("w", newline=line_end) as file:
        file.write(header)
        file.writelines([block] * (count // length))
    return path, header.count("\n")


def against_loadtxt(folder, count, field, line_end, repeat):
    path, skipped = write_asa(folder, count, field, line_end)
    ours, theirs = best_times(
        lambda: spa01.read(path), lambda: np.loadtxt(path, skiprows=skipped), repeat=repeat
    )
    return Row(
        f"Read ASA, 3 × {count:,} samples as {field[-1].upper()}{field[1:-1]}",
        f"{milliseconds(ours)} ({ours / theirs:.2f}×)",
        f"numpy.loadtxt {milliseconds(theirs)}",
        "at most 2×",
        ours <= 2 * theirs,
    )


def cost_per_row(folder, count):
    """Seconds and bytes of peak memory for each row of the file."""
    path, _ = write_asa(folder, count)
    (seconds,) = best_times(lambda: spa01.read(path), repeat=3)
    return seconds / count, peak_memory(lambda: spa01.read(path)) / count


def run():
    with tempfile.TemporaryDirectory() as folder:
        # In so short a file the header and the checks cost more than the numbers.
        yield against_loadtxt(folder, 2_500, "%10.4f", "\r\n", repeat=25)
        yield against_loadtxt(folder, _BLOCK, "%10.4f", "\r\n", repeat=25)
        yield against_loadtxt(folder, _BLOCK, "%16.7e", "\n", repeat=25)
        yield against_loadtxt(folder, 20 * _BLOCK, "%10.4f", "\r\n", repeat=5)
        hour, day = cost_per_row(folder, _DAY // 24), cost_per_row(folder, _DAY)
    yield Row(
        "Read ASA, a day of 3 channels at 200 samples/s: time",
        f"{day[0] * _DAY:.1f} s ({day[0] * 1e9:.0f} ns a row)",
        f"an hour: {hour[0] * 1e9:.0f} ns a row",
        "linear: at most 1.5× a row",
        day[0] <= 1.5 * hour[0],
    )
    yield Row(
        "Read ASA, a day of 3 channels at 200 samples/s: memory",
        f"{day[1] * _DAY / 2**20:,.0f} MiB ({day[1]:.0f} B a row)",
        f"an hour: {hour[1]:.0f} B a row",
        "linear: at most 1.5× a row",
        day[1] <= 1.5 * hour[1],
    )
