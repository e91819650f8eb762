"""The ways to name an ordinate: by period, by frequency, or by the depth that resonates at it."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import ParameterError, UnknownChoice, require_positive
from spa01.numerics import Array, require_size
from spa01.spectra.periods import MAX_ORDINATES, NotNumberList

SOUND_SPEED = 1440.0
"""In water, in m/s."""

AXES = {"period": "s", "frequency": "Hz", "omega": "rad/s", "depth": "m"}
"""Each axis with its units."""

DEFAULT_RANGES = {
    "period": (0.01, 10.0),
    "frequency": (0.1, 100.0),
    "omega": (0.6, 600.0),
    "depth": (5.0, 500.0),
}
"""Wide enough to show both limits of the spectrum, or to cover every dam."""

DEFAULT_COUNT = 100

_QUANTITIES = {
    "period": "the period",
    "frequency": "the frequency",
    "omega": "the frequency",
    "depth": "the depth",
}
_SMALLEST, _LARGEST = 1e-12, 1e12


class BeyondPhysicalRange(ParameterError):
    template = "{quantity} must be between {smallest} and {largest}, not {value}"
    quantity: str
    value: float
    smallest: float
    largest: float


class TooFewOrdinates(ParameterError):
    template = "a range needs a whole number of ordinates, at least 2, not {count}"
    count: float


def require_physical(quantity: str, value: float) -> float:
    """``value`` if it is above zero, and not so extreme that its powers overflow."""
    number = require_positive(quantity, value)
    if not _SMALLEST <= number <= _LARGEST:
        raise BeyondPhysicalRange(
            quantity=quantity, value=number, smallest=_SMALLEST, largest=_LARGEST
        )
    return number


def to_periods(axis: str, values: ArrayLike, *, sound_speed: float = SOUND_SPEED) -> Array:
    """The periods in s of values on one of the ``AXES``, checked, in the order given."""
    numbers = _checked(axis, values)
    if axis == "depth":
        return 4 * numbers / require_physical("the speed of sound", sound_speed)
    return from_periods(axis, numbers)  # The other conversions are their own inverses.


def from_periods(axis: str, periods: Array, *, sound_speed: float = SOUND_SPEED) -> Array:
    """Periods on one of the ``AXES``. A depth is H = πc/(2ω), whose first mode has that period."""
    _require_axis(axis)
    if axis == "period":
        return periods
    if axis == "depth":
        return periods * sound_speed / 4
    return (2 * np.pi if axis == "omega" else 1.0) / periods


def log_range(axis: str, first: float, last: float, count: float = DEFAULT_COUNT) -> Array:
    """``count`` values on one of the ``AXES``, from ``first`` to ``last`` in equal ratios.

    The inner ones are rounded to three figures, unless two would then be the same.
    """
    first, last = _checked(axis, [first, last])
    if not (count >= 2 and float(count).is_integer()):
        raise TooFewOrdinates(count=float(count))
    require_size(count, MAX_ORDINATES)
    exact = np.geomspace(first, last, int(count))
    rounded = np.array([first, *(float(f"{value:.3g}") for value in exact[1:-1]), last])
    return rounded if (np.diff(rounded) * (last - first) > 0).all() else exact


def _require_axis(axis: str) -> None:
    if axis not in AXES:
        raise UnknownChoice(quantity="axis", value=axis, choices=tuple(AXES))


def _checked(axis: str, values: ArrayLike) -> Array:
    _require_axis(axis)
    quantity = _QUANTITIES[axis]
    try:
        numbers = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise NotNumberList(quantity=quantity) from None
    if numbers.ndim != 1 or numbers.size == 0:
        raise NotNumberList(quantity=quantity)
    require_size(numbers.size, MAX_ORDINATES)
    return np.array([require_physical(quantity, number) for number in numbers.tolist()])
