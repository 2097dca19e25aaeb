"""Two changes to a baseline: footnote 9's adjustment, and the cap of a building code."""

from collections.abc import Mapping

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.option1.weather import WeatherTests
from xlcalc.methods.ams_ii_e.parameters import ELECTRICITY_SHARES, EUI_CODE, FUEL_SHARES
from xlcalc.methods.ams_ii_e.sheets import NEW
from xlcalc.model.expressions.cases import first_of, plus, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import at_least, at_most, convert, minimum, share
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.schema.findings.methods.buildings import (
    BASELINE_FAR_ABOVE_CODE,
    FOOTNOTE_9_NOT_ALLOWED,
    SHARES_OVER_ONE,
)
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.consumption import FUEL, OTHER, POWER, Quantities, Quantity
from xlcalc.steps.sites.sites import SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

FOOTNOTE_9 = V12.part("footnote 9")
_MORE_THAN_UNITS = 300
_LEAST_KEPT = Default(
    "k_code_min", "Least share of a baseline that a code is expected to allow", 0.2, "", PLAUSIBLE
)


def footnote_9_applies(context: Context, rows: list[SiteYear]) -> bool:
    """Whether the project asks for footnote 9 and may use it. If it asks and may not, that is an error."""
    if context.project["footnote_9"] != "yes":
        return False
    sites = {row.site for row in rows}
    if len(sites) > _MORE_THAN_UNITS and not any(site.stands_for_others for site in sites):
        return True
    context.findings.report(
        FOOTNOTE_9_NOT_ALLOWED,
        context.project.place("footnote_9"),
        f"Footnote 9 needs more than {_MORE_THAN_UNITS} buildings, all metered and none sampled; this workbook credits "
        f"{len(sites):,}. Answer no, and simulate the baseline of a year that fails paragraph 27.",
    )
    return False


def footnote_9_factors(
    units: UnitYears, weather: WeatherTests, fixed: Quantities, occupancy_ratio: Expr
) -> Quantities:
    """For electricity and for fuel: the factor that follows occupancy and weather."""
    context = units.context
    table = units.table
    book = units.context.parameters
    step = table.steps(FOOTNOTE_9)
    changes = weather.changes(table)

    def factor(quantity: Quantity, name: str, specs: tuple[ParameterSpec, ...]) -> Expr:
        rows = [row for row in table.rows if table.value(fixed[quantity], row) is not None]
        records = {
            spec: {row: book.require(spec, row.site.scope, row.span) for row in rows} for spec in specs
        }
        heating, cooling = (
            step(spec.symbol, spec.description, "", book.values(table, spec, own.get))
            for spec, own in records.items()
        )
        context.checks.add(
            SHARES_OVER_ONE,
            table,
            f"The shares of {name} add up to at most 100%",
            passes=at_most(heating + cooling, 1),
            ref=FOOTNOTE_9,
            place=lambda row: (records[specs[0]][row] or row.site.record).place("value"),
            message=lambda row: (
                f"{specs[0].symbol} and {specs[1].symbol} add up to over 100%. Correct one of them."
            ),
            of_inputs=True,
        )
        adjustment = scaled(1 + heating * changes[0] + cooling * changes[1], occupancy_ratio)
        return step(f"k_9,{name}", f"Adjustment of {name}", "", adjustment)

    context.interpret(
        "Footnote 9",
        "The methodology gives no formula for this adjustment. In a year that fails paragraph 27, the "
        "baseline is multiplied by the ratio of occupants. It is also multiplied by 1 plus each "
        "stated share of heating or cooling times the relative change in its degree days. Other "
        "emissions take the lower of the factors for electricity and fuel. A year with too few "
        "operating hours cannot be adjusted.",
        FOOTNOTE_9,
    )
    power = factor(POWER, "electricity", ELECTRICITY_SHARES)
    fuel = factor(FUEL, "fuel", FUEL_SHARES)
    return {POWER: power, FUEL: fuel, OTHER: first_of(minimum(power, fuel), power)}


def _energy(baseline: Quantities) -> Expr:
    return plus(baseline[POWER], convert(baseline[FUEL], "GJ", "MWh"))


def cap_by_code(
    units: UnitYears,
    buildings: Buildings,
    baseline: Mapping[Quantity, Column],
    part: Quantities,
    year: Quantities,
) -> dict[Quantity, Column]:
    """Scales a new building's electricity and fuel down together, to what a mandatory code allows.

    The limit is a year's, so a part year takes the share that its fixed baseline, `part`, has of the `year`'s.
    """
    context = units.context
    table = units.table
    book = units.context.parameters
    ref = EUI_CODE.ref
    codes = {row: book.find(EUI_CODE, row.site.scope, row.span) for row in table.rows if row.site.type == NEW}
    step = table.steps(ref)
    why = "to apply the building code"
    area = buildings.floor_area(table, lambda row: row.site if codes.get(row) else None, why)
    annual = table.only(lambda row: codes.get(row) is not None and row.part is not None, _energy(year))
    annual = step("E_BL,yr", "Energy of the fixed baseline in a whole year", "MWh", annual)
    season = step(
        "f_BL", "Share of it that falls on these days", "", share(_energy(part), annual, units.fraction)
    )
    allowed = scaled(book.values(table, EUI_CODE, codes.get) * area, first_of(season, units.fraction))
    allowed = step("E_code", "Energy that the code allows", "MWh", allowed)
    total = _energy(baseline)
    if allowed.applies and any(row.is_cut for row in table.rows):
        total = units.over_year(step("E_BL", "Energy of the baseline", "MWh", total), codes.get)
    within = share(units.over_year(allowed, codes.get), total, 1)
    kept = step("k_code", "Share of the baseline within the code", "", minimum(1, within))
    if kept.applies:
        text = "A baseline above the code's limit is cut to it, electricity and fuel in the same proportion."
        text += (
            " For part of a year, the limit is cut in the same proportion as the baseline."
            if season.applies
            else ""
        )
        context.interpret("Building code", text, ref)
    units.question(
        BASELINE_FAR_ABOVE_CODE,
        "The building code allows at least a fifth of the baseline",
        passes=at_least(kept, Cited(_LEAST_KEPT)),
        message=lambda row: (
            f"The baseline of {row.site.name} is over five times what its building code allows in {row.year_name}. "
            "Check the Unit of its baseline readings, its floor area and EUI_CODE."
        ),
    )
    capped = dict(baseline)
    for each in (POWER, FUEL):
        words = f"{each.description}, within the code"
        capped[each] = step(f"{each.symbol},code", words, each.unit, scaled(baseline[each], kept))
    return capped
