"""A digital three-channel record, and a digitised film record."""

from datetime import UTC, datetime

import numpy as np

from spa01.formats.writing.asa import asa_text
from spa01.orientation import parse_orientation
from spa01.record import Channel, Record, Sensor
from tests.synthetic.motion import recorded, shaking

DT, DURATION = 0.01, 40.0
SENSOR = Sensor(frequency=50.0, damping=0.68)
# Name: seed, P and S peaks, and baseline offset, in cm/s².
CHANNELS = {"N00E": (11, 14, 132, 1.9), "N90E": (12, 12, 104, -2.6), "V": (13, 30, 52, 0.8)}


def true_motion(name):
    seed, p_peak, s_peak, _ = CHANNELS[name]
    p_wave = shaking(seed + 100, DT, DURATION, onset=8, rise=1.2, peak=p_peak, corner=2, site=6)
    return p_wave + shaking(seed, DT, DURATION, onset=11.5, rise=3.2, peak=s_peak, corner=0.6)


def digital_record():
    channels = []
    for name, (seed, _, _, offset) in CHANNELS.items():
        trace = recorded(true_motion(name), DT, SENSOR.frequency, SENSOR.damping)
        noise = np.random.default_rng(seed + 200).normal(0, 0.04, trace.size)
        trace = np.round(trace + offset + noise, 3)
        channels.append(
            Channel(name, trace, DT, orientation=parse_orientation(name), sensor=SENSOR)
        )
    header = {
        "station name": "ESTACION SINTETICA (SYNTHETIC)",
        "magnitude": "M=6.0",
        "comment": "REGISTRO SINTETICO. SYNTHETIC RECORD: NO SUCH STATION OR EARTHQUAKE.",
    }
    return Record(
        tuple(channels),
        station="SINT",
        origin_time=datetime(2001, 1, 1, 12, 0, 0, tzinfo=UTC),
        start_time=datetime(2001, 1, 1, 11, 59, 57, tzinfo=UTC),
        header=header,
    )


def film_text():
    """Triggered during the shaking, on a warped film, and digitised at uneven times."""
    dt, generator = 0.002, np.random.default_rng(21)
    trace = recorded(shaking(20, dt, 26, onset=0, rise=3, peak=190), dt, 25, 0.6)
    times = np.round(np.cumsum(generator.uniform(0.006, 0.019, 1700)), 3)
    times -= times[0]
    warp = 4 - 0.25 * times + 0.7 * np.sin(2 * np.pi * times / 23)
    values = np.interp(times + 0.7, np.arange(trace.size) * dt, trace) + warp
    values += generator.normal(0, 0.4, times.size)
    rows = "".join(f"{t:7.3f} {a:9.2f}\n" for t, a in zip(times, values, strict=True))
    title = "# Synthetic film record (registro sintetico): no such station or earthquake.\n"
    return f"{title}time (s)  N45E (cm/s2)\n{rows}"


def files():
    return {
        "digital.asa": asa_text(digital_record(), name="digital.asa", decimals=3),
        "film.txt": film_text(),
    }
