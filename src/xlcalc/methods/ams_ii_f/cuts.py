"""What comes off a farm's baseline where it gave less service: for less land, and for a smaller harvest."""

from typing import NamedTuple

from xlcalc.equations.ams_ii_f import SERVICE
from xlcalc.methods.ams_ii_f.production import Crop, CropYear, crop_name
from xlcalc.methods.ams_ii_f.service import Service, is_by_area
from xlcalc.methods.ams_ii_f.template import SERVICE_BY
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import first_of, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import maximum, minimum, share
from xlcalc.model.expressions.links import cell
from xlcalc.model.findings import Place
from xlcalc.model.groups import grouped
from xlcalc.model.periods import days_of
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods.farms import HARVEST_FELL, SERVICE_CUT
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.doubts import Doubt
from xlcalc.steps.sites.difference import Priced
from xlcalc.steps.sites.unit_years import UnitYears

_REF = rule("equivalent service")
# The least ratios that draw no note of a cut, and no question about a harvest.
_SMALL_CUT, _SMALL_FALL = 0.9, 0.8
_BY_AREA = DeviationKind("Service measured by area alone", "added to the claim", SERVICE)
_NO_LOSS = DeviationKind("A small harvest does not make the reductions negative", "not deducted", SERVICE)


class ServiceCuts(NamedTuple):
    # Columns of the crop years: the CO2 before any cut, that of the project, and what the baseline is multiplied by.
    baseline: Column
    project: Column
    factor: Column
    # Columns of the farms by year: the tonnes taken off for area, and those for harvest.
    deductions: tuple[Column, Column]


def cut_baselines(units: UnitYears, priced: Priced, service: Service) -> ServiceCuts:
    """Returns each retrofit's ratio of equivalent service, and the tonnes that it takes off the baseline."""
    context = units.context
    production = service.production
    step = production.years.steps(_REF)

    def total(symbol: str, description: str, parts: tuple[Column, ...]) -> Column:
        return step(symbol, description, "tCO2", first_of(plus(*map(production.parts.sum, parts)), 0))

    baseline = total("BE_all", "Baseline emissions before any cut", priced.before)
    project = total("PE_all", "Project emissions", priced.after)
    no_loss = maximum(service.by_harvest, minimum(service.by_area, share(project, baseline)))
    if is_by_area(context):
        with_harvest = step("k_both", "The ratio that area and harvest would give", "", no_loss)
        # A column of its own, so that it can be priced against the other ratio.
        factor = step("k_service", "Equivalent service, by area alone", "", minimum(1, service.by_area))
    else:
        with_harvest = factor = step("k_service", "Equivalent service", "", no_loss)

    of_year = production.link
    whole = plus(*priced.before)
    for_area = whole * (1 - of_year(service.by_area))
    for_harvest = whole * (of_year(service.by_area) - of_year(factor))
    deductions = (
        units.tonnes("D_area", "Baseline of land that is no longer farmed", _REF, for_area),
        units.tonnes("D_harvest", "Further cut for a smaller harvest", _REF, for_harvest),
    )
    cuts = ServiceCuts(baseline, project, factor, deductions)
    _interpret(context)
    if not context.findings.has_errors:
        weakest = _weakest_crops(service)
        _note_cuts(context, service, cuts, weakest)
        if is_by_area(context):
            _list_area_alone(context, cuts, with_harvest)
            _question_harvests(context, service, cuts, with_harvest, weakest)
        else:
            _list_losses_spared(context, service, cuts, weakest)
    return cuts


def _interpret(context: Context) -> None:
    text = "A retrofit's baseline is multiplied by the ratio of its whole area to the baseline's, and never raised. "
    if is_by_area(context):
        text += "The design document measures the service by area, so the harvest does not cut it. "
    else:
        text += (
            "It is cut further to the ratio of the harvest of any crop that had a fifth or more of that "
            "area, but not below the project emissions. So a small harvest may bring the reductions down to "
            "0, but never below 0. "
        )
    text += "Each crop year is compared by itself. A new farm's baseline readings are already for its actual service."
    context.interpret("Equivalent service", text, _REF)


