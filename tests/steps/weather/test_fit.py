"""The weather-adjusted reductions. Expected values come from support.weather.separate_fit, or stand beside the test."""

import csv
import random
from datetime import date
from itertools import pairwise

import openpyxl
import pytest
from support.projects import BASELINE, building, errors, found, office, option_1
from support.spreadsheets import ROOT
from support.weather import (
    DAY,
    bare,
    billed,
    by_day,
    by_month,
    climate,
    days,
    heated,
    month_spans,
    separate_fit,
    use,
    with_gas,
)

import xlcalc
from xlcalc import pipeline

approx = pytest.approx
MILD = climate(warmer=0.8)
MONTHS = month_spans((*BASELINE, 2021))


def monthly(version="10", temperatures=MILD, **fields):
    return by_month(bare(version, **fields), temperatures, MONTHS)


def adjusted(project):
    result = project.check()
    assert result.weather_adjusted, result.findings
    return result.weather_adjusted.reductions, result.weather_adjusted.uncertainty


def tonnes(fit):
    return approx((0.5 * fit[3], 0.5 * fit[4]))


def columns(project, folder, name):
    tables = pipeline.run(project.save(folder / "project.xlsx")).calculation.tables
    return {
        column.symbol: column.values for table in tables if table.name == name for column in table.columns
    }


@pytest.mark.parametrize(
    ("slopes", "terms"),
    [((0.02, 0.03), (0, 1)), ((0.02, -0.03), (0,)), ((-0.005, 0.03), (1,)), ((-0.006, -0.02), ())],
)
def test_coefficients_and_uncertainty_leave_out_a_term_that_is_not_positive(slopes, terms, tmp_path):
    project = monthly()
    expected = separate_fit(MILD, *heated(project, MILD, slopes=slopes), terms)
    fit = {symbol: value for symbol, (value,) in columns(project, tmp_path, "Weather fits").items()}
    assert [fit[symbol] for symbol in "abc" if fit[symbol]] == approx(expected[0])
    assert (fit["R²"], fit["CV(RMSE)"]) == approx(expected[1:3], abs=1e-9)
    assert adjusted(project) == tonnes(expected)


@pytest.mark.parametrize("version", ["10", "12.0"])
def test_a_mild_year_alone_needs_an_explanation_and_the_claim_stays(version):
    project = monthly(version)
    before, after = heated(project, MILD, kept=1, slopes=(0.05, 0))
    result = project.check()
    assert result.total.reductions == approx(0.5 * (sum(before.values()) / 3 - sum(after.values())))
    assert [(f.severity, f.sheet) for f in found(result, "savings-within-weather")] == [
        ("warning", "Weather")
    ]
    project.add("Explanations", Finding="savings-within-weather", Explanation="Sub-meters show it")
    assert [f.severity for f in found(project.check(), "savings-within-weather")] == ["note"]


@pytest.mark.parametrize("kept", [0.8, 1.2])
def test_a_real_saving_and_a_loss_are_not_questioned(kept):
    project = monthly()
    heated(project, MILD, kept=kept)
    assert not found(project.check(), "savings-within-weather")


def test_losses_fuel_leakage_and_unfitted_energy_all_count():
    project = with_gas(monthly("12.0"))
    project.sheets["Parameters"][1]["Value"] = 20
    power = separate_fit(MILD, *heated(project, MILD))
    before, after = (
        use(MILD, month_spans(y), 1, 0.3, -0.1, k, 0.05) for y, k in ((BASELINE, 1), ([2021], 0.7))
    )
    gas = separate_fit(MILD, before, after, [0])
    billed(project, "A", "Gas", before | after, "GJ").read("A", "Leakage", 2021, 3, "tCO2e")
    project.years = (2021,)
    office(project, "B", before=100, after=60)
    assert adjusted(project) == approx(
        (
            (power[3] + 40) * 0.5 / 0.8 + gas[3] * 0.055 - 3,
            ((power[4] * 0.5 / 0.8) ** 2 + (gas[4] * 0.055) ** 2) ** 0.5,
        )
    )
    assert "B (electricity)" in found(project.check(), "weather-not-fitted")[0].message


