"""Expected tonnes follow from support.office: 0.5 t for each MWh."""

import json
import random
from datetime import date

import openpyxl
import pytest
from support.grids import tool05
from support.office import office, xlcalc_command
from support.seeds import each_seed
from support.spreadsheets import (
    ROOT,
    SAMPLES,
    needs_libreoffice,
    saved_by_libreoffice,
    stored_formulas,
    without_stored_values,
)

import xlcalc

pytestmark = pytest.mark.slow


@pytest.fixture
def diff(tmp_path):
    def run(old, new):
        paths = [
            side.save(tmp_path / f"{name}.xlsx") if hasattr(side, "save") else side
            for name, side in (("old", old), ("new", new))
        ]
        outcome = xlcalc_command("diff", *paths, "--json", "-o", tmp_path)
        assert outcome.exit_code == 0
        return json.loads(outcome.stdout)

    return run


def inputs(found):
    return [
        tuple(change[key] for key in ("change", "row", "column", "old", "new")) for change in found["inputs"]
    ]


def codes(found, side):
    return [finding["code"] for finding in found["findings"][side]]


def test_a_corrected_reading_with_its_tonnes_by_year_and_unit(diff):
    found = diff(office(), office({"B": 160}))
    assert inputs(found) == [("changed", "B, Electricity, 2021", "Quantity", "150 MWh", "160 MWh")]
    assert found["inputs"][0]["new_cell"] == "E9"
    assert (
        found["years"][0]["reductions"] == found["total"]["claimable"] == {"old": 35, "new": 30, "change": -5}
    )
    assert found["units"] == [{"id": "B", "old": 25, "new": 20, "change": -5}]


@each_seed(3)
def test_order_case_units_and_spelt_out_defaults_are_no_change(diff, seed):
    other = office(Purpose="monitoring", Version="v10")
    other.sheets["Parameters"][0] |= {"Data / Parameter": "EF_EL,k,y", "Value": 500, "Data unit": "kg/MWh"}
    for row in other.sheets["Readings"]:
        days = {"From": date(row["From"], 1, 1), "To": date(row["From"], 12, 31)}
        row |= {"ID": row["ID"].lower(), "Quantity": row["Quantity"] * 3.6, "Unit": "GJ", **days}
    random.Random(seed).shuffle(other.sheets["Readings"])
    found = diff(office(), other)
    assert (found["inputs"], found["units"], found["findings"]) == ([], [], {"opened": [], "closed": []})
    assert found["total"]["reductions"]["change"] == 0


def test_the_same_number_in_another_unit_is_a_change(diff):
    other = office()
    other.sheets["Readings"][-1]["Unit"] = "GJ"
    assert inputs(diff(office(), other)) == [
        ("changed", "B, Electricity, 2021", "Quantity", "150 MWh", "150 GJ")
    ]


def test_a_share_is_the_same_in_per_cent_and_as_a_fraction(diff):
    sides = [
        office().parameter("ANNEX_I_SHARE", *value) for value in (("10%", "%"), (10, "%"), (0.1, "fraction"))
    ]
    assert [inputs(diff(sides[0], side)) for side in sides[1:]] == [[], []]


def test_added_and_removed_rows_and_the_findings_that_they_close(diff):
    new = office().parameter("ER_PDD", 30, "tCO2e", Year=2021)
    for sheet in ("Buildings", "Readings"):
        new.sheets[sheet] = [row for row in new.sheets[sheet] if row["ID"] == "A"]
    found = diff(office(), new)
    assert [change[:2] for change in inputs(found)][:2] == [("added", "ER_PDD, 2021"), ("removed", "B")]
    assert len(found["inputs"]) == 6
    assert (codes(found, "opened"), codes(found, "closed")) == ([], ["estimate-missing"])
    assert found["units"] == [{"id": "B", "old": 25, "new": 0, "change": -25}]


def test_one_of_several_deliveries(diff):
    def with_deliveries(*sizes):
        project = office()
        for size in sizes:
            project.fuel("Diesel", "Gas/diesel oil", 43, 0.074, Delivered=size, Delivered_unit="t")
        return project

    found = diff(with_deliveries(1, 2, 3), with_deliveries(3, 5, 1))
    assert inputs(found) == [("changed", "Diesel", "Delivered", "2 t", "5 t")]


def test_a_finding_whose_figures_moved_is_still_open(diff):
    old, new = (office({"B": used}).parameter("ER_PDD", 20, "tCO2e", Year=2021) for used in (150, 160))
    assert "above-estimate" in [finding.code for finding in new.check().findings]
    assert diff(old, new)["findings"] == {"opened": [], "closed": []}


def test_a_side_with_errors(diff):
    found = diff(office({"B": "lots"}), office())
    assert inputs(found) == [("changed", "B, Electricity, 2021", "Quantity", "(not understood)", "150 MWh")]
    assert (found["old"]["status"], found["total"]["reductions"]) == (
        "errors",
        {"old": None, "new": 35, "change": None},
    )
    assert [finding["severity"] for finding in found["findings"]["closed"]] == ["error"]


