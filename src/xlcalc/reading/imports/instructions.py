"""The rows of Imports: which source each names, and what it puts into each column."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.model.findings import Place
from xlcalc.model.names import fold
from xlcalc.model.records import Record
from xlcalc.reading.imports.problems import SourceError
from xlcalc.schema.findings.imports import IMPORT_UNCLEAR
from xlcalc.schema.sheets.imports import NO_COLUMN, imports_key
from xlcalc.schema.spec import SheetSpec

# A header may hold one pair of brackets itself, as in [Energy [kWh]].
_HEADER = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*\])+)\]")
_CONDITION = re.compile(r"(\[.+\]|[^=<>!≠]+?) *(<>|!=|≠|==?) *([^=<>]*)", re.DOTALL)
_AND = re.compile(r"(?i)[;\n]| and (?=[^=]+(?:=|<>|≠))")
_OR = re.compile(r"(?i) or ")


class Recipe(NamedTuple):
    """A cell of Imports, cut at its headers. `texts` stand before, between and after them."""

    headers: tuple[str, ...]
    texts: tuple[str, ...]

    @classmethod
    def of(cls, text: str) -> "Recipe":
        pieces = _HEADER.split(text)
        return cls(tuple(header.strip() for header in pieces[1::2]), tuple(pieces[::2]))

    @property
    def is_one_column(self) -> bool:
        return self.texts == ("", "")

    @property
    def is_range(self) -> bool:
        """As in [00:00]:[23:30]."""
        return [text.strip() for text in self.texts] == ["", ":", ""]

    @property
    def is_no_column(self) -> bool:
        return not self.headers and fold(self.texts[0]) == NO_COLUMN


class RowCondition(NamedTuple):
    """Keeps the rows whose cell under `header` is one of `values`, or with `is_equal` false, the others."""

    header: str
    is_equal: bool
    values: tuple[str, ...]
    # All the values as one text, for a source that has an entry such as "Heat or power".
    as_one_value: str


@dataclass(frozen=True)
class Instruction:
    """One row of Imports. `recipes` are by the keys of Readings and Weather."""

    record: Record
    recipes: dict[str, Recipe]
    conditions: tuple[RowCondition, ...]

    @property
    def headers(self) -> list[str]:
        """All the headers of the source that it names."""
        named = [header for recipe in self.recipes.values() for header in recipe.headers]
        return named + [condition.header for condition in self.conditions]


def cell_for(record: Record, key: str | None) -> Place:
    """The cell of an Imports row that gives `key`, or else the cell that names its source."""
    for column in (key, imports_key(key or "")):
        if column in record.sheet.letters:
            return record.place(column or "")
    return record.place("file" if record["file"] else "sheet")


def instruction_of(record: Record, targets: list[SheetSpec]) -> Instruction:
    """Raises SourceError if a cell of the row cannot be understood."""
    if not (record["file"] or record["sheet"]):
        message = (
            "This row names no source. Enter a file under File, or a sheet of this workbook under Sheet."
        )
        raise SourceError(IMPORT_UNCLEAR, "file", message)
    recipes = {}
    columns = [column for spec in targets for column in spec.columns]
    for column in columns:
        if text := record[imports_key(column.key)]:
            recipe = Recipe.of(text)
            if any("[" in piece or "]" in piece for piece in recipe.texts):
                message = (
                    f'{column.header} is "{text}", whose brackets do not match. Write a header like [Date].'
                )
                raise SourceError(IMPORT_UNCLEAR, column.key, message)
            recipes[column.key] = recipe
    parts = [part.strip() for part in _AND.split(record["only"] or "")]
    return Instruction(record, recipes, tuple(_condition(part) for part in parts if part))


def _condition(text: str) -> RowCondition:
    found = _CONDITION.fullmatch(text)
    if not found:
        message = f'"{text}" is not a condition. Write a header, = or <>, and a value, like Channel = E1.'
        raise SourceError(IMPORT_UNCLEAR, "only", message)
    bracketed = _HEADER.fullmatch(found[1])
    header = bracketed[1] if bracketed else found[1]
    values = tuple(map(_unquoted, _OR.split(found[3])))
    return RowCondition(header, found[2] in ("=", "=="), values, _unquoted(found[3]))


def _unquoted(value: str) -> str:
    return value.strip().strip("\"'“”")
