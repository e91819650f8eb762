"""Where tests find their data."""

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
