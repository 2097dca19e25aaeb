"""The fingerprint follows the meaning of the inputs and nothing else."""

import random
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from support.projects import Project, months
from support.small_calculation import TEMPLATE, input_sheet, small_calculation, small_inputs
from support.spreadsheets import needs_libreoffice, saved_by_libreoffice

import xlcalc
from xlcalc.model.fingerprint import fingerprint
from xlcalc.model.periods import Span
from xlcalc.pipeline import run
from xlcalc.writing import Origin, write_result

READINGS = TEMPLATE.sheet("Readings")


def with_readings(rows):
    inputs = small_inputs()
    inputs.sheets["Readings"] = input_sheet("Readings", READINGS.columns, rows, first_row=20)
    return inputs


def test_layout_and_the_users_own_columns_play_no_part():
    rows = [dict(reversed(record.values.items())) for record in reversed(small_inputs()["Readings"].records)]
    inputs = with_readings(rows)
    inputs["Readings"].records[0].extras = {"Tariff": "night"}
    inputs["Readings"].records[0].entered = {"quantity": "=40*2"}
    del inputs.sheets["Meters"]
    assert fingerprint(inputs) == fingerprint(small_inputs())


@pytest.mark.parametrize(
    ("sheet", "row", "key", "value"),
    [
        ("Readings", 0, "quantity", 100_000.000_000_001),
        ("Readings", 0, "from", Span.of_month(2021, 1)),
        ("Readings", 0, "evidence", "Bill 7"),
        ("Parameters", 1, "value", 0.1),  # in place of 10%
        ("Project", 0, "title", "Three shops"),
    ],
)
def test_any_change_of_meaning_shows(sheet, row, key, value):
    inputs = small_inputs()
    (inputs.project if sheet == "Project" else inputs[sheet].records[row]).values[key] = value
    assert fingerprint(inputs) != fingerprint(small_inputs())


def test_a_repeated_row_and_values_swapped_between_rows_show():
    a, b = {"id": "A", "quantity": 1.0}, {"id": "B", "quantity": 2.0}
    variants = ([a, b], [a, b, b], [a | {"quantity": 2.0}, b | {"quantity": 1.0}])
    assert len({fingerprint(with_readings(rows)) for rows in variants}) == 3


@needs_libreoffice
def test_it_survives_libreoffice_rounding_to_15_digits(tmp_path):
    chance = random.Random(7)
    row = small_inputs()["Readings"].records[1].values
    numbers = [chance.random() * 10 ** chance.randint(-7, 16) for _ in range(1000)]
    inputs = with_readings([row | {"quantity": number} for number in numbers])
    calculation = small_calculation(inputs)
    calculation.by_year = []  # These readings leave a year without a value.
    write_result(tmp_path / "result.xlsx", TEMPLATE, calculation, Origin("a.xlsx", ""))
    (path,) = saved_by_libreoffice([tmp_path / "result.xlsx"], tmp_path / "saved", timeout=120)
    saved = [float(cell.value) for cell in openpyxl.load_workbook(path)["Readings"]["D"][1:]]
    assert saved != numbers
    assert fingerprint(with_readings([row | {"quantity": number} for number in saved])) == fingerprint(inputs)


def test_a_result_holds_the_digits_that_were_digested_so_that_any_save_keeps_them(tmp_path):
    chance = random.Random(3)
    numbers = [float(f"{chance.randrange(10**14, 10**15)}5e-11") for _ in range(200)]
    row = small_inputs()["Readings"].records[1].values

    def digest(quantities):
        return fingerprint(with_readings([row | {"quantity": float(number)} for number in quantities]))

    calculation = small_calculation(with_readings([row | {"quantity": number} for number in numbers]))
    calculation.by_year = []  # These readings leave a year without a value.
    write_result(tmp_path / "result.xlsx", TEMPLATE, calculation, Origin("a.xlsx", ""))
    held = [cell.value for cell in openpyxl.load_workbook(tmp_path / "result.xlsx")["Readings"]["D"][1:]]
    assert digest(f"{number:.15g}" for number in numbers) != digest(numbers)
    assert {digest(f"{number:.{digits}g}" for number in held) for digits in (15, 17)} == {digest(numbers)}


@pytest.mark.parametrize("zone", ["", "+05:30"])
def test_financial_years_typical_years_and_hours_go_there_and_back(tmp_path, zone):
    project = Project("TOOL03", "03.0", Financial_year_starts="April", Purpose="ex ante")
    project.set(
        Project_start_date=date(2011, 1, 1), Period_start=date(2011, 12, 1), Period_end=date(2011, 12, 31)
    )
    project.fuel("Coal", "Other bituminous coal", 25, 0.1, Year="2011-12")
    project.read("Kiln", "Coal", ["2010-11", "2011-12"], 366, "t").read("Dryer", "Coal", months(2011), 1, "t")
    # The financial year that holds this December has 366 days.
    project.read("Oven", "Coal", "each year", 366, "t")
    for half in range(62):
        start, end = (datetime(2011, 12, 1) + timedelta(hours=12 * n) for n in (half, half + 1))
        project.read("Boiler", "Coal", f"{start}{zone}", 0.5, "t", To=f"{end}{zone}")
    source = project.save(tmp_path / "a.xlsx")
    result = xlcalc.calculate(source)
    # December: 31 t, 1 t, 31 t and 31 t, at 2.5 tCO2 each.
    assert result.total.project == pytest.approx(94 * 2.5)
    assert fingerprint(run(result.output).calculation.inputs) == fingerprint(run(source).calculation.inputs)
    assert xlcalc.verify(result.output).passed
