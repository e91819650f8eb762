"""The periods and dampings of a response spectrum: the standard set, ranges and their limits."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import DataError, ParameterError, require_positive
from spa01.numerics import Array, require_size
from spa01.record import Channel

MAX_ORDINATES = 100_000
"""The most periods times dampings in one spectrum."""

SHORTEST_PERIOD = 1e-6
LONGEST_PERIOD = 1e6

# Caltech's 91 periods as (first, last, increment) in ms, then the seven that make SPA01's 98.
_CALTECH_RUNS = (
    (40, 48, 2),
    (50, 95, 5),
    (100, 190, 10),
    (200, 480, 20),
    (500, 950, 50),
    (1000, 1900, 100),
    (2000, 4800, 200),
    (5000, 9500, 500),
    (10000, 15000, 1000),
)
_ADDED_RUNS = ((2100, 3100, 200), (16000, 16000, 1))

STANDARD_PERIODS = tuple(
    sorted(
        milliseconds / 1000
        for first, last, increment in _CALTECH_RUNS + _ADDED_RUNS
        for milliseconds in range(first, last + 1, increment)
    )
)
"""98 periods from 0.04 to 16 s."""

STANDARD_DAMPINGS = (0.0, 0.02, 0.05, 0.10, 0.20)


class BadPeriod(ParameterError):
    template = "a period must be 0, or from {shortest} to {longest:,.0f} s, not {value}"
    value: float
    shortest: float
    longest: float


class NegativePeriod(ParameterError):
    template = "a period cannot be negative: {value} s"
    value: float


class BadDamping(ParameterError):
    template = "damping must be at least 0 and below 100% of critical, not {percent}%"
    percent: float


class NotNumberList(ParameterError):
    template = "{quantity} must be one number or a list of at least one number"
    quantity: str


class EmptyPeriodRange(ParameterError):
    template = "the range is empty: the last period, {last} s, is below the first, {first} s"
    first: float
    last: float


class NoStandardPeriod(DataError):
    template = (
        "the record allows periods up to {limit:.3g} s, and the standard ones start at {first} s: "
        "give your own periods"
    )
    limit: float
    first: float


def as_periods(periods: ArrayLike) -> Array:
    """One period or several, checked, in the order given."""
    values = _as_numbers("the periods", periods)
    allowed = (values == 0) | ((values >= SHORTEST_PERIOD) & (values <= LONGEST_PERIOD))
    if allowed.all():
        return values
    value = float(values[np.argmin(allowed)])
    if value < 0:
        raise NegativePeriod(value=value)
    raise BadPeriod(value=value, shortest=SHORTEST_PERIOD, longest=LONGEST_PERIOD)


def as_dampings(dampings: ArrayLike) -> Array:
    """One fraction of critical damping or several, checked, in the order given."""
    values = _as_numbers("the dampings", dampings)
    allowed = (values >= 0) & (values < 1)
    if not allowed.all():
        raise BadDamping(percent=100 * float(values[np.argmin(allowed)]))
    return values


def _as_numbers(quantity: str, given: ArrayLike) -> Array:
    try:
        values = np.array(given, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise NotNumberList(quantity=quantity) from None
    if values.ndim != 1 or values.size == 0:
        raise NotNumberList(quantity=quantity)
    require_size(values.size, MAX_ORDINATES)
    return values + 0.0  # -0.0 would show its sign in tables


def period_range(first: float, last: float, increment: float) -> Array:
    """Periods from ``first`` in equal increments, up to and including ``last``."""
    first, last = as_periods([first, last]).tolist()
    if last < first:
        raise EmptyPeriodRange(first=first, last=last)
    steps = (last - first) / require_positive("the period increment", increment)
    require_size(steps + 1, MAX_ORDINATES)
    return as_periods(np.round(first + increment * np.arange(int(steps + 1e-9) + 1), 12))


def period_limit(channel: Channel) -> tuple[float, str]:
    """The longest standard period that a channel supports, and what sets it.

    It is the least of half the ``duration``, the period of the high-pass ``filter`` and the end
    of the ``table``.
    """
    limits = {"table": STANDARD_PERIODS[-1], "duration": channel.duration / 2}
    if channel.correction is not None and channel.correction.highpass:
        limits["filter"] = 1 / channel.correction.highpass
    cause = min(limits, key=limits.__getitem__)
    return limits[cause], cause


def standard_periods(channel: Channel) -> Array:
    """The standard periods, cut at ``period_limit``."""
    limit, _ = period_limit(channel)
    periods = np.array(STANDARD_PERIODS)
    if limit * (1 + 1e-9) < periods[0]:
        raise NoStandardPeriod(limit=limit, first=STANDARD_PERIODS[0], channel=channel.name)
    return periods[periods <= limit * (1 + 1e-9)]
