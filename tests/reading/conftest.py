import pytest
from support.input_files import Outcome, write_book


@pytest.fixture
def read(tmp_path):
    """Writes a workbook with the given sheets, and reads it."""

    def write_and_read(sheets=None, adjust=None, options=None, **named):
        return Outcome(write_book(tmp_path / "input.xlsx", (sheets or {}) | named, adjust, options))

    return write_and_read
