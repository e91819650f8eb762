"""The exact response F to one sample of a record (Rivera and Sierra 1982, eqs. 31 to 41).

Time is counted in steps, and ``q`` is ω·dt. With I(z) = ∫J0 and R(z) = z·G(z) = z·(I − J1), a unit
jump in acceleration gives I and a unit ramp gives R, so a triangle is a second difference of R.

That difference divides any error in I by q². ``scipy.special.itj0y0`` is good to only nine digits
near z = 20, and wrong beyond it in some releases, so the integrals are evaluated here.
"""

import numpy as np

from spa01.numerics import Array

_SERIES_FROM = 40.0
_SHORT_SERIES_FROM = 1000.0
_SMALL_STEP = 0.05
"""Below this q the differences cancel, and three values of J0 integrate a pulse instead."""


def sample_responses(q: float, first_lags: Array, count: int) -> tuple[Array, Array]:
    """F for a unit triangle, and for the half triangle that opens a record.

    Each has a row for every first lag, at ``count`` lags one step apart. Lags count from the apex.
    """
    lags = first_lags[:, None] + np.arange(-1, count + 1)
    return _short_pulses(q, lags) if q < _SMALL_STEP else _long_pulses(q, lags)


def _long_pulses(q: float, lags: Array) -> tuple[Array, Array]:
    jump, ramp = transients(q * lags)
    triangle, opening = _differences(q, jump, ramp)
    inner = lags[:, 1:-1]
    ground = np.maximum(1 - np.abs(inner), 0)
    return triangle + ground, opening + ground * (inner > 0)


def _short_pulses(q: float, lags: Array) -> tuple[Array, Array]:
    from scipy.special import j0

    bessel = q * j0(q * lags)
    before, at, after = bessel[:, :-2], bessel[:, 1:-1], bessel[:, 2:]
    triangle = (before + 10 * at + after) / 12
    opening = (3 * before + 10 * at - after) / 24
    # The rules above need the whole pulse to be over. Until then nothing cancels.
    under_way = lags[:, 1:-1] < 1
    columns = int(under_way.sum(axis=1).max())
    rows = under_way[:, 0]
    early = _differences(q, *_integrals(q * np.maximum(lags[rows, : columns + 2], 0)))
    for response, exact in zip((triangle, opening), early, strict=True):
        response[under_way] = exact[under_way[rows, :columns]]
    return triangle, opening


def _differences(q: float, jump: Array, ramp: Array) -> tuple[Array, Array]:
    rise = np.diff(ramp) / q
    return np.diff(rise), jump[:, 1:-1] - rise[:, :-1]


def transients(z: Array) -> tuple[Array, Array]:
    """I(z) − 1 and R(z) − z: what a jump and a ramp add to the ground's own motion, from z > 0."""
    jump, ramp = _far_transients(np.maximum(z, _SHORT_SERIES_FROM), terms=3)
    near = z < _SERIES_FROM
    middle = ~near & (z < _SHORT_SERIES_FROM)
    jump[middle], ramp[middle] = _far_transients(z[middle], terms=9)
    small = np.maximum(z[near], 0)
    once, twice = _integrals(small)
    jump[near], ramp[near] = once - (small > 0), twice - small
    return jump, ramp


def _integrals(z: Array) -> tuple[Array, Array]:
    """I and R from J0(z) = mean of cos(z·sin θ), whose midpoint rule converges exponentially."""
    nodes = int(z.max(initial=0) / 4) + 10
    sines = np.sin((np.arange(nodes) + 0.5) * (np.pi / 2 / nodes))
    angles = z[..., None] * sines
    return np.sin(angles) @ (1 / sines / nodes), np.sin(angles / 2) ** 2 @ (2 / sines**2 / nodes)


def _far_transients(z: Array, terms: int) -> tuple[Array, Array]:
    """Integration by parts: G − 1 = −J0·(1/z − 3/z³ + 45/z⁵…) − J1·(1/z² − 9/z⁴ + 225/z⁶…)."""
    from scipy.special import j0, j1

    inverse = 1 / z
    square = inverse * inverse
    with_j0, with_j1 = np.ones(z.shape), np.ones(z.shape)
    for k in range(terms - 1, 0, -1):
        with_j0 = 1 - (4 * k * k - 1) * square * with_j0
        with_j1 = 1 - (2 * k + 1) ** 2 * square * with_j1
    first_order = j1(z)
    ramp = -j0(z) * with_j0 - first_order * inverse * with_j1
    return first_order + ramp * inverse, ramp
