"""AMS-II.F. Expected values are the arithmetic beside them."""

import openpyxl
import pytest
from support.projects import BASELINE, Project, errors, found, reductions

import xlcalc

COEF = 43 * 0.0741  # the IPCC's central figures for diesel


def farm(area=100, harvest=400, crop=None):
    project = (
        Project("AMS-II.F", "09")
        .fuel("Diesel", "Gas/Diesel Oil")
        .add("Farms", ID="F", Type="retrofit", Crop="Wheat")
    )
    for year, tonnes in zip(BASELINE, (300, 400, 500), strict=True):
        project.add("Production", {"ID": "F", "Year": year, "Area (ha)": 100, "Harvest (t)": tonnes})
    project.add(
        "Production", {"ID": "F", "Year": 2021, "Area (ha)": area, "Harvest (t)": harvest, "Crop": crop}
    )
    return project.read("F", "Diesel", BASELINE, 10, "t").read("F", "Diesel", 2021, 6, "t")


@pytest.mark.parametrize(
    ("area", "harvest", "baseline"), [(150, 900, 10), (80, 400, 8), (90, 300, 7.5), (60, 240, 6), (0, 0, 0)]
)
def test_downscaling_earns_nothing(area, harvest, baseline):
    assert reductions(farm(area, harvest)) == pytest.approx((baseline - 6) * COEF, abs=1e-9)


def test_a_diesel_pump_gives_way_to_an_electric_one():
    project = farm().parameter("EF_EL", 0.5, "tCO2/MWh").read("F", "Electricity", 2021, 10, "MWh")
    assert reductions(project) == pytest.approx(4 * COEF - 5)


def test_programme_leakage_takes_the_scaled_baseline():
    project = farm(area=80).set(Programme_of_activities="yes").read("F", "Gas", 2021, 100, "GJ")
    project.fuel("Gas", "Natural Gas", 48, 0.056, Upstream="gas Eastern Europe", LNG="no").sheets["Fuels"][0][
        "Upstream"
    ] = "oil"
    assert project.check().total.leakage == pytest.approx((100 * 921 - 8 * 43 * 4.1) / 1e6 * 21)


@pytest.mark.parametrize(("area", "harvest"), [(80, 400), (200, 800)])
def test_energy_per_hectare_and_per_tonne_is_reported(tmp_path, area, harvest):
    """The baseline burnt 10 t of 43 GJ for 100 ha and 400 t, whatever the farm does now."""
    result = xlcalc.calculate(farm(area, harvest).save(tmp_path / "farm.xlsx"))
    rows = openpyxl.load_workbook(result.output, data_only=True)["Report"].iter_rows(values_only=True)
    (row,) = (cells for row in rows if (cells := [x for x in row if x is not None])[:2] == ["F", 2021])
    assert row[2:] == pytest.approx([430 / 100, 258 / area, 430 / 400, 258 / harvest])


def test_bad_production_names_its_cell():
    assert [(f.sheet, f.cell) for f in found(farm(crop="Rice").check(), "crop-changed")] == [
        ("Production", "E5")
    ]
    project = farm()
    project.sheets["Production"][1]["ID"] = "G"
    assert errors(project.check()) == [
        ("id-unknown", "Production!A3"),
        ("production-missing", "Production!A6"),
    ]


def cropped(before, now, **fields):
    """`before` has the crops of each baseline year and `now` those of 2021, as {crop: (hectares, tonnes)}."""
    project = farm().set(**fields)
    project.sheets["Production"] = [
        {"ID": "F", "Year": year, "Area (ha)": area, "Harvest (t)": harvest, "Crop": crop}
        for year, crops in zip((*BASELINE, 2021), (*before, now), strict=True)
        for crop, (area, harvest) in crops.items()
    ]
    return project


MIXED = {"Wheat": (70, 280), "Rice": (20, 100), "Herbs": (10, 5)}
WHEAT, MAIZE = {"Wheat": (100, 400)}, {"Maize": (100, 900)}


