"""Gross heat, printed coefficients, purchased heat, blanks and financial years on Fuels.

Expected values are the arithmetic beside them, with IPCC figures from its tables 1.2 and 1.4. An office's
electricity alone saves 20 t.
"""

import random
from datetime import date

import pytest
from support.cogeneration import Site
from support.projects import BASELINE, Project, errors, found, months, office, option_1, reductions
from support.seeds import each_seed

from xlcalc import pipeline

approx = pytest.approx
RATIO, COAL = "Net/gross ratio", "Other Bituminous Coal"
DENSITY = {"Density": 0.84, "Density unit": "kg/L"}


def tool03(**fields):
    return Project("TOOL03", "03.0", **fields)


def burning(quantity, unit, *fuel, **cells):
    return tool03().fuel("F", *fuel, **cells).read("Kiln", "F", 2021, quantity, unit)


def printed(value, unit, **more):
    return {"EF_CO2": value, "EF_CO2 unit": unit, **more}


def emitted(project):
    result = project.check()
    assert result.total, errors(result)
    return result.total.project


def codes(project):
    """What is said about Fuels, apart from notes."""
    return [f.code for f in project.check().findings if f.sheet == "Fuels" and f.severity != "note"]


def saving(before, after, unit, project=None):
    project = office(option_1()) if project is None else project
    return project.read("A", "F", BASELINE, before, unit).read("A", "F", 2021, after, unit)


@pytest.mark.parametrize(("ipcc", "unit"), [("Natural Gas", "GJ"), ("diesel", "kWh"), ("Lignite", "Gcal")])
def test_any_fuel_in_energy_needs_its_ratio(ipcc, unit):
    assert codes(burning(100, unit, ipcc)) == ["net-gross-unstated"]
    assert codes(burning(100, unit, ipcc, row={RATIO: 1})) == []


@pytest.mark.parametrize(
    ("unit", "expected"), [("MMBtu", 53.06), ("m3", 1000 * 0.04 * 0.05306 / 1.05505585262)]
)
def test_gross_values_give_the_same_co2_whatever_the_ratio(unit, expected):
    for ratio in (0.9, 0.91):
        row = printed(53.06, "kgCO2/MMBtu") | {RATIO: ratio, "Calorific basis": "HHV"}
        project = burning(1000, unit, "Natural Gas", 40, ncv_unit="MJ/m3", row=row)
        assert (emitted(project), codes(project)) == (approx(expected), [])


def test_a_gross_heat_value_is_made_net_for_the_ipccs_factor():
    project = burning(10, "t", "diesel", 45.5, row={RATIO: 0.94, "Calorific basis": "gross"})
    assert (emitted(project), codes(project)) == (approx(10 * 45.5 * 0.94 * 0.0748), [])


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ({"Calorific basis": "gross"}, "net-gross-missing"),
        ({"Calorific basis": "gross", RATIO: 1}, "gross-as-net"),
        ({RATIO: 0.94}, "net-gross-unused"),
    ],
)
def test_a_basis_and_a_ratio_that_do_not_fit(row, code):
    assert codes(burning(10, "t", "diesel", 43, row=row)) == [code]


@pytest.mark.parametrize(
    ("quantity", "unit", "row", "expected"),
    [
        (78, "kg", printed(0.00315, "tCO2/kg"), 0.2457),
        (1000, "L", printed(2.68, "kg/L"), 2.68),
        (1000, "L", printed(3.15, "tCO2/t", **DENSITY), 0.84 * 3.15),
        (0.84, "t", printed(2.68, "kgCO2/L", **DENSITY), 2.68),
        (430, "GJ", printed(3.15, "tCO2/t", NCV=43) | {"NCV unit": "GJ/t", RATIO: 1}, 31.5),
    ],
)
def test_a_coefficient_as_documents_print_it(quantity, unit, row, expected):
    project = burning(quantity, unit, "diesel", row=row)
    assert (emitted(project), codes(project)) == (approx(expected), [])


def test_a_printed_coefficient_is_checked_and_averaged():
    assert codes(burning(1, "t", "diesel", row=printed(3.15, "tCO2/kg"))) == ["factor-slip"]
    assert codes(burning(1, "m3", "diesel", row=printed(3.15, "tCO2/t"))) == ["fuel-property-missing"]
    project = burning(30, "t", "diesel", row=printed(3.1, "tCO2/t"), Delivered=10, Delivered_unit="t")
    project.fuel("F", "diesel", 43, 0.074, Delivered=20, Delivered_unit="t")
    assert emitted(project) == approx(31 + 20 * 3.182)


