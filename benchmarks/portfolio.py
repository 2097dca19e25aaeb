"""Made-up input workbooks of any size, one maker for each methodology.

Usage: python benchmarks/portfolio.py KIND SIZE FILE
"""

import csv
import random
import sys
from datetime import date, datetime, timedelta
from pathlib import Path

import xlsxwriter

BASELINE, PERIOD = (2017, 2018, 2019), (2021, 2022, 2023)
YEARS = (*BASELINE, *PERIOD)


class Workbook:
    def __init__(self, methodology, version, option=None):
        self.random, self.sheets = random.Random(1), {}
        self.exports = {}
        fields = {"Methodology": methodology, "Version": version, "Option": option}
        if methodology != "TOOL07":
            fields |= {"Project start date": date(2020, 3, 1)}
            fields |= {"Period start": date(2021, 1, 1), "Period end": date(2023, 12, 31)}
            gas = ("Gas", "Natural Gas", 0.036, "GJ/m3", 0.056, "tCO2/GJ", "made up")
            self.add("Fuels", "Fuel|IPCC fuel|NCV|NCV unit|EF_CO2|EF_CO2 unit|Source of data", *gas)
        for name, value in fields.items():
            if value is not None:
                self.add("Project", "Field|Value", name, value)
        if methodology.startswith("AMS"):
            self.parameter("EF_EL", 0.7, "tCO2/MWh")
            self.parameter("ER_PDD", 1_000_000, "tCO2e")
        if version == "12.0":
            self.parameter("TDL", 6, "%")

    def add(self, sheet, headers, *row):
        self.sheets.setdefault(sheet, [headers.split("|")]).append(row)

    def parameter(self, symbol, value, unit):
        self.add(
            "Parameters", "Data / Parameter|Value|Data unit|Source of data", symbol, value, unit, "made up"
        )

    def read(self, owner, item, years, yearly, unit, monthly=False):
        times = [f"{year}-{month:02}" for year in years for month in range(1, 13)] if monthly else years
        for time in times:
            quantity = round(yearly * len(years) / len(times) * self.random.uniform(0.9, 1.1), 1)
            self.add(
                "Readings", "ID|Item|From|Quantity|Unit|Evidence", owner, item, time, quantity, unit, "bill"
            )

    def consume(self, owner, baseline=BASELINE, period=PERIOD, monthly=False):
        """Electricity and gas, a fifth lower in the period."""
        size = self.random.uniform(0.5, 1.5)
        for item, yearly, unit in (("Electricity", 20_000, "kWh"), ("Gas", 1500, "m3")):
            self.read(owner, item, baseline, yearly * size, unit, monthly)
            self.read(owner, item, period, yearly * size * 0.8, unit, monthly)

    def building(self, name, kind="retrofit", category="Office"):
        row = name, category, kind, "City", self.random.randint(150, 300)
        self.add("Buildings", "ID|Category|Type|Region|GFA (m2)", *row)

    def export(self, sheet):
        """Moves a sheet's rows to a CSV file, which Imports names."""
        self.exports[f"{sheet}.csv"] = self.sheets.pop(sheet)
        return self

    def save(self, path):
        for name, rows in self.exports.items():
            file = Path(f"{Path(path).with_suffix('')}-{name}")
            with file.open("w", newline="", encoding="utf-8") as text:
                csv.writer(text).writerows(rows)
            self.add("Imports", "File", file.name)
        with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
            for name, rows in self.sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)


def names(size):
    return [f"B{number:05}" for number in range(size)]


def option_1(size, monthly=False):
    book = Workbook("AMS-II.E", "12.0", 1)
    for year in YEARS:
        book.add("Weather", "Region|Year|HDD|CDD|Base temperature (C)", "City", year, 2000, 400, 18)
    for name in names(size):
        book.building(name)
        book.consume(name, monthly=monthly)
        for year in PERIOD:
            book.add("Occupancy", "ID|Year|Operating hours (h/week)", name, year, 45)
    return book


def with_gaps(size):
    """Monthly bills, of which every building lacks one in the monitoring period. They are filled."""
    book = option_1(size, monthly=True)
    book.add("Project", "Field|Value", "Missing data", "conservative")
    lost = _one_bill_each(book, size)
    book.sheets["Readings"] = [row for row in book.sheets["Readings"] if tuple(row[:3]) not in lost]
    return book


def with_doubts(size):
    """Monthly bills, of which every building has one typed at a hundredth. Their tonnes are given up."""
    book = option_1(size, monthly=True)
    book.add("Project", "Field|Value", "Doubtful readings", "conservative")
    mistyped = _one_bill_each(book, size)
    rows = book.sheets["Readings"]
    for number, row in enumerate(rows[1:], 1):
        if row[:3] in mistyped:
            rows[number] = (*row[:3], round(row[3] / 100, 1), *row[4:])
    return book


def _one_bill_each(book, size):
    """The ID, item and month of one bill of each building, in the monitoring period."""
    months = [f"{year}-{month:02}" for year in PERIOD for month in range(2, 12)]
    return {(name, "Electricity", book.random.choice(months)) for name in names(size)}


