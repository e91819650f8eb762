"""Bessel spectra: speed, growth with the record's length, and memory."""

import math
from functools import partial

import numpy as np

from spa01.hydro.pressure import dam_pressure
from spa01.hydro.spectrum import bessel_spectrum
from tests.benchmarks.timing import Row, best_times, milliseconds, peak_memory

DT = 0.01


def shaking(count):
    """Seeded noise that swells and dies away."""
    progress = np.linspace(0, 1, count)
    return np.random.default_rng(7).normal(size=count) * 2000 * progress * np.exp(-7 * progress)


def run():
    record, longer = shaking(30_000), shaking(240_000)
    spectrum, long_spectrum, ordinate, pressure = best_times(
        partial(bessel_spectrum, record, DT),
        partial(bessel_spectrum, longer, DT),
        partial(bessel_spectrum, shaking(500), 0.02, 0.5),
        partial(dam_pressure, record, DT, 100),
        repeat=2,
    )
    yield Row(
        "Bessel spectrum, 100 frequencies, 30,000 samples",
        milliseconds(spectrum),
        target="about 1 s",
        met=spectrum < 1.25,
    )
    growth, n_log_n = long_spectrum / spectrum, 8 * math.log(240_000) / math.log(30_000)
    yield Row(
        "Bessel spectrum, time for 8 times the samples",
        f"{growth:.1f} times",
        "64 times by direct convolution",
        f"n log n ({n_log_n:.1f} times), within half again",
        growth < 1.5 * n_log_n,
    )
    yield Row("One Bessel ordinate, 500 samples", milliseconds(ordinate), "28 s in 1982")
    yield Row("Dam pressures with the exact peak, 30,000 samples", milliseconds(pressure))

    peak = peak_memory(lambda: bessel_spectrum(record, DT))
    yield Row("Bessel spectrum, 30,000 samples, peak memory", f"{peak / 1e6:.0f} MB")
