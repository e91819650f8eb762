"""What a caller can say about a file that does not say it itself."""

from dataclasses import dataclass

from spa01.errors import ParameterError
from spa01.files import PathLike


@dataclass(frozen=True)
class ReadOptions:
    units: str | None = None
    dt: float | None = None
    layout: str | None = None
    """How a table's numbers are arranged: one of ``tables.layout.LAYOUTS``."""
    decimal: str | None = None
    """The decimal mark of a table: ``point`` or ``comma``."""
    inventory: PathLike | None = None
    """The StationXML file that calibrates a record in counts."""


class NotStated(ParameterError):
    """The file leaves something open. Reading again with ``option`` set settles it."""

    option: str
    """The keyword of ``spa01.read`` that answers this."""
    preview: tuple[str, ...] = ()
    """The file's first lines, to help a person answer."""
    choices: tuple[str, ...] = ()


class UnitsNotStated(NotStated):
    template = "the file does not state its units"
    option: str = "units"


class StepNotStated(NotStated):
    template = "the file does not state its time step"
    option: str = "dt"
