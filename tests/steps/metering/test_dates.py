"""The days of a bill. Expected values are the arithmetic beside them, at half a tonne a MWh."""

from calendar import month_abbr
from datetime import date, timedelta
from itertools import pairwise

import pytest
from support.bills import DAY, cell_of, emitted, firsts, row, site, times, warned
from support.projects import errors, found

approx = pytest.approx
# From 15 December 2020 to 15 January 2022. Each bill is 1 MWh a day.
READS = [date(2020, 12, 15), *firsts(2021, 13, day=15)]
BILLS = [(first, after, (after - first).days) for first, after in pairwise(READS)]
WHOLE_YEAR = approx(365 * 0.5)


def billed(rows, **fields):
    project = site(400, **fields)
    for first, last, quantity, *days in rows:
        row(project, first, last, quantity, Days=days[0] if days else None)
    return project


@pytest.mark.parametrize(
    "rows",
    [
        BILLS,
        BILLS[::-1],
        [(None, READS[0] - DAY, None), *((None, after - DAY, days) for _, after, days in BILLS)],
        [(None, READS[0] - DAY, 999), *((None, after - DAY, days) for _, after, days in BILLS)],
        [(None, after - DAY, days, days) for _, after, days in BILLS],
        [(first, None, days, days) for first, _, days in BILLS],
        [(first, None, days) for first, _, days in BILLS[:-1]] + [(READS[-2], None, 30)],
        [*((first, None, days) for first, _, days in BILLS), (READS[-1], None, None)],
    ],
    ids=[
        "shared",
        "newest first",
        "To",
        "To after a bill",
        "To and Days",
        "From and Days",
        "From",
        "From to a mark",
    ],
)
def test_every_way_to_date_the_same_bills(rows):
    result = billed(rows).check()
    assert result.total.project == WHOLE_YEAR
    messages = [finding.message for finding in found(result, "dates-inferred")]
    assert 0 < len(messages) == len(set(messages)) <= 2


def test_one_shared_day_leaves_the_last_to_included():
    halves = [(date(2021, 1, 1), date(2021, 7, 1), 30), (date(2021, 7, 1), date(2021, 12, 31), 40)]
    assert emitted(billed([(2020, None, 70), *halves])) == approx(35)


def test_days_shared_throughout_end_before_the_last_to():
    assert emitted(billed([(first, after, 5) for first, after in pairwise(firsts(2021, 13))])) == approx(30)


@pytest.mark.parametrize("key", ["From", "To"])
def test_a_lost_bill_cannot_hide_in_an_inferred_span(key):
    rows = [(day, None, 30) if key == "From" else (None, day, 30) for day in READS if day.month != 6]
    (gap,) = found(billed(rows).check(), "reading-gap")
    assert "61 days where 31 are usual" in gap.message


def test_days_show_a_lost_bill():
    rows = [(None, after - DAY, days, days) for first, after, days in BILLS if first.month != 6]
    (gap,) = found(billed(rows).check(), "reading-gap")
    assert "2021-06-15 to 2021-07-14" in gap.message


def test_a_bill_with_one_date_entered_twice_is_a_copy():
    for rows in ([(day, None, 30) for day in READS], [(None, day, 30) for day in READS]):
        assert [code for code, _ in errors(billed([*rows, rows[4]]).check())] == ["reading-twice"]


def test_a_new_meter_starts_where_the_old_one_ended():
    project = row(site(400), None, READS[0] - DAY, None, Meter="Old")
    for first, after, days in BILLS:
        row(project, None, after - DAY, days, Meter="Old" if first < date(2021, 6, 1) else "New")
    assert emitted(project) == WHOLE_YEAR


def test_a_row_needs_a_date_and_a_quantity():
    for blank, cells in (("From", (None, None, 5)), ("Quantity", (2021, None, None))):
        project = row(site(), *cells)
        assert errors(project.check()) == [("value-missing", cell_of(project, blank, -1))]


@pytest.mark.parametrize("days", [0, 30.5, 1e9, "a month"])
def test_bad_days_name_their_cell(days):
    project = billed([(None, after - DAY, count, count) for _, after, count in BILLS])
    project.sheets["Readings"][5]["Days"] = days
    assert [cell for _, cell in errors(project.check())] == [cell_of(project, "Days", 5)]


def test_each_year_serves_the_years_without_a_row_and_part_years_by_days():
    project = site(Purpose="ex ante", Period_start=date(2020, 7, 1), Period_end=date(2023, 12, 31))
    years = row(row(project, "each year", None, 73.2), 2022, None, 50).check().years
    # 184 of the 366 days of 2020.
    assert [year.project for year in years.values()] == approx([36.8 / 2, 36.6, 25, 36.6])


