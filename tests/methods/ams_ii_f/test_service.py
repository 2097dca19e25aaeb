"""A small harvest, service by area, and own solar power. The farm burnt 10 t of diesel a year, and now burns 6."""

from datetime import date

import openpyxl
import pytest
from support.projects import BASELINE, Project, found, reductions
from support.sites import explained, severities

import xlcalc

approx = pytest.approx
COEF = 43 * 0.0741  # the IPCC's central figures for diesel


def farm(area=100, harvest=400, diesel=6, header="Harvest (t)", **fields):
    project = Project("AMS-II.F", "09", **fields).fuel("Diesel", "Gas/Diesel Oil")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year in BASELINE:
        project.add("Production", {"ID": "F", "Year": year, "Area (ha)": 100, header: 400})
    project.add("Production", {"ID": "F", "Year": 2021, "Area (ha)": area, header: harvest})
    return project.read("F", "Diesel", BASELINE, 10, "t").read("F", "Diesel", 2021, diesel, "t")


def questions(result):
    """The findings about farms and readings that are more than notes."""
    sheets = ("Production", "Farms", "Readings", "Fuels")
    return [f.code for f in result.findings if f.severity != "note" and f.sheet in sheets]


def rows_of(project, tmp_path, sheet):
    result = xlcalc.calculate(project.save(tmp_path / "farm.xlsx"))
    cells = openpyxl.load_workbook(result.output, data_only=True)[sheet].iter_rows(values_only=True)
    return [row for row in ([cell for cell in row if cell is not None] for row in cells) if row]


def tonnes_beside(rows, words):
    (row,) = (row for row in rows if str(row[0]).startswith(words))
    return next(cell for cell in reversed(row) if isinstance(cell, int | float))


@pytest.mark.parametrize(
    ("area", "harvest", "diesel", "earned"),
    [
        (100, 360, 6, 9 - 6),
        (100, 160, 6, 0),
        (100, 0, 6, 0),
        # The farm burns more than before: that loss stands, and the harvest does not deepen it.
        (100, 160, 12, 10 - 12),
        # Half the land does make a loss, and only that counts.
        (50, 40, 6, 5 - 6),
    ],
)
def test_a_small_harvest_may_take_a_gain_but_makes_no_loss(area, harvest, diesel, earned):
    assert reductions(farm(area, harvest, diesel)) == approx(earned * COEF, abs=1e-9)


@pytest.mark.parametrize(
    ("area", "harvest", "cell", "tonnes"), [(100, 160, "D5", 4 * COEF), (70, 400, "C5", 3 * COEF)]
)
def test_a_cut_of_over_a_tenth_draws_a_note(area, harvest, cell, tonnes):
    result = farm(area, harvest).check()
    (note,) = found(result, "service-cut")
    assert (note.severity, note.cell, note.tonnes) == ("note", cell, approx(-tonnes))
    assert all(words in note.message for words in ("Wheat", "2021", f"{tonnes:.1f} t"))
    assert not questions(result)


def test_a_cut_of_a_tenth_draws_none():
    assert not found(farm(90, 360).check(), "service-cut")


def test_summary_shows_each_cut_and_the_loss_that_is_spared(tmp_path):
    rows = rows_of(farm(80, 160), tmp_path, "Summary")
    assert tonnes_beside(rows, "Baseline of land") == approx(2 * COEF)
    assert tonnes_beside(rows, "Further cut") == approx(2 * COEF)
    assert tonnes_beside(rows, "A small harvest does not make the reductions negative") == approx(
        (6 - 4) * COEF
    )


@pytest.mark.parametrize(("harvest", "added"), [(400, 0), (340, 1.5), (160, 4)])
def test_service_by_area_is_always_a_deviation_with_the_tonnes_that_it_adds(tmp_path, harvest, added):
    project = farm(harvest=harvest, Service_measured_by="area")
    assert reductions(project) == approx(4 * COEF)
    rows = rows_of(project, tmp_path, "Summary")
    assert tonnes_beside(rows, "Service measured by area") == approx(added * COEF, abs=1e-9)


