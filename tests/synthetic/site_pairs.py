"""Synthetic earthquakes on rock and on two soil layers whose transfer functions are known."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np

from spa01.formats.writing.asa import asa_text
from spa01.orientation import parse_orientation
from spa01.record import Channel, Record

ROCK = "SROC"
FINE_STEP = 0.005
NOISE = 0.02
"""Gal, root mean square."""
P_OVER_S = 3.0


@dataclass(frozen=True)
class Layer:
    """A damped uniform layer on elastic rock, under waves that travel straight up."""

    thickness: float
    shear_velocity: float
    damping: float
    impedance_ratio: float

    @property
    def frequency(self):
        return self.shear_velocity / (4 * self.thickness)

    def transfer(self, frequency, vertical=False):
        """Surface motion over the motion of an outcrop of the rock."""
        stiffer = (P_OVER_S if vertical else 1) * (1 + 1j * self.damping)
        phase = 2 * np.pi * frequency * self.thickness / (self.shear_velocity * stiffer)
        return 1 / (np.cos(phase) + 1j * self.impedance_ratio * stiffer * np.sin(phase))


LAYERS = {"SARC": Layer(30, 96, 0.03, 0.12), "SARE": Layer(20, 200, 0.04, 0.2)}


@dataclass(frozen=True)
class Event:
    seed: int
    origin: datetime
    magnitude: float
    depth: float
    corner: float
    """Hz."""
    rise: float
    """Seconds from the first wave to the strongest shaking."""
    peak: float


EVENTS = (
    Event(61, datetime(2021, 3, 14, 8, 15, 20, tzinfo=UTC), 6.1, 16, 0.35, 3.0, 40.0),
    Event(62, datetime(2022, 7, 2, 19, 41, 5, tzinfo=UTC), 5.7, 72, 0.6, 2.2, 25.0),
    Event(63, datetime(2023, 11, 26, 3, 2, 48, tzinfo=UTC), 6.4, 22, 0.3, 3.5, 60.0),
)

# Station, event, channels, step, duration, seconds by which its catalogue's origin differs.
RECORDINGS = (
    (ROCK, 0, ("V", "N90E", "N00E"), 0.02, 30, 0),
    (ROCK, 1, ("N30E", "S60E", "V"), 0.02, 26, 0),
    (ROCK, 2, ("V", "N90E", "N00E"), 0.02, 32, 0),
    ("SARC", 0, ("N-S", "VERT", "E-O"), 0.025, 38, 2),
    ("SARC", 1, ("N-S", "VERT", "E-O"), 0.025, 34, -1),
    ("SARC", 2, ("N00E", "N90W", "V"), 0.025, 40, 0),
    ("SARE", 0, ("N00E", "N90E", "V"), 0.025, 30, 0),
    ("SARE", 1, ("N00E", "N90E", "V"), 0.025, 26, 0),
)

_COUNT = 2**14
_FIRST_WAVE = 4.0


def rock_spectra(event):
    """Frequencies, and the transforms of north, east and up motion on rock."""
    frequency = np.fft.rfftfreq(_COUNT, FINE_STEP)
    since = np.maximum(np.arange(_COUNT) * FINE_STEP - _FIRST_WAVE, 0) / event.rise
    bursts = np.random.default_rng(event.seed).standard_normal((3, _COUNT))
    bursts *= since**1.5 * np.exp(-1.5 * since)
    source = frequency**2 / (event.corner**2 + frequency**2)
    spectra = np.fft.rfft(bursts) * source * np.exp(-0.15 * frequency - (frequency / 15) ** 8)
    spectra[2] *= 0.6
    return frequency, spectra * event.peak / np.abs(np.fft.irfft(spectra)).max()


def make_record(station, event, names, dt, duration, origin_shift=0, noise=NOISE):
    frequency, (north, east, up) = rock_spectra(event)
    random = np.random.default_rng([event.seed, *station.encode()])
    channels = []
    for name in names:
        pointing = parse_orientation(name)
        angle = np.radians(pointing.azimuth or 0)
        spectrum = up if pointing.vertical else north * np.cos(angle) + east * np.sin(angle)
        if station in LAYERS:
            spectrum = spectrum * LAYERS[station].transfer(frequency, pointing.vertical)
        series = np.fft.irfft(spectrum)[: round(duration / FINE_STEP) : round(dt / FINE_STEP)]
        series = series + noise * random.standard_normal(series.size)
        channels.append(Channel(name, series, dt, orientation=pointing))
    layer = LAYERS.get(station)
    soil = f"ESTRATO DE {layer.thickness} M, VS {layer.shear_velocity} M/S" if layer else "ROCA"
    return Record(
        tuple(channels),
        source=f"{station}{event.origin:%y%m.%d}1",
        station=station,
        origin_time=event.origin + timedelta(seconds=origin_shift),
        start_time=event.origin + timedelta(seconds=25),
        header={
            "station name": "ESTACION SINTETICA (SYNTHETIC)",
            "soil": soil,
            "magnitude": f"M={event.magnitude}",
            "depth": f"{event.depth} km",
            "quality": "REGISTRO SINTETICO: NO ES UN SISMO REAL. SYNTHETIC: NOT A REAL EARTHQUAKE.",
        },
    )


def files():
    """The text of each sample, by its path under samples/."""
    records = (make_record(station, EVENTS[n], *rest) for station, n, *rest in RECORDINGS)
    return {
        f"site/{record.name}": asa_text(record, name=record.name, decimals=3) for record in records
    }
