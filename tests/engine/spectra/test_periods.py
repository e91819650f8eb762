"""The standard periods, their cut-off, and ranges of one's own."""

import numpy as np
import pytest

from spa01.errors import ParameterError
from spa01.record import Channel, Correction
from spa01.spectra.periods import (
    STANDARD_PERIODS,
    NoStandardPeriod,
    period_limit,
    period_range,
    standard_periods,
)
from tests.engine.spectra.volume3 import read_volume3
from tests.support import real_record

ADDED = [2.1, 2.3, 2.5, 2.7, 2.9, 3.1, 16.0]


def test_there_are_98_rising_periods():
    assert len(set(STANDARD_PERIODS)) == 98 and list(STANDARD_PERIODS) == sorted(STANDARD_PERIODS)
    assert STANDARD_PERIODS[0] == 0.04 and set(ADDED) < set(STANDARD_PERIODS)


def test_the_rest_are_those_that_csmip_lists():
    listed = read_volume3(real_record("csmip/IV79_CHAN01.V3"))[0].period.tolist()
    caltech = [period for period in STANDARD_PERIODS if period not in ADDED]
    assert caltech == [*listed, 7, 7.5, 8, 8.5, 9, 9.5, 10, 11, 12, 13, 14, 15]


@pytest.mark.parametrize(
    ("count", "highpass", "last", "cause"),
    [
        (9000, None, 16, "table"),
        (1001, None, 5, "duration"),
        (1000, None, 4.8, "duration"),
        (9000, 0.1, 10, "filter"),
        (9000, 0.3, 3.2, "filter"),
        (301, 0.5, 1.5, "duration"),
        (9000, 0.01, 16, "table"),
    ],
)
def test_the_cut_off_is_the_least_of_three(count, highpass, last, cause):
    channel = Channel("N", np.ones(count), 0.01, correction=Correction("x", highpass))
    assert (standard_periods(channel)[-1], period_limit(channel)[1]) == (last, cause)


def test_a_record_too_short_for_any_is_refused():
    with pytest.raises(NoStandardPeriod):
        standard_periods(Channel("N", np.ones(5), 0.01))


def test_a_range_includes_its_last_period_and_has_round_values():
    assert period_range(0.1, 0.7, 0.1).tolist() == [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    assert period_range(0, 1, 0.4).tolist() == [0, 0.4, 0.8]
    assert period_range(2, 2, 1).tolist() == [2]
    assert period_range(0.01, 10, 0.01).size == 1000


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ((2, 1, 0.1), "EmptyPeriodRange"),
        ((-1, 1, 0.1), "NegativePeriod"),
        ((0.1, 1, 0), "NotPositive"),
        ((0.1, 1, -0.1), "NotPositive"),
        ((0.1, 1, 1e-12), "TooManyPoints"),
        ((0.1, 1, 5e-324), "TooManyPoints"),
        ((0.1, np.inf, 1), "BadPeriod"),
    ],
)
def test_bad_ranges_are_refused(arguments, code):
    with pytest.raises(ParameterError) as caught:
        period_range(*arguments)
    assert caught.value.code == code
