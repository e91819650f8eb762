"""Choosing a format, and opening the files of one recording together."""

import gzip
import os
from datetime import UTC, datetime

import pytest
from numpy.testing import assert_array_equal

import spa01
from spa01.errors import NotPositive, UnknownChoice
from spa01.formats import reader
from spa01.formats.browsing import identify, sibling_files
from tests.engine.formats import agency_files as files
from tests.engine.formats.reader_warnings import codes, own_warnings
from tests.support import saved


def test_what_is_no_record_is_refused_and_not_identified(tmp_path):
    path = saved(tmp_path, "Only words here.\nNothing else.\n")
    with pytest.raises(reader.UnknownFormat) as error:
        spa01.read(path)
    assert (error.value.path, identify(path)) == (str(path), None)


def test_identify_and_sibling_files_never_raise(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    odd = [
        saved(tmp_path, content, f"odd{n}")
        for n, content in enumerate([b"", b"\x1f\x8b!", b"\0" * 99])
    ]
    for path in (*odd, tmp_path, tmp_path / "absent", tmp_path / "pipe", "bad\0name"):
        assert (identify(path), sibling_files(path)) == (None, ())


def test_identify_looks_inside_gzip(tmp_path):
    assert identify(saved(tmp_path, gzip.compress(files.asa().encode()))) == "ASA 2.0"


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"units": "furlongs"}, UnknownChoice),
        ({"dt": 0}, NotPositive),
        ({"dt": float("nan")}, NotPositive),
    ],
)
def test_bad_options_are_refused_even_if_the_file_needs_none(options, error, tmp_path):
    with pytest.raises(error):
        spa01.read(saved(tmp_path, files.asa()), **options)


def test_no_file_at_all():
    with pytest.raises(reader.NoFileNamed):
        spa01.read([])


def test_a_stored_record_opens_as_it_was(tmp_path):
    source, stored = saved(tmp_path, files.asa(counts=[200] * 3)), tmp_path / "stored"
    record = spa01.read(source)
    spa01.save(record, stored)
    again = spa01.read(stored)
    assert (identify(stored), again.source) == ("stored record", str(source))
    assert list(map(str, again.warnings)) == list(map(str, record.warnings))
    assert {"UnitsOptionIgnored", "StepOptionIgnored"} <= set(
        codes(spa01.read(stored, units="g", dt=1))
    )


def test_the_checks_of_the_samples_are_run_and_name_the_file(tmp_path):
    path = saved(tmp_path, files.asa([files.motion(), files.motion() * 0], names=("V", "N00E")))
    assert {(note.path, note.channel) for note in spa01.read(path).warnings} >= {
        (str(path), "N00E")
    }


@pytest.mark.parametrize(
    ("build", "names", "stranger"),
    [
        (files.knet, ("E-W", "N-S", "U-D"), files.knet("U-D", station="SYN002")),
        (files.knet, ("5", "4", "6"), files.knet("3")),
        (files.peer, ("90", "360", "UP"), files.peer("45", quantity="VELOCITY TIME SERIES")),
        (files.peer, ("90", "360", "UP"), files.peer("45", station="Other")),
        (files.esm, ("HNE", "HNN", "HNZ"), files.esm("HN2", LOW_CUT_FREQUENCY_HZ=0.1)),
        (files.renac, ("E", "N", "Z"), files.renac("X").replace("SYNT", "OTRA")),
        (lambda name: files.smc(name=name), ("43", "133", "UP"), files.smc("3 VELOCITY", name="1")),
        (lambda name: files.caltech_pairs(name=name), ("0", "90", "UP"), files.caltech_corrected()),
    ],
    ids=["knet", "kiknet", "peer velocity", "peer station", "esm", "renac", "smc", "caltech"],
)
def test_siblings_are_verified_by_their_headers(build, names, stranger, tmp_path):
    paths = [saved(tmp_path, build(name), f"quake.{n}") for n, name in enumerate(names)]
    saved(tmp_path, stranger, "quake.3")
    saved(tmp_path, build(names[0]), "quake.0.bak")
    saved(tmp_path, build(names[1]), "quake.1.bak")
    assert sibling_files(paths[0]) == tuple(paths[1:])
    record = spa01.read(paths)
    assert (len(record.channels), record.source, codes(record)) == (3, str(paths[0]), [])
    assert_array_equal(record.channel(3).acceleration, spa01.read(paths[2]).channel().acceleration)


def test_components_that_start_apart_share_one_clock(tmp_path):
    late = saved(tmp_path, files.knet("E-W", stamp="13:05:26"), "late")
    record = spa01.read([late, saved(tmp_path, files.knet("N-S"), "early")])
    assert record.start_time == datetime(2031, 2, 3, 4, 5, 10, tzinfo=UTC)
    assert [channel.start for channel in record.channels] == [1, 0]


def test_strangers_opened_together_are_warned_of_and_keep_their_own_warnings(tmp_path):
    first = saved(tmp_path, files.esm(), "first")
    second = saved(tmp_path, files.esm(STATION_CODE="OTHER", NDATA=200), "second")
    record = spa01.read([first, second, first])
    assert [channel.name for channel in record.channels] == ["HNE #1", "HNE #2"]
    assert [(note.code, note.path, note.channel) for note in own_warnings(record)] == [
        ("CountMismatch", str(second), "HNE #2"),
        ("DifferentRecordings", str(second), None),
    ]
