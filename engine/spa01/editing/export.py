"""Writing a record with its acceleration in units other than the engine's."""

from dataclasses import replace
from itertools import chain

from spa01.errors import Notice, ParameterError
from spa01.files import PathLike, write_atomically
from spa01.formats import writers
from spa01.formats.writing.columns import dump_column, dump_record_csv
from spa01.record import Record
from spa01.storage.records import SERIES_TITLES
from spa01.units import canonical_units, unit_size

_DUMPS = {"csv": dump_record_csv, "column": dump_column}
FREE_UNIT_FORMATS = tuple(_DUMPS)


class FormatFixesUnits(ParameterError):
    template = "the {format} format is always in {units}: use csv or column for other units"
    format: str
    units: str


def write_in_units(
    record: Record, path: PathLike, format: str, units: str | None, *, overwrite: bool = False
) -> tuple[Notice, ...]:
    """As ``writers.write``, with the acceleration, and its title, in ``units`` if given."""
    own_units = "g" if format == "at2" else "cm/s2"
    if units is None or (size := unit_size(units)) == unit_size(own_units):
        return writers.write(record, path, format, overwrite=overwrite)
    if format not in _DUMPS:
        raise FormatFixesUnits(format=format, units=own_units)
    if format in writers.ONE_CHANNEL_FORMATS and len(record.channels) > 1:
        raise writers.OneChannelOnly(format=format, channels=tuple(c.name for c in record.channels))
    record, notices = writers.fitted(record, format)
    channels = tuple(replace(one, acceleration=one.acceleration / size) for one in record.channels)
    pieces = _DUMPS[format](replace(record, channels=channels))
    title = f"acceleration ({canonical_units(units)})"
    titles = next(pieces).replace(SERIES_TITLES["acceleration"], title)
    write_atomically(path, chain([titles], pieces), overwrite=overwrite)
    return notices
