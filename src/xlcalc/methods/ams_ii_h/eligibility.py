"""Where the methodology applies: the tests of paragraphs 2 and 3, and what the user attests."""

from xlcalc.equations.ams_ii_h import V01
from xlcalc.methods.ams_ii_h import conditions
from xlcalc.methods.ams_ii_h.equipment import CAPACITIES, COOLING, WORDS, Equipment
from xlcalc.methods.ams_ii_h.metering import PlantSite
from xlcalc.methods.ams_ii_h.refrigerants import DEDUCTED, DESTROYED, Refrigerants, check_own_refrigerant
from xlcalc.methods.ams_ii_h.template import CCHP, CHP, EXISTING, PROJECT, RETAINED, UNBUILT
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Default, Expr
from xlcalc.model.expressions.functions import any_of, at_most, exceeds, negation, says, when
from xlcalc.model.table import Subject
from xlcalc.schema.conditions import FUEL, GENERAL
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import Item
from xlcalc.steps.leakage.transfers import programme_conditions

_CAPACITY = V01.paragraph(2)
_GROWTH = Default("k_cap", "Most capacity that the project may add, as a share", 0.05, "", _CAPACITY)


def _stated(context: Context, output: Item, units: list[Equipment]) -> bool:
    """Whether each unit has its capacity for this output."""
    key = CAPACITIES[output]
    for unit in units:
        if unit.record.lacks(key):
            message = (
                f"{unit.name} has no {unit.record.sheet.headers[key]}, so the limit of 5% more capacity is not "
                "checked. Enter it on Equipment."
            )
            context.findings.report(found.CAPACITY_MISSING, unit.record.place(key), message)
    return all(unit.record[key] is not None for unit in units)


def _check_capacities(context: Context, units: list[Equipment]) -> None:
    sheet = context.inputs["Equipment"]
    makers = {output: [unit for unit in units if output in unit.outputs] for output in CAPACITIES}
    plants = {output: unit for output, own in makers.items() for unit in own if unit.is_project}
    rows = [output for output in plants if _stated(context, output, makers[output])]
    title = "The capacity for heat and cooling, before and after."
    table = context.table("Capacities", title, rows, Subject.TESTS)
    table.label("Of", WORDS.get)
    step = table.steps(_CAPACITY)

    def total(*statuses: str) -> Expr:
        own = table.gather_input(sheet, lambda of: [u.record for u in makers[of] if u.status in statuses])
        sums = [
            table.only({output}.__contains__, own.sum(sheet.column(key, "MW")))
            for output, key in CAPACITIES.items()
        ]
        return first_of(*sums, 0)

    before = step("CAP_BL", "Displaced and retained", "MW", total(EXISTING, UNBUILT, RETAINED))
    after = step("CAP_PJ", "Project and retained", "MW", total(PROJECT, RETAINED))
    most = step("CAP_max", "The most allowed", "MW", before * (1 + Cited(_GROWTH)))
    context.checks.add(
        found.CAPACITY_EXCEEDED,
        table,
        "The capacity grows by at most 5%",
        passes=at_most(after, most),
        ref=_CAPACITY,
        place=lambda output: plants[output].record.place(CAPACITIES[output]),
        message=lambda output: (
            f"{WORDS[output]} capacity grows from {table.value(before, output):g} to "
            f"{table.value(after, output):g} MW, and the methodology allows {table.value(most, output):g}. "
            "Check that Equipment lists every boiler and chiller."
        ),
    )
    planned = {output: unit for output in rows for unit in makers[output] if unit.status == UNBUILT}
    if planned:
        there = {output for unit in units if unit.status in (EXISTING, RETAINED) for output in unit.outputs}
        installed = step(
            "CAP_old", "Of the capacity before, what was really installed", "MW", total(EXISTING, RETAINED)
        )
        allowed = any_of(at_most(after, installed * (1 + Cited(_GROWTH))), exceeds(after, most))
        context.checks.add(
            found.CAPACITY_BY_UNBUILT,
            table,
            "The capacity passes without adding equipment that would be built to what was installed",
            passes=table.only(lambda output: output in planned and output in there, allowed),
            ref=_CAPACITY,
            place=lambda output: planned[output].record.place(CAPACITIES[output]),
            message=lambda output: (
                f"{WORDS[output]} capacity grows from the {table.value(installed, output):g} MW installed to "
                f"{table.value(after, output):g}, and stays within 5% of the baseline's capacity only because "
                f"{planned[output].name} would have been built. The methodology does not cover raising a facility's output."
            ),
            about=lambda output: (planned[output].name, None),
        )
        text = "Equipment that would have been built counts towards the capacity before the project."
        context.interpret("Capacity", text, _CAPACITY)


