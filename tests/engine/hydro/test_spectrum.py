import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import j0, j1

import spa01
from spa01.errors import NotFinite, NotPositive, ParameterError, TooFewSamples
from spa01.hydro.axes import log_range, to_periods
from spa01.hydro.motion import on_channel
from spa01.hydro.response import BesselResponse, bessel_response
from spa01.hydro.spectrum import (
    NothingToEnvelope,
    SoundSpeedsDiffer,
    bessel_envelope,
    bessel_spectrum,
)
from spa01.orientation import Orientation
from spa01.record import Channel, Record
from spa01.spectra.response import response_spectra
from spa01.storage.document import dump_document, parse_document
from spa01.units import G
from tests.engine.hydro import oracle
from tests.support import real_record

DT = 0.02


def quake(seed=1, count=400):
    return 100 * np.random.default_rng(seed).normal(size=count) * np.hanning(count)


def el_centro():
    path = real_record("tables/elcentro_chopra.csv")
    return G * np.loadtxt(path, delimiter=",", skiprows=1)[:, 1]


@pytest.mark.parametrize("omega", [2.5, 5.0])
@pytest.mark.parametrize(
    ("ground", "exact"),
    [(np.cos, lambda z: z * j0(z)), (np.sin, lambda z: z * j1(z)), (j0, np.sin)],
    ids=["cos", "sin", "j0"],
)
def test_closed_forms(ground, exact, omega):
    dt = 0.002
    z = omega * dt * np.arange(5000)
    history = bessel_response(ground(z), dt, 2 * np.pi / omega)
    # Without the opening half pulse the error would be ω·dt/2, at least 0.0025.
    assert history.response[: z.size] == pytest.approx(exact(z), abs=1e-4)


def test_short_periods_give_the_peak_acceleration():
    series = quake()
    spectrum = bessel_spectrum(series, DT, [1e-5, 1e-8, 1e-12])
    assert spectrum.bessel == pytest.approx(np.abs(series).max(), rel=2e-4)
    assert spectrum.peak_time == pytest.approx(DT * np.abs(series).argmax(), abs=1e-4)


def test_long_periods_give_omega_times_the_peak_velocity():
    series = quake()
    fine = np.interp(np.arange(399 * 64) / 64, np.arange(400), series)
    velocity = np.abs(np.cumsum(fine[1:] + fine[:-1]) * DT / 128).max()
    spectrum = bessel_spectrum(series, DT, [1e4, 1e6, 1e9, 1e12])
    assert spectrum.bessel / spectrum.omega == pytest.approx(velocity, rel=1e-4)


def test_a_record_that_opens_with_a_jump_overshoots_at_any_period():
    spectrum = bessel_spectrum(np.linspace(1, 0, 20_000), DT, [1e-9, 1e-3, 0.02, 0.3])
    assert spectrum.bessel == pytest.approx(1.4703, rel=1e-3)  # ∫J0 up to its first zero


def test_el_centro_agrees_with_direct_quadrature():
    series = el_centro()
    periods = np.append(np.geomspace(0.03, 3, 25), [0.04, 0.1])
    expected = [oracle.peak(series, DT, period) for period in periods]
    assert bessel_spectrum(series, DT, periods).bessel == pytest.approx(expected, rel=5e-4)


def test_el_centro_peaks_between_samples():
    series = el_centro()
    at_samples = np.abs(oracle.history(series, DT, 0.1, parts=4, duration=32)[::4]).max()
    assert 1.015 < bessel_spectrum(series, DT, 0.1).bessel[0] / at_samples < 1.03


