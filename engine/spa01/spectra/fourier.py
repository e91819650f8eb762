"""Fourier spectra, as SPA01FFT gives them."""

import numpy as np
from numpy.typing import ArrayLike

from spa01.errors import ParameterError, require_positive
from spa01.numerics import Array, as_series, require_size


class TransformTooShort(ParameterError):
    template = "a transform of {nfft} points cannot hold {npts} samples"
    nfft: float
    npts: int


def fourier_amplitude(
    series: ArrayLike, dt: float, *, nfft: int | None = None
) -> tuple[Array, Array]:
    """Frequencies in Hz and dt·|DFT|. Zeros are added up to ``nfft`` points, if it is given."""
    values = as_series(series, at_least=2)
    dt = require_positive("the time step", dt)
    count = values.size if nfft is None else nfft
    require_size(count)
    if count < values.size:
        raise TransformTooShort(nfft=count, npts=values.size)
    frequency = np.arange(int(count) // 2 + 1, dtype=np.float64) / (int(count) * dt)
    return frequency, dt * np.abs(np.fft.rfft(values, int(count)))
