"""Several workbooks at once. Each office saves 40 MWh a year at 0.5 tCO2/MWh, so 20 t."""

import json
from datetime import date

import openpyxl
import pytest
from support import spreadsheets
from support.grids import tool05
from support.office import xlcalc_command
from support.projects import Project, office, option_1
from support.spreadsheets import named_value, needs_libreoffice

import xlcalc
from xlcalc.commands.programme.activities import run_activity
from xlcalc.commands.programme.overlaps import find_overlaps

pytestmark = pytest.mark.slow


def metered(name, meter, **fields):
    return office(option_1(**fields), name, after=None).read(
        name, "Electricity", 2021, 60, "MWh", Meter=meter
    )


@pytest.fixture(scope="module")
def programme(tmp_path_factory):
    folder = tmp_path_factory.mktemp("programme")
    metered("A", "M1").save(folder / "first.xlsx")
    metered("B", "m1", Period_start=date(2021, 10, 20)).save(folder / "same meter.xlsx")
    office(option_1((2022, 2023))).parameter("ER_DEFICIT", 7, "tCO2e").save(folder / "later.xlsx")
    office(option_1(Purpose="ex ante")).save(folder / "estimate.xlsx")
    office(option_1(), after=None).save(folder / "gap.xlsx")
    for name in ("broken.xlsx", "~$first.xlsx", "old.result.xlsx", "old.errors.xlsx", "notes.txt"):
        (folder / name).write_text("not a workbook")
    done = xlcalc_command(folder, "--json")
    return folder, done.exit_code, json.loads(done.stdout)


def test_one_bad_workbook_does_not_stop_the_others(programme):
    folder, status, printed = programme
    statuses = {
        activity["file"].removeprefix(str(folder))[1:]: activity["status"]
        for activity in printed["activities"]
    }
    assert {name for name, status in statuses.items() if status == "errors"} == {"broken.xlsx", "gap.xlsx"}
    assert (len(statuses), status) == (6, 2)
    assert (folder / "later.result.xlsx").exists() and (folder / "gap.errors.xlsx").exists()


def test_totals_leave_out_estimates_and_deduct_deficits(programme):
    folder, _, printed = programme
    summary = folder / "programme.summary.xlsx"
    assert (
        printed["total"]["claimable"] == named_value(summary, "ER_claimable") == 20 + 4 + 33
    )  # 73 days earn 4 t
    assert named_value(summary, "ER_total") == pytest.approx(64)
    assert named_value(summary, "ER_ex_ante") == pytest.approx(20)


def test_only_the_same_days_are_counted_twice(programme):
    (finding,) = programme[2]["findings"]
    assert all(
        part in finding["message"]
        for part in ("meter", "first.xlsx", "same meter.xlsx", "2021-10-20 to 2021-12-31")
    )


def test_fingerprints_are_those_of_the_results(programme):
    folder = programme[0]
    listed = {
        row[0]: row[-1]
        for row in openpyxl.load_workbook(folder / "programme.summary.xlsx")["Activities"].values
    }
    assert listed["first.xlsx"] == named_value(folder / "first.result.xlsx", "input_fingerprint")


@needs_libreoffice
def test_the_totals_are_live(programme, tmp_path):
    summary = programme[0] / "programme.summary.xlsx"
    bare = spreadsheets.without_stored_values(summary, tmp_path / "bare.xlsx")
    (saved,) = spreadsheets.saved_by_libreoffice([bare], tmp_path / "saved")
    stored = spreadsheets.stored_formulas(summary)
    assert len(stored) > 20
    assert spreadsheets.differences(stored, spreadsheets.stored_formulas(saved)) == {}


def test_wildcards_name_clashes_and_an_output_folder(tmp_path):
    for folder in ("north", "south"):
        (tmp_path / folder).mkdir()
        office(option_1()).save(tmp_path / folder / "site.xlsx")
    done = xlcalc_command(tmp_path / "*" / "s*.xlsx", "-o", tmp_path / "all.xlsx", "--strict")
    assert (done.exit_code, "holds the same inputs as" in done.stdout) == (1, True)
    assert xlcalc.check(tmp_path / "south" / "site.result.xlsx").total.claimable == 20
    done = xlcalc_command(tmp_path / "north", tmp_path / "south", "-o", tmp_path / "out")
    assert (done.exit_code, "would overwrite" in done.stdout) == (2, True)
    assert xlcalc_command(tmp_path / "out").exit_code == 2


def test_the_tools_emissions_are_totalled_by_kind_and_apart_from_estimates(tmp_path):
    """A MWh gives 0.5 x (1 + 10%) = 0.55 t."""
    mill = tool05().read("Mill", "Electricity", 2021, 60, "MWh")
    mill.read("Depot", "Electricity", 2021, 20, "MWh", Scenario="leakage").save(tmp_path / "mill.xlsx")
    tool05().read("Shop", "Electricity", 2021, 100, "MWh", Scenario="baseline").save(tmp_path / "shop.xlsx")
    tool05().set(Purpose="ex ante").read("Mill", "Electricity", 2021, 80, "MWh").save(tmp_path / "plan.xlsx")
    xlcalc_command(tmp_path)
    summary = tmp_path / "programme.summary.xlsx"
    totals = [named_value(summary, name) for name in ("PE_total", "BE_total", "LE_total", "PE_ex_ante")]
    assert totals == pytest.approx([33, 55, 11, 44])
    assert "fuel" not in str(list(openpyxl.load_workbook(summary)["Summary"].values))


def overlaps(folder, **projects):
    activities = [run_activity(one.save(folder / f"{name}.xlsx"), None) for name, one in projects.items()]
    assert all(one.fingerprint for one in activities)
    return [(one.kind, one.first.stem, one.second.stem) for one in find_overlaps(activities)]


def test_a_sites_fuel_and_its_electricity_are_not_counted_twice(tmp_path):
    power = tool05().read("Mill", "Electricity", 2021, 60, "MWh")
    fuel = Project("TOOL03", "03.0").fuel("Diesel", "Gas/Diesel Oil", 43, 0.074)
    fuel.read("Mill", "Diesel", 2021, 10, "t")
    assert overlaps(tmp_path, power=power, fuel=fuel) == []
    assert overlaps(tmp_path, power=power, again=power) == [("unit", "again", "power")]


def test_an_activity_does_not_overlap_itself(tmp_path):
    both = tool05().read("Mill", "Electricity", 2021, 60, "MWh", Meter="Main")
    assert overlaps(tmp_path, both=both.read("Shop", "Electricity", 2021, 20, "MWh", Meter="main")) == []
