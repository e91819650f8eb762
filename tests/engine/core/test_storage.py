from dataclasses import fields

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spa01
from spa01.correction.caltech import correct
from spa01.errors import Spa01Error
from spa01.record import Channel, Record
from spa01.storage.spreadsheet import csv_row
from tests.support import SAMPLES


def assert_same(first, second):
    if isinstance(first, Channel):
        for field in fields(Channel):
            assert_same(getattr(first, field.name), getattr(second, field.name))
    else:
        assert np.array_equal(first, second) if isinstance(first, np.ndarray) else first == second


@pytest.fixture(scope="module")
def small_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("stored") / "small.spa"
    spa01.save(Record((correct(Channel("x", np.sin(np.arange(20)), 0.01)).channel,)), path)
    return path


@pytest.mark.parametrize("sample", ["digital.asa", "film.txt"])
def test_a_corrected_record_opens_with_nothing_lost(tmp_path, sample):
    record = spa01.read(SAMPLES / sample)
    record = record.with_channel(0, correct(record.channel(), f1=0.3).channel)
    spa01.save(record, tmp_path / "result")
    again = spa01.read(tmp_path / "result")
    for ours, theirs in zip(record.channels, again.channels, strict=True):
        assert_same(ours, theirs)
    for name in ("source", "format", "station", "origin_time", "start_time", "header"):
        assert getattr(again, name) == getattr(record, name)
    assert [(w.code, str(w)) for w in again.warnings] == [(w.code, str(w)) for w in record.warnings]


@given(st.text(st.characters(), max_size=20))
def test_any_text_survives(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("text") / "a.spa"
    record = Record((Channel(text, [1, 2], 1),), source=text, header={text: "\n# end\u2028\udce9"})
    spa01.save(record, path)
    again = spa01.load(path)
    assert (again.channels[0].name, again.source, again.header) == (text, text, record.header)


def test_windows_line_ends_do_no_harm(small_file, tmp_path):
    (tmp_path / "a").write_bytes(b"\xef\xbb\xbf" + small_file.read_bytes().replace(b"\n", b"\r\n"))
    assert_same(spa01.read(tmp_path / "a").channel(), spa01.read(small_file).channel())


def test_every_cut_is_noticed(small_file, tmp_path):
    data = small_file.read_bytes()
    for length in range(8, len(data) - 1, 13):
        (tmp_path / "cut").write_bytes(data[:length])
        with pytest.raises(Spa01Error, match="cut"):
            spa01.load(tmp_path / "cut")


def test_damage_gives_an_error_or_a_record(small_file, tmp_path):
    data, generator, refused = small_file.read_bytes(), np.random.default_rng(0), 0
    for _ in range(300):
        altered = bytearray(data)
        altered[generator.integers(len(data))] = generator.choice(list(b'0-e"{[ \n#x'))
        (tmp_path / "a").write_bytes(altered)
        try:
            assert spa01.load(tmp_path / "a").channel().npts == 10
        except Spa01Error as error:
            refused += 1
            assert error.path
    assert refused > 100


def test_a_newer_format_asks_for_an_upgrade(small_file, tmp_path):
    (tmp_path / "a").write_text(small_file.read_text().replace("format 1", "format 2", 1))
    with pytest.raises(Spa01Error, match=r"format 2.*upgrade"):
        spa01.read(tmp_path / "a")


def test_csv_export_has_the_series_with_units(small_file, tmp_path):
    record = spa01.read(small_file)
    spa01.save(record, tmp_path / "a.CSV")
    title = next(line for line in (tmp_path / "a.CSV").read_text().splitlines() if "time" in line)
    assert all(units in title for units in ("(s)", "(cm/s2)", "(cm/s)", "(cm)"))
    assert np.array_equal(
        spa01.read(tmp_path / "a.CSV").channel().acceleration, record.channel().acceleration
    )


def test_text_cells_cannot_run_as_formulas():
    assert (
        csv_row(["=1+1", "\t@x", "+V", 'a,"b', -1.5, None]) == '\'=1+1,\' @x,\'+V,"a,""b",-1.5,\n'
    )
