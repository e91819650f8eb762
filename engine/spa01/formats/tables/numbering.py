"""Channel numbers in a table that has other columns among its accelerations."""

from __future__ import annotations

from dataclasses import dataclass

from spa01.errors import ParameterError
from spa01.record import Record


class ChannelNumberUnclear(ParameterError):
    template = "{number} may mean column '{column}' or channel '{listed}': give the name instead"
    number: int
    column: str
    listed: str


@dataclass(frozen=True, eq=False)
class TableRecord(Record):
    """A record whose channels can also be chosen by their column in the file."""

    columns: tuple[str, ...] = ()
    """For each column that is not time, the name of its channel, or an empty string."""

    def index(self, wanted: int | str) -> int:
        """A typed number may count the file's columns; an int always counts ``channels``."""
        text = wanted.strip() if isinstance(wanted, str) else ""
        names = [channel.name for channel in self.channels]
        if text.isdecimal() and len(text) < 9 and 1 <= (number := int(text)) <= len(self.columns):
            column = self.columns[number - 1]
            if column in names and number > len(names):
                return names.index(column)
            if column in names and column != names[number - 1]:
                raise ChannelNumberUnclear(
                    number=number, column=column, listed=names[number - 1], path=self.source or None
                )
        return super().index(wanted)