def by_the_hour(first, days, minutes=60, write=str, **fields):
    """0.2 MWh a day all year, with some days in rows that have only their starting time."""
    project, after = site(**fields), first + days * DAY
    row(project, date(2021, 1, 1), first - DAY, (first - date(2021, 1, 1)).days * 0.2)
    row(project, after, date(2021, 12, 31), (date(2022, 1, 1) - after).days * 0.2)
    for time in times(first, days, minutes):
        row(project, write(time), None, 200 * minutes / 1440, "kWh")
    return project


@pytest.mark.parametrize("minutes", [60, 15])
@pytest.mark.parametrize("write", [str, lambda time: time, lambda time: f"{time.isoformat()}+05:30"])
def test_hours_and_quarter_hours(minutes, write):
    result = by_the_hour(date(2021, 5, 30), 3, minutes, write).check()
    assert result.total.project == approx(36.5)
    assert not found(result, "reading-outlier")


def test_hours_may_be_labelled_by_their_tariff():
    project = by_the_hour(date(2021, 5, 30), 3)
    for number, cells in enumerate(project.sheets["Readings"][3:]):
        cells["Register"] = "Peak" if 7 < number % 24 < 20 else "Night"
    assert emitted(project) == approx(36.5)


def test_hours_written_by_their_end():
    project = by_the_hour(date(2021, 5, 30), 3)
    for cells in project.sheets["Readings"][3:]:
        cells["From"], cells["To"] = (
            None,
            str(times(date(2021, 5, 30), 4)[project.sheets["Readings"].index(cells) - 2]),
        )
    assert emitted(project) == approx(36.5)


def test_a_period_that_ends_inside_a_month_takes_its_own_hours():
    project = by_the_hour(date(2021, 5, 10), 2, Period_end=date(2021, 5, 10))
    project.sheets["Readings"][-1]["Quantity"] = 900
    assert emitted(project) == approx(130 * 0.2 * 0.5)


def test_a_missing_hour_makes_its_day_a_gap_and_a_repeated_one_is_a_copy():
    project = by_the_hour(date(2021, 5, 30), 3)
    hour = project.sheets["Readings"].pop(3 + 24 + 13)
    (gap,) = found(project.check(), "reading-gap")
    assert "2021-05-31 (1 day)" in gap.message and "13:00" in gap.message
    project.sheets["Readings"] += [hour, hour]
    assert errors(project.check()) == [("reading-twice", cell_of(project, "From", -1))]


def test_the_clocks_may_change():
    spring, autumn = by_the_hour(date(2021, 3, 27), 3), by_the_hour(date(2021, 10, 30), 3)
    del spring.sheets["Readings"][3 + 24 + 2]
    autumn.sheets["Readings"].append(autumn.sheets["Readings"][3 + 24 + 2])
    assert (emitted(spring), emitted(autumn)) == approx((36.5 - 0.1 / 24, 36.5 + 0.1 / 24))

    def with_offset(time):
        is_summer = time >= time.replace(month=3, day=28, hour=2)
        return f"{time + timedelta(hours=is_summer):%Y-%m-%dT%H:%M}+0{1 + is_summer}:00"

    project = by_the_hour(date(2021, 3, 27), 3, write=with_offset)
    project.sheets["Readings"].pop()  # By the clock, it is the first hour of the next day.
    assert emitted(project) == approx(36.5 - 0.1 / 24)


def test_an_invoice_beside_hours_is_said_to_be_unchecked():
    project = by_the_hour(date(2021, 5, 30), 3)
    assert not warned(project, "invoice-unchecked")
    for cells in project.sheets["Readings"][-2:]:
        cells["Invoiced"] = 900
    assert warned(project, "invoice-unchecked") == [cell_of(project, "Invoiced", -2)]


@pytest.mark.parametrize(("hour", "is_gap"), [(0, False), (3, False), (4, True)])
def test_the_clocks_may_skip_any_hour_of_the_small_hours(hour, is_gap):
    project = by_the_hour(date(2021, 3, 27), 3)
    del project.sheets["Readings"][3 + 24 + hour]
    assert bool(found(project.check(), "reading-gap")) == is_gap


