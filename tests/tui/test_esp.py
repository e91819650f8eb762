"""SPA01ESP: the dialogue, the command and their screens."""

import numpy as np
import pytest

import spa01
from spa01.orientation import parse_orientation
from spa01.spectra.response import channel_spectra
from spa01.spectra.rotd import channel_rotd, horizontal_pair
from spa01_tui.programs.esp.figures import tripartite_figure
from tests.support import SAMPLES
from tests.tui.driving import command, converse, screens

DIGITAL, FILM = SAMPLES / "digital.asa", SAMPLES / "film.txt"
START = ("3", DIGITAL, "2")


def stored_record(folder, names, count=400, scale=50.0):
    rng = np.random.default_rng(0)
    channels = tuple(
        spa01.Channel(x, scale * rng.normal(size=count), 0.01, orientation=parse_orientation(x))
        for x in names
    )
    spa01.save(spa01.Record(channels, source="synthetic"), folder / "record.spa")
    return folder / "record.spa"


def result_of(conversation):
    (result,) = conversation.session.unsaved.values()
    return result


def test_json_has_the_contract_s_keys_and_the_library_s_numbers():
    answer = command(
        "esp", DIGITAL, "--channel", "2", "--damping", "0,5%,10", "--periods", "1,0,0.2", "--json"
    ).json
    expected = channel_spectra(spa01.read(DIGITAL).channel(2), [1, 0, 0.2], [0, 0.05, 0.1])
    for key in ("period", "damping", "sd", "sv", "sa", "psv", "psa"):
        assert answer[key] == getattr(expected, key).tolist()
    assert "damping 10 is read as 10%" in answer["warnings"]


def test_the_defaults_are_the_standard_set_with_its_cut_off(tmp_path):
    path = stored_record(tmp_path, ["N"])
    answer = command("esp", path, "--json").json
    assert answer["damping"] == [0, 0.02, 0.05, 0.1, 0.2] and answer["period"][-1] == 1.9
    assert "cut at 1.995 s by half the duration" in command("esp", path).out


def test_ranges_methods_and_uneven_records():
    run = command("esp", FILM, "--periods", "0.1:0.3:0.1,2", "--method", "newmark", "--json")
    assert (run.json["period"], run.json["method"]) == ([0.1, 0.2, 0.3, 2], "newmark")
    coarse, fine = (
        command("esp", DIGITAL, "--periods", "0.04", "--json", *flags).json["sa"][0][0]
        for flags in (["--at-samples"], [])
    )
    assert coarse < fine


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--periods=-1"], "cannot be negative"),
        (["--periods", "1,,2"], "not a number"),
        (["--periods", "2:1:0.1"], "range is empty"),
        (["--periods", "1:2"], "first:last:increment"),
        (["--periods", "0.1:9:1e-9"], "the limit is"),
        (["--damping", "100%"], "below 100%"),
        (["--damping", "150"], "below 100%"),
        (["--rotd", "--method", "newmark"], "exact method only"),
        (["--rotd", "--channel", "2"], "two channels"),
    ],
)
def test_bad_usage_is_refused(words, said):
    run = command("esp", DIGITAL, *words)
    assert (run.status, run.out) == (2, "") and said in run.err


def test_a_silent_channel_gives_zeros_a_warning_and_plots(tmp_path):
    path = stored_record(tmp_path, ["N"], scale=0.0)
    answer = command("esp", path, "--json").json
    assert not np.any(answer["sa"]) and "ZeroSignal" in answer["warning_codes"]
    assert "Normalised" in command("esp", path, "--plot").out


@pytest.mark.parametrize("periods", ["1", "0", "2,0,1"])
def test_few_periods_can_be_plotted(periods):
    assert "Period (s)" in command("esp", DIGITAL, "--periods", periods, "--plot").out


def test_one_damping_shares_a_plot_and_several_get_one_for_each_kind():
    one, two = (
        command("esp", DIGITAL, "--periods", "0.5,1", "--damping", x, "--plot").out
        for x in ("5%", "2%,5%")
    )
    assert (one.count("Period (s)"), two.count("Period (s)")) == (4, 7)


def test_rotd_by_command(tmp_path):
    answer = command("esp", DIGITAL, "--rotd", "--periods", "0.5", "--json").json
    expected = channel_rotd(*horizontal_pair(spa01.read(DIGITAL)), 0.5)
    assert (answer["rotd50"], answer["damping"]) == (expected.rotd50.tolist(), [0.05])
    assert command("esp", FILM, "--rotd").status == 1
    many = stored_record(tmp_path, ["N", "E", "S", "W"])
    assert command("esp", many, "--rotd", "--channel", "3,W", "--json").json["channels"] == [
        "S",
        "W",
    ]


