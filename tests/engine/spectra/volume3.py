"""The spectra that CSMIP publishes in a Volume 3 file, as known answers in cm and s."""

import re
from dataclasses import dataclass

import numpy as np

INCH = 2.54
G = 980.665
SLOTS = 100  # every block holds 100 values, 8 to a line, padded with zeros
BLOCK_LINES = 13


@dataclass(frozen=True)
class Volume3:
    """One channel. Spectra are [damping][period]; ``fourier`` is all zeros in recent files."""

    period: np.ndarray
    fourier: np.ndarray
    damping: np.ndarray
    sd: np.ndarray
    sv: np.ndarray
    sa: np.ndarray
    psv: np.ndarray


def read_volume3(path):
    """The channels of a file, in order."""
    text = path.read_text(encoding="latin-1").upper()
    parts = re.split(r"(?m)^(?=RESPONSE AND FOURIER)", text)
    return [_channel(part.splitlines()) for part in parts if part.startswith("RESPONSE")]


def _channel(lines):
    count = int(re.search(r"\(\s*(\d+) PERIODS", lines[0])[1])
    fourier = next(n for n, line in enumerate(lines) if line.startswith("FOURIER AMPLITUDE"))
    starts = [n for n, line in enumerate(lines) if line.startswith("DAMPING =")]

    def spectrum(place):
        return np.array([_block(lines, n + 1 + place * BLOCK_LINES)[:count] for n in starts])

    return Volume3(
        period=_block(lines, fourier - BLOCK_LINES)[:count],
        fourier=INCH * _block(lines, fourier + 1)[:count],
        damping=np.array([float(re.search(r"\d*\.\d+", lines[n])[0]) for n in starts]),
        sd=INCH * spectrum(0),
        sv=INCH * spectrum(1),
        sa=G * spectrum(2),
        psv=INCH * spectrum(3),
    )


def _block(lines, first):
    rows = [line.rstrip() for line in lines[first : first + BLOCK_LINES]]
    cells = [row[column : column + 10] for row in rows for column in range(0, len(row), 10)]
    assert len(cells) == SLOTS
    return np.array([float(cell.replace("E ", "E+")) for cell in cells])