def test_each_year_gives_way_only_to_readings_of_its_own_supply():
    def typical(**cells):
        return row(site(Purpose="ex ante"), "each year", None, 60, **cells)

    assert emitted(row(typical(), 2021, None, 35, Source="Annex")) == approx((60 + 35) / 2)
    assert emitted(row(typical(Source="Annex"), 2021, None, 35)) == approx((60 + 35) / 2)
    assert emitted(row(typical(), 2021, None, 35, Meter="M")) == approx(35 / 2)
    # The last of these rows only marks where the bills end.
    marked = typical()
    for day, quantity in ((date(2020, 11, 2), 5), (date(2020, 12, 2), 5), (date(2021, 1, 1), None)):
        row(marked, day, None, quantity)
    assert emitted(marked) == approx(30)


@pytest.mark.parametrize("form", ["use", "advance", "dial"])
@pytest.mark.parametrize("template", [{}, {"From": None, "To": None}])
def test_a_read_date_ends_its_bill(form, template):
    """1 MWh a day until the read of 15 January 2022. The bill after it, at 2 a day, is not of the period."""
    project, shown = site(None), 0
    cells = {"ID": "A", "Item": "Electricity", "Unit": "MWh", "Recorded as": form, **template}
    project.add("Readings", cells, Read_date=2019, Quantity=400, Recorded_as="use")
    for first, day in pairwise([date(2020, 11, 15), *READS, date(2022, 2, 15)]):
        used = (day - first).days * (2 if day > READS[-1] else 1)
        shown += used
        project.add("Readings", cells, Read_date=day, Quantity=shown if form == "dial" else used)
    assert emitted(project) == WHOLE_YEAR


def test_the_months_of_each_year_give_way_to_a_named_year_of_their_supply():
    """Twelve months of 5 MWh in the typical year, and of 4 MWh in 2022."""

    def across(project, year, quantity, **cells):
        months = dict.fromkeys(month_abbr[1:], quantity)
        return project.add("Readings", months, ID="A", Item="Electricity", Unit="MWh", Year=year, **cells)

    def typical(**cells):
        return across(site(Purpose="ex ante", Period_end=date(2022, 12, 31)), "each year", 5, **cells)

    assert emitted(typical()) == approx((60 + 60) / 2)
    assert emitted(across(typical(), 2022, 4)) == approx((60 + 48) / 2)
    assert emitted(row(typical(), 2022, None, 48, Meter="M")) == approx((60 + 48) / 2)
    # The baseline is one yearly reading, so the other 306 days of 2021 go by days.
    assert emitted(row(typical(), "2021-01", "2021-02", 4)) == approx((4 + 60 * 306 / 365 + 60) / 2)
    for key in ("Source", "Meter"):
        beside = row(typical(**{key: "Main"}), "2021", "2022", 10, **{key: "Annex"})
        assert emitted(beside) == approx((120 + 10) / 2)


def test_negative_hours_need_solar_output_as_a_negative_bill_does():
    """Two hours of 200/24 kWh become -20 kWh each, and the panels give 1 MWh."""
    project = by_the_hour(date(2021, 5, 10), 3)
    for cells in project.sheets["Readings"][15:17]:
        cells["Quantity"] = -20
    refused = [("negative-value", cell_of(project, "Quantity", 15))]
    assert errors(project.check()) == refused
    row(project, 2021, None, 1, item="Solar electricity")
    assert emitted(project) == approx((73 - 2 * (0.2 / 24 + 0.02) + 1) / 2)
    # Net hours have the exports taken off already.
    assert errors(row(project, 2021, None, 0.04, item="Exported electricity").check()) == refused


@pytest.mark.parametrize("form", ["to", "from", "days"])
def test_bills_with_one_date_may_come_before_hours(form):
    """0.2 MWh a day: thirteen bills of 28 days, and then 31 December by the hour."""
    project, starts = site(), [date(2021, 1, 1) + 28 * number * DAY for number in range(13)]
    if form == "to":
        row(project, None, starts[0] - DAY, 5.6)
    for first in starts:
        ends = (first, None) if form == "from" else (None, first + 27 * DAY)
        row(project, *ends, 5.6, Days=28 if form == "days" else None)
    for time in times(date(2021, 12, 31), 1):
        row(project, str(time), None, 0.2 / 24)
    assert emitted(project) == approx(36.5)


def test_a_year_written_out_keeps_its_last_day_beside_bills_that_share_theirs():
    project = row(site(None), date(2019, 1, 1), date(2019, 12, 31), 400)
    for bill in BILLS:
        row(project, *bill)
    assert (emitted(project), project.check().total.baseline) == (WHOLE_YEAR, approx(400 / 2))
