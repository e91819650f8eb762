"""Answers that the dialogue and the command read alike."""

from typing import Literal

from spa01_tui.wording.numbers import parse_positive


def parse_lowpass(text: str) -> float | Literal["none"]:
    return "none" if text.strip().lower() in ("none", "n", "no") else parse_positive(text)


def parse_energy(text: str) -> float:
    """A share, from ``0.9``, ``90%`` or ``90``."""
    value = parse_positive(text.strip().removesuffix("%"))
    return value / 100 if value > 1 or "%" in text else value