def test_a_printed_coefficient_gives_a_buildings_tonnes():
    project = saving(10, 6, "t").fuel("F", "diesel", row=printed(3.15, "tCO2/t"))
    assert reductions(project) == approx(20 + 4 * 3.15)


@pytest.mark.parametrize("row", [{"Carbon fraction": 0.666}, printed(2.44, "tCO2/t")])
def test_no_ipcc_limit_divides(row):
    (finding,) = found(burning(1000, "GJ", COAL, row=row | {RATIO: 1}).check(), "fuel-property-missing")
    assert (finding.severity, finding.cell) == ("error", "E2")


def coal(before, after):
    """1,000 t a year and then 990, with these cells on Fuels."""
    project = saving(1000, 990, "t")
    for year in (*BASELINE, 2021):
        project.fuel("F", COAL, **(after if year == 2021 else before), Year=year)
    return project


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        # Equations 3 and 5 of AMS-II.E, on 25,800 GJ then 990 x 30.5; and on 1,000 x 19.9 then 990 x 25.8.
        ({"ncv": 25.8, "ef": 0.0946}, {}, (25800 - 30195) * 0.0997 + 30195 * (0.0946 - 0.0997)),
        ({}, {"ncv": 25.8, "ef": 0.0946}, (19900 - 25542) * 0.0946 + 25542 * (0.0895 - 0.0946)),
        ({"Carbon_fraction": 0.666}, {}, 1000 * 0.666 * 44 / 12 - 990 * 30.5 * 0.0997),
        # A value that all years leave blank still follows the balance.
        ({"ncv": 25.8}, {"ncv": 25.8}, 10 * 25.8 * 0.0895),
        ({"ncv": 25.8}, {}, (1000 * 25.8 - 990 * 30.5) * 0.0895),
        ({}, {}, 10 * 19.9 * 0.0895),
    ],
)
def test_a_blank_in_some_years_takes_the_limit_of_its_side(before, after, expected):
    assert reductions(coal(before, after)) == approx(20 + expected)


def test_a_baseline_in_energy_does_not_lend_the_period_the_lower_ncv():
    project = office(option_1()).fuel("F", COAL, ef=0.0946, row={RATIO: 1})
    project.read("A", "F", BASELINE, 25800, "GJ").read("A", "F", 2021, 800, "t")
    assert reductions(project) == approx(20 + (25800 - 800 * 30.5) * 0.0946)


@pytest.mark.parametrize("kind", ["Purchased heat", "Purchased cooling", "District steam"])
def test_purchased_heat_counts_as_a_fuel_with_no_ratio(kind):
    project = saving(400, 280, "MWh").fuel("F", kind, row=printed(0.25, "tCO2/MWh"), Source_class="national")
    assert (reductions(project), codes(project)) == (approx(20 + 30), [])
    project.sheets["Fuels"][0][RATIO] = 0.9
    assert (reductions(project), codes(project)) == (approx(20 + 30), ["net-gross-unused"])


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ({}, "fuel-property-missing"),
        (printed(0, "tCO2/MWh"), "out-of-range"),
        (printed(250, "tCO2/MWh"), "factor-slip"),
        ({"Carbon fraction": 0.5}, "fuel-not-allowed"),
    ],
)
def test_purchased_heat_needs_a_plausible_factor(row, code):
    assert codes(saving(400, 280, "MWh").fuel("F", "Purchased heat", row=row)) == [code]


def test_a_biofuel_has_no_factor_outside_a_grid():
    assert [code for code, _ in errors(burning(10, "t", "bagasse").check())] == ["fuel-not-allowed"]


def by_financial_year(**fields):
    project = tool03(Financial_year_starts="April", **fields)
    return project.fuel("F", "diesel", 42, 0.073, Year="2020-21").fuel(
        "F", "diesel", 43, 0.074, Year="FY 2021/22"
    )


def test_each_reading_takes_the_properties_of_its_own_days():
    project = by_financial_year().read("Kiln", "F", months(2021)[:3], 30, "t")
    project.read("Kiln", "F", months(2021)[3:], 20, "t")
    assert emitted(project) == approx(90 * 42 * 0.073 + 180 * 43 * 0.074)


