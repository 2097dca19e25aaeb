"""A period against the sheet Earlier periods. Expected tonnes are the arithmetic beside them.

`office` has A at 100 MWh and B at 200 MWh in the baseline, 80 and 150 in 2021, and 0.5 tCO2/MWh.
"""

from datetime import date

import openpyxl
import pytest
from support.cogeneration import Site, cogeneration
from support.office import office
from support.projects import BASELINE, Project, building, errors, found, months, option_1
from support.projects import office as metered_office
from support.sites import explained

import xlcalc

SHEET, CHANGED = "Earlier periods", "fixed-value-changed"


def claimed(project, first, last, claim=None, estimate=None):
    figures = {"Claim (tCO2e)": claim, "Estimate (tCO2e)": estimate}
    return project.add(SHEET, figures, Entry="Monitoring period", From=first, To=last)


def fixed(project, entry, owner=None, item=None, value=None, unit=None, **cells):
    return project.add(SHEET, Entry=entry, ID=owner, Item=item, Value=value, Unit=unit, **cells)


def listed(project, *names, **cells):
    for name in names:
        fixed(project, "Listed as", name, Choice="retrofit", **cells)
    return project


def only(project, code):
    (finding,) = found(project.check(), code)
    return finding


def of_the_chain(project):
    codes = (CHANGED, "period-overlap", "period-break", "unit-gone", "unit-new", "earlier-entry-wrong")
    result = project.check()
    assert result.total, errors(result)
    return [finding.code for finding in result.findings if finding.code in codes]


def test_an_honest_period_draws_no_finding():
    project = listed(claimed(office(), date(2020, 3, 1), date(2020, 12, 31), 20), "A", "B")
    fixed(project, "Methodology", Choice="AMS-II.E version 10")
    fixed(project, "Type of year", Choice="calendar years")
    fixed(project, "Baseline period", From=date(2017, 1, 1), To=date(2019, 12, 31))
    fixed(project, "Yearly baseline", "a", "electricity", 100_000, "kWh")
    fixed(project, "Parameter", None, "EF_EL", 500, "kgCO2/MWh")
    assert of_the_chain(project) == []


def test_the_estimates_of_later_years_draw_no_note():
    project = office().parameter("ER_PDD", 40, "tCO2e", Year=2021).parameter("ER_PDD", 40, "tCO2e", Year=2022)
    assert found(project.check(), "parameter-unused") == []


@pytest.mark.parametrize(
    ("first", "last"),
    [
        (date(2020, 3, 1), date(2021, 1, 1)),
        (date(2021, 6, 1), date(2021, 6, 30)),
        (date(2022, 1, 1), date(2022, 12, 31)),
    ],
)
def test_a_period_must_start_after_the_earlier_ones(first, last):
    assert errors(claimed(office(), first, last).check()) == [("period-overlap", "Project!B5")]


def test_an_earlier_period_cannot_be_listed_twice():
    days = date(2020, 3, 1), date(2020, 12, 31)
    assert errors(claimed(claimed(office(), *days), *days).check()) == [("period-overlap", f"{SHEET}!D3")]


@pytest.mark.parametrize("last", [None, date(2020, 2, 1)])
def test_an_earlier_period_needs_its_dates(last):
    project = claimed(office(), date(2020, 3, 1), last)
    assert errors(project.check()) == [("earlier-entry-wrong", f"{SHEET}!E2")]


def deviations(project, tmp_path):
    book = openpyxl.load_workbook(xlcalc.calculate(project.save(tmp_path / "p.xlsx")).output, data_only=True)
    rows = [[cell for cell in row if cell is not None] for row in book["Audit"].values]
    reasons = [row for row in rows if any("Explanation: See the file" in str(cell) for cell in row)]
    # Audit lists the finding too, among the notes and among what is explained.
    return [row for row in reasons if "note" not in row and "Explained" not in row]


def test_a_break_needs_an_explanation_and_is_then_a_deviation(tmp_path):
    project = claimed(office(), date(2020, 3, 1), date(2020, 12, 30))
    finding = only(project, "period-break")
    assert (finding.severity, "No period covers 2020-12-31." in finding.message) == ("warning", True)
    explained(project, "period-break", year=2020)
    assert only(project, "period-break").severity == "note"
    assert len(deviations(project, tmp_path)) == 1


@pytest.mark.parametrize(("earlier", "tonnes", "word"), [(90, 5, "raises"), (104, -2, "lowers")])
def test_a_changed_baseline_gives_old_new_and_tonnes(earlier, tonnes, word):
    finding = only(fixed(office(), "Yearly baseline", "A", "Electricity", earlier, "MWh"), CHANGED)
    assert (finding.severity, finding.sheet, finding.tonnes) == ("warning", "Readings", pytest.approx(tonnes))
    assert f"It was {earlier} MWh, and is now 100 MWh. The change {word}" in finding.message


def test_an_explained_change_is_a_deviation_with_its_tonnes(tmp_path):
    project = explained(fixed(office(), "Yearly baseline", "A", "Electricity", 90, "MWh"), CHANGED, "A")
    assert only(project, CHANGED).severity == "note"
    (row,) = deviations(project, tmp_path)
    assert pytest.approx(10 * 0.5) in row


