from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

import spa01
from spa01.errors import ParameterError, TooFewSamples
from spa01.record import Channel, Correction, NoSuchChannel, Record
from spa01.site.amplitudes import NoSharedBand, RatioSettings, ZeroDenominator
from spa01.site.components import MissingComponent, NoCommonComponent
from spa01.site.noise import signal_to_noise, widest_band
from spa01.site.ratio import NeedsThreeComponents, NoMotion, hv_ratio, spectral_ratio
from tests.engine.site.helpers import burst, codes, lake_events, record, sample_events
from tests.support import real_record
from tests.synthetic.site_pairs import EVENTS, LAYERS, make_record

NORTH, EAST, UP = burst(1), burst(2), burst(3)
ROCK = record({"V": UP, "N90E": EAST, "N00E": NORTH}, source="rock")
NOON = datetime(2020, 5, 1, 12, tzinfo=UTC)


def levels(ratio):
    for curve in ratio.curves:
        np.testing.assert_allclose(curve.amplitude, curve.amplitude[0], rtol=1e-6)
    return {curve.component: round(curve.amplitude[0], 5) for curve in ratio.curves}


def along(azimuth):
    return NORTH * np.cos(np.radians(azimuth)) + EAST * np.sin(np.radians(azimuth))


@pytest.mark.parametrize(
    "names",
    [("N00E", "N90E", "+V"), ("N-S", "E-O", "VERT"), ("NS", "EW", "UD"), ("S", "N90W", "Z")],
)
def test_channels_pair_by_orientation_not_by_column(names):
    soil = record(dict(zip(names, (2 * NORTH, 3 * EAST, 5 * UP), strict=True)))
    assert levels(spectral_ratio(soil, ROCK)) == {"N00E": 2, "N90E": 3, "V": 5}
    assert levels(spectral_ratio(soil, ROCK, channel="E-W")) == {"N90E": 3}
    assert levels(spectral_ratio(soil, ROCK, channel=3)) == {"V": 5}


@pytest.mark.parametrize("azimuth", [1, 30, 45, 89])
def test_either_record_is_rotated_to_meet_the_other(azimuth):
    turned = {f"N{azimuth:02}E": along(azimuth), f"S{90 - azimuth:02}E": along(azimuth + 90)}
    soil = record({name: 4 * series for name, series in turned.items()})
    assert set(levels(spectral_ratio(soil, ROCK)).values()) == {4}
    asked = spectral_ratio(soil, ROCK, channel="N00E")
    assert levels(asked) == {"N00E": 4}
    assert "ChannelsRotated" in codes(asked)
    assert levels(spectral_ratio(soil, record({"NS": NORTH}))) == {"N00E": 4}


def test_a_missing_component_is_named():
    soil, rock = record({"NS": NORTH, "V": UP}), record({"NS": NORTH}, source="rock")
    (note,) = spectral_ratio(soil, rock).warnings
    assert str(note).startswith("rock: has no V component")
    with pytest.raises(MissingComponent, match="rock: has no V component"):
        spectral_ratio(soil, rock, channel="V")
    with pytest.raises(NoCommonComponent):
        spectral_ratio(record({"EW": EAST}), rock)
    with pytest.raises(NoSuchChannel):
        spectral_ratio(soil, rock, channel=7)


def test_channels_without_orientation_pair_by_name_or_by_hand_with_a_warning():
    soil, rock = record({"L": 2 * NORTH, "T": 3 * EAST}), record({"T": EAST, "L": NORTH})
    ratio = spectral_ratio(soil, rock)
    assert levels(ratio) == {"L": 2, "T": 3}
    assert "OrientationUnverified" in codes(ratio)
    assert levels(spectral_ratio(soil, ROCK, channel="T", rock_channel=2)) == {"N90E": 3}
    assert levels(spectral_ratio(record({"a": 2 * UP}), record({"b": UP}))) == {"a": 2}


def test_an_echo_gives_its_closed_form():
    echo = NORTH + 0.5 * np.roll(NORTH, 5)
    plain = RatioSettings(smoothing=0)
    ratio = spectral_ratio(record({"N": echo}), ROCK, settings=plain)
    expected = np.abs(1 + 0.5 * np.exp(-2j * np.pi * ratio.frequency * 0.1))
    above = ratio.frequency > 0.5  # removing the baseline disturbs the lowest lines
    np.testing.assert_allclose(ratio.ratio[above], expected[above], rtol=1e-3)