SHAPES = {
    "noise": np.random.default_rng(3).normal(size=45),
    "zigzag": (-1.0) ** np.arange(45),
    "flat": np.ones(10),
    "two samples": np.array([1.0, -0.3]),
    "late push": np.concatenate([[-0.5, -0.5], np.zeros(30), [1, 1]]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_awkward_records_at_periods_around_the_step(shape):
    periods = DT * np.array([0.03, 0.125, 0.25, 0.5, 0.9, 1, 2, 3, 4.1, 4.3, 20, 64, 130, 900])
    expected = [oracle.peak(SHAPES[shape], DT, period, least_parts=16) for period in periods]
    assert bessel_spectrum(SHAPES[shape], DT, periods).bessel == pytest.approx(expected, rel=1e-3)


def test_a_peak_after_the_record_ends_is_found():
    series = np.concatenate([[0, -1, -1], np.zeros(40), [2, 2], np.zeros(6)])
    spectrum = bessel_spectrum(series, DT, 6.0)
    during = np.abs(oracle.history(series, DT, 6.0, parts=4, duration=1.0)).max()
    assert spectrum.peak_time[0] > 1.0
    assert spectrum.bessel[0] > 1.04 * during
    assert spectrum.bessel[0] == pytest.approx(oracle.peak(series, DT, 6.0), rel=1e-4)


@given(seed=st.integers(0, 999), exponent=st.floats(-3, 1.5))
def test_the_peak_is_a_true_value_that_no_other_time_beats(seed, exponent):
    generator, period = np.random.default_rng(seed), 10**exponent
    series = generator.normal(size=generator.integers(2, 90))
    history = bessel_response(series, DT, period)
    size = abs(history.peak)
    assert size >= np.abs(history.response).max() * (1 - 1e-3)
    index = generator.integers(history.time.size)
    for time, value in (
        (history.peak_time, history.peak),
        (
            history.time[index],
            history.response[index],
        ),
    ):
        assert oracle.response_at(series, DT, period, time) == pytest.approx(value, abs=5e-4 * size)


def test_quiet_before_and_after_changes_nothing_even_across_blocks():
    series, periods = quake(), [0.013, 0.4]
    padded = np.concatenate([np.zeros(2**19 - 200), series, np.zeros(3000)])
    expected = bessel_spectrum(series, DT, periods).bessel
    assert bessel_spectrum(padded, DT, periods).bessel == pytest.approx(expected, rel=1e-9)


def test_order_and_repeats_are_kept():
    rising = bessel_spectrum(quake(), DT, [0.1, 0.5, 2])
    mixed = bessel_spectrum(quake(), DT, [2, 0.1, 0.5, 0.1])
    assert mixed.period.tolist() == [2, 0.1, 0.5, 0.1]
    assert mixed.bessel.tolist() == rising.bessel[[2, 0, 1, 0]].tolist()


@pytest.mark.parametrize(
    ("axis", "value"), [("period", 0.5), ("frequency", 2), ("omega", 4 * np.pi), ("depth", 150)]
)
def test_every_axis_names_the_same_ordinate(axis, value):
    periods = to_periods(axis, value, sound_speed=1200)
    assert periods == pytest.approx([0.5])
    assert bessel_spectrum(quake(), DT, periods, sound_speed=1200).axis(axis) == pytest.approx(
        value
    )


def test_ranges_keep_their_ends_and_never_repeat_a_value():
    assert log_range("depth", 100, 1.2345, 3).tolist() == [100, 11.1, 1.2345]
    assert np.unique(log_range("period", 1, 1.01, 50)).size == 50


def test_overlay_is_the_ordinary_spectrum():
    spectrum = bessel_spectrum(quake(), DT, [1, 0.2], dampings=[0.05, 0.2])
    expected = response_spectra(quake(), DT, [1, 0.2], [0.2]).psa[0]
    assert spectrum.psa[0.2] == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("axis", ["period", "frequency", "omega", "depth"])
@pytest.mark.parametrize("value", [0, -1, np.nan, np.inf])
def test_values_that_are_not_positive_are_refused(axis, value):
    with pytest.raises(NotPositive, match="frequency" if axis == "omega" else axis):
        to_periods(axis, [1, value])


@pytest.mark.parametrize(
    "call",
    [
        lambda: to_periods("height", 1),
        lambda: to_periods("period", []),
        lambda: to_periods("period", "soon"),
        lambda: to_periods("period", 1e300),
        lambda: to_periods("depth", 1, sound_speed=0),
        lambda: log_range("depth", 0, 10),
        lambda: log_range("depth", 1, 10, 2.5),
        lambda: log_range("depth", 1, 10, np.inf),
        lambda: log_range("depth", 1, 10, 1e9),
        lambda: bessel_spectrum([0, 1], 0),
        lambda: bessel_spectrum([0, 1], DT, dampings=1.5),
        lambda: bessel_response([0, 1], DT, -1),
    ],
)
def test_bad_settings_are_refused(call):
    with pytest.raises(ParameterError):
        call()


def test_bad_series_are_refused_and_a_dead_one_is_flagged():
    with pytest.raises(NotFinite):
        bessel_spectrum([0, np.nan], DT)
    with pytest.raises(TooFewSamples):
        bessel_spectrum([1], DT)
    dead = bessel_spectrum(np.zeros(50), DT)
    assert not dead.bessel.any()
    assert [notice.code for notice in dead.warnings] == ["ZeroSignal"]


def test_progress_rises_to_one():
    seen = []
    bessel_spectrum(quake(), DT, [0.1, 1, 2], dampings=0.05, progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == pytest.approx(1)


def test_an_uneven_channel_is_interpolated_and_says_so():
    generator = np.random.default_rng(5)
    times = np.cumsum(generator.uniform(0.01, 0.05, 200))
    values = 100 * np.sin(9 * times) * np.hanning(200) + 5 * generator.normal(size=200)
    channel = Channel("V", values, None, times, orientation=Orientation(vertical=True))
    spectrum = on_channel(bessel_spectrum, Record((channel,), source="film"), 1, [0.1, 0.7])
    dense = np.interp(np.arange(times[0], times[-1], 0.001), times, values)
    assert spectrum.bessel == pytest.approx(bessel_spectrum(dense, 0.001, [0.1, 0.7]).bessel, 5e-3)
    assert [notice.code for notice in spectrum.warnings] == ["VerticalOnDam", "UnevenJoined"]
    assert (spectrum.motion.source, spectrum.motion.channel) == ("film", "V")


def named_spectrum(seed, periods, **options):
    record = Record((Channel("N00E", quake(seed), DT),), source=f"quake{seed}")
    return on_channel(bessel_spectrum, record, 1, periods, **options)


def test_envelope_takes_the_largest_in_the_order_asked():
    spectra = [named_spectrum(seed, [2, 0.1, 0.5], dampings=0.05) for seed in (1, 2, 3)]
    envelope = bessel_envelope([bessel_envelope(spectra[:2]), spectra[2]])
    assert envelope.period.tolist() == [2, 0.1, 0.5]
    assert envelope.bessel.tolist() == np.max([each.bessel for each in spectra], 0).tolist()
    assert envelope.psa[0.05].tolist() == np.max([each.psa[0.05] for each in spectra], 0).tolist()
    assert envelope.members == tuple(spectra)
    assert envelope.warnings == ()


def test_envelope_of_different_periods_never_extrapolates():
    strong = bessel_spectrum(100 * quake(), DT, [0.4, 0.1])
    weak = bessel_spectrum(quake(), DT, [0.2, 3])
    envelope = bessel_envelope([strong, weak, bessel_spectrum([0, 0], DT, [0.05, 5])])
    assert envelope.period.tolist() == [0.05, 0.1, 0.2, 0.4, 3, 5]
    late, early = strong.bessel
    assert envelope.bessel == pytest.approx(
        [0, early, np.sqrt(early * late), late, weak.bessel[1], 0]
    )
    assert envelope.warnings[-1].code == "EnvelopeInterpolated"


def test_envelope_refuses_nothing_and_mixed_waters():
    with pytest.raises(NothingToEnvelope):
        bessel_envelope([])
    spectra = [named_spectrum(1, 1.0, sound_speed=speed) for speed in (1400, 1500)]
    with pytest.raises(SoundSpeedsDiffer):
        bessel_envelope(spectra)
    assert bessel_envelope(spectra, sound_speed=1440).depth == pytest.approx([360])


def test_stored_envelope_opens_with_nothing_lost(tmp_path):
    spectra = [named_spectrum(seed, [1 / 3, 0.1], dampings=[0.05, 0.07]) for seed in (1, 2)]
    envelope = bessel_envelope(spectra, sound_speed=1450)
    spa01.save(envelope, tmp_path / "both.hyd")
    opened = spa01.load(tmp_path / "both.hyd")
    for before, after in zip((envelope, *spectra), (opened, *opened.members), strict=True):
        assert (after.motion, after.sound_speed) == (before.motion, before.sound_speed)
        for name in ("period", "bessel", "peak_time", "psa"):
            np.testing.assert_equal(getattr(after, name), getattr(before, name))
    spa01.save(envelope, tmp_path / "both.csv")
    table = np.loadtxt(tmp_path / "both.csv", delimiter=",", skiprows=1)
    assert table[:, 4].tolist() == envelope.bessel.tolist()


def test_stored_history_opens_with_nothing_lost():
    history = bessel_response(quake(), DT, 0.3)
    text = "".join(dump_document(history.to_document()))
    np.testing.assert_equal(vars(BesselResponse.from_document(parse_document(text))), vars(history))
