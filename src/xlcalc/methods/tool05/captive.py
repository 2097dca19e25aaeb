"""Option B1: the factor of captive plants, from their fuel, generation and heat."""

from collections.abc import Sequence
from itertools import chain

from xlcalc.equations import tool05
from xlcalc.methods.tool05 import generator_log
from xlcalc.methods.tool05.captive_checks import check_generates, check_plants
from xlcalc.methods.tool05.captive_years import CaptivePlant, question_undated, require_history, rows_for
from xlcalc.methods.tool05.fuel_mix import (
    FactorCase,
    FuelHistory,
    PlantRun,
    add_fuel_factor,
    cogenerates,
    history_of,
)
from xlcalc.methods.tool05.generator_log import GeneratorLog
from xlcalc.methods.tool05.template import ALL_LOGGED, CAPTIVE_FUEL, CAPTIVE_PLANTS, CAUTIOUS_AVERAGE, EG_N
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import maximum, positive, says, when
from xlcalc.model.expressions.links import cell
from xlcalc.model.names import fold
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.years import year_label
from xlcalc.reference.fuels import Limit
from xlcalc.schema.findings.electricity import CAPTIVE_FUEL_MISSING, CAPTIVE_GENERATION_MISSING
from xlcalc.steps.fuels.plant_fuel import Burn, Metered, PlantFuel, burn_plant_fuel
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import BASELINE, BASELINE_ONLY, PROJECT_ONLY, Request
from xlcalc.steps.metering.tally import Metering

_POWER = tool05.captive_factor.ref
_HEAT = tool05.cogenerated_emissions.ref


def captive_factors(
    metering: Metering, plants: dict[str, CaptivePlant], requests: Sequence[Request], name: str
) -> tuple[dict[Request, Expr], set[str]]:
    """The factor of each request, or none after an error; and the folded IDs of the plants that were used."""
    context = metering.context
    # One case gives the factor of a whole year, if the same rows are in force throughout.
    case_of = {
        request: FactorCase(
            request._replace(days=context.year_days(request.days.first)), rows_for(context, plants, request)
        )
        for request in requests
    }
    cases = list(dict.fromkeys(case_of.values()))
    if not all(case.rows for case in cases):
        return {}, set()
    counted = [PlantRun(case, row) for case in cases for row in case.rows]
    histories = {run: history_of(context, plants[fold(run.row["id"])], run.case) for run in counted}
    runs = dict.fromkeys([*counted, *(run for history in histories.values() for run in history.runs)])
    logs = {run: generator_log.log_for(metering, plants, run.row, run.case.request.days) for run in runs}
    burns = _burns(metering, plants, logs)
    generated = _generation(metering, logs)
    if not all(burns.values()) or not all(value.applies for value in generated.values()):
        return {}, set()
    sheet = context.inputs[CAPTIVE_FUEL.name]
    fuel = burn_plant_fuel(context, f"{name} fuel", sheet, chain(*burns.values()), _POWER)
    if not fuel.is_complete:
        return {}, set()
    fuels = {
        run: {burn.metered.fuel if burn.metered else context.fuels.find(burn.record["fuel"]) for burn in own}
        for run, own in burns.items()
    }
    mixed = {
        run: history
        for run, history in histories.items()
        if len(fuels[run].union(*(fuels[other] for other in history.runs))) > 1
    }
    title = "The CO2 that counts towards each captive plant's electricity."
    table = context.table(f"{name} emissions", title, runs, Subject.SOURCES)
    generation, emitted = _add_plants(context, table, generated, fuel, mixed)
    factors = _add_sources(context, f"{name} sources", cases, table, generation, emitted)

    used = {run.row: fuels[run] for run in counted}
    question_undated(context, plants, used)
    for row, own in used.items():
        generator_log.question_fuel_of_units(metering, row, own)
    for run in mixed:
        if context.project["fuel_mix"] == CAUTIOUS_AVERAGE and cogenerates(run.case):
            require_history(context, plants[fold(run.row["id"])], f'The "{CAUTIOUS_AVERAGE}" of its fuels')
    return {request: factors[case] for request, case in case_of.items()}, {fold(row["id"]) for row in used}


def _limit(larger: Expr) -> Limit | Expr:
    if larger in (BASELINE_ONLY, PROJECT_ONLY):
        return Limit.LOWER if larger is BASELINE_ONLY else Limit.UPPER
    return says(larger, BASELINE)


def _burns(
    metering: Metering, plants: dict[str, CaptivePlant], logs: dict[PlantRun, GeneratorLog]
) -> dict[PlantRun, list[Burn]]:
    """Each run's fuel, from Captive fuel or else from Readings."""
    typed = {run: plants[fold(run.row["id"])].fuel[run.row] for run in logs}
    logged = generator_log.read_logs(metering, (logs[run] for run in logs if not typed[run]), fuel=True)
    burns = {}
    for run, log in logs.items():
        larger = run.case.request.larger
        rows: list[tuple[Record, Metered | None]] = [(record, None) for record in typed[run]] or [
            (own.first.record, Metered(own.first.item.fuels[0], own.first.kind, own.conservative(larger)))
            for own in logged[log]
        ]
        burns[run] = [Burn(run, record, run.year, _limit(larger), metered) for record, metered in rows]
        if typed[run]:
            generator_log.question_logged_twice(metering, run.row, log)
        elif not rows:
            message = (
                f"{run.row['id']} has no fuel for {run.year}. Enter it, if only as 0, on Captive fuel, or on "
                f'Readings with "{run.row["id"]}" as its Source.'
            )
            metering.context.findings.report(CAPTIVE_FUEL_MISSING, run.row.place("id"), message)
    return burns


