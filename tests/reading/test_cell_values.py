"""What each kind of column makes of what is typed. Expected values are what the text says to a reader."""

from datetime import date, datetime

import pytest
from support.input_files import HEADERS, Formula, Shown, reading

from xlcalc.model.periods import Span
from xlcalc.model.records import Percent

MARCH, IDES = Span.of_month(2021, 3), Span(date(2021, 3, 15), date(2021, 3, 15))


def readings(key, *cells):
    return [HEADERS, *(reading(**{key: cell}) for cell in cells)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "1 234,5", "1.234,5", "1'234.5", "1\u202f234.5", " 1234.5\xa0"], [1234.5] * 6),
        (["1,23,456", "0,125", "1.2E+3", "١٢٣", "１２", ".5", "'7"], [123456, 0.125, 1200, 123, 12, 0.5, 7]),
        (["1,234", "12.5"], [1234, 12.5]),
        (["1,234", "1.234", "12,5"], [1.234, 1234, 12.5]),
        (["1,234", "1,234,567", 0], [1234, 1234567, 0]),
    ],
)
def test_numbers_as_text(read, cells, expected):
    outcome = read(Readings=readings("quantity", *cells))
    assert (outcome.found, outcome.column("quantity")) == ([], expected)
    assert outcome.inputs["Readings"].records[0].entered == {"quantity": cells[0]}


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        (["1,234"], "number-ambiguous"),
        (["1.234", 12.5], "number-ambiguous"),
        (["1,234", "1.5", "2,5"], "number-ambiguous"),
        *(
            ([text], "number-unreadable")
            for text in ("12 kWh", "1,2,3", "10³", "12 34", "nan", "1e999", "5%")
        ),
        ([True, 1], "number-unreadable"),
        ([date(2021, 5, 1)], "number-unreadable"),
        *(([cell], "negative-value") for cell in (-5, "−5", "(5)")),
        *(([text], "placeholder") for text in ("n/a", "N/A", "-", "—")),
        (["#REF!"], "error-value"),
        ([Formula("=#REF!", "#REF!")], "error-value"),
        ([None], "value-missing"),
        (["\xa0 "], "value-missing"),
    ],
)
def test_bad_numbers_keep_their_record(read, cells, code):
    rows = ([year, "Gas", cell, 1, 1, "t"] for year, cell in enumerate(cells, 2021))
    outcome = read(
        {"Fuel stock": [["Year", "Fuel", "Opening stock", "Purchased", "Closing stock", "Unit"], *rows]}
    )
    record = outcome.inputs["Fuel stock"].records[0]
    assert outcome.found == [(code, "Fuel stock!C2")]
    assert (record["fuel"], "opening" in record.values, record.unreadable) == ("Gas", False, ("opening",))


def test_a_blank_quantity_is_left_to_the_calculation(read):
    outcome = read(Readings=[[*HEADERS, "Estimated by"], [*reading(None), "Bills"], reading(None)])
    first = outcome.inputs["Readings"].records[0]
    assert outcome.found == []
    assert (first["estimated_by"], first.unreadable, first.entered) == (
        "invoices",
        (),
        {"estimated_by": "Bills"},
    )


def test_stand_ins_are_errors_in_optional_columns_but_not_in_free_text(read):
    outcome = read(Fuels=[["Fuel", "NCV", "Year", "Source of data"], ["Gas", "n/a", "-", "n/a"]])
    assert outcome.found == [("placeholder", "Fuels!B2"), ("placeholder", "Fuels!C2")]
    assert outcome.values["Fuels"] == [{"fuel": "Gas", "source": "n/a"}]


def test_percentages(read):
    meters = ["Meter", "Calibrated on", "Valid until", "Permissible error (%)", "Error found (%)"]
    errors = [(0.5, "-7%"), ("0,5 %", Shown(-0.07, "0%")), (Shown(0.005, 10), -7)]
    outcome = read(
        Parameters=[
            ["Parameter", "Value"],
            ["TDL", 10],
            ["TDL", "10%"],
            ["TDL", Shown(0.1, 9)],
            ["TDL", "0.2%"],
        ],
        Fuels=[["Fuel", "Carbon fraction"], ["a", 0.85], ["b", "85%"], ["c", Shown(0.85, "0%")], ["d", 85]],
        Meters=[meters, *([f"M{at}", "2021-01-01", "2022-01-01", *pair] for at, pair in enumerate(errors))],
    )
    values = [(type(value), value) for value in outcome.column("value", "Parameters")]
    assert values == [(float, 10), (Percent, 0.1), (Percent, 0.1), (Percent, 0.002)]
    assert outcome.column("carbon", "Fuels") == [0.85, 0.85, 0.85, None]
    assert outcome.column("permissible", "Meters") == [0.5] * 3
    assert outcome.column("found", "Meters") == [-7] * 3
    assert outcome.found == [("fraction-above-one", "Fuels!B5")]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([2021, "2021", Shown(2021, "yyyy-mm-dd"), Shown(date(2021, 1, 1), "yyyy")], Span.of_year(2021)),
        (["2021-03", "Mar 2021", "MARCH 2021", "03/2021", "Mar-21", "März 2021", "2021年3月", 202103], MARCH),
        ([Shown(date(2021, 3, 1), code) for code in (17, "yyyy-mm", '[$-409]mmmm "de" yyyy;@')], MARCH),
        (
            ["2021-03-15", "15/03/2021", "3/15/2021", "15.3.21", "15-Mar-21", "March 15th, 2021", "20210315"],
            IDES,
        ),
        (
            ["2021-03-15T08:30:00Z", "Monday, 15 March 2021", "3/15/2021 12:00 AM", "15 de marzo de 2021"],
            IDES,
        ),
        ([date(2021, 3, 15), datetime(2021, 3, 15, 23, 59), Shown(date(2021, 3, 15), 17), 44270], IDES),
    ],
)
def test_times(read, cells, expected):
    outcome = read(Readings=[HEADERS, *(reading(start=cell, id=number) for number, cell in enumerate(cells))])
    assert (outcome.found, outcome.column("from")) == ([], [expected] * len(cells))


