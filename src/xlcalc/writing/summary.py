"""The Summary sheet."""

from xlcalc.model.calculation import Calculation
from xlcalc.model.links import cell
from xlcalc.writing.addresses import Layout
from xlcalc.writing.page import Page
from xlcalc.writing.sheet import Sheet


def write_summary(sheet: Sheet, layout: Layout, calculation: Calculation) -> None:
    page = Page(sheet, [16] * 6)
    page.title("Summary")
    columns = calculation.by_year
    if columns:
        rows = [
            [year, *(layout.formula(cell(c.column, n), sheet.name) for c in columns)]
            for n, year in enumerate(calculation.years)
        ]
        rows.append(["Total", *(layout.formula(c.total, sheet.name) for c in columns)])
        rows.append(["Annual average", *(layout.formula(c.average, sheet.name) for c in columns)])
        page.table(["Year", *(c.header for c in columns)], rows, totals=2)
        for number, column in enumerate(columns, 1):
            if column.name:
                sheet.book.name(column.name, sheet.address(page.row - 2, number))
    for figure in calculation.figures:
        row = page.line([figure.label, layout.formula(figure.expr, sheet.name), figure.unit], [4, 1, 1])
        if figure.name:
            sheet.book.name(figure.name, sheet.address(row, 4))
