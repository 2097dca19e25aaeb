"""What every step of one calculation has to hand."""

import math
from collections.abc import Callable
from datetime import date
from functools import cached_property

from xlcalc.model.calculation import Calculation, Figure
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.findings import Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs
from xlcalc.model.years import Calendar
from xlcalc.schema.conditions import FUEL_METERS
from xlcalc.schema.findings.project import FUEL_UNUSED, NOT_COMPUTABLE
from xlcalc.schema.spec import ParameterSpec, Template
from xlcalc.schema.standards import standard_named
from xlcalc.steps.inputs import timeline
from xlcalc.steps.inputs.checks import Checks
from xlcalc.steps.inputs.crediting_period import check_crediting_period
from xlcalc.steps.inputs.derived import Deriver
from xlcalc.steps.inputs.doubts import Doubts, Rulings
from xlcalc.steps.inputs.fuels.book import FuelBook
from xlcalc.steps.inputs.fuels.moisture import question_fractions, question_own_moisture
from xlcalc.steps.inputs.fuels.ranges import fuel_range_tests
from xlcalc.steps.inputs.fuels.rows import read_fuels
from xlcalc.steps.inputs.fuels.sources import FuelSources
from xlcalc.steps.inputs.own_amounts import question_other_sheets, question_own_columns
from xlcalc.steps.inputs.parameter_book import ParameterBook
from xlcalc.steps.inputs.parameter_rows import FRACTION, read_parameters
from xlcalc.steps.inputs.ranges import check_ranges
from xlcalc.steps.inputs.unread_columns import question_unread_columns


class CannotGoOnError(Exception):
    """An error that is already among the findings leaves nothing more to be checked."""


