from dataclasses import replace

import numpy as np
import pytest

import spa01
from spa01.editing import horizontals, steps
from spa01.editing.horizontals import rotate
from spa01.editing.records import edit_notices
from spa01.orientation import parse_orientation
from spa01.record import Channel, Correction, Record, Sensor
from tests.support import real_record


def along(azimuth, times):
    """The ground moves to and fro along N30E."""
    return np.cos(np.radians(azimuth - 30)) * np.sin(3 * times)


def channel(name, count=200, dt=0.01, start=0.0, **more):
    pointing = parse_orientation(name)
    values = along(pointing.azimuth or 0, start + dt * np.arange(count))
    return Channel(name, values, dt, start=start, orientation=pointing, **more)


def corrected(name, highpass=0.1):
    plain = channel(name)
    return replace(
        plain,
        velocity=2 * plain.acceleration,
        correction=Correction("C", highpass, 25, instrument=True),
        uncorrected=channel(name, 400, 0.005),
    )


def assert_along_the_motion(first, second):
    assert first.acceleration == pytest.approx(along(30, first.times), abs=1e-7)
    assert second.acceleration == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("names", [("N00E", "N90E"), ("N90E", "N00E"), ("S58W", "N32W")])
def test_the_pair_is_found_by_orientation(names):
    record = Record((channel(names[0]), channel("V"), channel(names[1])))
    first, vertical, second = rotate(record, 30).channels
    assert (first.name, second.name) == ("N30E", "S60E")
    assert vertical is record.channels[1]
    assert_along_the_motion(first, second)
    assert second.history[-1].parameters["channels"] == list(names)


@pytest.mark.parametrize("azimuth", [0, 5, 90, 180, 222.5, 270, 360, -45])
def test_new_names_read_back_as_their_azimuths(azimuth):
    turned = rotate(Record((channel("N00E"), channel("N90E"))), azimuth).channels
    assert [parse_orientation(one.name).azimuth for one in turned] == [
        azimuth % 360,
        (azimuth + 90) % 360,
    ]
    assert all(parse_orientation(one.name) == one.orientation for one in turned)


@pytest.mark.parametrize(
    ("start", "span"), [(0.5, (0.5, 100)), (0.503, (0.51, 99)), (-0.2, (0, 80))]
)
def test_the_common_span_is_kept(start, span):
    first, second = rotate(
        Record((channel("N00E"), channel("N90E", 100, start=start))), 30
    ).channels
    assert (first.start, first.npts) == (second.start, second.npts) == span
    assert_along_the_motion(first, second)


def test_corrected_channels_turn_whole():
    first, second = rotate(Record((corrected("N00E"), corrected("N90E", 0.3))), 30).channels
    assert first.velocity == pytest.approx(2 * first.acceleration)
    assert first.correction == second.correction == Correction("C", 0.3, 25, instrument=True)
    assert_along_the_motion(first.uncorrected, second.uncorrected)


def test_what_only_one_channel_has_is_dropped():
    bare = replace(corrected("N90E"), velocity=None, uncorrected=None)
    first = rotate(Record((corrected("N00E"), bare)), 30).channel()
    assert (first.velocity, first.uncorrected) == (None, None)


def test_the_second_channels_history_is_not_lost():
    record = Record((channel("N00E"), steps.scale(channel("N90E"), 2)))
    (step,) = rotate(record, 30).channel().history
    assert step.parameters["second_history"] == [{"step": "scale", "parameters": {"factor": 2}}]


def test_sensor_constants_survive_only_when_alike():
    pair = channel("N00E", sensor=Sensor(25, 0.6)), channel("N90E", sensor=Sensor(26, 0.3))
    assert rotate(Record(pair), 30).channel().sensor == Sensor(25.5, None)


def test_what_rotation_loses_is_said():
    pair = channel("N00E", sensor=Sensor(25, 0.6)), channel("N90E", 150, sensor=Sensor(50, 0.6))
    notices = edit_notices(Record(pair), rotate(Record(pair), 10))
    assert [(notice.code, notice.channel) for notice in notices] == [
        ("CutToCommonSpan", "N10E"),
        ("SensorConstantsDropped", "N10E"),
        ("SensorConstantsDropped", "S80E"),
    ]


def test_azimuths_that_the_file_lacks_can_be_given():
    unknown = [
        Channel(name, along(way, 0.01 * np.arange(50)), 0.01)
        for name, way in (("L", 10), ("T", 100))
    ]
    record = Record((*unknown, channel("V")))
    with pytest.raises(horizontals.AzimuthsNeeded):
        rotate(record, 30)
    assert_along_the_motion(*rotate(record, 30, azimuths=(10, 100)).channels[:2])


def test_one_pair_of_many_can_be_named():
    record = Record((channel("N00E"), channel("N90E"), channel("N45E"), channel("V")))
    assert_along_the_motion(*rotate(record, 30, channels=(2, "N45E")).channels[1:3])
    for named in (None, (1, 1), (1, 4), (1, 2, 3)):
        with pytest.raises(horizontals.PairNotNamed):
            rotate(record, 30, channels=named)


@pytest.mark.parametrize(
    ("other", "error"),
    [
        (channel("V"), horizontals.NoPairToRotate),
        (channel("N90E", dt=0.02), horizontals.PairStepsDiffer),
        (channel("N90E", start=9), horizontals.PairDoesNotOverlap),
        (corrected("N90E"), horizontals.PairCorrectedUnalike),
        (replace(channel("N90E", 3), dt=None, uneven_times=[0, 1, 3]), steps.NeedsEvenStep),
    ],
)
def test_refusals(other, error):
    with pytest.raises(error):
        rotate(Record((channel("N00E"), other)), 30)


def test_a_real_record_turns_there_and_back():
    record = spa01.read(real_record("asa/ACAC8903.101"))
    back = rotate(rotate(record, 37), 0)
    for name in ("N00E", "N90E"):
        assert back.channel(name).acceleration == pytest.approx(record.channel(name).acceleration)
