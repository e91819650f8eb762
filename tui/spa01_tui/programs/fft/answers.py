"""The answers that the dialogue and the command both take."""

import re

from spa01.spectra.smoothing import check_smoothing
from spa01_tui.dialogue.questions import normalised, parse_yes_no
from spa01_tui.wording.numbers import WrongAnswer, parse_number
from spa01_tui.wording.phrases import Phrase

Smoothing = tuple[str, float]

_OCTAVE = re.compile(r"1\s*/\s*(.+)")
_KONNO_OHMACHI = re.compile(r"K(?:O|ONNO(?:-OHMACHI)?)?[\s:=]*([\d.,+-].*)?")


def parse_smoothing(answer: str) -> Smoothing | None:
    """Yes is a third of an octave; ``1/6`` is another width; ``K`` or ``K20`` is Konno-Ohmachi."""
    text = normalised(answer)
    if octave := _OCTAVE.fullmatch(text):
        return "octave", check_smoothing("octave", parse_number(octave[1]))
    if konno := _KONNO_OHMACHI.fullmatch(text):
        width = None if konno[1] is None else parse_number(konno[1])
        return "konno-ohmachi", check_smoothing("konno-ohmachi", width)
    try:
        return ("octave", check_smoothing("octave")) if parse_yes_no(text) else None
    except WrongAnswer:
        raise WrongAnswer(
            Phrase(
                "responde S, N, una fracción de octava como 1/6, o K para Konno-Ohmachi",
                "answer Y, N, a fraction of an octave such as 1/6, or K for Konno-Ohmachi",
            )
        ) from None
