"""The part of Audit that lists the files and sheets that rows were imported from."""

from xlcalc.model.records import Inputs, Record
from xlcalc.schema.sheets.imports import IMPORTED_FILES
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.page import Page, Styled

_SPANS = (1, 4, 1, 2, 1)
_LABEL = styles.LABEL.but(bold=True)
_COUNT = styles.CELL.figure("#,##0")
_TOTAL = styles.CELL.figure("#,##0.00")
_RIGHT = styles.HEADER.but(align="right")


def write_imported_files(page: Page, inputs: Inputs) -> None:
    """Lists each source with its SHA-256, rows and total. Writes nothing if nothing was imported."""
    listing = inputs.sheets.get(IMPORTED_FILES.name)
    if not listing:
        return
    page.text(
        "Rows were imported from these sources. This workbook holds the rows, each with its file and line, and "
        "needs no other file. Rows that two sources both have are counted once, but are in the total of each."
    )
    page.header(["Source", "Its name", Styled("Rows", _RIGHT), Styled("Total", _RIGHT), "Unit"], _SPANS)
    for record in listing:
        figures = Styled(record["rows"], _COUNT), Styled(record["total"], _TOTAL)
        label = Styled(f"For {record['into']}", _LABEL)
        page.entry([label, _name(record), *figures, record["unit"]], _SPANS)
        digest = record["sha256"] or "That of the input file, which holds this sheet"
        page.entry([Styled("Its SHA-256", styles.LABEL), digest], (1, page.columns - 1))


def _name(record: Record) -> str:
    sheet = f"sheet {record['sheet']}" if record["sheet"] else None
    return ", ".join(filter(None, (record["file"], sheet)))
