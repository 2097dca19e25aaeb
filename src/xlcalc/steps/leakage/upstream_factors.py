"""Annex 1: each fuel's upstream class, and its methane and CO2 for a GJ."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from xlcalc.equations.annex_1 import ANNEX_1, LNG_CO2, lng_leakage
from xlcalc.model.expressions.cases import InUnit, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import convert
from xlcalc.model.findings import Place
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.reference.fuels import NATURAL_GAS
from xlcalc.reference.upstream import COAL, GAS, OIL, UPSTREAM, Upstream
from xlcalc.schema import parameters
from xlcalc.schema.findings.fuels import FUEL_PROPERTY_MISSING
from xlcalc.schema.findings.leakage import UPSTREAM_SHARED
from xlcalc.schema.findings.metering import FUEL_CONFLICT
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.fuels.fuel_factors import FuelFactors
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import MASS, Fuel
from xlcalc.steps.inputs.fuels.needs import Need
from xlcalc.steps.inputs.schedule import is_dated

_ANNEX_I_FROM = 2008
_TABLE_2 = ANNEX_1.part("table 2")
_EXCLUSION = ANNEX_1.part("note on Annex I countries")
# Neither coal, oil nor natural gas, so that the annex neither adds nor subtracts anything for them.
_UNCLASSED = (
    "Municipal Wastes (non-biomass fraction)",
    "Industrial Wastes",
    "Peat",
    "Purchased heat",
    "Purchased cooling",
)


def _class_of(fuel: Fuel) -> Upstream | None:
    record = fuel.stated("upstream")
    return UPSTREAM[record["upstream"]] if record else None


def _family(fuel: Fuel) -> str | None:
    found = _class_of(fuel)
    return found.family if found else None


def is_gas(fuel: Fuel) -> bool:
    return _family(fuel) == GAS or (fuel.ipcc is not None and fuel.ipcc.name == NATURAL_GAS)


def lacking_class(fuel: Fuel) -> tuple[Place, str] | None:
    """The cell to fill and the message, if the annex cannot be applied to this fuel yet."""
    if _class_of(fuel) is None and not (fuel.ipcc and fuel.ipcc.name in _UNCLASSED):
        key = "upstream"
        choices = ", ".join(UPSTREAM)
    elif is_gas(fuel) and fuel.stated("lng") is None:
        key = "lng"
        choices = "yes, no"
    else:
        return None
    header = fuel.first.sheet.headers[key]
    message = (
        f"Upstream leakage counts here, so {fuel.name} needs a value under {header} on Fuels: {choices}."
    )
    return fuel.first.place(key), f"{message} Add the column if it is not there."


class FuelYear(NamedTuple):
    """A fuel, and the days of the monitoring period whose upstream factors it takes."""

    need: Need
    days: Span


class UpstreamFactors(NamedTuple):
    table: Table[FuelYear]
    methane: Column
    lng: Column


def pieces_apart(context: Context) -> list[Span]:
    """The pieces of the monitoring period in which a fuel's methane may differ from that of the last."""
    specs = parameters.EF_UPSTREAM, parameters.EF_UPSTREAM_COAL, parameters.ANNEX_I_SHARE
    rows = [record for spec in specs for record in context.parameters.given(spec)]
    if any(is_dated(record["year"]) for record in rows):
        return context.pieces[:-1]
    return [days for days in context.pieces[:-1] if rows and days.first.year < _ANNEX_I_FROM]


def _given(
    context: Context, table: Table[FuelYear], spec: ParameterSpec, wanted: Callable[[FuelYear], object]
) -> Expr:
    book = context.parameters
    return book.values(
        table, spec, lambda row: book.find(spec, [row.need.fuel.name], row.days) if wanted(row) else None
    )


