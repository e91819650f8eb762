"""F(ω, t) of a whole record: at the samples by FFT, and between them wherever a peak can be."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from spa01.hydro.kernel import sample_responses
from spa01.numerics import Array, fast_length

Indices = NDArray[np.intp]

RIGID = 1e8
"""The ω·dt from which F is the ground's acceleration to eight digits."""

_RECENT = 32
"""How many past samples enter an interval exactly. Older ones are felt as a steady wave."""
_AHEAD = 2
_PHASE_STEP = 0.05
"""The search's spacing in radians: a crest is missed by at most 0.03%."""
_CYCLES_SEARCHED = 8
_VALUES_AT_ONCE = 2**19


class Accelerogram:
    """A record ready to be convolved. It falls to zero in one step after its last sample."""

    def __init__(self, series: Array) -> None:
        self.size = series.size
        self.first = float(series[0])
        self.rest = np.concatenate([[0.0], series[1:]])
        self._length = 0
        self._transform = np.empty(0, dtype=np.complex128)

    def intervals(self, q: float) -> int:
        """How many steps hold the peak of F: the record, and the water's ringing after it.

        The ringing's envelope never outgrows its past, so two cycles show its peak. When a cycle
        is far longer than the record, the peak comes within two lengths of the record.
        """
        return self.size + 1 + int(min(4 * np.pi / q, 4 * self.size))

    def convolve(self, q: float, phases: Array, count: int) -> Array:
        """F at ``count`` steps from the one before the first sample: a row for each phase."""
        triangle, opening = sample_responses(q, phases - 1, count)
        needed = self.size + count
        if not needed <= self._length <= 1.25 * needed:
            self._length = fast_length(int(1.04 * needed))
            self._transform = np.fft.rfft(self.rest, self._length)
        product = np.fft.rfft(triangle, self._length) * self._transform
        return np.fft.irfft(product, self._length)[:, :count] + self.first * opening


class Mode:
    """F at one frequency, known at four nodes in or beside each interval between samples."""

    def __init__(self, record: Accelerogram, q: float, intervals: int) -> None:
        self.record, self.intervals = record, intervals
        self.q = q = min(q, RIGID)
        if q < 1.5:
            self.nodes = np.array([-1.0, 0.0, 1.0, 2.0])
            (whole,) = record.convolve(q, np.zeros(1), intervals + 3)
            self.at_nodes = [whole[shift : shift + intervals] for shift in range(4)]
            self.at_samples = self.at_nodes[1]
        else:
            # The samples alone alias the wave; a quarter of a cycle later they give its phase.
            quarter = min(0.5, np.pi / 2 / q)
            self.nodes = np.array([0.0, quarter, 1.0, 1 + quarter])
            rows = record.convolve(q, self.nodes[:2], intervals + 2)
            self.at_nodes = [row[shift : shift + intervals] for shift in (1, 2) for row in rows]
            self.at_samples = self.at_nodes[0]


