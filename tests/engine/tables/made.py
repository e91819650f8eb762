"""Synthetic motion, and tables written from it."""

import numpy as np

from spa01.formats.reader import read


def motion(count=400, seed=0, dt=0.01):
    """Smooth noise under an envelope, to three decimals, with a peak of 150."""
    noise = np.random.default_rng(seed).standard_normal(count + 24)
    smooth = np.convolve(noise, np.hanning(13), "same")[12:-12]
    shaped = smooth * (np.hanning(count) ** 4 + 0.01)
    return np.round(150 * shaped / np.abs(shaped).max(), 3)


A, B, C = (motion(seed=seed) for seed in range(3))
T = np.round(np.arange(A.size) * 0.01, 2)
INDEX = np.arange(A.size)


def rows(*columns, separator=",", cell="{}", end="\n"):
    lines = zip(*(np.asarray(column).tolist() for column in columns), strict=True)
    return "".join(separator.join(map(cell.format, line)) + end for line in lines)


def wrapped(values, width, separator=" ", cell="{}"):
    cells = [cell.format(value) for value in np.asarray(values).tolist()]
    return "".join(separator.join(cells[n : n + width]) + "\n" for n in range(0, len(cells), width))


def with_line(text, number, line):
    lines = text.split("\n")
    lines[number - 1] = line
    return "\n".join(lines)


def saved(folder, content, name="table.txt"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def opened(folder, content, **options):
    return read(saved(folder, content), **options)


def codes(record):
    return [notice.code for notice in record.warnings]


def assert_channels(record, *expected, dt=0.01, scale=1.0):
    assert [channel.dt for channel in record.channels] == [dt] * len(expected)
    for channel, values in zip(record.channels, expected, strict=True):
        np.testing.assert_allclose(channel.acceleration, values * scale, rtol=1e-12)
