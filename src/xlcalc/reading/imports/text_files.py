"""CSV and other text files: their encoding, their separator, and their rows."""

import codecs
import csv
import io
import re
from collections.abc import Collection
from contextlib import suppress
from itertools import compress, count, groupby, islice
from typing import NamedTuple

from xlcalc.model.names import fold
from xlcalc.reading import limits
from xlcalc.reading.cells import Cell
from xlcalc.reading.limits import RefusedError

# UTF-32 comes first, since its mark starts like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# What Windows and macOS save text in. The first is by far the most usual.
_OLDER_ENCODINGS = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp874"),
    *("cp932", "gb18030", "cp949", "big5", "mac_roman", "cp850"),
)
# Of equals, the first is taken. A comma comes last, since numbers and titles hold commas too.
_SEPARATORS = ("\t", ";", "|", ",")
_SPACES = re.compile(r" {2,}")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t;,]*(?:\r\n?|\n)', re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_MARKUP = re.compile(r"\s*(?:<[?!a-zA-Z]|%PDF|\{\s*\"|\[\s*\{)")
# Excel keeps the zeros of an ID that is written like this.
_KEPT_AS_TEXT = re.compile(r'="(.*)"')
_LINES_SAMPLED, _BYTES_SAMPLED = 400, 200_000
_NOT_A_TABLE = "is neither a workbook nor a table of text: export it again as CSV or .xlsx"


class TextTable(NamedTuple):
    """Rows of any length, and for each the number of the line on which it starts."""

    rows: list[list[Cell]]
    lines: list[int]
    # False where the last line has no line break, as in a download that was cut off.
    is_finished: bool


def read_text(data: bytes, expected: Collection[str] = ()) -> TextTable:
    """Splits the bytes of a text file into cells. `expected` headers help to find the encoding.

    Raises RefusedError if the file is no table of text, or is over a limit.
    """
    text = _decoded(data, expected).rstrip("\x00\x1a")
    if _CONTROL.search(text) or _MARKUP.match(text):
        raise RefusedError(_NOT_A_TABLE)
    lines_above = 0
    if declared := _SEPARATOR_LINE.match(text):
        separator: str | None = declared[1]
        text = text[declared.end() :]
        lines_above = 1
    else:
        separator = _separator_of(text)
    line_breaks = max(text.count("\n"), text.count("\r"))
    if line_breaks > limits.MAX_ROWS or text.count(separator or "  ") > limits.MAX_CELLS:
        raise RefusedError(
            f"is over the limit of {limits.MAX_ROWS:,} rows or {limits.MAX_CELLS:,} cells: "
            "export fewer days or longer intervals, or split the project"
        )
    rows, lines = _rows(text, separator, lines_above)
    if '="' in text:
        rows = [[_unwrapped(str(cell)) for cell in row] for row in rows]
    return TextTable(rows, lines, text.endswith(("\n", "\r")))


def _unwrapped(cell: str) -> str:
    wrapped = _KEPT_AS_TEXT.fullmatch(cell)
    return wrapped[1] if wrapped else cell


def _decoded(data: bytes, expected: Collection[str]) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    start = data[:400]
    if encoding is None and 4 * start.count(0) > len(start):
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise RefusedError("is damaged or cut off: export it again") from error
    return _in_older_encoding(data, [fold(word) for word in expected if not word.isascii()])


def _in_older_encoding(data: bytes, expected: list[str]) -> str:
    """A few accents say little about an encoding, so the headers that Imports names decide first."""
    for encoding in _OLDER_ENCODINGS:
        start = fold(data[:_BYTES_SAMPLED].decode(encoding, "replace"))
        if expected and all(word in start for word in expected):
            return data.decode(encoding, "replace")
    # Imported only when needed, to keep start-up short.
    from charset_normalizer import from_bytes

    unusual = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), _LINES_SAMPLED))
    matches = from_bytes(unusual, cp_isolation=list(_OLDER_ENCODINGS))
    best = matches.best()
    is_western = best is None or any(
        "cp1252" in match.could_be_from_charset and match.chaos <= best.chaos for match in matches
    )
    return data.decode("cp1252" if is_western or best is None else best.encoding, "replace")


def _separator_of(text: str) -> str | None:
    """The separator that cuts the lines most evenly. None stands for runs of spaces.

    A sign that stands in every row of data, such as a decimal comma, is missing from the headers. So the true
    separator has the longer run of lines with the same number of cells.
    """
    sample = list(islice(io.StringIO(text[:_BYTES_SAMPLED], newline=""), _LINES_SAMPLED))
    runs: dict[str, int] = {}
    for separator in _SEPARATORS:
        with suppress(csv.Error):
            rows = csv.reader(sample, delimiter=separator, skipinitialspace=True)
            widths = [len(row) for row in rows if row]
            # A row may lack its last cells. Commas are so common in text that they must match exactly.
            kinds = widths if separator == "," else [min(width, 3) for width in widths]
            runs[separator] = max((len(list(run)) for width, run in groupby(kinds) if width > 1), default=0)
    best = max(runs, key=runs.__getitem__, default=",")
    spaced = sum(bool(_SPACES.search(line.strip())) for line in sample)
    separated = sum(best in line for line in sample)
    return None if spaced > separated else best


def _rows(text: str, separator: str | None, lines_above: int) -> tuple[list[list[Cell]], list[int]]:
    """The rows that are not empty lines, and the number of the line on which each starts."""
    # StringIO would hold four bytes for each letter.
    file = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    if separator is None:
        numbered = [(number, line.strip()) for number, line in enumerate(file, 1) if line.strip()]
        return [[*_SPACES.split(line)] for _, line in numbered], [number for number, _ in numbered]
    reader = csv.reader(file, delimiter=separator, skipinitialspace=True)
    rows: list[list[Cell]] = []
    lines = []
    # Equal cells share one string, which saves most of the memory that a long file takes.
    shared = dict[Cell, Cell]().setdefault
    read = 0
    try:
        if '"' not in text:  # then each line is one row, which is faster to number
            rows = [[*map(shared, row, row)] for row in reader]
            return list(filter(None, rows)), list(compress(count(lines_above + 1), rows))
        for row in reader:
            # A quote that is never closed takes the rows after it into its own cell.
            if reader.line_num > read + 1 and any(_holds_rows(cell, separator, len(row)) for cell in row):
                raise csv.Error
            if row:
                rows.append([*map(shared, row, row)])
                lines.append(lines_above + read + 1)
            read = reader.line_num
    except csv.Error as error:
        if '"' not in text:
            raise RefusedError(_NOT_A_TABLE) from error
        raise RefusedError(
            f"has a quotation mark on line {lines_above + read + 1} that is not closed: remove it, or export the "
            "file again"
        ) from error
    return rows, lines


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    later_lines = cell.splitlines()[1:]
    return any(line.count(separator) >= max(1, width - 1) for line in later_lines)