@each_seed(3)
def test_a_reading_across_two_financial_years_gives_the_same_however_it_is_cut(seed):
    days, first = random.Random(seed).randrange(1, 365), date(2021, 1, 1).toordinal()
    project = by_financial_year()
    for start, end in ((0, days), (days, 365)):
        span = date.fromordinal(first + start), date.fromordinal(first + end - 1)
        project.read("Kiln", "F", span, end - start, "t")
    assert emitted(project) == approx(90 * 42 * 0.073 + 275 * 43 * 0.074)


def test_days_that_no_financial_year_serves():
    project = by_financial_year(Period_end=date(2022, 12, 31)).read("Kiln", "F", (2021, 2022), 365, "t")
    assert [code for code, _ in errors(project.check())] == ["fuel-year-missing"]
    expected = 90 * 42 * 0.073 + 365 * 43 * 0.074 + 275 * 42.5 * 0.074
    assert emitted(project.fuel("F", "diesel", 42.5, 0.074)) == approx(expected)
    assert "years-overlap" in codes(project.fuel("F", "diesel", 42.5, 0.074, Year=2021))


def test_each_year_on_fuels_serves_the_period():
    project = tool03(Purpose="ex ante", Period_end=date(2022, 12, 31)).read(
        "Kiln", "F", (2021, 2022), 10, "t"
    )
    project.fuel("F", "diesel", 42, 0.074, Year="each year").fuel("F", "diesel", 43, 0.074, Year=2022)
    assert emitted(project) == approx(850 * 0.074)


def test_version_02_has_the_same_equations_and_no_estimates():
    project = Project("TOOL03", "02", End_users="SMEs").fuel("F", "diesel", 43, 0.074)
    assert emitted(project.read("Kiln", "F", months(2021), 10, "t")) == approx(120 * 3.182)
    project.sheets["Readings"][3]["Estimated by"] = "invoices"
    assert [code for code, _ in errors(project.check())] == ["reading-gap"]


def test_a_delivery_takes_the_properties_of_its_day():
    project = by_financial_year()
    for day, tonnes in ((date(2021, 3, 31), 10), (date(2021, 4, 1), 20)):
        project.read("Kiln", "F", [(day, None)], tonnes, "t", Recorded_as="delivery")
    assert emitted(project) == approx(420 * 0.073 + 860 * 0.074)


def test_a_typical_year_of_fuel():
    project = tool03(Purpose="ex ante", Period_end=date(2022, 3, 31)).fuel("F", "diesel", 43, 0.074)
    assert emitted(project.read("Kiln", "F", "each year", 365, "t")) == approx((365 + 90) * 3.182)


def test_a_fuel_at_two_limits_has_its_rows_in_one_order(tmp_path):
    path = Site().grid().unbuilt("Boiler", "boiler", Fuel="Gas").plant().save(tmp_path / "site.xlsx")
    # Each run is kept, so that its fuels have other addresses, and so other hashes.
    for run in [pipeline.run(path) for _ in range(12)]:
        (factors,) = (table for table in run.calculation.tables if table.name == "Fuel factors")
        assert [need.limit for need in factors.rows] == [None, 0]


@pytest.mark.parametrize(
    ("unit", "row", "words"),
    [
        ("m3", {}, "is given by volume, but the IPCC's NCV is per tonne"),
        ("m3", printed(0.056, "tCO2/GJ"), "is given by volume, but the IPCC's NCV is per tonne"),
        ("m3", printed(2, "kgCO2/m3"), "counts by its energy too, but the IPCC's NCV is per tonne"),
        ("m3", {"NCV": 48, "NCV unit": "GJ/t"}, "is given both by volume and by mass"),
        ("m3", {"Carbon fraction": 0.73}, "is given both by volume and by mass"),
        ("t", {"NCV": 36, "NCV unit": "MJ/m3"}, "is given both by volume and by mass"),
    ],
)
def test_a_missing_density_is_asked_for_by_its_true_cause(unit, row, words):
    project = saving(10, 8, unit).fuel("F", "Natural Gas", row=row)
    (finding,) = found(project.check(), "fuel-property-missing")
    assert finding.message.startswith(f"F {words}")
    project.sheets["Fuels"][0] |= {"Density": 0.75, "Density unit": "kg/m3"}
    assert not errors(project.check())


@pytest.mark.parametrize("source_class", ["IPCC", "national", None])
def test_a_ratio_alone_needs_no_class_of_source(source_class):
    project = burning(100, "MWh", "Natural Gas", row={RATIO: 0.9}, Source_class=source_class)
    assert codes(project) == []
    project.sheets["Fuels"][0] |= printed(0.056, "tCO2/GJ")
    assert codes(project) == ["source-class-not-allowed" if source_class else "source-class-missing"]