def test_only_unusual_dates_are_kept_as_entered(read):
    outcome = read(Readings=readings("start", "2021-03", "2021-03-15", date(2021, 3, 15), "Mar 2021"))
    assert [record.entered for record in outcome.inputs["Readings"]] == [
        None,
        None,
        None,
        {"from": "Mar 2021"},
    ]


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (reading(start="25/04/2021"), date(2021, 4, 3)),
        (reading(start="04/25/2021"), date(2021, 3, 4)),
        (reading(end="25/04/2021"), date(2021, 4, 3)),
    ],
)
def test_other_dates_settle_day_and_month(read, other, expected):
    outcome = read(Readings=[HEADERS, reading(start="03/04/2021"), other])
    assert (outcome.found, outcome.column("from")[0]) == ([], Span(expected, expected))


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        (["03/04/2021"], "date-ambiguous"),
        (["03/04/2021", "25/04/2021", "04/25/2021"], "date-ambiguous"),
        *(([text], "date-impossible") for text in ("2021-02-29", "31/04/2021", "2021-13", "36 Dec 2009")),
        *(
            ([cell], "date-unreadable")
            for cell in ("Q1 2021", "Mar 1", "March", 21, 2021.1, 12000, "2021-2023")
        ),
    ],
)
def test_bad_times(read, cells, code):
    assert read(Readings=readings("start", *cells)).found == [(code, "Readings!C2")]


def test_dates_that_pasting_half_converted(read):
    outcome = read(Readings=readings("start", date(2021, 5, 2), "17/03/2021"))
    assert outcome.found == [("dates-maybe-swapped", "Readings!C1")]


@pytest.mark.parametrize("cell", [2021, "2021-03", Shown(date(2021, 3, 1), "mmm-yy")])
def test_a_date_needs_its_day(read, cell):
    rows = [["ID", "Category", "Type", "Region", "Start date"], ["A", "Office", "new", "City", cell]]
    assert read(Buildings=rows).found == [("date-without-day", "Buildings!E2")]


def test_years(read):
    cells = [2021, " 2021", 2021.5, "2021-23", date(2021, 3, 1)]
    rows = [[f"Home {number}", cell, 4] for number, cell in enumerate(cells)]
    outcome = read(Occupancy=[["ID", "Year", "Occupants"], *rows])
    assert outcome.column("year", "Occupancy") == [2021, 2021, None, None, None]
    assert outcome.found == [("year-unreadable", f"Occupancy!B{row}") for row in (4, 5, 6)]


def test_choices_and_everyday_fuel_names(read):
    names = [" natural\xa0GAS", "diesel", "HFO", "LPG", "Naturel gas"]
    outcome = read(Fuels=[["Fuel", "IPCC fuel"], *(["x", name] for name in names)])
    ipcc = ["Natural Gas", "Gas/Diesel Oil", "Residual Fuel Oil", "Liquefied Petroleum Gases", None]
    assert outcome.column("ipcc", "Fuels") == ipcc
    assert [record.entered for record in outcome.inputs["Fuels"]][:2] == [None, {"ipcc": "diesel"}]
    assert outcome.found == [("choice-unknown", "Fuels!B6")]
    assert 'Did you mean "Natural Gas"?' in outcome.findings[0].message


def test_units_stay_as_typed(read):
    outcome = read(Readings=readings("unit", " KWH ", "m³", "tons", "kWhh"))
    assert outcome.column("unit") == ["KWH", "m³", None, None]
    assert outcome.found == [("unit-ambiguous", "Readings!F4"), ("unit-unknown", "Readings!F5")]


def test_names_of_any_script_and_text_like_formulas(read):
    outcome = read(Readings=readings("id", 104431, "\u200b学校 ", "=A1", "-1", "NA"))
    assert (outcome.found, outcome.column("id")) == ([], ["104431", "学校", "=A1", "-1", "NA"])


def test_messages_carry_no_control_characters(read):
    outcome = read(Readings=[HEADERS, reading("\x1b[2J\nx" * 40, unit="\x1b[2J")])
    assert len(outcome.findings) == 2
    assert all(finding.message.isprintable() and len(finding.message) < 200 for finding in outcome.findings)


@pytest.mark.parametrize(
    ("cells", "is_questioned"),
    [
        (["90.000", "1,00,000.0", "1,10,000.0"], True),
        (["90,125", "100.000,5", 98_000], True),
        (["90.000", "85.5", "1,200.5", "70.5"], False),
        (["3.125", "1,200.375", "1,300.5"], False),
        (["90,000", "1,00,000.0"], False),
    ],
)
def test_three_decimals_among_thousands_are_questioned(read, cells, is_questioned):
    found = read(Readings=readings("quantity", *cells)).found
    assert found == [("number-maybe-thousands", "Readings!E2")] * is_questioned
