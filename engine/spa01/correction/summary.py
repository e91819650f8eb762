"""The figures of SPA01CLT's table."""

from dataclasses import dataclass

import numpy as np

from spa01.numerics import Array


@dataclass(frozen=True)
class SeriesSummary:
    maximum: float
    maximum_time: float
    minimum: float
    minimum_time: float
    initial: float
    crossings: int


def summarise(series: Array, times: Array) -> SeriesSummary:
    highest, lowest = np.argmax(series), np.argmin(series)
    return SeriesSummary(
        maximum=float(series[highest]),
        maximum_time=float(times[highest]),
        minimum=float(series[lowest]),
        minimum_time=float(times[lowest]),
        initial=float(series[0]),
        crossings=zero_crossings(series),
    )


def zero_crossings(series: Array) -> int:
    """Changes of sign. Touching zero and turning back is none."""
    negative = np.signbit(series[series != 0])
    return int(np.count_nonzero(negative[1:] != negative[:-1]))