def test_by_area_a_harvest_may_fall_by_a_fifth_without_a_question():
    assert not found(farm(harvest=320, Service_measured_by="area").check(), "harvest-fell")


def test_by_area_a_larger_fall_needs_an_explanation():
    project = farm(harvest=300, Service_measured_by="area")
    (finding,) = found(project.check(), "harvest-fell")
    assert (finding.severity, finding.cell, finding.tonnes) == ("warning", "D5", approx(2.5 * COEF))
    assert severities(explained(project, "harvest-fell", "F", 2021), "harvest-fell") == ["note"]
    assert reductions(project) == approx(4 * COEF)


def test_by_area_less_land_still_cuts_the_baseline_and_its_smaller_harvest_costs_nothing():
    result = farm(70, 280, Service_measured_by="area").check()
    assert result.total.reductions == approx((7 - 6) * COEF)
    assert not questions(result)


def with_solar(project, made, bought=0):
    project.parameter("EF_EL", 0.5, "tCO2/MWh").read("F", "Electricity", 2021, bought, "MWh")
    return project.read("F", "Solar electricity", 2021, made, "MWh")


@pytest.mark.parametrize(
    ("made", "bought", "earned"),
    [(10, 0, 4 * COEF - 5), (60, 0, 0), (60, 20, 0), (60, 40, 4 * COEF - 20)],
)
def test_own_solar_power_may_cancel_a_gain_but_makes_no_loss(made, bought, earned):
    result = with_solar(farm(), made, bought).check()
    assert result.total.reductions == approx(earned, abs=1e-9)
    (note,) = found(result, "solar-not-credited")
    assert "other methodologies" in note.message
    assert not questions(result)


def test_panels_without_a_meter_make_no_loss_either():
    project = farm().parameter("EF_EL", 0.5, "tCO2/MWh").read("F", "Electricity", 2021, 0, "MWh")
    project.sheets["Farms"][0]["PV capacity (kW)"] = 100
    assert reductions(project) == approx(0, abs=1e-9)


def test_solar_power_that_the_baseline_had_too_hides_no_loss():
    project = with_solar(farm(diesel=12), 60).read("F", "Electricity", BASELINE, 0, "MWh")
    assert reductions(project.read("F", "Solar electricity", BASELINE, 60, "MWh")) == approx(-2 * COEF)


def test_a_harvest_in_quintals(tmp_path):
    rows = rows_of(farm(harvest=4000, header="Harvest (quintals)"), tmp_path, "Report")
    (row,) = (row for row in rows if row[:2] == ["F", 2021])
    # The baseline's 400 quintals are 40 t, and the year's 4,000 are 400.
    assert row[4:] == approx([430 / 40, 258 / 400])


def test_a_crop_year_from_july_is_cut_and_reported_as_one(tmp_path):
    dates = {"Period_start": date(2021, 7, 1), "Period_end": date(2022, 6, 30)}
    project = farm(harvest=160, Financial_year_starts="July", Project_start_date=date(2020, 8, 1), **dates)
    del project.sheets["Readings"][3:]
    for row in (*project.sheets["Production"], *project.sheets["Readings"]):
        key = "Year" if "Year" in row else "From"
        row[key] = f"FY {row[key]}-{row[key] % 100 + 1}"
    # All its diesel is burnt before New Year, so that part of the year alone would show a loss.
    project.read("F", "Diesel", (date(2021, 7, 1), date(2021, 12, 31)), 6, "t")
    project.read("F", "Diesel", (date(2022, 1, 1), date(2022, 6, 30)), 0, "t")
    assert reductions(project) == approx(0, abs=1e-9)
    (row,) = (row for row in rows_of(project, tmp_path, "Report") if row[0] == "F")
    assert row[1:] == ["FY 2021-22", *map(approx, (4.3, 2.58, 430 / 400, 258 / 160))]
