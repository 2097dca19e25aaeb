"""Gaps that are filled conservatively. A MWh is half a tonne and a tonne of oil three; all figures are by hand."""

import random
from calendar import monthrange
from datetime import date, datetime, timedelta

import pytest
from pytest import approx
from support.bills import cell_of, dial, emitted, firsts, row, site, stock, times, warned
from support.cogeneration import cogeneration
from support.projects import Project, errors, found, months, office, option_1, reductions

from xlcalc.pipeline import run


def bills(project, year, daily, item="Electricity", unit="MWh", owner="A", **cells):
    """A bill for each month at its `daily` rate, which is one number or twelve. None is a lost bill."""
    for month, rate in enumerate(daily if isinstance(daily, list) else [daily] * 12, 1):
        if rate is not None:
            project.read(owner, item, f"{year}-{month:02}", rate * monthrange(year, month)[1], unit, **cells)
    return project


def but(rate, **months):
    """Twelve rates, with others for some months: m6=None."""
    return [months.get(f"m{number}", rate) for number in range(1, 13)]


def school(period, baseline=(1, 1), choice="conservative", **cells):
    """Two baseline years, 2018 and 2019, and the period 2021."""
    project = site(None, Baseline_start=date(2018, 1, 1), Missing_data=choice).fuel(
        "Oil", "diesel", 40, 0.075
    )
    for year, rates in zip((2018, 2019, 2021), (*baseline, period), strict=True):
        bills(project, year, rates, **cells)
    return project


def open_codes(project):
    return {f.code for f in project.check().findings if f.severity != "note" and f.sheet == "Readings"}


@pytest.mark.parametrize(
    ("period", "baseline", "others", "june"),
    [
        (but(0.8, m6=None), (1, 1), 335 * 0.8, 1),
        (but(0.8, m6=None), (but(1, m6=1.5), but(1, m6=0.9)), 335 * 0.8, 1.2),
        (but(0.8, m6=None, m7=0.95), (1, 1), 335 * 0.8 + 31 * 0.15, 0.95 * 1.1),
    ],
)
def test_a_gap_in_the_period_takes_the_higher_of_the_baseline_and_its_neighbours(
    period, baseline, others, june
):
    project = school(period, baseline)
    assert emitted(project) == approx((others + 30 * june) / 2)
    assert not open_codes(project)
    assert len(found(project.check(), "fill-used")) == 1


@pytest.mark.parametrize(("other_june", "june"), [(1, 0.9), (0.7, 0.7)])
def test_a_gap_in_the_baseline_takes_the_lower(other_june, june):
    project = school(0.8, (but(1, m6=other_june), but(1, m6=None)))
    assert project.check().total.baseline == approx((2 * 335 + 30 * (other_june + june)) / 2 / 2)
    assert not open_codes(project)


def test_a_reading_from_before_the_start_is_no_neighbour():
    project = school(but(0.5, m1=None), (but(3, m1=0.6), but(3, m1=0.6))).set(
        Project_start_date=date(2020, 12, 31)
    )
    row(project, date(2020, 12, 1), date(2020, 12, 30), 90)
    assert emitted(project) == approx((334 * 0.5 + 31 * 0.6) / 2)


def test_without_the_choice_the_message_names_it():
    project = school(but(0.8, m6=None), choice=None)
    (gap,) = found(project.check(), "reading-gap")
    assert 'Missing data on Project to "conservative"' in gap.message
    assert not open_codes(project.set(Missing_data="conservative"))


@pytest.mark.parametrize(("choice", "rate"), [("conservative", 0.1), ("no credit", 0.1)])
def test_a_small_meter_is_filled_from_its_own_series(choice, rate):
    project = school(0.8, choice=choice, Meter="Main")
    for year, rates in ((2018, 0.1), (2019, 0.1), (2021, but(0.08, m6=None))):
        bills(project, year, rates, Meter="Lodge")
    assert emitted(project) == approx((365 * 0.8 + 335 * 0.08 + 30 * rate) / 2)


def test_every_meter_is_filled_where_an_item_has_no_reading_in_the_period():
    project = school([None] * 12, Meter="Main").set(Period_end=date(2021, 1, 31))
    bills(bills(project, 2018, 0.1, Meter="Lodge"), 2019, 0.1, Meter="Lodge")
    assert emitted(project) == approx(31 * 1.1 / 2)


@pytest.mark.parametrize("oil_before", [None, 0.001])
def test_a_new_or_risen_fuel_cancels_what_the_others_saved_on_its_lost_days(oil_before):
    project = bills(school(0.4), 2021, but(0.01, m6=None), "Oil", "t")
    for year in (2018, 2019):
        bills(project, year, oil_before, "Oil", "t")
    assert emitted(project) == approx((335 * 0.4 + 30 * 1) / 2 + 3 * (335 * 0.01 + 30 * 0.011))


