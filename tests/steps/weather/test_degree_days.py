"""Weather by year, month and day under paragraph 27. Expected values are the arithmetic beside them."""

from datetime import date, timedelta
from itertools import accumulate

import pytest
from support.projects import BASELINE, errors, found, months, office, option_1
from support.weather import bare, by_day, by_month, climate, degree_days, month_spans

from xlcalc import pipeline
from xlcalc.runs.outcome import result_of

approx = pytest.approx
BASE = {"Base temperature (C)": 18}
APRIL_TO_MARCH = {"Period_start": date(2021, 4, 1), "Period_end": date(2022, 3, 31)}


def school(rows=(), years=(2021,), **fields):
    """`rows` are (Year, HDD, CDD)."""
    project = bare("12.0", Period_end=date(years[-1], 12, 31)).set(**fields)
    project.years = years
    for year, hdd, cdd in rows:
        project.add("Weather", BASE, Region="City", Year=year, HDD=hdd, CDD=cdd)
    return office(project)


def steady(*years):
    return [(year, 2000, 400) for year in (*BASELINE, *years)]


def compared(project, folder, symbol="HDD"):
    """Each tested figure, and the baseline's."""
    run = pipeline.run(project.save(folder / "project.xlsx"))
    assert run.has_result, list(run.findings)
    (table,) = (table for table in run.calculation.tables if table.name == "Weather tests")
    values = {column.symbol: column.values for column in table.columns}
    return [*values[f"{symbol}_y"], values[f"{symbol}_BL"][0]]


@pytest.mark.parametrize("form", ["months", "C", "F", "F against C", "C against F", "no scale", "two bases"])
def test_months_and_days_give_the_same_degree_days(form, tmp_path):
    weather, window = climate(), {"Baseline_start": date(2017, 1, 1), "Baseline_end": date(2019, 12, 31)}
    spans, project = [tuple(window.values()), (date(2021, 1, 1), date(2021, 12, 31))], school()
    if form == "months":
        by_month(project, weather, month_spans((*BASELINE, 2021)))
    for row in by_day(project, weather, *spans).sheets["Weather"] if form != "months" else ():
        if form.startswith("F"):
            row["Mean temperature (F)"] = row.pop("Mean temperature (C)") * 1.8 + 32
        if form.endswith("F"):
            row["Base temperature (F)"] = row.pop("Base temperature (C)") * 1.8 + 32
        if form == "no scale":
            row["Mean temperature"] = row.pop("Mean temperature (C)")
        if form == "two bases":
            row["Base temperature (F)"] = 64.4
    size = 1.8 if form.endswith("F") else 1
    before, now = (degree_days(weather, span) for span in spans)
    assert compared(project, tmp_path) == approx([size * now[0], size * before[0] / 3])
    assert compared(project, tmp_path, "CDD") == approx([size * now[1], size * before[1] / 3])


def test_a_part_year_is_tested_on_the_twelve_months_that_end_with_it(tmp_path):
    monthly = [(month, 150 + number, 30) for number, month in enumerate(months(2021) + months(2022)[:3])]
    project = school(steady(2021) + monthly, (2021, 2022), **APRIL_TO_MARCH)
    assert compared(project, tmp_path) == [sum(range(150, 162)), sum(range(153, 165)), 2000]
    # Ending on 10 March takes 21 days of one March and 10 of the next.
    assert compared(project.set(Period_end=date(2022, 3, 10)), tmp_path)[1] == approx(
        152 * 21 / 31 + sum(range(153, 164)) + 164 * 10 / 31
    )


def test_a_year_that_outlasts_the_period_is_asked_for_by_month():
    (missing,) = found(school(steady(2021), (2021, 2022), **APRIL_TO_MARCH).check(), "weather-missing")
    assert "enter 2021-04-01 to 2022-03-31 by month" in missing.message


def test_financial_years(tmp_path):
    rows = [
        ("2017-18", 1900, 400),
        ("2018-19", 2000, 400),
        ("2019-20", 2400, 400),
        ("2021-22", 1800, 400),
        ("2022-23", 2200, 400),
    ]
    fields = {
        "Project_start_date": date(2020, 4, 1),
        "Baseline_start": date(2017, 4, 1),
        "Baseline_end": date(2020, 3, 31),
    }
    fields |= {
        "Financial_year_starts": "April",
        "Period_start": date(2021, 4, 1),
        "Period_end": date(2023, 3, 31),
    }
    project = school(rows, (2021, 2022, 2023), **fields).read("A", "Electricity", 2020, 100, "MWh")
    assert compared(project, tmp_path) == approx([1800, 2200, 2100])


