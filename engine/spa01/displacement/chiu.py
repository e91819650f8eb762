"""Chiu (1997): a line out of the acceleration, a high-pass filter, and a last line out."""

from spa01.displacement.trace import Motion, Trace
from spa01.editing.filters import butterworth
from spa01.numerics import fit_line, remove_line

ORDER = 3
LOWPASS = 30.0
VARIANT = "velocity"
_LOWPASS_ORDER = 2


def correct(trace: Trace, *, variant: str | None = None) -> Motion:
    """The last line stands for the unknown initial velocity, so nothing is kept of the pads."""
    highpass, order, lowpass = trace.band(ORDER, LOWPASS)
    variant = variant or trace.settings.variant or VARIANT
    level = butterworth(remove_line(trace.acceleration), trace.dt, highpass=highpass, order=order)
    acceleration = trace.smoothed(level, lowpass, _LOWPASS_ORDER)
    velocity = trace.integrate(acceleration)
    # Each line's slope also leaves the series before it, so that the three agree.
    if variant == "velocity":
        acceleration = acceleration - fit_line(velocity)[1] / trace.dt
        velocity = remove_line(velocity)
        displacement = trace.integrate(velocity)
    else:
        displacement = trace.integrate(velocity)
        velocity = velocity - fit_line(displacement)[1] / trace.dt
        displacement = remove_line(displacement)
    parameters = {"highpass": highpass, "order": order, "lowpass": lowpass, "variant": variant}
    return Motion(acceleration, velocity, displacement, parameters)
