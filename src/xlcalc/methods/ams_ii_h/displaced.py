"""Paragraphs 7(c), 7(d) and 11(b): how much of the project's output takes the place of each unit's."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01, chiller_electricity
from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT, POWER, WORDS, Equipment, EquipmentUse, label_days
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.outputs import SERVICE_REF, Energy, Outputs, portions_in
from xlcalc.methods.ams_ii_h.parameters import COP
from xlcalc.methods.ams_ii_h.shares import SHARE_REF, Shares, add_input, add_performance, share_out
from xlcalc.methods.ams_ii_h.template import CHILLER
from xlcalc.methods.ams_ii_h.unbuilt import Unbuilt, best_chiller
from xlcalc.model.expressions.cases import first_of, less, plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import any_of, convert, minimum, positive, share, when
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.steps.intake.readings import EXPORTED, Item


class Displaced(NamedTuple):
    """The old equipment behind one output.

    `demand` is the project's output on the days of each row, up to the end of service of that row's equipment.
    """

    shares: Shares
    table: Table[EquipmentUse]
    demand: Column

    def own(self, column: Column) -> Expr:
        """Each row's cell in a column of `shares`."""
        return self.table.link(self.shares.table, lambda row: row.unit)(column)

    def taken_over(self, symbol: str, part: Expr) -> Column:
        """Add and return the column of the output that replaces each row's equipment: its `part` of the demand."""
        unit = self.demand.unit_name
        taken = part * self.demand
        return self.table.add(
            symbol, "Output that replaces this equipment's", unit=unit, ref=SHARE_REF, expr=taken
        )


class Displacement(NamedTuple):
    """`cooled` and `electricity` are columns of the table of cooling; and so are the two switches.

    `earns` is 0 where H-6 is answered no, and `runs` in a year in which the plant does not take the chillers' place.
    """

    power: Displaced
    heat: Displaced
    cooling: Displaced
    cooled: Column
    electricity: Column
    earns: Expr
    runs: Expr


def _table(shares: Shares, chillers: list[Equipment]) -> Table[EquipmentUse]:
    context = shares.site.context
    word = WORDS[shares.output]
    units = [unit for unit in shares.table.rows if unit.is_displaced]
    rows = [
        EquipmentUse(unit, days, to) for days in context.pieces for to in (None, *chillers) for unit in units
    ]
    title = f"The {word.lower()} that the project takes over from each item of equipment, and its emissions."
    table = context.table(f"{word} displaced", title, rows, Subject.EMISSIONS)
    table.label("ID", lambda row: row.unit.name)
    label_days(context, table, lambda row: row)
    if chillers:
        table.label("For", lambda row: row.chiller.name if row.chiller else "the site")
    return table


def _delivered(
    site: PlantSite,
    outputs: Outputs,
    output: Item,
    table: Table[EquipmentUse],
    wanted: Callable[[EquipmentUse], object] = bool,
) -> Expr:
    """The output less any exports, up to the Service end of each row's unit."""

    def up_to_end(unit: Equipment, total: Expr) -> Expr:
        return table.only(lambda row: row.unit is unit and bool(wanted(row)), total)

    def in_service(energy: Energy) -> Expr:
        portions = portions_in(table, energy.tally, site.on_days)
        shares = energy.in_service.items()
        ending = (up_to_end(unit, portions.sum_of_products(energy.amount, part)) for unit, part in shares)
        return table.only(wanted, first_of(*ending, portions.sum(energy.amount)))

    total = plus(*map(in_service, outputs.energies[output]))
    return less(total, in_service(outputs.energies[EXPORTED][0])) if output is POWER else total


def _displaced(site: PlantSite, outputs: Outputs, output: Item, unit: str) -> Displaced:
    shares = share_out(site, outputs, output)
    table = _table(shares, [])
    description = f"{WORDS[output]} delivered up to the end of service"
    delivered = convert(_delivered(site, outputs, output, table), output.kinds[0], unit)
    return Displaced(shares, table, table.add("O_y", description, unit=unit, ref=SERVICE_REF, expr=delivered))


