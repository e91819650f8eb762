import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spa01.errors import NotFinite, TooManyPoints
from spa01.record import UnequalLengths
from spa01.spectra.smoothing import (
    BadFrequencyAxis,
    SmoothingOutOfRange,
    smooth_konno_ohmachi,
    smooth_octave,
)

both = pytest.mark.parametrize("smooth", [smooth_octave, smooth_konno_ohmachi])


def slow_octave(frequency, amplitude, fraction, centres):
    bands = (
        (frequency >= centre / 2 ** (0.5 / fraction))
        & (frequency <= centre * 2 ** (0.5 / fraction))
        for centre in centres
    )
    return np.array([amplitude[band].mean() for band in bands])


def slow_konno_ohmachi(frequency, amplitude, bandwidth, centres):
    windows = (np.sinc(bandwidth * np.log10(frequency / centre) / np.pi) ** 4 for centre in centres)
    return np.array([np.average(amplitude, weights=window) for window in windows])


def rough_spectrum(count, slope=0, seed=0):
    frequency = 0.013 * np.arange(1, count + 1)
    return frequency, np.random.default_rng(seed).rayleigh(size=count) * frequency**slope


@given(st.integers(2, 300), st.floats(0.5, 60), st.integers(-8, 8))
def test_octave_bands_match_a_direct_mean(count, fraction, slope):
    frequency, amplitude = rough_spectrum(count, slope)
    expected = slow_octave(frequency, amplitude, fraction, frequency)
    assert smooth_octave(frequency, amplitude, fraction) == pytest.approx(expected, 1e-12, abs=0)


@given(st.integers(2, 300), st.floats(5, 200), st.integers(-4, 4))
def test_konno_ohmachi_matches_the_direct_sum(count, bandwidth, slope):
    frequency, amplitude = rough_spectrum(count, slope)
    expected = slow_konno_ohmachi(frequency, amplitude, bandwidth, frequency)
    smoothed = smooth_konno_ohmachi(frequency, amplitude, bandwidth)
    assert smoothed == pytest.approx(expected, 1e-4, abs=0)


def test_konno_ohmachi_matches_obspy():
    obspy = pytest.importorskip("obspy.signal.konnoohmachismoothing")
    frequency, amplitude = rough_spectrum(400)
    expected = [
        obspy.konno_ohmachi_smoothing_window(frequency, centre, 40, normalize=True) @ amplitude
        for centre in frequency
    ]
    assert smooth_konno_ohmachi(frequency, amplitude) == pytest.approx(expected, 1e-6)


@pytest.mark.parametrize(
    ("smooth", "slow", "width"),
    [(smooth_octave, slow_octave, 3), (smooth_konno_ohmachi, slow_konno_ohmachi, 40)],
)
def test_a_long_spectrum_at_other_frequencies_in_any_order(smooth, slow, width):
    frequency, amplitude = rough_spectrum(70_000, slope=-2)
    at = np.random.default_rng(1).permutation(np.geomspace(0.2, 900, 25))
    expected = slow(frequency, amplitude, width, at)
    assert smooth(frequency, amplitude, at=at) == pytest.approx(expected, 1e-6, abs=0)


def test_a_third_octave_spreads_one_line_over_a_third_of_an_octave():
    frequency = np.arange(2001) / 100
    reached = frequency[smooth_octave(frequency, frequency == 10) > 0]
    assert (reached[0], reached[-1]) == (8.91, 11.22)


def test_a_band_without_lines_interpolates():
    assert smooth_octave([1, 2, 3], [10, 20, 50], 12, at=[1.5, 2.5]).tolist() == [15, 35]


@both
def test_the_zero_frequency_line_is_kept_and_does_not_spread(smooth):
    amplitude = np.append(1e9, np.full(99, 2.0))
    assert smooth(np.arange(100), amplitude) == pytest.approx(amplitude)


@both
def test_beyond_the_spectrum_its_ends_hold(smooth):
    frequency, amplitude = rough_spectrum(200)
    ends = smooth(frequency, amplitude)[[0, -1]]
    assert smooth(frequency, amplitude, at=[1e-200, 1e20]) == pytest.approx(ends)
    assert smooth(frequency, amplitude, at=[]).size == 0


@both
def test_zeros_stay_zeros_and_one_line_gives_nothing_negative(smooth):
    frequency = np.arange(500.0)
    assert not smooth(frequency, np.zeros(500)).any()
    assert smooth(frequency, frequency == 40).min() >= 0


@both
def test_no_square_matrix_is_built(smooth):
    frequency, amplitude = rough_spectrum(50_000)
    tracemalloc.start()
    smooth(frequency, amplitude)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 40 * amplitude.nbytes


@both
@pytest.mark.parametrize("width", [0, -3, np.nan, np.inf, 1e9])
def test_absurd_widths_are_refused(smooth, width):
    with pytest.raises(SmoothingOutOfRange):
        smooth([1, 2], [1, 1], width)


@both
@pytest.mark.parametrize(
    ("frequency", "at", "error"),
    [
        ([2, 1], None, BadFrequencyAxis),
        ([-1, 1], None, BadFrequencyAxis),
        ([1, 2], [-1], BadFrequencyAxis),
        ([1, 2], [np.nan], NotFinite),
        ([1, 2, 3], None, UnequalLengths),
    ],
)
def test_bad_axes_are_refused(smooth, frequency, at, error):
    with pytest.raises(error):
        smooth(frequency, [1, 1], at=at)


def test_an_axis_of_hundreds_of_decades_is_refused():
    with pytest.raises(TooManyPoints):
        smooth_konno_ohmachi([1e-300, 1], [1, 1])