@pytest.mark.parametrize(
    ("before", "now", "kept"),
    [
        ([MIXED] * 3, MIXED | {"Herbs": (10, 1)}, 1),
        ([MIXED] * 3, MIXED | {"Herbs": (0, 0)}, 0.9),
        ([MIXED] * 3, MIXED | {"Rice": (20, 80), "Wheat": (70, 400)}, 0.8),
        ([MIXED] * 3, {"Wheat": (90, 360), "Herbs": (10, 5)}, 0),
        ([MIXED] * 3, MIXED | {"Wheat": (60, 280), "Rice": (30, 150)}, 1),
        ([MIXED] * 3, {"Wheat": (90, 360), "Herbs": (10, 5), "Beans": (0, 0)}, 0),
        ([WHEAT, MAIZE, WHEAT], MAIZE, 1),
        ([WHEAT, MAIZE, WHEAT], {"Wheat": (100, 300)}, 0.75),
    ],
)
def test_the_least_ratio_of_the_whole_area_and_of_each_main_crop(before, now, kept):
    result = cropped(before, now).check()
    assert result.total.reductions == pytest.approx(max(0, 10 * kept - 6) * COEF)
    assert not found(result, "crop-changed") + found(result, "yield-doubled")


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        ({"Wheat": (80, 400), "Maize": (20, 180)}, 1),
        ({"Wheat": (50, 200), "Maize": (50, 450)}, 0.5),
        ({"Wheat": (0, 0)} | MAIZE, 0),
        (MAIZE, 0),
    ],
)
def test_an_explanation_closes_a_new_crop_which_replaces_no_main_harvest(now, kept):
    project = cropped([WHEAT] * 3, now)
    project.add("Explanations", Finding="crop-changed", Applies_to="F", Explanation="The same field work")
    result = project.check()
    assert [finding.severity for finding in found(result, "crop-changed")] == ["note"]
    assert result.total.reductions == pytest.approx(max(0, 10 * kept - 6) * COEF)
    assert ["main crop Wheat" in f.message for f in found(result, "crop-dropped")] == [True] * (not kept)


ONLY_WHEAT, ONLY_MAIZE = WHEAT | {"Maize": (0, 0)}, MAIZE | {"Wheat": (0, 0)}


@pytest.mark.parametrize("before", [[WHEAT, MAIZE, WHEAT], [ONLY_WHEAT, ONLY_MAIZE, ONLY_WHEAT]])
@pytest.mark.parametrize(("now", "kept"), [(ONLY_MAIZE, 1), (ONLY_WHEAT | {"Wheat": (100, 300)}, 300 / 400)])
def test_a_row_of_0_beside_other_crops_is_no_row(before, now, kept):
    result = cropped(before, now).check()
    assert result.total.reductions == pytest.approx(max(0, 10 * kept - 6) * COEF)
    assert not found(result, "crop-dropped")


def test_a_crop_with_only_rows_of_0_in_the_baseline_is_new():
    result = cropped([ONLY_WHEAT] * 3, WHEAT | {"Maize": (10, 90)}).check()
    assert found(result, "crop-changed") and not found(result, "yield-doubled")


@pytest.mark.parametrize("name", ["Wheat", "Maize", "Fallow"])
def test_a_fallow_year_counts_alike_whichever_crop_its_row_names(name):
    # Wheat in both cropped years would have given 800 t in three years.
    project = cropped([WHEAT, {name: (0, 0)}, MAIZE], {"Wheat": (100, 200)})
    assert reductions(project) == pytest.approx((10 * 200 / (800 / 3) - 6) * COEF)
    assert not found(cropped([MIXED] * 3, {name: (0, 0)}).check(), "crop-dropped")


def test_a_row_of_0_hides_no_slip_in_the_area():
    before = [ONLY_WHEAT, ONLY_MAIZE, ONLY_WHEAT]
    assert found(cropped(before, {"Wheat": (1000, 400)}).check(), "figure-outlier")


@pytest.mark.parametrize(("wheat", "kept"), [(400, 1), (300, 300 / 400)])
def test_a_rotation_by_financial_years(wheat, kept):
    """2021 has the last quarter of a year of maize, and three quarters of one of wheat."""
    project = farm().set(Financial_year_starts="April")
    harvests = zip(range(2016, 2022), ("Maize", "Wheat") * 3, (900, 400, 900, 400, 900, wheat), strict=True)
    project.sheets["Production"] = [
        {"ID": "F", "Year": f"{year}-{year - 1999}", "Area (ha)": 100, "Harvest (t)": tonnes, "Crop": crop}
        for year, crop, tonnes in harvests
    ]
    # The maize of 2020-21 is as usual, so only the 275 days of wheat are cut.
    assert reductions(project) == pytest.approx((10 * (90 + 275 * kept) / 365 - 6) * COEF)


def test_a_blank_crop_is_the_one_on_farms():
    project = farm().add(
        "Production", {"ID": "F", "Year": 2021, "Area (ha)": 1, "Harvest (t)": 4, "Crop": "wheat"}
    )
    assert errors(project.check()) == [("row-repeated", "Production!E6")]


