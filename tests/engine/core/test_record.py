import pickle

import numpy as np
import pytest
from scipy.fft import next_fast_len

from spa01.errors import NotPositive, Spa01Error
from spa01.numerics import fast_length, integrate, remove_line
from spa01.orientation import parse_orientation
from spa01.record import Channel, Record
from spa01.units import unit_size


def record(*names):
    channels = (
        Channel(name, np.zeros(3), 1, orientation=parse_orientation(name)) for name in names
    )
    return Record(tuple(channels))


@pytest.mark.parametrize(
    ("wanted", "index"), [(1, 0), ("3", 2), ("v", 0), ("N-S", 1), ("EW", 2), ("90", 2)]
)
def test_channels_by_number_name_or_orientation(wanted, index):
    assert record("V", "N00E", "N90E").index(wanted) == index


@pytest.mark.parametrize("wanted", [0, "0", 4, "-1", "", "N45E", "9" * 5000])
def test_a_wrong_channel_is_never_taken_for_another(wanted):
    with pytest.raises(Spa01Error, match="1 V, 2 N00E"):
        record("V", "N00E", "N90E").index(wanted)


@pytest.mark.parametrize(
    ("facts", "code"),
    [
        ({"acceleration": [0, np.nan, 1], "dt": 1}, "NotFinite"),
        ({"acceleration": [0, 1e200, 1], "dt": 1}, "AbsurdValue"),
        ({"acceleration": [1], "dt": 1}, "TooFewSamples"),
        ({"acceleration": [[1, 2]], "dt": 1}, "NotOneSeries"),
        ({"acceleration": [1, 2], "dt": 0}, "NotPositive"),
        ({"acceleration": [1, 2], "dt": None}, "StepOrTimes"),
        ({"acceleration": [1, 2], "dt": 1, "velocity": [1, 2, 3]}, "UnequalLengths"),
        ({"acceleration": [1, 2, 3], "dt": None, "uneven_times": [0, 2, 1]}, "TimeNotRising"),
    ],
)
def test_a_channel_refuses_bad_data(facts, code):
    with pytest.raises(Spa01Error) as refusal:
        Channel("x", **facts)
    assert refusal.value.code == code


def test_a_channel_cannot_be_changed():
    values = np.zeros(3)
    channel = Channel("x", values, 1)
    values[0] = 5
    assert channel.acceleration[0] == 0
    with pytest.raises(ValueError, match="read-only"):
        channel.acceleration[0] = 1


def test_uneven_samples_are_joined_by_straight_lines():
    even = Channel("x", [0, 1, 2, 8], None, [1, 2, 3, 6]).evenly_sampled()
    assert even.times.tolist() == [1, 2, 3, 4, 5, 6]
    assert even.acceleration.tolist() == [0, 1, 2, 4, 6, 8]


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("G", 980.665),
        ("Gal", 1),
        ("cm/sec/sec", 1),
        ("m/s²", 100),
        ("mm/s/s", 0.1),
        ("m s^-2", 100),
    ],
)
def test_spellings_of_units(text, size):
    assert unit_size(text) == size


@pytest.mark.parametrize("text", ["cm/s", "cm", "counts", ""])
def test_other_quantities_are_not_acceleration(text):
    with pytest.raises(Spa01Error, match="unknown units"):
        unit_size(text)


def test_errors_cross_between_processes_whole():
    error = pickle.loads(pickle.dumps(NotPositive(quantity="dt", value=-1.0).at(path="a", line=3)))
    assert str(error) == "a, line 3: dt must be a number above zero, not -1"


def test_array_helpers_against_scipy_and_closed_forms():
    for count in (*range(1, 300), 130_001, 999_983):
        assert fast_length(count) == next_fast_len(count, real=True)
    times = np.arange(50) * 0.1
    assert integrate(2 * times, 0.1) == pytest.approx(times**2)
    wave = np.sin(times)
    assert remove_line(wave) == pytest.approx(wave - np.polyval(np.polyfit(times, wave, 1), times))
