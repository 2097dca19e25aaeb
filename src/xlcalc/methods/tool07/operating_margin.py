"""The simple, simple adjusted and average operating margins."""

from typing import NamedTuple

from xlcalc.equations import tool07
from xlcalc.methods.tool07.grid_data import GridData, is_must_run, year_of
from xlcalc.methods.tool07.marginal_share import add_lambda
from xlcalc.methods.tool07.must_run import check_simple_margin
from xlcalc.methods.tool07.plants import Plants
from xlcalc.methods.tool07.template import ADJUSTED, AVERAGE, SIMPLE
from xlcalc.model.calculation import ReportTable
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import share
from xlcalc.model.expressions.links import Group, cell
from xlcalc.steps.fuels.plant_fuel import PER_MWH
from xlcalc.steps.inputs.context import Context

_REFS = {
    SIMPLE: tool07.simple_margin.ref,
    ADJUSTED: tool07.adjusted_margin.ref,
    AVERAGE: tool07.TOOL07.paragraph(70),
}


class _PlantKind(NamedTuple):
    symbol: str
    name: str
    must_run: tuple[bool, ...]


_ALL = _PlantKind("y", "all plants", (True, False))
_MUST_RUN = _PlantKind("LCMR", "low-cost/must-run plants", (True,))
_OTHERS = _PlantKind("other", "plants that are not low-cost/must-run", (False,))


def operating_margin(context: Context, grid: GridData, plants: Plants) -> Expr:
    """Return the operating margin in tCO2/MWh: the mean of the years that count, weighted by generation."""
    years = plants.years
    ref = _REFS[grid.method]
    weight, margin = _by_year(context, grid, plants, ref)
    factor = years.add("EF_OM,y", "Operating margin of the year", unit=PER_MWH, ref=ref, expr=margin)
    rows = {grid.label(year): years.index[year] for year in grid.margin_years}
    context.calculation.reports.append(
        ReportTable(
            f"The grid's {grid.method} operating margin",
            ["Year", "Generation used as its weight (MWh)", "Operating margin (tCO2/MWh)"],
            [[year, cell(weight, row), cell(factor, row)] for year, row in rows.items()],
        )
    )
    weights = f"the {_OTHERS.name}" if grid.method == SIMPLE else _ALL.name
    text = f"The {grid.method} margin of {', '.join(map(str, rows))}"
    text += f", each year weighted by the generation of {weights}." if len(rows) > 1 else "."
    text += " Dispatch data analysis is not used, and off-grid plants are not included."
    context.interpret("Operating margin", text, tool07.TOOL07.paragraph(42))
    counted = Group(None, years, [list(rows.values())])
    return share(counted.sum_of_products(factor, weight), counted.sum(weight))


def _by_year(context: Context, grid: GridData, plants: Plants, ref: str) -> tuple[Column, Expr]:
    """The weight and the margin of each year."""
    years = plants.years
    step = plants.years.steps(ref)

    def total(kind: _PlantKind, column: Column) -> Expr:
        own = {plant: year_of(plant) for plant in grid.plants if is_must_run(plant) in kind.must_run}
        return first_of(years.gather(plants.table, by=own.get).sum(column), 0)

    def generated(kind: _PlantKind) -> Column:
        return step(f"EG_{kind.symbol}", f"Generation of {kind.name}", "MWh", total(kind, plants.generation))

    def factor(kind: _PlantKind, generation: Column) -> Expr:
        co2 = years.only(grid.margin_years.__contains__, total(kind, plants.co2))
        return tool07.simple_margin(step(f"E_{kind.symbol}", f"CO2 of {kind.name}", "tCO2", co2), generation)

    if grid.method == AVERAGE:
        return plants.total, factor(_ALL, plants.total)
    must_run = generated(_MUST_RUN)
    others = generated(_OTHERS)
    if grid.method == SIMPLE:
        check_simple_margin(context, grid, plants, must_run)
        return others, factor(_OTHERS, others)
    ef_m = step("EF_other", f"Factor of {_OTHERS.name}", PER_MWH, factor(_OTHERS, others))
    ef_k = step("EF_LCMR", f"Factor of {_MUST_RUN.name}", PER_MWH, factor(_MUST_RUN, must_run))
    return plants.total, tool07.adjusted_margin(add_lambda(context, grid, plants, must_run), ef_m, ef_k)
