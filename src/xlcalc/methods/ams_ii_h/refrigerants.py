"""Refrigerants: the plant's own (paragraph 3(c)), their baseline (11(e)) and leakage (14)."""

from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01, refrigerant_baseline
from xlcalc.methods.ams_ii_h.displaced import Displacement
from xlcalc.methods.ams_ii_h.equipment import Equipment, EquipmentUse, days_named, require
from xlcalc.methods.ams_ii_h.outputs import SERVICE_REF, days_in_service
from xlcalc.methods.ams_ii_h.parameters import GWP, LEAKAGE_RATE
from xlcalc.methods.ams_ii_h.shares import Shares, report
from xlcalc.methods.ams_ii_h.template import CCHP, CHILLER, DEDUCTED_EARLIER, EXISTING, PROJECT
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr, Literal
from xlcalc.model.expressions.functions import between, convert, days_in_year, minimum, negation, positive
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.names import did_you_mean
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.reference.gwp import KYOTO_REFRIGERANTS, gwp
from xlcalc.reference.refrigerants import CHILLER_LEAKAGE, HARMLESS, REFRIGERANTS, find_refrigerant
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.ranges import usual_range
from xlcalc.steps.metering.tally import Tally

DESTROYED, DEDUCTED, _LEAKING = "destroyed", "deducted earlier", "not destroyed"
_LEAKAGE = V01.paragraph(14)
_OWN = V01.paragraph("3(c)")
_USUAL_CHARGE = (50, 2000)
_NO_WARMING = Default(
    "GWP", "Global warming potential of water and ammonia", 0, "tCO2/t", rule("refrigerants")
)


class Refrigerants(NamedTuple):
    """Each unit's gas: a name from the list, or the row of Parameters with the user's own warming potential.

    `credited` are the existing chillers with a gas of the Kyoto Protocol. `fates` has each old gas that
    warms the climate, and `leaking` those of them that are deducted now.
    """

    gases: dict[Equipment, str | Record]
    credited: list[Equipment]
    fates: dict[Equipment, str]
    leaking: list[Equipment]


def _identify(context: Context, unit: Equipment) -> str | Record | None:
    typed = unit.record["refrigerant"]
    place = unit.record.place("refrigerant")
    if unit.status in (EXISTING, PROJECT) or unit.record["charge"]:
        require(context, unit, "refrigerant", "the gas or fluid that it holds")
    elif unit.record.lacks("refrigerant"):
        message = (
            f"{unit.name} would be built, and names no refrigerant. If it would have replaced an old chiller, "
            "enter that one's Refrigerant and Charge here: they are leakage unless destroyed."
        )
        context.findings.report(found.NO_OLD_REFRIGERANT, place, message)
    if typed is None:
        return None
    if gas := find_refrigerant(typed):
        return gas
    record = context.parameters.find(GWP, [typed, unit.name], context.pieces[0])
    if record and unit.status == EXISTING:
        message = (
            f"{typed} is not known as a gas of the Kyoto Protocol, so avoiding its leaks earns no credits."
        )
        context.findings.report(found.REFRIGERANT_UNLISTED, place, message)
    elif not record and not context.parameters.was_refused(GWP):
        message = (
            f'"{typed}" is not on the list of refrigerants.{did_you_mean(typed, REFRIGERANTS)} For another gas, '
            f"enter {GWP.symbol} on Parameters with its name under Applies to."
        )
        context.findings.report(found.REFRIGERANT_UNKNOWN, place, message)
    return record


def _was_deducted(context: Context) -> bool:
    project = context.project
    key = DEDUCTED_EARLIER.key
    if project[key] == "yes" and project["start"] == context.period.first:
        message = (
            "This is the project's first monitoring period, so the refrigerant cannot have been deducted in "
            "an earlier one. Enter no."
        )
        context.findings.report(found.NO_EARLIER_PERIOD, project.place(key), message)
    return bool(project[key] == "yes")


def read_refrigerants(context: Context, units: list[Equipment]) -> Refrigerants:
    """Identify the refrigerant of each chiller, and decide which earn a baseline and which are leakage."""
    context.parameters.allow(unit.record["refrigerant"] for unit in units)
    chillers = [unit for unit in units if unit.kind == CHILLER and unit.is_displaced]
    plants = [unit for unit in units if (unit.kind, unit.status) == (CCHP, PROJECT)]
    gases = {unit: gas for unit in (*chillers, *plants) if (gas := _identify(context, unit))}
    credited = [
        unit for unit in chillers if unit.status == EXISTING and gases.get(unit) in KYOTO_REFRIGERANTS
    ]
    harmful = [unit for unit in chillers if unit in gases and gases[unit] not in HARMLESS]
    if_kept = DEDUCTED if _was_deducted(context) else _LEAKING
    fates = {unit: DESTROYED if unit.record["destroyed"] == "yes" else if_kept for unit in harmful}
    leaking = [unit for unit in harmful if fates[unit] == _LEAKING]
    for unit in (*credited, *leaking):
        require(context, unit, "charge", "the refrigerant that the old chiller holds when full")
    return Refrigerants(gases, credited, fates, leaking)


