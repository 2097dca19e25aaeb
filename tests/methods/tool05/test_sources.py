"""TOOL05's cases in a project. Reductions are (baseline - project) x factor / (1 - losses), worked separately."""

from datetime import date

import openpyxl
import pytest
from support.grids import captive, plain_grid, supplied, unpriced_office
from support.projects import BASELINE, Project, errors, found, office, option_1, with_weather

import xlcalc
from xlcalc.examples import EXAMPLES
from xlcalc.examples.grid import island_grid
from xlcalc.methods.registry import METHODS
from xlcalc.writing import write_template

SAVES, USES_MORE = (100, 60), (60, 100)


def reductions(project):
    result = project.check()
    assert errors(result) == []
    return result.total.reductions


def with_diesel(project):
    """A tonne gives 43 GJ and 43 x 0.074 = 3.182 tCO2."""
    return project.fuel("Diesel", "Gas/Diesel Oil", 43, 0.074)


def on_captive(sides):
    return supplied(unpriced_office(*sides), "captive plant", "captive plant")


def test_a1_takes_the_combined_margin():
    assert reductions(plain_grid(supplied(unpriced_office(*SAVES), "TOOL07", 10))) == pytest.approx(
        40 * 0.7 / 0.9
    )


def test_version_10_takes_the_combined_margin_too():
    project = plain_grid(
        unpriced_office(*SAVES, into=with_weather(Project(version="10"), (2021,))).parameter(
            "EF_EL", "TOOL07", None
        )
    )
    assert reductions(project) == pytest.approx(40 * 0.7)


@pytest.mark.parametrize(
    ("sides", "hydro", "expected"),
    [(SAVES, 49, 40 * 0.4 / 0.97), (SAVES, 50, 40 * 0.25 / 0.97), (USES_MORE, 50, -40 * 1.3 / 0.8)],
)
def test_a2_grid_defaults(sides, hydro, expected):
    project = supplied(unpriced_office(*sides), "grid default", "grid default").parameter(
        "HYDRO_SHARE", hydro, "%"
    )
    assert reductions(project) == pytest.approx(expected)


def test_b1_adds_up_the_plants_of_a_source():
    project = captive(captive(with_diesel(on_captive(SAVES))), "Spare", 50, 15, year=None)
    assert reductions(project) == pytest.approx(40 * (25 + 15) * 3.182 / 150)


@pytest.mark.parametrize(
    ("sides", "expected"), [(SAVES, 40 * 41.4 * 0.0726), (USES_MORE, -40 * 43.3 * 0.0748)]
)
def test_b1_takes_the_ipcc_limit_that_claims_less(sides, expected):
    """The limits for diesel are those of IPCC tables 1.2 and 1.4."""
    project = captive(on_captive(sides).fuel("Diesel", "Gas/Diesel Oil"))
    assert reductions(project) == pytest.approx(expected * 25 / 100)


@pytest.mark.parametrize(
    ("sides", "heat", "boiler", "expected"),
    [
        (SAVES, 300, 0.8, 40 * (1075 - 375)),
        (SAVES, 300, None, 40 * (1075 - 500)),
        (USES_MORE, 300, None, -40 * (1075 - 300)),
        (SAVES, 700, None, 0),
    ],
)
def test_b1_cogeneration(sides, heat, boiler, expected):
    project = captive(
        with_diesel(on_captive(sides)), row={"Heat output (GJ)": heat, "Boiler efficiency": boiler}
    )
    assert reductions(project) == pytest.approx(expected * 0.074 / 100)


@pytest.mark.parametrize(("sides", "expected"), [(SAVES, 40 * 0.4), (USES_MORE, -40 * 1.3)])
def test_b2_captive_default(sides, expected):
    assert reductions(supplied(unpriced_office(*sides), "captive default", 0)) == pytest.approx(expected)


def on_both(baseline, project):
    """The grid's factor is 0.6 with losses of 10%; the generator's is 25 x 3.182 / 100 = 0.7955."""
    book = supplied(unpriced_office(baseline, project), 0.6, 10, "Grid")
    return captive(with_diesel(supplied(book, "captive plant", "captive plant", "Genset")))


def test_c_sources_metered_apart_are_weighted_by_consumption():
    factor, losses = 0.75 * 0.6 + 0.25 * 0.7955, 0.75 * 0.1
    assert reductions(on_both(100, {"Grid": 45, "Genset": 15})) == pytest.approx(40 * factor / (1 - losses))


