"""Which sheet each table of workings goes on. Small tables share a sheet by subject; long ones get their own."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product, takewhile
from typing import Any, NamedTuple

from xlcalc.model.expressions.expr import Column
from xlcalc.model.names import fold
from xlcalc.model.table import Subject, Table
from xlcalc.writing.result.flow import Flow

MONTHS, TESTS = "Months", "Tests"
# A table of more rows than the first would like a sheet of its own; above the second it always has one.
_LONG, _VERY_LONG = 50, 2000
_MOST_LABELS_REPEATED, _FEWEST_TABLES, _LONGEST_NAME = 3, 3, 31
# A block with more columns than this is shown in parts.
_WIDE = 11

_APART = {Subject.MONTHS: MONTHS, Subject.TESTS: TESTS, Subject.GRID: "Grid"}
_BY_SUBJECT = _APART | {
    Subject.ENERGY: "Workings",
    Subject.FACTORS: "Workings",
    Subject.SOURCES: "Workings",
    Subject.BASELINE: "Emissions",
    Subject.EMISSIONS: "Emissions",
    Subject.EVIDENCE: "Evidence",
}
_TOGETHER = dict.fromkeys(Subject, "Workings") | _APART | {Subject.EVIDENCE: TESTS}
# Tried in turn, until the sheets are few enough and none is nearly empty.
_GROUPINGS = (_BY_SUBJECT, _TOGETHER | {Subject.EVIDENCE: "Evidence"}, _TOGETHER)


class Block(NamedTuple):
    """Some columns of a table, side by side, and the labels that are shown again to their left."""

    table: Table[Any]
    heading: str
    columns: Sequence[Column]
    repeated: Sequence[Column] = ()
    are_tests: bool = False


class WorkSheet(NamedTuple):
    """The blocks lie one under the other, unless the sheet is one table's own: then side by side."""

    name: str
    blocks: list[Block]
    is_own: bool = False


def key_labels(table: Table[Any]) -> list[Column]:
    """The first labels, which say what each row is."""
    return list(takewhile(lambda column: column.expr is None, table.columns))[:_MOST_LABELS_REPEATED]


def _parted(table: Table[Any], flow: Flow) -> list[Block]:
    """The steps, and apart from them the tests."""
    tests = [column for column in table.columns if flow.is_test(column)]
    if not flow.steps(table):
        return [Block(table, table.name, table.columns, are_tests=bool(tests))]
    blocks = [Block(table, table.name, [column for column in table.columns if column not in tests])]
    if table.about is Subject.RESULT:
        # Its other steps are on Calculation.
        empty = [column for column in flow.empty_lines if column.home is table]
        blocks = [Block(table, f"{table.name}: lines that are 0", empty, key_labels(table))] if empty else []
    if tests:
        blocks.append(Block(table, f"{table.name}: tests", tests, key_labels(table), True))
    return blocks


def _sheets(
    parted: Mapping[Table[Any], list[Block]], own: Collection[Table[Any]], names: Mapping[Subject, str]
) -> list[WorkSheet]:
    sheets: dict[object, WorkSheet] = {}
    for table, blocks in parted.items():
        if table in own:
            sheets[table] = WorkSheet(table.name, blocks, is_own=True)
            continue
        for block in blocks:
            subject = Subject.EMISSIONS if table.about is Subject.RESULT else table.about
            name = TESTS if block.are_tests else names[subject]
            sheets.setdefault(name, WorkSheet(name, [])).blocks.append(block)
    return sorted(sheets.values(), key=_rank)


def _rank(sheet: WorkSheet) -> tuple[bool, ...]:
    """Readings come first and tests last. Between them the order is that of the tables."""
    first = sheet.blocks[0]
    return first.are_tests, sheet.name == TESTS, not (sheet.is_own and first.table.about is Subject.ENERGY)


def _is_nearly_empty(sheet: WorkSheet) -> bool:
    parts = [block for block in sheet.blocks for _ in range(1 + len(block.columns) // _WIDE)]
    few = len(parts) < _FEWEST_TABLES and sum(len(block.table) for block in parts) < 12
    return few and sheet.name not in _APART.values()


def _named(sheets: Sequence[WorkSheet], taken: Collection[str]) -> Iterator[WorkSheet]:
    used = set(map(fold, taken))
    for sheet in sheets:
        name = sheet.name[:_LONGEST_NAME].strip()
        number = 1
        while fold(name) in used:
            number += 1
            name = f"{sheet.name[: _LONGEST_NAME - 5]} ({number})"
        used.add(fold(name))
        yield sheet._replace(name=name)


def arrange(tables: Sequence[Table[Any]], flow: Flow, most: int, taken: Collection[str]) -> list[WorkSheet]:
    """At most `most` sheets, unless there are more very long tables than that; none is named as one `taken`.

    Of a table about the result only the tests and the lines that are 0 are placed here.
    """
    parted = {table: _parted(table, flow) for table in flow.tables}
    long = [table for table in tables if len(table) > _LONG and table.about is not Subject.RESULT]
    # Every trail passes through the readings, so their heads are the first to be kept in view.
    long.sort(key=lambda table: (len(table) <= _VERY_LONG, table.about is not Subject.ENERGY, -len(table)))
    fewest = sum(len(table) > _VERY_LONG for table in long)
    for count, names in product(range(len(long), fewest - 1, -1), _GROUPINGS):
        sheets = _sheets(parted, long[:count], names)
        if len(sheets) <= most and (names is _TOGETHER or not any(map(_is_nearly_empty, sheets))):
            return list(_named(sheets, taken))
    return list(_named(_sheets(parted, long, _TOGETHER), taken))