class Context:
    """The calculation so far, with the checks and the books of parameters and fuels that steps consult."""

    def __init__(
        self,
        calculation: Calculation,
        template: Template,
        parameters: ParameterBook,
        fuels: FuelBook,
        make_deriver: Callable[["Context"], Deriver],
        rulings: Rulings,
    ) -> None:
        self.calculation = calculation
        self.template = template
        self.checks = Checks(calculation)
        self.doubts = Doubts(calculation, self.checks, rulings)
        self.parameters = parameters
        self.fuels = fuels
        self._make_deriver = make_deriver
        self.inputs = calculation.inputs
        self.findings = calculation.findings
        self.table = calculation.table
        self.interpret = calculation.interpret
        self.project = project = self.inputs.project
        self.calendar = timeline.calendar_of(project)
        # The kind of year that a blank baseline period is three of. The readings may change it.
        self.blank_baseline_in = Calendar()
        self.ex_ante = calculation.is_estimate
        self.programme: bool = project["programme"] == "yes"
        self.gaps_allowed: bool = project["missing_data"] == "no credit"
        self.missing_data: str | None = None if project["missing_data"] == "stop" else project["missing_data"]
        self.gwp_set: str = project["gwp_set"] or standard_named(project["standard"]).gwp_set
        # What the tools that a workbook uses ask it to attest, besides the methodology.
        self.tool_conditions: set[str] = set()
        # Checks that need the finished claim. They run only if there is no error.
        self.last_checks: list[Callable[[], None]] = []

    @cached_property
    def deriver(self) -> Deriver:
        """Works out the factors that Parameters gives as words."""
        return self._make_deriver(self)

    def applied(self, spec: ParameterSpec, label: str, value: Expr, unit: str | None = None) -> None:
        """Adds a value to those that the parameter's table shows in the report."""
        if value.applies:
            figure = Figure(label, value, spec.data_unit if unit is None else unit)
            self.calculation.applied.setdefault(spec.symbol, []).append(figure)

    def _usable(self, span: Span | None) -> Span:
        if span is None or any(sheet.unreadable for sheet in self.inputs.sheets.values()):
            raise CannotGoOnError
        return span

    @cached_property
    def period(self) -> Span:
        return self._usable(self.calculation.period)

    @cached_property
    def pieces(self) -> list[Span]:
        """The monitoring period, cut at each New Year and wherever a financial year starts."""
        return self.calendar.pieces(self.period)

    @cached_property
    def year_shares(self) -> Calendar:
        """The years of which a day of the monitoring period is a share."""
        return self.calendar.for_shares_of(self.period)

    def year_days(self, day: date) -> Span:
        """The days of the project's year around `day` that lie in the same period: monitoring or baseline."""
        year = self.calendar.year_of(day)
        for span in (self.calculation.period, self.calculation.window):
            if span and span.first <= day <= span.last:
                return Span(max(span.first, year.first), min(span.last, year.last))
        return year

    def piece_at(self, day: date) -> Span:
        """Those of the `year_days` that lie in the calendar year of `day`."""
        first, last = self.year_days(day)
        return Span(max(first, date(day.year, 1, 1)), min(last, date(day.year, 12, 31)))

    def take_financial_years_as_baseline(self) -> None:
        """Makes a blank baseline period the three financial years before the start."""
        self.blank_baseline_in = self.calendar

    def use_window(self) -> None:
        """Reads the baseline window. A workbook that has no use for one is not held to its rules."""
        window = timeline.read_window(
            self.project, self.findings, self.blank_baseline_in, *self.template.window_years
        )
        self.calculation.rest_on(window)

    @cached_property
    def window(self) -> Span:
        return self._usable(self.calculation.window)

    @cached_property
    def period_years(self) -> Expr:
        return timeline.length_in_years(self.calculation, "Period", self.period)

    @cached_property
    def window_years(self) -> Expr:
        return timeline.length_in_years(self.calculation, "Baseline", self.window)

    @cached_property
    def window_mean(self) -> timeline.WindowMean:
        return timeline.WindowMean(self.calculation, self.window, self.window_years)

    def close(self) -> None:
        """The checks that can only be made once every step has had its turn."""
        self.parameters.close()
        self.fuels.close()
        for record, spec in self.parameters.used():
            label = ", ".join(str(part) for part in (record["applies_to"], record["year"]) if part)
            unit = FRACTION if spec.data_unit == "%" else self.parameters.unit(record, spec) or spec.data_unit
            self.applied(spec, label or "All", self.parameters.value(record, spec), unit)
        if not self.findings.has_errors:
            self._refuse_undefined_numbers()
        self.doubts.settle()
        if self.findings.has_errors:
            return
        question_unread_columns(self.template, self.inputs, self.checks)
        question_own_moisture(self.inputs, self.checks)
        question_fractions(self.fuels, self.checks)
        if "Readings" in self.inputs.sheets:
            for fuel in self.fuels.unused():
                message = f"{fuel.name} is on Fuels, but nothing that counts burns it. Add its readings, or delete it."
                about = fuel.name, None
                self.checks.needs_explaining(FUEL_UNUSED, fuel.first.place("fuel"), message, about)
            question_own_columns(self.inputs, self.checks)
            question_other_sheets(self.inputs, self.checks)
        for check in self.last_checks:
            check()
        self.checks.close()

    def _refuse_undefined_numbers(self) -> None:
        for table in self.calculation.tables:
            for column in table.columns:
                finite = [type(value) is not float or math.isfinite(value) for value in column.values]
                if all(finite):
                    continue
                row = finite.index(False)
                labels = (str(c.values[row]) for c in table.columns[:2] if c.expr is None and not c.is_date)
                message = (
                    f'"{column.description}" cannot be worked out for {", ".join(labels) or table.name}: it '
                    "divides by zero or overflows. Look for a 0, a 100% or a huge number among its inputs."
                )
                self.findings.report(NOT_COMPUTABLE, self.project.place("methodology"), message)
                return


def open_context(
    inputs: Inputs,
    findings: Findings,
    template: Template,
    deriver: Callable[[Context], Deriver],
    rulings: Rulings | None = None,
) -> Context:
    """Reads and checks what every methodology starts from: the parameters, the fuels and the period."""
    rows = read_parameters(inputs["Parameters"], template.parameters, findings)
    calculation = Calculation(inputs, findings, timeline.read_period(inputs.project, findings))
    check_crediting_period(inputs.project, calculation.period, findings)
    fuels = read_fuels(inputs["Fuels"], findings, calculation.period, timeline.calendar_of(inputs.project))
    parameters = ParameterBook(calculation, rows)
    parameters.allow(fuel.name for fuel in fuels)
    context = Context(calculation, template, parameters, fuels, deriver, rulings or {})
    if FUEL_METERS.code in {each.code for each in template.conditions}:
        FuelSources(calculation, context.checks, context.doubts).check(fuels)
    check_ranges(calculation, context.checks, [*parameters.range_tests(), *fuel_range_tests(fuels)])
    return context
