import subprocess
import sys
import tempfile
import time

from tests.benchmarks.timing import Row, milliseconds
from tests.support import real_record
from tests.tui.terminal import Terminal

PLOT_BYTES = 8000


def run():
    with tempfile.TemporaryDirectory() as folder:
        place = {
            "cwd": folder,
            "XDG_STATE_HOME": folder,
            "TERM": "xterm-256color",
            "LANG": "C.UTF-8",
        }
        yield _start_up(place)
        yield from _traffic(place)


def _start_up(place):
    bare, menu = [], []
    for _ in range(9):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", "import textual.app"], check=True)
        bare.append(time.perf_counter() - start)
        start = time.perf_counter()
        with Terminal(**place) as terminal:
            terminal.read(0)
            while b"SPA01CLT" not in terminal.received:
                terminal.read(0.001)
            menu.append(time.perf_counter() - start)
    ratio = min(menu) / min(bare)
    beside = f"{ratio:.2f} × `import textual.app` ({milliseconds(min(bare))})"
    return Row("Start to the menu", milliseconds(min(menu)), beside, "≤ 1.8 ×", ratio <= 1.8)


def _traffic(place):
    with Terminal(real_record("asa/ACAC1709.191"), **place) as terminal:
        terminal.wait_for("En la memoria")
        terminal.read(0.5)
        idle = len(terminal.read(3))
        terminal.send("1\r\r2\r" + "\r" * 8)
        terminal.wait_for("Presiona RETURN")
        terminal.read(0.5)
        histories = _largest_redraw(terminal, "\r2m++f-0sy")
        idle += len(terminal.read(3))
        delay = min(_delay(terminal, key) for key in "s21212")
        terminal.send("!3\r\r\r\r\r")
        terminal.wait_for("RETURN")
        while "←→ cursor" not in terminal.text:
            terminal.read(0.5)
            terminal.send("\r" * ("←→ cursor" not in terminal.text))
        spectra = _largest_redraw(terminal, "xxy+0nnn")
    yield Row("Bytes sent in 6 s idle", str(idle), "", "0", idle == 0)
    for what, size in (("three histories", histories), ("five response spectra", spectra)):
        yield Row(
            f"Largest redraw at 80x24, {what}", f"{size:,} B", "", "< 8 kB", size < PLOT_BYTES
        )
    yield Row("A corner key to its redrawn plots, 35,600 samples", milliseconds(delay))


def _largest_redraw(terminal, keys):
    sizes = []
    for key in keys:
        terminal.send(key)
        sizes.append(len(terminal.read(0.6)))
    return max(sizes)


def _delay(terminal, key):
    terminal.read(0.6)
    start = time.perf_counter()
    terminal.send(key)
    seen = len(terminal.received)
    while b"F1=" not in terminal.received[seen:] and time.perf_counter() - start < 2:
        terminal.read(0.001)
    return time.perf_counter() - start if key != "s" else float("inf")
