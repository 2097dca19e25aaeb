"""The fuel that power plants burn, as energy and CO2. TOOL05 and TOOL07 share it."""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from xlcalc.model import units
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.expressions.functions import any_of, negation, positive, when
from xlcalc.model.periods import Year, days_of
from xlcalc.model.records import InputSheet, Record
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.fuels import EMISSIONS_WITHOUT_GENERATION
from xlcalc.schema.findings.project import SOURCE_MISSING, UNIT_WRONG_KIND
from xlcalc.schema.sheets.columns import FUEL_UNITS, id_column
from xlcalc.schema.spec import ColumnSpec, Kind, ParameterSpec, SheetSpec
from xlcalc.steps.fuels.as_given import check_as_given
from xlcalc.steps.fuels.fuel_factors import FuelFactors, fuel_factors
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import FUEL_KINDS, Fuel, is_blank
from xlcalc.steps.inputs.fuels.needs import Need, find_need

PER_MWH = "tCO2/MWh"
HIGHEST_FACTOR = Default("EF_high", "Highest usual factor of a power plant", 2, PER_MWH, PLAUSIBLE)
HIGHEST_EFFICIENCY = Default(
    "eta_high", "Most of its fuel that a plant turns into power", 0.65, "", PLAUSIBLE
)


def fuel_sheet(name: str, purpose: str, plant: str, register: str, year: ColumnSpec) -> SheetSpec:
    """Declares a sheet of the fuel that power plants burn. `plant` is the hint for ID, and `register` lists the IDs."""
    columns = (
        id_column(plant, register),
        year,
        ColumnSpec("fuel", "Fuel", Kind.NAME, "A fuel from Fuels.", True, listed_on=("Fuels", "fuel")),
        ColumnSpec("quantity", "Quantity", Kind.NUMBER, "Burnt in that year.", True, width=16),
        ColumnSpec("unit", "Unit", Kind.UNIT, "A mass, volume or energy.", True, (*FUEL_UNITS, "GJ", "TJ")),
    )
    return SheetSpec(name, purpose, columns, unique=("id", "year", "fuel"))


def has_flaws(*sheets: InputSheet) -> bool:
    """Whether reading them gave an error, so that nothing can rest on them."""
    return any(sheet.unreadable or any(record.unreadable for record in sheet) for sheet in sheets)


def require_source(context: Context, spec: ParameterSpec) -> None:
    """The plant data must be traceable, through the table on Parameters that describes them."""
    sheet = context.parameters.sheet
    rows = [record for record in sheet if record["symbol"] == spec.symbol]
    if not any(record["source"] for record in rows):
        context.findings.report(
            SOURCE_MISSING,
            rows[0].place("source") if rows else sheet.end(),
            f"The figures on {spec.held_on} have no source. On Parameters, name the document under "
            f"Source of data in a row for {spec.symbol}.",
        )


def require_generation(
    context: Context, table: Table[Row], generation: Column, emitted: Column, plant: Callable[[Row], Record]
) -> None:
    """Adds a check that each row of `table` which has emissions also has some generation."""
    context.checks.add(
        EMISSIONS_WITHOUT_GENERATION,
        table,
        "A plant that emits also generates",
        passes=any_of(positive(generation), negation(positive(emitted))),
        ref=emitted.ref,
        place=lambda row: plant(row).place("generation"),
        message=lambda row: (
            f"{plant(row)['id']} has emissions or fuel but no generation. Enter it, or make both 0."
        ),
        of_inputs=True,
    )


class Metered(NamedTuple):
    """A plant's fuel as the sum of its readings, in t, m3 or GJ as `kind` says."""

    fuel: Fuel
    kind: str
    amount: Expr


class Burn(NamedTuple):
    """A row of a fuel sheet. `limit` fills its blanks from the IPCC, or is a test for taking the lower one.

    If it is `metered`, `record` is the first of its rows on Readings.
    """

    plant: Hashable
    record: Record
    year: Year
    limit: Limit | Expr
    metered: Metered | None = None


