"""What a verifier should see first: what departs from the text, is deducted, is explained or is open."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xlcalc.model.calculation import Calculation
from xlcalc.model.expressions.expr import Column
from xlcalc.model.expressions.links import all_rows
from xlcalc.model.findings import Effect, RunFinding
from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.schema.sheets.statements import EXPLANATIONS
from xlcalc.writing.result.flow import behind_the_claim
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout
from xlcalc.writing.toolkit.page import Styled
from xlcalc.writing.toolkit.values import Formula, Link

# By the symbol of the step that has a value in just those rows.
_ADJUSTMENTS = {
    "dQ_cal": "adjusted conservatively for a meter's error",
    "r_max": "missing, and filled at the highest daily rate",
    "r_filled": "filled conservatively, for a gap or a reading set aside",
}
# Less than this shows as 0.00.
_LEAST_TONNES = 0.005
_TONNES, _COUNT = styles.CELL.figure("#,##0.00"), styles.CELL.figure("#,##0")


class Point(NamedTuple):
    words: str
    where: Link | str
    figure: Styled | None = None


def is_adjustment(column: Column) -> bool:
    return column.symbol in _ADJUSTMENTS


def deviations(calculation: Calculation) -> list[Point]:
    """One point for each kind of deviation, with its tonnes."""
    points = []
    for kind, alike in grouped(calculation.deviations, lambda one: one.kind).items():
        cases = "1 case" if len(alike) == 1 else f"{len(alike):,} cases"
        tonnes = sum(one.size or 0 for one in alike)
        words = f"{kind.name}: {cases}, with {tonnes:,.2f} t {kind.tonnes_are}. See Deviations."
        points.append(Point(words, kind.ref))
    return points


def deductions(calculation: Calculation, layout: Layout) -> Iterator[Point]:
    """The tonnes that each cause takes off over the period. A line that is carried down is no deduction."""
    lines = {column for section in calculation.sections for column in (*section.lines, section.total)}
    lines |= {column.column for column in calculation.by_year}
    # What only brings the reported baseline into line with the reductions takes nothing off the claim.
    claimed = behind_the_claim(calculation)
    for column in dict.fromkeys(column for section in calculation.sections for column in section.deductions):
        if (
            column in claimed
            and column not in lines
            and any(abs(value or 0) >= _LEAST_TONNES for value in column.values)
        ):
            total = Styled(layout.formula(all_rows(column.home).sum(column)), _TONNES)
            yield Point(f"{column.description} ({column.ref})", layout.link(column), total)


def adjusted_readings(calculation: Calculation, layout: Layout) -> Iterator[Point]:
    columns = (column for table in calculation.workings() for column in table.columns)
    for column in filter(is_adjustment, columns):
        rows = [row for row, value in enumerate(column.values) if value is not None]
        count = Formula(f"COUNT({layout.link(column).target})", len(rows))
        words = f"{column.home.name} {_ADJUSTMENTS[column.symbol]}"
        yield Point(words, layout.spot(column).link(rows[0]), Styled(count, _COUNT))


def open_findings(calculation: Calculation) -> list[RunFinding]:
    return [finding for finding in calculation.findings if finding.effect is not Effect.NOTE]


def explained_findings(calculation: Calculation) -> list[RunFinding]:
    """An explanation turns a gap or a unit left out into a note, which the verifier must still see."""
    explanations = calculation.inputs.sheets.get(EXPLANATIONS.name, ())
    codes = {fold(record["code"] or "") for record in explanations}
    return [one for one in calculation.findings if one.effect is Effect.NOTE and fold(one.code) in codes]


def by_kind(findings: Iterable[RunFinding], layout: Layout) -> Iterator[tuple[RunFinding, Point]]:
    """One point for each kind of finding, so that a long run of one kind hides no other."""
    for first, *others in grouped(findings, lambda finding: (finding.code, finding.effect)).values():
        more = f" (And {len(others):,} more of this kind.)" if others else ""
        yield first, Point(first.message + more, layout.moved(first.place))
