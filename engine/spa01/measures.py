"""Ground-motion parameters."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import require_positive
from spa01.numerics import Array, as_series, integrate


def husid_curve(acceleration: ArrayLike, dt: float) -> Array:
    """The fraction of the Arias intensity reached at each sample; zeros for a silent series."""
    energy = integrate(as_series(acceleration, 2) ** 2, require_positive("the time step", dt))
    return energy / energy[-1] if energy[-1] else energy


def significant_duration(
    acceleration: ArrayLike, dt: float, start: float = 0.05, end: float = 0.95
) -> float:
    """The time in s over which the Husid curve climbs from ``start`` to ``end``."""
    husid = husid_curve(acceleration, dt)
    first, last = np.interp([start, end], husid, dt * np.arange(husid.size))
    return float(last - first) if husid[-1] else 0.0
