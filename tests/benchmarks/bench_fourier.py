"""The Fourier spectrum with smoothing, and the editing steps, at two record lengths."""

import numpy as np

from spa01.editing import steps
from spa01.record import Channel
from spa01.spectra.fourier import fourier_spectrum
from tests.benchmarks.timing import Row, best_times, milliseconds, peak_memory

SHORT, LONG = 35_600, 356_000
JOBS = {
    "Fourier spectrum, third-octave smoothing": lambda c: fourier_spectrum(c).smoothed(),
    "Fourier spectrum, Konno-Ohmachi": lambda c: fourier_spectrum(c).smoothed("konno-ohmachi"),
    "Fourier spectrum, nearest power of two": lambda c: fourier_spectrum(c, points="nearest"),
    "Decimation by 4": lambda c: steps.decimate(c, 4),
    "Butterworth band-pass": lambda c: steps.apply_butterworth(c, highpass=0.1, lowpass=25),
}


def _noise(count):
    return Channel("synthetic", np.random.default_rng(0).normal(size=count), 0.005)


def _megabytes(job, channel):
    return peak_memory(lambda: job(channel)) / 1e6


def _against_the_direct_sum():
    spectrum = fourier_spectrum(_noise(8192))
    frequency, amplitude = spectrum.frequency[1:], spectrum.amplitude[1:]
    results = {}

    def fast():
        results["fast"] = spectrum.smoothed("konno-ohmachi").amplitude[1:]

    def direct():
        angles = 40 / np.pi * np.log10(frequency)
        windows = (np.square(np.square(np.sinc(angles - centre))) for centre in angles)
        results["direct"] = np.array([window @ amplitude / window.sum() for window in windows])

    ours, baseline = best_times(fast, direct, repeat=2)
    error = np.abs(results["fast"] / results["direct"] - 1).max()
    return Row(
        "Konno-Ohmachi smoothing of 4,096 lines",
        f"{milliseconds(ours)}, within {error:.0e}",
        f"direct sum {milliseconds(baseline)}",
        "within 1e-06",
        bool(error < 1e-6),
    )


def run():
    short, long = _noise(SHORT), _noise(LONG)
    for name, job in JOBS.items():
        small, large = best_times(lambda j=job: j(short), lambda j=job: j(long), repeat=5)
        memory = _megabytes(job, long)
        yield Row(
            f"{name}, {LONG:,} samples",
            f"{milliseconds(large)} ({large / small:.1f}×), {memory:.0f} MB allocated",
            f"{milliseconds(small)} for {SHORT:,}",
            "about 10× (15× at most), under 300 MB",
            large < 15 * small and memory < 300,
        )
    yield _against_the_direct_sum()
