"""From one cell to the value that its column's kind asks for."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from datetime import date
from functools import cached_property

from xlcalc.model import units
from xlcalc.model.digits import without_noise
from xlcalc.model.names import did_you_mean, fold, skeleton
from xlcalc.model.records import Percent
from xlcalc.model.unit_names import UnitError
from xlcalc.reading.cells import (
    UNCALCULATED,
    Broken,
    Cell,
    CellError,
    CellValue,
    Percentage,
    Period,
    quoted,
    settled,
    text_of,
)
from xlcalc.reading.dating.times import TimeReader
from xlcalc.reading.dating.years import CALENDAR_YEARS, YearRules
from xlcalc.reading.numbers import number_readings, split_percent
from xlcalc.schema.column_names import says_estimated
from xlcalc.schema.findings import reading as codes
from xlcalc.schema.spec import DATE_KINDS, NUMBER_KINDS, WORD_KINDS, ColumnSpec, Kind

# Portfolio Manager's blank.
NOT_AVAILABLE = "not available"

_ERROR_TEXT = re.compile(r"#(?:N/A|NAME\?|(?:NULL|DIV/0|VALUE|REF|NUM|SPILL|CALC|ERROR)!)|Err:\d{3}|#{3,}")
_PLACEHOLDER = re.compile(r"n/a|n\.a\.?|[-–—−?]+", re.IGNORECASE)
_MOST_CHOICES_LISTED = 8
# Far beyond any real quantity, and far enough from overflow for all arithmetic on it.
# No real amount lies outside these, and sums of such numbers overflow or vanish.
SMALLEST, _LARGEST = 1e-30, 1e30


def holds_dates(column: ColumnSpec) -> bool:
    """Whether a column's cells may be days or months."""
    return column.kind in DATE_KINDS or column.finer or column.may_be_a_day


def conventions(cells: Iterable[Cell], readings: Callable[[str], Mapping[str, object]]) -> set[str]:
    """Returns the decimal marks, or the orders of day and month, that some of these cells prove.

    `readings` gives the ways in which a text can be read. A text with only one way proves that way.
    """
    found = (readings(text_of(cell)) for cell in cells if isinstance(cell, str))
    return {next(iter(ways)) for ways in found if len(ways) == 1}


