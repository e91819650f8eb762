"""Turning two horizontal components to other axes."""

import math

from numpy.typing import ArrayLike

from spa01.errors import DataError, ParameterError
from spa01.numerics import Array, as_series
from spa01.record import UnequalLengths

_LEAST_ANGLE = 30.0


class BadAzimuth(ParameterError):
    template = "an azimuth is from -360 to 360 degrees, not {value}"
    value: float


class NearlyParallel(DataError):
    template = "the axes at {first} and {second} degrees are too nearly parallel to be rotated"
    first: float
    second: float


def rotate_pair(
    first: ArrayLike, first_azimuth: float, second: ArrayLike, second_azimuth: float, azimuth: float
) -> tuple[Array, Array]:
    """The motion along ``azimuth`` and along ``azimuth`` + 90, in degrees clockwise from north.

    The two given axes may come in either order, and need not be at a right angle.
    """
    one, other = as_series(first), as_series(second)
    if one.size != other.size:
        raise UnequalLengths(first=one.size, second=other.size)
    for angle in (first_azimuth, second_azimuth, azimuth):
        check_azimuth(angle)
    spread = _sine(second_azimuth - first_azimuth)
    if abs(spread) < _sine(_LEAST_ANGLE):
        raise NearlyParallel(first=float(first_azimuth), second=float(second_azimuth))

    def along(angle: float) -> Array:
        return (one * _sine(second_azimuth - angle) + other * _sine(angle - first_azimuth)) / spread

    return along(azimuth), along(azimuth + 90)


def check_azimuth(degrees: float) -> float:
    if not abs(degrees) <= 360:
        raise BadAzimuth(value=float(degrees))
    return float(degrees)


def _sine(degrees: float) -> float:
    """Exactly zero at half turns, so that a quarter turn only swaps the channels."""
    return 0.0 if degrees % 180 == 0 else math.sin(math.radians(degrees))
