"""Three small projects from their estimate on, and a user who fills in what `xlcalc next` leaves blank.

All are credited for seven years from 1 July 2021. Every month is the same in each year, so that the tonnes of
any months can be added up by hand.
"""

from datetime import date

from support.cogeneration import Site
from support.next_period import Next
from support.projects import BASELINE, Project, building, months, option_1
from support.sites import WINTERS, heated, with_gas

import xlcalc

CREDITED = {"Period_start": date(2021, 7, 1), "Period_end": date(2028, 6, 30), "Purpose": "estimate"}
# Tonnes of diesel in each month: 24 in a year.
PUMPING = (1, 1, 2, 3, 3, 3, 3, 2, 2, 2, 1, 1)
YEARLY = {
    "Weather": {"HDD": 2000, "CDD": 400},
    "Occupancy": {"Operating hours (h/week)": 45},
    "Production": {"Area (ha)": 100, "Harvest (t)": 400},
}


def school(electricity=(30, "MWh"), gas=(400, "GJ")):
    """AMS-II.E. Its baseline is 5 MWh a month at 0.5 t/MWh, and WINTERS of gas at 0.056 t/GJ."""
    project = building(with_gas(option_1(tuple(range(2021, 2029)), **CREDITED)), "A")
    project.add("Occupancy", {"Operating hours (h/week)": 45}, ID="A", Year="each year")
    for year in BASELINE:
        project.read("A", "Electricity", months(year), 5, "MWh")
    heated(project, "A", BASELINE)
    return project.read("A", "Electricity", "each year", *electricity).read("A", "Gas", "each year", *gas)


def school_reads(item, month):
    return 4 if item == "Electricity" else 0.8 * WINTERS[month - 1]


def school_saves(month):
    return 1 * 0.5 + 0.2 * WINTERS[month - 1] * 0.056


def farm(diesel=(12, "t")):
    """AMS-II.F. Its baseline is PUMPING of diesel, at 43 GJ/t and 0.074 t/GJ."""
    project = Project("AMS-II.F", "09", **CREDITED).fuel("Diesel", "Gas/Diesel Oil", 43, 0.074)
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year in (*BASELINE, "each year"):
        project.add("Production", YEARLY["Production"], ID="F", Year=year)
    for year in BASELINE:
        for month, tonnes in zip(months(year), PUMPING, strict=True):
            project.read("F", "Diesel", month, tonnes, "t")
    return project.read("F", "Diesel", "each year", *diesel)


def farm_reads(item, month):
    return 0.75 * PUMPING[month - 1]


def farm_saves(month):
    return 0.25 * PUMPING[month - 1] * 43 * 0.074


def plant():
    """AMS-II.H. It displaces the grid at 0.8 t/MWh, and an oil boiler of 80% at 77 t/TJ."""
    project = Site(**CREDITED).grid().boiler().plant("each year", gas=60_000)
    project.sheets["Fuels"] = [row for row in project.sheets["Fuels"] if row["Fuel"] != "Diesel"]
    return project


def plant_reads(item, month):
    return {"Electricity output": 400, "Heat output": 1.6, "Gas": 6000, "Electricity": 8}[item]


def plant_saves(month):
    return 400 * 0.8 + 1.6 / 0.8 * 77 - 6000 * 0.056 - 8 * 0.8


class Period(Next):
    """A workbook from `next`, in a folder of its own."""

    def __init__(self, source, folder, *options):
        folder.mkdir()
        super().__init__(source, folder, *options)

    def monitored(self, reads):
        """Types in the measurements and the answers, and nothing else."""
        for row in self._cells("Readings", Quantity=None):
            row["Quantity"].value = reads(row["Item"].value, int(str(row["From"].value)[5:7]))
            row["Evidence"].value = "bill"
        for sheet, figures in YEARLY.items():
            for row in self._cells(sheet) if sheet in self.book else ():
                for header in figures:
                    row[header].value = row[header].value or figures[header]
        return self.fill("Applicability", {"Answer": "yes"})

    def change(self, sheet, values, **where):
        rows = self._cells(sheet, **where)
        assert rows
        for row in rows:
            for header, value in values.items():
                row[header].value = value
        return self

    def set(self, field, value):
        return self.change("Project", {"Value": value}, Field=field)

    def add(self, sheet, row):
        page = self.book[sheet]
        page.append([row.get(header.value) for header in page[1]])
        return self

    def delete(self, sheet, **where):
        for row in reversed(self._cells(sheet, **where)):
            self.book[sheet].delete_rows(next(iter(row.values())).row)
        return self

    def explain(self, code, subject=None):
        return self.add(
            "Explanations", {"Finding": code, "Applies to": subject, "Explanation": "See the file"}
        )

    def calculate(self):
        self.book.save(self.path)
        return xlcalc.calculate(self.path)
