"""Park, Kim, Park and Lee (2005): the means out of acceleration and velocity."""

from spa01.displacement.trace import Motion, Trace


def correct(trace: Trace) -> Motion:
    acceleration = trace.acceleration - trace.acceleration.mean()
    velocity = trace.integrate(acceleration)
    velocity -= velocity.mean()
    return Motion(acceleration, velocity, trace.integrate(velocity), {})
