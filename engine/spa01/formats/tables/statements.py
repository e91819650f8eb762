"""What the free text above a table says about all of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spa01.formats.tables import titles
from spa01.formats.tables.titles import ACCELERATION, DISPLACEMENT, SPECTRUM, VELOCITY

_MOST_LINES, _LONGEST_LINE = 200, 400
_NUMBER = r"(\d{0,9}[.,]?\d{1,20}(?:e[+-]?\d{1,2})?)"
_IS = r'[ \t"]*+(?:[(\[](\w{1,9}(?:/s)?)\.?[)\]])?[ \t"]*+(?:[=:,;]|of|de|is|es)?[ \t,;"]*+'
_STEP = re.compile(
    r"(?:\b(?:dt|delta[ _]?t?|time[ _]?(?:step|interval|increment)|sampl\w+[ _](?:interval|period)"
    r"|(?:paso|incremento|intervalo)(?: de (?:tiempo|muestreo))?|periodo de muestreo)|[Δ∆]t)"
    rf"{_IS}{_NUMBER}(?: ?/ ?(\d{{1,6}}))?(?![\d.]\d) ?([a-zµ]*)",
    re.IGNORECASE,
)
_RATE = re.compile(
    r"\b(?:fs|sps|sampl\w+[ _]?(?:rate|freq\w*)|sampled at|(?:\w+ de )?muestreo(?= ?[=:(]))"
    rf"{_IS}{_NUMBER} ?(khz|ms|s\b|seg)?"
    rf"|(?<![\d.,]){_NUMBER} ?(?:sps|mps|(?:samples|muestras) ?(?:/|per|por) ?s\w*)\b",
    re.IGNORECASE,
)
_START = re.compile(rf"\b(?:xini|t0) *= *(-?){_NUMBER}", re.IGNORECASE)
_COUNT = re.compile(r"\b(?:npts|n(?= *= *\d+\W+(?:delta|dt)\b)) *[=:] *(\d{1,9})\b", re.IGNORECASE)
_NAME = re.compile(r'\bchannel "([^"]*)"')
_COMPONENT = re.compile(r"(?i)\b(?:comp(?:onente?)?|channel|canal)\.? *[:=,]? *([\w+-]{1,8})(?!\S)")
_ASIDE = re.compile(
    r"(?i)\b(?:pg[avd]|peak|pico|m[aá]x\w*|min\w*|scale\w*|escala\w*|factor|sensi\w+|range|rango"
    r"|trigger|umbral|threshold|vs30|shear|wave|ondas?|muestreo|depth|profundidad|dist\w*"
    r"|elev\w*|altitud\w*)\b"
)
_MADE_TO_MATCH = re.compile(r"(?i)match|compatib|ajust|time|tiempo|histor|c?celerogram")
_UNIT_WORD = re.compile(r"[^\s()\[\]{}=:,;\"]+")
_INTRODUCED = re.compile(r"(?i)(?:[(\[]|\b(?:in|en|of|units?|unidad(?:es)?)\b[\s=:\"]*)$")
_AFTER_NUMBER = re.compile(r"[\d*×/] ?$|\bx ?$")


@dataclass(frozen=True)
class Statements:
    quantities: tuple[str, ...] = ()
    """The quantities of motion that are named, in order."""
    units: tuple[tuple[str, str], ...] = ()
    """Each quantity and units that are given for the data."""
    dt: float | None = None
    start: float = 0.0
    count: int = 0
    name: str = ""

    @property
    def quantity(self) -> str:
        """What the table holds, if the text leaves no doubt."""
        if SPECTRUM in self.quantities:
            return SPECTRUM
        named = set(self.quantities) or {quantity for quantity, _ in self.units}
        if ACCELERATION in named:
            return ACCELERATION if len(named) == 1 else ""
        return max(named, default="")

    def units_of(self, quantity: str) -> str:
        """The units of ``quantity``, unless there are none or several."""
        given = {units for measured, units in self.units if measured == quantity}
        return given.pop() if len(given) == 1 else ""


def parse_statements(lines: Sequence[str], title_rows: int = 0) -> Statements:
    """Read ``lines``. The last ``title_rows`` speak of single columns, and may give only a step."""
    kept = [titles.uncommented(line[:_LONGEST_LINE]) for line in lines[-_MOST_LINES:]]
    name = _NAME.search("\n".join(kept))
    kept = [_NAME.sub("", line) for line in kept]
    text, prose = "\n".join(kept), "\n".join(kept[: len(kept) - title_rows])
    phrases = [
        phrase
        for line in prose.split("\n")
        for phrase in re.split(r";|, |\. ", line)
        if not _ASIDE.search(phrase)
    ]
    start, count, name = _START.search(text), _COUNT.search(text), name or _COMPONENT.search(prose)
    return Statements(
        quantities=tuple(_quantities(phrases)),
        units=tuple(found for phrase in phrases for found in _units(phrase)),
        dt=_step(text),
        start=float(start[1] + start[2].replace(",", ".")) if start else 0.0,
        count=int(count[1]) if count else 0,
        name=name[1] if name else "",
    )


def _quantities(phrases: Sequence[str]) -> list[str]:
    named = []
    for phrase in phrases:
        # Short forms such as "des" or "sa" are everyday words in a sentence.
        words = re.findall(r"(?i)[^\W\d_]{5,}|\b(?:vel|disp|desp|acc|acel|psa)\b", phrase)
        found = titles.quantities_in(" ".join(words))
        if _MADE_TO_MATCH.search(phrase):
            found = [quantity for quantity in found if quantity != SPECTRUM]
        named += [q for q in found if q in (SPECTRUM, ACCELERATION, VELOCITY, DISPLACEMENT)]
    return named


def _units(phrase: str) -> list[tuple[str, str]]:
    if titles.SCALED.search(phrase):
        return []
    found = []
    for word in _UNIT_WORD.finditer(phrase):
        quantity, units = titles.units_of(word[0])
        before, after = phrase[: word.start()], phrase[word.end() :]
        if quantity not in (ACCELERATION, VELOCITY, DISPLACEMENT) or _AFTER_NUMBER.search(before):
            continue
        alone = phrase.strip(' \t,"') == word[0]
        clear = len(word[0]) > 2 or alone or (_INTRODUCED.search(before) and word[0] != "in")
        if clear and not re.match(r" ?[=/*]", after):
            found.append((quantity, units))
    return found


def _step(text: str) -> float | None:
    steps = []
    for found in _STEP.finditer(text):
        quantity, units = titles.units_of(found[1] or found[4] or "s")
        size = titles.TIME_UNITS[units] if quantity == titles.TIME else 1.0
        step = _value(found[2]) * size / (int(found[3] or 1) or 1)
        # "Delta = 35" is a distance.
        if step > 0 and (step <= 1 or found[0].lower().startswith("dt")):
            steps.append(step)
    for found in _RATE.finditer(text):
        units = (found[1] or found[3] or "").lower()
        if (rate := _value(found[2] or found[4])) and titles.units_of(units)[0] != titles.TIME:
            steps.append(1 / (rate * (1000 if units == "khz" else 1)))
    # Two steps that disagree state nothing.
    return steps[0] if steps and max(steps) < 1.01 * min(steps) else None


def _value(number: str) -> float:
    return float(number.replace(",", "."))
