import numpy as np
import pytest

import spa01
from spa01.errors import NotPositive
from spa01.hydro.motion import on_channel
from spa01.hydro.pressure import dam_pressure
from spa01.hydro.spectrum import bessel_spectrum
from spa01.record import Channel, Record
from spa01.units import G
from tests.engine.hydro import oracle

DT = 0.02
CATALAN = 0.915965594177219
QUAKE = 100 * np.random.default_rng(2).normal(size=120) * np.hanning(120)
PGA = np.abs(QUAKE).max()


@pytest.fixture(scope="module")
def dam():
    return dam_pressure(QUAKE, DT, 100)


def test_incompressible_constants(dam):
    unit = PGA / G * 9.81 * 100
    assert dam.incompressible.thrust / (unit * 100) == pytest.approx(0.543, abs=5e-4)
    assert dam.incompressible.arm / 100 == pytest.approx(0.401, abs=5e-4)
    assert dam.incompressible.pressure[0] / unit == pytest.approx(8 * CATALAN / np.pi**2)


def test_thrust_and_moment_are_the_integrals_of_the_pressure(dam):
    for loading in dam.incompressible, dam.westergaard, dam.hydrostatic:
        assert loading.pressure[-1] == 0
        assert np.trapezoid(loading.pressure, dam.height) == pytest.approx(loading.thrust, 2e-3)
        moment = np.trapezoid(loading.pressure * dam.height, dam.height)
        assert moment == pytest.approx(loading.moment, 5e-3)
    assert dam.westergaard.pressure[30] == pytest.approx(7 / 8 * PGA / G * 9.81 * np.sqrt(100 * 25))


def test_modes_follow_equation_22(dam):
    odd = np.array([1, 3, 5])
    assert dam.modal_period[:3] == pytest.approx(400 / 1440 / odd)
    bessel = bessel_spectrum(QUAKE, DT, dam.modal_period[:3]).bessel
    assert dam.modal_bessel[:3] == pytest.approx(bessel)
    assert dam.modal_pressure[:3] == pytest.approx(8 * 981 / np.pi**2 / odd**2 * bessel / G)
    assert dam.modal_thrust[:3] == pytest.approx(16 * 98100 / np.pi**3 / odd**3 * bessel / G)


def test_modal_sums_follow_equations_23_and_24(dam):
    odd = 2 * np.arange(50_000) + 1
    bessel = np.full(odd.size, PGA)
    bessel[:60] = bessel_spectrum(QUAKE, DT, 400 / 1440 / odd[:60]).bessel
    modal = 8 * 981 / np.pi**2 / odd**2 * np.cos(np.outer(dam.height, odd * np.pi / 200))
    modal *= bessel / G
    assert dam.absolute.pressure == pytest.approx(np.abs(modal).sum(axis=1), rel=2e-3, abs=1e-6)
    assert dam.srss.pressure == pytest.approx(np.linalg.norm(modal, axis=1), rel=1e-3, abs=1e-6)
    assert dam.srss.thrust == pytest.approx(np.linalg.norm(dam.modal_thrust), rel=1e-6)


@pytest.mark.parametrize("depth", [12, 100, 300])
def test_exact_peak_matches_modes_added_by_quadrature(depth):
    dam = dam_pressure(QUAKE, DT, depth)
    odd, parts = 2 * np.arange(60) + 1, 32 * max(1, 100 // depth)
    histories = np.array(
        [oracle.history(QUAKE, DT, depth / 360 / n, parts=parts, duration=4.0) for n in odd]
    )
    times = DT / parts * np.arange(histories.shape[1])
    ground = np.interp(times, DT * np.arange(120), QUAKE)
    height = np.linspace(0, depth, 401)
    signs = (-1.0) ** np.arange(60)
    shapes = signs / odd**2 * np.cos(np.outer(height, odd * np.pi / 2 / depth))
    shapes *= 8 * 9.81 * depth / np.pi**2 / G

    def peak(modal, incompressible):
        return np.abs(
            modal @ (histories - ground) + np.multiply.outer(incompressible, ground / PGA)
        )

    still = dam.incompressible
    pressure = peak(shapes[::10], still.pressure).max(axis=1)
    thrust = peak(np.trapezoid(shapes, height, axis=0), still.thrust)
    moment = peak(np.trapezoid(shapes * height[:, None], height, axis=0), still.moment)
    # Near the top of a deep reservoir, noise still stirs the modes that are taken as rigid.
    assert dam.exact.pressure == pytest.approx(pressure, abs=1.5e-3 * pressure[0])
    assert dam.exact.pressure[:30] == pytest.approx(pressure[:30], rel=5e-4)
    assert dam.exact.thrust == pytest.approx(thrust.max(), rel=5e-4)
    assert dam.exact.moment == pytest.approx(moment.max(), rel=5e-4)
    assert dam.thrust_time == pytest.approx(times[thrust.argmax()], abs=DT / 16)
    assert (dam.exact.pressure <= dam.absolute.pressure).all()


def test_stiff_water_is_incompressible():
    dam = dam_pressure(QUAKE, DT, 100, sound_speed=1e9)
    assert dam.exact.pressure == pytest.approx(dam.incompressible.pressure, rel=1e-4)
    assert dam.absolute.thrust == pytest.approx(dam.incompressible.thrust, rel=1e-4)


def test_loads_scale_with_the_unit_weight(dam):
    muddy = dam_pressure(QUAKE, DT, 100, unit_weight=2 * 9.81)
    assert muddy.exact.moment == pytest.approx(2 * dam.exact.moment)


def test_only_violent_shaking_warns_of_cavitation(dam):
    assert dam.warnings == ()
    assert [notice.code for notice in dam_pressure(9 * QUAKE, DT, 100).warnings] == [
        "WaterMayCavitate"
    ]


def test_a_dead_channel_has_no_point_of_application():
    dam = dam_pressure(np.zeros(9), DT, 50)
    assert (dam.exact.thrust, dam.exact.arm) == (0, None)


@pytest.mark.parametrize("name", ["depth", "sound_speed", "unit_weight"])
@pytest.mark.parametrize("value", [0, -5, np.nan, np.inf])
def test_settings_that_are_not_positive_are_refused(name, value):
    with pytest.raises(NotPositive):
        dam_pressure(QUAKE, DT, **{"depth": 100, name: value})


@pytest.mark.parametrize(("depth", "speed"), [(1e-12, 1e12), (1e12, 1e-12)])
def test_the_widest_settings_stay_finite(depth, speed):
    assert 0 < dam_pressure(QUAKE, DT, depth, sound_speed=speed).exact.moment < np.inf


def test_stored_pressures_open_with_nothing_lost(tmp_path):
    record = Record((Channel("N00E", 9 * QUAKE, DT),), source="quake")
    dam = on_channel(dam_pressure, record, "N00E", 87.5, sound_speed=1400, unit_weight=10)
    spa01.save(dam, tmp_path / "dam.hyd")
    opened = spa01.load(tmp_path / "dam.hyd")
    for name, value in vars(dam).items():
        if name in dam.solutions:
            np.testing.assert_equal(vars(getattr(opened, name)), vars(value))
        elif name != "warnings":
            np.testing.assert_equal(getattr(opened, name), value)
    assert [str(notice) for notice in opened.warnings] == [str(dam.warnings[0])]
