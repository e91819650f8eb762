"""Which way a channel points, from the many ways that agencies write it."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Orientation:
    """The direction of positive motion. All fields keep their defaults when it is unknown."""

    azimuth: float | None = None
    """Degrees clockwise from north, for a horizontal channel."""
    vertical: bool = False
    downward: bool = False

    @property
    def known(self) -> bool:
        return self.vertical or self.azimuth is not None


_UP = {"V", "Z", "U", "UD", "UP", "VE", "VER", "VRT", "VERT", "VERTICAL", "UPDOWN", "ARRIBA"}
_DOWN = {"DOWN", "DWN", "DN", "DU", "ABAJO"}
_CARDINALS = {
    0.0: {"N", "NS", "NORTH", "NORTE", "NORTHSOUTH", "NORTESUR"},
    90.0: {"E", "EW", "EO", "EAST", "ESTE", "EASTWEST", "ESTEOESTE"},
    180.0: {"S", "SN", "SOUTH", "SUR"},
    270.0: {"W", "O", "WE", "OE", "WEST", "OESTE"},
}
# Typists write the letter O for a zero: NOOE, N9OE.
_BEARING = re.compile(r"([NS])((?:\d[\dO]{0,2}|O[\dO])(?:\.\d{1,9})?)([EWO])")
_DEGREES = re.compile(r"(\d{1,3}(?:\.\d{1,9})?)(?:DEG(?:REES)?|GRADOS)?")
_CHANNEL_CODE = re.compile(r"[BCDEHS][NGLH]([NEZ])|(NS|EW|UD)[12]")


def parse_orientation(text: str) -> Orientation:
    """Read names such as ``N00E``, ``N-S``, ``S58W``, ``+V``, ``90 Deg`` or ``HNE``."""
    bearing, _, axis = text.strip().partition(";")
    reversed_sense = bearing.startswith("-") or axis.strip() == "-" or bearing.endswith("(-)")
    orientation = _parse_name(bearing, reversed_sense)
    if orientation.known or not axis:
        return orientation
    return _parse_name(axis, axis.lstrip().startswith("-"))


def _parse_name(text: str, reversed_sense: bool) -> Orientation:
    name = re.sub(r"[\s;+\-_°º/()]", "", text.upper()).rstrip(".")
    if code := _CHANNEL_CODE.fullmatch(name):
        name = code[1] or code[2]
    if name in _UP | _DOWN:
        return Orientation(vertical=True, downward=(name in _DOWN) != reversed_sense)
    if degrees := _DEGREES.fullmatch(name):
        angle = float(degrees[1])
        if angle > 360:
            return Orientation()
        return Orientation((-angle if reversed_sense else angle) % 360)
    azimuth = _named_azimuth(name)
    if azimuth is None:
        return Orientation()
    return Orientation((azimuth + 180 * reversed_sense) % 360)


def _named_azimuth(name: str) -> float | None:
    if bearing := _BEARING.fullmatch(name):
        angle = float(bearing[2].replace("O", "0"))
        eastward = angle if bearing[3] == "E" else -angle
        if angle <= 360:
            return eastward if bearing[1] == "N" else 180 - eastward
    return next((azimuth for azimuth, names in _CARDINALS.items() if name in names), None)
