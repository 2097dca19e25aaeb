"""`% saved`, and an estimate's rows for a group. Expected tonnes are the arithmetic beside them."""

import random
from datetime import date

import openpyxl
import pytest
from support import life
from support.cogeneration import cogeneration
from support.projects import BASELINE, Project, building, errors, months, option_1, reductions
from support.sites import WINTERS

import xlcalc
from xlcalc.commands.verify import engines

SAVED, EACH, WRONG = "% saved", "each year", "share-saved-wrong"


def estimate(first=date(2021, 1, 1), last=date(2021, 12, 31), **fields):
    """AMS-II.E 10, at 0.5 t/MWh, and oil at 3 t of CO2 a tonne."""
    project = Project("AMS-II.E", "10", Purpose="estimate", Period_start=first, Period_end=last, **fields)
    return project.parameter("EF_EL", 0.5, "tCO2/MWh").add("Buildings", ID="A", Type="retrofit")


def audited(share=20, when=EACH, unit=SAVED, **fields):
    return (
        estimate(**fields)
        .read("A", "Electricity", BASELINE, 100, "MWh")
        .read("A", "Electricity", when, share, unit)
    )


def test_each_vintage_takes_the_season_of_its_baseline():
    result = life.school((21, SAVED), (15, SAVED)).check()

    def saved(some):
        return len(some) * 5 * 0.21 * 0.5 + sum(some) * 0.15 * 0.056

    by_year = [result.years[year].reductions for year in (2021, 2024, 2028)]
    assert by_year == pytest.approx([saved(WINTERS[6:]), saved(WINTERS), saved(WINTERS[:6])])
    assert result.total.reductions == pytest.approx(7 * saved(WINTERS))


@pytest.mark.parametrize("unit", [SAVED, "%saved", "% Saving", "per cent saved"])
def test_a_yearly_baseline_goes_by_days(unit):
    assert reductions(audited(unit=unit, first=date(2021, 7, 1))) == pytest.approx(
        100 * 0.2 * 0.5 * 184 / 365
    )


def test_a_year_with_a_share_or_an_amount_of_its_own_keeps_it():
    project = audited(last=date(2023, 12, 31)).read("A", "Electricity", 2021, 10, SAVED)
    years = project.read("A", "Electricity", 2022, 70, "MWh").check().years
    assert [year.reductions for year in years.values()] == pytest.approx([5, 15, 10])


def test_the_baseline_of_deliveries_includes_its_fall_in_stock():
    project = audited(0).fuel("Oil", "Gas/Diesel Oil", 40, 0.075).read("A", "Oil", EACH, 25, SAVED)
    for year in BASELINE:
        project.read("A", "Oil", (date(year, 2, 1), None), 10, "t", Recorded_as="delivery")
    project.add(
        "Fuel stock", ID="A", Fuel="Oil", Year=2019, Opening_stock=7000, Closing_stock=1000, Unit="kg"
    )
    assert reductions(project) == pytest.approx((30 + 6) / 3 * 0.25 * 3)


def test_each_source_of_the_baseline_keeps_its_factor():
    project = estimate().parameter("EF_EL", 0.9, "tCO2/MWh", Applies_to="Genset")
    project.read("A", "Electricity", BASELINE, 100, "MWh", Source="Grid")
    project.read("A", "Electricity", BASELINE, 10_000, "kWh", Source="Genset")
    assert reductions(project.read("A", "Electricity", EACH, 20, SAVED)) == pytest.approx(0.2 * (50 + 9))


def test_a_new_building_saves_a_share_of_each_years_design():
    project = estimate(date(2021, 7, 1), date(2023, 6, 30))
    project.sheets["Buildings"][0]["Type"] = "new"
    project.read("A", "Electricity", EACH, 365, "MWh", Scenario="baseline").read(
        "A", "Electricity", EACH, 20, SAVED
    )
    result = project.read("A", "Electricity", months(2022), 50, "MWh", Scenario="baseline").check()
    assert [year.reductions for year in result.years.values()] == pytest.approx([18.4, 60, 18.1])


@pytest.mark.parametrize(
    ("project", "cell"),
    [
        (audited(when=2021).set(Purpose="monitoring"), "F5"),
        (audited(0.21), "E5"),
        (audited(121), "E5"),
        (audited(-5), "E5"),
        (audited(when=2025), "C5"),
        (audited().fuel("Oil", "Gas/Diesel Oil").read("A", "Oil", EACH, 10, SAVED), "F6"),
    ],
)
def test_a_share_that_cannot_be_meant_is_an_error(project, cell):
    assert errors(project.check()) == [(WRONG, f"Readings!{cell}")]