class CellReader:
    """Reads the cells of one column. `shown` are the conventions that its other cells show."""

    def __init__(
        self, column: ColumnSpec, epoch: date, years: YearRules = CALENDAR_YEARS, shown: Collection[str] = ()
    ) -> None:
        self._column = column
        self._shown = shown
        self._times = TimeReader(column, shown, epoch, years)
        self._blanks = [NOT_AVAILABLE] * (column.is_new or column.kind not in WORD_KINDS)
        # What a logger writes in its last row.
        self._blanks += ["nan"] * column.blank_checked_later
        self._blanks += column.as_blank

    def read(self, cell: Cell) -> CellValue | CellError:
        try:
            return self._read(cell)
        except CellError as error:
            return error.with_traceback(None)

    def fits(self, cell: Cell) -> bool:
        return isinstance(self.read(cell), CellValue)

    def _read(self, cell: Cell) -> CellValue:
        column = self._column
        text = text_of(cell)
        # Free text is never calculated with, unless it is picked from a list.
        if column.kind is not Kind.TEXT or (isinstance(cell, Broken) and (column.required or column.choices)):
            self._refuse_stand_ins(cell, text)
        if not text or text.casefold() in self._blanks:
            return CellValue(None)
        if column.kind in WORD_KINDS:
            return CellValue(text)
        if column.kind is Kind.UNIT:
            return self._unit(text)
        if column.kind is Kind.CHOICE or (column.kind is Kind.VALUE and skeleton(text) in self._choices):
            return self._choice(text)
        if column.kind in NUMBER_KINDS:
            return CellValue(self._quantity(cell, text), text if isinstance(cell, str) else None)
        return self._times.read(cell, text)

    def _is(self, cell: Cell) -> str:
        return f"{self._column.header} is {quoted(cell)}"

    def _refuse_stand_ins(self, cell: Cell, text: str) -> None:
        column = self._column
        if cell == UNCALCULATED:
            raise CellError(
                codes.FORMULA_WITHOUT_VALUE,
                f"{column.header} is a formula whose value is not stored in the file. "
                "Open the workbook in Excel or LibreOffice, recalculate it and save it.",
            )
        if isinstance(cell, Broken) or _ERROR_TEXT.fullmatch(text):
            raise CellError(
                codes.ERROR_VALUE,
                f"{self._is(text)}, an error value. Correct the formula, or type the value.",
            )
        if _PLACEHOLDER.fullmatch(text) and text.lower() not in column.synonyms:
            zero = " (0 if there was none)" if column.kind is Kind.NUMBER and column.required else ""
            blank = "" if column.required else ", or clear the cell"
            raise CellError(
                codes.PLACEHOLDER, f"{self._is(text)}, which is not a value. Enter one{zero}{blank}."
            )

    def _unit(self, text: str) -> CellValue:
        try:
            units.parse(text)
        except UnitError as error:
            code = codes.UNIT_AMBIGUOUS if error.is_ambiguous else codes.UNIT_UNKNOWN
            raise CellError(code, str(error)) from None
        return CellValue(text)

    @cached_property
    def _choices(self) -> dict[str, str]:
        column = self._column
        spellings = {**column.synonyms, **{choice: choice for choice in column.choices}}
        return {skeleton(typed): choice for typed, choice in spellings.items() if choice in column.choices}

    def _choice(self, text: str) -> CellValue:
        choices = self._column.choices
        if choice := self._choices.get(skeleton(text)):
            return CellValue(choice, None if fold(text) == fold(choice) else text)
        if self._column.key == "estimated" and (is_estimate := says_estimated(text)) is not None:
            return CellValue("yes" if is_estimate else "no", text)
        listed = f"one of: {', '.join(choices)}" if len(choices) <= _MOST_CHOICES_LISTED else "on the list"
        advice = did_you_mean(text, (*choices, *self._column.synonyms)) or " Pick one from the drop-down."
        raise CellError(codes.CHOICE_UNKNOWN, f"{self._is(text)}, which is not {listed}.{advice}")

    def _quantity(self, cell: Cell, text: str) -> float:
        column = self._column
        number, is_percent = self._number(cell, text)
        if number < 0 and not column.may_be_negative:
            raise CellError(
                codes.NEGATIVE_VALUE,
                f"{self._is(text)}, but cannot be negative. Check the sign; "
                "subtract a correction from the entry that it corrects.",
            )
        if is_percent and column.kind is Kind.NUMBER:
            raise CellError(
                codes.NUMBER_UNREADABLE,
                f"{self._is(text)}, a percentage. Enter a plain number, in a cell formatted as a number.",
            )
        if is_percent and column.kind is not Kind.PERCENT:
            number = without_noise(number / 100)
        if column.kind is Kind.FRACTION and number > 1:
            raise CellError(
                codes.FRACTION_ABOVE_ONE,
                f"{self._is(text)}, but must be from 0 to 1. Write it like 0.9, or with its sign like 90%.",
            )
        return Percent(number) if is_percent and column.kind is Kind.VALUE else number

    def _number(self, cell: Cell, text: str) -> tuple[float, bool]:
        number = math.nan
        is_percent = False
        if isinstance(cell, Percentage):
            number = cell.points
            is_percent = True
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            number = cell
        elif isinstance(cell, str) and (ways := number_readings(text)):
            number = settled(ways, self._shown)
            is_percent = split_percent(text)[1]
            if number is None:
                small, large = map(text_of, sorted(ways.values(), key=abs))
                raise CellError(
                    codes.NUMBER_AMBIGUOUS,
                    f"{self._is(text)}, stored as text, which may mean {large} or {small}; the rest of the "
                    "column does not show which. Type it again as a number, without a thousands separator; "
                    "Replace (Ctrl+H) takes that out of a whole column.",
                )
        if 0 < abs(number) < SMALLEST:
            raise CellError(
                codes.NUMBER_UNREADABLE,
                f"{self._is(text)}, which is too small to use. If you mean 0, type 0.",
            )
        if abs(number) < _LARGEST:
            return number + 0.0, is_percent
        advice = " Enter the number alone, with no unit or remark."
        if isinstance(cell, date | Period):
            advice = " The cell holds a date: format it as a number and type the number again."
        elif self._column.kind is Kind.VALUE and self._column.choices:
            advice = did_you_mean(text, self._column.choices) or advice
        raise CellError(codes.NUMBER_UNREADABLE, f"{self._is(text)}, which is not a usable number.{advice}")
