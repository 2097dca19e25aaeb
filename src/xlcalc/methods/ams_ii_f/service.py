"""Paragraph 12: energy is compared for an equivalent service, so that doing less earns nothing."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from xlcalc.equations.ams_ii_f import SERVICE
from xlcalc.methods.ams_ii_f.production import Crop, CropYear, Production, crop_name, is_sown, read_production
from xlcalc.methods.ams_ii_f.template import AREA, BY_AREA, HARVEST, SERVICE_BY
from xlcalc.model.expressions.cases import first_of, scaled
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import (
    all_of,
    any_of,
    at_least,
    at_most,
    exceeds,
    minimum,
    negation,
    positive,
    share,
    when,
)
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import grouped, numbers_by
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.schema.findings.methods.farms import (
    CROP_DROPPED,
    CROPS_RESTING,
    FARM_IDLE,
    HARVEST_NONE,
    YIELD_DOUBLED,
)
from xlcalc.steps.inputs.checks import About
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.sites.unit_years import UnitYears

_REF = rule("equivalent service")
_MAIN_CROP = Default(
    "k_crop", "Share of the baseline's area from which a crop counts by itself", 0.2, "", _REF
)
_DOUBLE = Default(
    "k_yield", "Rise in the yield per hectare that needs an explanation", 2, "", rule("farm slips")
)


class Service(NamedTuple):
    """Columns of the crop years."""

    production: Production
    area: Column
    harvest: Column
    # Those of the baseline. A new farm's are its own.
    before: tuple[Expr, Expr]
    # A retrofit's ratio of area, and the least of that and of its main crops' harvests. Neither is over 1.
    by_area: Column
    by_harvest: Column
    # Each main crop's ratio of harvest: a column of the crops.
    of_crop: Column
    # Whether the farm keeps a baseline, though it grew nothing.
    is_idle: Column


def is_by_area(context: Context) -> bool:
    """Whether the design document measures the service by area alone."""
    return bool(context.project[SERVICE_BY.key] == BY_AREA)


def _about(row: CropYear) -> About:
    return row.farm.name, row.year


def _without(crops: set[Crop], years: Iterable[Mapping[Crop, Record]]) -> dict[CropYear, Record]:
    """The crop years for which one of `years` is sown with none of `crops`, each with a row of that year."""
    found = {}
    for rows in years:
        sown = [crop for crop, record in rows.items() if is_sown(record)]
        for crop_year, own in grouped(sown, lambda crop: crop.of).items():
            if crops.isdisjoint(own):
                found[crop_year] = rows[own[0]]
    return found


def _question_resting(context: Context, production: Production, is_main: Expr, ratio: Expr) -> None:
    """Main crops take turns. If all rest at once, no harvest is left to show the service by."""
    table = production.crops
    main = {crop for crop in table.rows if table.value(is_main, crop)}
    new = {crop for crop in production.listed if crop not in production.known}
    # Not where the baseline had such a year too, nor where a new or dropped crop has a finding already.
    usual = {
        *_without(main, production.earlier),
        *(crop.of for crop in main if table.value(ratio, crop) == 0),
    }
    for row, record in _without(main | new, [production.listed]).items():
        if row not in usual:
            message = (
                f"{row.farm.name} grows none of its main crops in {row.year}, which never happened in its "
                "baseline period. So only its area shows that it does as much work as before. Add or "
                "correct the row of its main crop."
            )
            context.checks.needs_explaining(CROPS_RESTING, record.place("crop"), message, _about(row))


def _crop_ratios(context: Context, production: Production, farm_area: Expr) -> Column:
    """Each main crop's harvest against the baseline's. One in rotation is compared with the years that had it."""
    table = production.crops
    grown = {crop for crop, record in production.listed.items() if is_sown(record)}
    area_before, harvest_before = production.before
    kept = share(scaled(production.now[1], production.rotation), harvest_before, 1)
    is_main = at_least(area_before, farm_area * Cited(_MAIN_CROP))
    # A crop that rests in its rotation counts in the total area alone.
    counted = table.only(
        lambda crop: crop in grown or not table.value(production.rotation, crop), when(is_main, kept, 1)
    )
    ratio = table.add(
        "k_crop,y",
        "Ratio of the crop's harvest to its baseline, for a crop with a fifth or more of the area",
        ref=_REF,
        expr=counted,
    )
    if context.findings.has_errors or is_by_area(context):
        return ratio
    farmed = {crop.of for crop in grown}
    for crop in table.rows:
        if crop.of in farmed and crop not in grown and table.value(ratio, crop) == 0:
            farm, year = crop.of
            context.findings.report(
                CROP_DROPPED,
                context.inputs["Production"].end(),
                f"{farm.name} grows none of its main crop {crop_name(farm, production.known[crop])} in {year}, "
                "so it earns no credits in that year. Add or correct the row. If the farm grows something else "
                "now, make its Type new, with baseline readings for that crop.",
            )
    _question_resting(context, production, is_main, ratio)
    return ratio


def _question_yields(context: Context, production: Production) -> None:
    table = production.crops
    records = {crop: record for crop, record in production.listed.items() if is_sown(record)}

    def per_hectare(symbol: str, when_: str, area: Column, harvest: Column) -> Column:
        value = table.only(records.__contains__, share(harvest, area))
        return table.add(symbol, f"Yield in {when_}", unit="t/ha", ref=_DOUBLE.source, expr=value)

    now = per_hectare("Y_y", "the year", *production.now)
    before = per_hectare("Y_BL", "the baseline", *production.before)
    is_usual = any_of(exceeds(before * Cited(_DOUBLE), now), at_most(now, 0))
    context.checks.add(
        YIELD_DOUBLED,
        table,
        "The yield per hectare is less than twice the baseline's",
        passes=table.only(production.known.__contains__, is_usual),
        ref=_DOUBLE.source,
        place=lambda crop: records[crop].place("harvest"),
        message=lambda crop: (
            f"{crop.of.farm.name} harvested {table.value(now, crop):,.3g} t/ha in {crop.of.year}, against "
            f"{table.value(before, crop):,.3g} in its baseline. Check that every harvest and every area is in the "
            "unit that its header names."
        ),
        about=lambda crop: _about(crop.of),
    )


def _question_idle_farms(context: Context, production: Production, works: Expr, reaps: Expr) -> None:
    records = {crop.of: record for crop, record in production.listed.items()}
    context.checks.add(
        FARM_IDLE,
        production.years,
        "A farm that keeps a baseline has an area or a harvest, and a new one both",
        passes=works,
        ref=SERVICE,
        place=lambda row: records[row].place("harvest" if records[row]["area"] else "area"),
        message=lambda row: (
            f"{row.farm.name} has no area or no harvest in {row.year}. Nothing shows that it did as much "
            "work as before, so it earns no credits in that year. If its emissions rose, that is still "
            "deducted."
        ),
        about=_about,
    )
    context.checks.add(
        HARVEST_NONE,
        production.years,
        "A retrofit that keeps a baseline for its land has a harvest",
        passes=reaps,
        ref=SERVICE,
        place=lambda row: records[row].place("harvest"),
        message=lambda row: (
            f"{row.farm.name} has no harvest in {row.year} or in its baseline, so only its area shows that "
            "it does as much work as before. Enter the harvests, if it has any."
        ),
        about=_about,
    )


def equivalent_service(units: UnitYears) -> Service:
    """Compares each farm's area and harvest with its baseline's, and returns the ratio of each crop year."""
    context = units.context
    production = read_production(context, units.table)
    table = production.years
    step = table.steps(SERVICE)
    crops = table.gather(production.crops, by=lambda crop: crop.of)
    area = step(f"{AREA.symbol}_y", AREA.description, AREA.unit, crops.sum(production.now[0]))
    harvest = step(f"{HARVEST.symbol}_y", HARVEST.description, HARVEST.unit, crops.sum(production.now[1]))
    for year, rows in numbers_by(table.rows, lambda row: row.year).items():
        for spec, column in ((AREA, area), (HARVEST, harvest)):
            context.applied(spec, f"{year}, all farms", Group(None, table, [rows]).sum(column))
    before = step("A_BL,farm", "Mean area in the baseline", "ha", crops.sum(production.before[0]))
    reaped = step("H_BL,farm", "Mean harvest in the baseline", "t", crops.sum(production.before[1]))
    of_farm = production.crops.link(table, lambda crop: crop.of)
    of_crop = _crop_ratios(context, production, of_farm(before))
    by_area = table.add("k_area", "Ratio of area", ref=_REF, expr=minimum(1, share(area, before, 1)))
    least = first_of(minimum(by_area, crops.min(of_crop)), by_area)
    by_harvest = table.add("k_harvest", "Least ratio of area and of harvest", ref=_REF, expr=least)
    new_works = table.only(lambda row: row.farm.type == "new", all_of(positive(area), positive(harvest)))
    # A retrofit that harvests nothing has lost its baseline already, unless that had no harvest either.
    shown = positive(harvest), negation(positive(by_harvest))
    reaps = table.only(
        lambda row: row.farm.type != "new" and not is_by_area(context),
        any_of(*shown, negation(positive(area))),
    )
    works = first_of(new_works, any_of(*shown, positive(area)))
    _question_yields(context, production)
    _question_idle_farms(context, production, works, reaps)
    is_idle = table.add(
        "idle",
        "Whether the farm earns no credits in the year, for lack of an area or a harvest",
        ref=SERVICE,
        expr=when(works, "no", "yes"),
    )
    sizes_before = first_of(before, area), first_of(reaped, harvest)
    return Service(production, area, harvest, sizes_before, by_area, by_harvest, of_crop, is_idle)
