"""Interpolation, filters, taper and rotation on plain arrays."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spa01.editing import filters
from spa01.editing.filters import butterworth
from spa01.editing.interpolation import METHODS, StepLongerThanRecord, resample
from spa01.editing.rotation import BadAzimuth, NearlyParallel, rotate_pair
from spa01.editing.taper import BadTaperFraction, cosine_taper
from spa01.errors import NotPositive, TooManyPoints, UnknownChoice
from spa01.record import TimeNotRising, UnequalLengths

EVEN = 0.005 * np.arange(4001)
UNEVEN = np.append(0, np.cumsum(np.random.default_rng(2).uniform(0.003, 0.007, 4000)))


def sine(times, hertz):
    return np.sin(2 * np.pi * hertz * times + 0.4)


@pytest.mark.parametrize(("method", "degree"), [("linear", 1), ("lagrange", 3), ("spline", 3)])
@pytest.mark.parametrize("times", [EVEN[:50], UNEVEN[:50] + 7])
def test_each_method_is_exact_for_its_polynomials(method, degree, times):
    curve = np.polynomial.Polynomial([1, -20, 300, -900][: degree + 1])
    result = resample(times, curve(times - times[0]), 0.002, method=method)
    assert result.size == int((times[-1] - times[0]) / 0.002 + 1e-9) + 1
    assert result == pytest.approx(curve(0.002 * np.arange(result.size)))


def test_lagrange_uses_two_samples_on_each_side():
    halves = resample(range(9), np.arange(9) == 4, 0.5)
    assert (16 * halves[4:13]).tolist() == pytest.approx([0, -1, 0, 9, 16, 9, 0, -1, 0])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_shortest_records(method, count):
    result = resample(range(count), range(count), 0.5, method=method)
    assert result == pytest.approx(np.arange(2 * count - 1) / 2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("hertz", [25.01, 30, 49, 80, 99])
def test_what_a_longer_step_cannot_hold_falls_by_100_db(method, hertz):
    assert np.abs(resample(EVEN, sine(EVEN, hertz), 0.02, method=method)[70:-70]).max() < 1.1e-5


@pytest.mark.parametrize("hertz", [0.1, 5, 22.5])
def test_the_pass_band_keeps_its_gain_and_phase(hertz):
    result = resample(EVEN, sine(EVEN, hertz), 0.02)
    assert result[70:-70] == pytest.approx(sine(EVEN[::4], hertz)[70:-70], abs=2e-5)


def test_uneven_samples_do_not_alias_either():
    result = resample(UNEVEN, sine(UNEVEN, 2) + sine(UNEVEN, 18), 0.05)
    assert result[70:-70] == pytest.approx(sine(0.05 * np.arange(result.size), 2)[70:-70], abs=3e-3)


@given(st.integers(3, 400), st.floats(0.01, 1), st.booleans())
def test_a_line_survives_any_step_to_its_very_ends(count, part, uneven):
    times = (UNEVEN if uneven else EVEN)[:count]
    dt = part * times[-1]
    result = resample(times, 3 + 5 * times, dt)
    assert result.size == int(1 / part + 1e-6) + 1
    assert result == pytest.approx(3 + 5 * dt * np.arange(result.size))


@pytest.mark.parametrize(
    ("times", "dt", "method", "error"),
    [
        ([0, 1, 2], 0, "linear", NotPositive),
        ([0, 1, 2], np.nan, "linear", NotPositive),
        ([0, 1, 2], 1e-12, "linear", TooManyPoints),
        ([0, 1, 2], 3, "linear", StepLongerThanRecord),
        ([0, 1, 2], 1, "sinc", UnknownChoice),
        ([0, 1, 1], 1, "linear", TimeNotRising),
        ([0, 1], 1, "linear", UnequalLengths),
    ],
)
def test_resampling_refusals(times, dt, method, error):
    with pytest.raises(error):
        resample(times, [1, 2, 3], dt, method=method)


@pytest.mark.parametrize("causal", [True, False])
@pytest.mark.parametrize("order", [1, 2, 5, 8])
@pytest.mark.parametrize(("highpass", "lowpass"), [(0.5, None), (None, 20), (0.5, 20)])
def test_butterworth_gain_and_phase(highpass, lowpass, order, causal):
    impulse = np.arange(8192) == 4096
    design = {"highpass": highpass, "lowpass": lowpass, "order": order, "causal": causal}
    response = butterworth(impulse, 0.01, **design)
    measured = np.fft.rfft(np.roll(response, -4096))[1:-1]
    warped = np.tan(np.pi * np.fft.rfftfreq(8192)[1:-1])
    power = np.ones(warped.size)
    if highpass:
        power /= 1 + (np.tan(np.pi * highpass * 0.01) / warped) ** (2 * order)
    if lowpass:
        power /= 1 + (warped / np.tan(np.pi * lowpass * 0.01)) ** (2 * order)
    if causal:
        assert not response[:4096].any()
    assert np.abs((np.abs(measured) ** 2 if causal else measured) - power).max() < 1e-8


def test_zero_phase_treats_both_ends_alike():
    series = np.random.default_rng(0).normal(size=500)
    forward = butterworth(series, 0.01, highpass=0.2, lowpass=49.9)
    backward = butterworth(series[::-1], 0.01, highpass=0.2, lowpass=49.9)
    assert forward == pytest.approx(backward[::-1], abs=1e-7)


@pytest.mark.parametrize(
    ("design", "error"),
    [
        ({}, filters.NoFilterCorner),
        ({"lowpass": 50}, filters.CornerPastNyquist),
        ({"highpass": 60}, filters.CornerPastNyquist),
        ({"highpass": 1e-9}, filters.CornerTooLowForStep),
        ({"highpass": -1}, NotPositive),
        ({"lowpass": np.nan}, NotPositive),
        ({"highpass": 5, "lowpass": 5}, filters.EmptyPassBand),
        ({"highpass": 1, "order": 0}, filters.BadButterworthOrder),
        ({"highpass": 1, "order": 2.5}, filters.BadButterworthOrder),
        ({"highpass": 1, "order": 1000}, filters.BadButterworthOrder),
    ],
)
def test_filter_refusals(design, error):
    with pytest.raises(error):
        butterworth([0, 1, 0], 0.01, **design)


@pytest.mark.parametrize("fraction", [0, 0.05, 0.33, 0.5])
def test_the_taper_is_a_tukey_window(fraction):
    from scipy.signal.windows import tukey

    assert cosine_taper(np.full(201, 2.0), fraction) == pytest.approx(2 * tukey(201, 2 * fraction))


@pytest.mark.parametrize("fraction", [-0.1, 0.6, np.nan])
def test_taper_refusals(fraction):
    with pytest.raises(BadTaperFraction):
        cosine_taper([1, 1], fraction)


@given(st.floats(0, 200), st.sampled_from([90, -90, 60, 135]), st.floats(-360, 360))
def test_rotation_projects_the_true_motion(first, apart, azimuth):
    north, east = np.random.default_rng(0).normal(size=(2, 20))

    def along(degrees):
        return north * np.cos(np.radians(degrees)) + east * np.sin(np.radians(degrees))

    turned = rotate_pair(along(first), first, along(first + apart), first + apart, azimuth)
    assert np.array(turned) == pytest.approx(np.array([along(azimuth), along(azimuth + 90)]))


def test_a_quarter_turn_is_exact():
    east, south = rotate_pair([1e9, 2], 0, [3, 4], 90, 90)
    assert (east.tolist(), south.tolist()) == ([3, 4], [-1e9, -2])


def test_rotation_refusals():
    with pytest.raises(NearlyParallel):
        rotate_pair([1], 10, [1], 185, 0)
    with pytest.raises(BadAzimuth):
        rotate_pair([1], 0, [1], 90, np.nan)
    with pytest.raises(UnequalLengths):
        rotate_pair([1], 0, [1, 2], 90, 0)
