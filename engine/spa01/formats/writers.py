"""Writing a record in a format that other programs read."""

from spa01.errors import UnknownChoice
from spa01.files import PathLike, write_atomically
from spa01.record import Record
from spa01.storage.document import DataTable
from spa01.storage.records import TIME, series_columns
from spa01.storage.spreadsheet import dump_csv


def write(record: Record, path: PathLike, format: str, *, overwrite: bool = False) -> None:
    if format != "csv":
        raise UnknownChoice(quantity="format", value=format, choices=("csv",))
    columns = {
        title if title == TIME else f"{channel.name} {title}": values
        for channel in record.channels
        for title, values in series_columns(channel).items()
    }
    write_atomically(path, dump_csv(DataTable("", columns)), overwrite=overwrite)
