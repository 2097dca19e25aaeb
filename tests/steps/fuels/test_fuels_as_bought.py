"""Stocks, blends, lots, moisture and carbon factors, each beside its honest twin.

Expected tonnes are the arithmetic beside them. Oil gives 43 GJ/t x 0.074 = 3.182 tCO2/t.
"""

from datetime import date

import openpyxl
import pytest
from support.office import xlcalc_command
from support.projects import BASELINE, Project, errors, found

import xlcalc

OIL = 43 * 0.074
WEIGHED, SAMPLE = "Moisture as weighed (%)", "Moisture in sample (%)"


def open_codes(result):
    return {one.code for one in result.findings if one.severity != "note"} - {
        "condition-open",
        "source-missing",
    }


def boiler_house(**fields):
    fields = {"Period_start": date(2020, 1, 1), "Period_end": date(2020, 12, 31), **fields}
    project = Project("AMS-II.E", "10", Project_start_date=date(2020, 1, 1), **fields)
    project.parameter("EF_EL", 0.5, "tCO2/MWh").add("Buildings", ID="A", Type="retrofit")
    return project.read("A", "Electricity", (*BASELINE, 2020), 10, "MWh")


def stock(project, year, opening, closing):
    cells = {"Year": year, "Opening stock": opening, "Closing stock": closing, "Unit": "t"}
    return project.add("Fuel stock", {"ID": "A", "Fuel": "Oil", **cells})


def with_an_early_load(**fields):
    project = boiler_house(**fields).fuel("Oil", "Gas/Diesel Oil", 43, 0.074)
    for day in (date(2017, 1, 5), date(2018, 1, 5), date(2019, 1, 5), date(2019, 12, 28)):
        project.read("A", "Oil", day, 30, "t", Recorded_as="delivery")
    project.read("A", "Oil", date(2020, 6, 1), 0, "t", Recorded_as="delivery")
    return stock(project, 2020, 30, 3)


def test_a_load_that_is_also_opening_stock_is_a_doubt_about_the_baseline():
    (doubt,) = found(with_an_early_load().check(), "baseline-stock-missing")
    assert (doubt.severity, doubt.sheet, doubt.tonnes) == ("warning", "Readings", pytest.approx(30 / 3 * OIL))


def test_the_baselines_stocks_close_it_and_giving_it_up_claims_the_same():
    counted = stock(stock(stock(with_an_early_load(), 2017, 0, 0), 2018, 0, 0), 2019, 0, 30).check()
    given_up = with_an_early_load(Doubtful_readings="conservative").check()
    assert open_codes(counted) == open_codes(given_up) == set()
    assert not found(counted, "baseline-stock-missing")
    assert [counted.total.reductions, given_up.total.reductions] == pytest.approx([3 * OIL] * 2)


@pytest.mark.parametrize("end", [date(2020, 6, 30), date(2020, 12, 31)])
def test_next_carries_the_stock_on(tmp_path, end):
    path = with_an_early_load(Period_end=end).save(tmp_path / "first.xlsx")
    xlcalc_command("next", path, "--end", "2021-12-31", "-o", tmp_path / "second.xlsx")
    book = openpyxl.load_workbook(tmp_path / "second.xlsx")
    assert any(row[0] == "Stock after the baseline" and 30 in row for row in book["Earlier periods"].values)


def test_a_carried_stock_is_the_same_doubt_in_a_later_period():
    later = boiler_house(Period_start=date(2021, 1, 1), Period_end=date(2021, 12, 31))
    later.sheets |= {name: rows for name, rows in with_an_early_load().sheets.items() if name != "Fuel stock"}
    later.read("A", "Electricity", 2021, 10, "MWh").read(
        "A", "Oil", date(2021, 3, 1), 25, "t", Recorded_as="delivery"
    )
    stock(later, 2021, 3, 3).add(
        "Earlier periods", Entry="Stock after the baseline", ID="A", Item="Oil", Value=30, Unit="t"
    )
    (doubt,) = found(later.check(), "baseline-stock-missing")
    assert doubt.tonnes == pytest.approx(30 / 3 * OIL)


