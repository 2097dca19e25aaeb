"""Small input workbooks for the tests of reading."""

import re
import zipfile
from datetime import date
from typing import NamedTuple

import xlsxwriter

from xlcalc.methods.ams_ii_e.templates import OPTION_1
from xlcalc.model.findings import Findings
from xlcalc.reading import open_book, read_inputs

PROJECT = [
    ["Field", "Value"],
    ["Methodology", "AMS-II.E"],
    ["Version", "12.0"],
    ["Project start date", date(2020, 3, 1)],
    ["Period start", date(2021, 1, 1)],
    ["Period end", date(2021, 12, 31)],
]
BUILDINGS = [["ID", "Category", "Type", "Region"], ["A", "Office", "retrofit", "City"]]
HEADERS = ["ID", "Item", "From", "To", "Quantity", "Unit"]


def reading(quantity=100, start=2021, end=None, unit="kWh", id="A"):
    return [id, "Electricity", start, end, quantity, unit]


class Shown(NamedTuple):
    value: object
    number_format: str | int


class Formula(NamedTuple):
    text: str
    stored: object


def write_book(path, sheets, adjust=None, options=None):
    """A valid workbook with `sheets` put in; a sheet given as None is left out."""
    sheets = {"Project": PROJECT, "Buildings": BUILDINGS, "Readings": [HEADERS, reading()]} | sheets
    options = {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False} | (options or {})
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in sheets.items():
            if rows is None:
                continue
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, Formula):
                        sheet.write_formula(row, column, cell.text, None, cell.stored)
                    elif isinstance(cell, Shown):
                        sheet.write(row, column, cell.value, book.add_format({"num_format": cell[1]}))
                    else:
                        sheet.write(row, column, cell)
        if adjust:
            adjust(book)
    return path


def rewrite(path, change, parts=r"xl/worksheets/sheet\d+\.xml"):
    """Pass the text of some parts of a zipped workbook through `change`."""
    with zipfile.ZipFile(path) as source:
        contents = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for name, data in contents.items():
            target.writestr(name, change(data.decode()) if re.fullmatch(parts, name) else data)
    return path


class Outcome:
    def __init__(self, path, template=OPTION_1):
        findings = Findings()
        self.inputs = read_inputs(open_book(path), template, findings)
        self.findings = list(findings)
        self.found = [(finding.code, str(finding.place)) for finding in self.findings]

    def column(self, key, sheet="Readings"):
        return [record[key] for record in self.inputs[sheet]]

    @property
    def values(self):
        tables = {name: [record.values for record in sheet] for name, sheet in self.inputs.sheets.items()}
        return tables | {"Project": self.inputs.project.values}
