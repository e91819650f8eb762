from dataclasses import replace

import numpy as np
import pytest

from spa01.errors import ParameterError
from spa01.site.average import (
    AverageSettings,
    GridNotCovered,
    GroupsMiscounted,
    HvAmongRatios,
    NoSuchCurve,
    NothingToAverage,
    average_ratios,
    depth_groups,
)
from spa01.site.events import Recording
from tests.engine.site.helpers import codes, flat, sample_events
from tests.synthetic.site_pairs import LAYERS

TWO = [flat({"V": 1, "N00E": 2, "N90E": 4}), flat({"N90E": 10, "N00E": 8, "V": 3})]


def means(average):
    return {curve.label: round(curve.amplitude[7], 9) for curve in average.curves}


def test_means_by_component_pooled_and_by_group():
    average = average_ratios(TWO, groups=["shallow", ""])
    assert means(average) == {
        "V": 2,
        "N00E": 5,
        "N90E": 7,
        "H": 6,
        "V [shallow]": 1,
        "N00E [shallow]": 2,
        "N90E [shallow]": 4,
        "H [shallow]": 3,
    }
    assert [len(average.singles_of(curve)) for curve in average.curves] == [2, 2, 2, 4, 1, 1, 2, 1]
    np.testing.assert_allclose(average.frequency, np.geomspace(0.06, 35, 500))


def test_the_band_is_one_standard_deviation_of_the_logarithms():
    scatter = np.exp(np.log(4) / np.sqrt(2))
    for geometric, mean in ((False, 5), (True, 4)):
        settings = AverageSettings(geometric=geometric)
        curve = average_ratios(TWO, component="N-S", settings=settings).curves[0]
        expected = (mean, mean * scatter, mean / scatter)
        assert (curve.amplitude[0], curve.upper[0], curve.lower[0]) == pytest.approx(expected)


def test_which_mean_comes_first():
    assert average_ratios(TWO).mean[0] == 2
    assert average_ratios(TWO, component=3).mean[0] == 7
    assert average_ratios(TWO, component="h").mean[0] == 6
    assert average_ratios([flat({"N00E": 2}), flat({"N30E": 4})]).mean[0] == 3
    mixed = average_ratios([flat({"N00E": 2}), flat({"V": 4}, source="b")])
    assert (mixed.mean[0], codes(mixed)) == (2, ["NotInMean"])
    with pytest.raises(NoSuchCurve, match="N00E, N90E, H, V"):
        average_ratios(TWO, component="N45E")


def test_the_grid_shrinks_to_what_all_cover():
    average = average_ratios([flat({"V": 1}), flat({"V": 3}, low=0.5, high=8)])
    assert (*average.frequency[[0, -1]], average.frequency.size) == pytest.approx((0.5, 8, 500))
    assert codes(average) == ["GridNarrowed"]
    with pytest.raises(GridNotCovered):
        average_ratios([flat({"V": 1}, high=1), flat({"V": 1}, low=2)])


def test_the_mean_is_clear_of_noise_where_most_events_are():
    bands = [(0.1, 5), (0.5, 10), (1, 20), None]
    ratios = [
        flat({"V": 1}, band=band, lengthening=x)
        for band, x in zip(bands, [1, 2, 4, None], strict=True)
    ]
    curve = average_ratios(ratios).curves[0]
    assert (*curve.band, curve.lengthening) == pytest.approx((0.5, 10, 2), rel=0.015)


def test_doubtful_mixtures_are_told():
    a, b = (replace(TWO[0], soil=Recording(name, name)) for name in "AB")
    assert codes(average_ratios([a, b, a])) == ["StationsMixed", "EventRepeated"]
    with pytest.raises(HvAmongRatios):
        average_ratios([a, flat({"H/V": 2})])
    with pytest.raises(NothingToAverage):
        average_ratios([])
    with pytest.raises(GroupsMiscounted):
        average_ratios(TWO, groups=["deep"])


@pytest.mark.parametrize(
    "grid",
    [(0, 1, 9), (2, 1, 9), (1, np.inf, 9), (1, 2, 1), (1, 2, 2.5), (1, 2, 1e9), (1, 2, np.nan)],
)
def test_bad_grids_are_refused(grid):
    with pytest.raises(ParameterError):
        AverageSettings(*grid)


def test_depth_groups_come_from_the_headers():
    assert depth_groups([*sample_events().ratios, TWO[0]], 40) == ("shallow", "deep", "shallow", "")


@pytest.mark.parametrize("station", LAYERS)
def test_the_samples_mean_recovers_the_known_transfer_function(station):
    curve = average_ratios(sample_events(station).ratios, component="H").curves[0]
    known = np.abs(LAYERS[station].transfer(curve.frequency))
    error = np.abs(curve.amplitude / known - 1)[(curve.frequency > 0.3) & (curve.frequency < 10)]
    assert np.median(error) < 0.015
    assert error.max() < 0.10
