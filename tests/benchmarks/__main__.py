"""``python -m tests.benchmarks [NAME...]`` prints each benchmark beside its peer or baseline."""

import os
import sys
from importlib import import_module
from pathlib import Path

# Ours and the peers alike get one core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest

VERDICTS = {True: "met", False: "MISSED", None: ""}


def main(wanted):
    names = sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
    )
    if unknown := set(wanted) - set(names):
        return f"no benchmark called {', '.join(unknown)}; there are {', '.join(names)}"
    missed = 0
    print("| What | spa01 | Beside | Target | |\n|---|---|---|---|---|")
    for name in wanted or names:
        try:
            for row in import_module(f"tests.benchmarks.bench_{name}").run():
                met = None if row.met is None else bool(row.met)
                missed += met is False
                cells = row.what, row.ours, row.baseline, row.target, VERDICTS[met]
                print(f"| {' | '.join(cells)} |", flush=True)
        except pytest.skip.Exception as reason:
            print(f"| {name} | not run: {reason} | | | |")
    return f"{missed} target(s) missed" if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