def test_a_dryer_does_not_gain_by_losing_its_one_bill():
    def dryer(october):
        return bills(
            school(but(0.1), (but(0.1, m10=5), but(0.1, m10=5))), 2021, but(0, m10=october), "Oil", "t"
        )

    assert reductions(dryer(0.5)) == approx(31 * (4.9 / 2 - 3 * 0.5))
    assert reductions(dryer(None)) == approx(0, abs=1e-9)
    assert warned(dryer(None), "fill-unsure")


def test_a_fill_is_never_below_the_hours_that_were_measured():
    project = school(but(0.8, m6=None))
    row(project, date(2021, 6, 2), date(2021, 6, 30), 29 * 0.8)
    for hour in range(10):
        start = datetime(2021, 6, 1, hour + 1)
        row(project, start, start + timedelta(hours=1), 0.3)
    assert emitted(project) == approx((364 * 0.8 + 3) / 2)


def test_a_fill_is_never_below_an_invoice():
    project = school(but(0.8, m6=None))
    row(project, "2021-06", None, 20, Estimated_by="invoices", Invoiced=45)
    assert emitted(project) == approx((335 * 0.8 + 45) / 2)


def test_solar_output_without_a_baseline_is_filled_high_and_exports_with_0():
    project = bills(school(0.5), 2021, but(0.2, m3=0.3, m6=None), "Solar electricity")
    bills(project, 2021, but(0.1, m6=None), "Exported electricity")
    assert emitted(project) == approx((365 * 0.5 + 304 * 0.2 + 31 * 0.3 + 30 * 0.33 - 335 * 0.1) / 2)


@pytest.mark.parametrize(("lost", "codes"), [(2, set()), (3, {"fill-unsure"}), (6, {"gap-filled"})])
def test_a_tool_fills_at_the_highest_rate_plus_a_tenth(lost, codes):
    project = Project("TOOL03", "03.0", Missing_data="conservative").fuel("Oil", "diesel", 40, 0.075)
    bills(project, 2021, [None] * lost + [1] * (11 - lost) + [2], "Oil", "t")
    days = (date(2021, lost + 1, 1) - date(2021, 1, 1)).days
    assert emitted(project) == approx(3 * (days * 2.2 + 334 - days + 62))
    assert open_codes(project) == codes


def test_tool05_fills_its_use_high_and_its_baseline_with_0():
    project = Project("TOOL05", "03.0", Missing_data="conservative")
    project.parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    bills(bills(project, 2021, but(1, m6=None)), 2021, but(2, m6=None), Scenario="baseline")
    total = project.check().total
    assert (total.project, total.baseline) == approx(((335 + 33) / 2, 335))


@pytest.mark.parametrize(
    ("period", "baseline", "codes"),
    [
        (but(0.8, m7=None, m8=None), (1, 1), set()),
        (but(0.8, m2=None, m6=None, m9=None), (1, 1), {"fill-unsure"}),
        (but(0.8, m1=None, m3=None, m5=None, m7=None), (1, 1), {"gap-filled"}),
        (0.8, (but(1, m6=None), but(1, m6=None)), {"fill-unsure"}),
    ],
)
def test_which_fills_need_an_explanation(period, baseline, codes):
    project = school(period, baseline)
    assert open_codes(project) == codes
    assert (reductions(project) == approx(0)) == (codes == {"gap-filled"})
    for code in codes:
        project.add("Explanations", Finding=code, Applies_to="A", Explanation="The bills were burnt.")
    assert not open_codes(project)


@pytest.mark.parametrize(
    ("lost", "codes"), [({"m7": None}, set()), ({"m6": None, "m7": None}, {"fill-unsure"})]
)
def test_beside_a_coarse_baseline_a_gap_may_have_31_days(lost, codes):
    assert open_codes(bills(site(365, Missing_data="conservative"), 2021, but(0.8, **lost))) == codes


def test_a_baseline_that_lacks_over_a_third_of_a_year_is_left_out():
    project = school(0.8, (1, [None] * 5 + [1] * 7))
    assert warned(project, "unit-left-out")
    assert [code for code, _ in errors(project.check())] == ["nothing-in-period"]


def test_each_fill_is_a_listed_deviation(tmp_path):
    calculation = run(school(but(0.8, m6=None)).save(tmp_path / "a.xlsx")).calculation
    (fill,) = calculation.deviations
    assert (fill.kind.name, fill.subject, fill.size) == (
        "Gap filled",
        "A, 2021-06-01 to 2021-06-30",
        approx(15),
    )


