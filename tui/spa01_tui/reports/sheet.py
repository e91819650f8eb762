"""A sheet of paper measured in points from its top left corner, and the text written on it."""

from __future__ import annotations

import io
import logging
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from spa01 import __version__
from spa01.errors import MissingExtra, UnknownChoice
from spa01_tui.wording.numbers import WrongAnswer
from spa01_tui.wording.phrases import Language, Phrase, Text, say

if TYPE_CHECKING:
    from matplotlib.axes import Axes

IMAGE_FORMATS = ("png", "svg", "pdf")
INK, GREY, RULE = "#1a1a1a", "#595959", "#b5b5b5"

_FAMILY = "DejaVu Sans"
"""It comes with matplotlib, so that a page is the same on every machine."""
_DOTS_PER_INCH = 200
_STYLE = {
    "font.family": _FAMILY,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "spa01",
    "pdf.fonttype": 42,
    "path.simplify": False,
    "agg.path.chunksize": 10_000,
}
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height


@dataclass(frozen=True)
class Font:
    size: float
    bold: bool = False
    colour: str = INK

    @property
    def leading(self) -> float:
        return 1.3 * self.size

    def width(self, text: str) -> float:
        return self.size * sum(_advance(character, self.bold) for character in text)

    def in_colour(self, colour: str) -> Font:
        return replace(self, colour=colour)

    def shorten(self, text: str, width: float) -> str:
        """``text`` cut in the middle, so that a name's ending shows."""
        if self.width(text) <= width:
            return text
        half = (width - self.width("…")) / 2
        return self._head(text, half) + "…" + self._head(text[::-1], half)[::-1]

    def wrap(self, text: str, width: float, most: int) -> list[str]:
        """At most ``most`` lines, broken at spaces where there are any."""
        lines: list[str] = []
        while self.width(text) > width and len(lines) < most - 1:
            fits = self._head(text, width) or text[0]
            space = text.rfind(" ", 0, len(fits) + 1)
            cut = space if space > len(fits) // 3 else len(fits)
            lines.append(text[:cut].rstrip())
            text = text[cut:].lstrip()
        return [*lines, self.shorten(text, width)]

    def _head(self, text: str, width: float) -> str:
        for count, character in enumerate(text):
            if (width := width - self.width(character)) < 0:
                return text[:count]
        return text


class Sheet:
    def __init__(self, language: Language) -> None:
        from matplotlib.figure import Figure
        from matplotlib.transforms import Affine2D

        self.figure = Figure()
        self._language = language
        self._points = Affine2D()
        self._transform = self._points + self.figure.transFigure
        self.resize(72, 72)

    def resize(self, width: float, height: float) -> None:
        """Set the size, before any axes are added."""
        self.width, self.height = width, height
        self.figure.set_size_inches(width / 72, height / 72)
        self._points.clear().scale(1 / width, -1 / height).translate(0, 1)

    def say(self, text: Text) -> str:
        """``text`` in the sheet's language, with a mark for each character that the font lacks."""
        known = _characters()
        words = unicodedata.normalize("NFC", say(text, self._language))
        return "".join(each if ord(each) in known else "\ufffd" for each in words)

    def write(self, x: float, top: float, text: str, font: Font, align: str = "left") -> None:
        """One line of what ``say`` gave, in the ``font.leading`` points below ``top``."""
        self.figure.text(
            x,
            top + font.size,
            text,
            transform=self._transform,
            fontsize=font.size,
            fontweight="bold" if font.bold else "normal",
            color=font.colour,
            horizontalalignment=align,
        )

    def rule(self, left: float, right: float, y: float, **style: Any) -> None:
        from matplotlib.lines import Line2D

        style = {"color": RULE, "linewidth": 0.5, "solid_capstyle": "butt", **style}
        self.figure.add_artist(Line2D([left, right], [y, y], transform=self._transform, **style))

    def axes(self, box: Box) -> Axes:
        corner = (box.left / self.width, 1 - box.bottom / self.height)
        return self.figure.add_axes((*corner, box.width / self.width, box.height / self.height))


def render(
    draw: Callable[[Sheet], object], title: Text, language: Language, image_format: str
) -> bytes:
    """What ``draw`` puts on a new sheet, as a file's bytes: the same ones every time."""
    if image_format not in IMAGE_FORMATS:
        raise UnknownChoice(quantity="format", value=image_format, choices=IMAGE_FORMATS)
    maker = f"spa01 {__version__}"
    metadata: dict[str, Any] = {
        "png": {"Software": maker},
        "svg": {"Creator": maker, "Date": None},
        "pdf": {"Creator": maker, "CreationDate": None},
    }
    image = io.BytesIO()
    with _own_style():
        sheet = Sheet(language)
        draw(sheet)
        facts = {**metadata[image_format], "Title": sheet.say(title)}
        sheet.figure.savefig(image, format=image_format, dpi=_DOTS_PER_INCH, metadata=facts)
    return image.getvalue()


def format_of(path: str) -> str:
    """The image format that a file's name asks for."""
    if (ending := PurePath(path).suffix.lower()[1:]) not in IMAGE_FORMATS:
        raise WrongAnswer(
            Phrase(
                "el nombre debe terminar en .png, .svg o .pdf",
                "the name must end in .png, .svg or .pdf",
            )
        )
    return ending


def require_matplotlib() -> None:
    """Raise ``MissingExtra`` now, before any work is spent."""
    with _quiet():
        try:
            import_module("matplotlib.figure")
        except ImportError:
            raise MissingExtra(package="matplotlib", extra="report") from None


@contextmanager
def _quiet() -> Iterator[None]:
    """With no handler, matplotlib's remarks on caches and read-only homes reach the terminal."""
    silence = logging.NullHandler()
    loggers = [logging.getLogger(name) for name in ("matplotlib", "fontTools")]
    for logger in loggers:
        logger.addHandler(silence)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeHandler(silence)


@contextmanager
def _own_style() -> Iterator[None]:
    """A user's matplotlibrc does not change the page, and is in force again afterwards."""
    require_matplotlib()
    with _ONE_AT_A_TIME, _quiet():
        from matplotlib import style

        with style.context(["default", _STYLE]):
            yield


def _typeface(bold: bool) -> Any:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    return get_font(findfont(FontProperties(family=_FAMILY, weight="bold" if bold else "normal")))


@cache
def _characters() -> frozenset[int]:
    return frozenset(_typeface(False).get_charmap()).intersection(_typeface(True).get_charmap())


@cache
def _advance(character: str, bold: bool) -> float:
    """A character's width, as a fraction of the font's size."""
    typeface = _typeface(bold)
    typeface.set_size(100, 72)
    typeface.set_text(f"|{character}|")
    wide: int = typeface.get_width_height()[0]
    typeface.set_text("||")
    return float(wide - typeface.get_width_height()[0]) / 6400
