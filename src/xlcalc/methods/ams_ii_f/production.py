"""The Production sheet: each crop's area and harvest, in a crop year and in the baseline period."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlcalc.equations.ams_ii_f import SERVICE
from xlcalc.methods.ams_ii_f.template import AREA, HARVEST
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.links import Group, RowLink
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, Year
from xlcalc.model.records import Record
from xlcalc.model.table import Subject, Table
from xlcalc.model.years import year_label
from xlcalc.schema.findings.methods.farms import CROP_CHANGED, PRODUCTION_MISSING
from xlcalc.schema.findings.reading import ROW_REPEATED
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.schedule import Schedule, is_dated
from xlcalc.steps.sites.sites import Site, SiteYear, yearly_rows

# One farm's rows of Production for one year, by the folded name of the crop.
_Sowing = dict[str, Record]


class CropYear(NamedTuple):
    """A farm in one year of Production, calendar or financial. Its service is tested on that year alone."""

    farm: Site
    year: Year


class Crop(NamedTuple):
    """A crop that a farm grows in a year, or grew in its baseline. `name` is folded."""

    of: CropYear
    name: str


class Production(NamedTuple):
    years: Table[CropYear]
    # For each crop year, its rows in the table of farms by year; and for each of those, its crop year.
    parts: Group
    link: RowLink
    crops: Table[Crop]
    # Area and harvest in the year, and as the mean of the baseline period.
    now: Sequence[Column]
    before: Sequence[Column]
    # For a crop in rotation: the share of the baseline's cropped years in which it was grown.
    rotation: Expr
    # The crops that have a row in their year, and those that the baseline grew.
    listed: Mapping[Crop, Record]
    known: Mapping[Crop, Record]
    # Those of each year of the baseline period.
    earlier: Sequence[Mapping[Crop, Record]]


def is_sown(record: Record) -> bool:
    """A row of 0 says no more than a missing one: the crop rests, or the whole farm does."""
    return bool(record["area"] or record["harvest"])


def crop_name(farm: Site, record: Record) -> str:
    """The crop of a row of Production. A blank is the one on Farms."""
    return str(record["crop"] or farm.record["crop"] or "")


def _read_schedules(context: Context, farms: Sequence[Site]) -> dict[Site, Schedule[_Sowing]]:
    yearly_rows(context, "Production", "Farms")
    by_name = {fold(farm.name): farm for farm in farms}
    sowings: dict[Site, dict[Year | None, _Sowing]] = {farm: {} for farm in farms}
    for record in context.inputs["Production"]:
        farm = by_name.get(fold(record["id"] or ""))
        if farm is None or record["year"] is None:
            continue
        name = crop_name(farm, record)
        first = sowings[farm].setdefault(record["year"], {}).setdefault(fold(name), record)
        if bool(first["crop"]) != bool(record["crop"]):
            message = (
                f"Row {first.row} is already for {name}, because a blank Crop means the crop on Farms. Keep "
                "one of the two rows."
            )
            context.findings.report(ROW_REPEATED, record.place("crop"), message)
    return {farm: Schedule(by_year, context.period) for farm, by_year in sowings.items()}


def _sowing_on(context: Context, farm: Site, schedule: Schedule[_Sowing], piece: Span) -> _Sowing:
    """The farm's rows for some days. If it has none, that is an error."""
    if sowing := schedule.on(piece):
        return sowing
    by_calendar = any(isinstance(year, int) for year in schedule.entries)
    year = piece.first.year if by_calendar else context.calendar.name_of(piece.first)
    message = f"{farm.name} has no area and harvest for {year}. Add a row; enter 0 for a fallow year."
    context.findings.report(PRODUCTION_MISSING, context.inputs["Production"].end(), message)
    return {}


