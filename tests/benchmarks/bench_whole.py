"""Whole processes, from their start to their end: a record beside ObsPy and eqsig, and batches."""

import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from spa01.batch.processes import all_cores
from spa01.spectra.periods import STANDARD_DAMPINGS, STANDARD_PERIODS
from tests.benchmarks.timing import Row, best_times
from tests.support import SAMPLES, real_record

LEAST = 5
_OURS = """
import sys, spa01
for channel in spa01.read(sys.argv[1:]).channels:
    corrected = spa01.correct(channel).channel
    spectra = spa01.channel_spectra(corrected, {periods})
    print(spectra.sd[2].max())
"""
# The same band and the same 0.02 s step, so that both have as many samples to work through.
_THEIRS = """
import sys, numpy, obspy, eqsig.sdof
{reading}
for trace in traces:
    trace.detrend("linear")
    trace.filter("bandpass", freqmin=0.09, freqmax=24, zerophase=True)
    trace.decimate(round(0.02 / trace.stats.delta), no_filter=True)
    velocity = trace.copy().integrate()
    displacement = velocity.copy().integrate()
    spectra = [
        eqsig.sdof.true_response_spectra(trace.data, 0.02, numpy.array({periods}), damping)
        for damping in {dampings}
    ]
    print(spectra[2][0].max())
"""
_READ_KNET = """
traces = [obspy.read(path)[0] for path in sys.argv[1:]]
for trace in traces:
    trace.data = trace.data * trace.stats.calib * 100
"""
# ObsPy has no reader for ASA, so the script is told where the numbers start and what the step is.
_READ_ASA = """
columns = numpy.loadtxt(sys.argv[1], skiprows=109, encoding="latin-1", unpack=True)
traces = [obspy.Trace(column.copy(), {"delta": 0.005}) for column in columns]
"""
# A launcher that is small itself, since a child inherits its parent's peak.
_PEAK_KIB = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak / 1024 if sys.platform == "darwin" else peak)
"""


def _python(*words):
    return subprocess.run(
        [sys.executable, *map(str, words)], check=True, capture_output=True
    ).stdout


def _batch(paths, *options, launcher=()):
    with tempfile.TemporaryDirectory() as folder:
        return _python(*launcher, "-m", "spa01_tui", "batch", *paths, "-o", folder, *options)


def _beside_the_script(name, paths, reading):
    what = f"Whole process: read, correct, 98 x 5 spectra, 3 channels of {name}"
    target = f"at least {LEAST} times faster"
    if not (find_spec("obspy") and find_spec("eqsig")):
        yield Row(what, "-", "ObsPy or eqsig is not installed", target)
        return
    grid = {"periods": list(STANDARD_PERIODS), "dampings": STANDARD_DAMPINGS}
    scripts = _OURS.format(**grid), _THEIRS.format(reading=reading, **grid)
    ours, theirs, command = best_times(
        *(lambda script=script: _python("-c", script, *paths) for script in scripts),
        lambda: _batch(paths, "--jobs", 1),
        repeat=5,
    )
    beside = f"ObsPy and eqsig {theirs:.2f} s: {theirs / ours:.1f} times as long"
    yield Row(what, f"{ours:.2f} s", beside, target, theirs >= LEAST * ours)
    peaks = [np.array(_python("-c", script, *paths).split(), dtype=float) for script in scripts]
    yield Row("Their largest SD at 5% differ by", f"{np.abs(peaks[0] / peaks[1] - 1).max():.1%}")
    what = "The same by `spa01 batch`, which adds Fourier spectra and parameters, and stores all"
    yield Row(what, f"{command:.2f} s", f"the script takes {theirs / command:.1f} times as long")


def _archive(folder, count):
    folder.mkdir()
    for number in range(count):
        shutil.copy(SAMPLES / "digital.asa", folder / f"{number}.asa")
    return folder


def _batches(few=20, many=200):
    with tempfile.TemporaryDirectory() as name:
        small, large = (_archive(Path(name, str(count)), count) for count in (few, many))
        one, every = best_times(
            lambda: _batch([large], "--jobs", 1), lambda: _batch([large]), repeat=1
        )
        what = f"Batch of {many} files of 3 x 4,000 samples, {all_cores()} cores"
        yield Row(what, f"{every:.1f} s", f"one core {one:.1f} s")
        launcher = ("-c", _PEAK_KIB, sys.executable)
        less, more = (float(_batch([path], launcher=launcher)) / 1024 for path in (small, large))
    beside = f"{few} files {less:.0f} MiB"
    yield Row("Its largest process", f"{more:.0f} MiB", beside, "flat: ≤ 1.2×", more <= 1.2 * less)


def run():
    yield from _batches()
    yield from _beside_the_script("ACAC1709.191", [real_record("asa/ACAC1709.191")], _READ_ASA)
    knet = [real_record(f"knet/AOM0011801241951.{end}") for end in ("EW", "NS", "UD")]
    yield from _beside_the_script("K-NET AOM001", knet, _READ_KNET)
