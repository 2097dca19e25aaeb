"""Financial and typical years. The expected days are read off the calendar."""

from datetime import date

import pytest
from support.input_files import HEADERS, PROJECT, Shown, reading

from xlcalc.model.periods import EACH_YEAR, FinancialYear, Span, TypicalMonth

APRIL = [*PROJECT, ["Financial year starts", "April"]]
ESTIMATE = [*PROJECT, ["Purpose", "ex ante"]]
YEAR_2019 = Span(date(2019, 4, 1), date(2020, 3, 31))
YEAR_2011, DECEMBER_2011 = Span(date(2011, 4, 1), date(2012, 3, 31)), Span.of_month(2011, 12)
ACROSS, METER = ["ID", "Item", "Unit"], ["A", "Electricity", "kWh"]


def fuels(*years):
    return [["Fuel", "Year"], *([f"Gas {number}", year] for number, year in enumerate(years))]


@pytest.mark.parametrize(
    "text", ["2019-20", "FY 2019/20", "FY2019-20", "fy 19/20", "2019–2020", "2019/2020", "F.Y. 2019 - 20"]
)
def test_a_financial_year_on_any_sheet(read, text):
    outcome = read(Project=APRIL, Fuels=fuels(text), Readings=[HEADERS, reading(start=text)])
    found = [*outcome.column("year", "Fuels"), *outcome.column("from")]
    assert (outcome.found, found) == ([], [YEAR_2019] * 2)
    assert all(isinstance(year, FinancialYear) for year in found)


@pytest.mark.parametrize("fields", [PROJECT, [*PROJECT, ["Financial year starts", "January"]]])
def test_its_first_month_is_asked_for(read, fields):
    outcome = read(Project=fields, Fuels=fuels("2019-20"), Readings=[HEADERS, reading(start="FY 2011/12")])
    assert outcome.found == [
        ("financial-year-unknown", "Fuels!B2"),
        ("financial-year-unknown", "Readings!C2"),
    ]
    assert "Financial year starts" in outcome.findings[0].message


def test_a_financial_year_named_by_one_number_is_asked_about(read):
    (finding,) = read(Project=APRIL, Fuels=fuels("FY20")).findings
    assert "FY 2019-20 or FY 2020-21" in finding.message


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        (["2012-13"], YEAR_2011),
        (["2009-10", "2010-11"], YEAR_2011),
        (["2012-13", "2014-01"], YEAR_2011),
        (["2011-11"], DECEMBER_2011),
        (["2012-01", "2009-10", "FY 2014-15"], DECEMBER_2011),
        (["2013-05"], DECEMBER_2011),
    ],
)
def test_other_cells_settle_2011_12(read, others, expected):
    outcome = read(Project=APRIL, Readings=[HEADERS, *(reading(start=text) for text in ("2011-12", *others))])
    assert outcome.column("from")[0] == expected


def test_its_own_series_settles_it_before_the_rest_of_the_column(read):
    rows = [reading(start=text) for text in ("2011-12", "2012-13")]
    rows += [reading(start=text, id="B") for text in ("2011-12", "2011-11")]
    assert read(Project=APRIL, Readings=[HEADERS, *rows]).column("from")[::2] == [YEAR_2011, DECEMBER_2011]


def test_alone_it_is_a_month_unless_the_project_has_financial_years(read):
    rows = [HEADERS, reading(start="2011-12"), reading(start=2013)]
    assert read(Readings=rows).column("from")[0] == DECEMBER_2011
    assert read(Project=APRIL, Readings=rows).found == [("date-ambiguous", "Readings!C2")]


def test_under_year_it_is_a_year_even_after_excel_made_a_month_of_it(read):
    outcome = read(Project=APRIL, Fuels=fuels("2011-12", Shown(date(2011, 12, 1), "mmm-yy")))
    assert outcome.column("year", "Fuels") == [YEAR_2011] * 2


@pytest.mark.parametrize("months", [["Apr", "Dec", "Jan"], ["Jan", "Apr", "Dec"]])
def test_months_across_a_financial_year(read, months):
    outcome = read(Project=APRIL, Readings=[[*ACROSS, "Year", *months], [*METER, "2011-12", 1, 2, 3]])
    days = {"Apr": Span.of_month(2011, 4), "Dec": DECEMBER_2011, "Jan": Span.of_month(2012, 1)}
    assert (outcome.found, outcome.column("from")) == ([], [days[month] for month in months])