def _rotation(context: Context, table: Table[Crop], earlier: Mapping[Span, Mapping[Crop, Record]]) -> Expr:
    """Fallow years are no part of a rotation: they stay in the mean harvest, as they do in the mean energy."""
    sown = {days: {crop for crop, row in rows.items() if is_sown(row)} for days, rows in earlier.items()}
    farmed = {}
    for days, crops in sown.items():
        working = {crop.of for crop in crops}
        farmed[days] = {crop for crop in table.rows if crop.of in working}

    def count(years: Mapping[Span, set[Crop]], crop: Crop) -> int:
        return sum(crop in crops for crops in years.values())

    def share_of_baseline(years: Mapping[Span, set[Crop]], wanted: set[Crop]) -> Expr:
        if not wanted:
            return Nothing()
        return context.window_mean.by_days(
            lambda days: table.only((years[days] & wanted).__contains__, Literal(1))
        )

    rotating = {crop for crop in table.rows if 0 < count(sown, crop) < count(farmed, crop)}
    with_fallow = {crop for crop in rotating if count(farmed, crop) < len(earlier)}
    grown = share_of_baseline(sown, rotating)
    grown = first_of(grown / share_of_baseline(farmed, with_fallow), grown)
    words = "Share of the baseline's cropped years with this crop"
    return table.add("f_grown", words, ref=SERVICE, expr=grown)


def _question_new_crops(context: Context, now: Mapping[Crop, Record], known: Mapping[Crop, Record]) -> None:
    if context.findings.has_errors:
        return
    for crop, record in now.items():
        farm, year = crop.of
        if is_sown(record) and crop not in known and farm.type != "new":
            message = (
                f"{farm.name} grew {crop_name(farm, record)} in {year}, but not in its baseline period. A "
                "different crop may need less energy, which would not be a saving."
            )
            context.checks.needs_explaining(CROP_CHANGED, record.place("crop"), message, (farm.name, year))


def read_production(context: Context, farm_years: Table[SiteYear]) -> Production:
    """Finds the crop year of each row of `farm_years`, and returns the tables of crop years and of their crops."""
    schedules = _read_schedules(context, list(dict.fromkeys(row.site for row in farm_years.rows)))
    year_of: dict[SiteYear, CropYear] = {}
    now: dict[Crop, Record] = {}
    for row in farm_years.rows:
        sowing = _sowing_on(context, row.site, schedules[row.site], row.span)
        written = next((record["year"] for record in sowing.values()), None)
        year_of[row] = CropYear(row.site, written if written and is_dated(written) else row.year_name)
        now |= {Crop(year_of[row], name): record for name, record in sowing.items()}
    title = "Each farm's service in each crop year, against its baseline's."
    years = context.table("Crop years", title, dict.fromkeys(year_of.values()), Subject.BASELINE)
    years.label("ID", lambda row: row.farm.name)
    years.label("Year", lambda row: year_label(row.year))

    retrofits = [row for row in years.rows if row.farm.type != "new"]
    earlier: dict[Span, dict[Crop, Record]] = {}
    if retrofits:
        for days in context.window_mean.pieces:
            earlier[days] = {
                Crop(row, name): record
                for row in retrofits
                for name, record in _sowing_on(context, row.farm, schedules[row.farm], days).items()
            }
    known = {crop: record for rows in earlier.values() for crop, record in rows.items() if is_sown(record)}
    every = {crop: record for rows in (now, *earlier.values()) for crop, record in rows.items()}
    ordered = sorted(every, key=lambda crop: (years.index[crop.of], crop.name))
    table = context.table(
        "Crops", "Each crop's area and harvest against the baseline's.", ordered, Subject.BASELINE
    )
    table.label("ID", lambda crop: crop.of.farm.name)
    table.label("Year", lambda crop: year_label(crop.of.year))
    table.label("Crop", lambda crop: crop_name(crop.of.farm, every[crop]))
    _question_new_crops(context, now, known)
    step = table.steps(SERVICE)

    def sizes(key: str, spec: ParameterSpec) -> tuple[Column, Column]:
        def typed(rows: Mapping[Crop, Record]) -> Expr:
            return table.take(context.inputs["Production"], key, rows.get, spec.unit)

        mean: Expr = Nothing(spec.unit)
        if earlier:
            mean = context.window_mean.by_days(lambda days: typed(earlier[days]))
        return (
            step(f"{spec.symbol}_y", f"{key.capitalize()} in the year", spec.unit, first_of(typed(now), 0)),
            step(f"{spec.symbol}_BL", f"Mean {key} in the baseline", spec.unit, mean),
        )

    in_year, before = zip(sizes("area", AREA), sizes("harvest", HARVEST), strict=True)
    return Production(
        years=years,
        parts=years.gather(farm_years, by=year_of.get),
        link=farm_years.link(years, year_of.get),
        crops=table,
        now=in_year,
        before=before,
        rotation=_rotation(context, table, earlier),
        listed=now,
        known=known,
        earlier=list(earlier.values()),
    )
