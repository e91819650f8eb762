"""Where tests find their data, and put their own."""

from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parent.parent
SAMPLES = PROJECT / "samples"
RECORDS = PROJECT.parent / "shared" / "records"


def real_record(name):
    """The path of an agency's record. The test is skipped where the collection is absent."""
    if not RECORDS.is_dir():
        pytest.skip("the real records (../shared/records) are not on this machine")
    return RECORDS / name


def saved(folder, content, name="record"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