def test_financial_years_across(read):
    outcome = read(Project=APRIL, Readings=[[*ACROSS, "2011-12", "2019-20"], [*METER, 1, 2]])
    assert (outcome.found, outcome.column("from")) == ([], [YEAR_2011, YEAR_2019])


def test_months_with_two_digits_of_the_year(read):
    outcome = read(Readings=[[*ACROSS, "Jan 17", "Mrz 21"], [*METER, 1, 2]])
    assert outcome.column("from") == [Span.of_month(2017, 1), Span.of_month(2021, 3)]


def test_each_year_is_for_estimates_only(read):
    sheets = {"Fuels": fuels("Each year"), "Readings": [HEADERS, reading(start="each year")]}
    outcome = read(sheets, Project=ESTIMATE)
    assert outcome.column("year", "Fuels")[0] is outcome.column("from")[0] is EACH_YEAR
    assert read(sheets).found == [("each-year-not-estimate", cell) for cell in ("Fuels!B2", "Readings!C2")]


def test_a_typical_year_by_month_recurs_throughout_the_period(read):
    fields = [*ESTIMATE[:5], ["Period end", date(2022, 1, 31)], ESTIMATE[-1]]
    outcome = read(Project=fields, Readings=[[*ACROSS, "Year", "Jan", "Feb"], [*METER, "each year", 1, 2]])
    months = [TypicalMonth(*Span.of_month(year, month)) for month in (1, 2) for year in (2021, 2022)]
    assert (outcome.column("from"), outcome.column("quantity")) == (months, [1, 1, 2, 2])


@pytest.mark.parametrize(
    ("headers", "rows"),
    [
        (["Month"], [["Jan 2021"], ["2021-02"]]),
        (["Date"], [[date(2021, 1, 1)], [date(2021, 2, 1)]]),
        (["Year", "Month"], [[2021, "Jan"], [2021, 2]]),
        (["Month", "Year"], [["2021-01", None], ["Feb", 2021]]),
    ],
)
def test_weather_by_month(read, headers, rows):
    outcome = read(Weather=[["Region", *headers, "HDD"], *(["City", *row, 1] for row in rows)])
    assert outcome.column("year", "Weather") == [Span.of_month(2021, 1), Span.of_month(2021, 2)]


def test_weather_by_day_in_three_columns_names_the_cell_at_fault(read):
    rows = [["Region", "Year", "Month", "Day", "HDD"], *(["City", 2021, 2, day, 1] for day in (28, 29))]
    outcome = read(Weather=rows)
    assert outcome.column("year", "Weather")[0] == Span(date(2021, 2, 28), date(2021, 2, 28))
    assert outcome.found == [("date-impossible", "Weather!D3")]


def test_a_date_beside_years_that_tell_the_rows_apart_is_the_users_own(read):
    rows = [
        ["Region", "Year", "Date", "HDD"],
        *(["City", year, date(2022, 3, 4), 1] for year in (2020, 2021)),
    ]
    outcome = read(Weather=rows)
    assert (outcome.column("year", "Weather"), outcome.found) == ([2020, 2021], [])


@pytest.mark.parametrize("month", ["Jan", 1])
def test_months_and_days_without_a_year(read, month):
    rows = [["City", month, day, 1, None] for day in (1, 2)]
    outcome = read(Weather=[["Region", "Month", "Day", "HDD"], *rows])
    assert outcome.found[0] == ("column-missing", "Weather!A1")
    assert 'no column "Year"' in outcome.findings[0].message
    outcome = read(Weather=[["Region", "Month", "Day", "HDD", "Year"], *rows])
    assert outcome.found == [("value-missing", "Weather!E2"), ("value-missing", "Weather!E3")]


@pytest.mark.parametrize(
    "parts", [{"Month": "%b"}, {"Year": "%Y", "Month": "%m", "Day": "%d"}, {"Year": "%Y", "Day": "%a"}]
)
def test_a_whole_date_beside_its_parts(read, parts):
    days = [date(2021, 3, 14), date(2021, 3, 15)]
    rows = (["City", day, 1, *map(day.strftime, parts.values())] for day in days)
    outcome = read(Weather=[["Region", "Date", "HDD", *parts], *rows])
    assert outcome.column("year", "Weather") == [Span(day, day) for day in days]
    assert {code for code, _ in outcome.found} <= {"column-own"}
