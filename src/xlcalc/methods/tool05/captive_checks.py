"""Whether a captive plant's fuel, power and heat can belong together."""

from xlcalc.methods.tool05.fuel_mix import FactorCase, PlantRun
from xlcalc.model.expressions.expr import Cited, Column, Expr
from xlcalc.model.expressions.functions import at_most, between, convert, positive
from xlcalc.model.table import Table
from xlcalc.model.texts import PLAUSIBLE
from xlcalc.schema.findings.electricity import CAPTIVE_IDLE, PERFORMANCE_IMPLAUSIBLE, PLANT_FACTOR_IMPLAUSIBLE
from xlcalc.steps.fuels.plant_fuel import HIGHEST_EFFICIENCY, HIGHEST_FACTOR, require_generation
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.out_of_line import question_yearly
from xlcalc.steps.inputs.ranges import USUAL_BOILER, usual_range


def check_plants(
    context: Context,
    table: Table[PlantRun],
    generation: Column,
    heat: Column,
    energy: Column,
    co2: Column,
    emitted: Column,
    boiler: Expr,
) -> None:
    """Question each plant whose fuel cannot give its power and heat, or whose factor or efficiency is unusual."""
    require_generation(context, table, generation, co2, lambda run: run.row)
    question_yearly(context, dict.fromkeys(run.row for run in table.rows), "heat", "generation", 1)
    power = convert(generation, "MWh", "GJ")
    for description, passes in (
        ("The fuel can give the power and heat", at_most(power + heat, energy)),
        ("The plant is not unusually efficient", at_most(power, energy * Cited(HIGHEST_EFFICIENCY))),
        ("The plant's factor is not unusually high", at_most(emitted, generation * Cited(HIGHEST_FACTOR))),
    ):
        context.checks.add(
            PLANT_FACTOR_IMPLAUSIBLE,
            table,
            description,
            passes=passes,
            ref=PLAUSIBLE,
            place=lambda run: run.row.place("generation"),
            message=lambda run: (
                f"{run.row['id']} gives {table.value(power, run):,.0f} GJ of power and "
                f"{table.value(heat, run):,.0f} of heat from {table.value(energy, run):,.0f} GJ of fuel in "
                f"{run.year}, which is not plausible. Check these, and their units."
            ),
            about=lambda run: (run.row["id"], run.year),
        )
    context.checks.add(
        PERFORMANCE_IMPLAUSIBLE,
        table,
        "The boiler's efficiency is plausible",
        passes=between(boiler, *usual_range("A boiler's efficiency", USUAL_BOILER, "")),
        ref=PLAUSIBLE,
        place=lambda run: run.row.place("boiler"),
        message=lambda run: (
            f"The boiler efficiency of {run.row['id']} is {run.row['boiler']:.1%}; "
            f"{USUAL_BOILER[0]:.0%} or more is usual. Check the number."
        ),
        about=lambda run: (run.row["id"], None),
    )


def check_generates(context: Context, table: Table[FactorCase], total: Column) -> None:
    """Report a source whose captive plants generate nothing, so that it has no factor."""
    context.checks.add(
        CAPTIVE_IDLE,
        table,
        "The source's captive plants generate something",
        passes=positive(total),
        ref=total.ref,
        place=lambda case: case.rows[0].place("generation"),
        message=lambda case: (
            f"No captive plant generates in {case.request.year}, so there is no factor for {case.request.source}. "
            "Enter the generation, or give EF_EL another value for that year."
        ),
    )
