"""The vocabulary in which templates are declared."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from xlcalc.model.findings import Effect

TEMPLATE_FORMAT = 1


class Kind(Enum):
    """What a cell holds, and the type that a record gets for it."""

    TEXT = auto()  # str: free text
    NAME = auto()  # str: an ID or a name that other sheets refer to; compare with names.fold
    NUMBER = auto()  # float
    FRACTION = auto()  # float from 0 to 1, typed as 0.9 or 90%
    PERCENT = auto()  # float in per cent under a header with (%): 0.5 and 0.5% both give 0.5
    VALUE = auto()  # float, Percent, or the str of one of `choices`
    YEAR = auto()  # int, FinancialYear or EACH_YEAR
    DATE = auto()  # date
    TIME = auto()  # Span (a year, a month or one day), FinancialYear, EACH_YEAR or Moment
    CHOICE = auto()  # str: one of `choices`, spelt as there
    UNIT = auto()  # str as typed, which units.parse accepts


WORD_KINDS = (Kind.TEXT, Kind.NAME)
NUMBER_KINDS = (Kind.NUMBER, Kind.FRACTION, Kind.PERCENT, Kind.VALUE)
DATE_KINDS = (Kind.DATE, Kind.TIME)


class Extra(Enum):
    """Parts of a template that `xlcalc new --with` adds. The reader always accepts them."""

    NEW_BUILDINGS = "new-buildings"
    SIMULATION = "simulation"
    SAMPLING = "sampling"
    PROGRAMME = "programme"
    CAPTIVE = "captive"
    GRID = "grid"
    BILLS = "bills"
    LOTS = "lots"
    MONTHS = "months"
    WEATHER = "weather"
    IMPORTS = "imports"
    EARLIER_PERIODS = "earlier-periods"
    # Never shown in this template, but read, so that filling it is not silently ignored.
    UNUSED = "unused"


EXTRA_PURPOSES = {
    Extra.NEW_BUILDINGS: "new buildings, against similar buildings or a simulation",
    Extra.SIMULATION: "years in which occupancy or weather left the range of paragraph 27",
    Extra.SAMPLING: "a sample that stands for a larger group",
    Extra.PROGRAMME: "a programme of activities, with upstream leakage",
    Extra.CAPTIVE: "a captive power plant's factor, worked out by TOOL05",
    Extra.GRID: "the grid's factor, worked out by TOOL07",
    Extra.BILLS: "dial readings, deliveries, peak and off-peak registers, and estimated bills",
    Extra.LOTS: "a register of coal or other fuel, with the date and the moisture of each lot",
    Extra.MONTHS: "readings with the months across the columns",
    Extra.WEATHER: "weather by month or day, to show that the savings are not the weather's",
    Extra.IMPORTS: "readings from CSV files, other workbooks or other sheets, read where they lie",
    Extra.EARLIER_PERIODS: "periods that were claimed before you began to use xlcalc",
}


@dataclass(frozen=True)
class ColumnSpec:
    """A column of an input sheet, or a field of the Project sheet."""

    key: str
    header: str
    kind: Kind
    hint: str
    required: bool = False
    # For CHOICE and VALUE, all that is allowed. For other kinds, what the drop-down offers.
    choices: tuple[str, ...] = ()
    # Other spellings of a choice, and the choice that each means.
    synonyms: Mapping[str, str] = field(default_factory=dict, hash=False)
    # Words, in lower case, that say what a blank means.
    as_blank: tuple[str, ...] = ()
    # A sheet and column whose entries the drop-down offers too.
    listed_on: tuple[str, str] | None = None
    other_headers: tuple[str, ...] = ()
    # What a blank means. The reader leaves a blank cell blank; a template shows a field's default.
    default: str | int | None = None
    may_be_negative: bool = False
    # Shown in a template only when one of these extras is asked for.
    extras: tuple[Extra, ...] = ()
    width: int = 14
    # A required column whose blanks the calculation judges. One of days may be absent beside other dates.
    blank_checked_later: bool = False
    # A YEAR that may also be a month or a day, as a Span, alone or with columns under `new_headers`.
    finer: bool = False
    # A YEAR that may also be one day, as a Span, which the calculation puts into its year.
    may_be_a_day: bool = False
    # A DATE that may be typed as a month or a year, and is then the last day of it.
    is_last_day: bool = False
    # Added after this format's first release, so a user's own column may have its name. That column is
    # still theirs if most of its entries do not fit.
    is_new: bool = False
    # Likewise new: other headers, taken only where the entries fit and the usual column does not prevail.
    new_headers: tuple[str, ...] = ()
    # A further test of a new column, on the sheet's cells by key, as typed. A blank is "".
    is_ours: Callable[[Mapping[str, Sequence[object]]], bool] | None = None


@dataclass(frozen=True)
class SheetSpec:
    name: str
    purpose: str
    columns: tuple[ColumnSpec, ...]
    # Keys whose values, taken together, may stand on one row only.
    unique: tuple[str, ...] = ()
    # Whether the workbook is useless without a row here.
    required: bool = False
    # The keys of the time and the quantity, if months may also run across the columns.
    across: tuple[str, str] | None = None
    extras: tuple[Extra, ...] = ()

    def column(self, key: str) -> ColumnSpec:
        return next(column for column in self.columns if column.key == key)

    @property
    def times(self) -> list[str]:
        """The keys that say which days a row covers: one, or its first and its last."""
        return [column.key for column in self.columns if column.kind is Kind.TIME or column.finer]

    @property
    def names(self) -> list[str]:
        """The keys that say which series a row belongs to."""
        return [column.key for column in self.columns if column.kind is Kind.NAME]

    @property
    def needed(self) -> dict[str, str]:
        """The headers of the required columns, by key."""
        return {column.key: column.header for column in self.columns if column.required}

    def changing(self, key: str, **changes: object) -> "SheetSpec":
        """This sheet with one column altered."""
        altered = replace(self.column(key), **changes)  # type: ignore[arg-type]
        return replace(self, columns=tuple(altered if old.key == key else old for old in self.columns))

    def showing_only_with(self, extras: tuple[Extra, ...], *keys: str) -> "SheetSpec":
        sheet = self
        for key in keys:
            sheet = sheet.changing(key, extras=extras)
        return sheet

    def without(self, *keys: str) -> "SheetSpec":
        return self.showing_only_with((Extra.UNUSED,), *keys)

    def adding(self, *columns: ColumnSpec) -> "SheetSpec":
        return replace(self, columns=(*self.columns, *columns))


@dataclass(frozen=True)
class ParameterSpec:
    """One data/parameter table. Its texts pre-fill a row of the Parameters sheet."""

    symbol: str
    description: str
    # The unit of the equations; what the user types is converted to it.
    unit: str
    # The unit that a template suggests.
    data_unit: str
    ref: str = ""
    other_symbols: tuple[str, ...] = ()
    # The sheet that holds its values, when that is not Parameters.
    held_on: str = ""
    required: bool = False
    monitored: bool = True
    # Taken from a publication, so that the report asks for no measurement method or QA/QC.
    is_published: bool = False
    # What `Source of data` should name. It is a hint, never pre-filled.
    source_hint: str = ""
    measurement: str = ""
    frequency: str = ""
    quality: str = ""
    purpose: str = ""
    comment: str = ""
    # Words that may stand in place of a number.
    keywords: tuple[str, ...] = ()
    # The usual range in `unit`: outside it is a warning, ten times outside it an error.
    usual: tuple[float, float] | None = None
    # Several rows for the same thing are candidates, not a conflict.
    candidates: bool = False
    # Whether a row may be limited under Applies to, and to a Year.
    by_name: bool = True
    by_year: bool = True
    # Units that a value may be kept in besides `unit`, such as fuel by mass beside fuel by energy.
    other_units: tuple[str, ...] = ()
    extras: tuple[Extra, ...] = ()


@dataclass(frozen=True)
class Condition:
    """Something that only a person can attest. Its code, not its wording, identifies its row."""

    code: str
    statement: str
    ref: str
    # What the answer `no` does.
    effect: Effect = Effect.NOT_ELIGIBLE
    extras: tuple[Extra, ...] = ()

    @property
    def text(self) -> str:
        return f"{self.code}: {self.statement} ({self.ref})"


@dataclass(frozen=True)
class Template:
    """One methodology, in one version and option."""

    # What `xlcalc new` calls it, and the stem of its file in templates/.
    name: str
    methodology: str
    version: str
    option: int | None
    title: str
    # The text that is followed, for the Summary.
    follows: str
    fields: tuple[ColumnSpec, ...]
    # In the order in which to fill them, after Project.
    sheets: tuple[SheetSpec, ...]
    parameters: tuple[ParameterSpec, ...] = ()
    conditions: tuple[Condition, ...] = ()
    # The least and the most years that a baseline period may have.
    window_years: tuple[int, int | None] = (1, None)

    @property
    def full_name(self) -> str:
        option = f", option {self.option}" if self.option else ""
        return f"{self.methodology} version {self.version}{option}"

    def sheet(self, name: str) -> SheetSpec:
        return next(sheet for sheet in self.sheets if sheet.name == name)

    def as_released(self, known: Mapping[str, Collection[str]]) -> "Template":
        """Returns it without the newer columns, headers and fields, which an old result holds only as its user's own.

        `known` are the keys, by sheet, that are marked `is_new` and that the release already had.
        """

        def old(name: str, columns: Sequence[ColumnSpec]) -> tuple[ColumnSpec, ...]:
            had = (column for column in columns if not column.is_new or column.key in known.get(name, ()))
            return tuple(replace(column, new_headers=()) for column in had)

        sheets = tuple(replace(sheet, columns=old(sheet.name, sheet.columns)) for sheet in self.sheets)
        return replace(self, fields=old("Project", self.fields), sheets=sheets)

    @property
    def extras(self) -> list[Extra]:
        """The extras that add something to fill in this template."""
        columns = [column for sheet in self.sheets for column in sheet.columns]
        parts: list[ColumnSpec | SheetSpec | ParameterSpec] = [
            *self.fields,
            *self.sheets,
            *columns,
            *self.parameters,
        ]
        offered = {extra for part in parts for extra in part.extras}
        offered.update(Extra.MONTHS for sheet in self.sheets if sheet.across)
        offered.update(Extra.WEATHER for sheet in self.sheets if sheet.name == "Weather")
        return [extra for extra in EXTRA_PURPOSES if extra in offered]


def is_shown(part: ColumnSpec | SheetSpec | ParameterSpec | Condition, extras: frozenset[Extra]) -> bool:
    """Return whether a template that was asked for with `extras` has this part."""
    return not part.extras or not extras.isdisjoint(part.extras)
