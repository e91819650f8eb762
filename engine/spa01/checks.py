"""What may be wrong with a record, told from its samples alone."""

from spa01.errors import Notice, ZeroSignal
from spa01.record import Record


def check_record(record: Record) -> tuple[Notice, ...]:
    """Warnings about each channel's samples."""
    return tuple(ZeroSignal(channel=c.name) for c in record.channels if not c.acceleration.any())