def test_smoothing_is_the_mean_over_a_tenth_of_an_octave():
    ratio = spectral_ratio(record({"N": EAST}), ROCK)
    lines = np.fft.rfftfreq(4000, 0.02)
    soil, rock = (np.abs(np.fft.rfft(series, 4000)) for series in (EAST, NORTH))
    for index in np.searchsorted(ratio.frequency, [1.5, 4, 17]):
        band = np.abs(np.log2(lines[1:] / ratio.frequency[index])) <= 0.05
        assert ratio.ratio[index] == pytest.approx(
            soil[1:][band].sum() / rock[1:][band].sum(), 1e-3
        )


@pytest.mark.parametrize("settings", [RatioSettings(), RatioSettings(konno_ohmachi=40)])
def test_steps_lengths_offsets_and_drifts_may_differ(settings):
    fine = make_record("SROC", EVENTS[0], ["N"], 0.005, 70, noise=0).channel()
    soil = record({"N": 3 * fine.acceleration + 5 + 0.01 * fine.times}, dt=0.005)
    rock = make_record("SROC", EVENTS[0], ["N"], 0.02, 45, noise=0)
    ratio = spectral_ratio(soil, rock, settings=replace(settings, taper=0.02))
    assert ratio.frequency[-1] <= 25
    np.testing.assert_allclose(ratio.curves[0].at(np.geomspace(0.5, 12, 50)), 3, rtol=0.04)


def test_an_uneven_record_is_accepted():
    times = np.cumsum(np.random.default_rng(0).uniform(0.002, 0.004, 13000))
    uneven = Channel("N", 2 * np.interp(times, np.arange(2000) * 0.02, NORTH), None, times)
    ratio = spectral_ratio(Record((uneven,)), record({"N": NORTH}))
    np.testing.assert_allclose(ratio.curves[0].at([0.5, 1, 2]), 2, rtol=0.03)


@pytest.mark.parametrize("station", LAYERS)
def test_each_sample_pair_finds_its_layer(station):
    layer = LAYERS[station]
    for ratio in sample_events(station).ratios:
        for curve in ratio.curves:
            known = np.abs(layer.transfer(curve.frequency, curve.vertical))
            assert curve.amplification == pytest.approx(known.max(), rel=0.05)
            if not curve.vertical:
                assert curve.site_frequency == pytest.approx(layer.frequency, rel=0.02)


def test_xochimilco_over_cuajimalpa_peaks_at_the_lake_beds_frequency():
    events = lake_events()
    curves = [c for ratio in events.ratios for c in ratio.curves if not c.vertical]
    curves += [hv_ratio(soil).curves[0] for soil, _ in events.records]
    assert len(curves) == 6
    for curve in curves:
        assert 0.40 <= curve.site_frequency <= 0.46
        assert curve.frequency[curve.amplitude.argmax()] == curve.site_frequency


def test_a_coarse_real_recorder_does_not_put_the_peak_in_its_noise():
    soil, rock = (spa01.read(real_record(f"site_pairs/{s}0401.012")) for s in ("RIDI", "CUP5"))
    ratio = spectral_ratio(soil, rock, channel="N00E")
    assert not ratio.warnings
    assert ratio.frequency[ratio.ratio.argmax()] > 50
    assert ratio.curves[0].site_frequency == pytest.approx(
        hv_ratio(soil).curves[0].site_frequency, 0.1
    )


def test_hv_is_the_quadratic_mean_over_the_vertical():
    ratio = hv_ratio(record({"N": 1 * UP, "V": 2 * UP, "E": 7 * UP}))
    assert levels(ratio) == {"H/V": 2.5}
    with pytest.raises(NeedsThreeComponents):
        hv_ratio(record({"N": NORTH, "V": UP}))
    with pytest.raises(ZeroDenominator):
        hv_ratio(record({"N": NORTH, "E": EAST, "V": 0 * UP}))


def banded(seed, noise):
    """Shaking from 1 to 5 Hz only, over white noise."""
    lines = np.fft.rfftfreq(8000, 0.01)
    spectrum = np.fft.rfft(burst(9, 8000)) * np.exp(-((np.log2(lines / 2.24 + 1e-9) / 1.2) ** 8))
    return np.fft.irfft(spectrum) + noise * np.random.default_rng(seed).standard_normal(8000)


