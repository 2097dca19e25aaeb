"""Small input workbooks for tests, written with the contract's headers and none of xlcalc's code."""

import tempfile
from datetime import date
from pathlib import Path

import xlsxwriter

import xlcalc

BASELINE = (2017, 2018, 2019)


class Project:
    """Rows are dicts by header. By default: project start in 2020, and the year 2021 as the period."""

    def __init__(self, methodology="AMS-II.E", version="12.0", **fields):
        self.fields = {
            "Methodology": methodology,
            "Version": version,
            "Option": 1 if (methodology, version) == ("AMS-II.E", "12.0") else None,
            "Project start date": date(2020, 3, 1),
            "Period start": date(2021, 1, 1),
            "Period end": date(2021, 12, 31),
        }
        self.sheets = {}
        self.set(**fields)

    def set(self, **fields):
        """Project fields, with _ for each space: set(Missing_data="no credit")."""
        self.fields |= {name.replace("_", " "): value for name, value in fields.items()}
        return self

    def add(self, sheet, row=None, **cells):
        """Keyword cells have _ for each space; other headers go in `row`."""
        spaced = {name if name == "EF_CO2" else name.replace("_", " "): x for name, x in cells.items()}
        self.sheets.setdefault(sheet, []).append({**(row or {}), **spaced})
        return self

    def parameter(self, symbol, value, unit, **cells):
        row = {"Data / Parameter": symbol, "Value": value, "Data unit": unit, "Source of data": "test"}
        return self.add("Parameters", row, **cells)

    def fuel(self, name, ipcc, ncv=None, ef=None, ncv_unit="GJ/t", row=None, **cells):
        """`ef` is in tCO2/GJ."""
        values = {"NCV": ncv, "NCV unit": ncv and ncv_unit, "EF_CO2": ef, "EF_CO2 unit": ef and "tCO2/GJ"}
        named = {"Fuel": name, "IPCC fuel": ipcc, "Source class": "supplier", "Source of data": "test"}
        return self.add("Fuels", {**named, **values, **(row or {})}, **cells)

    def read(self, owner, item, when, quantity, unit, **cells):
        """`when` is a year, a month as text, a (first, last) pair of dates, or several of these."""
        is_pair = isinstance(when, tuple) and isinstance(when[0], date)
        for time in when if isinstance(when, list | tuple | range) and not is_pair else [when]:
            first, last = time if isinstance(time, tuple) else (time, None)
            row = {"ID": owner, "Item": item, "From": first, "To": last, "Quantity": quantity, "Unit": unit}
            self.add("Readings", {**row, "Evidence": "bill"}, **cells)
        return self

    def save(self, path):
        project = [
            {"Field": name, "Value": value} for name, value in self.fields.items() if value is not None
        ]
        with xlsxwriter.Workbook(
            path, {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
        ) as book:
            for name, rows in {"Project": project, **self.sheets}.items():
                sheet, headers = (
                    book.add_worksheet(name),
                    list(dict.fromkeys(key for row in rows for key in row)),
                )
                sheet.write_row(0, 0, headers)
                for number, row in enumerate(rows, 1):
                    sheet.write_row(number, 0, [row.get(header) for header in headers])
        return Path(path)

    def check(self):
        """The outcome, with no file left behind."""
        with tempfile.TemporaryDirectory() as folder:
            return xlcalc.check(self.save(Path(folder, "project.xlsx")))


def months(year):
    return [f"{year}-{month:02}" for month in range(1, 13)]


def found(result, code):
    """The findings with this code."""
    return [finding for finding in result.findings if finding.code == code]


def errors(result):
    """Each error as (code, "Sheet!Cell")."""
    return [(f.code, f"{f.sheet}!{f.cell}") for f in result.findings if f.severity == "error"]


def option_1(years=(2021,), factor=0.5, losses=0, **fields):
    """An option 1 project in one region with steady weather; by default 0.5 tCO2/MWh and no losses."""
    project = Project(Period_start=date(years[0], 1, 1), Period_end=date(years[-1], 12, 31)).set(**fields)
    return with_weather(project.parameter("EF_EL", factor, "tCO2/MWh").parameter("TDL", losses, "%"), years)


def with_weather(project, years):
    for year in (*BASELINE, *years):
        project.add("Weather", {"Base temperature (C)": 18}, Region="City", Year=year, HDD=2000, CDD=400)
    project.years = years
    return project


def building(project, name, kind="retrofit", category="Office", area=1000, row=None, **cells):
    return project.add(
        "Buildings",
        {"GFA (m2)": area, **(row or {})},
        ID=name,
        Category=category,
        Type=kind,
        Region="City",
        **cells,
    )


def office(project, name="A", before=100, after=60, hours=45, kind="retrofit", **cells):
    """A unit in use `hours` a week, with yearly electricity in MWh; None leaves those readings out."""
    building(project, name, kind, **cells)
    for year in BASELINE if kind == "similar" else project.years:
        project.add("Occupancy", {"Operating hours (h/week)": hours}, ID=name, Year=year)
    if before is not None:
        project.read(name, "Electricity", BASELINE, before, "MWh")
    if after is not None:
        project.read(name, "Electricity", project.years, after, "MWh")
    return project


def reductions(project):
    result = project.check()
    assert result.total, errors(result)
    return result.total.reductions