def test_months_beside_the_last_year_of_a_window_open_no_gap_in_its_first(tmp_path):
    rows = [*steady(2021), (2020, 2400, 400), *((month, 200, 30) for month in months(2020))]
    window = {"Baseline_start": date(2017, 4, 1), "Baseline_end": date(2020, 3, 31)}
    project = school(rows, Project_start_date=date(2020, 4, 1), **window).read(
        "A", "Electricity", 2020, 100, "MWh"
    )
    # The yearly rows by days: 275 days of 2017, all of 2018 and 2019, and 91 days of 2020.
    earlier, last = 275 / 365 + 2, 91 / 366
    assert compared(project, tmp_path) == approx([2000, (2000 * earlier + 2400 * last) / (earlier + last)])


def test_an_estimate_needs_no_future_weather(tmp_path):
    project = school([*steady(), (2021, 1900, 400)], (2021, 2022), Purpose="ex ante")
    assert compared(project, tmp_path) == [1900, 2000, 2000]
    project.add("Weather", BASE, Region="City", Year="each year", HDD=2100, CDD=400)
    assert compared(project, tmp_path) == [1900, 2100, 2000]


@pytest.mark.parametrize(
    ("hdd", "cdd", "questioned"), [(950, 10, True), (1500, 380, True), (1700, 380, False)]
)
def test_a_yearly_row_that_looks_partial(hdd, cdd, questioned):
    project = school([*steady(2021), (2022, hdd, cdd)], (2021, 2022), **APRIL_TO_MARCH)
    assert [f.cell for f in found(project.check(), "weather-partial")] == ["D6"] * questioned


def test_a_partial_baseline_row_is_questioned_but_a_mild_year_is_not():
    rows = [(2017, 900, 100), *steady()[1:], (2021, 1400, 400)]
    assert [f.cell for f in found(school(rows).check(), "weather-partial")] == ["D2"]


def test_a_month_left_out_is_a_gap():
    rows = [(month, 160, 30) for year in (*BASELINE, 2021) for month in months(year) if month != "2018-07"]
    (missing,) = found(school(rows).check(), "weather-missing")
    assert "2018-07" in missing.message


@pytest.fixture(scope="module")
def daily():
    return by_day(school(), climate(), (date(2021, 1, 1), date(2021, 12, 31))).sheets["Weather"]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Mean temperature (C)": "warm"}, ("number-unreadable", "Weather!A4")),
        ({"Mean temperature (C)": 71}, ("weather-impossible", "Weather!A4")),
        ({"Mean temperature (C)": None}, ("value-missing", "Weather!A4")),
        ({"Mean temperature (C)": None, "Mean temperature (F)": 300}, ("weather-impossible", "Weather!G4")),
        ({"Mean temperature (C)": None, "Mean temperature": 71}, ("weather-impossible", "Weather!G4")),
        ({"Base temperature (C)": None}, ("value-missing", "Weather!B4")),
        ({"Base temperature (C)": 15}, ("base-temperature", "Weather!B4")),
        ({"Base temperature (C)": None, "Base temperature (F)": 64.4}, ("base-temperature", "Weather!G4")),
        ({"Base temperature (C)": None, "Base temperature (F)": 18}, ("weather-impossible", "Weather!G4")),
        ({"HDD": 400, "CDD": 0}, ("weather-impossible", "Weather!E4")),
        ({"Date": "2021-02-30"}, ("date-impossible", "Weather!D4")),
        ({"Date": "2020-05"}, ("weather-impossible", "Weather!A4")),
    ],
)
def test_bad_input_names_its_cell(daily, cells, expected):
    project = school()
    project.sheets["Weather"] = [*daily[:2], daily[2] | cells, *daily[3:]]
    for year in BASELINE:
        project.add("Weather", BASE, Region="City", Date=year, HDD=2000, CDD=400)
    if "HDD" not in cells:
        project.sheets["Weather"][0] = daily[0] | {"HDD": None, "CDD": None}
    assert errors(project.check())[0] == expected


def test_celsius_under_a_header_in_fahrenheit(daily):
    project = school()
    project.sheets["Weather"] = [
        {key.replace("Mean temperature (C)", "Mean temperature (F)"): x for key, x in row.items()}
        for row in daily
    ]
    assert errors(project.check())[0] == ("weather-impossible", "Weather!A2")