def _generation(metering: Metering, logs: dict[PlantRun, GeneratorLog]) -> dict[PlantRun, Expr]:
    """The MWh of each run that counts, as typed or else from Readings."""
    context = metering.context
    typed = context.inputs[CAPTIVE_PLANTS.name].column("generation", "MWh")
    generated = {run: cell(typed, run.row.index) for run in logs if run.counts}
    blank = {run: logs[run] for run, value in generated.items() if not value.applies}
    logged = generator_log.read_logs(metering, blank.values(), fuel=False)
    for run, log in blank.items():
        context.tool_conditions.add(ALL_LOGGED.code)
        if logged[log]:
            generated[run] = logged[log][0].conservative(run.case.request.larger)
        else:
            message = (
                f"{run.row['id']} has no generation for {run.year}. Enter it here, or on Readings as Electricity "
                f'with "{run.row["id"]}" as its Source.'
            )
            context.findings.report(CAPTIVE_GENERATION_MISSING, run.row.place("generation"), message)
    return generated


def _add_plants(
    context: Context,
    table: Table[PlantRun],
    generated: dict[PlantRun, Expr],
    fuel: PlantFuel,
    mixed: dict[PlantRun, FuelHistory],
) -> tuple[Column, Column]:
    """Each plant's generation, and the CO2 of that."""
    table.label("ID", lambda run: run.row["id"])
    table.label("Year", lambda run: year_label(run.year))
    table.label(
        "For the factor of",
        lambda run: None if run.year == run.case.request.year else year_label(run.case.request.year),
    )

    def typed(key: str, unit: str = "") -> Expr:
        sheet = context.inputs[CAPTIVE_PLANTS.name]
        return table.take(sheet, key, lambda run: run.row if run.counts else None, unit)

    burnt = table.gather(fuel.table, by=lambda burn: burn.plant)
    entered = table.stack("[Generation, as entered]", generated.get, "MWh")
    generation = table.add("EG_n", "Generation", unit="MWh", ref=EG_N.ref, expr=entered)
    energy = table.add("E_fuel,n", "Energy of its fuel", unit="GJ", ref=_POWER, expr=burnt.sum(fuel.energy))
    co2 = table.add("E_CO2,n", "CO2 of its fuel", unit="tCO2", ref=_POWER, expr=burnt.sum(fuel.emissions))
    heat = table.add("HG_n", "Heat output", unit="GJ", ref=tool05.HEAT_TABLE, expr=typed("heat", "GJ"))
    saves = says(table.stack("larger", lambda run: run.case.request.larger), BASELINE)
    default = when(saves, Cited(tool05.BOILER_LOW), Cited(tool05.BOILER_HIGH))
    boiler = first_of(typed("boiler"), table.only(lambda run: run.counts, default))
    boiler = table.add("eta_boiler", "Boiler efficiency", ref=tool05.BOILER_TABLE, expr=boiler)
    factor = add_fuel_factor(context, table, fuel, energy, co2, saves, mixed)
    for_power = maximum(0, tool05.cogenerated_emissions(energy, heat, boiler, factor))
    # Without heat anywhere in the source, each fuel keeps its own factor.
    any_heat = positive(table.gather(table, by=lambda run: run.case, key=lambda run: run.case).sum(heat))
    for_power = first_of(table.only(mixed.__contains__, when(any_heat, for_power, co2)), for_power)
    emitted = table.add("E_power,n", "CO2 of its electricity", unit="tCO2", ref=_HEAT, expr=for_power)
    check_plants(context, table, generation, heat, energy, co2, emitted, typed("boiler"))
    if any(heat.values):
        context.interpret(
            "Cogeneration",
            "The fuel that a boiler would need for the heat is taken off the plant's fuel, but not below "
            "0. Where the boiler's efficiency is not given, it is 60% if the baseline consumes more "
            "electricity than the project, and otherwise 100%.",
            _HEAT,
        )
    labels = {f"{run.row['id']}, {run.year}": table.index[run] for run in generated}
    for label, number in labels.items():
        context.applied(EG_N, label, cell(generation, number))
    return generation, emitted


def _other_years(case: FactorCase) -> str | None:
    years = list(dict.fromkeys(PlantRun(case, row).year for row in case.rows))
    return None if years == [case.request.year] else ", ".join(map(str, years))


def _add_sources(
    context: Context,
    name: str,
    cases: list[FactorCase],
    plants: Table[PlantRun],
    generation: Column,
    emitted: Column,
) -> dict[FactorCase, Expr]:
    table = context.table(name, "The factor of each captive source, by year.", cases, Subject.SOURCES)
    table.label("Applies to", lambda case: case.request.source)
    table.label("Year", lambda case: year_label(case.request.year))
    table.label("From", _other_years)
    members = table.gather(plants, by=lambda run: run.case if run.counts else None)
    total = table.add("EG", "Generation of its plants", unit="MWh", ref=_POWER, expr=members.sum(generation))
    factor = table.apply("Emission factor", tool05.captive_factor, members.sum(emitted), total)
    check_generates(context, table, total)
    return table.cells(factor)
