"""Smoothing a spectrum over a band of constant width on a logarithmic frequency axis."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spa01.errors import ParameterError, UnknownChoice
from spa01.numerics import Array, as_series, require_size
from spa01.record import UnequalLengths

THIRD_OCTAVE = 3.0
KONNO_OHMACHI_BANDWIDTH = 40.0
_WIDTHS = {
    "octave": ("the n of 1/n octave", THIRD_OCTAVE, 0.1, 1000.0),
    "konno-ohmachi": ("the Konno-Ohmachi bandwidth", KONNO_OHMACHI_BANDWIDTH, 1.0, 500.0),
}
"""For each method, what its width is called, and its usual, least and greatest values."""

_NODES_PER_RADIAN = 10
_STENCIL = range(-2, 4)
_MOST_NODES = 60_000
_LINES_AT_ONCE = 32_768

_Indices = NDArray[np.intp]


class SmoothingOutOfRange(ParameterError):
    template = "{quantity} must be from {least} to {most}, not {value}"
    quantity: str
    value: float
    least: float
    most: float


class BadFrequencyAxis(ParameterError):
    template = "the frequencies of a spectrum must rise, and none may be negative"


def smooth_octave(
    frequency: ArrayLike,
    amplitude: ArrayLike,
    fraction: float = THIRD_OCTAVE,
    *,
    at: ArrayLike | None = None,
) -> Array:
    """The mean of the lines in a band 1/``fraction`` octave wide about each frequency.

    ``at`` gives other frequencies to evaluate at, in any order; one beyond the spectrum takes
    the value at its end. A band that holds no line reads the spectrum by linear interpolation.
    """
    check_smoothing("octave", fraction)
    half_band = 2.0 ** (0.5 / fraction)

    def band_means(lines: Array, values: Array, centres: Array) -> Array:
        first = np.searchsorted(lines, centres / half_band, side="left")
        stop = np.searchsorted(lines, centres * half_band, side="right")
        means: Array = np.interp(centres, lines, values)
        np.divide(_range_sums(values, first, stop), stop - first, out=means, where=stop > first)
        return means

    return _smooth(frequency, amplitude, at, band_means)


def smooth_konno_ohmachi(
    frequency: ArrayLike,
    amplitude: ArrayLike,
    bandwidth: float = KONNO_OHMACHI_BANDWIDTH,
    *,
    at: ArrayLike | None = None,
) -> Array:
    """The mean of all lines, weighted by (sin x / x)⁴ with x = ``bandwidth``·log10(f/centre).

    The window is Konno and Ohmachi's (1998), side lobes included. ``at`` is as in
    ``smooth_octave``.
    """
    check_smoothing("konno-ohmachi", bandwidth)

    def weighted_means(lines: Array, values: Array, centres: Array) -> Array:
        # The window is smooth in x, so a few thousand even nodes can stand for all the lines:
        # share each line among its nearest nodes, convolve there, and interpolate back.
        def position(hertz: Array) -> Array:
            decades: Array = np.log10(hertz) - np.log10(lines[0])
            return decades * (bandwidth * _NODES_PER_RADIAN) + len(_STENCIL)

        positions = position(lines)
        count = int(positions[-1]) + len(_STENCIL)
        require_size(count, _MOST_NODES)
        shares = np.zeros((2, count))
        for part, nodes, weights in _stencils(positions):
            shares[0] += np.bincount(nodes, weights * values[part], count)
            shares[1] += np.bincount(nodes, weights, count)
        window = np.sinc(np.arange(1 - count, count) / (np.pi * _NODES_PER_RADIAN)) ** 4
        # A direct convolution keeps faint parts of the spectrum clear of an FFT's round-off.
        total, weight = (np.convolve(window, share, mode="valid") for share in shares)
        above, below = np.zeros((2, centres.size))
        for part, nodes, weights in _stencils(position(centres)):
            above[part] += weights * total[nodes]
            below[part] += weights * weight[nodes]
        means: Array = np.interp(centres, lines, values)
        np.divide(above, below, out=means, where=below > 0)
        return np.clip(means, values.min(), values.max(), out=means)

    return _smooth(frequency, amplitude, at, weighted_means)


def check_smoothing(method: str, width: float | None = None) -> float:
    """The width that ``method`` will use: the one given, if it is sensible, or its usual one."""
    if method not in _WIDTHS:
        raise UnknownChoice(quantity="smoothing", value=str(method), choices=tuple(_WIDTHS))
    quantity, usual, least, most = _WIDTHS[method]
    if width is not None and not least <= width <= most:
        raise SmoothingOutOfRange(quantity=quantity, value=float(width), least=least, most=most)
    return usual if width is None else float(width)


def _smooth(
    frequency: ArrayLike,
    amplitude: ArrayLike,
    at: ArrayLike | None,
    means: Callable[[Array, Array, Array], Array],
) -> Array:
    """Apply ``means`` to the lines above 0 Hz. The line at 0 Hz has no band, and is kept."""
    lines, values = as_series(frequency, at_least=2), as_series(amplitude)
    if lines.size != values.size:
        raise UnequalLengths(first=lines.size, second=values.size)
    centres = lines if at is None else as_series(at, at_least=0)
    if lines[0] < 0 or (np.diff(lines) <= 0).any() or (centres < 0).any():
        raise BadFrequencyAxis
    first = int(lines[0] == 0)
    smoothed = means(lines[first:], values[first:], np.clip(centres, lines[first], lines[-1]))
    if first:
        smoothed[centres == 0] = values[0]
    return smoothed


def _range_sums(values: Array, first: _Indices, stop: _Indices) -> Array:
    """The sum of each ``values[first:stop]``, from sums of pairs, of fours and so on.

    Differences of one running sum would lose a band that is 1e-16 of the rest.
    """
    sums = np.zeros(first.size)
    while (is_open := first < stop).any():
        values = np.append(values, np.zeros(2 - values.size % 2))
        sums += values[first] * (is_open & (first & 1 == 1))
        sums += values[stop - 1] * (is_open & (stop & 1 == 1))
        first, stop = (first + 1) >> 1, stop >> 1
        values = values[::2] + values[1::2]
    return sums


def _stencils(positions: Array) -> Iterator[tuple[slice, _Indices, Array]]:
    """For a part of ``positions`` at a time, each near node and its Lagrange weight."""
    for begin in range(0, positions.size, _LINES_AT_ONCE):
        part = slice(begin, begin + _LINES_AT_ONCE)
        below = positions[part].astype(np.intp)
        distances = {node: positions[part] - below - node for node in _STENCIL}
        for node in _STENCIL:
            others = [other for other in _STENCIL if other != node]
            weights = np.full(below.size, 1 / np.prod([node - other for other in others]))
            for other in others:
                weights *= distances[other]
            yield part, below + node, weights


SMOOTHERS: dict[str, Callable[[Array, Array, float], Array]] = {
    "octave": smooth_octave,
    "konno-ohmachi": smooth_konno_ohmachi,
}
