"""How long work reports itself."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called with the fraction done. A caller cancels the work by raising from it."""


def no_progress(fraction: float) -> None:
    """The listener of callers who do not care."""
