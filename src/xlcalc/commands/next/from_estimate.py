"""From an estimate to the first monitored workbook, in which nothing that was assumed may look measured."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from xlcalc.commands.next import yearly
from xlcalc.commands.next.carrier import Carrier, whole_row
from xlcalc.commands.next.earlier_periods import rows_handed_on
from xlcalc.commands.next.first_readings import first_readings
from xlcalc.commands.next.yearly import Row
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.periods import DAY, EACH_YEAR, Span, Year, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.model.years import Calendar
from xlcalc.schema import project
from xlcalc.schema.parameters import ER_DEFICIT, ER_PDD
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.schema.sheets.weather import WEATHER
from xlcalc.schema.spec import SheetSpec

_OCCUPANCY = "Occupancy"
_IN_THE_PROJECT = ("retrofit", "new")
_WIDER_NAMES = ("id", "group", "region", "category")


class EstimateCarrier(Carrier):
    """The old period is the estimate's, and the new one is its beginning."""

    @property
    def _calendar(self) -> Calendar:
        month = self._inputs.project[project.FINANCIAL_YEAR.key]
        return Calendar(project.MONTHS.index(month) + 1) if month else Calendar()

    def _years_of(self, days: Span) -> list[Year]:
        return [self._calendar.name_of(year.first) for year in self._calendar.years(days)]

    def fields(self) -> Row:
        row = super().fields() | {project.PURPOSE.key: "monitoring"}
        estimated = self._handover.old
        if self._has_field(project.CREDITING_PERIOD_START.key):
            row[project.CREDITING_PERIOD_START.key] = estimated.first
            row[project.CREDITING_PERIOD_END.key] = estimated.last
        return row

    def _earlier_periods(self) -> list[Row]:
        return rows_handed_on(self._calculation)

    def _readings(self, spec: SheetSpec) -> list[Row]:
        kept, added = first_readings(self._template, self._calculation, self._handover)
        return [*self._carry(kept), *added]

    def _yearly(self, spec: SheetSpec) -> list[Row]:
        records = self._inputs[spec.name].records
        if spec.name == FUELS.name:
            return self._factors(spec, records)
        if spec.name != PARAMETERS:
            return self._measurements(spec, records)
        kept = [record for record in records if record["symbol"] not in (ER_PDD.symbol, ER_DEFICIT.symbol)]
        if symbols := self._monitored_symbols(kept):
            self.reminders.append(
                "These were copied from the estimate. Enter the monitored values, unless the PDD fixes "
                f"them: {symbols}."
            )
        return [*self._factors(spec, kept), *self._estimated_reductions(spec)]

    def _factors(self, spec: SheetSpec, records: Sequence[Record]) -> list[Row]:
        """Only an estimate may say `each year`, so such a row becomes one for all years, or one for each."""
        rows = self._carry([record for record in records if record["year"] is not EACH_YEAR])
        for series in yearly.rows_by_subject(spec, records):
            has_undated = any(
                record["year"] is None and yearly.has_figures(spec, record) for record in series
            )
            dated = [days_of(record["year"]) for record in series if record["year"] not in (None, EACH_YEAR)]
            years: Sequence[Year | None] = [None]
            if has_undated:
                every = self._years_of(self._handover.old)
                years = [year for year in every if not any(map(days_of(year).overlap, dated))]
            for record in series:
                if record["year"] is EACH_YEAR:
                    rows += [whole_row(record) | {"year": year} for year in years]
        return rows

    def _estimated_reductions(self, spec: SheetSpec) -> Iterator[Row]:
        """A parameter cannot be negative, so a year that is expected to lose has 0."""
        calculation = self._calculation
        old = next((record for record in self._inputs[PARAMETERS] if record["symbol"] == ER_PDD.symbol), None)
        texts = yearly.without_figures(spec, old) if old else {}
        source = f"The estimate for {self._handover.old}, calculated from {self._origin}"
        for column in calculation.by_year:
            if column.key == "reductions":
                for year, tonnes in zip(calculation.years, column.column.values, strict=True):
                    figures = {"value": max(0.0, tonnes), "unit": ER_PDD.data_unit, "source": source}
                    yield texts | {"symbol": ER_PDD.symbol, "year": year} | figures

    def _is_assumed(self, spec: SheetSpec, record: Record) -> bool:
        if record["year"] is None:
            # Elsewhere, a row without a year describes a plant.
            return spec.name == _OCCUPANCY
        return days_of(record["year"]).last >= self._handover.old.first

    def _measurements(self, spec: SheetSpec, records: Sequence[Record]) -> list[Row]:
        """Weather, occupancy, harvests and stocks: the rows from before the period, and blank rows for it."""
        rows = self._carry([record for record in records if not self._is_assumed(spec, record)])
        for series in yearly.rows_by_subject(spec, records):
            if self._is_monitored(spec, series):
                rows += self._blank_rows(spec, series)
        if spec.name == _OCCUPANCY:
            rows += self._missing_occupancy(records)
        return rows

    def _is_monitored(self, spec: SheetSpec, series: Sequence[Record]) -> bool:
        """A series that ended with the baseline, such as a benchmark's, needs no new rows."""
        if any(self._is_assumed(spec, record) for record in series):
            return True
        if spec.name == _OCCUPANCY:
            return fold(series[0]["id"]) in self._credited_buildings
        return spec.name in (WEATHER.name, FUEL_STOCK.name)

    @cached_property
    def _credited_buildings(self) -> dict[str, Record]:
        return {fold(row["id"]): row for row in self._inputs["Buildings"] if row["type"] in _IN_THE_PROJECT}

    def _blank_rows(self, spec: SheetSpec, series: Sequence[Record]) -> Iterable[Row]:
        due = self._handover.due(series[0]["id"])
        dated = [record for record in series if record["year"] not in (None, EACH_YEAR)]
        if due is None:
            return []
        if not dated:
            blank = yearly.without_figures(spec, series[0])
            return (
                [blank] if blank.get("year") is None else [blank | {"year": y} for y in self._years_of(due)]
            )
        latest = max(dated, key=lambda record: days_of(record["year"]))
        like = latest["year"]
        if days_of(like).days == 1:
            self.reminders.append(f"Add the days of the new period to {spec.name}.")
        if days_of(like).is_month:
            # A part year's weather is tested on the twelve months that end with it.
            first_part = self._calendar.by_year(due)[0]
            due = Span(min(due.first, add_years(first_part.last + DAY, -1)), due.last)
        kept = {record["year"] for record in dated if not self._is_assumed(spec, record)}
        years = [year for year in yearly.years_like(like, due) if year not in kept]
        return [yearly.without_figures(spec, latest) | {"year": year} for year in years]

    def _missing_occupancy(self, records: Sequence[Record]) -> Iterator[Row]:
        """An estimate need not give the use of every building."""
        named = grouped(records, lambda record: fold(record["id"]))
        for building in self._credited_buildings.values():
            due = self._handover.due(building["id"])
            if due and not any(fold(building[key] or "") in named for key in _WIDER_NAMES):
                yield from ({"id": building["id"], "year": year} for year in self._years_of(due))
