"""A reading against the same season in other years: slips are found, and honest or real bills are left alone."""

import csv
from datetime import date, timedelta

import pytest
from support.bills import cell_of, row, site, warned
from support.projects import errors, found, months
from support.spreadsheets import CASES, needs_cases

HEATING = (17, 15, 12, 8, 4, 2.5, 0.2, 0.2, 3.5, 7, 12, 15)
DATA = CASES.parent / "data"


def gas_site(first_year, last_year, electricity=9):
    """The baseline is all years but the last."""
    project = site(None, Project_start_date=date(last_year, 1, 1), Baseline_start=date(first_year, 1, 1))
    project.read(
        "A", "Electricity", range(first_year, last_year + 1) if electricity else [], electricity, "MWh"
    )
    project.set(Baseline_end=date(last_year - 1, 12, 31), Period_start=date(last_year, 1, 1))
    return project.set(Period_end=date(last_year, 12, 31)).fuel(
        "Gas", "natural gas", 0.036, 0.056, "GJ/m3", {"Net/gross ratio": 0.9}
    )


def heated(kept=0.8, **slips):
    """`slips` multiply single months: m2021_01=0."""
    project = gas_site(2018, 2021)
    for year in range(2018, 2022):
        for month, share in zip(months(year), HEATING, strict=True):
            factor = slips.get(f"m{month}".replace("-", "_"), 1) * (kept if year == 2021 else 1)
            row(project, month, None, 100 * share * factor, "m3", "Gas")
    return project


@pytest.mark.parametrize(
    ("slips", "rows"),
    [
        ({"m2019_05": 10}, [16]),
        ({"m2021_10": 0.1}, [45]),
        ({"m2021_11": 0, "m2021_12": 0}, [46]),
        # Under 2% of the year, and under three times.
        ({"m2019_07": 5, "m2021_08": 0, "m2018_04": 2.9}, []),
    ],
)
def test_slips_in_a_season(slips, rows):
    project = heated(**slips)
    assert warned(project, "reading-outlier") == [cell_of(project, "Quantity", 4 + number) for number in rows]


def test_a_slip_that_lowers_the_claim_is_a_note():
    (finding,) = found(heated(m2021_05=4).check(), "reading-outlier")
    assert (finding.severity, finding.cell, finding.tonnes < 0) == ("note", "E46", True)


@pytest.mark.parametrize("kept", [0, 0.25, 4])
def test_a_change_in_every_season_is_no_slip(kept):
    assert not [f for f in found(heated(kept).check(), "reading-outlier") if "same season" in f.message]


def rows_of(name):
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


@needs_cases
@pytest.mark.parametrize(
    ("name", "years", "headers"),
    [
        ("eversource-gas-reads", (2019, 2020), (None, "End Date", "Usage (Therms)", "Days In Bill")),
        ("national-grid-gas-bills", (2016, 2018), ("START DATE", "END DATE", "USAGE", None)),
        ("national-grid-gas-bills", (2021, 2022), ("START DATE", "END DATE", "USAGE", None)),
        ("opendsm-gas-monthly", (2016, 2017), ("start", None, "value", None)),
        ("opendsm-electricity-monthly", (2016, 2017), ("start", None, "value", None)),
        ("opendsm-electricity-daily", (2016, 2017), ("start", None, "value", None)),
    ],
)
def test_real_bills_run_as_they_are_and_raise_no_alarm(name, years, headers):
    project, (item, unit) = (
        gas_site(*years, 9 * ("gas" in name)),
        ("Gas", "therms") if "gas" in name else ("Electricity", "kWh"),
    )
    for bill in rows_of(f"bills/{name}.csv"):
        first, last, quantity, days = map(bill.get, headers)
        row(project, first, last, quantity, unit, item, Days=days)
    result = project.check()
    assert not errors(result)
    assert not [f.message for f in result.findings if f.code in ("reading-outlier", "dial-as-use")]


@needs_cases
def test_a_real_dial_gives_the_use_that_was_billed():
    billed, read = gas_site(2019, 2020), gas_site(2019, 2020)
    for bill in rows_of("bills/eversource-gas-reads.csv"):
        month, day, year = map(int, bill["End Date"].split("/"))
        row(billed, None, date(year, month, day) - timedelta(1), bill["Usage (CCF)"], "ccf", "Gas")
        row(read, date(year, month, day), None, bill["Meter Read"], "ccf", "Gas", Recorded_as="dial")
    assert read.check().total.reductions == pytest.approx(billed.check().total.reductions)


@needs_cases
def test_of_a_households_ten_years_only_a_misread_meter_is_questioned():
    project, bills = gas_site(2000, 2009), rows_of("household_bills_1999_2010.csv")[:-1]
    for bill in bills:
        last = date(int(bill["year"]), int(bill["month"]), 1) + timedelta(int(bill["day"]) - 1)
        row(project, None, last, bill["gas_ccf"], "ccf", "Gas", Days=bill["billing_days"])
    flagged = [bills[int(f.cell[1:]) - 12] for f in found(project.check(), "reading-outlier")]
    # The source marks March 2000 as misread: 16 ccf. May then makes up for it: 129 ccf, at 60 °F.
    assert [(bill["year"], bill["month"]) for bill in flagged] == [("2000", "3"), ("2000", "5")]