def blended(burnt, ef=0.074, ncv=43, **fields):
    project = boiler_house(**fields).fuel("Oil", "Gas/Diesel Oil", 43, 0.074)
    project.fuel("Oil", "Gas/Diesel Oil", ncv, ef, Year=2020)
    return project.read("A", "Oil", BASELINE, 100, "t").read("A", "Oil", 2020, burnt, "t")


@pytest.mark.parametrize(("changed", "tonnes"), [({"ef": 0.073}, 99 * 43 * 0.001), ({"ncv": 42}, 99 * 0.074)])
def test_tonnes_that_come_from_a_lower_factor_are_a_doubt(changed, tonnes):
    (doubt,) = found(blended(99, **changed).check(), "fuel-factor-fell")
    assert (doubt.severity, doubt.sheet, doubt.tonnes) == ("warning", "Fuels", pytest.approx(tonnes))
    assert doubt.cell.endswith("3")


def test_giving_them_up_leaves_the_fuel_saved():
    result = blended(99, ef=0.073, Doubtful_readings="conservative").check()
    assert [one.severity for one in found(result, "fuel-factor-fell")] == ["note"]
    assert result.total.reductions == pytest.approx(1 * OIL)


@pytest.mark.parametrize("changed", [{"ef": 0.073}, {"ef": 0.0745}, {}])
def test_ordinary_drift_beside_a_real_saving_is_no_doubt(changed):
    result = blended(80, **changed).check()
    assert (open_codes(result), found(result, "fuel-factor-fell")) == (set(), [])


def kiln(burnt=9000, **fields):
    return Project("TOOL03", "03.0", **fields).read("Kiln", "Coal", 2021, burnt, "t")


def coal(project, carbon=0.6, row=None, **cells):
    return project.fuel(
        "Coal", "Other Bituminous Coal", row={"Carbon fraction": carbon, **(row or {})}, **cells
    )


def in_lots(project, count=4):
    for _ in range(count):
        coal(project, Year=2021, Delivered=3000, Delivered_unit="t")
    return project


def test_lots_beyond_the_readings_are_a_doubt():
    (doubt,) = found(in_lots(kiln()).check(), "lots-exceed-readings")
    assert (doubt.severity, doubt.sheet, doubt.tonnes) == (
        "warning",
        "Fuels",
        pytest.approx(3000 * 0.6 * 44 / 12),
    )


def test_lots_within_a_tenth_or_in_stock_are_none():
    stocked = {"Year": 2021, "Opening stock": 0, "Purchased": 12000, "Closing stock": 3000, "Unit": "t"}
    for project in (in_lots(kiln(11000)), in_lots(kiln()).add("Fuel stock", stocked, Fuel="Coal")):
        assert open_codes(project.check()) == set()


def test_a_whole_years_lots_beside_half_a_years_readings_are_none():
    project = Project("TOOL03", "03.0", Period_start=date(2021, 7, 1))
    project.read("Kiln", "Coal", (date(2021, 7, 1), date(2021, 12, 31)), 6000, "t")
    assert open_codes(in_lots(project).check()) == set()


@pytest.mark.parametrize(
    ("fields", "years", "carbon"),
    [
        # 2021 has the first two lots, and 2022 the third.
        ({"Period_end": date(2022, 12, 31)}, (2021, 2022), 200 * 0.6 + 100 * 0.7),
        # The financial year 2021-22 has the last two, and 2020-21 the first.
        (
            {
                "Financial_year_starts": "April",
                "Period_start": date(2020, 4, 1),
                "Period_end": date(2022, 3, 31),
            },
            ("2021-22", "2020-21"),
            200 * 0.675 + 100 * 0.55,
        ),
    ],
)
@pytest.mark.parametrize("header", ["Delivery date", "Date", "Year"])
def test_a_dated_lot_falls_in_its_own_year(fields, years, carbon, header, tmp_path):
    project = Project("TOOL03", "03.0", **fields)
    for day, fraction in ((date(2021, 2, 1), 0.55), (date(2021, 9, 1), 0.65), (date(2022, 2, 1), 0.7)):
        coal(project, fraction, {header: day}, Delivered=100, Delivered_unit="t")
    project.read("Kiln", "Coal", years[0], 200, "t").read("Kiln", "Coal", years[1], 100, "t")
    result = xlcalc.calculate(project.save(tmp_path / "kiln.xlsx"))
    assert (open_codes(result), result.total.project) == (set(), pytest.approx(carbon * 44 / 12))
    assert xlcalc.check(result.output).total == result.total


