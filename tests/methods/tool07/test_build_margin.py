"""The build-margin sample, step by step. The grid generates 1,000 MWh in 2020; values are worked separately."""

from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.grids import cells, few_units, grid, open_codes, plant, unit
from support.projects import errors, found
from support.spreadsheets import CASES, needs_cases

import xlcalc


def with_units(*units, **fields):
    """Each unit is (name, started, generation, emissions), perhaps with a dict of further cells."""
    project = plant(grid(**fields), "All", 1000, 900).fuel("Coal", "Other Bituminous Coal", 25, 0.095)
    for row in units:
        unit(project, *row[:4], **(row[4] if len(row) > 4 else {}))
    return project


CDM = {"CDM": "yes"}
# 0.095 tCO2/GJ x 3.6 / 0.38 = 0.9 tCO2/MWh
COAL = {"Efficiency": 0.38, "Fuel": "Coal"}
SMALL = [(f"U{n}", 2020 - n, 30, 15) for n in range(6)]


def margin(*units, **fields):
    return with_units(*units, **fields).check().grid.bm


def test_step_1_takes_the_five_newest_when_they_generate_more():
    units = [(f"U{n}", 2020 - n, 100, 40 + 10 * n) for n in range(6)]
    assert margin(*units) == pytest.approx((40 + 50 + 60 + 70 + 80) / 500)


def test_step_1_takes_the_newest_fifth_and_the_straddling_unit_whole():
    assert margin(*SMALL, ("Big", 2014, 120, 120), ("Next", 2013, 90, 20)) == pytest.approx((90 + 120) / 300)


def test_exactly_a_fifth_is_enough():
    assert margin(*SMALL, ("Last", 2014, 20, 20), ("Next", 2013, 90, 20)) == pytest.approx(110 / 200)


def test_step_2_stops_and_leaves_cdm_units_out_of_both_sample_and_total():
    # 20% of (1000 - 100) is 180, which the six small units reach.
    assert margin(("Wind", 2020, 100, 0, CDM), *SMALL, ("Big", 2014, 120, 120)) == pytest.approx(0.5)


def test_step_3_drops_old_units_and_adds_the_newest_cdm_units():
    # 20% of (1000 - 150) is 170: 100 is kept, and two CDM units bring it to 200.
    units = [("New", 2018, 100, 60), ("Old", 2005, 300, 330, COAL)]
    cdm = [("C1", 2019, 50, 0, CDM), ("C2", 2016, 50, 20, CDM), ("C3", 2012, 50, 45, CDM)]
    assert margin(*units, *cdm) == pytest.approx((60 + 0 + 20) / 200)


def test_step_4_adds_old_units_with_factors_from_efficiency():
    # 20% of (1000 - 50) is 190: 60 + 50, then two old units at 0.9 in place of their own 1.2.
    old = [(f"Old {year}", year, 50, 60, COAL) for year in (2009, 2005, 2001)]
    result = (
        with_units(("New", 2018, 60, 30), ("Wind", 2015, 50, 0, CDM), *old)
        .parameter("eta_m", None, None)
        .check()
    )
    assert (result.status, result.grid.bm) == ("ready", pytest.approx((30 + 45 + 45) / 210))


def test_an_old_fossil_unit_in_the_sample_needs_an_efficiency():
    result = with_units(("Dam", 2009, 100, 0), ("Old", 2005, 100, 110), ("Older", 2001, 100, 120)).check()
    assert [(f.code, f.cell) for f in result.findings] == [("old-unit-efficiency", "A3")]
    assert result.status == "not ready"


@pytest.mark.parametrize(
    ("started", "counted_on", "expected"),
    [
        (date(2010, 12, 31), None, (100 + 110) / 300),
        (date(2010, 12, 30), None, 0.5),
        (date(2010, 12, 31), date(2021, 6, 1), 0.5),
    ],
)
def test_a_unit_is_old_after_ten_years_to_the_day(started, counted_on, expected):
    units = ("New", 2019, 200, 100), ("Edge", started, 100, 110)
    assert margin(*units, Unit_ages_counted_on=counted_on) == pytest.approx(expected)


def test_retrofits_are_left_out():
    assert margin(("Uprate", 2020, 300, 330, {"Retrofit": "yes"}), ("New", 2019, 200, 100)) == pytest.approx(
        0.5
    )


def test_units_of_one_date_go_by_id_in_any_row_order():
    tied = [("A", 2014, 50, 50), ("B", 2014, 50, 10)]
    assert margin(*SMALL, *tied) == margin(*reversed(tied), *SMALL) == pytest.approx(140 / 230)


def test_a_unit_takes_the_factor_of_the_plant_with_its_id():
    same, smaller = (few_units(with_units(("all", 2019, mwh, None))).check() for mwh in (1000, 300))
    assert (same.grid.bm, smaller.grid.bm) == pytest.approx((0.9, 0.9))
    assert (same.status, open_codes(smaller)) == ("ready", ["unit-differs-from-plant"])