def _listed(context: Context, gas: str | Record | None, year: int) -> Default | None:
    if not isinstance(gas, str):
        return None
    return _NO_WARMING if gas in HARMLESS else gwp(gas, year, context.gwp_set)


def _potentials(
    context: Context, name: str, title: str, gases: dict[Equipment, str | Record], ref: str, about: Subject
) -> tuple[Table[Equipment], Column]:
    """A table of units, and the warming potential of each one's gas in the first year of the period."""
    table = context.table(name, title, gases, about)
    year = context.period.first.year
    own = {unit: gas for unit, gas in gases.items() if isinstance(gas, Record)}
    table.label("ID", lambda unit: unit.name)
    table.label("Refrigerant", lambda unit: unit.record["refrigerant"] if unit in own else str(gases[unit]))
    listed = table.cite("GWP", "tCO2/t", lambda unit: _listed(context, gases[unit], year))
    potential = first_of(listed, context.parameters.values(table, GWP, own.get))
    return table, table.add("GWP_j", "Global warming potential", unit="tCO2/t", ref=ref, expr=potential)


def _typed(context: Context, table: Table[Equipment], key: str, unit: str, units: list[Equipment]) -> Expr:
    return table.take(context.inputs["Equipment"], key, {each: each.record for each in units}.get, unit)


def _charge(context: Context, table: Table[Equipment], ref: str, units: list[Equipment]) -> Column:
    tonnes = convert(_typed(context, table, "charge", "kg", units), "kg", "t")
    return table.add("M_charge", "Refrigerant charge of the chiller", unit="t", ref=ref, expr=tonnes)


def check_own_refrigerant(context: Context, refrigerants: Refrigerants) -> None:
    """Report the project as not eligible if its own refrigerant warms the climate or depletes ozone."""
    gases = {unit: gas for unit, gas in refrigerants.gases.items() if unit.is_project}
    title = "The refrigerant of the project's chillers."
    table, potential = _potentials(context, "Project refrigerant", title, gases, _OWN, Subject.TESTS)
    context.checks.add(
        found.REFRIGERANT_NOT_ALLOWED,
        table,
        "The project's refrigerant does not warm the climate",
        passes=negation(positive(potential)),
        ref=_OWN,
        place=lambda unit: unit.record.place("refrigerant"),
        message=lambda unit: (
            f"{unit.name} runs on {unit.record['refrigerant']}. The methodology applies only to a refrigerant "
            "that neither warms the climate nor depletes ozone, such as water or ammonia."
        ),
        of_inputs=True,
    )


def _leakage_rates(shares: Shares, credited: list[Equipment], recharges: Tally) -> Column:
    context = shares.site.context
    table = shares.table
    step = shares.table.steps(LEAKAGE_RATE.ref)
    total = shares.history(recharges).sum(recharges.amount)
    mean = table.only(credited.__contains__, total / context.window_years) if credited else Nothing("t/yr")
    mean = step("SLR_records", "Mean recharge", "t/yr", mean)
    usual = Cited(CHILLER_LEAKAGE) * _charge(context, table, LEAKAGE_RATE.ref, credited)
    usual = step("SLR_IPCC", "Loss at the IPCC's rate", "t/yr", usual)
    rate = step("SLR_C", "Specific leakage rate", "t/yr", minimum(mean, usual))
    report(shares, LEAKAGE_RATE, rate, LEAKAGE_RATE.unit)
    return rate


def _days_of_its_year(context: Context, table: Table[EquipmentUse], first: Expr) -> Expr:
    calendar = context.year_shares
    if not calendar.is_financial:
        return days_in_year(first)
    days = table.stack(
        "days of the financial year", lambda row: Literal(calendar.year_of(row.days.first).days)
    )
    return InUnit(days, "day")


