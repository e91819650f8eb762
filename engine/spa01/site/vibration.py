"""Random vibration theory on arrays, as VIBEFS does it. Equation numbers are Durán's thesis's."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import ParameterError, require_positive
from spa01.numerics import Array, as_series, fast_length, require_size
from spa01.progress import Progress, no_progress
from spa01.record import UnequalLengths
from spa01.spectra.fourier import fourier_amplitude
from spa01.spectra.periods import as_dampings, as_periods
from spa01.spectra.smoothing import BadFrequencyAxis

DEFAULT_DAMPING = 0.05

_EULER = 0.5772
_FEWEST_CROSSINGS = math.exp(_EULER / 2)
"""Where the peak factor is least. Below it the formula climbs again, without bound."""
_DECAY = 7.0
"""An oscillator's free swing falls by exp(-7) in the zeros added to a record."""
_MOST_POINTS = 2**23
_DURATIONS = (1e-3, 1e6)


class RvtNeedsDamping(ParameterError):
    template = "random vibration theory needs one damping, and above zero"


class DurationOutOfRange(ParameterError):
    template = "the duration must be from {least} to {most:,.0f} s, not {value}"
    value: float
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Moments:
    """M0 and M2 (eq. 3.11, 3.15) of each oscillator's pseudo-acceleration, as [motion][period]."""

    period: Array
    damping: float
    m0: Array
    m2: Array

    def peaks(self, motion: int, duration: float) -> Array:
        """The expected peaks (eq. 3.9) when the strong shaking lasts ``duration`` seconds."""
        duration = checked_duration(duration)
        m0, m2 = self.m0[motion], self.m2[motion]
        pulsation = np.sqrt(np.divide(m2, m0, out=np.zeros_like(m0), where=m0 > 0))
        crossings = np.maximum(duration / np.pi * pulsation, _FEWEST_CROSSINGS)  # eq. 3.14
        root = np.sqrt(2 * np.log(crossings))
        ringing = self.period / (2 * np.pi * self.damping)
        spread = duration + ringing / (1 + (self.period / duration) ** 3 / 3)  # eq. 3.13
        expected: Array = np.sqrt(m0 / spread) * (root + _EULER / root)  # eq. 3.10, 3.16
        return expected


def checked_duration(duration: float) -> float:
    least, most = _DURATIONS
    if not least <= duration <= most:
        raise DurationOutOfRange(value=float(duration), least=least, most=most)
    return float(duration)


def checked_damping(damping: ArrayLike) -> float:
    values = as_dampings(damping)
    if values.size != 1 or values[0] < 1e-9:
        raise RvtNeedsDamping
    return float(values[0])


def resolved_spectrum(
    acceleration: Array, dt: float, period: Array, damping: float
) -> tuple[Array, Array]:
    """The Fourier amplitude on lines close enough for the narrowest oscillator's resonance."""
    ringing = _DECAY * float(period.max()) / (2 * np.pi * damping)
    added = ringing / require_positive("the time step", dt)
    require_size(added, _MOST_POINTS)
    return fourier_amplitude(acceleration, dt, nfft=fast_length(acceleration.size + int(added)))


def response_moments(
    frequency: Array,
    amplitudes: Array,
    period: Array,
    damping: float,
    *,
    progress: Progress = no_progress,
) -> Moments:
    """The moments for each row of ``amplitudes``: (1/π)∫ from 0 to ∞, by trapezoids."""
    steps = np.diff(frequency)
    power = amplitudes**2 * (np.append(steps, 0) + np.append(0, steps))
    squared = frequency**2
    weights = np.concatenate([power, power * (4 * np.pi**2 * squared)])
    moments = np.empty((period.size, len(weights)))
    for index, seconds in enumerate(period.tolist()):
        tuning = squared * seconds**2
        moments[index] = weights @ (1 / ((1 - tuning) ** 2 + 4 * damping**2 * tuning))
        progress((index + 1) / period.size)
    m0, m2 = np.split(moments.T, 2)
    return Moments(period, damping, m0, m2)


def rvt_peaks(
    frequency: ArrayLike,
    amplitude: ArrayLike,
    duration: float,
    periods: ArrayLike,
    damping: float = DEFAULT_DAMPING,
) -> Array:
    """Expected PSA from a Fourier amplitude spectrum (Hz, cm/s) and a duration in s.

    The peak factor is Davenport's and the root-mean-square duration Boore and Joyner's (1984).
    A period of 0 gives the peak acceleration.
    """
    lines, values = as_series(frequency, at_least=2), as_series(amplitude)
    if lines.size != values.size:
        raise UnequalLengths(first=lines.size, second=values.size)
    if lines[0] < 0 or (np.diff(lines) <= 0).any():
        raise BadFrequencyAxis
    moments = response_moments(lines, values[None], as_periods(periods), checked_damping(damping))
    return moments.peaks(0, duration)
