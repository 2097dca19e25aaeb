"""Reductions that come only from a fuel's lower factor in the monitoring period, as after a change of blend."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from xlcalc.model.expressions.what_if import Edit
from xlcalc.model.groups import numbers_by
from xlcalc.model.names import first_few
from xlcalc.model.records import Record
from xlcalc.model.table import typed_cell
from xlcalc.schema.findings.fuels import FUEL_FACTOR_FELL
from xlcalc.steps.fuels.fuel_use import FuelUse
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.inputs.fuels.book import MASS, VOLUME, Fuel, unit_kind
from xlcalc.steps.metering.timeframes import Side

# Below this share of the reductions, a change is the ordinary drift from year to year.
_MOST_OF_THE_CLAIM = 0.25
_PROPERTIES = ("ef", "carbon", "ncv", "density", "net_gross", "moisture_weighed")


class _Repriced(NamedTuple):
    """A fuel's rows of the monitoring period, with the CO2 and the energy that they have at the baseline's values."""

    fuel: Fuel
    emissions: dict[int, float]
    energy: dict[int, float]
    # The CO2 as counted, and how much more it is at the baseline's values.
    counted: float
    rise: float
    # A row of Fuels of the monitoring period, and one of the baseline.
    now: Record
    before: Record


def _rate(amounts: Sequence[float | None], per: Sequence[float | None], rows: Sequence[int]) -> float | None:
    total = math.fsum(per[row] or 0 for row in rows)
    return math.fsum(amounts[row] or 0 for row in rows) / total if total > 0 else None


def _density(use: FuelUse, rows: Sequence[int], fuel: Fuel) -> float | None:
    """In t/m3: that of these readings' own rows of Fuels, or else any that the fuel has."""
    records = (*(record for row in rows for record in use.needs[row][0].records), *fuel.records)
    record = next((one for one in records if unit_kind(one, "density")), None)
    return typed_cell(record, "density", record["density_unit"], "t/m3").value if record else None


def _in_baseline_kind(
    use: FuelUse, fuel: Fuel, row: int, baseline: Mapping[str, list[int]]
) -> tuple[float, str] | None:
    """A reading's amount, in a kind of unit that the baseline has too. None if they share only their energy."""
    amount = use.tally.amount.values[row]
    kind = use.table.rows[row].reading.kind
    if kind in baseline:
        return amount, kind
    if kind == VOLUME and MASS in baseline and (density := _density(use, [row], fuel)):
        return amount * density, MASS
    if kind == MASS and VOLUME in baseline and (density := _density(use, baseline[VOLUME][-1:], fuel)):
        return amount / density, VOLUME
    return None


def _repriced(use: FuelUse, fuel: Fuel, baseline: list[int], project: list[int]) -> _Repriced:
    portions = use.table.rows
    burnt = use.tally.amount.values
    co2 = use.emissions.values
    heat = use.energy.values
    by_kind = {
        kind: [baseline[number] for number in numbers]
        for kind, numbers in numbers_by(baseline, lambda row: portions[row].reading.kind).items()
    }
    rates = {kind: (_rate(co2, burnt, rows), _rate(heat, burnt, rows)) for kind, rows in by_kind.items()}
    per_gigajoule = _rate(co2, heat, baseline)
    emissions = {}
    energy = {}
    for row in project:
        amount, kind = _in_baseline_kind(use, fuel, row, by_kind) or (0, "")
        co2_rate, heat_rate = rates.get(kind, (None, None))
        if co2_rate is not None:
            emissions[row] = amount * co2_rate
            if heat_rate and heat[row] is not None:
                energy[row] = amount * heat_rate
        elif per_gigajoule is not None and heat[row] is not None:
            emissions[row] = heat[row] * per_gigajoule
    counted = math.fsum(co2[row] for row in emissions)
    now, before = (use.needs[rows[-1]][0].records[0] for rows in (project, baseline))
    return _Repriced(fuel, emissions, energy, counted, math.fsum(emissions.values()) - counted, now, before)


def _lower_in_the_period(context: Context, use: FuelUse) -> Iterator[_Repriced]:
    portions = use.table.rows
    by_year = {fuel for fuel in context.fuels if len(fuel.by_year) > 1}
    if not by_year:
        return
    baselines: dict[Fuel, list[int]] = {}
    projects: dict[Fuel, list[int]] = {}
    # A baseline that is simulated for the monitoring period takes the same values as the project.
    simulated = set()
    for row, portion in enumerate(portions):
        fuel, *others = portion.reading.item.fuels
        side = portion.timeframe.side
        if others or fuel not in by_year or use.emissions.values[row] is None or side is Side.COMPARISON:
            continue
        if side is Side.PROJECT:
            projects.setdefault(fuel, []).append(row)
        elif portion.span.overlap(context.period):
            simulated.add((portion.timeframe.owner, portion.span.first.year))
        else:
            baselines.setdefault(fuel, []).append(row)
    for fuel, baseline in baselines.items():
        project = [
            row
            for row in projects.get(fuel, ())
            if (portions[row].timeframe.owner, portions[row].span.first.year) not in simulated
        ]
        if project and round((repriced := _repriced(use, fuel, baseline, project)).rise, 9) > 0:
            yield repriced


def _at_baseline_values(use: FuelUse, fuels: Sequence[_Repriced]) -> Edit:
    return {
        use.emissions: {row: tonnes for one in fuels for row, tonnes in one.emissions.items()},
        use.energy: {row: heat for one in fuels for row, heat in one.energy.items()},
    }


def doubt_lower_factors(context: Context, use: FuelUse) -> None:
    """Raises one doubt for the tonnes that the project's fuels earn by having lower values than in the baseline."""
    if context.findings.has_errors:
        return
    fuels = sorted(_lower_in_the_period(context, use), key=lambda one: -one.rise)
    if not fuels:
        return
    largest, *others = fuels
    changed = (key for key in _PROPERTIES if largest.now[key] != largest.before[key])
    found = (
        f"The same amount of {largest.fuel.name} gives {largest.rise / (largest.counted + largest.rise):.1%} less "
        "CO2 in the monitoring period than in the baseline, because its values on Fuels are lower."
    )
    if others:
        found += f" So does that of {first_few([one.fuel.name for one in others])}."
    found += " This gives over a quarter of the reductions, without saving any fuel."
    advice = "Check the values of both periods against their sources."
    place = largest.now.place(next(changed, "ef"))
    edit = partial(_at_baseline_values, use, fuels)
    about = largest.fuel.name, None
    context.doubts.add(
        Doubt(FUEL_FACTOR_FELL, place, found, advice, about, edit=edit, only_above=_MOST_OF_THE_CLAIM)
    )
