"""Opening any record. Its format is told by its content, never by its name."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from spa01.checks import check_record
from spa01.errors import DataError, Spa01Error
from spa01.files import PathLike
from spa01.formats import asa, caltech, peer
from spa01.formats.options import ReadOptions
from spa01.formats.source import Source
from spa01.formats.tables import reader as tables
from spa01.record import Record
from spa01.storage.document import MAGIC
from spa01.storage.results import load_source


class UnknownFormat(DataError):
    template = "this is not an accelerogram in any format that spa01 reads"


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source, ReadOptions], Record]


FORMATS = (
    Format("ASA 2.0", asa.recognises, asa.read),
    Format("Caltech Volume I", caltech.recognises_volume_1, caltech.read),
    Format("Caltech Volume II", caltech.recognises_volume_2, caltech.read),
    Format("PEER AT2", peer.recognises, peer.read),
    Format("table", tables.recognises, tables.read),
)


def read(
    path: PathLike,
    *,
    units: str | None = None,
    dt: float | None = None,
    layout: str | None = None,
    decimal: str | None = None,
    inventory: PathLike | None = None,
) -> Record:
    options = ReadOptions(units=units, dt=dt, layout=layout, decimal=decimal, inventory=inventory)
    source = Source.open(path)
    try:
        if source.data.startswith(MAGIC.encode()):
            stored: Record = load_source(source, "record")
            return stored
        found = next((known for known in FORMATS if known.recognises(source)), None)
        if found is None:
            raise UnknownFormat
        record = found.read(source, options)
    except Spa01Error as error:
        raise error.at(path=source.path) from None
    record = replace(record, source=source.path, format=record.format or found.name)
    warnings = (*record.warnings, *check_record(record))
    return replace(record, warnings=tuple(note.at(path=source.path) for note in warnings))
