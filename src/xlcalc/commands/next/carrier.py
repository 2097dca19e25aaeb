"""Decides, from each sheet's shape, what goes into the following period's workbook."""

from xlcalc.commands.next import yearly
from xlcalc.commands.next.earlier_periods import rows_handed_on
from xlcalc.commands.next.handover import GRID_SHEETS, READINGS, Handover
from xlcalc.commands.next.readings import hand_over
from xlcalc.commands.next.yearly import Row
from xlcalc.methods.tool07.parameters import EF_BM, EF_OM
from xlcalc.model.calculation import Calculation
from xlcalc.model.evidence_links import EVIDENCE
from xlcalc.model.names import fold
from xlcalc.model.periods import Span, days_of
from xlcalc.model.records import Record
from xlcalc.schema import project
from xlcalc.schema.findings.chain import FIXED_VALUE_CHANGED, PERIOD_BREAK, UNIT_GONE
from xlcalc.schema.findings.claim import ABOVE_ESTIMATE, BELOW_ESTIMATE
from xlcalc.schema.findings.metering import GAP_FILLED
from xlcalc.schema.parameters import ER_DEFICIT
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.schema.sheets.statements import APPLICABILITY, EXPLANATIONS
from xlcalc.schema.spec import SheetSpec, Template
from xlcalc.writing.toolkit.input_sheets import linked_evidence

# What the key of a user's own column starts with.
OWN_COLUMN = "own column: "
_REFRIGERANT_DEDUCTED = "refrigerant_deducted"
# Findings about a period's own results, though they point at a row that may be carried over.
_OF_THE_PERIOD = (GAP_FILLED, ABOVE_ESTIMATE, BELOW_ESTIMATE, FIXED_VALUE_CHANGED, PERIOD_BREAK, UNIT_GONE)
# What a grid's workbook says of its latest year alone.
_OF_THE_GRID_YEAR = ("age_date", "in_sample")
_MARGINS = {fold(name) for spec in (EF_OM, EF_BM) for name in (spec.symbol, *spec.other_symbols)}


def deficit_left(calculation: Calculation) -> float:
    """Returns the tonnes that a monitored period leaves for the following one to deduct."""
    if calculation.is_estimate:
        return 0
    return float(sum(figure.expr.value for figure in calculation.figures if figure.name == "ER_deficit_left"))


def whole_row(record: Record) -> Row:
    """Returns all the cells of a row, with the user's own columns."""
    own = (record.extras or {}).items()
    row = record.values | {OWN_COLUMN + name: x for name, x in own if fold(name) != fold(project.AS_ENTERED)}
    if EVIDENCE in row:
        row[EVIDENCE] = linked_evidence(record)
    return row


def is_yearly(spec: SheetSpec) -> bool:
    """Whether a sheet's rows are dated by a column Year."""
    return any(column.key == "year" for column in spec.columns)


