"""Decides, from each sheet's shape, what goes into the following period's workbook."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from xlcalc.commands.next import yearly
from xlcalc.commands.next.handover import GRID_SHEETS, READINGS, Handover, handover_of
from xlcalc.commands.next.readings import hand_over
from xlcalc.commands.next.yearly import Row
from xlcalc.methods.tool07.parameters import EF_BM, EF_OM
from xlcalc.model.calculation import Calculation
from xlcalc.model.names import fold
from xlcalc.model.periods import EACH_YEAR, Span, days_of
from xlcalc.model.records import Inputs, Record
from xlcalc.schema import project
from xlcalc.schema.findings.claim import ABOVE_ESTIMATE, BELOW_ESTIMATE
from xlcalc.schema.findings.metering import GAP_FILLED
from xlcalc.schema.parameters import ER_DEFICIT
from xlcalc.schema.project import AS_ENTERED
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.schema.sheets.statements import APPLICABILITY, EXPLANATIONS
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec, Template
from xlcalc.writing import write_template

_DEFICIT_LEFT, _REFRIGERANT_DEDUCTED = "ER_deficit_left", "refrigerant_deducted"
# Findings about a period's own results, though they point at a row that may be carried over.
_OF_THE_PERIOD = (GAP_FILLED, ABOVE_ESTIMATE, BELOW_ESTIMATE)
# What a grid's workbook says of its latest year alone.
_OF_THE_GRID_YEAR = ("age_date", "in_sample")
_MARGINS = {fold(name) for spec in (EF_OM, EF_BM) for name in (spec.symbol, *spec.other_symbols)}
_OWN = "own column: "


@dataclass(frozen=True)
class NextWorkbook:
    template: Template
    extras: frozenset[Extra]
    content: dict[str, list[Row]]
    period: Span
    # What the user should look at, beyond the blank cells.
    reminders: list[str]

    def write(self, path: Path) -> None:
        write_template(path, self.template, self.extras, self.content)


def _has(columns: Sequence[ColumnSpec], key: str) -> bool:
    return any(column.key == key for column in columns)


def _whole(record: Record) -> Row:
    own = {_OWN + name: x for name, x in (record.extras or {}).items() if fold(name) != fold(AS_ENTERED)}
    return record.values | own


def _own_columns(rows: list[Row]) -> list[ColumnSpec]:
    keys = dict.fromkeys(key for row in rows for key in row if key.startswith(_OWN))
    return [
        ColumnSpec(key, key.removeprefix(_OWN), Kind.TEXT, "Your own; xlcalc does not use it.")
        for key in keys
    ]


class _Carrier:
    """Goes through the sheets, and remembers what it carried over and what the user should look at."""

    def __init__(self, template: Template, calculation: Calculation, handover: Handover, origin: str) -> None:
        self._template, self._calculation, self._origin = template, calculation, origin
        self._inputs, self._handover, self._is_grid = calculation.inputs, handover, calculation.period is None
        # The rows that serve the new period as they served the old, by sheet title and index.
        self._carried: set[tuple[str, int | None]] = set()
        self.reminders: list[str] = []

    def _carry(self, records: list[Record]) -> list[Row]:
        self._carried.update((record.sheet.title, record.index) for record in records)
        return list(map(_whole, records))

    def fields(self) -> Row:
        row, new = _whole(self._inputs.project), self._handover.new
        if self._is_grid:
            return row | dict.fromkeys(_OF_THE_GRID_YEAR)
        if _has(self._template.fields, _REFRIGERANT_DEDUCTED) and not self._calculation.is_estimate:
            row[_REFRIGERANT_DEDUCTED] = "yes"
        return row | {project.PERIOD_START.key: new.first, project.PERIOD_END.key: new.last}

    def rows(self, spec: SheetSpec) -> list[Row]:
        sheet, handover = self._inputs[spec.name], self._handover
        if spec.name == READINGS:
            return self._readings(spec)
        if spec.name == EXPLANATIONS.name:
            return [_whole(record) for record in sheet if self._still_applies(record)]
        if spec.name == APPLICABILITY.name:
            return [_whole(record) | {"answer": None} for record in sheet]
        if spec.name == FUEL_STOCK.name:
            stocks = self._carry(yearly.lasting_stocks(sheet, handover))
            return [*stocks, *yearly.opening_stocks(spec, sheet, handover)]
        if spec.name in GRID_SHEETS and not self._is_grid:
            return self._carry(sheet.records)
        if not _has(spec.columns, "year"):
            if self._is_grid:
                return [yearly.without_figures(spec, r) | dict.fromkeys(_OF_THE_GRID_YEAR) for r in sheet]
            return self._carry(sheet.records)
        records = [record for record in sheet if record["symbol"] != ER_DEFICIT.symbol]
        # A published margin has one row, whose year is that of its data. Only a grid's workbook renews it.
        margins = [record for record in records if fold(record["symbol"] or "") in _MARGINS]
        others = [record for record in records if record not in margins]
        renewed = (handover.old, *handover.old.years) if self._is_grid else ()
        lasting = [record for record in margins if record["year"] not in renewed]
        kept = [*yearly.kept_rows(spec, others, handover), *lasting]
        blanks = list(yearly.blank_years(spec, records if self._is_grid else others, handover))
        self._remind(spec, kept, blanks)
        rows = [*self._carry(kept), *yearly.last_occupants(spec, sheet, handover), *blanks]
        return [*rows, *self._deficit(spec)] if spec.name == PARAMETERS else rows

    def _readings(self, spec: SheetSpec) -> list[Row]:
        needed, history, blanks = hand_over(spec, self._calculation, self._handover)
        if history:
            self.reminders.append(
                "Some readings of the old period stay, since later ones are worked out from them. They earn nothing."
            )
        rows = dict(zip(needed, self._carry(needed), strict=True)) | {r: _whole(r) for r in history}
        return [*(rows[record] for record in self._inputs[spec.name] if record in rows), *blanks]

    def _deficit(self, spec: SheetSpec) -> Iterator[Row]:
        left = sum(figure.expr.value for figure in self._calculation.figures if figure.name == _DEFICIT_LEFT)
        if left > 0 and not self._calculation.is_estimate:
            symbol, unit = ER_DEFICIT.symbol, ER_DEFICIT.data_unit
            self.reminders.append(f"A deficit of {left:,.10g} tCO2e is brought forward as {symbol}.")
            source = f"The deficit left by the period {self._handover.old}, calculated from {self._origin}"
            old = next((record for record in self._inputs[spec.name] if record["symbol"] == symbol), None)
            texts = yearly.without_figures(spec, old) if old else {}
            yield texts | {"symbol": symbol, "value": left, "unit": unit, "source": source}

    def _still_applies(self, record: Record) -> bool:
        """Whether it explains a row that is carried over, or a year that is still to come."""
        if record["year"] and days_of(record["year"]).first > self._handover.old.last:
            return True
        code = fold(record["code"])
        return code not in _OF_THE_PERIOD and any(
            finding.code == code
            and (finding.sheet, finding.place.record) in self._carried
            and finding.message.endswith(record["explanation"])
            for finding in self._calculation.findings
        )

    def _remind(self, spec: SheetSpec, kept: list[Record], blanks: list[Row]) -> None:
        monitored = {parameter.symbol for parameter in self._template.parameters if parameter.monitored}
        standing = [r["symbol"] for r in kept if r["year"] is None and isinstance(r["value"], float)]
        if symbols := dict.fromkeys(symbol for symbol in standing if symbol in monitored):
            self.reminders.append(
                f"Given for all years, so copied; check that they hold: {', '.join(symbols)}."
            )
        if any(isinstance(r["year"], Span) and r["year"].days == 1 for r in kept):
            self.reminders.append(f"Add the days of the new period to {spec.name}.")
        if spec.name == FUELS.name and blanks:
            self.reminders.append(
                "Fill the new years on Fuels; where you leave NCV or EF_CO2 empty, the IPCC's figure is used."
            )


def _extras(template: Template, inputs: Inputs, content: dict[str, list[Row]]) -> frozenset[Extra]:
    """Those that the old workbook made use of."""
    fields = content[project.SHEET][0]
    symbols = {row["symbol"] for row in content.get(PARAMETERS, ()) if row.get("value") is not None}
    used = [
        *(spec.extras for spec in template.sheets if content[spec.name]),
        *(spec.extras for spec in template.parameters if spec.symbol in symbols),
        (Extra.PROGRAMME,) if fields.get(project.PROGRAMME.key) == "yes" else (),
        (Extra.MONTHS,) if any(record.cells for record in inputs.sheets.get(READINGS, ())) else (),
    ]
    return frozenset(extras[0] for extras in used if len(extras) == 1) - {Extra.UNUSED}


def _reminders(calculation: Calculation, handover: Handover, content: dict[str, list[Row]]) -> Iterator[str]:
    turn = Span(handover.old.last, handover.new.first)
    years = {row.get("year") for name, rows in content.items() if name != FUEL_STOCK.name for row in rows}
    for year in sorted(filter(None, years - {EACH_YEAR}), key=days_of):
        if days_of(year).overlap(turn) == turn:
            yield f"Both periods share {year}; check that its yearly figures are final."
    if count := sum(not handover.due(name) for name in handover.ends):
        yield f"Units past their Crediting end get no new rows: {count:,}."
    if calculation.period and content[project.SHEET][0].get("om_vintage") == "ex post":
        yield "The grid's margins are ex post: add the latest year to Plants and Build margin, or renew EF_OM and EF_BM."


def next_workbook(
    template: Template, calculation: Calculation, end: date | None, origin: str
) -> NextWorkbook:
    """`calculation` must have a result. A grid's workbook has no period, and moves on by a year."""
    handover = handover_of(template, calculation, end)
    carrier = _Carrier(template, calculation, handover, origin)
    content = {project.SHEET: [carrier.fields()]}
    # Explanations come last, once it is known which rows are carried over.
    for spec in sorted(template.sheets, key=lambda spec: spec.name == EXPLANATIONS.name):
        content[spec.name] = carrier.rows(spec)
    reminders = [*carrier.reminders, *_reminders(calculation, handover, content)]
    with_own_columns = replace(
        template,
        fields=(*template.fields, *_own_columns(content[project.SHEET])),
        sheets=tuple(spec.adding(*_own_columns(content[spec.name])) for spec in template.sheets),
    )
    extras = _extras(template, calculation.inputs, content)
    return NextWorkbook(with_own_columns, extras, content, handover.new, reminders)
