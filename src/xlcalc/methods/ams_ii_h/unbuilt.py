"""Equipment that would have been built: the best of its candidates, and the factors of its fuel."""

from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01, captive_factor
from xlcalc.methods.ams_ii_h.equipment import Equipment, EquipmentUse, label_days
from xlcalc.methods.ams_ii_h.parameters import COP, ETA, SFC
from xlcalc.methods.ams_ii_h.shares import check_performance
from xlcalc.methods.ams_ii_h.template import BOILER, CAPTIVE, CHILLER, MEASURED, UNBUILT
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import exceeds, positive, share
from xlcalc.model.expressions.links import Group
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.methods.cogeneration import CANDIDATE_ZERO, CANDIDATES_TOO_FEW
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.fuels.as_given import check_as_given
from xlcalc.steps.fuels.fuel_factors import FuelFactors
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import ENERGY, is_gross
from xlcalc.steps.inputs.fuels.needs import Need, find_need

_SPECS = {CAPTIVE: SFC, BOILER: ETA, CHILLER: COP}
_PERFECT = Default("eta_max", "Efficiency of a boiler with no candidate", 1, "", V01.paragraph("10(c)(ii)"))
_TON = Default(
    "kW_per_TR", "kW of cooling in one ton of refrigeration", 3.513, "kW/TR", V01.paragraph("11(c)")
)


class Candidate(NamedTuple):
    """A row of Parameters that rates a unit. `fuel` is in the kind of unit that the rating needs."""

    of: EquipmentUse
    record: Record
    fuel: Need | None


class Unbuilt(NamedTuple):
    """`fuels` has the fuel of each boiler and captive plant in each year."""

    candidates: list[Candidate]
    fuels: dict[EquipmentUse, Need | None]

    @property
    def needs(self) -> list[Need]:
        return [need for need in (*self.fuels.values(), *(row.fuel for row in self.candidates)) if need]

    def fuel_of(self, row: EquipmentUse) -> Need | None:
        return self.fuels.get(row.own)


def list_unbuilt(context: Context, units: Iterable[Equipment]) -> Unbuilt:
    """Collect the candidates on Parameters, and the fuel, of all equipment that would have been built."""
    book = context.parameters
    planned = [unit for unit in units if unit.status == UNBUILT and unit.kind in _SPECS]

    def need(row: EquipmentUse, kind: str) -> Need | None:
        fuels = row.unit.fuels
        place = row.unit.record.place("fuel")
        return find_need(context, fuels[0], row.days, kind, Limit.LOWER, place) if fuels else None

    candidates: list[Candidate] = []
    fuels: dict[EquipmentUse, Need | None] = {}
    rows = [EquipmentUse(unit, days) for days in context.pieces for unit in planned]
    for row in rows:
        spec = _SPECS[row.unit.kind]
        scope = [row.unit.name]
        if spec is ETA:
            fuels[row] = need(row, ENERGY)
        else:
            book.require(spec, scope, row.days)
        for record in book.candidates(spec, scope, row.days):
            if spec is SFC:
                fuels[row] = need(row, book.unit(record, SFC).partition("/")[0])
            candidates.append(Candidate(row, record, fuels.get(row)))
    rated = [(row.fuel, row.record["unit"]) for row in candidates if row.fuel and row.of.unit.kind == CAPTIVE]
    check_as_given(context, [*rated, *((found, None) for found in fuels.values() if found)])
    if planned:
        context.interpret(
            "Equipment that would be built",
            "The most efficient candidate is taken, and 100% for a boiler with none. Its fuel has the factors "
            "of the year credited, and the IPCC's lower limit where they are blank.",
            V01.part("paragraphs 9(d), 10(c) and 11(c)"),
        )
    return Unbuilt(candidates, fuels)


def _table(context: Context, unbuilt: Unbuilt, kind: str) -> Table[Candidate]:
    rows = [row for row in unbuilt.candidates if row.of.unit.kind == kind]
    title = f"The values of {_SPECS[kind].symbol} for each {kind} that would have been built."
    table = context.table(f"{kind.capitalize()} candidates", title, rows, Subject.BASELINE)
    table.label("ID", lambda row: row.of.unit.name)
    label_days(context, table, lambda row: row.of)
    table.label("Source of data", lambda row: row.record["source"])
    return table