class Interpolant:
    """F of a mode at the same ``phases`` (fractions of a step) of any interval.

    A wave of slowly changing amplitude is passed through the nodes. What that gets wrong of each
    recent sample's exact response is then put right.
    """

    def __init__(self, mode: Mode, phases: Array) -> None:
        self._mode = mode
        self._weights = np.linalg.solve(_waves(mode.q, mode.nodes), _waves(mode.q, phases))
        lags = np.concatenate([mode.nodes, phases]) - _AHEAD
        triangle, opening = (
            exact[4:].T - exact[:4].T @ self._weights
            for exact in sample_responses(mode.q, lags, _AHEAD + _RECENT)
        )
        self._recent = triangle[::-1]
        self._opening = mode.record.first * opening[_AHEAD:]

    def values(self, intervals: Indices) -> Array:
        """A row for each of the ``intervals``, which rise, and a column for each phase."""
        start, stop = int(intervals[0]), int(intervals[-1]) + 1
        windows = sliding_window_view(self._samples_around(start, stop), _RECENT + _AHEAD)
        nodes = np.stack([row[intervals] for row in self._mode.at_nodes], axis=1)
        values: Array = nodes @ self._weights + windows[intervals - start] @ self._recent
        early = intervals < _RECENT
        values[early] += self._opening[intervals[early]]
        return values

    def bound(self, start: int, stop: int) -> Array:
        """What ``values`` cannot exceed in size, in each interval from ``start`` to ``stop``."""
        nodes = np.max([np.abs(row[start:stop]) for row in self._mode.at_nodes], axis=0)
        samples = np.abs(self._samples_around(start, stop))
        bound: Array = nodes * np.abs(self._weights).sum(axis=0).max()
        bound += np.correlate(samples, np.abs(self._recent).max(axis=1))
        opening = np.abs(self._opening[start:stop]).max(axis=1)
        bound[: opening.size] += opening
        return bound

    def _samples_around(self, start: int, stop: int) -> Array:
        first = start - _RECENT + 1
        samples = np.zeros(stop + _AHEAD - first)
        known = self._mode.record.rest[max(first, 0) : stop + _AHEAD]
        samples[max(-first, 0) :][: known.size] = known
        return samples


def _waves(q: float, x: Array) -> Array:
    if q < 0.1:  # The four waves become alike, and tend to span the cubics.
        return np.stack([x**power for power in range(4)])
    cosine, sine = np.cos(q * x), np.sin(q * x)
    return np.stack([cosine, sine, x * cosine, x * sine])


def search_phases(q: float) -> Array:
    """Where in an interval to look for the peak."""
    q = min(q, RIGID)
    cycle = 2 * np.pi
    if q <= _CYCLES_SEARCHED * cycle:
        return np.linspace(0, 1, max(32, int(q / _PHASE_STEP)), endpoint=False)
    # Crests change ever more slowly after a sample, so a few whole cycles stand for all.
    starts = np.geomspace(cycle, q, _CYCLES_SEARCHED) - cycle
    return (starts[:, None] + np.arange(0, cycle, _PHASE_STEP)).ravel() / q


def find_peaks(modes: Sequence[Mode], weights: Array, phases: Array) -> tuple[Array, Array]:
    """The peak, with its sign, and its time in steps, of each sum ``weights[i] @ modes``."""
    interpolants = [Interpolant(mode, phases) for mode in modes]
    peaks, times = np.zeros(len(weights)), np.zeros(len(weights))
    sums = np.arange(len(weights))

    def keep_larger(values: Array, instants: Array) -> None:
        where = np.abs(values).argmax(axis=1)
        larger = np.abs(values[sums, where]) > np.abs(peaks)
        peaks[larger], times[larger] = values[sums, where][larger], instants[where][larger]

    total, width = modes[0].intervals, max(weights.shape)
    block = _VALUES_AT_ONCE // width
    blocks = [(start, min(start + block, total)) for start in range(0, total, block)]
    for start, stop in blocks:
        samples = [mode.at_samples[start:stop] for mode in modes]
        keep_larger(weights @ samples, np.arange(start, stop, dtype=np.float64))
    batch = max(block // phases.size, 1)
    for start, stop in blocks:
        bounds = np.abs(weights) @ [each.bound(start, stop) for each in interpolants]
        hopeful = start + np.flatnonzero((bounds > np.abs(peaks)[:, None]).any(axis=0))
        for first in range(0, hopeful.size, batch):
            chosen = hopeful[first : first + batch]
            values = [each.values(chosen).ravel() for each in interpolants]
            keep_larger(weights @ values, (chosen[:, None] + phases).ravel())
    return peaks, times


def find_peak(mode: Mode) -> tuple[float, float]:
    """The peak of one mode, with its sign, and its time in steps."""
    peaks, times = find_peaks([mode], np.ones((1, 1)), search_phases(mode.q))
    return float(peaks[0]), float(times[0])