def _weakest_crops(service: Service) -> dict[CropYear, Crop]:
    """In each retrofit's crop year, the crop with the lowest ratio of harvest."""
    table = service.production.crops
    compared = (crop for crop in table.rows if table.value(service.of_crop, crop) is not None)
    return {
        year: min(crops, key=lambda crop: table.value(service.of_crop, crop))
        for year, crops in grouped(compared, lambda crop: crop.of).items()
    }


def _harvest_of(context: Context, service: Service, crop: Crop) -> tuple[str, Place]:
    """What was found about a crop's harvest, as the start of a sentence, and the cell that shows it."""
    production = service.production
    record = production.listed.get(crop)
    name = crop_name(crop.of.farm, record or production.known[crop])
    ratio = production.crops.value(service.of_crop, crop)
    found = (
        f"In {crop.of.year}, the harvest of {name} on {crop.of.farm.name} was {ratio:.0%} of its baseline's"
    )
    return found, record.place("harvest") if record else context.inputs["Production"].end()


def _note_cuts(context: Context, service: Service, cuts: ServiceCuts, weakest: dict[CropYear, Crop]) -> None:
    production = service.production
    table = production.years
    listed = grouped(production.listed, lambda crop: crop.of)
    ratio = service.by_area if is_by_area(context) else service.by_harvest
    for row in table.rows:
        least = table.value(ratio, row)
        by_area = table.value(service.by_area, row)
        if least is None or round(least, 6) >= _SMALL_CUT:
            continue
        if least < by_area:
            found, place = _harvest_of(context, service, weakest[row])
        else:
            records = [production.listed[crop] for crop in listed[row]]
            crops = " and ".join(crop_name(row.farm, record) for record in records)
            found = (
                f"In {row.year}, the area of {crops} on {row.farm.name} was {by_area:.0%} of its baseline's"
            )
            place = records[0].place("area")
        factor = table.value(cuts.factor, row)
        tonnes = table.value(cuts.baseline, row) * (1 - factor)
        message = f"{found}. So its baseline is cut by {tonnes:,.1f} t."
        if round(factor - least, 6) > 0:
            message += " The cut for a small harvest never takes the baseline below the project emissions."
        context.findings.report(SERVICE_CUT, place, f"{message} Check the figure.", tonnes=-tonnes)


def _list_area_alone(context: Context, cuts: ServiceCuts, with_harvest: Column) -> None:
    reason = (
        "The design document measures the service by the area cultivated. The text also names the crop yield, "
        "which would cut the baseline of a year with a small harvest."
    )
    without = {
        cuts.factor: {row: value for row, value in enumerate(with_harvest.values) if value is not None}
    }
    tonnes = None if cuts.factor.applies else 0.0
    context.calculation.deviations.append(
        Deviation(_BY_AREA, "", None, reason, tonnes, without if tonnes is None else None)
    )


def _question_harvests(
    context: Context, service: Service, cuts: ServiceCuts, with_harvest: Column, weakest: dict[CropYear, Crop]
) -> None:
    production = service.production
    for row, crop in weakest.items():
        if round(production.crops.value(service.of_crop, crop), 6) >= _SMALL_FALL:
            continue
        number = production.years.index[row]
        found, place = _harvest_of(context, service, crop)
        found += f'. That does not cut the baseline, since "{SERVICE_BY.header}" is area.'
        advice = "That is so if the farm did less work. Hail or drought is a good reason, as the work stays the same."
        edit = {cuts.factor: {number: with_harvest.values[number]}}
        context.doubts.add(
            Doubt(HARVEST_FELL, place, found, advice, (row.farm.name, row.year), edit=edit.copy)
        )


def _list_losses_spared(
    context: Context, service: Service, cuts: ServiceCuts, weakest: dict[CropYear, Crop]
) -> None:
    table = service.production.years
    for number, row in enumerate(table.rows):
        factor = cuts.factor.values[number]
        least = service.by_harvest.values[number]
        if factor is None or round(factor - least, 6) <= 0:
            continue
        spared: Expr = cell(cuts.baseline, number) * (
            cell(cuts.factor, number) - cell(service.by_harvest, number)
        )
        found, _ = _harvest_of(context, service, weakest[row])
        reason = (
            f"{found}. The cut for this never takes the baseline below the project emissions. The farm "
            "earns no credits in that year."
        )
        days = days_of(row.year).overlap(context.period)
        context.calculation.deviations.append(Deviation(_NO_LOSS, row.farm.name, days, reason, spared))
