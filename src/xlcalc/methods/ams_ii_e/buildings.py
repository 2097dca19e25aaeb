"""The Buildings sheet as version 12.0 uses it: categories, floor areas and samples."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.methods.ams_ii_e.parameters import N
from xlcalc.methods.ams_ii_e.sheets import NEW, RETROFIT
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.findings import Findings
from xlcalc.model.names import did_you_mean, fold
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.reference.building_categories import CATEGORIES, RESIDENTIAL, Category, find_category
from xlcalc.schema.findings.methods import buildings as found
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.tally import Metering
from xlcalc.steps.sites.sites import Site, read_sites


class Buildings(NamedTuple):
    context: Context
    # Every unit, with its category unless that has an error.
    sites: Mapping[Site, Category | None]
    # Those that are credited, and not only compared with.
    in_project: list[Site]

    def category(self, site: Site) -> str:
        return category.name if (category := self.sites[site]) else ""

    def is_residential(self, site: Site) -> bool | None:
        return category.building_class == RESIDENTIAL if (category := self.sites[site]) else None

    def floor_area(self, table: Table[Row], site: Callable[[Row], Site | None], why: str) -> Expr:
        """The floor area of each row's unit, which must have one."""
        records = {row: own.record for row in table.rows if (own := site(row))}
        for record in records.values():
            if not record["gfa"] and "gfa" not in record.unreadable:
                message = f"{record['id']} needs a floor area above 0 under GFA (m2), {why}."
                self.context.findings.report(found.FLOOR_AREA_MISSING, record.place("gfa"), message)
        return table.take(self.context.inputs["Buildings"], "gfa", records.get, "m2")

    def add_floor_area(self, table: Table[Site], why: str, ref: str) -> Column:
        area = self.floor_area(table, lambda site: site, why)
        return table.add("GFA", "Floor area", unit="m2", ref=ref, expr=area)

    def require_one_category(self, sites: Sequence[Site]) -> None:
        first = self.category(sites[0])
        for site in sites:
            if first and self.category(site) not in ("", first):
                self.context.findings.report(
                    found.GROUP_MIXED,
                    site.record.place("category"),
                    f"{site.name} is {self.category(site)} but {sites[0].name} in the same group is "
                    f"{first}. All buildings of a group must have the same category "
                    f"({V12.paragraph('34(a)')}). Put this building in another group.",
                )


def _find_category(record: Record, findings: Findings) -> Category | None:
    typed = record["category"]
    stated = record["class"]
    place = record.place("category")
    category = find_category(typed)
    if category is None:
        advice = did_you_mean(typed, (each.name for each in CATEGORIES))
        message = f'"{typed}" is not a category of Appendix 1.{advice}'
        if stated is None:
            findings.report(found.CATEGORY_UNKNOWN, place, f"{message} Pick one, or fill Class.")
            return None
        findings.report(found.CATEGORY_UNLISTED, place, f"{message} It is taken as {stated}.")
        return Category(fold(typed), stated)
    if stated and (stated == RESIDENTIAL) != (category.building_class == RESIDENTIAL):
        message = (
            f"{category.name} is {category.building_class} in Appendix 1, not {stated}. Clear this cell."
        )
        findings.report(found.CATEGORY_CONFLICT, record.place("class"), message)
    return category


def read_buildings(metering: Metering) -> Buildings:
    """Checks the sheet Buildings, and returns its buildings with their categories."""
    context = metering.context
    sites = {}
    known = dict[tuple[str, str | None], Category | None]()
    sampled = {fold(record["applies_to"]) for record in context.parameters.given(N) if record["applies_to"]}
    for site in read_sites(metering, "Buildings"):
        record = site.record
        scope = site.scope
        category = None
        if (typed := record["category"]) is not None and "class" not in record.unreadable:
            key = typed, record["class"]
            category = known[key] = known.get(key) or _find_category(record, context.findings)
        if category:
            # New and existing buildings may each have a value of their own: "Office new".
            own = (f"{typed} {site.type}", f"{category.name} {site.type}", typed, category.name, site.type)
            scope = (*scope[:3], *own)
            context.parameters.allow(own)
        is_sampled = bool(site.period) and site.type in (RETROFIT, NEW) and fold(site.group) in sampled
        sites[replace(site, scope=scope, stands_for_others=is_sampled)] = category
    return Buildings(context, sites, [site for site in sites if site.type in (RETROFIT, NEW)])