def test_a_side_with_no_known_methodology(diff):
    found = diff(office(Methodology="AMS-X"), office())
    assert (found["inputs"], codes(found, "closed")) == ([], ["methodology-unknown"])
    assert "not compared" in found["remarks"][0]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_an_input_and_its_result_do_not_differ(diff, sample, tmp_path):
    found = diff(sample, xlcalc.calculate(sample, tmp_path).output)
    assert (found["inputs"], found["units"], found["findings"]) == ([], [], {"opened": [], "closed": []})


def test_margins_of_a_grid(diff, tmp_path):
    sample, book = ROOT / "samples" / "TOOL07.xlsx", openpyxl.load_workbook(ROOT / "samples" / "TOOL07.xlsx")
    next(row for row in book["Project"] if row[0].value == "Crediting period number")[1].value = "second"
    book.save(tmp_path / "second.xlsx")
    grid = diff(sample, tmp_path / "second.xlsx")["grid"]
    # The weights go from 0.5 and 0.5 to 0.25 and 0.75.
    assert grid["cm"]["change"] == pytest.approx(0.25 * (grid["bm"]["old"] - grid["om"]["old"]))
    assert grid["om"]["change"] == grid["bm"]["change"] == 0


def test_the_terminal_and_the_workbook_beside_new(tmp_path):
    old = office().save(tmp_path / "old.xlsx")
    new = xlcalc.calculate(office({"B": 160}, Project_title="=1+1").save(tmp_path / "new.xlsx")).output
    output = xlcalc_command("diff", old, new).output
    assert "B, Electricity, 2021, Quantity: 150 MWh -> 160 MWh" in output
    assert "-5.00" in output
    stored = stored_formulas(tmp_path / "new.diff.xlsx")
    assert {sheet for sheet, _ in stored} == {"Summary", "Units"}
    assert stored["Units", "D2"] == -5


@needs_libreoffice
def test_the_changes_are_live(diff, tmp_path):
    path = diff(office(), office({"B": 160}))["output"]
    (fresh,) = saved_by_libreoffice([without_stored_values(path, tmp_path / "bare.xlsx")], tmp_path / "saved")
    assert stored_formulas(fresh) == stored_formulas(path)


def test_neither_file_is_overwritten(tmp_path):
    old, new = office().save(tmp_path / "old.xlsx"), office().save(tmp_path / "new.xlsx")
    before = old.read_bytes()
    assert xlcalc_command("diff", old, new, "-o", old).exit_code == 2
    assert old.read_bytes() == before


def test_hours_single_dates_and_dials_are_told_apart(diff):
    def project(hour, billed, multiplier, unit):
        made = office().add("Buildings", ID="C", Type="retrofit")
        for number, quantity in enumerate((5, hour, 5)):
            made.read("C", "Electricity", f"2021-01-01 0{number}:00", quantity, unit)
        for month, quantity in ((2, 7), (3, billed)):
            made.read("C", "Electricity", None, quantity, "MWh", To=date(2021, month, 20))
        return made.read(
            "C", "Electricity", date(2021, 6, 2), 9, "kWh", Recorded_as="dial", Multiplier=multiplier
        )

    assert inputs(diff(project(5, 7, 20, "kWh"), project(6, 8, 40, "Units"))) == [
        ("changed", "C, Electricity, 2021-01-01 01:00", "Quantity", "5 kWh", "6 Units"),
        ("changed", "C, Electricity, to 2021-03-20", "Quantity", "7 MWh", "8 MWh"),
        ("changed", "C, Electricity, 2021-06-02", "Multiplier", "20", "40"),
    ]


def test_a_financial_year_is_its_days_however_it_is_written(diff):
    old, new = (office(Financial_year_starts="April") for _ in range(2))
    old.read("A", "Leakage", "2021-22", 1, "tCO2").read("B", "Leakage", "2021-22", 1, "tCO2")
    new.read("A", "Leakage", (date(2021, 4, 1), date(2022, 3, 31)), 1, "tCO2").read(
        "B", "Leakage", "FY 21/22", 2, "tCO2"
    )
    assert inputs(diff(old, new)) == [("changed", "B, Leakage, FY 2021-22", "Quantity", "1 tCO2", "2 tCO2")]


def test_a_kind_of_emissions_that_one_side_lacks_counts_as_zero(diff):
    """20 MWh x 0.5 x (1 + 10%) = 11 t."""
    old, new = (tool05().read("Mill", "Electricity", 2021, 60, "MWh") for _ in range(2))
    found = diff(old, new.read("Depot", "Electricity", 2021, 20, "MWh", Scenario="leakage"))
    assert found["total"]["leakage"] == pytest.approx({"old": 0, "new": 11, "change": 11})