def test_a_marked_sample_replaces_the_selection_with_a_warning():
    result = with_units(("A", 2019, 200, 100), ("B", 2018, 200, 160, {"In_sample": "yes"})).check()
    assert result.grid.bm == pytest.approx(0.8)
    assert [(f.severity, f.cell) for f in found(result, "sample-differs")] == [("warning", "E2")]


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (("a", 2018, 10, 5), ("row-repeated", "Build margin!A3")),
        (("B", 2018, 0, 5), ("emissions-without-generation", "Build margin!C3")),
        (("B", 2018, 10, None), ("plant-emissions-missing", "Build margin!D3")),
        (("B", 2022, 10, 5), ("unit-date", "Build margin!B3")),
        (("B", 2018, 900, 450), ("units-exceed-grid", "Build margin!C3")),
        (("B", 2018, 10, 5, {"In_sample": "no"}), ("sample-empty", "Build margin!E2")),
        (("B", 2018, 10, 5, {"In_sample": "yes", "Retrofit": "yes"}), ("sample-retrofit", "Build margin!E3")),
    ],
)
def test_a_bad_unit_is_named_by_its_cell(extra, expected):
    assert errors(with_units(("A", 2019, 200, 100), extra).check()) == [expected]


def with_coal_from(started, **fields):
    return with_units(*((f"U{n}", 2019 - n, 50, 20) for n in range(5)), ("Coal", started, 300, 330), **fields)


def test_a_unit_that_started_after_the_data_is_questioned():
    # The five others give 100 t for 250 MWh. As the newest, the coal unit joins four of them: 410 t for 500.
    honest, slip = with_coal_from(date(2012, 12, 1)).check(), with_coal_from(date(2021, 12, 1))
    assert (honest.status, honest.grid.bm) == ("ready", pytest.approx(0.4))
    assert with_coal_from(date(2020, 12, 31)).check().status == "ready"
    assert (slip.check().status, cells(slip.check(), "unit-date")) == ("not ready", ["Build margin!B7"])
    result = slip.add("Explanations", Finding="unit-date", Applies_to="Coal", Explanation="It did").check()
    assert (result.status, result.grid.bm) == ("ready", pytest.approx(0.82))


@pytest.mark.parametrize(
    ("started", "aged", "status"),
    [
        (date(2021, 3, 31), None, "ready"),
        (date(2021, 4, 1), None, "not ready"),
        (date(2019, 1, 1), date(2020, 3, 31), "errors"),
    ],
)
def test_dates_go_by_the_days_of_a_financial_year(started, aged, status):
    project = with_coal_from(started, Financial_year_starts="April", Unit_ages_counted_on=aged)
    for row in project.sheets["Plants"]:
        row["Year"] = f"{row['Year']}-{row['Year'] - 1999}"
    assert project.check().status == status


def test_a_list_that_ends_before_a_fifth_is_an_error():
    assert errors(with_units(("A", 2019, 199, 100)).check()) == [("sample-short", "Build margin!A3")]


def select(units):
    """The four steps as a plain procedure, over (name, year, generation, emissions, is CDM)."""

    def generated(chosen):
        return sum(row[2] for row in chosen)

    def topped_up(chosen, pool):
        for row in pool:
            chosen = chosen if generated(chosen) >= target else [*chosen, row]
        return chosen

    newest = sorted(units, key=lambda row: (-row[1], row[0]))
    cdm, others = [row for row in newest if row[4]], [row for row in newest if not row[4]]
    target, old = (1000 - generated(cdm)) / 5, [row for row in others if row[1] <= 2010]
    sample = max(topped_up([], others), others[:5], key=generated)
    if any(row in old for row in sample):
        sample = topped_up(topped_up([row for row in sample if row not in old], cdm), old)
    return sum(0.9 * row[2] if row in old else row[3] for row in sample) / generated(sample)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.tuples(st.integers(2006, 2016), st.integers(0, 60), st.booleans()), max_size=12))
def test_the_formulas_select_what_the_plain_procedure_does(drawn):
    units = [(f"U{n:02}", year, mwh, mwh * (3 + n) / 10, cdm) for n, (year, mwh, cdm) in enumerate(drawn)]
    units.append(("Base", 1990, 200, 220, False))
    rows = [(*row[:4], COAL | (CDM if row[4] else {})) for row in units]
    assert margin(*rows) == pytest.approx(select(units))


@needs_cases
def test_india_gives_the_published_margins_and_nearly_the_same_by_date(tmp_path):
    published = xlcalc.check(CASES / "tool07-india.xlsx")
    margins = published.grid.om, published.grid.bm, published.grid.cm
    assert margins == pytest.approx((0.9648, 0.8811, 0.9229), abs=5e-5)
    assert len(found(published, "plant-factor-implausible")) == 2
    book = openpyxl.load_workbook(CASES / "tool07-india.xlsx")
    book["Build margin"].delete_cols(6)
    book.save(tmp_path / "by-date.xlsx")
    assert xlcalc.check(tmp_path / "by-date.xlsx").grid.bm == pytest.approx(0.880, abs=5e-4)
