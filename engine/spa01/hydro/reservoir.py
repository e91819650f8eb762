"""How the pressure on a rigid vertical face divides among a reservoir's modes (eqs. 16 to 22).

The loads are the pressure at each of ``HEIGHTS``, the thrust, and the moment about the base, in
units of γH, γH² and γH³ for an acceleration of 1 g.
"""

from functools import cache

import numpy as np

from spa01.numerics import Array

HEIGHTS = np.linspace(0, 1, 41)
"""Above the base, as fractions of the depth."""

THRUST, MOMENT = HEIGHTS.size, HEIGHTS.size + 1
"""Their rows among the loads."""

_MODES_SUMMED = 20_000
"""The terms fall as 1/(2n − 1)², so the rest is below 0.002% of the pressure at the base."""


def mode_loads(first: int, last: int) -> Array:
    """A row for each load and a column for each mode from ``first`` to ``last``, from 1."""
    number = np.arange(first, last + 1)
    sign, eta = (-1.0) ** (number + 1), (2 * number - 1) * np.pi / 2
    # Measured down from the surface, the shape is exactly zero there.
    pressure = 2 / eta**2 * np.sin(np.outer(1 - HEIGHTS, eta))
    return np.vstack([pressure, 2 / eta**3, 2 / eta**3 - 2 * sign / eta**4])


@cache
def higher_mode_loads(first: int) -> tuple[Array, Array, Array]:
    """The sum, the sum of sizes and the sum of squares of the loads from mode ``first`` on."""
    loads = mode_loads(first, _MODES_SUMMED)
    return loads.sum(axis=1), np.abs(loads).sum(axis=1), np.square(loads).sum(axis=1)


def westergaard_loads() -> Array:
    """Westergaard's (1933) parabola p = 7/8·√(1 − y/H), whose thrust acts at 0.4·H."""
    return np.append(7 / 8 * np.sqrt(1 - HEIGHTS), [7 / 12, 7 / 30])
