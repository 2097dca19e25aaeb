"""What stays the same when a spreadsheet program saves a formula or a value in its own way."""

import math
import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import Any

from xlcalc.commands.verify.alignment import Alignment
from xlcalc.model.periods import serial
from xlcalc.reading.cells import Broken, plain

_TEXT = r'"(?:[^"]|"")*"'
_SHEET = r"(?:'((?:[^']|'')+)'|([^\W\d][\w.]*))!"
_REFERENCE = re.compile(
    rf"{_TEXT}|(?:{_SHEET})?(?<![\w.$])\$?([A-Z]{{1,3}})\$?(\d+)(?::\$?([A-Z]{{1,3}})\$?(\d+))?(?![\w(!])"
)
_TOKEN = re.compile(rf"({_TEXT})|{_SHEET}|((?<![\w.$])\d+\.?\d*(?:[Ee][-+]?\d+)?)|[\w.$]+(?![\w.$!])|\s+")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffd-\uffff]")
_DAY = timedelta(days=1)


def _token(found: re.Match[str]) -> str:
    text, quoted, bare, number = found.groups()
    if quoted or bare:
        return f"'{(quoted or bare).upper()}'!"
    return text or (f"{float(number):.15g}" if number else found[0].strip().replace("$", "").upper())


def same_formula(first: str, second: str) -> bool:
    """Whether two formulas differ only in quotes round a sheet's name, $ signs, spaces, case or how a number is
    spelt.
    """
    return first == second or _TOKEN.sub(_token, first) == _TOKEN.sub(_token, second)


def after_moves(formula: str, here: str, alignments: Mapping[str, Alignment]) -> str | None:
    """`formula` as a spreadsheet rewrites it when rows come and go; None if it loses a cell that it needs."""
    lost = []

    def move(found: re.Match[str]) -> str:
        quoted, bare, left, top, right, bottom = found.groups()
        sheet = quoted.replace("''", "'") if quoted else bare or here
        if left is None or sheet not in alignments:
            return found[0]
        rows = alignments[sheet].moved(int(top) - 1, int(bottom or top) - 1)
        if rows is None:
            lost.append(found[0])
            return found[0]
        cells = f"{left}{rows[0] + 1}" + (f":{right}{rows[1] + 1}" if right else "")
        return found[0][: found[0].rfind("!") + 1] + cells

    moved = _REFERENCE.sub(move, formula)
    return None if lost else moved


def stored(cell: Any) -> Any:
    """Return the number or text that a cell holds, whatever its format."""
    if type(cell) is float or isinstance(cell, Broken):
        return cell
    match value := plain(cell):
        case str():
            text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
            return _UNPRINTABLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n")).strip()
        case datetime():
            return serial(value) + stored(value.time())
        case date():
            return serial(value)
        case time():
            return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second) / _DAY
        case timedelta():
            return value / _DAY
    return "" if value is None else value


def same_value(first: Any, second: Any, relative: float = 1e-14, absolute: float = 0) -> bool:
    """Whether two cells hold the same value; by default, to the 15 digits that a spreadsheet keeps."""
    first = stored(first)
    second = stored(second)
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=relative, abs_tol=absolute)
    return bool(first == second)


def shown(cell: Any) -> str:
    """Return a cell's value or formula as text that is short enough for a message."""
    value = plain(cell)
    if isinstance(value, str):
        text = " ".join(value.split())
        text = text if len(text) <= 120 else f"{text[:117]}..."
        if not text:
            return "nothing"
        return text if text.startswith(("=", "#")) else f'"{text}"'
    return f"{value:.15g}" if isinstance(value, float) else str(value)
