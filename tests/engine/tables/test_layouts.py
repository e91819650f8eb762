"""Tables as people save them give the numbers that went in."""

import numpy as np
import pytest
from openpyxl import Workbook

from spa01.formats.reader import read
from spa01.units import G
from tests.engine.tables.made import (
    INDEX,
    A,
    B,
    C,
    T,
    assert_channels,
    codes,
    motion,
    opened,
    rows,
    wrapped,
)
from tests.support import real_record

PAIRS = np.column_stack((T, A)).ravel()
CLOCK = [f"23:59:{58 + t:05.2f}" if t < 2 else f"00:00:{t - 2:05.2f}" for t in T]


def commas(text):
    return text.replace(".", ",")


TIMED = {
    "comma": rows(T, A, B),
    "comma and space": rows(T, A, B, separator=", "),
    "semicolon": rows(T, A, B, separator=";"),
    "tab": rows(T, A, B, separator="\t"),
    "bar": rows(T, A, B, separator=" | "),
    "aligned": rows(T, A, B, separator="", cell="{:12.3f}"),
    "tabs that align": rows(T, A, B, separator="\t").replace("1\t", "1\t\t"),
    "tabs and spaces": rows(T, [f"{a} {b}" for a, b in zip(A, B, strict=True)], separator="\t"),
    "decimal comma, semicolon": commas(rows(T, A, B, separator=";")),
    "decimal comma, tab": commas(rows(T, A, B, separator="\t")),
    "decimal comma, space": commas(rows(T, A, B, separator=" ")),
    "decimal comma, comma and space": commas(rows(T, A, B, separator=", ")),
    "decimal comma, quoted": commas(rows(T, A, B, cell='"{}"')),
    "both decimal marks": rows(T, *([commas(str(v)) for v in x] for x in (A, B)), separator=";"),
    "quoted": '"t","x","y"\n' + rows(T, A, B, cell='"{}"'),
    "trailing commas": "t,x,y,,\n" + rows(T, A, B, end=",,\n"),
    "trailing semicolon": rows(T, A, B, separator=" ", end=";\n"),
    "empty first column": ",,,\n,t,x,y\n" + rows([""] * T.size, T, A, B),
    "empty column between": rows(T, A, [""] * T.size, B),
    "empty rows": "\n\n" + rows(T, A, B, end="\n,,\n\n"),
    "comments": "# made up\n% 2 of them\n" + rows(T, A, B).replace("\n1.0,", "\n# pause\n1.0,"),
    "remark": rows(T, A, B, separator=" ").replace("\n1.0 ", " # here\n1.0 "),
    "title lines": "Sismo de prueba 1985\n1985\nEstación 3\n\n" + rows(T, A, B),
    "rule": "Time  X  Y\n-----------\n" + rows(T, A, B, separator=" "),
    "separator hint": "sep=;\n" + rows(T, A, B, separator=";"),
    "count line": "400\n" + rows(T, A, B),
    "data frame": ",0,1,2\n" + rows(INDEX, T, A, B),
    "numbered columns": "0,1,2\n" + rows(T, A, B),
    "index and time": rows(INDEX + 1, T, A, B),
    "time last": rows(A, B, T),
    "time repeated": rows(T, A, T, B),
    "milliseconds": "time (ms),x,y\n" + rows(INDEX * 10, A, B),
    "epoch": rows(np.round(T + 1.5e9, 2), A, B),
    "time of day": "hora;x;y\n" + rows(CLOCK, A, B, separator=";"),
    "time stamps": rows([f"2020-02-03 10:00:{t:05.2f}" for t in T], A, B),
    "date and time": "date,time,x,y\n" + rows(["3/2/2020"] * T.size, CLOCK, A, B),
    "Fortran D": rows(T, A, B, separator=" ", cell="{:.6E}").replace("E", "D"),
    "blank exponent": rows(T, A, B, separator=" ", cell="{:.6E}").replace("E+", "E "),
    "touching": rows(T, A, B, separator="", cell="{:13.6E}"),
    "typographic minus": rows(T, A, B).replace("-", "\u2212"),
    "text column": "t,x,y,flag\n" + rows(T, A, B, ["ok"] * T.size),
    "notes beside": rows(T, A, B).replace("\n0.02,", ",,peak,150\n0.02,"),
    "along rows": wrapped([*T, *A, *B], T.size, ","),
    "along labelled rows": "".join(
        f"{name};{wrapped(x, x.size, ';')}" for name, x in (("t (s)", T), ("N S", A), ("EW", B))
    ),
}


