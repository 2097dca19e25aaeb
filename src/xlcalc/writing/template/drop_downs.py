"""The hints, drop-downs and gentle checks on a template's cells."""

from datetime import date
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from xlcalc.schema.spec import ColumnSpec, Kind
from xlcalc.writing.template.blueprint import Blueprint
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.book import OutputBook
from xlcalc.writing.toolkit.measure import values_width
from xlcalc.writing.toolkit.sheet import Cells, OutputSheet, checked, quoted
from xlcalc.writing.toolkit.values import Formula, within

LISTS = "Lists"

# Excel's limits on a list that is kept in the cell's rule, on a hint and on its title.
_LONGEST_LIST, _LONGEST_HINT, _LONGEST_TITLE = 255, 255, 32
# How many of the user's own entries a list takes after its fixed ones.
_OWN_ENTRIES = 30


class _List(NamedTuple):
    header: str
    choices: tuple[str, ...]
    # The whole column whose entries follow the choices, and what it holds now.
    own: str | None
    entries: tuple[str, ...]


def _number_rule(column: ColumnSpec) -> dict[str, Any]:
    if column.kind is Kind.DATE:
        rule = {"validate": "date", "criteria": ">=", "value": date(1900, 3, 1)}
        return rule | {"error_message": "This should be a date, such as 2021-03-15."}
    if column.kind is Kind.FRACTION:
        rule = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 1}
        return rule | {"error_message": "This should be a fraction, such as 0.9 or 90%."}
    if column.kind in (Kind.NUMBER, Kind.PERCENT) and not column.may_be_negative:
        rule = {"validate": "decimal", "criteria": ">=", "value": 0}
        return rule | {"error_message": "This should be a number, 0 or more, without its unit."}
    return {"validate": "any"}


class DropDowns:
    """Sets the rules of cells, and then writes the lists that were too long to go in a rule."""

    def __init__(self, book: OutputBook, blueprint: Blueprint) -> None:
        self._book = book
        self._letters = {
            (sheet.spec.name, column.key): xl_col_to_name(number)
            for sheet in blueprint.sheets
            for number, column in enumerate(sheet.columns)
        }
        self._rows = {sheet.spec.name: sheet.rows for sheet in blueprint.sheets}
        # The column of each on the sheet Lists.
        self._lists: dict[_List, str] = {}
        self._names: dict[str, str] = {}

    def _named(self, cells: str) -> str:
        """Excel 2007 takes a list from another sheet only through a name."""
        if cells not in self._names:
            self._names[cells] = f"list_{len(self._names) + 1}"
            self._book.name(self._names[cells], cells)
        return f"={self._names[cells]}"

    def _source(self, column: ColumnSpec) -> str | list[str] | None:
        own = None
        choices = column.choices
        entries: list[str] = []
        if column.listed_on in self._letters:
            (name, key) = column.listed_on
            letter = self._letters[column.listed_on]
            own = f"{quoted(name)}!${letter}:${letter}"
            entries = [str(row.get(key) or "") for row in self._rows[name][:_OWN_ENTRIES]]
            entries += [""] * (_OWN_ENTRIES - len(entries))
        if own and not choices:
            # INDEX survives the deletion of rows, and the list grows with the column.
            return self._named(f"INDEX({own},2):INDEX({own},MAX(2,COUNTA({own})))")
        if not own and len(",".join(choices)) <= _LONGEST_LIST and not any("," in word for word in choices):
            return list(choices) or None
        entry = _List(column.header, choices, own, tuple(entries))
        letter = self._lists.setdefault(entry, xl_col_to_name(len(self._lists)))
        return self._named(f"{LISTS}!${letter}$2:${letter}${1 + len(choices) + len(entries)}")

    def guide(self, sheet: OutputSheet, cells: Cells, column: ColumnSpec) -> None:
        """Give the cells their column's hint and drop-down list.

        No list refuses an entry: Excel would refuse "Retrofit" for "retrofit". That is xlcalc's to judge.
        """
        rule = _number_rule(column) | {"error_type": "warning"}
        if source := self._source(column):
            rule = {"validate": "list", "source": source, "show_error": False}
        self._apply(sheet, cells, column, rule)

    def keep_empty(self, sheet: OutputSheet, cells: Cells, column: ColumnSpec) -> None:
        rule = {"validate": "length", "criteria": "==", "value": 0, "error_message": column.hint}
        self._apply(sheet, cells, column, rule)

    def _apply(self, sheet: OutputSheet, cells: Cells, column: ColumnSpec, rule: dict[str, Any]) -> None:
        hint = {
            "input_title": within(column.header, _LONGEST_TITLE),
            "input_message": within(column.hint, _LONGEST_HINT),
        }
        if column.hint or rule["validate"] != "any":
            checked(sheet.raw.data_validation(*cells, rule | hint))

    def write_lists(self) -> None:
        if not self._lists:
            return
        sheet = self._book.sheet(LISTS, styles.GREY)
        sheet.set_widths([max(24, values_width(entry.choices, styles.PLAIN)) for entry in self._lists])
        sheet.put_list([(entry.header, styles.HEADER) for entry in self._lists])
        for number, (_, choices, own, entries) in enumerate(self._lists):
            links = [Formula(f'INDEX({own},{row})&""', text) for row, text in enumerate(entries, 2)]
            for row, value in enumerate([*choices, *links], 1):
                sheet.put(row, number, value)