def _power(site: PlantSite, outputs: Outputs, cooling: Displaced, electricity: Column) -> Displaced:
    """A chiller's electricity counts for a supplier while both are in service."""
    shares = share_out(site, outputs, POWER)
    table = _table(shares, [unit for unit in cooling.shares.table.rows if unit.is_displaced])
    step = table.steps(SERVICE_REF)
    chiller = table.link(
        cooling.table, lambda row: EquipmentUse(row.chiller, row.days) if row.chiller else None
    )
    cooled = _delivered(
        site, outputs, COOLING, table, lambda row: row.chiller is not None and row.unit.has_service_end
    )
    both = share(minimum(cooled, chiller(cooling.demand)), chiller(cooling.demand))
    both = step("f_both", "Share of the chiller's cooling up to this supplier's end of service", "", both)
    to_site = _delivered(site, outputs, POWER, table, lambda row: not row.chiller)
    demand = first_of(to_site, scaled(chiller(electricity), both))
    if any(row.chiller for row in table.rows):
        text = "A displaced chiller's electricity is shared among the grid and the captive plants like the site's."
        site.context.interpret("The chiller's electricity", text, V01.paragraph("11(d)"))
    return Displaced(shares, table, step("O_y", "Electricity up to the end of service", "MWh", demand))


def _runs(site: PlantSite, outputs: Outputs, cooling: Displaced) -> Expr:
    """Return 1 where the plant cools in the year. A part year may be all winter, so there it need only generate."""
    table = cooling.table
    context = site.context
    generates, cools = (positive(outputs.total(output, table, site.in_year)) for output in (POWER, COOLING))
    generates = table.only(
        lambda row: not context.calendar.is_year(context.year_days(row.days.first)), generates
    )
    return when(first_of(any_of(cools, generates), cools), 1, 0)


def displace(site: PlantSite, outputs: Outputs, unbuilt: Unbuilt, cooling_earns: Expr) -> Displacement:
    """Share the project's power, heat and cooling among the equipment that it replaces.

    `cooling_earns` is 1 where the methodology covers the plant's cooling, and 0 where it does not.
    """
    heat = _displaced(site, outputs, HEAT, "TJ")
    cooling = _displaced(site, outputs, COOLING, "MWh")
    shares = cooling.shares
    table = cooling.table
    description = "Coefficient of performance"
    used = shares.history(outputs.electricity).sum(outputs.electricity.amount)
    used = add_input(shares, "EC_BL", "electricity", "MWh", used)
    measured = add_performance(shares, CHILLER, COP, description, used)
    earns = table.add("k_11", "Paragraph 11 applies (1 is yes)", ref=V01.paragraph(11), expr=cooling_earns)
    cooled = cooling.taken_over("C_p,y", scaled(cooling.own(shares.share), earns))
    best = best_chiller(site.context, unbuilt, table)
    performance = table.add("COP_c", description, ref=COP.ref, expr=first_of(cooling.own(measured), best))
    electricity = table.apply(
        "Electricity that the chiller would use", chiller_electricity, cooled, performance
    )
    site.context.interpret(
        "Shares and end of service",
        "Each output is shared among the equipment that supplied it in the baseline. The share of "
        "equipment that stays in use is not credited. Any other share is credited until the last day "
        "of service of its equipment, and is not handed to other equipment afterwards. A reading that "
        "runs across that day is split by days.",
        V01.part("paragraphs 7(c) and 7(d)"),
    )
    power = _power(site, outputs, cooling, electricity)
    return Displacement(power, heat, cooling, cooled, electricity, earns, _runs(site, outputs, cooling))


def displaced_parts(displaced: Displaced) -> dict[str, Expr]:
    """By ID, the part of a unit's yearly fuel that the project displaces, which is what picks an IPCC limit.

    A small plant beside a large boiler burns less than the boiler did, yet more than it displaces.
    """
    shares = displaced.shares
    context = displaced.shares.site.context
    if not shares.generated.applies:
        return {}
    demand = shares.table.gather(displaced.table, by=lambda row: row.unit).sum(displaced.demand)
    # An output that the project does not deliver displaces no fuel.
    taken = shares.share * convert(
        first_of(demand, 0), displaced.demand.unit_name, shares.generated.unit_name
    )
    part = share(taken / context.period_years, shares.generated / context.window_years)
    part = shares.table.add(
        "k_fuel", "Part of its yearly fuel that is displaced", ref=rule("IPCC limits"), expr=part
    )
    return {unit.name: own for unit, own in shares.table.cells(part).items()}
