"""What every benchmark shares. A benchmark is a ``bench_*.py`` whose ``run()`` yields rows."""

import time
import tracemalloc
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    what: str
    ours: str
    baseline: str = ""
    target: str = ""
    met: bool | None = None


def best_times(*jobs, repeat=7):
    """The least wall time of each job in s. They take turns, so all meet the same load."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeat):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_memory(job):
    """The most bytes that Python and NumPy hold for a job at any one time."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def milliseconds(seconds):
    return f"{seconds * 1000:.1f} ms"
