import math

import numpy as np
import pytest

import spa01
from spa01.errors import ParameterError
from spa01.site.average import NoSuchCurve, average_ratios
from spa01.site.curve import TransferCurve
from spa01.site.ratio import NoMotion, SpectralRatio
from spa01.site.rvt import LengtheningUnknown, TransferMissesMotion, rvt_spectra
from spa01.site.vibration import resolved_spectrum, response_moments, rvt_peaks
from spa01.spectra.response import response_spectra
from tests.engine.site.helpers import burst, codes, flat, record, sample_events
from tests.support import real_record

PERIODS = [0.1, 0.5, 2.0]
ROCK = record({"N00E": burst(1), "V": burst(2), "N90E": burst(3)})


def expected_peak(m0, m2, duration, period, damping):
    """Equations 3.9 to 3.16, as printed."""
    root = math.sqrt(2 * math.log(duration / math.pi * math.sqrt(m2 / m0)))
    cubed = (duration / period) ** 3
    spread = duration + period / (2 * math.pi * damping) * cubed / (cubed + 1 / 3)
    return math.sqrt(m0 / spread) * (root + 0.5772 / root)


@pytest.mark.parametrize(("period", "damping"), [(0.2, 0.05), (1, 0.02), (8, 0.1)])
def test_white_noise_gives_the_closed_form(period, damping):
    omega = 2 * np.pi / period
    m0 = 3**2 * omega / (4 * damping)
    frequency = np.linspace(0, 400 / period, 200_001)
    peak = rvt_peaks(frequency, np.full(frequency.size, 3.0), 12, period, damping)
    assert peak == pytest.approx([expected_peak(m0, m0 * omega**2, 12, period, damping)], 1e-4)


def test_m0_is_the_energy_of_the_oscillators_response_even_on_a_short_record():
    from scipy.linalg import expm

    times = np.arange(400) * 0.005
    series = np.exp(-((5 * times - 5) ** 2))
    period, damping = np.array([6.0]), 0.02
    lines, amplitude = resolved_spectrum(series, 0.005, period, damping)
    m0 = response_moments(lines, amplitude[None], period, damping).m0[0, 0]
    omega = 2 * np.pi / 6
    turn = expm(np.array([[0, 1], [-(omega**2), -2 * damping * omega]]) * 0.005)
    state, energy = np.zeros(2), 0.0
    for value in np.append(series, np.zeros(50_000)):
        state = turn @ state + [0, value * 0.005]
        energy += (omega**2 * state[0]) ** 2 * 0.005
    assert m0 == pytest.approx(energy, rel=3e-3)


def test_few_crossings_give_the_least_peak_factor_not_an_infinite_one():
    peak = rvt_peaks([0.0099, 0.0101], [1, 1], 1, 0)
    assert peak == pytest.approx([math.sqrt(2 * 0.0002) * 2 * math.sqrt(0.5772)])


def test_the_four_columns():
    spectra = rvt_spectra(ROCK, flat({"N00E": 3}), periods=[0, *PERIODS], damping=0.1)
    exact = response_spectra(burst(1), 0.02, [0, *PERIODS], [0.1]).psa[0]
    np.testing.assert_allclose(spectra.exact, exact)
    np.testing.assert_allclose(spectra.rvt_site, 3 * spectra.rvt)
    assert not spectra.warnings
    alone = rvt_spectra(ROCK, periods=[0, *PERIODS], damping=0.1)
    np.testing.assert_array_equal(alone.rvt_site, spectra.rvt)


def test_the_duration_is_ariass_unless_typed():
    sine = record({"N": np.sin(np.arange(2001) * 0.02 * 2 * np.pi)})
    assert rvt_spectra(sine, periods=1).duration == pytest.approx(36, abs=0.1)
    typed = rvt_spectra(sine, periods=0, duration=20)
    root = math.sqrt(2 * math.log(40))
    assert typed.rvt == pytest.approx([root + 0.5772 / root], rel=0.01)


def test_lengthening_changes_the_sites_duration_only():
    site = flat({"N00E": 1}, lengthening=2.0)
    longer = rvt_spectra(ROCK, site, periods=PERIODS, duration=10, lengthen=True)
    np.testing.assert_allclose(longer.rvt_site, rvt_spectra(ROCK, periods=PERIODS, duration=20).rvt)
    np.testing.assert_allclose(
        longer.rvt, rvt_spectra(ROCK, site, periods=PERIODS, duration=10).rvt_site
    )
    with pytest.raises(LengtheningUnknown):
        rvt_spectra(ROCK, flat({"N00E": 1}), periods=1, lengthen=True)