@pytest.mark.parametrize("flags", [[], ["--rotd", "--damping", "2%,5%"]])
def test_a_stored_result_shows_as_it_did(flags, tmp_path):
    words = ["--periods", "0.2,1", *flags, "--plot"]
    first = command("esp", DIGITAL, *words, "-o", tmp_path / "r.spa")
    again = command("show", tmp_path / "r.spa", "--plot")
    assert again.status == 0 and "T (s)" in again.out and first.out.startswith(again.out)


def test_the_tripartite_diagonals_are_lines_of_constant_psa_and_sd():
    figure = tripartite_figure(channel_spectra(spa01.read(DIGITAL).channel(2)))
    guides = [curve for curve in figure.panels[0].curves if curve.role == "guide"]
    assert {guide.label.split()[1] for guide in guides} == {"cm", "cm/s²"}
    for guide in guides:
        value, units = guide.label.split()
        omega = 2 * np.pi / guide.x
        np.testing.assert_allclose(guide.y * (1 / omega if units == "cm" else omega), float(value))


@pytest.mark.parametrize(
    ("lang", "words"),
    [("es", ["ESPECTROS DE RESPUESTA", "aceleración absoluta"]), ("en", ["absolute acceleration"])],
)
def test_return_all_the_way_gives_the_standard_spectra(lang, words):
    talk = converse(*START, "", "", "", "", "", lang=lang)
    np.testing.assert_array_equal(
        result_of(talk).sa, channel_spectra(talk.session.memory.channel).sa
    )
    assert all(word in talk.text for word in words)


def test_own_values_are_asked_again_until_they_are_right():
    answers = ("x", "b", "100%", "2 0,05", "n", "-1", "0,5", "0.2", "1", "0", "1e-9", "0.25", "n")
    talk = converse(*START, *answers)
    for said in (
        "choose from",
        "below 100%",
        "read as 2%",
        "negative",
        "empty",
        "above zero",
        "limit",
    ):
        assert said in talk.text
    assert result_of(talk).period.tolist() == [0.5, 0.75, 1]
    assert result_of(talk).damping.tolist() == [0.02, 0.05]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("0,05", [0.05]),
        ("2,5%", [0.025]),
        ("5 %", [0.05]),
        ("2%,5%", [0.02, 0.05]),
        ("0.02,0.05", [0.02, 0.05]),
        ("0,0.05", [0, 0.05]),
        ("2,5,10", [0.02, 0.05, 0.1]),
    ],
)
def test_dampings_as_people_type_them(typed, meant):
    talk = converse(*START, "b", typed, "n", "1", "1", "", "")
    assert result_of(talk).damping.tolist() == meant


def test_partial_results_add_up_to_the_same_spectra():
    talk = converse(*START, "a", "s")
    assert talk.text.count(" SV (cm/s)") == 5
    whole = channel_spectra(talk.session.memory.channel)
    np.testing.assert_allclose(result_of(talk).psa, whole.psa, rtol=2e-4)


def test_another_method_and_going_back():
    assert result_of(converse(*START, "d", "", "a", "")).method == "newmark"
    assert result_of(converse(*START, "d", "3", "<", "4", "a", "")).method == "newmark-average"


def test_rotd_in_the_dialogue(tmp_path):
    assert result_of(converse(*START, "c", "", "")).rotd50.shape[0] == 1
    assert "needs two horizontal" in converse("3", FILM, "c").text
    talk = converse("3", stored_record(tmp_path, ["N", "E", "S", "W"]), "1", "c", "3", "4", "", "")
    assert "180° apart" in talk.text and result_of(talk).channels == ("N", "W")


def test_a_record_too_short_for_the_standard_periods_can_have_its_own(tmp_path):
    path = stored_record(tmp_path, ["N"], count=5)
    talk = converse("3", path, "a", "b", "", "s", "n", "0.1", "0.1", "", "")
    assert talk.text.count("give your own periods") == 2 and result_of(talk).period.size == 1


def test_the_screens_from_summary_to_stored_file(tmp_path):
    target = tmp_path / "r.spa"
    summary, table, kinds, sv, sd, tripartite, end = screens(
        f"3\n{DIGITAL}\n2\n\n\n", "\n", "\n", ["n"], ["n"], ["n"] * 4, f"\ns\n{target}\n"
    )
    assert "RESPONSE SPECTRA" in summary and "20%" in summary
    assert "SA 0%" in table and "0.042" in table
    assert all(label in kinds for label in ("SA, absolute", "0%", "2%", "5%", "10%", "20%"))
    assert "SV, relative" in sv and "SD, relative" in sd
    assert "tripartite" in tripartite and "cm/s²" in tripartite
    assert spa01.load(target).sd.shape[0] == 5, end