@pytest.mark.parametrize("kind", TIMED)
def test_a_table_with_times_needs_only_units(tmp_path, kind):
    record = opened(tmp_path, TIMED[kind], units="gal")
    assert_channels(record, A, B)
    assert codes(record) == []


UNTIMED = {
    "one column": (rows(A), [A]),
    "one column, decimal comma": (commas(rows(A)), [A]),
    "one column, trailing comma": (rows(A, end=",\n"), [A]),
    "one column and remarks": ("acc,note\n" + rows(A, ["checked"] * A.size), [A]),
    "one column under a count": ("400\n" + rows(A), [A]),
    "one column under a count and the step": ("400\n0.01\n" + rows(A), [A]),
    "one column called a time series": ("Time series\n" + rows(A), [A]),
    "thousands": (rows(A * 100, cell="{:,.1f}"), [A * 100]),
    "thousands, decimal comma": (
        rows(A * 100, cell="{:,.1f}").translate(str.maketrans(",.", ".,")),
        [A * 100],
    ),
    "one row": (wrapped(A, A.size, ", "), [A]),
    "channels": (rows(A, B, C), [A, B, C]),
    "similar channels": (rows(A, A + B / 20), [A, A + B / 20]),
    "index": (rows(INDEX, A, B), [A, B]),
    "three decimals, then whole numbers": (
        rows(abs(A), abs(B).astype(int)),
        [abs(A), abs(B).astype(int)],
    ),
    "index and whole numbers": (rows(INDEX, A.astype(int)), [A.astype(int)]),
    "times in unknown units": (rows(INDEX * 10, A), [A]),
    "rows": (wrapped([*A, *B], A.size), [A, B]),
    "index row": (wrapped([*INDEX, *A, *B], A.size), [A, B]),
    "wrapped": (wrapped(A, 8), [A]),
    "wrapped, short last row": (wrapped(A, 7, ","), [A]),
    "wrapped, padded last row": (wrapped(A, 7, ",").rstrip() + ",,,,,,\n", [A]),
    "wrapped in twos": (wrapped(A, 2), [A]),
    "wrapped under five words": ("Sismo de Mexico estacion SCT\n" + wrapped(A, 5), [A]),
    "wrapped, rows numbered": (rows(INDEX[:80], *A.reshape(-1, 5).T), [A]),
}


@pytest.mark.parametrize("kind", UNTIMED)
def test_a_table_without_times_needs_only_units_and_step(tmp_path, kind):
    text, expected = UNTIMED[kind]
    assert_channels(opened(tmp_path, text, units="gal", dt=0.01), *expected)


@pytest.mark.parametrize(
    ("title", "scale"),
    [
        ("cm/s2; dt = 0.01", 1),
        ("acc (g), dt=0,01 s", G),
        ("# Aceleración en m/s², Δt = 10 ms", 100),
        ("Units: gal\nSampling rate: 100 Hz", 1),
        ("Unidades = cm/seg2\nIntervalo de muestreo (s): .01", 1),
        ("Velocidad de muestreo: 100 muestras/s\nmm/s^2", 0.1),
        ("PGA = 0.15 g\nVs30 = 300 m/s\ntime step 1/100\nacceleration [cm/s/s]", 1),
        ("Matched to the design spectrum, in g, 100 sps", G),
        ("dt,0.01\nacc_g", G),
        ("units of g\n400 0.01", G),
        ("N=400 Delta=0.01 Xini=0 (gal)", 1),
    ],
)
def test_units_and_step_are_read_from_a_title(tmp_path, title, scale):
    assert_channels(opened(tmp_path, f"{title}\n{rows(A)}"), A, scale=scale)


