"""Which readings give each unit its baseline under option 1."""

from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.sampling import Samples
from xlcalc.methods.ams_ii_e.sheets import RETROFIT, SIMILAR
from xlcalc.methods.common.coverage import gaps_in, items_in, refuse_gaps
from xlcalc.methods.common.missing_data import ALWAYS_NEEDED
from xlcalc.methods.common.readings import ELECTRICITY, OTHER_EMISSIONS, SIMULATED_BASELINE, Item
from xlcalc.methods.common.slots import Side, Slot
from xlcalc.methods.common.stream import Ledger
from xlcalc.methods.portfolio.baselines import Reference
from xlcalc.methods.portfolio.sites import (
    Site,
    SiteYear,
    baseline_gaps,
    is_left_out,
    plan_years,
    require_some,
)
from xlcalc.methods.portfolio.unit_years import in_order
from xlcalc.model.expr import Expr, Literal
from xlcalc.model.periods import DAY, Span, add_years

_ONE = Literal(1)


class Plan:
    """A unit has a reference of its own, or takes its group's similar units, or a simulation for each year."""

    def __init__(self, ledger: Ledger, buildings: Buildings, samples: Samples) -> None:
        self._ledger, self._samples, self._context = ledger, samples, ledger.context
        self.references: dict[Site, Reference] = {}
        # The baseline that was simulated for just those days.
        self.simulated: dict[SiteYear, Slot] = {}
        # By group: the similar units, and the new units that take them.
        self.similar: dict[str, list[Site]] = {}
        self.takers: dict[str, list[Site]] = {}
        self.takes_similar: set[Site] = set()
        for site in buildings.sites:
            if site.type == SIMILAR and site.group:
                self.similar.setdefault(site.group, []).append(site)
        rows = [row for site in buildings.in_project if site.period for row in self._plan(site)]
        require_some(self._context, "Buildings", rows)
        self.rows = in_order(rows)
        parts: dict[str, dict[Span | None, None]] = {}
        for row in self.rows:
            if row.site in self.takes_similar:
                parts.setdefault(row.site.group, {})[row.part] = None
        for group in self.takers:
            self._plan_similar(group, list(parts[group]))
        for site in buildings.sites:
            if site.type == SIMILAR and site.group not in self.takers:
                message = f"No new unit takes its baseline from {site.name}. Give both the same Group."
                self._context.findings.warning("comparison-unused", site.record.place("group"), message)

    def _plan(self, site: Site) -> list[SiteYear]:
        if site.type == RETROFIT:
            window, years = self._context.window, self._context.window_years
            return self._plan_own(site, Slot(site.name, "Baseline", [window], Side.BASELINE, years=years))
        simulated = self._ledger.readings.of(site.name, SIMULATED_BASELINE)
        if spans := [
            reading.span for item, series in simulated.items() if item.metered for reading in series
        ]:
            first = min(span.first for span in spans)
            first_year = Span(first, add_years(first, 1) - DAY)
            if max(span.last for span in spans) < first_year.last:
                return self._plan_short_simulation(site)
            label = f"Simulated from {first}"
            return self._plan_own(
                site, Slot(site.name, label, [first_year], Side.BASELINE, SIMULATED_BASELINE, years=_ONE)
            )
        if site.group in self.similar:
            self.takers.setdefault(site.group, []).append(site)
            self.takes_similar.add(site)
            window, readings = self._context.window, self._ledger.readings
            has_other = any(
                OTHER_EMISSIONS in items_in(readings, peer.name, window) for peer in self.similar[site.group]
            )
            return self._years(site, [OTHER_EMISSIONS] if has_other else [])
        self._context.findings.error(
            "baseline-missing",
            site.record.place("type"),
            f"{site.name} is new and has no baseline. Add Readings with the Scenario baseline, or units of the "
            "Type similar in the same Group.",
        )
        return []

    def _plan_own(self, site: Site, slot: Slot) -> list[SiteYear]:
        ledger, window = self._ledger, slot.spans[0]
        if is_left_out(ledger, site, baseline_gaps(ledger, site, window, [ELECTRICITY], slot.scenario)):
            return []
        slot.weight = self._samples.weight(site)
        reference = self.references[site] = Reference(slot)
        items = items_in(ledger.readings, site.name, window, slot.scenario)
        rows = self._years(site, items, None if slot.scenario else window)
        reference.plan_part_years(ledger, (row.part for row in rows))
        for row in rows if ledger.readings.of(site.name, SIMULATED_BASELINE) else ():
            self._plan_simulated_year(row, window if slot.scenario else None)
        return rows

    def _plan_simulated_year(self, row: SiteYear, first_year: Span | None) -> None:
        """A simulation must cover the unit's days in that year, unless it only ends its first twelve months."""
        readings, name = self._ledger.readings, row.site.name
        beyond = row.span.without([first_year]) if first_year else [row.span]
        gaps = gaps_in(readings, name, row.span, [ELECTRICITY], scenario=SIMULATED_BASELINE)
        if not gaps:
            self.simulated[row] = Slot(
                name, f"Simulated {row.year}", [row.span], Side.BASELINE, SIMULATED_BASELINE
            )
        elif any(items_in(readings, name, days, SIMULATED_BASELINE) for days in beyond):
            refuse_gaps(
                self._context, readings, gaps, row.site.place, "They are part of its simulated baseline."
            )

    def _plan_short_simulation(self, site: Site) -> list[SiteYear]:
        """Under twelve months cannot be fixed as a yearly baseline, so they must cover the unit's period."""
        ledger = self._ledger
        assert site.period
        if is_left_out(
            ledger, site, baseline_gaps(ledger, site, site.period, [ELECTRICITY], SIMULATED_BASELINE)
        ):
            return []
        rows = self._years(site, items_in(ledger.readings, site.name, site.period, SIMULATED_BASELINE))
        for row in rows:
            self._plan_simulated_year(row, None)
            if slot := self.simulated.get(row):
                slot.years, slot.weight = row.measured.years, row.measured.weight
        return rows

    def _years(self, site: Site, required: list[Item], before: Span | None = None) -> list[SiteYear]:
        return plan_years(self._ledger, site, [ELECTRICITY, *required], self._samples.weight(site), before)

    def _plan_similar(self, group: str, parts: list[Span | None]) -> None:
        context, ledger, peers, takers = self._context, self._ledger, self.similar[group], self.takers[group]
        weight = _stands_for(len(takers), len(peers), self._samples.weight(takers[0]))
        for peer in peers:
            refuse_gaps(
                context,
                ledger.readings,
                baseline_gaps(ledger, peer, context.window, [ELECTRICITY]),
                peer.place,
                ALWAYS_NEEDED,
            )
            slot = Slot(
                peer.name,
                "Baseline",
                [context.window],
                Side.BASELINE,
                years=context.window_years,
                weight=weight,
            )
            self.references[peer] = Reference(slot)
            self.references[peer].plan_part_years(ledger, parts)

    def similar_references(self, group: str) -> list[Reference]:
        return [self.references[peer] for peer in self.similar[group]]

    def baseline_slots(self, row: SiteYear) -> list[Slot]:
        if row.site in self.takes_similar:
            return [reference.slot for reference in self.similar_references(row.site.group)]
        if row.site in self.references:
            return [self.references[row.site].slot]
        return [self.simulated[row]] if row in self.simulated else []

    @property
    def slots(self) -> list[Slot]:
        references = self.references.values()
        return [
            *(reference.slot for reference in references),
            *(slot for reference in references for slot in reference.same_days.values()),
            *self.simulated.values(),
            *(row.measured for row in self.rows),
        ]


def _stands_for(takers: int, peers: int, sampled: Expr | None) -> Expr:
    """How many new units each similar one stands for. The counts are of rows, so they are structure."""
    ratio = Literal(takers) / Literal(peers)
    return ratio if sampled is None else ratio * sampled
