"""``spa01 info`` and ``spa01 convert``."""

import numpy as np
import pytest

from spa01.formats.reader import read
from tests.engine.tables.made import A, B, T, rows, saved, wrapped
from tests.support import SAMPLES
from tests.tui.driving import command, converse

DIGITAL = SAMPLES / "digital.asa"
NOISE = wrapped(np.random.default_rng(0).standard_normal(400).round(3), 4)


def test_info_gives_the_promised_keys(tmp_path):
    path = saved(tmp_path, "t,N-S,V\n" + rows(T, A, B))
    channels = command("info", path, "--units", "mm/s2", "--json").json["channels"]
    assert [(c["name"], c["npts"], c["dt"]) for c in channels] == [
        ("N-S", 400, 0.01),
        ("V", 400, 0.01),
    ]
    assert channels[0]["peak"] == pytest.approx(A[np.abs(A).argmax()] / 10)
    assert channels[0]["peak_time"] == pytest.approx(T[np.abs(A).argmax()])
    (only,) = command("info", path, "--units", "g", "--channel", "z", "--json").json["channels"]
    assert only["vertical"]


def test_an_uneven_record_has_no_step():
    assert command("info", SAMPLES / "film.txt", "--json").json["channels"][0]["dt"] is None


@pytest.mark.parametrize(("lang", "words"), [("es", "estación Puntos"), ("en", "station Points")])
def test_info_shows_header_channels_and_plots(lang, words):
    run = command("info", DIGITAL, "--plot", lang=lang)
    record = read(DIGITAL)
    assert all(word in run.out for word in (*words.split(), record.station, "FNO"))
    assert all(f"{channel.name} (cm/s" in run.out for channel in record.channels)


@pytest.mark.parametrize(
    ("text", "given", "flag"),
    [
        (rows(T, A), [], "--units"),
        (rows(A), ["--units", "g"], "--input-dt"),
        (NOISE, [], "--layout"),
        ("1,234\n2,500\n7,125\n", [], "--decimal"),
    ],
    ids=["units", "step", "layout", "decimal"],
)
def test_a_command_names_the_flag_that_it_needs(tmp_path, text, given, flag):
    run = command("info", saved(tmp_path, text), *given)
    assert (run.status, run.out) == (2, "")
    assert flag in run.err


def test_the_dialogue_shows_the_first_lines_and_asks(tmp_path):
    talk = converse("1", saved(tmp_path, NOISE), "wrapped", "gal", "0.01", lang="es")
    assert NOISE.split("\n")[0] in talk.text
    assert "cómo se acomodan sus 4 valores" in talk.text
    assert talk.session.memory.channel.npts == 400


@pytest.mark.parametrize(
    ("words", "channels"),
    [
        (["o.csv"], [1, 2, 3]),
        (["o.191", "--to", "ASA"], [1, 2, 3]),
        (["o.at2", "--channel", "3"], [3]),
        (["o.txt"], [1]),
    ],
)
def test_convert(tmp_path, words, channels):
    run = command("convert", DIGITAL, "-o", tmp_path / words[0], *words[1:])
    assert run.status == 0
    assert ("--channel" in run.err) == (words == ["o.txt"])
    original = read(DIGITAL)
    for number, back in zip(channels, read(tmp_path / words[0]).channels, strict=True):
        np.testing.assert_allclose(back.acceleration, original.channel(number).acceleration, 1e-7)


def test_convert_needs_a_file_a_format_and_leave_to_replace(tmp_path):
    kept = saved(tmp_path, "kept", "o.csv")
    for words, status, flag in [
        ([], 2, "-o"),
        (["-o", tmp_path / "o.xyz"], 2, "--to"),
        (["-o", kept], 1, "--force"),
    ]:
        run = command("convert", DIGITAL, *words)
        assert (run.status, flag in run.err, kept.read_text()) == (status, True, "kept")
    assert command("convert", DIGITAL, "-o", kept, "--force", "--json").json["output"] == str(kept)
    assert kept.read_text().startswith("time (s),")
