"""F(ω, t) by direct quadrature of its definition: slow, obvious, and sharing no code."""

import numpy as np
from scipy.signal import fftconvolve
from scipy.special import j0


def response_at(series, dt, period, time):
    """Gauss's rule on every piece of the record, which falls to zero in one more step."""
    omega = 2 * np.pi / period
    knots = dt * np.arange(len(series) + 1)
    parts = int(omega * dt) + 1
    edges = np.minimum(np.arange(len(series) * parts + 1) * dt / parts, time)
    nodes, weights = np.polynomial.legendre.leggauss(6)
    half = np.diff(edges)[:, None] / 2
    tau = edges[:-1, None] + half * (1 + nodes)
    ground = np.interp(tau, knots, [*series, 0])
    return omega * np.sum(half * weights * ground * j0(omega * (time - tau)))


def history(series, dt, period, *, parts, duration):
    """F every ``dt / parts``, by Gauss's rule on each of those short steps."""
    omega, step = 2 * np.pi / period, dt / parts
    starts = step * np.arange(round(duration / step))
    knots = dt * np.arange(len(series) + 1)
    total = np.zeros(starts.size + 1)
    for node, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
        offset = step * (1 + node) / 2
        ground = np.interp(starts + offset, knots, [*series, 0])
        bessel = j0(omega * (starts + step - offset))
        total[1:] += omega * step * weight / 2 * fftconvolve(ground, bessel)[: starts.size]
    return total


def peak(series, dt, period, *, cycles_after=5, least_parts=8):
    parts = max(least_parts, int(2 * np.pi * dt / period / 0.04))
    duration = (len(series) + 2) * dt + cycles_after * period
    return np.abs(history(series, dt, period, parts=parts, duration=duration)).max()
