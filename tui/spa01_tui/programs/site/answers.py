"""Typed values that the dialogue and the commands share."""

from __future__ import annotations

from spa01.spectra.periods import as_periods, period_range
from spa01_tui.wording.numbers import WrongAnswer, parse_number
from spa01_tui.wording.phrases import Phrase


def parse_taper(text: str) -> float:
    """A share of the record, from ``5%``, ``5`` or ``0.05``."""
    value = parse_number(text.strip().removesuffix("%"))
    return value / 100 if value >= 1 or text.strip().endswith("%") else value


def parse_periods(items: list[str]) -> list[float]:
    """Periods in s, each a number or ``first:last:increment``."""
    periods: list[float] = []
    for item in items:
        numbers = [parse_number(part) for part in item.split(":")]
        if len(numbers) not in (1, 3):
            raise WrongAnswer(
                Phrase(
                    "un intervalo se escribe primero:último:incremento, no '{text}'",
                    "a range is written first:last:increment, not '{text}'",
                    text=item,
                )
            )
        periods += numbers if len(numbers) == 1 else period_range(*numbers).tolist()
        as_periods(periods[-1:])
    return periods
