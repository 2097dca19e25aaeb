"""Whatever is given by year. Expected values are worked out in the comments, apart from the code."""

import random
from datetime import date, timedelta

import openpyxl
import pytest
from support.projects import Project, building, found, office, option_1, reductions

import xlcalc
from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span
from xlcalc.model.years import Calendar
from xlcalc.steps.inputs.schedule import Schedule, each_year_spans

approx = pytest.approx
APRIL = Calendar(4)
PERIOD = Span(date(2021, 4, 1), date(2024, 3, 31))


def fy(year):
    return f"FY {year}-{year % 100 + 1}"


def entry_by_hand(entries, day):
    for year, entry in entries.items():
        if year == day.year or (isinstance(year, FinancialYear) and year.first <= day <= year.last):
            return entry
    if EACH_YEAR in entries and PERIOD.first <= day <= PERIOD.last:
        return entries[EACH_YEAR]
    return entries.get(None)


@pytest.mark.parametrize("seed", range(60))
def test_every_day_takes_its_own_year_then_each_year_then_the_blank(seed):
    chance = random.Random(seed)
    years = chance.sample(range(2018, 2025), chance.randint(0, 6))
    cells = years if seed % 2 else [FinancialYear.starting(year, 4) for year in years]
    cells += chance.sample([None, EACH_YEAR], chance.randint(0, 2))
    entries = {cell: f"row {number}" for number, cell in enumerate(cells)}
    within = chance.choice([PERIOD, Span(date(2018, 1, 1), date(2021, 3, 31))])
    ends = sorted(within.first + timedelta(chance.randrange(within.days)) for _ in range(2))
    span = Span(*ends)
    wanted = [entry_by_hand(entries, span.first + timedelta(n)) for n in range(span.days)]
    schedule = Schedule(entries, PERIOD)
    by_day = [stretch.entry for stretch in schedule.years_in(span) for _ in range(stretch.days.days)]
    assert by_day == ([] if None in wanted else wanted)
    assert [schedule.on(piece) for piece in APRIL.pieces(span) for _ in range(piece.days)] == wanted


def test_each_year_leaves_out_a_year_that_has_any_amount_of_its_own():
    spans = each_year_spans(APRIL, PERIOD, [Span(date(2023, 1, 5), date(2023, 1, 5))])
    assert [str(year) for year, _ in spans] == ["FY 2021-22", "FY 2023-24"]


def in_financial_years(after, before=100, first=2021, **fields):
    """An office from April, with its MWh of each year at 0.5 t. The baseline's dates are left blank."""
    years = range(first, first + len(after))
    dates = {"Period_start": date(first, 4, 1), "Period_end": date(years[-1] + 1, 3, 31)}
    project = Project(Financial_year_starts="April", Project_start_date=date(2020, 4, 1), **dates)
    building(project.set(**fields), "A").parameter("EF_EL", 0.5, "tCO2/MWh").parameter("TDL", 0, "%")
    for year in (2017, 2018, 2019, *years):
        project.add("Weather", {"Base temperature (C)": 18}, Region="City", Year=fy(year), HDD=2000, CDD=400)
        project.read("A", "Electricity", fy(year), after[year - first] if year in years else before, "MWh")
    for year in years:
        project.add("Occupancy", {"Operating hours (h/week)": 45}, ID="A", Year=fy(year))
    return project


@pytest.mark.parametrize("first", [2020, 2021, 2023])
def test_a_whole_financial_year_takes_exactly_the_annual_baseline(first):
    assert reductions(in_financial_years([60], first=first)) == approx(20, rel=1e-12)


def test_whole_calendar_years_do_too_in_a_project_that_has_financial_years():
    project = office(option_1((2024,), Financial_year_starts="April"), after=100)
    assert reductions(project) == approx(0, abs=1e-9)


