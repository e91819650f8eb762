"""The two rules for integrating a series."""

from collections.abc import Callable

import numpy as np

from spa01.numerics import Array, integrate


def integrate_by_simpson(series: Array, dt: float) -> Array:
    """The running integral by Simpson's 1/3 rule, with mid-step values from a cubic spline."""
    from scipy.interpolate import CubicSpline

    index = np.arange(series.size, dtype=np.float64)
    middles = CubicSpline(index, series)(index[:-1] + 0.5)
    integral = np.zeros(series.size)
    np.cumsum((series[:-1] + 4 * middles + series[1:]) * (dt / 6), out=integral[1:])
    return integral


RULES: dict[str, Callable[[Array, float], Array]] = {
    "trapezoid": integrate,
    "simpson": integrate_by_simpson,
}