def test_the_date_of_a_report_stays_the_users_own():
    result = coal(kiln(), Date=date(2019, 5, 20)).check()
    assert (open_codes(result), result.total.project) == (set(), pytest.approx(9000 * 0.6 * 44 / 12))


@pytest.mark.parametrize(
    ("cells", "per_tonne"),
    [
        ({"row": {"Carbon fraction": 0.62}}, 0.62 * 85 / 96 * 44 / 12),
        ({"ncv": 26, "ef": 0.095}, ((26 + 2.443 * 0.04) * 85 / 96 - 2.443 * 0.15) * 0.095),
        # The gross value and the factor on gross heat: their product does not depend on the ratio of 0.95.
        (
            {"ncv": 27, "ef": 0.09, "row": {"Calorific basis": "gross", "Net/gross ratio": 0.95}},
            27 * 85 / 96 * 0.09,
        ),
    ],
)
def test_moisture_converts_a_dried_sample(cells, per_tonne):
    cells = {**cells, "row": {**cells.get("row", {}), WEIGHED: 15, SAMPLE: 4}}
    result = kiln().fuel("Coal", "Other Bituminous Coal", **cells).check()
    assert (open_codes(result), result.total.project) == (set(), pytest.approx(9000 * per_tonne))


def test_a_dry_sample_of_lignite_is_not_out_of_range():
    row = {"Carbon fraction": 0.7, WEIGHED: 55, SAMPLE: 0}
    assert open_codes(kiln().fuel("Coal", "Lignite", 25, row=row).check()) == set()


@pytest.mark.parametrize(
    "rows",
    [[{WEIGHED: 15}], [{SAMPLE: 4}], [{WEIGHED: 100, SAMPLE: 4}], [{WEIGHED: 15, SAMPLE: 4}, {"Year": 2020}]],
)
def test_incomplete_moisture_is_an_error(rows):
    project = kiln()
    for row in rows:
        coal(project, row=row)
    assert [code for code, _ in errors(project.check())] == ["moisture-wrong"]


def test_moisture_that_converts_nothing_draws_a_warning():
    result = kiln().fuel("Coal", "Other Bituminous Coal", row={WEIGHED: 15, SAMPLE: 4}).check()
    assert open_codes(result) == {"moisture-unused"}


def test_an_own_column_of_moisture_needs_an_explanation():
    project = coal(kiln(), row={"Total moisture %": 15})
    assert open_codes(project.check()) == {"column-of-moisture"}
    project.add(
        "Explanations", Finding="column-of-moisture", Applies_to="Total moisture %", Explanation="As received"
    )
    assert open_codes(project.check()) == set()


@pytest.mark.parametrize("unit", ["tC/TJ", "kgC/GJ", "t C / TJ", "gC/MJ"])
def test_a_factor_may_be_in_carbon(unit):
    project = kiln().fuel("Coal", "Other Bituminous Coal", 25, row={"EF_CO2": 25.8, "EF_CO2 unit": unit})
    result = project.check()
    assert (open_codes(result), result.total.project) == (set(), pytest.approx(9 * 25 * 25.8 * 44 / 12))


def test_the_api_compendiums_example_of_fuel_oil(tmp_path):
    """Example 4.5 of the American Petroleum Institute's Compendium of greenhouse gas methods prints 50,966 t."""
    row = {"Carbon fraction": 0.923, "Density": 8.3, "Density unit": "lb/US gallon"}
    project = Project("TOOL03", "03.0").fuel("Oil", "Residual Fuel Oil", row=row)
    project.read("Boiler", "Oil", 2021, 4_000_000, "US gallons")
    assert round(xlcalc.check(project.save(tmp_path / "api.xlsx")).total.project) == 50_966
