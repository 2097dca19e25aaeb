"""Paragraph 7(c): each unit's share of one output, and how it performed, in the three baseline years."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.equations.ams_ii_h import V01
from xlcalc.methods.ams_ii_h.equipment import POWER, WORDS, Equipment
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.outputs import Outputs, check_exports, portions_in
from xlcalc.methods.ams_ii_h.template import BASELINE_YEARS, BOILER, CAPTIVE, CHILLER, EXISTING, GRID, UNBUILT
from xlcalc.model.expressions.cases import Nothing, first_of, less, plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import (
    all_of,
    any_of,
    at_most,
    between,
    negation,
    positive,
    share,
    when,
)
from xlcalc.model.expressions.links import Group, all_rows
from xlcalc.model.findings import Place
from xlcalc.model.table import Row, Subject, Table
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.schema.findings.electricity import PERFORMANCE_IMPLAUSIBLE
from xlcalc.schema.findings.methods.cogeneration import INPUT_ZERO, NOT_OPERATED, SHARES_ABOVE_ONE
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.ranges import USUAL_BOILER, usual_range
from xlcalc.steps.intake.readings import EXPORTED, Item
from xlcalc.steps.metering.tally import Tally

SHARE_REF = V01.paragraph("7(c)")
# A captive plant's 6 to 24 GJ/MWh are efficiencies of 60% down to 15%.
_USUAL = {CAPTIVE: ("fuel use", (6, 24)), BOILER: ("efficiency", USUAL_BOILER), CHILLER: ("COP", (2, 8))}


class Shares(NamedTuple):
    """A row for everything that supplied the output, or would have. `supplied` is `generated` less exports.

    `left` is the share that equipment which would be built leaves to the rest.
    """

    site: PlantSite
    output: Item
    table: Table[Equipment]
    generated: Column
    supplied: Column
    share: Column
    left: Expr

    def history(self, tally: Tally) -> Group:
        """For each unit, its portions of `tally` in the three baseline years."""
        return portions_in(self.table, tally, lambda unit: self.site.history.get(unit, ()))


def _check_operation(site: PlantSite, table: Table[Equipment], yearly: list[Column]) -> None:
    def idle(unit: Equipment) -> str:
        pairs = zip(site.history[unit], yearly, strict=True)
        return " and ".join(str(year.spans[0]) for year, column in pairs if not table.value(column, unit))

    ran = all_of(*map(positive, yearly))
    site.context.checks.add(
        NOT_OPERATED,
        table,
        "The displaced equipment ran in each of the three baseline years",
        passes=table.only(lambda unit: unit.status == EXISTING and unit.kind != GRID, ran),
        ref=V01.paragraph("7(b)"),
        place=lambda unit: unit.record.place("status"),
        message=lambda unit: (
            f"{unit.name} has no output for {idle(unit)}. It can be the baseline only if it ran in each of "
            "the last three years. Set its Status to retained; its share of the output then earns no credits."
        ),
    )


def _check_given(context: Context, table: Table[Equipment], total: Expr, word: str) -> None:
    context.checks.add(
        SHARES_ABOVE_ONE,
        table,
        "The shares that are given add up to at most 1",
        passes=table.only(lambda unit: unit.status == UNBUILT, at_most(total, 1)),
        ref=rule("shares"),
        place=lambda unit: unit.record.place("share"),
        message=lambda unit: f"The shares of {word} add up to {total.value:.2%}. Lower them to 100% at most.",
        of_inputs=True,
    )


def share_out(site: PlantSite, outputs: Outputs, output: Item) -> Shares:
    """Return the share of one output that each piece of equipment supplied in the baseline years, or would have."""
    context = site.context
    history = site.history
    word = WORDS[output].lower()
    rows = [
        unit
        for unit in site.units
        if output in unit.outputs and (unit in history or (unit.status == UNBUILT and not unit.is_combined))
    ]
    title = f"The {word} that each item of equipment supplied in the three baseline years, and its share."
    table = context.table(f"{WORDS[output]} shares", title, rows, Subject.BASELINE)
    table.label("ID", lambda unit: unit.name)
    table.label("Kind", lambda unit: unit.kind)
    table.label("Status", lambda unit: unit.status)

    def step(symbol: str, description: str, value: Expr) -> Column:
        return table.add(symbol, description, unit=output.kinds[0], ref=SHARE_REF, expr=value)

    def in_year(number: int) -> Column:
        total = outputs.total(output, table, lambda unit: history.get(unit, [])[number - 1 : number])
        return step(f"O_{number}", f"Output in baseline year {number}", total)

    yearly = [in_year(number) for number in range(1, BASELINE_YEARS + 1)]
    generated = step("O_BL", "Output in the three years", plus(*yearly))
    exported = outputs.total(EXPORTED, table, lambda unit: history.get(unit, ()))
    exported = step("EX_BL", "Of that, exported", exported if output is POWER else Nothing(output.kinds[0]))
    supplied = step("O_site", "Supplied to the site", less(generated, exported))
    sheet = context.inputs["Equipment"]
    given = table.take(sheet, "share", lambda unit: unit.record if unit.status == UNBUILT else None)
    given = table.add("s_new", "Share given", ref=rule("shares"), expr=given)
    reserved = all_rows(table).sum(given)
    measured = scaled(share(supplied, all_rows(table).sum(supplied)), 1 - reserved)
    final = table.add("s", "Share of the output", ref=SHARE_REF, expr=first_of(given, measured))

    _check_operation(site, table, yearly)
    _check_given(context, table, reserved, word)
    check_exports(context, table, exported, generated, lambda unit: unit)
    if given.applies and supplied.applies:
        text = "Equipment that would be built takes the share given. The rest is shared by historical output."
        context.interpret("Shares beside new equipment", text, SHARE_REF)
    return Shares(site, output, table, generated, supplied, final, 1 - reserved)


def add_input(shares: Shares, symbol: str, what: str, unit: str, total: Expr) -> Column:
    """Add and return the column of the fuel or electricity that the old equipment took, and refuse a total of 0."""
    description = f"{what.capitalize()} in the three years"
    used = shares.table.add(
        symbol, description, unit=unit, ref=V01.part("paragraphs 9(d), 10(c) and 11(c)"), expr=total
    )
    shares.site.context.checks.add(
        INPUT_ZERO,
        shares.table,
        f"The displaced equipment used {what} to give its output",
        passes=any_of(positive(used), negation(positive(shares.generated))),
        ref=PLAUSIBLE,
        place=lambda unit: unit.place,
        message=lambda unit: f"{unit.name} has output but its {what} adds up to 0. Correct its readings.",
    )
    return used


def check_performance(
    context: Context, table: Table[Row], kind: str, value: Column, whose: Callable[[Row], tuple[str, Place]]
) -> None:
    """Question an efficiency, COP or fuel use that is unusual for this `kind` of equipment.

    `whose` gives a row's ID and the cell to name. A value of 0 has a finding of its own.
    """
    what, usual = _USUAL[kind]
    unit = f" {value.unit_name}".rstrip()
    limits = usual_range(f"{kind.split()[0].capitalize()} {what}", usual, value.unit_name)
    context.checks.add(
        PERFORMANCE_IMPLAUSIBLE,
        table,
        f"The {what} is plausible",
        passes=any_of(between(value, *limits), negation(positive(value))),
        ref=PLAUSIBLE,
        place=lambda row: whose(row)[1],
        message=lambda row: (
            f"The {what} of {whose(row)[0]} comes to {table.value(value, row):.3g}{unit}; {usual[0]:g} to "
            f"{usual[1]:g} is usual. Check the numbers behind it, and their units."
        ),
        about=lambda row: (whose(row)[0], None),
    )


def add_performance(shares: Shares, kind: str, spec: ParameterSpec, description: str, used: Column) -> Column:
    """Add and return the column of output over input. Where either is 0 a check fails, and 1 keeps later steps
    defined.
    """
    context = shares.site.context
    table = shares.table
    ratio = when(all_of(positive(shares.generated), positive(used)), shares.generated / used, 1)
    measured = table.add(f"{spec.symbol}_BL", description, ref=spec.ref, expr=ratio)
    check_performance(context, table, kind, measured, lambda unit: (unit.name, unit.place))
    report(shares, spec, measured, "fraction" if spec.data_unit == "%" else spec.data_unit)
    return measured


def report(shares: Shares, spec: ParameterSpec, value: Column, unit: str) -> None:
    """List each row's `value` among the values applied of the parameter `spec`."""
    for row, own in shares.table.cells(value).items():
        shares.site.context.applied(spec, f"{row.name}, from its readings", own, unit)
