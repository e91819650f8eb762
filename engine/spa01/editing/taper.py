"""Bringing both ends of a series gently to zero."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import ParameterError
from spa01.numerics import Array, as_series

DEFAULT_FRACTION = 0.05


class BadTaperFraction(ParameterError):
    template = "a taper covers from 0 to 50% of the record at each end, not {percent}%"
    percent: float


def cosine_taper(series: ArrayLike, fraction: float = DEFAULT_FRACTION) -> Array:
    """``series`` under half a cosine bell over ``fraction`` of its length at each end."""
    values = as_series(series, at_least=2)
    return values * taper_window(np.arange(values.size, dtype=np.float64), fraction)


def taper_window(times: Array, fraction: float) -> Array:
    """The taper's weight at each of ``times``, which need not be even."""
    if not 0 <= fraction <= 0.5:
        raise BadTaperFraction(percent=100 * float(fraction))
    ramp = fraction * (times[-1] - times[0])
    if ramp == 0:
        return np.ones(times.size)
    from_end = np.minimum(times - times[0], times[-1] - times)
    weights: Array = 0.5 - 0.5 * np.cos(np.pi * (np.minimum(from_end, ramp) / ramp))
    return weights
