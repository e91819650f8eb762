"""One step of an oscillator as a matrix, and runs of such steps.

A step matrix has shape (2, 4, ...): it takes (a before, U, V, a after) to the next (U, V).
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spa01.numerics import Array

Floats = NDArray[Any]
"""Single or double precision: results follow their inputs."""
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

StepRule = Callable[[Array, Array, Array | float], Array]
"""The step matrices for given ω, ζ and interval."""

_SERIES_BELOW = 0.25
_SERIES = tuple(1 / factorial(power + 2) for power in range(11, -1, -1))
_STATES_AT_ONCE = 2**16


def exact_step(omega: Array, zeta: Array, interval: Array | float) -> Array:
    """The exact step for a ground acceleration that is linear over the interval.

    This is Nigam and Jennings's recurrence, written with φ1 = (e^z − 1)/z and φ2 = (φ1 − 1)/z of
    the complex pole so that long periods lose no digits.
    """
    root = np.sqrt((1 - zeta) * (1 + zeta))
    z = omega * interval * (-zeta + 1j * root)
    small = np.abs(z) < _SERIES_BELOW
    turn = np.exp(z)
    series = np.polyval(_SERIES, np.where(small, z, 0))
    phi1 = np.where(small, 1 + z * series, (turn - 1) / z)
    phi2 = np.where(small, series, (phi1 - 1) / z)
    # From a complex mode q, U = Im q / root and V = Re q − ζ·U.
    modes = np.stack([(phi2 - phi1) * interval, turn * (zeta + 1j * root), turn, -phi2 * interval])
    to_u = modes.imag / root
    return np.stack([to_u, modes.real - zeta * to_u])


def march(steps: Array, start: Array, ground: Array) -> Array:
    """The path (sample, a|U|V, ...) from ``start`` (U|V, ...) under ``ground`` (sample, ...).

    ``steps`` has a matrix for each interval: (interval, 2, 4, ...).
    """
    rows = np.empty((3 * len(ground), *start.shape[1:]), start.dtype)
    rows[::3] = ground
    rows[1:3] = start
    for row, step in zip(range(0, len(rows) - 3, 3), steps, strict=True):
        np.einsum("ij...,j...->i...", step, rows[row : row + 4], out=rows[row + 4 : row + 6])
    return rows.reshape(len(ground), 3, *start.shape[1:])


def march_evenly(step: Array, start: Array, ground: Array) -> Array:
    """``march`` with the same matrices at every step."""
    return march(np.broadcast_to(step, (len(ground) - 1, *step.shape)), start, ground)


def march_unevenly(
    rule: StepRule, omega: Array, zeta: Array, ground: Array, intervals: Array
) -> Iterator[tuple[slice, Array]]:
    """The whole path from rest, in pieces, each with the slice of ``intervals`` that it covers."""
    state = np.zeros((2, omega.size))
    count = min(max(_STATES_AT_ONCE // omega.size, 8), 4096)
    for first in range(0, intervals.size, count):
        piece = slice(first, min(first + count, intervals.size))
        # Digitised times repeat a few intervals, which differ only by rounding.
        _, sample, kind = np.unique(
            intervals[piece].astype(np.float32), return_index=True, return_inverse=True
        )
        table = np.moveaxis(rule(omega, zeta, intervals[piece][sample, None]), 2, 0)
        path = march(table[kind], state, ground[first : piece.stop + 1, None])
        state = path[-1, 1:]
        yield piece, path


def path_peaks(path: Array, zeta: Array) -> Array:
    """The largest |U|, |V| and |A| at the samples of a path."""
    peaks = np.empty((3, *path.shape[2:]), path.dtype)
    scratch = np.multiply(path[:, 2], 2 * zeta)
    scratch += path[:, 1]
    for peak, response in zip(peaks[::-1], (scratch, path[:, 2], path[:, 1]), strict=True):
        np.abs(response, out=scratch).max(axis=0, out=peak)
    return peaks


def raise_to(peaks: Array, oscillator: Indices, values: Array) -> None:
    """Raise each row of ``peaks`` to the ``values`` that belong to its oscillators."""
    for peak, value in zip(peaks, values, strict=True):
        np.maximum.at(peak, oscillator, value.astype(peak.dtype, copy=False))


def pick(values: NDArray[Any], columns: Indices) -> NDArray[Any]:
    """``values[..., columns]``, several times faster for not checking the indices."""
    return values.take(columns, axis=-1, mode="clip")


@contextmanager
def unbuffered() -> Iterator[None]:
    """Keep NumPy from copying broadcast rows into its buffer, which doubles their cost."""
    with np.errstate():  # it restores the buffer size too
        np.setbufsize(256)
        yield