def test_c_sources_on_one_meter_take_the_lowest_factor():
    assert reductions(on_both(100, {"Grid + Genset": 60})) == pytest.approx(40 * 0.6)


@pytest.mark.parametrize(("sides", "expected"), [(SAVES, 40 * 0.6 / 0.97), (USES_MORE, -40 * 0.7955 / 0.8)])
def test_c_in_doubt_takes_what_claims_less(sides, expected):
    project = on_both(sides[0], {"Grid + Genset": sides[1]})
    supplied(project, "grid or captive", "grid or captive", "Grid + Genset")
    assert reductions(project) == pytest.approx(expected)


def test_the_larger_side_is_found_for_each_source_over_all_its_units():
    project = unpriced_office(100, {"A": 10})
    unpriced_office(50, {"A": 60}, "Annex", project)
    unpriced_office(50, {"B": 70}, "Store", project)
    for source in "AB":
        supplied(project, "captive default", 0, source)
    assert reductions(project) == pytest.approx((90 - 10) * 0.4 - 20 * 1.3)


def test_a_unit_with_several_sources_counts_towards_each_by_its_share():
    # B gets a tenth of the office's saving of 100, which does not outweigh the store's rise of 20.
    project = unpriced_office(50, {"B": 70}, "Store", unpriced_office(200, {"A": 90, "B": 10}))
    supplied(supplied(project, 0.5, 0, "A"), "captive default", 0, "B")
    assert reductions(project) == pytest.approx(100 * (0.9 * 0.5 + 0.1 * 1.3) - 20 * 1.3)


def test_option_2_prices_the_benchmark_low_and_the_project_high():
    project = supplied(Project(Option=2), "grid default", "grid default").parameter("HYDRO_SHARE", 10, "%")
    for name, kind, years, mwh in (("Own", "retrofit", 2021, 20), ("Peer", "benchmark", BASELINE, 200)):
        project.add(
            "Buildings", {"ID": name, "Category": "Office", "Type": kind, "Region": "Town", "GFA (m2)": 900}
        )
        project.read(name, "Electricity", years, mwh, "MWh")
    assert reductions(project) == pytest.approx(200 * 0.4 - 20 * 1.3 / 0.8)


@pytest.mark.parametrize(
    ("factor", "losses", "expected"),
    [
        (None, 10, ("parameter-missing", "Parameters!B2")),
        ("TOOL07", 10, ("tool-sheet-empty", "Parameters!B2")),
        ("captive plant", 0, ("tool-sheet-empty", "Parameters!B2")),
        ("grid default", 10, ("parameter-missing", "Parameters!A4")),
        ("captive default", 10, ("captive-losses", "Parameters!B3")),
        ("captive default", "grid default", ("captive-losses", "Parameters!B3")),
        ("grid or captive", "grid or captive", ("sources-unclear", "Parameters!E2")),
        (0.6, "TOOL07", ("parameter-value", "Parameters!B3")),
    ],
)
def test_a_word_that_cannot_be_met_is_named_by_its_cell(factor, losses, expected):
    assert errors(supplied(unpriced_office(*SAVES), factor, losses).check()) == [expected]


@pytest.mark.parametrize(
    ("plant", "expected"),
    [
        ({"generation": 0}, ("emissions-without-generation", "Captive plants!C2")),
        ({"generation": 0, "tonnes": 0}, ("captive-idle", "Captive plants!C2")),
        ({"row": {"Heat output (GJ)": None}}, ("value-missing", "Captive plants!D2")),
        ({"year": 2020}, ("captive-plant-missing", "Captive plants!B2")),
        ({"fuel": "Peat"}, ("item-unknown", "Captive fuel!C2")),
    ],
)
def test_a_bad_captive_plant_is_named_by_its_cell(plant, expected):
    assert errors(captive(with_diesel(on_captive(SAVES)), **plant).check()) == [expected]


def test_a_captive_plant_cannot_give_out_more_than_it_burns():
    assert found(captive(with_diesel(on_captive(SAVES)), tonnes=8).check(), "plant-factor-implausible")


def test_filled_sheets_that_nothing_uses_are_reported():
    result = captive(plain_grid(with_diesel(supplied(unpriced_office(*SAVES), 0.6, 10)))).check()
    assert [finding.sheet for finding in found(result, "tool-sheet-unused")] == ["Plants", "Captive plants"]
    spare = captive(on_both(100, {"Grid": 45, "Genset": 15}), "Spare").check()
    assert [finding.cell for finding in found(spare, "captive-unused")] == ["A3"]


