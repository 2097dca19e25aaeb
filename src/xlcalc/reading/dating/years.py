"""Years that are not calendar years: 2019-20, and the typical year of an estimate."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from xlcalc.model.names import fold, skeleton
from xlcalc.model.periods import DAY, EACH_YEAR, FinancialYear, Span, TypicalMonth, is_twofold
from xlcalc.model.records import Record
from xlcalc.reading.cells import CellError, quoted
from xlcalc.reading.dating.dates import YEARS, full_year
from xlcalc.reading.numbers import western
from xlcalc.schema import project
from xlcalc.schema.findings import reading as codes

_MARK = r"(?:f\.? ?y\.?|(?:financial|fiscal) year)"
_TWO_YEARS = re.compile(rf"({_MARK})?[ :-]*(\d{{4}}|\d\d) ?[-/_] ?(\d{{4}}|\d\d) ?({_MARK})?")
_ONE_YEAR = re.compile(rf"{_MARK}[ :'-]*(\d{{4}}|\d\d)")
_EACH_YEAR = ("eachyear", "everyyear")
# How a result writes a cell that stood under a month's header in a row for each year.
_TYPICAL_MONTH = re.compile(rf"([12]\d{{3}})-(0[1-9]|1[0-2]){re.escape(TypicalMonth.SUFFIX)}")


def first_year(text: str) -> int | None:
    """2019 of a text such as 2019-20 or FY 2019/20."""
    found = _TWO_YEARS.fullmatch(fold(western(text[:40])))
    if not found or (len(found[2]) == 2 and not (found[1] or found[4])):
        return None
    year = full_year(found[2])
    return year if year in YEARS and str(year + 1).endswith(found[3]) else None


class YearRules(NamedTuple):
    """What the Project sheet says about the years on the other sheets."""

    first_month: int | None = None
    is_estimate: bool = False
    period: Span | None = None

    @classmethod
    def of(cls, fields: Record) -> "YearRules":
        month = fields[project.FINANCIAL_YEAR.key]
        ends = fields[project.PERIOD_START.key], fields[project.PERIOD_END.key]
        return cls(
            project.MONTHS.index(month) + 1 if month else None,
            fields[project.PURPOSE.key] == "ex ante" or project.PURPOSE.key in fields.unreadable,
            Span(*ends) if all(ends) else None,
        )

    def read(self, header: str, text: str) -> Span | None:
        """The financial or typical year that `text` names, if it names one."""
        said = f"{header} is {quoted(text)}"
        month = _TYPICAL_MONTH.fullmatch(text)
        if month or skeleton(text) in _EACH_YEAR:
            if self.is_estimate and month:
                return TypicalMonth(*Span.of_month(int(month[1]), int(month[2])))
            if self.is_estimate:
                return EACH_YEAR
            raise CellError(
                codes.EACH_YEAR_NOT_ESTIMATE,
                f"{said}, which only an estimate may use. Give each year its own row; or, for an estimate, "
                f'set "{project.PURPOSE.header}" on {project.SHEET} to ex ante.',
            )
        if found := _ONE_YEAR.fullmatch(fold(text)):
            named = full_year(found[1])
            ways = (f"FY {year}-{(year + 1) % 100:02}" for year in (named - 1, named))
            raise CellError(
                codes.YEAR_UNREADABLE, f"{said}, which may mean {' or '.join(ways)}. Write one of those."
            )
        if (year := first_year(text)) is None:
            return None
        if self.first_month is None:
            raise CellError(
                codes.FINANCIAL_YEAR_UNKNOWN,
                f"{said}, a financial year. "
                f'On {project.SHEET}, set "{project.FINANCIAL_YEAR.header}" to its month, such as April.',
            )
        if self.first_month == 1:
            raise CellError(
                codes.FINANCIAL_YEAR_UNKNOWN,
                f'{said}, but "{project.FINANCIAL_YEAR.header}" on {project.SHEET} is January. '
                "Correct that month, or write calendar years like 2021.",
            )
        return FinancialYear.starting(year, self.first_month)

    def may_be_financial(self, value: object, text: str) -> bool:
        """Whether a cell that was read as a month, such as 2011-12, could be one of this project's years."""
        is_month = type(value) is Span and is_twofold(value)
        return is_month and self.first_month not in (None, 1) and first_year(text) is not None

    def month_or_year(self, month: Span, *pools: Iterable[object]) -> Span | CellError:
        """What such a cell is, by the first of these groups of other cells that shows it."""
        assert self.first_month
        year = FinancialYear.starting(month.first.year, self.first_month)
        for pool in pools:
            shown = _shows_years(
                month, [value for value in pool if isinstance(value, Span) and value != month]
            )
            if shown is not None:
                return year if shown else month
        return CellError(
            codes.DATE_AMBIGUOUS,
            f'"{month.first.isoformat()[:7]}" may be a month or a financial year; no other cell shows '
            f"which. Write {month.first:%b %Y} or {year}.",
        )


CALENDAR_YEARS = YearRules()


def _shows_years(month: Span, others: Collection[Span]) -> bool | None:
    months = [span for span in others if type(span) is Span and span.is_month]
    if any(month.first - DAY == span.last or month.last + DAY == span.first for span in months):
        return False
    if any(isinstance(span, FinancialYear) for span in others):
        return True
    # 2009-10, 2010-11 and 2011-12 are years in a row, not every thirteenth month.
    return all(map(is_twofold, months)) if months else None
