"""What is refused outright, before it can use up time or memory."""

from xlcalc.reading.cells import letters, quoted

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 200 * MEGABYTE
# For each part of a zipped workbook that is read: a sheet, or the text that its sheets share.
MAX_UNPACKED_BYTES = 600 * MEGABYTE
MAX_ROWS = 600_000
# From A1 to the last filled row and column, blanks included, since all of that is held in memory.
MAX_CELLS = 15_000_000


class UnreadableFileError(Exception):
    """A file that cannot be read at all. The message is one sentence for the user."""


class RefusedError(Exception):
    """Why a file is refused, worded to follow its name."""


def check_extent(sheet: str, height: int, width: int) -> None:
    """Raises RefusedError if a sheet of this height and width is over the limits."""
    if height > MAX_ROWS or height * width > MAX_CELLS:
        raise RefusedError(
            f"has entries down to row {height} and across to column {letters(width - 1)} on sheet "
            f"{quoted(sheet)}, over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells: delete the rows "
            "below the table and the columns beside it, where even a space counts, or split the project"
        )