def _check_displaced_kinds(context: Context, units: list[Equipment]) -> None:
    displaced = [unit for unit in units if unit.is_displaced]
    title = "What the project plant takes the place of."
    table = context.table("Displaced equipment", title, displaced, Subject.TESTS)
    table.label("ID", lambda unit: unit.name)
    kind = table.label("Kind", lambda unit: unit.kind)
    context.checks.add(
        found.COMBINED_PLANT_DISPLACED,
        table,
        "The displaced equipment is not a CHP or CCHP plant",
        passes=negation(any_of(says(kind, CHP), says(kind, CCHP))),
        ref=V01.paragraph("3(b)"),
        place=lambda unit: unit.record.place("kind"),
        message=lambda unit: (
            f"{unit.name} is a {unit.kind}, and the methodology does not apply to displacing one. "
            "If it is the new plant, set its Status to project."
        ),
        of_inputs=True,
    )


def _check_outputs_displace(context: Context, units: list[Equipment]) -> None:
    """Each output of the project needs something to displace; for cooling, paragraph 3(c) demands it."""
    if context.findings.has_errors:
        return
    displaced = {output for unit in units if unit.is_displaced for output in unit.outputs}
    plants = [unit for unit in units if unit.is_project]
    for plant in plants:
        for output in plant.outputs:
            if output not in displaced:
                message = f"Equipment has nothing that the {output.name} of {plant.name} displaces"
                if output is COOLING:
                    message += (
                        ". A CCHP must replace a compression chiller: add it, as existing or would be built."
                    )
                    context.findings.report(found.NO_CHILLER_DISPLACED, plant.record.place("kind"), message)
                else:
                    message += (
                        ", so that output earns no credits. Add the equipment that supplied it before the "
                        "project, or that would have been built."
                    )
                    context.findings.report(found.OUTPUT_DISPLACES_NOTHING, plant.place, message)


def check_eligibility(context: Context, units: list[Equipment], refrigerants: Refrigerants) -> None:
    """Test the conditions of paragraphs 2 and 3: what is displaced, the capacities and the refrigerant."""
    _check_displaced_kinds(context, units)
    _check_capacities(context, units)
    _check_outputs_displace(context, units)
    check_own_refrigerant(context, refrigerants)


def attest_conditions(site: PlantSite, refrigerants: Refrigerants, uses_grid: bool) -> Expr:
    """Check the answers on Applicability that this site needs.

    Returns 1 if paragraph 11 covers the plant's cooling and 0 if not; nothing where there is no cooling.
    """
    context = site.context
    coolers = [unit for unit in site.units if unit.is_project and unit.kind == CCHP]
    applies = {
        conditions.VOLUNTARY: bool(coolers),
        conditions.EXHAUST_DRIVEN: bool(coolers),
        conditions.EARLIEST_END: any(unit.has_service_end for unit in site.units),
        conditions.DESTROYED: DESTROYED in refrigerants.fates.values(),
        conditions.DEDUCTED: DEDUCTED in refrigerants.fates.values(),
        conditions.GRID_FACTOR: uses_grid,
    }
    own = [condition for condition in conditions.OWN if applies.get(condition, True)]
    answers = attest(context, [*own, *GENERAL, *FUEL, *programme_conditions(context)])
    if not coolers:
        return Nothing()
    is_other = says(answers[conditions.EXHAUST_DRIVEN], "no")
    if is_other.value:
        text = (
            "The chiller is not driven directly by exhaust gas (H-6). The methodology has a baseline only "
            "for a chiller that exhaust gas drives directly, so cooling earns no credits. Power and heat "
            "still earn credits, and all of the plant's emissions count."
        )
        context.findings.report(found.COOLING_NOT_COVERED, coolers[0].place, text)
        context.interpret("Cooling", text, conditions.EXHAUST_DRIVEN.ref)
    return when(is_other, 0, 1)
