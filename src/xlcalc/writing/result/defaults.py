"""The published figures and conversions: each is typed once, beside its source, and has a workbook name."""

from collections.abc import Mapping

from xlcalc.model.expressions.expr import Default
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.page import Page, Styled, unit_cell
from xlcalc.writing.toolkit.sheet import OutputSheet

_HEADERS = (
    "Name in formulas",
    "Description",
    Styled("Value", styles.RIGHT_HEADER),
    Styled("Unit", styles.UNIT_HEADER),
    "Source",
)
_VALUE_COLUMN, _VALUE = 2, styles.TYPED.but(align="right", indent=1)


def write_defaults(sheet: OutputSheet, names: Mapping[Default, str]) -> None:
    page = Page(sheet, [30, 34, 13, 12, 30])
    page.title(
        "Defaults", "Published figures and conversions: the only typed figures outside the input sheets."
    )
    for heading, converts in (("Default values", False), ("Conversions of units", True)):
        if chosen := [default for default in names if default.converts == converts]:
            page.heading(heading)
            page.header(_HEADERS)
        for one in sorted(chosen, key=lambda default: default.description.casefold()):
            row = page.entry(
                [names[one], one.description, Styled(one.value, _VALUE), unit_cell(one.unit), one.source]
            )
            sheet.book.name(names[one], sheet.address(row, _VALUE_COLUMN))
    page.finish()