def test_a_blank_baseline_stays_calendar_years_if_the_readings_cover_both():
    project = in_financial_years([60]).read(
        "A", "Electricity", (date(2017, 1, 1), date(2017, 3, 31)), 115, "MWh"
    )
    project.add("Weather", {"Base temperature (C)": 18}, Region="City", Year=fy(2016), HDD=2000, CDD=400)
    # 2017 to 2019 have 115 + 100 + 100 + 275 / 366 of 100 MWh.
    assert reductions(project) == approx(((315 + 100 * 275 / 366) / 3 - 60) * 0.5)


def test_a_failing_financial_year_withholds_only_what_it_gains_on_the_whole():
    project = in_financial_years([60, 60])
    project.sheets["Occupancy"][0]["Operating hours (h/week)"] = 10
    project.sheets["Readings"][3:4] = []
    # April to December save 35.3 MWh and January to March lose 25.3, so the year gains 10, and loses nothing.
    project.read("A", "Electricity", (date(2021, 4, 1), date(2021, 12, 31)), 40, "MWh")
    project.read("A", "Electricity", (date(2022, 1, 1), date(2022, 3, 31)), 50, "MWh")
    result = project.check()
    assert result.total.reductions == approx(20)
    assert ["FY 2021-22" in finding.message for finding in found(result, "baseline-not-valid")] == [True]


def test_monthly_weather_is_tested_by_financial_years():
    project = in_financial_years([60, 60])
    del project.sheets["Weather"][3:]
    for number in range(24):
        year, month = divmod(2021 * 12 + 3 + number, 12)
        # 1,500 in the first year fails. Calendar 2022 would have 375 + 1,575 and pass.
        hdd = 125 if number < 12 else 175
        row = {
            "Base temperature (C)": 18,
            "Year": f"{year}-{month + 1:02}-01"[:7],
            "HDD": hdd,
            "CDD": 400 / 12,
        }
        project.add("Weather", row, Region="City")
    assert reductions(project) == approx(20)


def test_the_size_limit_caps_each_financial_year_by_itself():
    # 80 GWh are saved in the first year and 20 in the second. The first keeps 60 / 80 of its 40,000 t.
    project = in_financial_years([120_000, 180_000], before=200_000).parameter("ER_PDD", 50_000, "tCO2e")
    project.sheets["Buildings"][0]["GFA (m2)"] = 1e6
    result = project.check()
    first, second = 30_000 * 275 / 365, 30_000 * 90 / 365 + 10_000 * 275 / 365
    assert [year.claimable for year in result.years.values()] == [
        int(first),
        int(second),
        int(10_000 * 90 / 365),
    ]
    assert ["FY 2021-22" in finding.message for finding in found(result, "size-limit")] == [True]


def rows_of(project, tmp_path, sheet):
    result = tmp_path / "result.xlsx"
    xlcalc.calculate(project.save(tmp_path / "project.xlsx"), result)
    cells = openpyxl.load_workbook(result, data_only=True)[sheet].iter_rows(values_only=True)
    rows = ([cell for cell in row if cell is not None] for row in cells)
    return {row[0]: row[1:] for row in rows if row}


def test_summary_also_gives_financial_years(tmp_path):
    rows = rows_of(in_financial_years([60, 80], Period_end=date(2022, 6, 30)), tmp_path, "Summary")
    assert rows["FY 2021-22"] == approx([50, 30, 0, 20])
    assert rows["FY 2022-23: 1 Apr to 30 Jun"] == approx([x * 91 / 365 for x in (50, 40, 0, 10)])


@pytest.mark.parametrize("first", [date(2023, 4, 1), date(2023, 7, 15)])
def test_seven_years_from_any_day_are_seven(tmp_path, first):
    last = first.replace(year=2030) - timedelta(1)
    project = in_financial_years([60] * 8, first=2023, Period_start=first, Period_end=last, Purpose="ex ante")
    rows = rows_of(project, tmp_path, "Report")
    assert rows["Number of years"] == [7]
    assert rows["Annual average"][3] == approx(reductions(project) / 7)