def _methane(context: Context, table: Table[FuelYear], factors: FuelFactors) -> Expr:
    """A national figure or else table 2's. Coal's is per tonne, and the others' per unit of energy."""
    classes = {row: _class_of(row.need.fuel) for row in table.rows}

    def figure(spec: ParameterSpec, of_coal: bool) -> Expr:
        own = {row: of.methane for row, of in classes.items() if of and (of.family == COAL) == of_coal}
        return first_of(_given(context, table, spec, own.get), table.cite("EF_upstream", spec.unit, own.get))

    link = table.link(factors.table, lambda row: row.need)
    weighed = table.only(lambda row: row.need.kind == MASS, InUnit(link(factors.ncv), "GJ/t"))
    ncv_mass = first_of(weighed, link(factors.ncv_mass))
    per_gj = first_of(
        convert(figure(parameters.EF_UPSTREAM, False), "tCH4/PJ", "tCH4/GJ"),
        convert(figure(parameters.EF_UPSTREAM_COAL, True), "tCH4/kt", "tCH4/t") / ncv_mass,
    )
    for (need, _), value in zip(table.rows, per_gj.over(table), strict=True):
        if value is None and _family(need.fuel) == COAL and not need.fuel.flawed:
            message = f"The upstream methane of {need.fuel.name} is given per tonne. Enter its NCV per mass, such as GJ/t."
            context.findings.report(FUEL_PROPERTY_MISSING, need.records[0].place("ncv"), message)
    return per_gj


def _is_lng(row: FuelYear) -> bool:
    record = row.need.fuel.stated("lng")
    return is_gas(row.need.fuel) and record is not None and record["lng"] == "yes"


def _refuse_odd_class(context: Context, fuel: Fuel) -> None:
    record = fuel.stated("upstream")
    family = _family(fuel)
    if record and fuel.ipcc:
        name = fuel.ipcc.name
        state = fuel.ipcc.state
        gas_differs = family != GAS if name == NATURAL_GAS else family == GAS and state != "gas"
        if gas_differs or (family == COAL and state == "liquid"):
            message = (
                f'{fuel.name} is {name}, but its Upstream is "{record["upstream"]}". Correct one of the two.'
            )
            context.findings.report(FUEL_CONFLICT, record.place("upstream"), message)


def _question_shared_factor(context: Context, rows: list[FuelYear]) -> None:
    """Gas leaks many times as much as oil, so its factor on the baseline's oil would cancel its own leakage."""

    def given_for(family: str) -> dict[Record, Fuel]:
        own = (row for row in rows if _family(row.need.fuel) == family)
        found = (
            (row.need.fuel, context.parameters.find(parameters.EF_UPSTREAM, [row.need.fuel.name], row.days))
            for row in own
        )
        return {record: fuel for fuel, record in found if record}

    gases = given_for(GAS)
    oils = given_for(OIL)
    shared = [record for record in gases if record in oils]
    for record in shared:
        message = (
            f"This EF_UPSTREAM applies to both {gases[record].name} and {oils[record].name}, though gas leaks far "
            "more methane than oil. That hides leakage. Name the fuel that it is for under Applies to."
        )
        context.findings.report(UPSTREAM_SHARED, record.place("applies_to"), message)


def upstream_factors(context: Context, factors: FuelFactors, rows: Iterable[FuelYear]) -> UpstreamFactors:
    """Add a table with the upstream methane and CO2 for a GJ of each fuel, and return it."""
    title = "Upstream emissions for each GJ of a fuel."
    table = context.table("Upstream factors", title, rows, Subject.FACTORS)
    table.label("Fuel", lambda row: row.need.fuel.name)
    table.label("Year", lambda row: row.days.first.year)
    table.label("Days", lambda row: str(row.days) if context.calendar.is_financial else None)
    table.label("Read in", lambda row: row.need.kind)
    per_gj = _methane(context, table, factors)
    excluded = _given(
        context, table, parameters.ANNEX_I_SHARE, lambda row: row.days.first.year >= _ANNEX_I_FROM
    )
    kept = table.add("k_out", "Share arising outside Annex I", ref=_EXCLUSION, expr=1 - excluded)
    methane = table.add("EF_CH4", "Upstream methane", unit="tCH4/GJ", ref=_TABLE_2, expr=scaled(per_gj, kept))
    per_tj = table.only(_is_lng, first_of(_given(context, table, parameters.EF_LNG, _is_lng), Cited(LNG_CO2)))
    lng_per_gj = scaled(convert(per_tj, "tCO2/TJ", "tCO2/GJ"), kept)
    lng = table.add("EF_LNG", "Upstream CO2 of LNG", unit="tCO2/GJ", ref=lng_leakage.ref, expr=lng_per_gj)
    for fuel in dict.fromkeys(row.need.fuel for row in table.rows):
        _refuse_odd_class(context, fuel)
    _question_shared_factor(context, table.rows)
    return UpstreamFactors(table, methane, lng)
