"""From each year's baseline, project emissions and leakage to the tonnes that may be claimed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce

from xlcalc.model.calculation import Figure, Section, YearColumn
from xlcalc.model.expressions.cases import Nothing, first_of, less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import at_most, maximum, round_down, settled, share
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.schema.findings.claim import ABOVE_ESTIMATE, ESTIMATE_MISSING
from xlcalc.schema.parameters import ER_DEFICIT, ER_PDD
from xlcalc.steps.claim.estimate import COMPARISON, add_estimates
from xlcalc.steps.claim.financial_years import PieceTotals, credit_financial_years
from xlcalc.steps.claim.reports import add_reports
from xlcalc.steps.claim.size_limit import SIZE, check_size, over_the_limit
from xlcalc.steps.claim.so_far import add_claims_so_far
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.year_rows import PeriodCuts, YearRows, cut_period

_WHOLE = rule("whole tonnes")


@dataclass(frozen=True)
class Years:
    """The table that adds everything up by calendar year. Its sections are the methodology's outline."""

    context: Context
    cuts: PeriodCuts

    @property
    def table(self) -> Table[int]:
        return self.cuts.calendar.table

    @property
    def fraction(self) -> Column:
        """The share of its year that the period covers, for a part year."""
        return self.cuts.calendar.fraction

    def list_lines(self, title: str, *lines: Column) -> None:
        """Adds the next section of the outline: lines that are not added together, such as energy and factors."""
        self.context.calculation.sections.append(Section(title, lines))

    def add_up(
        self,
        symbol: str,
        description: str,
        parts: Sequence[Column],
        deductions: Sequence[Column] = (),
        *,
        ref: str,
    ) -> Column:
        """Adds the next section of the outline: tonnes, and what is taken off them. Returns their total."""
        net = reduce(less, deductions, first_of(plus(Nothing("tCO2"), *parts), 0))
        total = self.table.add(symbol, description, unit="tCO2", ref=ref, expr=net)
        self.context.calculation.sections.append(Section(description, parts, deductions, total))
        return total

    def summarise(
        self,
        key: str,
        header: str,
        column: Column,
        name: str = "",
        total: Expr | None = None,
        unit: str = "tCO2",
    ) -> None:
        """Puts a column into the Summary's table."""
        total = all_rows(self.table).sum(column) if total is None else total
        average = total / self.context.period_years
        self.context.calculation.by_year.append(YearColumn(key, header, column, total, average, name, unit))

    def show(self, label: str, column: Column) -> None:
        """Puts a column's total under the Summary's table."""
        self.context.calculation.figures.append(Figure(label, all_rows(self.table).sum(column), "tCO2e"))

    def credit(
        self,
        *,
        baseline: Column,
        project: Column,
        leakage: Expr,
        saved: Expr,
        ref: str,
        limit_ref: str,
        by_piece: Callable[[], PieceTotals],
        gains: Sequence[Column] = (),
        deductions: Sequence[Column] = (),
    ) -> None:
        """Ends the outline. `saved` is the MWh that the size limit counts, in each of the years that are tested.

        `by_piece` is asked only where the project has financial years.
        Where a text prints its reductions, they are `gains`, and those less `deductions` take the place of
        `baseline` less `project`. The two ways give the same tonnes.
        """
        context = self.context
        table = self.table
        leakage = table.add("LE_y", "Leakage", unit="tCO2", ref=ref, expr=first_of(leakage, 0))
        given_up = context.doubts.deduction(table)
        if given_up.applies:
            words = "Baseline emissions, less the tonnes in doubt that are not claimed"
            baseline = self.add_up("BE_net,y", words, [baseline], [given_up], ref=given_up.ref)
            deductions = [*deductions, given_up]
        if not gains:
            gains = [baseline]
            deductions = [project]
        reductions = self.add_up("ER_y", "Emission reductions", gains, [*deductions, leakage], ref=ref)
        cuts = self.cuts
        tested = cuts.tested
        in_pieces = in_tested = reductions
        if cuts.financial:
            in_pieces, in_financial = credit_financial_years(cuts, by_piece(), given_up)
            in_tested = in_financial if tested is cuts.financial else reductions
        estimates = add_estimates(cuts)
        estimate = estimates[table]
        size = check_size(context, tested.table, tested.fraction, saved, limit_ref)
        excess = over_the_limit(context, tested.table, size, in_tested, estimates[tested.table])
        if tested is not cuts.calendar and excess.applies:
            excess = _by_vintage(cuts, excess, in_tested, in_pieces)
        excess = table.add("dER_size", "Above the size limit", unit="tCO2", ref=SIZE, expr=excess)
        whole = _in_whole_tonnes(self, reductions, excess)
        self.list_lines(size.title, *size.lines)
        self.list_lines("Comparison with the PDD", estimate)
        if any(isinstance(row["year"], int) for row in context.parameters.given(ER_PDD)):
            _compare(cuts, cuts.calendar, reductions, estimate)
        else:
            _compare(cuts, tested, in_tested, estimates[tested.table])
        summarise = partial(self.summarise, unit="tCO2e")
        summarise("baseline", "Baseline emissions", baseline)
        summarise("project", "Project emissions", project)
        summarise("leakage", "Leakage", leakage)
        summarise("reductions", "Emission reductions", reductions, "ER_total")
        header = "Rounded down" if context.ex_ante else "Claimable"
        claim = _for_the_period(self, whole)
        summarise("claimable", header, whole, "ER_claimable", claim)
        add_reports(context, table, reductions, estimate)
        add_claims_so_far(context, claim, estimate)


