"""The layout with a row for each series and year, and the months across the columns."""

from collections.abc import Sequence
from dataclasses import replace

from xlcalc.model.periods import FinancialYear, Span
from xlcalc.schema import project
from xlcalc.schema.sheets.columns import year_column
from xlcalc.schema.spec import ColumnSpec, Kind
from xlcalc.writing.template.blueprint import Blueprint, Row, ShownSheet

_EVIDENCE = "evidence"
_YEAR = replace(year_column("A calendar year (2021) or a financial year (2021-22)."), width=11)
_MONTH_HINT = "The amount for that month. A blank is a gap: enter 0 where nothing was used."
# These belong to one bill, and cannot hold for each month of a row.
_OF_ONE_BILL = ("to", "days", "invoiced", "estimated", "estimated_by", "digits", "delivered")


def with_months_across(plan: Blueprint) -> Blueprint:
    month = plan.project.values.get(project.FINANCIAL_YEAR.key)
    first = project.MONTHS.index(month) + 1 if month else 1
    return plan._replace(sheets=[_across(sheet, first) for sheet in plan.sheets])


def _across(sheet: ShownSheet, first: int) -> ShownSheet:
    """Rows that are not whole months stay as they are, in columns to the right."""
    if not sheet.spec.across:
        return sheet
    own = (*sheet.spec.across, *_OF_ONE_BILL)
    rows = _folded(sheet.rows, *sheet.spec.across, first)
    names = (*project.MONTHS[first - 1 :], *project.MONTHS[: first - 1])
    months = [ColumnSpec(name, name[:3], Kind.NUMBER, _MONTH_HINT, required=True, width=9) for name in names]
    filled = {key for row in rows for key, value in row.items() if value is not None}
    filled.update(sheet.spec.across if sheet.spec.across[0] in filled else ())
    labels = [replace(c, width=min(c.width, 14)) for c in sheet.columns if c.required and c.key not in own]
    rest = [
        # A row's evidence may name twelve bills.
        replace(c, required=False, width=110 if c.key == _EVIDENCE and c.key in filled else c.width)
        for c in sheet.columns
        if (c.key in filled if c.key in own else not c.required)
    ]
    spec = replace(sheet.spec, purpose="A row for each item and year. A blank month is a gap, never zero.")
    return ShownSheet(spec, [*labels, _YEAR, *months, *rest], rows, ())


def _folded(rows: Sequence[Row], time: str, quantity: str, first: int) -> list[Row]:
    lines: dict[object, dict[str, object]] = {}
    for number, row in enumerate(rows):
        month = row.get(time)
        is_one_bill = any(row.get(key) is not None for key in _OF_ONE_BILL)
        if is_one_bill or not (isinstance(month, Span) and month.is_month):
            lines[number] = dict(row)
            continue
        start = month.first.year - (month.first.month < first)
        name = project.MONTHS[month.first.month - 1]
        labels = {key: value for key, value in row.items() if key not in (time, quantity, _EVIDENCE)}
        labels[_YEAR.key] = start if first == 1 else FinancialYear.starting(start, first)
        line = lines.setdefault(frozenset(labels.items()), labels)
        if name in line:
            lines[number] = dict(row)
            continue
        line[name] = row.get(quantity)
        documents = [*str(line.get(_EVIDENCE) or "").split("; "), str(row.get(_EVIDENCE) or "")]
        line[_EVIDENCE] = "; ".join(dict.fromkeys(filter(None, documents))) or None
    return list(lines.values())
