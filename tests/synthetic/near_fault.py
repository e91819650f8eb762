"""A record with a permanent offset and a tilt, and the same motion as a GPS station saw it."""

import numpy as np

from tests.synthetic.motion import shaking

DT, DURATION, ARRIVAL = 0.01, 50.0, 10.0
OFFSET = 42.0
GPS_STEP, GPS_SHIFT = 0.2, -3.4
"""The receiver's clock is 3.4 s ahead, and it looks west where the accelerometer looks east."""


def fling(times, start, duration, offset):
    """One cycle of a sine in acceleration, which leaves ``offset``; and its displacement."""
    phase = 2 * np.pi * np.clip((times - start) / duration, 0, 1)
    acceleration = 2 * np.pi * offset / duration**2 * np.sin(phase)
    return acceleration, offset * (phase - np.sin(phase)) / (2 * np.pi)


def ground_motion(seed=31, *, dt=DT, duration=DURATION, offset=OFFSET):
    """Times, and the true acceleration and displacement."""
    times = np.arange(round(duration / dt)) * dt
    waves = shaking(seed, dt, duration, onset=ARRIVAL, rise=0.8, peak=45, corner=2, site=6)
    waves += shaking(seed + 1, dt, duration, onset=ARRIVAL + 2, rise=3, peak=330, corner=0.4)
    velocity = np.cumsum(waves) * dt - waves * dt / 2
    path = np.cumsum(velocity) * dt - velocity * dt / 2
    pulse, step = fling(times, ARRIVAL + 3, 3.0, offset)
    return times, waves + pulse, path + step


def as_recorded(times, acceleration, seed=33, *, tilt=0.35, noise=0.03):
    """With the sensor's own offset, its noise, and a tilt at the height of the shaking."""
    tilted = times >= times[np.argmax(np.abs(acceleration))]
    errors = np.random.default_rng(seed).normal(1.2, noise, times.size) + tilt * tilted
    return acceleration + errors


def _table(title, heading, times, values, decimals):
    rows = "".join(f"{t:.2f} {v:z.{decimals}f}\n" for t, v in zip(times, values, strict=True))
    return f"# {title}: no such station or earthquake.\n{heading}\n{rows}"


def files():
    times, acceleration, displacement = ground_motion()
    instants = np.arange(1.0, DURATION - 1, GPS_STEP)
    seen = 118 - np.interp(instants, times, displacement)
    seen += np.random.default_rng(34).normal(0, 0.4, seen.size)
    return {
        "near_fault.txt": _table(
            "Synthetic near-fault record (registro sintetico)",
            "time (s)  N90E (cm/s2)",
            times,
            as_recorded(times, acceleration),
            3,
        ),
        "measured/near_fault_gps.txt": _table(
            "Synthetic GPS displacement (desplazamiento sintetico)",
            "time (s)  displacement (cm)",
            instants - GPS_SHIFT,
            seen,
            2,
        ),
    }