@pytest.mark.parametrize(("harvest", "cells"), [(790, []), (800, ["D5"]), (4000, ["D5"])])
def test_a_yield_that_doubles(harvest, cells):
    assert [finding.cell for finding in found(farm(harvest=harvest).check(), "yield-doubled")] == cells


@pytest.mark.parametrize(("area", "harvest", "earned"), [(0, 0, 0), (100, 0, 0), (100, 400, 4)])
def test_a_new_farm_that_grows_nothing_earns_nothing(area, harvest, earned):
    project = farm(area, harvest).read("F", "Diesel", 2021, 10, "t", Scenario="baseline")
    project.sheets["Farms"][0]["Type"] = "new"
    result = project.check()
    assert result.total.reductions == pytest.approx(earned * COEF)
    assert len(found(result, "farm-idle")) == (not earned)


@pytest.mark.parametrize(
    ("before", "now", "saved", "cells"),
    [
        ((0, 0), (0, 0), 0, ["C5"]),
        ((100, 400), (0, 0), -6, []),  # a fallow year has no baseline to withhold
        ((0, 400), (0, 400), 10 - 6, []),  # a dryer has no land, and shows its service in tonnes
    ],
)
def test_a_retrofit_with_neither_land_nor_harvest_earns_nothing(before, now, saved, cells):
    result = cropped([{"Wheat": before}] * 3, {"Wheat": now}).check()
    assert result.total.reductions == pytest.approx(saved * COEF)
    assert [finding.cell for finding in found(result, "farm-idle")] == cells


def test_a_pasture_earns_by_its_area_and_is_asked_why_it_has_no_harvest():
    """Half the land keeps half of the baseline's 10 t of diesel, against 6 t burnt."""
    for area, saved in ((100, 10 - 6), (50, 5 - 6)):
        result = cropped([{"Grass": (100, 0)}] * 3, {"Grass": (area, 0)}).check()
        assert result.total.reductions == pytest.approx(saved * COEF)
        assert [finding.cell for finding in found(result, "harvest-none")] == ["D5"]
        assert not found(result, "farm-idle")
    assert not found(farm().check(), "harvest-none")


def test_financial_and_typical_years():
    project = farm(area=80).set(Purpose="ex ante", Financial_year_starts="April")
    project.sheets["Production"][-1]["Year"] = "each year"
    assert reductions(project) == pytest.approx(2 * COEF)
    project.add("Production", {"ID": "F", "Year": "2021-22", "Area (ha)": 90, "Harvest (t)": 400})
    assert reductions(project) == pytest.approx(((80 * 90 + 90 * 275) / 365 / 10 - 6) * COEF)


HERBS, PULSES = {"Herbs": (10, 5)}, {"Beans": (55, 90), "Peas": (55, 90)}


@pytest.mark.parametrize(
    ("before", "now", "asked"),
    [
        ([WHEAT | HERBS, MAIZE | HERBS, WHEAT | HERBS], {"Herbs": (110, 55)}, True),
        ([WHEAT | HERBS, MAIZE | HERBS, WHEAT | HERBS], MAIZE | HERBS, False),
        ([WHEAT | HERBS, MAIZE | HERBS, WHEAT | HERBS], {"Herbs": (0, 0)}, False),
        ([WHEAT, MAIZE, PULSES], PULSES, False),  # each has 55 of 310 ha, under a fifth
        ([WHEAT, MAIZE, WHEAT], PULSES, False),  # new crops
        ([WHEAT | HERBS] * 3, {"Herbs": (110, 55)}, False),  # a dropped crop
    ],
)
def test_a_rotation_that_rests_all_its_main_crops_needs_a_reason(before, now, asked):
    assert [f.severity for f in found(cropped(before, now).check(), "crops-resting")] == ["warning"] * asked


def test_main_crops_rest_by_financial_years_too():
    """2021 still has the last quarter of a year of maize."""
    project = farm().set(Financial_year_starts="April")
    years = [WHEAT | HERBS, MAIZE | HERBS, WHEAT | HERBS, WHEAT | HERBS, MAIZE | HERBS, {"Herbs": (110, 55)}]
    project.sheets["Production"] = [
        {"ID": "F", "Year": f"{year}-{year - 1999}", "Area (ha)": area, "Harvest (t)": harvest, "Crop": crop}
        for year, crops in enumerate(years, 2016)
        for crop, (area, harvest) in crops.items()
    ]
    assert [finding.cell for finding in found(project.check(), "crops-resting")] == ["E12"]