def by_the_hour(size, interleaved=False):
    """`size` meters, read by the hour through the baseline and one year. `interleaved` sorts the rows by time."""
    book = option_1(0)
    book.sheets["Project"] = [
        ("Period end", date(2021, 12, 31)) if row[0] == "Period end" else row
        for row in book.sheets["Project"]
    ]
    del book.sheets["Fuels"]
    hours = (datetime(2017, 1, 1) + timedelta(hours=number) for number in range(1826 * 24))
    hours = [f"{hour:%Y-%m-%dT%H:%M}+01:00" for hour in hours if hour.year != 2020]
    rows = [(name, hour) for name in names(size) for hour in hours]
    for name, hour in sorted(rows, key=lambda row: row[1]) if interleaved else rows:
        quantity = round(book.random.uniform(1, 4) * (0.8 if hour >= "2021" else 1), 2)
        book.add(
            "Readings",
            "ID|Item|From|Quantity|Unit|Evidence",
            name,
            "Electricity",
            hour,
            quantity,
            "kWh",
            "log",
        )
    for name in names(size):
        book.building(name)
        book.add("Occupancy", "ID|Year|Operating hours (h/week)", name, 2021, 45)
    return book


def benchmarked(size, option):
    """Nine in ten units are in one ranked sample."""
    book = Workbook("AMS-II.E", "12.0", option)
    for number, name in enumerate(names(size)):
        baseline, period = (BASELINE, ()) if number % 10 else ((), PERIOD)
        book.building(name, "benchmark" if baseline else "retrofit", "Single-family")
        book.consume(name, baseline, period)
        for year in (*baseline, *period) if option == 3 else ():
            book.add("Occupancy", "ID|Year|Occupants", name, year, book.random.randint(2, 5))
    return book


def version_10(size):
    book = Workbook("AMS-II.E", "10")
    for name in names(size):
        book.building(name)
        book.consume(name)
    return book


def farms(size):
    book = Workbook("AMS-II.F", "09")
    for name in names(size):
        book.add("Farms", "ID|Type|Crop", name, "retrofit", "Wheat")
        book.consume(name)
        for year in YEARS:
            book.add(
                "Production", "ID|Year|Area (ha)|Harvest (t)", name, year, 50, book.random.randint(180, 220)
            )
    return book


def cogeneration(size):
    """One plant displaces the grid and `size` boilers."""
    book, headers = Workbook("AMS-II.H", "01"), "ID|Kind|Status|Service end|Heat capacity (MW)"
    book.add("Equipment", headers, "Grid", "grid", "existing")
    book.add("Equipment", headers, "Plant", "CHP", "project", None, size * 0.01)
    book.read("Grid", "Electricity output", BASELINE, 5 * size, "MWh")
    for item, yearly, unit in (
        ("Electricity output", 4, "MWh"),
        ("Heat output", 25, "GJ"),
        ("Gas", 1500, "m3"),
    ):
        book.read("Plant", item, PERIOD, yearly * size, unit)
    book.read("Plant", "Electricity", PERIOD, 0, "MWh")
    for name in names(size):
        book.add("Equipment", headers, name, "boiler", "existing", date(2035, 1, 1), 0.01)
        book.read(name, "Heat output", BASELINE, 28, "GJ")
        book.read(name, "Gas", BASELINE, 1000, "m3")
    return book


def fuel_processes(size):
    book = Workbook("TOOL03", "03.0")
    for name in names(size):
        book.read(name, "Gas", PERIOD, 1500, "m3")
    return book


def grid(size):
    book, figures = Workbook("TOOL07", "07.0"), "Generation (MWh)|Emissions (tCO2)"
    for number, name in enumerate(names(size)):
        made = book.random.randint(10_000, 90_000)
        emitted, must_run = (0, "yes") if number % 4 == 0 else (made * book.random.uniform(0.4, 1.1), "no")
        for year in range(2016, 2021):
            book.add("Plants", f"ID|Year|{figures}|Low-cost/must-run", name, year, made, emitted, must_run)
        started = date.fromordinal(date(2019, 12, 31).toordinal() - book.random.randint(0, 9000))
        book.add("Build margin", f"ID|Commissioned|{figures}|CDM", name, started, made, emitted, "no")
    return book


MAKERS = {
    "option1": option_1,
    "option1-monthly": lambda size: option_1(size, monthly=True),
    "gaps": with_gaps,
    "doubts": with_doubts,
    "imports": lambda size: option_1(size, monthly=True).export("Readings"),
    "hourly": by_the_hour,
    "hourly-interleaved": lambda size: by_the_hour(size, interleaved=True),
    "hourly-csv": lambda size: by_the_hour(size).export("Readings"),
    "option1-csv": lambda size: option_1(size).export("Readings"),
    "option2": lambda size: benchmarked(size, 2),
    "option3": lambda size: benchmarked(size, 3),
    "v10": version_10,
    "farms": farms,
    "cogeneration": cogeneration,
    "TOOL03": fuel_processes,
    "TOOL07": grid,
}

if __name__ == "__main__":
    kind, size, path = sys.argv[1:]
    MAKERS[kind](int(size)).save(path)
