"""Computation on a thread of its own, so that the screen never freezes."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from typing import Any

from spa01.progress import Progress
from spa01_tui.dialogue.steps import attempt

_PATIENCE_SECONDS = 0.15


class _Cancelled(BaseException):
    """Like KeyboardInterrupt, it passes through code that catches errors."""


class Job:
    """``on_end`` is called from the job's thread, unless the job was cancelled."""

    def __init__(self, work: Callable[[Progress], Any], on_end: Callable[[], object]) -> None:
        self.fraction: float | None = None
        self.is_done = False
        self._outcome: Any = None
        self._crash: BaseException | None = None
        self._is_cancelled = False
        self._started = time.monotonic()
        threading.Thread(target=self._run, args=(work, on_end), daemon=True).start()

    @property
    def is_slow(self) -> bool:
        """Quick work is not announced, which would only flicker."""
        return time.monotonic() - self._started >= _PATIENCE_SECONDS

    def outcome(self) -> Any:
        """The result or the engine's error. Any other exception is raised here."""
        if self._crash is not None:
            raise self._crash
        return self._outcome

    def cancel(self) -> None:
        """The thread stops at its next report of progress; nobody waits for it."""
        self._is_cancelled = True

    def _report(self, fraction: float) -> None:
        if self._is_cancelled:
            raise _Cancelled
        self.fraction = fraction

    def _run(self, work: Callable[[Progress], Any], on_end: Callable[[], object]) -> None:
        try:
            self._outcome = attempt(lambda: work(self._report))
        except _Cancelled:
            return
        except Exception as crash:
            self._crash = crash
        self.is_done = True
        if not self._is_cancelled:
            on_end()
