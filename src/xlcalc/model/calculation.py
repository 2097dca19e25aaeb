"""All that a methodology works out from one workbook, ready to be written or reported."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from xlcalc.model.deviations import Deviation
from xlcalc.model.evidence import EvidenceReview
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.findings import Effect, Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs, Record
from xlcalc.model.table import Row, Subject, Table

PASS, FAIL, EXPLAINED = "PASS", "FAIL", "EXPLAINED"


class Check(NamedTuple):
    """A live test: a column of PASS, FAIL or EXPLAINED, and what a FAIL does to the status."""

    code: str
    column: Column
    effect: Effect


class Interpretation(NamedTuple):
    """A choice or adjustment that applied to this workbook, and the text that leaves it open."""

    topic: str
    text: str
    ref: str = ""


class SharedExplanation(NamedTuple):
    """A row of Explanations that names a group, region or category, and the IDs that it answers for."""

    code: str
    applies_to: str
    units: list[str]
    # The sum of their findings' tonnes at stake, if those have any.
    tonnes: float | None


# The key of the figure that gives the reductions adjusted for the weather.
WEATHER_ADJUSTED = "weather_adjusted"


class Figure(NamedTuple):
    """A single value with a label. `name`, if any, becomes a workbook-level name."""

    label: str
    expr: Expr
    unit: str
    name: str = ""
    # Its key in the JSON, if it has one.
    key: str = ""
    # Half the width of its range, in the same unit.
    uncertainty: Expr | None = None
    remark: str = ""


class Section(NamedTuple):
    """Lines of the methodology's outline: columns of one table about the result.

    With a `total`, that is the sum of `lines` less the `deductions`.
    """

    title: str
    lines: Sequence[Column]
    deductions: Sequence[Column] = ()
    total: Column | None = None


class Chart(NamedTuple):
    """Columns of one table, drawn as bars or lines. A `headline` is shown with the result itself."""

    title: str
    categories: Column
    series: list[Column]
    rows: range
    lines: bool = False
    headline: bool = False
    # How many of the first series are baselines, which the others are compared with.
    baselines: int = 0


class YearColumn(NamedTuple):
    """A column of the Summary's table by year. `key` is its key in the JSON."""

    key: str
    header: str
    column: Column
    total: Expr
    average: Expr
    name: str = ""
    # tCO2e where gases other than CO2 may count.
    unit: str = "tCO2"


class ReportTable(NamedTuple):
    """A table to paste into a form. A cell is text, a single-valued expression, or blank."""

    title: str
    headers: list[str]
    rows: list[list[str | int | Expr | None]]
    # Rows at the end that are totals.
    totals: int = 0
    remark: str = ""


@dataclass(frozen=True, eq=False)
class FixedValue:
    """What must stay the same in every monitoring period: a number with its unit, a choice in words, or dates."""

    # What kind of value it is, such as "Yearly baseline".
    entry: str
    # The building, farm or other name that it applies to, and the item, crop or parameter.
    owner: str = ""
    item: str = ""
    first: date | None = None
    last: date | None = None
    value: float | None = None
    unit: str = ""
    text: str = ""
    # The rows of this workbook that it comes from, and the key of their column.
    records: Sequence[Record] = ()
    key: str = ""
    # A parameter that is monitored is listed too, since it may stand in place of one that was fixed.
    is_monitored: bool = False
    # For a value that is worked out and not typed: the column and the rows that it is in proportion to.
    worked_from: tuple[Column, Sequence[int]] | None = None