def test_the_band_ends_where_the_shaking_sinks_into_the_noise():
    soil, rock = (record({"N": banded(seed, 0.01)}, dt=0.01) for seed in (1, 2))
    low, high = spectral_ratio(soil, rock).curves[0].band
    assert 0.55 < low < 1
    assert 5 < high < 9
    assert signal_to_noise(banded(1, 0.01), 0.01, np.array([20.0, 30.0])) == pytest.approx(1, 0.15)
    strict = spectral_ratio(soil, rock, settings=RatioSettings(snr=1e4))
    assert strict.curves[0].site_frequency is None
    assert codes(strict) == ["AllNoise"]


def test_zeros_added_to_a_record_are_not_taken_for_its_noise():
    padded = np.pad(banded(1, 0.01), 3000)
    assert signal_to_noise(padded, 0.01, np.array([25.0])) == pytest.approx(1, 0.15)


def test_steady_vibration_has_no_noise_band_but_a_filter_bounds_it():
    steady = record({"N": np.random.default_rng(0).standard_normal(4000)})
    ratio = spectral_ratio(steady, steady)
    assert (ratio.curves[0].band, codes(ratio)) == (None, ["NoiseUnknown"])
    filtered = replace(steady.channel(), correction=Correction("C", 0.5, 10))
    band = spectral_ratio(steady, steady.with_only(filtered)).curves[0].band
    assert band == pytest.approx((0.5, 10), rel=0.02)


def test_a_band_crosses_narrow_gaps_only():
    frequency = np.geomspace(0.1, 102.4, 41)
    clear = np.isin(np.arange(41), [0, 1, *range(10, 20), *range(21, 30), 39])
    assert widest_band(frequency, clear) == (frequency[10], frequency[29])


@pytest.mark.parametrize("dead", [np.zeros(2000), np.full(2000, 3.3), np.arange(2000) * 0.1])
def test_a_dead_channel_is_an_error_alone_and_a_warning_among_others(dead):
    broken = record({"N": dead, "V": UP}, source="broken")
    with pytest.raises(ZeroDenominator, match="broken, channel N"):
        spectral_ratio(ROCK, broken, channel="N")
    with pytest.raises(NoMotion):
        spectral_ratio(broken, ROCK, channel="N")
    ratio = spectral_ratio(broken, ROCK)
    assert (levels(ratio), codes(ratio)) == ({"V": 1}, ["SilentChannelLeftOut"])


def test_frequencies_with_a_zero_denominator_are_left_out():
    times = np.arange(2000) * 0.02 - 20
    pulse = np.exp(-(times**2)) * np.cos(6 * np.pi * times)
    ratio = spectral_ratio(ROCK, record({"V": pulse}), channel="V")
    assert "EmptyFrequenciesLeftOut" in codes(ratio)
    assert 1 < ratio.frequency[0] < 3 < ratio.frequency[-1] < 5.5


def test_records_too_short_or_too_unlike_are_refused():
    with pytest.raises(TooFewSamples):
        spectral_ratio(record({"N": NORTH[:5]}), ROCK)
    with pytest.raises(NoSharedBand):
        spectral_ratio(record({"N": NORTH}, dt=1e-5), ROCK)


@pytest.mark.parametrize(
    ("soil_times", "expected"),
    [
        ({"origin_time": NOON + timedelta(seconds=45)}, []),
        ({"start_time": NOON + timedelta(seconds=150)}, []),
        ({"origin_time": NOON - timedelta(hours=6, seconds=2)}, ["TimeZonesDiffer"]),
        ({"origin_time": NOON + timedelta(minutes=27)}, ["DifferentEarthquakes"]),
        ({"origin_time": NOON + timedelta(days=1)}, ["DifferentEarthquakes"]),
        ({"start_time": NOON + timedelta(days=30)}, ["DifferentEarthquakes"]),
        ({}, ["EarthquakeUnverified"]),
    ],
)
def test_doubts_about_the_earthquake_are_told(soil_times, expected):
    ratio = spectral_ratio(record({"N": NORTH}, **soil_times), replace(ROCK, origin_time=NOON))
    assert codes(ratio) == expected


@pytest.mark.parametrize("name", ["taper", "smoothing", "konno_ohmachi", "snr"])
@pytest.mark.parametrize("value", [-1, float("nan"), float("inf")])
def test_bad_settings_are_refused(name, value):
    with pytest.raises(ParameterError):
        RatioSettings(**{name: value})
