"""Storing any result, and opening it again."""

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

from spa01.errors import DataError, Spa01Error
from spa01.files import PathLike, write_atomically
from spa01.formats.source import Source
from spa01.record import Record
from spa01.storage.document import (
    Document,
    Storable,
    StoredFileDamaged,
    dump_document,
    parse_document,
    parse_title,
)
from spa01.storage.records import record_from_document, record_to_document
from spa01.storage.spreadsheet import dump_csv

_CLASSES = {
    "fourier": "spa01.spectra.fourier:FourierSpectrum",
    "response-spectra": "spa01.spectra.response:ResponseSpectra",
    "rotd": "spa01.spectra.rotd:RotatedSpectra",
    "measures": "spa01.measures:RecordMeasures",
    "comparison": "spa01.displacement.comparison:Comparison",
    "ratio": "spa01.site.ratio:SpectralRatio",
    "average": "spa01.site.average:AverageRatio",
    "rvt": "spa01.site.rvt:RvtSpectra",
    "bessel-spectrum": "spa01.hydro.spectrum:BesselSpectrum",
    "dam-pressure": "spa01.hydro.pressure:DamPressure",
}
"""Where each kind of result is defined. A module is imported only when its kind is opened."""


class UnknownKind(DataError):
    template = "holds a '{kind}' result, which this spa01 does not know: upgrade it"
    kind: str


class WrongKind(DataError):
    template = "holds a stored '{kind}' result, but '{wanted}' is needed here"
    kind: str
    wanted: str


def to_document(result: Record | Storable) -> Document:
    return record_to_document(result) if isinstance(result, Record) else result.to_document()


def save(result: Record | Storable, path: PathLike, *, overwrite: bool = False) -> None:
    """Store a record or a result whole. A name that ends in ``.csv`` exports its table instead."""
    if not os.fspath(path).lower().endswith(".csv"):
        write_atomically(path, dump_document(to_document(result)), overwrite=overwrite)
    elif isinstance(result, Record):
        from spa01.formats.writers import write

        write(result, path, "csv", overwrite=overwrite)
    else:
        write_atomically(path, dump_csv(result.to_document().tables[0]), overwrite=overwrite)


def load(path: PathLike) -> Any:
    """Open what ``save`` stored, as the class that it was stored from."""
    return load_source(Source.open(path))


def load_source(source: Source, wanted: str | None = None) -> Any:
    """Rebuild a stored result, which must be of the ``wanted`` kind if one is named."""
    try:
        document = parse_document(source.text)
        if wanted not in (None, document.kind):
            raise WrongKind(kind=document.kind, wanted=str(wanted), line=1)
        return _builder(document.kind)(document)
    except Spa01Error as error:
        raise error.at(path=source.path) from None
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise StoredFileDamaged(text=str(error).strip("'")[:40], path=source.path) from error


def stored_kind(source: Source) -> str:
    return parse_title(source.head[0])


def _builder(kind: str) -> Callable[[Document], Any]:
    if kind == "record":
        return record_from_document
    if kind not in _CLASSES:
        raise UnknownKind(kind=kind[:40], line=1)
    module, name = _CLASSES[kind].split(":")
    builder: Callable[[Document], Any] = getattr(import_module(module), name).from_document
    return builder
