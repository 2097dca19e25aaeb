"""Which row of Parameters applies to a given building and days."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.cases import InUnit, Nothing, first_of
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.findings import Place
from xlcalc.model.names import did_you_mean, first_few, fold
from xlcalc.model.periods import FinancialYear, Span, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table, typed_cell
from xlcalc.model.texts import rule
from xlcalc.schema.findings import project as found
from xlcalc.schema.parameters import ER_PDD
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.parameter_rows import FRACTION, ParameterRows, kept_in
from xlcalc.steps.inputs.ranges import RangeTest, usual_range
from xlcalc.steps.inputs.schedule import Schedule, Weighted
from xlcalc.steps.inputs.timeline import calendar_of

# The units to suggest for a value that is far off.
_MEANT = ("tCO2/MWh", "kgCO2/MWh", "tCO2/kWh", "kgCO2/m2", "tCO2/m2", "kgCO2/person", "tCO2/person", "%")

# Names to look for under `Applies to`, the most specific first.
Scope = Sequence[str | None]


class ParameterBook:
    """Remembers what was asked for, so that `close` can say what is missing and what is unused."""

    def __init__(self, calculation: Calculation, rows: ParameterRows) -> None:
        self._calculation = calculation
        self._findings = calculation.findings
        self._rows = rows
        self.sheet = calculation.inputs["Parameters"]
        self._units = rows.units
        self._given_by_name = {symbol for symbol, name in rows.given if name}
        self._calendar = calendar_of(calculation.inputs.project)
        self._schedules = {key: Schedule(by_year, calculation.period) for key, by_year in rows.given.items()}
        self._missing: dict[str, dict[str, None]] = {}
        self._used: set[Record] = set()
        self._known_names: dict[str, str] = {}

    def allow(self, names: Iterable[str | None]) -> None:
        """Declares names that may stand under `Applies to`."""
        self._known_names.update((fold(name), name) for name in dict.fromkeys(names) if name)

    def was_refused(self, spec: ParameterSpec) -> bool:
        """Whether a row for it has an error, so that its absence need not be reported too."""
        return spec.symbol in self._rows.refused

    def given(self, spec: ParameterSpec) -> list[Record]:
        """Every row that has a value for this parameter."""
        return [record for record in self._all_rows() if record["symbol"] == spec.symbol]

    def _all_rows(self) -> Iterator[Record]:
        return (row for by_year in self._rows.given.values() for alike in by_year.values() for row in alike)

    def candidates(self, spec: ParameterSpec, scope: Scope = (), days: Span | None = None) -> list[Record]:
        """The rows in force on `days`, which lie in one calendar year and one financial year.

        Leave `days` out for a parameter that has no years.
        """
        specific = (fold(name) for name in scope if name) if spec.symbol in self._given_by_name else ()
        for name in (*specific, ""):
            if schedule := self._schedules.get((spec.symbol, name)):
                rows = schedule.on(days) if days else schedule.undated()
                if rows:
                    self._used.update(rows)
                    return rows
        return []

    def use(self, record: Record) -> None:
        """Counts a row as used that a step took from `given`."""
        self._used.add(record)

    def find(self, spec: ParameterSpec, scope: Scope = (), days: Span | None = None) -> Record | None:
        """The first of the `candidates`, if there is one."""
        return next(iter(self.candidates(spec, scope, days)), None)

    def require(self, spec: ParameterSpec, scope: Scope = (), days: Span | None = None) -> Record | None:
        """Like `find`, but a missing row becomes an error when the book is closed."""
        record = self.find(spec, scope, days)
        if record is None:
            wanted = [name for name in scope if name][:1] if spec.symbol in self._given_by_name else []
            if days:
                is_financial = any(isinstance(row["year"], FinancialYear) for row in self.given(spec))
                wanted.append(str(self._calendar.name_of(days.first) if is_financial else days.first.year))
            self._missing.setdefault(spec.symbol, {})[" in ".join(wanted)] = None
        return record

    def over(
        self, spec: ParameterSpec, scope: Scope, days: Span, *, required: bool = False
    ) -> Weighted[Record] | None:
        """The rows in force over any `days`, weighted by the days of each. None if some day has no row."""
        find = self.require if required else self.find
        pieces = self._calendar.pieces(days)
        found = [(record, piece.days) for piece in pieces if (record := find(spec, scope, piece))]
        if len(found) < len(pieces):
            return None
        rows = Weighted.of(found)
        if len(rows.parts) > 1:
            text = "Days that lie in two years of Parameters take the values of both, weighted by those days."
            self._calculation.interpret("Financial years", text, rule("financial years"))
        return rows

    def place_for(self, spec: ParameterSpec) -> Place:
        """Where the user would add a value: the pre-filled row, or else the first free one."""
        blank = self._rows.blank.get(spec.symbol)
        return blank.place("value") if blank else self.sheet.end()

    def _typed_unit(self, record: Record) -> str:
        return self._units.get(record, FRACTION)

    def unit(self, record: Record, spec: ParameterSpec) -> str:
        """The unit in which `value` gives this row's number."""
        return kept_in(self._typed_unit(record), spec) or spec.unit

    def value(self, record: Record | None, spec: ParameterSpec) -> Expr:
        """One row's number in the unit of the equations, as a single value."""
        if record is None or record not in self._units:
            return Nothing(spec.unit)
        unit = self.unit(record, spec)
        return InUnit(typed_cell(record, "value", self._units[record], unit), unit, spec.symbol)

    def values(self, table: Table[Row], spec: ParameterSpec, find: Callable[[Row], Record | None]) -> Expr:
        """Each row's number in the unit of the equations. A keyword in place of a number gives no value."""

        def numeric(row: Row) -> Record | None:
            return record if (record := find(row)) in self._units else None

        return table.take_converted(self.sheet, "value", numeric, self._typed_unit, spec.unit)

    def means(
        self, table: Table[Row], spec: ParameterSpec, over: Callable[[Row], Weighted[Record] | None]
    ) -> Expr:
        """Like `values`, for what `over` returns: a row that has several takes their mean by days."""
        found = {row: rows for row in table.rows if (rows := over(row))}
        sole = {row: rows.longest for row, rows in found.items() if len(rows.parts) == 1}
        means = {
            row: rows.mean(lambda record: self.value(record, spec))
            for row, rows in found.items()
            if row not in sole
        }
        plain = self.values(table, spec, sole.get)
        return (
            first_of(plain, table.stack(f"{spec.symbol}, by days", means.get, spec.unit)) if means else plain
        )

    def range_tests(self) -> Iterator[RangeTest]:
        for record, typed in self._units.items():
            spec = self._rows.specs[record["symbol"]]
            if spec.usual:
                limits = usual_range(spec.symbol, spec.usual, spec.unit)
                what = f"the value for {record['applies_to']}" if record["applies_to"] else "the value"
                yield RangeTest(record, "value", spec.symbol, what, typed, spec.unit, limits, _MEANT, True)

    def used(self) -> list[tuple[Record, ParameterSpec]]:
        return [(record, self._rows.specs[record["symbol"]]) for record in self.sheet if record in self._used]

    def _is_later_estimate(self, record: Record) -> bool:
        """The design document gives ER_PDD for every year, so the rows of later years only wait their turn."""
        period = self._calculation.period
        if record["symbol"] != ER_PDD.symbol or record["year"] is None or period is None:
            return False
        return days_of(record["year"]).first > period.last

    def close(self) -> None:
        """Reports what was needed and missing, and what was given and never needed."""
        for symbol, wanted in self._missing.items():
            if symbol not in self._rows.refused and not self.sheet.unreadable:
                spec = self._rows.specs[symbol]
                listed = first_few([text for text in wanted if text])
                message = (
                    f"{spec.symbol} ({spec.description}) has no value{' for ' + listed if listed else ''}. "
                    f"Enter it on Parameters, in {spec.data_unit}. If Year and Applies to are blank, the "
                    "row is used everywhere."
                )
                self._findings.report(found.PARAMETER_MISSING, self.place_for(spec), message)
        for record in self._all_rows():
            name = record["applies_to"]
            if record in self._used:
                if not record["source"]:
                    message = f"{record['symbol']} has no source. Name the document under Source of data."
                    self._findings.report(found.SOURCE_MISSING, record.place("source"), message)
            elif name and fold(name) not in self._known_names:
                message = f'"{name}" is not a source, ID, group, region, category or fuel of this workbook.'
                message += did_you_mean(name, self._known_names.values()) or " Correct it, or delete the row."
                self._findings.report(found.APPLIES_TO_UNKNOWN, record.place("applies_to"), message)
            elif not self._findings.has_errors and not self._is_later_estimate(record):
                message = f"This value of {record['symbol']} is not used for anything in this period."
                self._findings.report(found.PARAMETER_UNUSED, record.place("value"), message)
