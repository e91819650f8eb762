"""Butterworth filters, causal or of zero phase."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import ParameterError, require_positive
from spa01.numerics import Array, as_series

DEFAULT_ORDER = 4
_HIGHEST_ORDER = 16
_LONGEST_PERIOD = 2e5
"""In samples. Beyond it the filter would ring for millions of samples."""


class NoFilterCorner(ParameterError):
    template = "a filter needs a high-pass corner, a low-pass corner or both"


class CornerPastNyquist(ParameterError):
    template = "a corner of {corner} Hz is not below the Nyquist frequency, {nyquist} Hz"
    corner: float
    nyquist: float


class CornerTooLowForStep(ParameterError):
    template = "a corner of {corner} Hz is too low for this time step: the least is {least} Hz"
    corner: float
    least: float


class EmptyPassBand(ParameterError):
    template = "the high-pass corner, {highpass} Hz, must be below the low-pass one, {lowpass} Hz"
    highpass: float
    lowpass: float


class BadButterworthOrder(ParameterError):
    template = "the filter's order must be a whole number from 1 to {most}, not {order}"
    order: float
    most: int


def check_butterworth(
    dt: float,
    *,
    highpass: float | None = None,
    lowpass: float | None = None,
    order: float = DEFAULT_ORDER,
) -> None:
    """Refuse a filter that cannot be built at this time step."""
    dt = require_positive("the time step", dt)
    if highpass is None and lowpass is None:
        raise NoFilterCorner
    for corner in (highpass, lowpass):
        if corner is None:
            continue
        if require_positive("a filter corner", corner) * 2 * dt >= 1:
            raise CornerPastNyquist(corner=float(corner), nyquist=0.5 / dt)
        if corner * dt * _LONGEST_PERIOD < 1:
            raise CornerTooLowForStep(corner=float(corner), least=1 / (dt * _LONGEST_PERIOD))
    if highpass is not None and lowpass is not None and highpass >= lowpass:
        raise EmptyPassBand(highpass=float(highpass), lowpass=float(lowpass))
    if order not in range(1, _HIGHEST_ORDER + 1):
        raise BadButterworthOrder(order=float(order), most=_HIGHEST_ORDER)


def butterworth(
    series: ArrayLike,
    dt: float,
    *,
    highpass: float | None = None,
    lowpass: float | None = None,
    order: int = DEFAULT_ORDER,
    causal: bool = False,
) -> Array:
    """Filter a series that is zero outside its ends, with ``order`` poles at each corner (Hz).

    A causal filter runs forward, and its gain at a corner is 1/√2. Otherwise it runs forward and
    back: the phase is zero and the gain is squared. The result has the length of ``series``.
    """
    values = as_series(series, at_least=2)
    check_butterworth(dt, highpass=highpass, lowpass=lowpass, order=order)
    from scipy.signal import butter, sosfilt

    def design(corner: float | None, high: bool) -> Array:
        if corner is None:
            return np.empty((0, 6))
        kind = butter(int(order), 2 * corner * dt, "highpass" if high else "lowpass", output="sos")
        return np.asarray(kind, dtype=np.float64)

    sections = np.vstack([design(highpass, True), design(lowpass, False)])
    if causal:
        return np.asarray(sosfilt(sections, values), dtype=np.float64)
    # The backward pass must start where the forward one has rung out.
    forward = sosfilt(sections, np.pad(values, (0, ringing_samples(dt, highpass, lowpass, order))))
    return np.array(sosfilt(sections, forward[::-1])[::-1][: values.size], dtype=np.float64)


def ringing_samples(dt: float, highpass: float | None, lowpass: float | None, order: int) -> int:
    """How long the filter rings: 1.5·order/corner seconds, for the corner nearest 0 or Nyquist."""
    corners = [corner * dt for corner in (highpass, lowpass) if corner is not None]
    nearest = min(min(corner, max(0.5 - corner, 1e-4)) for corner in corners)
    return int(1.5 * order / nearest) + 1