def _given(context: Context, table: Table[Candidate], spec: ParameterSpec, unit: str) -> Expr:
    """The candidates' numbers, all taken to be in `unit`."""
    typed = table.stack(spec.symbol, lambda row: InUnit(context.parameters.value(row.record, spec), ""))
    return InUnit(typed, unit)


def _among(
    context: Context, uses: Table[EquipmentUse], table: Table[Candidate], kind: str, performance: Column
) -> Group:
    """Each row's candidates, once they are checked."""
    spec = _SPECS[kind]
    context.checks.add(
        CANDIDATE_ZERO,
        table,
        f"{spec.symbol} is above 0",
        passes=positive(performance),
        ref=spec.ref,
        place=lambda row: row.record.place("value"),
        message=lambda row: f"{spec.symbol} cannot be 0. Enter the value, or leave the cell blank.",
        of_inputs=True,
    )
    check_performance(
        context, table, kind, performance, lambda row: (row.of.unit.name, row.record.place("value"))
    )
    group = uses.gather(table, by=lambda row: row.of, key=lambda row: row.own)
    offered = uses.only(
        lambda row: kind == CAPTIVE or row.unit.record["rated_by"] != MEASURED, group.count(performance)
    )
    first = {row.of: row.record for row in reversed(table.rows)}
    measured = "" if kind == CAPTIVE else " If it was measured, say so under Performance from on Equipment."
    context.checks.add(
        CANDIDATES_TOO_FEW,
        uses,
        "There are values from at least two manufacturers",
        passes=exceeds(offered, 1),
        ref=spec.ref,
        place=lambda row: first[row.own].place("value"),
        message=lambda row: (
            f"{row.unit.name} has one value of {spec.symbol}. Add a row for a second manufacturer.{measured}"
        ),
    )
    return group


def best_captive(
    context: Context, unbuilt: Unbuilt, uses: Table[EquipmentUse], factors: FuelFactors
) -> tuple[Expr, Expr]:
    """Return the tCO2 and the GJ of fuel for each MWh of the best candidate, for each row of `uses`."""
    table = _table(context, unbuilt, CAPTIVE)
    unit = "fuel_unit/MWh"
    table.label("In", lambda row: context.parameters.unit(row.record, SFC).partition("/")[0])
    fuel = table.link(factors.table, lambda row: row.fuel)
    step = table.steps(SFC.ref)
    burnt = step("SFC_cp", "Specific fuel consumption", unit, _given(context, table, SFC, unit))
    factor = table.apply("Emission factor", captive_factor, fuel(factors.coef), burnt)
    rate = step("HR", "Fuel energy for each MWh", "GJ/MWh", fuel(factors.ncv) * burnt)
    among = _among(context, uses, table, CAPTIVE, rate)
    return among.min(factor), among.min(rate)


def best_boiler(context: Context, unbuilt: Unbuilt, uses: Table[EquipmentUse], factors: FuelFactors) -> Expr:
    """Return the best candidate's efficiency on net heat, for each row of `uses`.

    A candidate's is on the same calorific basis as its fuel's row on Fuels.
    """
    table = _table(context, unbuilt, BOILER)
    given = table.add("eta", "Efficiency", ref=ETA.ref, expr=_given(context, table, ETA, ""))
    gross = table.link(
        factors.table, lambda row: row.fuel if row.fuel and any(map(is_gross, row.fuel.records)) else None
    )
    net = first_of(given / InUnit(gross(factors.ncv), "", "r_net"), given)
    net = table.add("eta_net", "Efficiency on net heat", ref=rule("gross heat"), expr=net)
    best = first_of(_among(context, uses, table, BOILER, given).max(net), Cited(_PERFECT))
    return uses.only(lambda row: row.unit.status == UNBUILT, best)


def best_chiller(context: Context, unbuilt: Unbuilt, uses: Table[EquipmentUse]) -> Expr:
    """Return the best candidate's coefficient of performance, for each row of `uses`."""
    table = _table(context, unbuilt, CHILLER)
    drawn = table.only(
        lambda row: context.parameters.unit(row.record, COP), _given(context, table, COP, "kW/TR")
    )
    drawn = table.add("kW_TR", "Electricity for each TR", unit="kW/TR", ref=rule("units"), expr=drawn)
    value = first_of(share(Cited(_TON), drawn), _given(context, table, COP, ""))
    value = table.add("COP", "Coefficient of performance", ref=COP.ref, expr=value)
    return _among(context, uses, table, CHILLER, value).max(value)
