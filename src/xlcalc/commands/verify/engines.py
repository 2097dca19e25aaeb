"""Recalculation by two libraries that share no code with xlcalc. Neither uses the stored values."""

import io
import re
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

from xlcalc.reading.cells import Broken, column_of

FORMULAS, FORMUALIZER = "formulas", "formualizer"
# `formulas` needs about 4 ms for a formula, and some time for each other cell. This keeps it near 5 s.
MOST_FORMULAS, MOST_BYTES = 1000, 150_000

# The values of a sheet's first so many rows and columns.
Recalculated = Callable[[str, int, int], list[list[Any]]]

_KEY = re.compile(r"'\[[^\]]*\](.*)'!([A-Z]+)(\d+)")


def by_formulas(data: bytes, folder: Path) -> Recalculated:
    import formulas
    from formulas.tokens.operand import XlError

    # Under a plain name, since the library reads a file's name as part of each address.
    copy = folder / "received.xlsx"
    copy.write_bytes(data)
    # It draws progress bars.
    with redirect_stderr(io.StringIO()):
        solution = formulas.ExcelModel().loads(str(copy)).finish().calculate()
    values = {}
    for key, cells in solution.items():
        if found := _KEY.fullmatch(str(key)):
            value = cells.value[0, 0]
            place = found[1].replace("''", "'").upper(), int(found[3]) - 1, column_of(found[2])
            if isinstance(value, XlError):
                values[place] = Broken(str(value))
            # An empty cell is a Token, and a number may be NumPy's.
            elif type(value).__name__ != "Token":
                values[place] = value.item() if hasattr(value, "item") else value
    return lambda sheet, height, width: [
        [values.get((sheet.upper(), row, column), "") for column in range(width)] for row in range(height)
    ]


def _as_cell(value: Any) -> Any:
    """formualizer gives None for an empty cell, and a dict for an error value."""
    if type(value) is dict:
        return Broken(f"#{value.get('kind')}")
    return "" if value is None else value


def by_formualizer(data: bytes) -> Recalculated:
    import formualizer

    book = formualizer.load_workbook_bytes(data)
    book.evaluate_all()

    def values(sheet: str, height: int, width: int) -> list[list[Any]]:
        rows = book.sheet(sheet).get_values(formualizer.RangeAddress(sheet, 1, 1, height, width))
        return [list(map(_as_cell, row)) for row in rows]

    return values
