"""Response spectra of linear oscillators."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import require_positive
from spa01.numerics import Array, as_series
from spa01.progress import Progress, no_progress
from spa01.spectra.periods import STANDARD_DAMPINGS, STANDARD_PERIODS, as_dampings, as_periods


@dataclass(frozen=True, eq=False)
class ResponseSpectra:
    """Peak responses as ``[damping][period]``."""

    period: Array
    damping: Array
    sd: Array
    sv: Array
    sa: Array
    psv: Array
    psa: Array


def response_spectra(
    acceleration: ArrayLike,
    dt: float,
    periods: ArrayLike = STANDARD_PERIODS,
    dampings: ArrayLike = STANDARD_DAMPINGS,
    *,
    progress: Progress = no_progress,
) -> ResponseSpectra:
    """The spectra of an acceleration that is linear between samples, starting at rest."""
    series = as_series(acceleration, at_least=2)
    period, damping = as_periods(periods), as_dampings(dampings)
    rigid = period == 0
    omega = 2 * np.pi / np.where(rigid, 1.0, period)
    parts = int(min(np.ceil(require_positive("the time step", dt) * omega.max() / 0.19), 64))
    fine = np.interp(np.arange((series.size - 1) * parts + 1) / parts, range(series.size), series)
    pole = omega * (-damping + 1j * np.sqrt(1 - damping**2))[:, None]
    z = pole * dt / parts
    late = (np.expm1(z) - z) / z / pole
    early, turn = np.expm1(z) / pole - late, np.exp(z)
    outputs = np.stack([pole**0, pole, pole**2]) / pole.imag
    state, peaks = np.zeros_like(pole), np.zeros(outputs.shape)
    for before, after in zip(fine[:-1].tolist(), fine[1:].tolist(), strict=True):
        state = turn * state - early * before - late * after
        np.maximum(peaks, np.abs((outputs * state).imag), out=peaks)
    progress(1.0)
    sd, sv, sa = np.where(rigid, 0.0, peaks)
    ground = rigid * np.abs(series).max()
    return ResponseSpectra(period, damping, sd, sv, sa + ground, omega * sd, omega**2 * sd + ground)
