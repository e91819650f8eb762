"""The answers that the dialogue and the command both take."""

from spa01.editing.rotation import check_azimuth
from spa01.orientation import parse_orientation
from spa01_tui.wording.numbers import parse_number


def parse_azimuth(answer: str) -> float:
    """Degrees, or a bearing such as ``N30E``."""
    bearing = parse_orientation(answer).azimuth if answer.strip()[:1].isalpha() else None
    return check_azimuth(parse_number(answer)) if bearing is None else bearing