@dataclass
class Calculation:
    inputs: Inputs
    findings: Findings
    period: Span | None = None
    window: Span | None = None
    tables: list[Table[Any]] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    interpretations: dict[Interpretation, None] = field(default_factory=dict)
    # Where the result knowingly departs from a text.
    deviations: list[Deviation] = field(default_factory=list)
    shared_explanations: list[SharedExplanation] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    # The Summary: its table by year, and figures to go under it.
    by_year: list[YearColumn] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    contributors: ReportTable | None = None
    by_financial_year: ReportTable | None = None
    by_group: ReportTable | None = None
    # The readings that a verifier should check first. They are worked out only when a result is written.
    review_evidence: Callable[[], EvidenceReview] | None = None
    # Each unit's tonnes over the period, before leakage and the size limit.
    by_unit: dict[str, float] = field(default_factory=dict)
    # The tables for the forms, and the values applied of each data/parameter table, by its symbol.
    reports: list[ReportTable] = field(default_factory=list)
    applied: dict[str, list[Figure]] = field(default_factory=dict)
    # Tables for the Word report alone, whose reader does not have the workings: the buildings, for example.
    listings: list[ReportTable] = field(default_factory=list)
    # What the following period must keep. It is worked out only when it is asked for.
    fixed_values: Callable[[], list[FixedValue]] = list
    # Those of them that a step works out on its way, such as the baseline's degree days.
    fixed_by_steps: list[FixedValue] = field(default_factory=list)
    # The PDD's estimate for the days of the period, if every year has one.
    estimated: Expr | None = None
    # Calculates other inputs by the same methodology, to price a change that no formula follows.
    calculate_another: "Callable[[Inputs, Findings], Calculation] | None" = None

    @property
    def is_estimate(self) -> bool:
        return bool(self.inputs.project["purpose"] == "ex ante")

    @property
    def years(self) -> list[int]:
        """The rows of `by_year`."""
        return list(self.period.years) if self.period and self.by_year else []

    @property
    def total_reductions(self) -> float:
        """The reductions of all years in tonnes, before any cap. Only a methodology has them; a tool has none."""
        return float(next(column.total.value for column in self.by_year if column.key == "reductions"))

    def table(
        self, name: str, title: str, rows: Iterable[Row], about: Subject = Subject.EMISSIONS
    ) -> Table[Row]:
        """Add an empty table of workings with these rows, and return it."""
        table = Table(name, title, rows, about)
        self.tables.append(table)
        return table

    def interpret(self, topic: str, text: str, ref: str = "") -> None:
        """Record for Audit a choice that xlcalc made where the text `ref` leaves one open."""
        self.interpretations[Interpretation(topic, text, ref)] = None

    def repeat_with(self, calculate: "Callable[[Inputs, Findings], Calculation]") -> None:
        """Record the function that works this calculation out again from other inputs."""
        self.calculate_another = calculate

    def hand_on(self, fixed_values: Callable[[], list[FixedValue]]) -> None:
        """Record the function that lists the values which stay fixed in later periods."""
        self.fixed_values = fixed_values

    def expect(self, estimated: Expr | None) -> None:
        """Record the tonnes that the design document estimated, if it gave any."""
        self.estimated = estimated

    def offer_evidence(self, review: Callable[[], EvidenceReview]) -> None:
        """Record the function that ranks the readings for the verifier. It is called only when a result is written."""
        self.review_evidence = review

    def total_by_group(self, table: ReportTable) -> None:
        """Record the table of tonnes by group, for Summary."""
        self.by_group = table

    def rest_on(self, window: Span | None) -> None:
        """Record the baseline period, if there is one."""
        self.window = window

    def show_by_financial_year(self, totals: ReportTable) -> None:
        """Record the table that Summary shows under the calendar years."""
        self.by_financial_year = totals

    def rank_units(self, tonnes: dict[str, float], largest: ReportTable) -> None:
        """Record the tonnes of every building or farm by its ID, and the table of the largest for Summary."""
        self.by_unit = tonnes
        self.contributors = largest

    def workings(self) -> list[Table[Any]]:
        """Return the tables that calculate something for this workbook."""
        return [table for table in self.tables if any(column.expr is not None for column in table.columns)]

    def defaults(self) -> list[Default]:
        """Return every default and conversion that a formula refers to."""
        steps = (column.expr for table in self.tables for column in table.columns)
        return list(dict.fromkeys(found for expr in steps if expr is not None for found in expr.defaults()))