def test_each_channel_takes_the_curve_that_suits_it():
    one, two = flat({"V": 2, "N00E": 3, "N90E": 5}), flat({"V": 4, "N00E": 7, "N90E": 9})
    average = average_ratios([one, two], groups=["shallow", "deep"])

    def gains(transfers, **options):
        spectra = rvt_spectra(ROCK, transfers, periods=0.5, **options)
        return [round(float(site.psa[0] / spectra.rvt[0]), 6) for site in spectra.sites]

    assert gains([one, average]) == [3, 6]
    assert gains([one, average], channel="V") == [2, 3]
    assert gains([one, average], channel="EW") == [5, 6]
    assert gains(average, group="Deep") == [8]
    assert gains(average, group="deep", component="E-W") == [9]
    with pytest.raises(NoSuchCurve):
        gains(one, group="deep")
    assert codes(rvt_spectra(ROCK, flat({"V": 2}), periods=1)) == ["OtherComponentUsed"]
    assert codes(rvt_spectra(ROCK, flat({"H/V": 2}), periods=1)) == ["HvAsTransfer"]


def test_a_transfer_function_that_misses_the_band_is_told():
    spectra = rvt_spectra(ROCK, flat({"N00E": 2}, low=1, high=30), periods=PERIODS)
    (note,) = spectra.warnings
    assert (note.code, note.count, note.first) == ("TransferTooNarrow", 1, 2.0)
    with pytest.raises(TransferMissesMotion):
        rvt_spectra(ROCK, flat({"N00E": 2}, low=40, high=50), periods=PERIODS)
    curve = TransferCurve(np.geomspace(0.01, 50, 99), np.ones(99), "N00E", band=(0.1, 4))
    (note,) = rvt_spectra(ROCK, SpectralRatio((curve,)), periods=PERIODS).warnings
    assert (note.code, note.count, note.first) == ("EstimateRestsOnNoise", 1, 0.1)


def test_an_offset_is_removed_and_stillness_refused():
    shifted = rvt_spectra(record({"N": burst(1) + 5}), periods=PERIODS)
    np.testing.assert_allclose(shifted.rvt, rvt_spectra(ROCK, periods=PERIODS).rvt, rtol=0.01)
    assert codes(shifted) == ["RvtOffsetRemoved"]
    with pytest.raises(NoMotion):
        rvt_spectra(record({"N": np.ones(100)}))


def test_the_recorded_spectrum_is_along_the_same_axis():
    (soil, rock), (other_soil, _) = sample_events().records[:2]
    spectra = rvt_spectra(rock, channel="N90E", periods=PERIODS, recorded=soil)
    east = soil.channel("E-O")
    exact = response_spectra(east.acceleration, east.dt, PERIODS, [0.05]).psa[0]
    np.testing.assert_allclose(spectra.recorded, exact)
    assert codes(rvt_spectra(rock, periods=1, recorded=other_soil)) == ["DifferentEarthquakes"]


@pytest.mark.parametrize(
    "options",
    [
        {"damping": 0},
        {"damping": 1},
        {"damping": [0.02, 0.05]},
        {"damping": 1e-7},
        {"duration": 0},
        {"duration": np.nan},
        {"duration": 1e300},
        {"periods": [-1]},
        {"periods": []},
        {"periods": [1e6]},
    ],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(ParameterError):
        rvt_spectra(ROCK, **options)


def test_progress_rises_to_one():
    seen = []
    rvt_spectra(ROCK, [flat({"H": 1})] * 2, periods=PERIODS, recorded=ROCK, progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == 1


@pytest.mark.parametrize(
    "name",
    [
        "CUP50401.012",
        "RIDI0401.012",
        "RIDX202402.221",
        "RIDX202406.231",
        "RUMC202402.221",
        "RUMC202406.231",
    ],
)
def test_rvt_follows_the_exact_spectrum_of_real_horizontals(name):
    real = spa01.read(real_record(f"site_pairs/{name}"))
    for channel in ("N00E", "N90E"):
        spectra = rvt_spectra(real, channel=channel, periods=np.geomspace(0.1, 3, 20))
        assert 0.85 <= np.median(spectra.rvt / spectra.exact) <= 1.1