@pytest.mark.parametrize("length", [30, 61])
def test_a_bill_partly_inside_the_window_counts_whole(length):
    starts = [date(2018, 12, 10) + n * length * DAY for n in range(387 // length + 1)]
    project = bare(Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    by_day(project, MILD, (starts[0], date(2020, 3, 1)), (date(2021, 1, 1), date(2021, 12, 31)))
    bills = heated(project, MILD, spans=[(day, day + (length - 1) * DAY) for day in starts])
    assert adjusted(project) == tonnes(separate_fit(MILD, *bills))


def test_days_are_summed_by_month_first():
    project = monthly(Baseline_start=date(2019, 1, 1), Baseline_end=date(2019, 12, 31))
    before, after = heated(
        project, MILD, spans=[(day, day) for day in days(date(2019, 1, 1), date(2019, 12, 31))]
    )
    summed = {month: sum(before[day, day] for day in days(*month)) for month in month_spans([2019])}
    assert adjusted(project) == tonnes(separate_fit(MILD, summed, after))


def test_one_year_of_bills_in_a_coarser_window_is_enough():
    project = monthly()
    bills = heated(project, MILD, spans=month_spans([2019]))
    assert adjusted(project.read("A", "Electricity", (2017, 2018), 170, "MWh")) == tonnes(
        separate_fit(MILD, *bills)
    )


def test_exports_come_off_the_use_that_is_fitted():
    project = monthly()
    bills = heated(project, MILD)
    roof = {span: 1 + span[0].month % 7 for span in MONTHS}
    billed(billed(project, "A", "Solar electricity", roof), "A", "Exported electricity", roof)
    assert adjusted(project) == tonnes(separate_fit(MILD, *bills))


def test_a_part_year_is_expected_in_its_own_weather():
    project = monthly(Period_start=date(2021, 10, 1))
    before, after = heated(project, MILD)
    autumn = {span: amount for span, amount in after.items() if span[0].month >= 10}
    assert adjusted(project) == tonnes(separate_fit(MILD, before, autumn))


def test_a_portfolio_is_fitted_as_its_regions_sum(tmp_path):
    project = monthly()
    bills = [heated(project, MILD, f"B{number}", seed=number) for number in range(11)]
    summed = [{span: sum(own[side][span] for own in bills) for span in bills[0][side]} for side in (0, 1)]
    assert adjusted(project) == tonnes(separate_fit(MILD, *summed))
    summary = openpyxl.load_workbook(xlcalc.calculate(project.save(tmp_path / "project.xlsx")).output)[
        "Summary"
    ]
    assert any("added up by month, and fitted as one" in str(cell.value) for row in summary for cell in row)


def test_a_sample_counts_for_its_whole_group():
    project = monthly("12.0").parameter("N", 110, "units", Applies_to="G")
    bills = [heated(project, MILD, f"B{number}", seed=number, Group="G") for number in range(11)]
    summed = [
        {span: 10 * sum(own[side][span] for own in bills) for span in bills[0][side]} for side in (0, 1)
    ]
    assert adjusted(project) == tonnes(separate_fit(MILD, *summed))


def test_collinear_weather_gives_a_note_and_one_term():
    project = monthly()
    bills = heated(project, MILD, slopes=(0.02, 0))
    for row in project.sheets["Weather"]:
        row["CDD"] = row["HDD"] / 2
    assert adjusted(project) == tonnes(separate_fit(MILD, *bills, [0]))
    assert "move together" in found(project.check(), "weather-not-fitted")[0].message


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: [row | {"HDD": 200, "CDD": 0} for row in rows], "hardly varies"),
        (lambda rows: rows[:-1], "lacks months"),
        (lambda rows: [row | {"Region": "Town"} for row in rows], "lacks months"),
        (lambda rows: rows[30:], "lacks months"),
    ],
)
def test_constant_or_missing_weather_gives_a_note(change, words):
    project = monthly()
    heated(project, MILD)
    project.sheets["Weather"] = change(project.sheets["Weather"])
    result = project.check()
    assert (errors(result), result.as_dict()["weather_adjusted"]) == ([], None)
    assert [(f.severity, words in f.message) for f in found(result, "weather-not-fitted")] == [("note", True)]


def test_deliveries_are_not_fitted():
    project = with_gas(monthly())
    bills = heated(project, MILD)
    for year, amount in zip((*BASELINE, 2021), (300, 300, 300, 200), strict=True):
        project.read("A", "Gas", (date(year, 2, 1), None), amount, "GJ", Recorded_as="delivery")
    fit = separate_fit(MILD, *bills)
    assert adjusted(project) == approx((0.5 * fit[3] + 100 * 0.055, 0.5 * fit[4]))


