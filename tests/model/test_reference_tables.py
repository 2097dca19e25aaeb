"""Our tables against the reference copies, where those are beside the checkout."""

import csv

import pytest
from support.spreadsheets import CASES, needs_cases

from xlcalc.reference.fuels import IPCC_FUELS
from xlcalc.reference.gwp import gwp


def rows(name):
    return list(csv.DictReader((CASES.parent / "reference" / name).read_text(encoding="utf-8").splitlines()))


def test_all_42_fuels_have_ordered_limits():
    assert len(IPCC_FUELS) == 42
    for fuel in IPCC_FUELS.values():
        for triple in filter(None, (fuel.ncv, fuel.carbon, fuel.ef)):
            assert triple[0].value <= triple[1].value < triple[2].value


@needs_cases
def test_fuel_figures():
    for row in rows("ipcc2006_fuels.csv"):
        fuel = IPCC_FUELS[row["fuel"]]
        for triple, pattern, scale in (
            (fuel.ncv, "ncv_{}_GJ_per_t", 1),
            (fuel.carbon, "carbon_{}_kg_per_GJ", 1e3),
            (fuel.ef, "co2_{}_kg_per_TJ", 1e6),
        ):
            printed = [
                float(row[key]) for end in ("lower", "default", "upper") if row[key := pattern.format(end)]
            ]
            assert [default.value * scale for default in triple or ()] == pytest.approx(printed)


@needs_cases
def test_warming_potentials():
    for row in rows("gwp100.csv"):
        if row["kyoto_annex_a"] == "no":
            assert gwp(row["gas"], 2021).value == float(row["TAR"])
        elif row["gas"] != "N2O":
            assert gwp(row["gas"], 2015).value == pytest.approx(float(row["AR4"]))
            assert gwp(row["gas"], 2021).value == pytest.approx(float(row["lowest_of_SAR_AR4_AR5"]))


def test_methane_by_year():
    assert [gwp("CH4", year).value for year in (2012, 2013, 2020, 2021)] == [21, 25, 25, 21]
    assert gwp("CH4", 2012, "AR5").value == 28
