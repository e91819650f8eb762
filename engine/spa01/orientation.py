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


_UP = {"V", "Z", "U", "UD", "UP", "VER", "VERT", "VERTICAL", "ARRIBA"}
_DOWN = {"DOWN", "DWN", "DN", "DU", "ABAJO"}
_CARDINALS = {
    0.0: {"N", "NS", "NORTH", "NORTE", "NORTHSOUTH", "NORTESUR"},
    90.0: {"E", "EW", "EO", "EAST", "ESTE", "EASTWEST", "ESTEOESTE"},
    180.0: {"S", "SN", "SOUTH", "SUR"},
    270.0: {"W", "O", "WE", "OE", "WEST", "OESTE"},
}
_BEARING = re.compile(r"([NS])(\d{1,2}(?:\.\d+)?)([EWO])")
_DEGREES = re.compile(r"(\d{1,3}(?:\.\d+)?)(?:DEG(?:REES)?|GRADOS)?")
_SEED_CODE = re.compile(r"[BCEHS][NGL]([NEZ])")


def parse_orientation(text: str) -> Orientation:
    """Read names such as ``N00E``, ``N-S``, ``S58W``, ``+V``, ``90 Deg`` or ``HNE``."""
    stripped = text.strip()
    reversed_sense = stripped.startswith("-") or stripped.endswith(";-")
    name = re.sub(r"[\s;+\-_°/]", "", stripped.upper()).rstrip(".")
    if seed := _SEED_CODE.fullmatch(name):
        name = seed[1]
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
        eastward = float(bearing[2]) * (1 if bearing[3] == "E" else -1)
        return eastward if bearing[1] == "N" else 180 - eastward
    return next((azimuth for azimuth, names in _CARDINALS.items() if name in names), None)