def losses_avoided(refrigerants: Refrigerants, displaced: Displacement, recharges: Tally) -> Column:
    """Return the tCO2e of refrigerant that each existing chiller would have lost on its days in service."""
    context = displaced.cooling.shares.site.context
    table = displaced.cooling.table
    rate = displaced.cooling.own(_leakage_rates(displaced.cooling.shares, refrigerants.credited, recharges))
    gases = {unit: refrigerants.gases[unit] for unit in refrigerants.credited}
    potential = table.cite("GWP", "tCO2/t", lambda row: _listed(context, gases.get(row.unit), row.year))
    ref = rule("warming potentials")
    potential = table.add("GWP_j", "Global warming potential", unit="tCO2/t", ref=ref, expr=potential)
    for row, value in table.cells(potential).items():
        context.applied(GWP, f"{gases.get(row.unit)}, {days_named(context, row)}", value)
    yearly = table.apply("Refrigerant lost in a whole year", refrigerant_baseline, rate, potential)
    first, last = table.dates(lambda row: row.days if row.unit in gases else None)
    end = table.take(context.inputs["Equipment"], "service_end", lambda row: row.unit.record, "day")
    part = days_in_service(first, last, end) / _days_of_its_year(context, table, first)
    part = table.add("f_service", "Share of the year in service", ref=SERVICE_REF, expr=part)
    if refrigerants.fates:
        context.interpret(
            "Refrigerant baseline",
            "Avoided refrigerant losses are credited only for an existing chiller that held a gas of the "
            "Kyoto Protocol. CFCs and HCFCs are not such gases. The IPCC's loss rate is the low end of "
            "its range for chillers.",
            V01.part("paragraphs 11(a) and 11(f)"),
        )
    step = table.steps(V01.paragraph("11(a)"))
    runs = table.only(lambda row: row.unit in gases, displaced.runs)
    runs = step("k_run", "The plant takes its place (1 is yes)", "", runs)
    return step("BE_LR,d", "Baseline: refrigerant", "tCO2", scaled(yearly * part * runs, displaced.earns))


def _check_charges(context: Context, table: Table[Equipment], refrigerants: Refrigerants) -> None:
    """A charge typed in tonnes would shrink the leakage, and one in grams lift the baseline."""
    context.checks.add(
        found.CHARGE_ZERO,
        table,
        "The charge of a refrigerant that is not destroyed is above 0",
        passes=positive(_typed(context, table, "charge", "kg", refrigerants.leaking)),
        ref=_LEAKAGE,
        place=lambda unit: unit.record.place("charge"),
        message=lambda unit: f"{unit.name} cannot have run on a charge of 0. Enter what it holds when full.",
        of_inputs=True,
    )
    counted = [*refrigerants.credited, *refrigerants.leaking]
    capacity = _typed(context, table, "cooling_capacity", "MW", counted)
    low, high = usual_range("A chiller's charge", _USUAL_CHARGE, "kg/MW")
    context.checks.add(
        found.CHARGE_IMPLAUSIBLE,
        table,
        "The charge fits the chiller's capacity",
        passes=between(_typed(context, table, "charge", "kg", counted), low * capacity, high * capacity),
        ref=PLAUSIBLE,
        place=lambda unit: unit.record.place("charge"),
        message=lambda unit: (
            f"{unit.name} holds {unit.record['charge']:g} kg for {unit.record['cooling_capacity']:g} MW; "
            f"{_USUAL_CHARGE[0]} to {_USUAL_CHARGE[1]:,} kg for each MW is usual. Check both, and their units."
        ),
        about=lambda unit: (unit.name, None),
    )


def refrigerant_leakage(context: Context, refrigerants: Refrigerants) -> Expr:
    """Return the tCO2e of refrigerant that was not destroyed, to deduct in the period's first year."""
    title = "The refrigerant of the old chillers, which is leakage unless it was destroyed."
    gases = {unit: refrigerants.gases[unit] for unit in refrigerants.fates}
    table, potential = _potentials(context, "Refrigerant leakage", title, gases, _LEAKAGE, Subject.EMISSIONS)
    table.label("Its fate", refrigerants.fates.get)
    whole = _charge(context, table, _LEAKAGE, refrigerants.leaking) * potential
    leaked = table.add("LE_ref", "Leakage", unit="tCO2", ref=_LEAKAGE, expr=first_of(whole, 0))
    for unit in refrigerants.leaking:
        message = (
            f"The refrigerant of {unit.name} is not marked as destroyed, so its whole charge is deducted in "
            f"{context.period.first.year}. If an earlier period deducted it, say so on Project."
        )
        context.findings.report(found.REFRIGERANT_DEDUCTED, unit.record.place("destroyed"), message)
    _check_charges(context, table, refrigerants)
    if refrigerants.leaking or DEDUCTED in refrigerants.fates.values():
        context.interpret(
            "Refrigerant that is not destroyed",
            "The whole charge of such a chiller is deducted once as leakage, in the first year of the "
            "period, unless an earlier period deducted it. CFCs and HCFCs take the warming potential of "
            "the IPCC's third report.",
            V01.part("paragraph 14 and footnote 5"),
        )
    return all_rows(table).sum(leaked)
