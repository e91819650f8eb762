"""Seeded earthquake-like motion, and a sensor to record it."""

import numpy as np


def shaking(seed, dt, duration, *, onset, rise, peak, corner=0.5, site=2.5, kappa=0.035):
    """Ground acceleration: windowed noise with a Brune source, a site resonance and decay.

    It is zero before ``onset``, and ends at rest where it started.
    """
    times = np.arange(round(duration / dt)) * dt
    age = np.maximum(times - onset, 0) / rise
    noise = np.random.default_rng(seed).standard_normal(times.size) * age**2 * np.exp(-2 * age)
    frequency = np.fft.rfftfreq(2 * times.size, dt)
    source = (1j * frequency / (corner + 1j * frequency)) ** 3
    ratio = 1j * frequency / site
    resonance = (1 + 1.2 * ratio) / (1 + 0.8 * ratio + ratio**2)
    shape = source * resonance * np.exp(-np.pi * kappa * frequency)
    motion = np.fft.irfft(np.fft.rfft(noise, 2 * times.size) * shape)[: times.size]
    return motion * peak / np.abs(motion).max()


def recorded(ground, dt, frequency, damping):
    """What a pendulum sensor writes, by a step-by-step solution that shares nothing with spa01."""
    from scipy.signal import lsim, resample

    omega, finer = 2 * np.pi * frequency, 8
    dense = resample(ground, ground.size * finer)
    sensor = ([omega**2], [1, 2 * damping * omega, omega**2])
    return lsim(sensor, dense, np.arange(dense.size) * dt / finer)[1][::finer]