def test_an_item_that_joins_the_baseline_is_a_change():
    project = fixed(office(), "Yearly baseline", "A", "Electricity", 100, "MWh").fuel(
        "Oil", "Gas/Diesel Oil", 40, 0.075
    )
    project.read("A", "Oil", BASELINE, 2, "t").read("A", "Oil", 2021, 0, "t")
    assert only(project, CHANGED).tonnes == pytest.approx(2 * 40 * 0.075)


def test_another_baseline_period_is_priced_by_a_second_calculation():
    project = office(Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    project.sheets["Readings"][0]["Quantity"] = 70
    fixed(project, "Baseline period", From=date(2017, 1, 1), To=date(2019, 12, 31))
    assert only(project, CHANGED).tonnes == pytest.approx((100 - 90) * 0.5)


@pytest.mark.parametrize(
    ("entry", "choice", "tonnes"),
    [
        ("Methodology", "AMS-II.E version 12.0, option 1", 35),
        ("Type of year", "financial years from April", 0),
    ],
)
def test_a_changed_setting_is_named_by_its_explanation(entry, choice, tonnes):
    project = office(Baseline_start=date(2017, 1, 1), Baseline_end=date(2019, 12, 31))
    finding = only(fixed(project, entry, Choice=choice), CHANGED)
    assert (finding.sheet, finding.tonnes) == ("Project", pytest.approx(tonnes, abs=0.1))
    assert only(explained(project, CHANGED, entry), CHANGED).severity == "note"


def test_a_fixed_parameter_cannot_be_overridden_for_one_year_or_building():
    project = fixed(office(), "Parameter", None, "EF_EL", 0.5, "tCO2/MWh")
    project.parameter("EF_EL", 0.6, "tCO2/MWh", Applies_to="B", Year=2021)
    assert only(project, CHANGED).tonnes == pytest.approx(50 * 0.1)


def unbuilt_boiler():
    """20 TJ of heat in place of a boiler that would burn oil at 77 t/TJ."""
    site = cogeneration().drop("Boiler", "Oil").drop("Boiler", "Heat output")
    site.sheets["Equipment"] = [row for row in site.sheets["Equipment"] if row["ID"] != "Boiler"]
    site.unbuilt("Boiler", "boiler", Fuel="Oil", Performance_from="measurement")
    return fixed(site, "Listed as", "Boiler", Choice="would be built")


def test_a_parameter_that_replaces_a_default_is_a_change():
    project = unbuilt_boiler().parameter("ETA", 80, "%", Applies_to="Boiler")
    assert only(project, CHANGED).tonnes == pytest.approx(20 / 0.8 * 77 - 20 * 77)


def test_a_parameter_that_is_dropped_is_a_change():
    project = fixed(unbuilt_boiler(), "Parameter", "Boiler", "ETA", 80, "%")
    assert only(project, CHANGED).tonnes == pytest.approx(20 * 77 - 20 / 0.8 * 77)


def test_a_later_service_end_earns_the_boilers_tonnes():
    project = fixed(cogeneration(), "Service end", "Boiler", To=date(2020, 12, 31))
    assert only(project, CHANGED).tonnes == pytest.approx(1925)


def test_a_larger_floor_area_against_a_benchmark():
    project = Project(Option=2).parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    project.parameter("SE_GFA", 0.05, "tCO2/m2").parameter("ENERGY_SAVED", 1, "GWh")
    building(project, "A", area=1000).read("A", "Electricity", 2021, 60, "MWh")
    assert only(fixed(project, "Floor area", "A", value=900, unit="m2"), CHANGED).tonnes == pytest.approx(
        100 * 0.05
    )


def test_baseline_occupants_that_were_changed_to_pass_paragraph_27():
    project = building(option_1(), "A", category="Single-family")
    for year in (*BASELINE, 2021):
        project.add("Occupancy", ID="A", Year=year, Occupants=2)
    project.read("A", "Electricity", BASELINE, 10, "MWh").read("A", "Electricity", 2021, 6, "MWh")
    assert only(fixed(project, "Baseline occupants", "A", value=4), CHANGED).tonnes == pytest.approx(4 * 0.5)


def test_a_baseline_area_that_was_lowered_to_hide_a_smaller_farm():
    project = Project("AMS-II.F", "09").parameter("EF_EL", 0.5, "tCO2/MWh")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year in (*BASELINE, 2021):
        project.add("Production", {"Area (ha)": 80, "Harvest (t)": 400}, ID="F", Year=year)
    project.read("F", "Electricity", BASELINE, 100, "MWh").read("F", "Electricity", 2021, 60, "MWh")
    fixed(
        fixed(project, "Baseline harvest", "F", "Wheat", 400, "t"), "Baseline area", "F", "Wheat", 100, "ha"
    )
    assert only(project, CHANGED).tonnes == pytest.approx(100 * (1 - 80 / 100) * 0.5)


def test_another_measure_of_service_after_a_poor_harvest():
    project = Project("AMS-II.F", "09").parameter("EF_EL", 0.5, "tCO2/MWh")
    project.add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    for year in (*BASELINE, 2021):
        project.add(
            "Production", {"Area (ha)": 80, "Harvest (t)": 360 if year == 2021 else 400}, ID="F", Year=year
        )
    project.read("F", "Electricity", BASELINE, 100, "MWh").read("F", "Electricity", 2021, 60, "MWh")
    assert of_the_chain(fixed(project, "Service measured by", Choice="area and harvest")) == []
    finding = only(project.set(Service_measured_by="area"), CHANGED)
    assert finding.tonnes == pytest.approx(100 * (1 - 360 / 400) * 0.5)


def test_a_building_that_has_gone_needs_a_crediting_end_or_an_explanation(tmp_path):
    assert of_the_chain(listed(listed(office(), "A", "B"), "C", To=date(2020, 12, 31))) == []
    project = listed(office(), "A", "B", "C")
    assert only(project, "unit-gone").severity == "warning"
    assert len(deviations(explained(project, "unit-gone", "C"), tmp_path)) == 1
    advised = listed(office(), "A", "B", "C").add(
        "Buildings", ID="C", Type="retrofit", Crediting_end=date(2020, 12, 31)
    )
    assert of_the_chain(advised) == []


def test_a_new_building_is_a_note_and_its_baseline_no_change():
    project = fixed(listed(office(), "A"), "Yearly baseline", "A", "Electricity", 100, "MWh")
    assert of_the_chain(project) == ["unit-new"]
    assert only(project, "unit-new").severity == "note"


def test_summary_and_the_report_show_the_claims_so_far(tmp_path):
    project = claimed(office(), date(2020, 3, 1), date(2020, 12, 31), 20, 30).parameter("ER_PDD", 40, "tCO2e")
    book = openpyxl.load_workbook(xlcalc.calculate(project.save(tmp_path / "p.xlsx")).output, data_only=True)
    rows = {
        sheet: [[x for x in row if x is not None] for row in book[sheet].values]
        for sheet in ("Summary", "Report")
    }
    assert ["Total so far", 20 + 35, 30 + 40, -15] in rows["Report"]
    assert ["Claimed so far, in all 2 periods", 55] in [row[:2] for row in rows["Summary"]]
    assert ["The PDD's estimate for those periods", 70] in [row[:2] for row in rows["Summary"]]


def test_a_users_own_sheet_of_that_name_stays_theirs():
    project = office().add(SHEET, From=date(2021, 1, 1), To=date(2021, 12, 31), Claim=5)
    assert of_the_chain(project) == []


@pytest.mark.parametrize(("earlier", "tonnes"), [(2000, None), (2015, None), (2100, 0), (1600, 20)])
def test_baseline_degree_days_that_were_changed_to_pass_paragraph_27(earlier, tonnes):
    """2021 has 2,000 HDD, over 20% more than 1,600. The building then earns none of its 40 MWh x 0.5."""
    project = fixed(metered_office(option_1()), "Baseline weather", "City", "CDD", 400)
    findings = found(fixed(project, "Baseline weather", "City", "HDD", earlier).check(), CHANGED)
    assert [finding.tonnes for finding in findings] == ([] if tonnes is None else [pytest.approx(tonnes)])
    for finding in findings:
        assert (finding.sheet, finding.cell) == ("Weather", "D2")
        assert f"It was {earlier:,}, and is now 2,000." in finding.message


@pytest.mark.parametrize(("earlier", "tonnes"), [("Oil", []), ("Gas", [20 / 0.8 * (77 - 56)])])
def test_another_fuel_for_a_boiler_that_would_be_built(earlier, tonnes):
    """It would have given 20 TJ at 80%, from oil at 77 t/TJ or gas at 56."""
    project = Site().grid().unbuilt("New", "boiler", Fuel="Oil").plant()
    project.parameter("ETA", 80, "%", Applies_to="New")
    fixed(project, "Would be built", "New", "Share", 1)
    fixed(project, "Would be built", "New", "Fuel", Choice=earlier)
    result = project.check()
    assert result.total, errors(result)
    assert [finding.tonnes for finding in found(result, CHANGED)] == pytest.approx(tonnes)


def with_a_lost_bill(each_month):
    project = metered_office(option_1(Missing_data="conservative"), before=None)
    bills = [month for year in BASELINE for month in months(year) if month != "2018-05"]
    return project.read("A", "Electricity", bills, each_month, "MWh")


def test_a_gap_in_the_baseline_that_stays_is_no_change():
    project = fixed(
        with_a_lost_bill(9), "Yearly baseline", "A", "Electricity", 105, "MWh", Choice="31 days unread"
    )
    assert of_the_chain(project) == []


def test_a_new_gap_is_a_change_though_the_bills_add_up_as_before():
    """35 bills of 9 MWh are 105 MWh a year, and the fill comes on top."""
    finding = only(fixed(with_a_lost_bill(9), "Yearly baseline", "A", "Electricity", 105, "MWh"), CHANGED)
    assert "It was 105 MWh, and is now 105 MWh with 31 days unread." in finding.message
    assert finding.tonnes is None
