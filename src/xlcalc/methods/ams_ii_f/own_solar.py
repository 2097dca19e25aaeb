"""A farm's own solar power. It saves no energy, so it may cancel a gain. It emits nothing, so it makes no loss."""

from xlcalc.equations.ams_ii_f import V09
from xlcalc.methods.ams_ii_f.cuts import ServiceCuts
from xlcalc.methods.ams_ii_f.production import Production
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import first_of, less, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import maximum, minimum, share
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.periods import days_of
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods.farms import SOLAR_NOT_CREDITED
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY, SOLAR
from xlcalc.steps.metering.timeframes import Timeframe
from xlcalc.steps.sites.consumption import POWER
from xlcalc.steps.sites.difference import Portfolio, Priced
from xlcalc.steps.sites.sites import SiteYear

_REF = rule("own solar power")
_NOT_CHARGED = DeviationKind(
    "Own solar power does not make the reductions negative", "not deducted", V09.paragraph(8)
)


def _bought(farms: Portfolio, timeframes: dict[SiteYear, Timeframe]) -> Expr:
    """The electricity that each of these rows took from others. A net bill below 0 counts as none."""
    table = farms.units.table
    tally = farms.units.consumption.electricity
    rows = [
        tally.rows_of([timeframes[row]], lambda portion: portion.reading.item is ELECTRICITY)
        if row in timeframes
        else []
        for row in table.rows
    ]
    return maximum(0, Group(table, tally.table, rows).sum(tally.amount))


def _share_in_baseline(farms: Portfolio, rows: list[SiteYear]) -> Expr:
    """The share of a baseline's electricity that was the farm's own already, if any was."""
    units = farms.units
    timeframes = {row: farms.baseline_timeframe(row) for row in rows}
    portions = units.consumption.electricity.portions
    had_some = {
        row: own for row, own in timeframes.items() if any(p.reading.item is SOLAR for p in portions(own))
    }
    used = units.consumption.amounts(units.table, had_some.get)[POWER]
    own = 1 - share(_bought(farms, had_some), used, 1)
    return units.table.add("s_PV,BL", "Share of own solar power in the baseline", ref=_REF, expr=own)


def solar_not_charged(
    farms: Portfolio, priced: Priced, production: Production, cuts: ServiceCuts
) -> list[Column]:
    """Returns the CO2 of own solar power that is not charged, as a negative column. Without panels there is none."""
    units = farms.units
    readings = units.metering.readings
    rows = [
        row
        for row in units.table.rows
        if row.site.record["pv"] is not None or SOLAR in readings.of(row.site.name)
    ]
    if not rows:
        return []
    own = maximum(0, priced.used.power - _bought(farms, {row: row.measured for row in rows}))
    own = units.table.add("EC_own", "Own solar power used", unit="MWh", ref=_REF, expr=own)
    charged = units.tonnes("PE_own", "Its CO2 at the grid's factor", _REF, own * priced.factor)
    before = units.tonnes(
        "BE_own", "The same in the baseline", _REF, priced.before[0] * _share_in_baseline(farms, rows)
    )

    step = production.years.steps(_REF)
    in_year = step("PE_own", "CO2 charged for own solar power", "tCO2", production.parts.sum(charged))
    rise = maximum(0, less(in_year, scaled(production.parts.sum(before), cuts.factor)))
    rise = step("dPE_own", "Of that, more than in the baseline", "tCO2", rise)
    loss = maximum(0, cuts.project - first_of(cuts.baseline * cuts.factor, cuts.baseline))
    spared = step("PE_spared", "Of that, what would take the reductions below 0", "tCO2", minimum(rise, loss))
    _report(units.context, production, rise, spared)
    part = share(production.link(spared), production.link(in_year)) * charged
    return [units.tonnes("PE_PV", "Own solar power that would take the reductions below 0", _REF, 0 - part)]


def _report(context: Context, production: Production, rise: Column, spared: Column) -> None:
    text = (
        "A farm's own solar power is charged at the grid's factor, so that it is not credited as a saving. "
        "The charge may bring the farm's reductions in that crop year down to 0, but never below 0."
    )
    context.interpret("Own solar power", text, _REF)
    if context.findings.has_errors:
        return
    for number, (farm, year) in enumerate(production.years.rows):
        if not round(rise.values[number] or 0, 6):
            continue
        cost = rise.values[number] - spared.values[number]
        message = (
            f"In {year}, {farm.name} used its own solar power. That is not a saving of energy, so "
            f"{cost:,.1f} t are taken off the farm's reductions. This never takes them below 0. Renewable "
            "supply is credited under other methodologies, those of type AMS-I."
        )
        context.findings.report(SOLAR_NOT_CREDITED, farm.place, message, tonnes=-cost)
        if round(spared.values[number], 6):
            reason = (
                "Its own solar power emits nothing, so it is not charged where that would take the "
                "reductions below 0."
            )
            days = days_of(year).overlap(context.period)
            context.calculation.deviations.append(
                Deviation(_NOT_CHARGED, farm.name, days, reason, cell(spared, number))
            )
