"""Small records and curves for the site-response tests."""

from functools import cache

import numpy as np

from spa01.orientation import parse_orientation
from spa01.record import Channel, Record
from spa01.site.curve import TransferCurve
from spa01.site.events import Recording
from spa01.site.ratio import SpectralRatio
from spa01.site.survey import site_events, survey_records
from tests.support import SAMPLES, real_record


def burst(seed=1, count=2000):
    """White noise that swells and dies away."""
    share = np.arange(count) / count
    return np.random.default_rng(seed).standard_normal(count) * np.exp(-((8 * share - 4) ** 2))


def record(channels, dt=0.02, **facts):
    """A record from a dict of name and samples."""
    return Record(
        tuple(
            Channel(name, series, dt, orientation=parse_orientation(name))
            for name, series in channels.items()
        ),
        **facts,
    )


def flat(levels, low=0.01, high=100, source="", **facts):
    """A ratio that is constant for each component in the dict ``levels``."""
    curves = (
        TransferCurve(np.array([low, high], float), np.full(2, float(level)), name, **facts)
        for name, level in levels.items()
    )
    return SpectralRatio(tuple(curves), Recording(source))


def codes(result):
    return [note.code for note in result.warnings]


@cache
def sample_events(station="SARC"):
    return site_events(survey_records(SAMPLES / "site"), station, "SROC")


@cache
def lake_events():
    return site_events(survey_records(real_record("site_pairs")), "RIDX", "RUMC")