def open_years(context: Context) -> Years:
    """Returns the empty table of years. Fill it section by section, and finish it with `credit` or `summarise`."""
    return Years(context, cut_period(context))


def _by_vintage(cuts: PeriodCuts, excess: Expr, reductions: Column, in_pieces: Column) -> Expr:
    """What a financial year loses to the size limit comes off its two vintages in proportion to their reductions."""
    years = cuts.tested
    lost = years.table.add("dER_FY", "Above the size limit", unit="tCO2", ref=SIZE, expr=excess)
    of_year = cuts.pieces.link(years)
    part = share(of_year(lost), of_year(reductions)) * in_pieces
    part = cuts.pieces.table.add("dER_part", "Above the size limit", unit="tCO2", ref=SIZE, expr=part)
    return cuts.calendar.total(cuts.pieces, part)


def _in_whole_tonnes(years: Years, reductions: Column, excess: Column) -> Column:
    context = years.context
    step = years.table.steps(_WHOLE)
    capped = less(reductions, excess)
    symbol, words = ("ER_whole,y", "Estimate in whole tonnes") if context.ex_ante else ("CER_y", "Claimable")
    whole = step(symbol, words, "tCO2", round_down(capped))
    rest = step("dER_round", "Rounding down to a whole tonne", "tCO2", settled(capped - whole))
    context.calculation.sections.append(Section(words, [reductions], [excess, rest], whole))
    return whole


def _compare(cuts: PeriodCuts, years: YearRows, reductions: Column, estimate: Column) -> None:
    context = cuts.context
    table = years.table
    pieces = {years.row_of(days): days for days in context.pieces}
    context.checks.add(
        ABOVE_ESTIMATE,
        table,
        "The reductions are no higher than the PDD's estimate",
        passes=at_most(reductions, estimate),
        ref=COMPARISON,
        place=lambda year: (context.parameters.find(ER_PDD, (), pieces[year]) or context.project).place(
            "value"
        ),
        message=lambda year: (
            f"The reductions of {year}, {table.value(reductions, year):,.2f} t, exceed the PDD's estimate "
            f"of {table.value(estimate, year):,.2f} t for the same days."
        ),
        about=lambda year: (None, year),
    )
    lacking = [str(year) for year in table.rows if table.value(estimate, year) is None]
    if lacking and not context.ex_ante:
        message = (
            "The PDD's estimate is missing, and the monitoring report must compare the result with it. "
            f"Enter ER_PDD for {', '.join(lacking)} on Parameters."
        )
        context.findings.report(ESTIMATE_MISSING, context.parameters.place_for(ER_PDD), message)


def _for_the_period(years: Years, whole: Column) -> Expr:
    """The years' whole tonnes, less any deficit, and never below 0."""
    context = years.context
    book = years.context.parameters
    title = "The sum of the years." if context.ex_ante else "The sum of the years, after any deficit."
    table = context.table("Whole period", title, ["All years"], Subject.RESULT)
    table.label("Of", lambda row: row)
    step = table.steps(_WHOLE)
    summed = step("ER_sum", "Whole tonnes of all years", "tCO2", all_rows(years.table).sum(whole))
    brought = book.values(table, ER_DEFICIT, lambda row: book.find(ER_DEFICIT))
    brought = step("ER_DEFICIT", "Deficit brought forward", "tCO2", brought)
    net = less(summed, brought)
    symbol = "ER_whole" if context.ex_ante else "CER"
    total = step(symbol, f"{whole.description}, never below 0", "tCO2", maximum(0, round_down(net)))
    # An estimate carries nothing forward, but still shows what its floor of 0 hides.
    words = "Net increase in emissions, if any" if context.ex_ante else "Deficit to carry forward"
    left = step("ER_left", words, "tCO2", maximum(0, 0 - net))
    context.calculation.sections += [Section("", [summed], [brought], total), Section("", [left])]
    context.calculation.figures.append(Figure(words, cell(left), "tCO2e", "ER_deficit_left"))
    context.interpret(
        "Whole tonnes",
        "Each year's reductions are rounded down to a whole tonne. A rise in emissions, whether in "
        "one building, one year or an earlier period, is deducted from the other reductions. The "
        "total is never below 0.",
    )
    return cell(total)
