"""Earthquake accelerogram processing, in cm and s. The names below are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from spa01.errors import DataError, Notice, ParameterError, Spa01Error
    from spa01.formats.reader import read
    from spa01.record import Channel, Record
    from spa01.spectra.response import response_spectra
    from spa01.storage.results import load, save

__version__ = "1.0.0"

__all__ = [
    "Channel",
    "DataError",
    "Notice",
    "ParameterError",
    "Record",
    "Spa01Error",
    "load",
    "read",
    "response_spectra",
    "save",
]

# Names load on first use, so that a front end can start before NumPy does.
_MODULES = {
    "errors": ("DataError", "Notice", "ParameterError", "Spa01Error"),
    "formats.reader": ("read",),
    "record": ("Channel", "Record"),
    "spectra.response": ("response_spectra",),
    "storage.results": ("load", "save"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"spa01.{module}"), name)
        raise AttributeError(f"module 'spa01' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