def test_a_baseline_with_a_gap_has_no_share():
    project = estimate(Missing_data="no credit").read("A", "Electricity", [2017, 2019], 100, "MWh")
    assert (WRONG, "Readings!F4") in errors(project.read("A", "Electricity", EACH, 20, SAVED).check())


def test_a_plant_has_no_baseline_to_save_from():
    project = cogeneration(Purpose="estimate").change("Plant", {"Quantity": 10, "Unit": SAVED}, "Gas")
    assert WRONG in dict(errors(project.check()))


def portfolio():
    project = option_1(Purpose="estimate")
    for name, group, category in (
        ("A", "North", "Office"),
        ("B", "North", "Office"),
        ("C", None, "Office"),
        ("D", None, "Hotel"),
    ):
        building(project, name, category=category, Group=group).read(
            name, "Electricity", BASELINE, 100, "MWh"
        )
        project.add("Occupancy", {"Operating hours (h/week)": 45}, ID=name, Year=2021)
    return project


def test_the_narrowest_name_wins():
    project = portfolio()
    for name, share in (("Office", 40), ("North", 20), ("A", 10), ("Hotel", 5)):
        project.read(name, "Electricity", EACH, share, SAVED)
    assert reductions(project) == pytest.approx((10 + 20 + 40 + 5) * 0.5)
    # A region comes before a category, and an amount is that of each building.
    assert reductions(project.read("City", "Electricity", 2021, 70, "MWh")) == pytest.approx(
        (10 + 20 + 30 + 30) * 0.5
    )


def test_a_groups_share_of_gas_passes_over_a_building_without_gas():
    project = portfolio().fuel("Oil", "Gas/Diesel Oil", 40, 0.075).read("A", "Oil", BASELINE, 10, "t")
    project.read("City", "Electricity", EACH, 0, SAVED).read("City", "Oil", EACH, 30, SAVED)
    assert reductions(project) == pytest.approx(10 * 0.3 * 3)


@pytest.mark.parametrize(("purpose", "when"), [("monitoring", 2021), ("estimate", 2019)])
def test_a_measurement_is_never_that_of_a_group(purpose, when):
    project = portfolio().set(Purpose=purpose).read("City", "Electricity", when, 70, "MWh")
    assert ("id-unknown", "Readings!A14") in errors(project.check())


@pytest.mark.slow
def test_the_share_is_a_live_formula_that_another_engine_agrees_with(tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)  # the quicker of the two engines
    output = xlcalc.calculate(life.farm((25, SAVED)).save(tmp_path / "farm.xlsx")).output
    assert xlcalc.verify(output).passed
    cells = (cell for sheet in openpyxl.load_workbook(output) for row in sheet.values for cell in row)
    assert any(str(cell).startswith("=Readings!") and str(cell).count("E38") for cell in cells)


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(n, marks=pytest.mark.slow) for n in range(4, 50))]
)
def test_the_reductions_of_every_year_are_that_share_of_its_baseline(seed):
    """Whatever the form of the baseline, its length, the kind of year and the first day."""
    dice = random.Random(seed)
    share, first = dice.uniform(1, 100), date(2021, dice.randint(1, 12), dice.choice([1, 15]))
    project = estimate(
        first, date(2024, dice.randint(1, 12), 28), Financial_year_starts=dice.choice([None, "April"])
    )
    project.set(
        Baseline_start=dice.choice([date(2017, 1, 1), date(2018, 7, 1)]), Baseline_end=date(2019, 12, 31)
    )
    form, dial = dice.choice(["months", "years", "dial"]), 0
    for year in BASELINE:
        for when in [year] if form == "years" else months(year):
            used = dice.uniform(50, 150)
            if form == "dial":
                project.read(
                    "A",
                    "Electricity",
                    (date.fromisoformat(f"{when}-01"), None),
                    dial,
                    "MWh",
                    Recorded_as="dial",
                )
                dial += used
            else:
                project.read("A", "Electricity", when, used, "MWh")
    if form == "dial":
        project.read("A", "Electricity", (date(2020, 1, 1), None), dial, "MWh", Recorded_as="dial")
    result = project.read("A", "Electricity", EACH, share, SAVED).check()
    assert len(result.years) == 4, errors(result)
    for year in result.years.values():
        assert year.reductions == pytest.approx(year.baseline * share / 100)