def test_a_month_and_its_days_overlap(daily):
    project = school(steady())
    project.sheets["Weather"] += [
        {"Year" if key == "Date" else key: x for key, x in row.items()} for row in daily
    ]
    project.add("Weather", BASE, Region="City", Year="2021-01", HDD=500, CDD=0)
    assert {code for code, _ in errors(project.check())} == {"years-overlap"}


def changed_winter(before, now, explained=True, oil=None):
    """An office that saves 20 t of electricity, beside 3,000 CDD. `oil` is its tonnes before and after, at 3 tCO2."""
    project = office(option_1())
    for row in project.sheets["Weather"]:
        row |= {"HDD": now if row["Year"] == 2021 else before, "CDD": 3000}
    if explained:
        project.add(
            "Explanations", Finding="weather-changed", Applies_to="City", Explanation="See the report"
        )
    if oil:
        project.fuel("Oil", "diesel", 40, 0.075).read("A", "Oil", BASELINE, oil[0], "t")
        project.read("A", "Oil", 2021, oil[1], "t")
    return project


@pytest.mark.parametrize(
    ("before", "now", "explained", "oil", "earned"),
    [
        (18, 27, True, None, 20),
        (18, 27, False, None, 0),
        (0, 5, True, None, 20),
        (2000, 2500, True, (10, 9), 23),
        (400, 280, False, None, 0),
        # 5% of 3,400 is 170.
        (400, 231, True, None, 20),
        (400, 230, True, None, 0),
        # 30 t of baseline fuel count as 21 t.
        (400, 280, True, (10, 8), 20 + 21 - 24),
        # The cut of 90 t takes the gain of 26 t and no more, and does not deepen a loss.
        (400, 280, True, (100, 98), 0),
        (400, 280, True, (100, 110), -10),
        # Heating hardly counts, so the fuel is not cut.
        (100, 50, True, (10, 8), 26),
    ],
)
def test_which_degree_days_can_be_explained(before, now, explained, oil, earned, tmp_path):
    run = pipeline.run(changed_winter(before, now, explained, oil).save(tmp_path / "project.xlsx"))
    assert result_of(run, None).total.reductions == approx(earned)
    passes = explained and now != 230
    assert [one.size for one in run.calculation.deviations] == [approx(max(0, earned))] * passes


def test_an_explanation_that_only_accepts_a_loss_says_so():
    project = changed_winter(2000, 1000, explained=False)
    project.add("Explanations", Finding="baseline-not-valid", Explanation="A mild year")
    (finding,) = found(project.check(), "baseline-not-valid")
    assert (finding.severity, finding.tonnes) == ("note", approx(-20))
    assert "It earns no credits for that time, which costs 20.00 t." in finding.message


@pytest.mark.parametrize(
    "cooling_base", [{"Cooling base temperature (C)": 25}, {"Cooling base temperature (F)": 77}]
)
def test_cooling_may_have_a_base_of_its_own(cooling_base, tmp_path):
    project = school(Baseline_start=date(2017, 1, 1), Baseline_end=date(2019, 12, 31))
    for year in BASELINE:
        project.add("Weather", BASE | cooling_base, Region="City", Year=year, HDD=300, CDD=700)
    for number in range(365):
        mean = {"Mean temperature (C)": 15 if number < 100 else 22 if number < 200 else 29}
        project.add(
            "Weather", BASE | cooling_base | mean, Region="City", Year=date(2021, 1, 1) + timedelta(number)
        )
    assert compared(project, tmp_path, "HDD") == approx([100 * 3, 300])
    assert compared(project, tmp_path, "CDD") == approx([165 * 4, 700])
    project.sheets["Weather"][1] |= dict.fromkeys(cooling_base)
    assert errors(project.check()) == [("base-temperature", "Weather!B3")]


DELHI_HDD = (150, 60, 10, 0, 0, 0, 0, 0, 0, 0, 20, 130)
GULF_CDD = (50, 70, 160, 280, 420, 480, 545, 550, 470, 370, 230, 100)


@pytest.mark.parametrize(
    ("heating", "cooling", "cells"),
    [
        (DELHI_HDD, GULF_CDD, []),
        (list(accumulate(DELHI_HDD)), GULF_CDD, ["D13"]),
        (DELHI_HDD, list(accumulate(GULF_CDD)), ["E13"]),
        ([100] * 12, [0] * 12, []),
    ],
)
def test_running_totals_are_questioned(heating, cooling, cells):
    rows = [row for year in (*BASELINE, 2021) for row in zip(months(year), heating, cooling, strict=True)]
    assert [finding.cell for finding in found(school(rows).check(), "weather-to-date")] == cells