@pytest.mark.parametrize(
    ("hdd", "gas", "warned"), [(1700, 850, True), (1700, 840, False), (1700, 1010, False), (2000, 990, False)]
)
def test_with_yearly_data_a_milder_year_only_warns(hdd, gas, warned):
    project = (
        with_gas(office(option_1())).read("A", "Gas", BASELINE, 1000, "GJ").read("A", "Gas", 2021, gas, "GJ")
    )
    status = project.check().status
    project.sheets["Weather"][-1]["HDD"] = hdd
    result = project.check()
    assert [(f.severity, f.sheet) for f in found(result, "milder-weather")] == [
        ("warning", "Weather")
    ] * warned
    assert (result.status, result.weather_adjusted) == (status, None)


@pytest.mark.slow
@pytest.mark.parametrize(("baseline", "held"), [((2019,), 346), (BASELINE, 375)])
def test_the_range_holds_the_true_saving_about_nine_times_in_ten(baseline, held, tmp_path):
    """400 buildings that keep 90% of their use, with independent noise in each month. The manual gives the counts."""
    chance, hits = random.Random(18), 0
    for seed in range(40):
        weather = climate(seed)
        project = bare(Baseline_start=date(baseline[0], 1, 1), Baseline_end=date(2019, 12, 31))
        by_month(project, weather, month_spans((*baseline, 2021)))
        for number in range(10):
            heated(project, weather, f"B{number}", 0.9, spans=month_spans(baseline), seed=chance.random())
        true = 0.1 * sum(use(weather, month_spans([2021]), 0.3, 0.02, 0.03).values())
        fits = columns(project, tmp_path, "Weather-adjusted savings")
        hits += sum(
            abs(saved - true) <= error for saved, error in zip(fits["ES_w"], fits["U_E"], strict=True)
        )
    assert 0.85 <= hits / 400 <= 0.96
    assert hits == held


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "item", "unit", "percent"),
    [("gas", "Gas", "GJ", (7.7, 4.5)), ("electricity", "Electricity", "kWh", (8.7, 2.9))],
)
def test_opendsm_samples_made_with_a_saving_of_a_tenth(name, item, unit, percent, tmp_path):
    """The ranges are those of a separate fit with NumPy: 13 bills, 3 terms, and 11.9 bills' worth of days in 2017."""
    folder = ROOT.parent / "shared" / "data" / "bills"
    if not folder.exists():
        pytest.skip("the published samples are in ../shared")
    window = {"Baseline_start": date(2016, 1, 1), "Baseline_end": date(2016, 12, 31)}
    period = {"Period_start": date(2017, 1, 1), "Period_end": date(2017, 12, 31)}
    project = building(bare(Project_start_date=date(2017, 1, 1), **window, **period), "A", area=None)
    if name == "gas":
        with_gas(project).read("A", "Electricity", (2016, 2017), 0, "kWh")
    _, *bills = csv.reader((folder / f"opendsm-{name}-monthly.csv").read_text().splitlines())
    for (start, amount), (end, _) in pairwise(bills):
        project.read(
            "A",
            item,
            (date.fromisoformat(start[:10]), date.fromisoformat(end[:10]) - DAY),
            float(amount),
            unit,
        )
    _, *temperatures = csv.reader((folder / "opendsm-daily-temperature.csv").read_text().splitlines())
    for day, mean in temperatures:
        project.add(
            "Weather",
            {"Mean temperature (F)": float(mean), "Base temperature (F)": 65},
            Region="City",
            Date=day,
        )
    fit = columns(project, tmp_path, "Weather-adjusted savings")
    saving = 100 * fit["ES_w"][0] / fit["E_exp"][0]
    assert abs(saving - 10) <= 3
    assert (round(saving, 1), round(100 * fit["u"][0], 1)) == percent


@pytest.mark.parametrize("others", [1, 11], ids=["apart", "summed"])
@pytest.mark.parametrize(("kept", "questioned"), [(1, True), (0.8, False)])
def test_a_vacant_units_fall_is_no_evidence(others, kept, questioned):
    mild = climate(warmer=0.7)
    project = by_month(bare("12.0"), mild, month_spans((*BASELINE, 2021)))
    bills = [heated(project, mild, f"U{n}", kept, (0.05, 0), seed=n) for n in range(others)]
    heated(project, mild, "Vacant", 0.4, (0.05, 0))
    project.sheets["Occupancy"][-1]["Operating hours (h/week)"] = 0
    result = project.check()
    saved = sum(separate_fit(mild, *own, terms=(0,))[3] for own in bills)
    assert result.total.reductions > 0
    assert result.weather_adjusted.reductions == pytest.approx(0.5 * saved, abs=0.1 * others)
    assert bool(found(result, "savings-within-weather")) == questioned
