"""The answers that the dialogue and the command both take."""

from spa01.editing.rotation import check_azimuth
from spa01.orientation import parse_orientation
from spa01.units import canonical_units, unit_size
from spa01_tui.wording.numbers import parse_number


def parse_units(answer: str) -> str:
    unit_size(answer)
    return canonical_units(answer) or answer


def parse_share(answer: str) -> float:
    """A fraction, from ``5%``, ``0.05``, or a bare ``5``, which is too large to be a fraction."""
    value = parse_number(answer.strip().removesuffix("%"))
    return value / 100 if answer.strip().endswith("%") or value >= 1 else value


def parse_azimuth(answer: str) -> float:
    """Degrees, or a bearing such as ``N30E``."""
    bearing = parse_orientation(answer).azimuth if answer.strip()[:1].isalpha() else None
    return check_azimuth(parse_number(answer)) if bearing is None else bearing
