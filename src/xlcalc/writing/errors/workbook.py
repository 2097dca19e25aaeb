"""The errors workbook: a copy of the user's file with each bad cell marked and explained."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import count, zip_longest
from pathlib import Path
from typing import IO
from xml.parsers.expat import ExpatError

from xlcalc.model.findings import Effect, RunFinding
from xlcalc.system.paths import is_same_file
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.book import OutputBook
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.measure import values_width
from xlcalc.writing.toolkit.output import OutputError, replacing
from xlcalc.writing.toolkit.values import printable

Grids = Mapping[str, list[list[object]]]

_VALUES_ONLY = (
    "This copy has the values of your file, but not its formulas or formatting, so correct your own file."
)
_LONGEST_SHEET_NAME = 31


def _legal_name(name: str, taken: Iterable[str]) -> str:
    """Other programs allow sheet names that Excel does not."""
    stem = re.sub(r"[\[\]:*?/\\]", "_", printable(name))[:_LONGEST_SHEET_NAME].strip("'") or "Sheet"
    used = {other.lower() for other in taken}
    names = (stem if n == 1 else f"{stem[: _LONGEST_SHEET_NAME - 6]} ({n})" for n in count(1))
    return next(candidate for candidate in names if candidate.lower() not in used)


def _plain_copy(grids: Grids) -> tuple[IO[bytes], dict[str, str]]:
    book = OutputBook("")
    file = io.BytesIO()
    names: dict[str, str] = {}
    for name, grid in grids.items():
        names[name] = _legal_name(name, names.values())
        sheet = book.sheet(names[name])
        sheet.raw.hide_gridlines(0)
        if columns := [LongColumn(values, styles.PLAIN) for values in zip_longest(*grid)]:
            sheet.set_widths([max(9, values_width(column.values, styles.PLAIN, 40)) for column in columns])
            sheet.put_long_table(0, columns)
    book.save(file, None)
    return file, names


def _marked(
    source: Path | IO[bytes], findings: Sequence[RunFinding], renamed: Mapping[str, str], *remarks: str
) -> bytes:
    # Imported here because a run without errors has no need of it.
    from xlcalc.writing.errors.marking import mark
    from xlcalc.writing.errors.package import EditablePackage

    with zipfile.ZipFile(source) as archive:
        package = EditablePackage(archive)
        file = io.BytesIO()
        mark(package, findings, renamed, remarks)
        package.save(file)
    return file.getvalue()


def write_errors(
    path: Path, source: Path, findings: Iterable[RunFinding], grids: Callable[[], Grids]
) -> None:
    """Write a copy of the workbook `source` to `path`, with the findings listed and their cells marked.

    `grids` gives each sheet's values from A1 on. It is called only if `source` is no plain .xlsx.
    """
    path = Path(path)
    source = Path(source)
    ranks = list(Effect)
    if is_same_file(path, source):
        raise OutputError(f"{path.name} is the input, and is never overwritten; rename it and run again.")
    worst_first = sorted(findings, key=lambda finding: ranks.index(finding.effect))
    try:
        copy = _marked(source, worst_first, {})
    except (OSError, zipfile.BadZipFile, zlib.error, ExpatError, ValueError, LookupError):
        plain, renamed = _plain_copy(grids())
        copy = _marked(plain, worst_first, renamed, _VALUES_ONLY)
    with replacing(path) as file:
        file.write(copy)