@pytest.mark.parametrize(
    ("titles", "separator"),
    [
        ("Time (s),N-S (m/s2),E-W (m/s2)", ","),
        ("Tiempo;N-S;E-W\ns;m/s2;m/s2", ";"),
        ("Time N-S E-W\n[s] [m/s²] [m/s²]", " "),
        ("# t (s) N-S (m/s^2) E-W (m/s^2)", " "),
        ("t_s,N-S_m_s2,E-W_mps2", ","),
        ("Accelerations in m/s2\nT\tN-S\tE-W", "\t"),
        ("time,N-S,E-W\n,m/s/s,m/s/s", ","),
    ],
)
def test_titles_give_names_orientations_and_units(tmp_path, titles, separator):
    record = opened(tmp_path, f"{titles}\n{rows(T, A, B, separator=separator)}")
    assert_channels(record, A, B, scale=100)
    assert [(c.name, c.orientation.azimuth) for c in record.channels] == [("N-S", 0), ("E-W", 90)]


def test_each_column_keeps_its_own_units(tmp_path):
    record = opened(tmp_path, "t,x (g),y (gal)\n" + rows(T, A / 1000, B))
    assert [abs(channel.peak) for channel in record.channels] == pytest.approx([0.15 * G, 150])


def test_what_the_file_states_wins_and_the_user_is_told(tmp_path):
    record = opened(tmp_path, "t,acc (gal)\n" + rows(T, A), units="g", dt=0.02)
    assert_channels(record, A)
    assert codes(record) == ["UnitsOptionIgnored", "StepOptionIgnored"]


def test_pairs_running_along_the_lines(tmp_path):
    assert_channels(opened(tmp_path, wrapped(PAIRS, 6), units="gal"), A)


@pytest.mark.parametrize("formats", [("{:8.3f}", "{:8.2f}"), ("{:8.2f}", "{:8.3f}")])
@pytest.mark.parametrize("padding", [0, 6])
def test_the_layout_of_1982_is_in_gals_even_where_fields_touch(tmp_path, formats, padding):
    values = np.round(np.where(A > 0, A * 20, A), 2)
    pairs = [*zip(T, values, strict=True), *[(0, 0)] * padding]
    fields = ["".join(formats).format(*pair) for pair in pairs]
    assert_channels(opened(tmp_path, " SINTETICO\n  400\n" + wrapped(fields, 7, "")), values)


def test_a_degtra_series_gives_its_step_and_start(tmp_path):
    record = opened(tmp_path, "N=400 Delta=0.02 Xini=-1.5\n" + rows(A), units="gal")
    assert_channels(record, A, dt=0.02)
    assert record.channel().start == -1.5


@pytest.mark.parametrize(
    ("dt", "cell"),
    [(1 / 256, "{:.3f}"), (0.005, "{:.2f}"), (1 / 204.8, "{:.5g}"), (1 / 60, "{:.4f}")],
)
def test_rounded_times_give_the_exact_step(tmp_path, dt, cell):
    values = motion(4000)
    times = [cell.format(n * dt) for n in range(values.size)]
    assert_channels(opened(tmp_path, rows(times, values), units="gal"), values, dt=dt)


def test_uneven_times_are_kept(tmp_path):
    times = np.cumsum(np.random.default_rng(1).uniform(0.004, 0.03, A.size)).round(4)
    channel = opened(tmp_path, rows(times, A), units="gal").channel()
    assert channel.dt is None
    assert np.array_equal(channel.times, times)