class PlantFuel(NamedTuple):
    """`energy` and `emissions` are columns of `table`."""

    table: Table[Burn]
    factors: FuelFactors
    energy: Column
    emissions: Column

    @property
    def is_complete(self) -> bool:
        return None not in self.emissions.values and None not in self.energy.values


def _needs(context: Context, burn: Burn) -> dict[Limit, Need]:
    record = burn.record
    place = burn.record.place("item" if burn.metered else "fuel")
    fuel = burn.metered.fuel if burn.metered else context.fuels.require(record["fuel"], place)
    kind = burn.metered.kind if burn.metered else units.kind_of(record["unit"], FUEL_KINDS)
    if kind is None:
        message = f"{record['unit']} is not a unit of fuel. Use a mass, a volume or an energy."
        context.findings.report(UNIT_WRONG_KIND, record.place("unit"), message)
    need = find_need(context, fuel, days_of(burn.year), kind, Limit.LOWER, place) if fuel and kind else None
    if need is None or need.fuel.flawed:
        return {}
    if isinstance(burn.limit, Limit):
        return {burn.limit: need._replace(limit=burn.limit)}
    if any(is_blank(row, key) for row in need.records for key in ("ncv", "ef")):
        return {limit: need._replace(limit=limit) for limit in (Limit.LOWER, Limit.UPPER)}
    return {Limit.LOWER: need}


def _amounts(table: Table[Burn], sheet: InputSheet, kinds: dict[Burn, str]) -> Expr:
    typed = table.take_converted(
        sheet,
        "quantity",
        lambda burn: burn.record if burn in kinds and not burn.metered else None,
        lambda record: record["unit"],
        "fuel_unit",
        kinds.__getitem__,
    )
    logged = table.stack("SUM(FC)", lambda burn: burn.metered.amount if burn.metered else None, "fuel_unit")
    return first_of(typed, logged) if table.rows else typed


def burn_plant_fuel(
    context: Context,
    name: str,
    sheet: InputSheet,
    burns: Iterable[Burn],
    ref: str,
    more_needs: Iterable[Need] = (),
) -> PlantFuel:
    """`more_needs` are for fuels that have no quantity."""
    needs = {burn: _needs(context, burn) for burn in burns}
    wanted = [*(need for found in needs.values() for need in found.values()), *more_needs]
    uses = ((need, burn.record["unit"]) for burn, found in needs.items() for need in found.values())
    check_as_given(context, [*uses, *((need, None) for need in wanted)], strict=True)
    factors = fuel_factors(context, wanted, {}, name=name)
    title = "The energy and CO2 of each fuel that a plant burns."
    table = context.table(f"{name} burnt", title, needs, Subject.FACTORS)
    kinds = {burn: need.kind for burn, found in needs.items() for need in found.values()}
    table.label("ID", lambda burn: burn.record["id"])
    table.label("Year", lambda burn: burn.year if isinstance(burn.year, int) else str(burn.year))
    table.label("Fuel", lambda burn: burn.metered.fuel.name if burn.metered else burn.record["fuel"])
    table.label("In", kinds.get)
    step = table.steps(ref)
    burnt = step("FC", "Fuel burnt", "fuel_unit", _amounts(table, sheet, kinds))
    takes_lower = table.stack(
        "[the baseline consumes more]", lambda burn: burn.limit if isinstance(burn.limit, Expr) else None
    )
    lower = table.link(factors.table, lambda burn: needs[burn].get(Limit.LOWER))
    upper = table.link(factors.table, lambda burn: needs[burn].get(Limit.UPPER))

    def times(column: Column) -> Expr:
        low = lower(column)
        high = upper(column)
        named = (
            InUnit(x, column.unit_name, f"{column.symbol},{end}")
            for x, end in ((low, "lower"), (high, "upper"))
        )
        return burnt * first_of(when(takes_lower, *named), low, high)

    energy = step("E_fuel", "Net energy of the fuel", "GJ", times(factors.ncv))
    return PlantFuel(table, factors, energy, step("E_CO2", "CO2 from the fuel", "tCO2", times(factors.coef)))
