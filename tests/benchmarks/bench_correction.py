from dataclasses import replace

import numpy as np

from spa01 import read
from spa01.correction.caltech import correct
from spa01.correction.ormsby import Extension
from spa01.record import Channel
from tests.benchmarks.timing import Row, best_times, milliseconds
from tests.support import real_record
from tests.synthetic.motion import shaking

COUNT, LIMIT = 50_000, 15
CASES = [(0.005, 0.02, "C"), (0.005, 0.005, "C"), (0.005, 0.005, "B"), (0.004, 0.01, "C")]
SERIES = ("acceleration", "velocity", "displacement")
CUT_RECORDS = [
    "asa/ACAC1709.191",
    "asa/ACAC8903.101",
    "asa/RAC_04042010224522.dat",
    "asa/RIDA9509.141",
    "csmip/CE89146.V1",
    "csmip/CE23837.V1",
]


def run():
    for step, dt, method in CASES:
        yield _row(step, dt, method)
    yield from _basili_rows()


def _row(step, dt, method):
    channel = Channel("x", shaking(1, step, COUNT * step, onset=20, rise=20, peak=100), step)
    size = Extension.around(COUNT, step, 0.1 - 0.08, None).size
    extended = np.resize(channel.acceleration, size)
    ours, pair = best_times(
        lambda: correct(channel, method=method, dt=dt),
        lambda: np.fft.irfft(np.fft.rfft(extended), size),
        repeat=25,
    )
    return Row(
        f"Method {method}, {COUNT:,} samples at {step} s, DT = {dt} s",
        milliseconds(ours),
        f"{ours / pair:.1f} × an FFT and its inverse of {size:,} points ({milliseconds(pair)})",
        f"≤ {LIMIT} ×",
        ours / pair <= LIMIT,
    )


def _basili_rows():
    """Records cut in mid-shaking, against the same stretch of the whole record's correction."""
    channels = [channel for name in CUT_RECORDS for channel in read(real_record(name)).channels]
    for f1, f2 in ((0.08, 0.1), (0.45, 0.5)):
        medians = {
            method: np.median([e for c in channels for e in _cut_errors(c, method, f1, f2)], axis=0)
            for method in "BC"
        }
        texts = {
            method: ", ".join(f"{e:.1%}" for e in errors) for method, errors in medians.items()
        }
        yield Row(
            f"Cut records, F1 = {f1}: error in a, v, d", f"B: {texts['B']}", f"C: {texts['C']}"
        )


def _cut_errors(channel, method, f1, f2):
    whole = correct(channel, f1=f1, f2=f2).channel
    energy = np.cumsum((channel.acceleration - channel.acceleration.mean()) ** 2)
    ratio = round(whole.dt / channel.dt)
    for start, end in ((0.1, 0.999999), (0.3, 0.95)):
        first, last = np.searchsorted(energy / energy[-1], [start, end]) // ratio
        piece = replace(channel, acceleration=channel.acceleration[first * ratio : last * ratio])
        cut = correct(piece, method=method, f1=f1, f2=f2).channel
        truths = [getattr(whole, name)[first : first + cut.npts] for name in SERIES]
        yield [np.std(getattr(cut, n) - t) / np.std(t) for n, t in zip(SERIES, truths, strict=True)]