@pytest.mark.parametrize("axis", [T, INDEX])
def test_one_lost_row_is_a_gap_and_not_jitter(tmp_path, axis):
    text = rows(np.delete(axis, 200), np.delete(A, 200))
    record = opened(tmp_path, text, units="gal", dt=0.01 if axis is INDEX else None)
    np.testing.assert_allclose(record.channel().times, np.delete(T, 200))
    assert codes(record) == ["Gaps"]


def test_a_shorter_column_and_a_footer_are_reported(tmp_path):
    text = rows(T, A, [*B[:390], *[""] * 10]) + "max,150,150\nEnd of data\n"
    record = opened(tmp_path, text, units="gal")
    assert_channels(record, A, B[:390])
    assert [(n.code, n.line) for n in record.warnings] == [
        ("TextLeftOut", 401),
        ("ColumnEndsEarly", None),
    ]


def test_an_empty_line_among_untimed_values_is_reported(tmp_path):
    record = opened(tmp_path, rows(A[:99]) + "\n" + rows(A[99:]), units="gal", dt=0.01)
    assert [(n.code, n.line) for n in record.warnings] == [("LinesSkipped", 100)]
    assert codes(opened(tmp_path, rows(A, end="\n\n"), units="gal", dt=0.01)) == []


def test_a_drifting_channel_is_not_a_second_time_column(tmp_path):
    assert_channels(opened(tmp_path, rows(T, A, T * 3), units="gal"), A, T * 3)


def test_a_workbook_skips_its_cover_and_names_its_other_sheets(tmp_path):
    book = Workbook()
    book.active.append(["Report", 2020])
    for name, values in (("first", A), ("second", B)):
        sheet = book.create_sheet(name)
        sheet.append(["Synthetic record"])
        sheet.append([None, "t (s)", "acc (mm/s2)"])
        for row in zip(T.tolist(), values.tolist(), strict=True):
            sheet.append([None, *row])
    book.save(tmp_path / "book")
    record = read(tmp_path / "book")
    assert_channels(record, A, scale=0.1)
    assert [notice.values for notice in record.warnings] == [
        {"sheet": "first", "others": ("second",)}
    ]


@pytest.mark.parametrize(
    ("name", "options", "npts", "dt", "peaks"),
    [
        ("Concepcion2010-L.txt", {}, 28338, 0.005, [393.209]),
        ("El_Centro.txt", {"units": "m/s2"}, 2650, 0.02, [-341.464]),
        ("Limon.txt", {"units": "m/s2"}, 15932, 0.005, [108]),
        ("accRoca.txt", {"units": "g", "dt": 0.01}, 14401, 0.01, [-0.495 * G]),
        ("elcentro_chopra.csv", {}, 1560, 0.02, [-0.31882 * G]),
        ("sct190985.txt", {"units": "g"}, 8171, 0.02, [0.09953 * G, 0.17117 * G, -0.03734 * G]),
        ("sismo-Ejemplo-Base-2.txt", {"units": "g", "dt": 0.01}, 6180, 0.01, [0.320479 * G]),
        ("sismo_real.xlsx", {"units": "gal", "dt": 0.02}, 2000, 0.02, [28.081, -65.843, 26.952]),
    ],
)
def test_real_tables(name, options, npts, dt, peaks):
    channels = read(real_record(f"tables/{name}"), **options).channels
    assert {(channel.npts, channel.dt) for channel in channels} == {(npts, dt)}
    assert [channel.peak for channel in channels] == pytest.approx(peaks, rel=1e-5)


def test_a_real_wrapped_table_is_the_peer_record_that_it_was_cut_from():
    table = read(real_record("tables/sismo-Ejemplo-Base-2.txt"), units="g", dt=0.01).channel()
    peer = read(real_record("peer/RSN57_SFERN_ORR021.AT2")).channel()
    assert np.array_equal(table.acceleration, peer.acceleration[:6180])