def test_an_ex_post_margin_does_not_serve_earlier_years():
    project = plain_grid(supplied(unpriced_office(*SAVES), "TOOL07", 10)).set(Grid_data_vintage="ex post")
    assert not found(project.check(), "grid-data-year")
    for row in project.sheets["Plants"]:
        row["Year"] += 2
    assert found(project.check(), "grid-data-year")


def test_an_ex_post_margin_serves_one_year_only():
    project = plain_grid(office(option_1((2021, 2022), "TOOL07", Grid_data_vintage="ex post")))
    (finding,) = found(project.check(), "grid-data-year")
    assert "cannot be used for 2022 as well as 2021" in finding.message
    assert not found(project.parameter("EF_EL", 0.7, "tCO2/MWh", Year=2022).check(), "grid-data-year")


def published_ex_post(years, data=None, **fields):
    project = office(option_1(years, "TOOL07", Grid_data_vintage="ex post", **fields))
    return project.parameter("EF_OM", 0.8, "tCO2/MWh", Year=data).parameter("EF_BM", 0.4, "tCO2/MWh")


def test_so_does_a_published_one_without_a_year():
    (finding,) = found(published_ex_post((2021, 2022)).check(), "grid-data-year")
    assert "cannot be used for 2022 as well as 2021" in finding.message
    assert not found(published_ex_post((2021,)).check(), "grid-data-year")


@pytest.mark.parametrize(
    ("first", "last", "count"),
    [((2021, 4, 1), (2022, 3, 31), 0), ((2021, 1, 1), (2021, 12, 31), 0), ((2021, 4, 1), (2022, 4, 30), 1)],
)
def test_a_margin_without_a_year_may_be_of_either_kind_of_year(first, last, count):
    project = published_ex_post((2021, 2022), Financial_year_starts="April")
    result = project.set(Period_start=date(*first), Period_end=date(*last)).check()
    assert (errors(result), len(found(result, "grid-data-year"))) == ([], count)


def test_an_estimate_takes_the_latest_ex_post_margin_for_every_year():
    result = published_ex_post((2021, 2022, 2023), 2019, Purpose="ex ante").check()
    assert not found(result, "grid-data-year")
    # Three years of 40 MWh, at the mean of 0.8 and 0.4.
    assert result.total.reductions == pytest.approx(72)


def test_audit_gives_the_reason_for_a_default(tmp_path):
    project = supplied(unpriced_office(*SAVES), "grid default", "grid default").parameter(
        "HYDRO_SHARE", 62, "%"
    )
    result = xlcalc.calculate(project.save(tmp_path / "project.xlsx"))
    audit = " ".join(
        str(cell) for row in openpyxl.load_workbook(result.output)["Audit"].values for cell in row
    )
    assert "the default of 0.25 tCO2/MWh, as the baseline consumes more" in audit
    assert "hydro power is 62.0%" in audit
    assert "the default of 3%" in audit


@pytest.mark.parametrize("name", ["AMS-II.E-option2", "AMS-II.E-v10", "AMS-II.F", "AMS-II.H"])
def test_every_methodology_gives_with_tool07_what_it_gives_with_that_margin_typed(name, tmp_path):
    example = next(example for example in EXAMPLES if example.name == name)
    template = next(method.template for method in METHODS if method.template.name == example.template)
    island = island_grid()
    for row in (*island["Fuels"], *island["Plant fuel"], *island["Plants"], *island["Build margin"]):
        if "fuel" in row:
            row["fuel"] = " + ".join(f"Grid {fuel}" for fuel in row["fuel"].split(" + "))

    def calculated(value, **sheets):
        content = example.content()
        for row in content["Parameters"]:
            row.update({"value": value} if row["symbol"] == "EF_EL" else {})
        for sheet, rows in sheets.items():
            content[sheet] = [*content.get(sheet, []), *rows]
        write_template(tmp_path / "project.xlsx", template, example.extras, content)
        return xlcalc.calculate(tmp_path / "project.xlsx")

    derived = calculated("TOOL07", **{sheet: rows for sheet, rows in island.items() if sheet != "Project"})
    assert derived.status == "ready"
    assert derived.total.reductions == pytest.approx(calculated(derived.grid.cm).total.reductions)
