"""The DOS look, in the sixteen colours that all colour terminals have and that cost few bytes."""

from rich.style import Style

_INK = {
    "normal": "bright_white",
    "title": "bold bright_yellow",
    "dim": "bright_cyan",
    "frame": "white",
    "faint": "cyan",
    "good": "bright_green",
    "warning": "bright_yellow",
    "error": "bold bright_white on red",
    "answer": "bold bright_yellow",
    "key": "bold bright_yellow",
    "cursor": "black on white",
    "curve0": "bright_yellow",
    "curve1": "bright_white",
    "curve2": "bright_green",
    "curve3": "bright_magenta",
    "curve4": "bright_cyan",
    "curve5": "bright_red",
    "bar": "black on cyan",
    "bar alert": "bright_white on red",
    "hint": "black on white",
    "hint key": "red on white",
}
COLOUR = {name: Style(bgcolor="blue") + Style.parse(ink) for name, ink in _INK.items()}

_BOLD = ("title", "error", "warning", "answer", "key", "hint key")
_REVERSED = ("cursor", "bar", "bar alert")
MONOCHROME = {
    name: Style(bold=name in _BOLD or None, reverse=name in _REVERSED or None) for name in _INK
}
