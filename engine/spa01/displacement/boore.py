"""Boore, Stephens and Joyner (2002): a parabola out of the velocity, from the first arrival."""

import numpy as np

from spa01.displacement.trace import Motion, Trace
from spa01.editing.filters import butterworth

ORDER = 4


def correct(trace: Trace) -> Motion:
    """A high-pass corner adds the authors' causal filter, which also erases the offset."""
    motion = unfiltered(trace)
    if (highpass := trace.settings.highpass) is None:
        return motion
    order = ORDER if trace.settings.order is None else trace.settings.order
    acceleration = butterworth(
        motion.acceleration, trace.dt, highpass=highpass, order=order, causal=True
    )
    velocity = trace.integrate(acceleration)
    parameters = {"highpass": float(highpass), "order": int(order)}
    return Motion(acceleration, velocity, trace.integrate(velocity), parameters)


def unfiltered(trace: Trace) -> Motion:
    velocity = trace.integrate(trace.levelled)
    elapsed = np.maximum(np.arange(velocity.size) - trace.shaking.arrival, 0) / velocity.size
    terms = np.column_stack((elapsed, elapsed**2))
    baseline = terms @ np.linalg.lstsq(terms, velocity)[0]
    return trace.less_baseline(velocity, baseline, highpass=None)
