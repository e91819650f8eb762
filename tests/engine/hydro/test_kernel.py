import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import j0, j1, struve

from spa01.hydro.kernel import sample_responses, transients
from spa01.hydro.response import pulse_response
from tests.engine.hydro import oracle


def integral_of_j0(z):
    """Abramowitz and Stegun 11.1.7."""
    return z * j0(z) + np.pi * z / 2 * (j1(z) * struve(0, z) - j0(z) * struve(1, z))


def test_integrals_match_quadrature_on_both_sides_of_the_switch():
    z = np.append(np.linspace(0.25, 90, 360), [1e-9, 1e-3, 39.9999])
    jump, ramp = transients(z)
    nodes, weights = np.polynomial.legendre.leggauss(120)
    integral = j0(np.outer(z, 1 + nodes) / 2) @ weights * z / 2
    assert jump == pytest.approx(integral - 1, abs=1e-12)
    assert ramp == pytest.approx(z * (integral - j1(z) - 1), abs=1e-10)


def test_integral_matches_struves_form_at_large_arguments():
    z = np.geomspace(40, 1e8, 200)
    assert transients(z)[0] == pytest.approx(integral_of_j0(z) - 1, abs=1e-8)


@pytest.mark.parametrize("q", [1e-12, 1e-6, 1e-3, 0.049, 0.051, 1.0, 30.0])
@pytest.mark.parametrize("lag", [-1.5, -0.5, 0.0, 0.3, 1.0, 1.7, 400.0, 790.5, 30_000.0])
def test_pulses_keep_their_digits_at_any_period_and_lag(q, lag):
    def half(low, high):
        top = max(low, min(high, lag))
        return q * quad(lambda u: (1 - abs(u)) * j0(q * (lag - u)), low, top, limit=200)[0]

    triangle, opening = sample_responses(q, np.array([lag]), 1)
    size = min(q, 1)
    assert triangle[0, 0] == pytest.approx(half(-1, 0) + half(0, 1), abs=2e-8 * size)
    assert opening[0, 0] == pytest.approx(half(0, 1), abs=2e-6 * size)


@pytest.mark.parametrize("omega", [1, 3, 10, 30, 100, 300])
def test_pulse_response_matches_quadrature(omega):
    period = 2 * np.pi / omega
    pulse = pulse_response(0.1, period)
    expected = [oracle.response_at([0, 1, 0], 0.1, period, time) for time in pulse.time[::25]]
    assert pulse.response[::25] == pytest.approx(expected, abs=1e-7)
    assert pulse.peak == pytest.approx(pulse.response.max(), rel=2e-3)


def test_pulse_response_tends_to_the_acceleration_and_to_the_velocity():
    stiff = pulse_response(0.1, 1e-5)
    assert stiff.response == pytest.approx(stiff.acceleration, abs=1e-4)
    assert pulse_response(0.1, 1e5).peak == pytest.approx(2 * np.pi / 1e5 * 0.1)