@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 64), marks=pytest.mark.slow)])
def test_losing_a_bill_of_a_steady_series_never_raises_the_claim(seeds):
    """Steady: within 4% of its level, so that no two bills of one year are 10% apart. It may save, or rise."""
    for seed in seeds:
        chance = random.Random(seed)
        levels = (1, 1, chance.uniform(0.3, 1.3))
        years = [[level * chance.uniform(0.96, 1.04) for _ in range(12)] for level in levels]
        project = school(years[2], years[:2])
        for year, rate in zip((2018, 2019, 2021), (0.1, 0.1, chance.uniform(0.05, 0.15)), strict=True):
            bills(project, year, rate, "Oil", "t")
        whole = reductions(project)
        project.sheets["Readings"].pop(chance.randrange(72))
        assert reductions(project) <= whole + 1e-9, seed


def test_a_sampled_building_may_have_a_gap():
    """One of thirty loses December, which takes its baseline's 10 MWh a year, by days."""
    project = option_1(Missing_data="conservative").parameter("N", 900, "units", Applies_to="G")
    for number in range(29):
        office(project, f"U{number}", 10, 6, Group="G")
    office(project, "Last", 10, None, Group="G")
    project.read("Last", "Electricity", (date(2021, 1, 1), date(2021, 11, 30)), 6 * 334 / 365, "MWh")
    assert reductions(project) == approx(30 * (29 * 4 + 4 * 334 / 365) / 2)


def test_a_plant_earns_nothing_on_lost_output_and_is_charged_for_lost_fuel():
    project = (
        cogeneration(Missing_data="conservative").drop("Plant", "Electricity output").drop("Plant", "Gas")
    )
    bills(project, 2021, but(10, m6=None), "Electricity output", owner="Plant")
    bills(project, 2021, but(250, m1=300, m7=None), "Gas", "GJ", "Plant")
    total = project.total()
    assert total.baseline == approx(3350 * 0.8 + 1925)
    assert total.project == approx((303 * 250 + 31 * 300 + 31 * 330) * 0.056 + 80)


@pytest.mark.parametrize("has_generator", [False, True])
def test_filled_imports_need_an_explanation_beside_a_generator(has_generator):
    project = cogeneration(Missing_data="conservative").drop("Grid", "Electricity output")
    for year, rates in ((2017, 20), (2018, but(20, m6=None)), (2019, 20)):
        bills(project, year, rates, "Electricity output", owner="Grid")
    assert bool(warned(project.genset() if has_generator else project, "fill-unsure")) == has_generator


def test_a_share_saved_is_not_taken_of_a_baseline_with_a_gap():
    project = school([None] * 12, Register="Peak").set(Purpose="ex ante")
    bills(bills(project, 2018, 1, Register="Night"), 2019, but(1, m6=None), Register="Night")
    project.read("A", "Electricity", "each year", 20, "% saved")
    (gap,) = found(project.check(), "reading-gap")
    assert "enter the amount that you expect" in gap.message


@pytest.mark.parametrize(("purchased", "june"), [(400_000, 400 + 1 - 2 - 335), (360_000, 33)])
def test_a_fill_is_never_below_what_purchases_and_stocks_show(purchased, june):
    project = Project("TOOL03", "03.0", Missing_data="conservative").fuel("Oil", "diesel", 40, 0.075)
    stock(bills(project, 2021, but(1, m6=None), "Oil", "t"), 2021, 1000, 2000, Purchased=purchased, Unit="kg")
    assert emitted(project) == approx(3 * (335 + june))
    assert not warned(project, "stock-balance")


def set_aside(project, *dates, item="Electricity"):
    for cells in project.sheets["Readings"]:
        if cells["Item"] == item and cells["From"] in dates:
            cells["Set aside"] = "Misread"
    return project


@pytest.mark.parametrize(("july", "june"), [(1.6, 1.6 * 1.1), (16, 1)], ids=["plausible", "in doubt"])
def test_setting_a_neighbour_aside_leaves_a_gap_its_fill(july, june):
    project = school(but(0.8, m6=None, m7=july))
    tonnes = (304 * 0.8 + 31 * july + 30 * june) / 2
    assert emitted(project) == approx(tonnes)
    assert emitted(set_aside(project, "2021-07")) == approx(tonnes)


@pytest.mark.parametrize(
    ("period", "baseline", "dates"),
    [
        (0.5, (but(1, m6=0.5), but(1, m6=None)), ["2018-06"]),
        (but(0.5, m6=None), (but(1, m6=2), but(1, m6=2)), ["2018-06", "2019-06"]),
    ],
)
def test_setting_a_baseline_bill_aside_gains_nothing_through_a_gap(period, baseline, dates):
    project = school(period, baseline)
    typed = reductions(project)
    assert reductions(set_aside(project, *dates)) <= typed + 1e-9