class Carrier:
    """Goes through the sheets, and remembers what it carried over and what the user should look at."""

    def __init__(self, template: Template, calculation: Calculation, handover: Handover, origin: str) -> None:
        self._template = template
        self._calculation = calculation
        self._inputs = calculation.inputs
        self._handover = handover
        self._origin = origin
        self._is_grid = calculation.period is None
        # The rows that count in the new period as they did in the old, by sheet title and index.
        self._carried: set[tuple[str, int | None]] = set()
        self.reminders: list[str] = []

    def _carry(self, records: list[Record]) -> list[Row]:
        self._carried.update((record.sheet.title, record.index) for record in records)
        return list(map(whole_row, records))

    def _has_field(self, key: str) -> bool:
        return any(field.key == key for field in self._template.fields)

    def fields(self) -> Row:
        """Returns the new sheet Project."""
        row = whole_row(self._inputs.project)
        new = self._handover.new
        if self._is_grid:
            return row | dict.fromkeys(_OF_THE_GRID_YEAR)
        if self._calculation.is_estimate:
            # The following estimate is for another crediting period.
            row |= dict.fromkeys((project.CREDITING_PERIOD_START.key, project.CREDITING_PERIOD_END.key))
        elif self._has_field(_REFRIGERANT_DEDUCTED):
            row[_REFRIGERANT_DEDUCTED] = "yes"
        return row | {project.PERIOD_START.key: new.first, project.PERIOD_END.key: new.last}

    def rows(self, spec: SheetSpec) -> list[Row]:
        """Returns the rows of one new sheet. Ask for Explanations last, once it is known what is carried over."""
        sheet = self._inputs[spec.name]
        if spec.name == READINGS:
            return self._readings(spec)
        if spec.name == EXPLANATIONS.name:
            return [whole_row(record) for record in sheet if self._still_applies(record)]
        if spec.name == APPLICABILITY.name:
            return [whole_row(record) | {"answer": None} for record in sheet]
        if spec.name == EARLIER_PERIODS.name:
            return self._earlier_periods()
        if spec.name in GRID_SHEETS and not self._is_grid:
            return self._carry(sheet.records)
        if is_yearly(spec):
            return self._yearly(spec)
        if self._is_grid:
            return [
                yearly.without_figures(spec, record) | dict.fromkeys(_OF_THE_GRID_YEAR) for record in sheet
            ]
        return self._carry(sheet.records)

    def _earlier_periods(self) -> list[Row]:
        return [] if self._calculation.is_estimate else rows_handed_on(self._calculation)

    def _yearly(self, spec: SheetSpec) -> list[Row]:
        sheet = self._inputs[spec.name]
        handover = self._handover
        if spec.name == FUEL_STOCK.name:
            stocks = self._carry(yearly.lasting_stocks(sheet, handover))
            return [*stocks, *yearly.opening_stocks(spec, sheet, handover)]
        records = [record for record in sheet if record["symbol"] != ER_DEFICIT.symbol]
        # A published margin has one row, whose year is that of its data. Only a grid's workbook renews it.
        margins = [record for record in records if fold(record["symbol"] or "") in _MARGINS]
        others = [record for record in records if record not in margins]
        renewed = (handover.old, *handover.old.years) if self._is_grid else ()
        lasting = [record for record in margins if record["year"] not in renewed]
        kept = [*yearly.kept_rows(spec, others, handover), *lasting]
        blanks = list(yearly.blank_years(spec, records if self._is_grid else others, handover))
        # Hours with no Year were those of the old period, and must be given again.
        cleared = [record for record in kept if record["year"] is None and record["hours"] is not None]
        kept = [record for record in kept if record not in cleared]
        blanks += [whole_row(record) | {"hours": None} for record in cleared]
        self._remind(spec, kept, blanks)
        rows = [*self._carry(kept), *yearly.last_occupants(spec, sheet, handover), *blanks]
        return [*rows, *self._deficit(spec)] if spec.name == PARAMETERS else rows

    def _readings(self, spec: SheetSpec) -> list[Row]:
        needed, history, blanks = hand_over(spec, self._calculation, self._handover)
        if history:
            self.reminders.append(
                "Some readings of the old period are kept, because later readings are worked out from them. "
                "They earn no credits."
            )
        rows = dict(zip(needed, self._carry(needed), strict=True)) | {r: whole_row(r) for r in history}
        return [*(rows[record] for record in self._inputs[spec.name] if record in rows), *blanks]

    def _deficit(self, spec: SheetSpec) -> list[Row]:
        left = deficit_left(self._calculation)
        if left <= 0:
            return []
        symbol = ER_DEFICIT.symbol
        self.reminders.append(f"A deficit of {left:,.10g} tCO2e is brought forward as {symbol}.")
        source = f"The deficit left by the period {self._handover.old}, calculated from {self._origin}"
        old = next((record for record in self._inputs[spec.name] if record["symbol"] == symbol), None)
        texts = yearly.without_figures(spec, old) if old else {}
        return [texts | {"symbol": symbol, "value": left, "unit": ER_DEFICIT.data_unit, "source": source}]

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

    def _monitored_symbols(self, records: list[Record]) -> str:
        """The parameters among these rows that have a number, and should be monitored."""
        monitored = {parameter.symbol for parameter in self._template.parameters if parameter.monitored}
        symbols = [record["symbol"] for record in records if isinstance(record["value"], float)]
        return ", ".join(dict.fromkeys(symbol for symbol in symbols if symbol in monitored))

    def _remind(self, spec: SheetSpec, kept: list[Record], blanks: list[Row]) -> None:
        if symbols := self._monitored_symbols([record for record in kept if record["year"] is None]):
            self.reminders.append(
                "These were copied, because they apply to all years. Check that they are still right: "
                f"{symbols}."
            )
        if any(isinstance(record["year"], Span) and record["year"].days == 1 for record in kept):
            self.reminders.append(f"Add the days of the new period to {spec.name}.")
        if spec.name == FUELS.name and blanks:
            self.reminders.append(
                "Fill the new years on Fuels; where you leave NCV or EF_CO2 empty, the IPCC's figure is used."
            )