def test_setting_a_bill_aside_does_not_hide_that_a_series_has_risen():
    project = bills(school(0.4), 2021, but(0.009, m3=0.025, m6=None), "Oil", "t")
    bills(bills(project, 2018, 0.01, "Oil", "t"), 2019, 0.01, "Oil", "t")
    tonnes = (304 * 0.4 + 61 * 1) / 2 + 3 * (304 * 0.009 + 31 * 0.025 + 30 * 0.01)
    assert emitted(set_aside(project, "2021-03", item="Oil")) == approx(tonnes)


def test_a_gap_in_a_coarse_baseline_of_one_year_needs_an_explanation():
    project = row(site(None, 60, Missing_data="conservative"), date(2019, 1, 1), date(2019, 11, 30), 100)
    assert open_codes(project) == {"fill-unsure"}


@pytest.mark.parametrize(("purchased", "june"), [(400, 400 + 1 - 2 - 335), (340, 33)])
def test_a_row_set_aside_is_held_to_purchases_and_stocks_as_a_gap_is(purchased, june):
    project = Project("TOOL03", "03.0").fuel("Oil", "diesel", 40, 0.075)
    stock(bills(project, 2021, but(1, m6=0), "Oil", "t"), 2021, 1, 2, Purchased=purchased)
    assert emitted(set_aside(project, "2021-06", item="Oil")) == approx(3 * (335 + june))
    assert not warned(project, "stock-balance")


def with_failed_meter(project, tested):
    """Meter M is found 20% off on the day `tested`, and was last tested in 2017."""
    for day, error in ((date(2017, 1, 1), None), (tested, 20)):
        figures = {"Permissible error (%)": 0.5, "Error found (%)": error}
        project.add("Meters", figures, Meter="M", Calibrated_on=day, Valid_until=date(2030, 1, 1))
    return project


def test_a_fill_moves_with_the_readings_of_a_failed_meter():
    project = with_failed_meter(school(0.5, (1, but(1, m6=None)), Meter="M"), date(2020, 2, 1))
    assert project.check().total.baseline == approx(0.8 * (365 + 335 + 30 * 0.9) / 2 / 2)
    project = with_failed_meter(school(but(1.2, m6=None), Meter="M"), date(2022, 2, 1))
    assert emitted(project) == approx(1.2 * (335 * 1.2 + 30 * 1.32) / 2)


def solar_roof(output, exports):
    project = bills(school(0.5), 2021, output, "Solar electricity")
    return bills(project, 2021, exports, "Exported electricity")


@pytest.mark.parametrize("june", [None, 0])
def test_exports_may_go_on_while_the_solar_reading_is_lost_or_set_aside(june):
    project = set_aside(solar_roof(but(0.3, m6=june), 0.1), "2021-06", item="Solar electricity")
    assert emitted(project) == approx((365 * 0.5 + 335 * 0.3 + 30 * 0.33 - 365 * 0.1) / 2)


def test_exports_beyond_any_solar_output_are_refused_until_they_are_set_aside():
    project = solar_roof(but(0.3, m6=None), but(0.1, m6=1))
    assert [code for code, _ in errors(project.check())] == ["export-exceeds-solar"]
    set_aside(project, "2021-06", item="Exported electricity")
    assert emitted(project) == approx((365 * 0.5 + 335 * 0.3 + 30 * 0.33 - 335 * 0.1) / 2)


def test_a_gap_in_a_year_without_credits_is_listed_with_its_emissions(tmp_path):
    project = school([None] * 5 + [0.8] * 7)
    (fill,) = run(project.save(tmp_path / "a.xlsx")).calculation.deviations
    assert fill.size == approx(151 * 1 / 2)


def boiler_house(daily, months_set_aside):
    project = bills(Project("TOOL03", "03.0").fuel("Oil", "diesel", 40, 0.075), 2021, daily, "Oil", "t")
    return set_aside(project, *months(2021)[:months_set_aside], item="Oil")


def test_rows_of_0_may_be_set_aside_even_if_they_are_most_of_the_sheet():
    assert emitted(boiler_house([0] * 7 + [1] * 5, 7)) == approx(3 * (212 * 1.1 + 153))


def test_a_column_set_aside_that_is_not_used_is_reported():
    project = boiler_house(1, 12)
    assert emitted(project) == approx(3 * 365)
    assert len(found(project.check(), "column-own")) == 1


def test_an_hour_or_a_first_read_that_is_set_aside_draws_a_note():
    hours = site(365, Period_end=date(2021, 1, 2))
    for start in times(date(2021, 1, 1), 2):
        row(hours, start, start + timedelta(hours=1), 30, "kWh")
    reads = dial(site(365), [(day, 1000 + 24 * number) for number, day in enumerate(firsts(2021, 13))])
    for project, number in ((hours, 5), (reads, 1)):
        project.sheets["Readings"][number]["Set aside"] = "Misread"
        (note,) = found(project.check(), "row-set-aside")
        assert f"Readings!{note.cell}" == cell_of(project, "Set aside", number)
