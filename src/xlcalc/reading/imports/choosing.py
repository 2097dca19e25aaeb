"""Which column of an export goes into which column of Readings or Weather."""

import re
from dataclasses import dataclass, field
from functools import cache

from xlcalc.model.names import fold, skeleton
from xlcalc.reading.cells import Cell, has_entries, is_blank, text_of
from xlcalc.reading.headers import spellings
from xlcalc.reading.imports import clocks
from xlcalc.reading.imports.exports import Export, is_date, is_number
from xlcalc.reading.imports.instructions import Instruction, Recipe
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.quantity_header import differs, names_the_quantity, unit_in
from xlcalc.reading.values import holds_dates
from xlcalc.schema.findings.imports import IMPORT_UNCLEAR, UNIT_CONFLICT
from xlcalc.schema.spec import DATE_KINDS, NUMBER_KINDS, ColumnSpec, SheetSpec

_LEAST_TIMES_ACROSS = 12
_SCALES = {
    "F": re.compile(r"(?i)(?:[°º(\[_]|deg(?:rees?)?) ?f\b|fahrenheit"),
    "C": re.compile(r"(?i)(?:[°º(\[_]|deg(?:rees?)?) ?c\b|celsius|centigrade"),
}


@dataclass
class Chosen:
    """The cells that are settled for each key, and the export's columns that are left to be known by their headers."""

    export: Export
    spec: SheetSpec
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    # The export's columns that have been dealt with.
    used: set[int] = field(default_factory=set)
    # For each row, the row of the export that it came from. Times across make several of one.
    origins: list[int] = field(default_factory=list)
    # Columns of months, which keep their own headers.
    months: list[int] = field(default_factory=list)
    # Whether To is a time that took its day from From.
    has_time_as_end: bool = False

    def column(self, index: int) -> list[Cell]:
        """A column of the export, with a cell for each of these rows."""
        cells = self.export.columns[index]
        return [cells[origin] for origin in self.origins]

    def take(self, index: int) -> list[Cell]:
        self.used.add(index)
        return self.column(index)

    def unused(self) -> list[int]:
        """The export's other columns that hold something."""
        columns = enumerate(self.export.columns)
        return [index for index, cells in columns if index not in self.used and has_entries(cells)]

    def known_as(self, key: str) -> list[int]:
        """The unused columns whose header is one that the sheet knows for `key`, the usual header first."""
        column = self.spec.column(key)
        order = [skeleton(name) for name in (column.header, *column.other_headers, *column.new_headers)]
        names = {index: skeleton(self.export.header(index)) for index in self.unused()}
        return sorted(
            (index for index in names if names[index] in order), key=lambda at: order.index(names[at])
        )


def choose_sheet(instruction: Instruction, export: Export, targets: list[SheetSpec]) -> SheetSpec:
    """Readings or Weather: the one whose columns the row fills, or else whose headers the source has."""
    # Either sheet takes its dates from From or from Year.
    filled = instruction.recipes.keys() - {"from", "year"}
    meant = [spec for spec in targets if any(column.key in filled for column in spec.columns)]
    if len(meant) > 1:
        message = "This row fills columns of both Readings and Weather. Give each a row of its own."
        raise SourceError(IMPORT_UNCLEAR, "region", message)
    headers = {skeleton(text_of(cell)) for cell in export.headers}
    return meant[0] if meant else max(targets, key=lambda spec: len(headers & spellings(spec.columns).keys()))


def choose_columns(instruction: Instruction, export: Export, spec: SheetSpec) -> Chosen:
    """Follows the cells of an Imports row, and settles what headers alone cannot. Raises SourceError."""
    chosen = Chosen(export, spec, origins=list(range(len(export.lines))))
    chosen.used.update(export.find(condition.header, "only") for condition in instruction.conditions)
    amounts: list[int] = []
    for key, recipe in instruction.recipes.items():
        # Either sheet takes its dates from From or from Year.
        column = spec.column(spec.times[0] if key in ("from", "year") else key)
        if column.key in chosen.cells:
            raise SourceError(IMPORT_UNCLEAR, key, "This row fills both From and Year. Clear one of them.")
        indexes = [export.find(header, key) for header in recipe.headers]
        if recipe.is_range and key == "quantity":
            amounts = list(range(min(indexes), max(indexes) + 1))
        else:
            chosen.cells[column.key] = _follow(chosen, recipe, indexes, column)
            if key == "quantity":
                amounts = indexes
            _check_scale(export, indexes, column)
    if spec.across:
        _settle_readings(chosen, amounts or _find_amounts(chosen))
    return chosen


def _follow(chosen: Chosen, recipe: Recipe, indexes: list[int], column: ColumnSpec) -> list[Cell]:
    if not indexes:
        _refuse_header_without_brackets(chosen.export, recipe.texts[0], column)
        return [_constant(recipe, column)] * len(chosen.origins)
    parts = [chosen.take(index) for index in indexes]
    if recipe.is_one_column:
        return parts[0]
    if column.kind in NUMBER_KINDS:
        message = (
            f"{column.header} takes one column, and no arithmetic. For amounts in several columns, give each a "
            "row on Imports with its own Register."
        )
        raise SourceError(IMPORT_UNCLEAR, column.key, message)
    if column.kind in DATE_KINDS and len(parts) == 2:
        days, times = parts
        if not recipe.texts[2] and clocks.is_day(days[0]):
            times = clocks.hours_as_clocks(times)
        if clocks.holds_clocks(times):
            return clocks.with_clocks(days, clocks.as_ends(days, times) if column.key == "to" else times)

    @cache
    def joined(*cells: Cell) -> str:
        pieces = [text_of(cell) + after for cell, after in zip(cells, recipe.texts[1:], strict=True)]
        return recipe.texts[0] + "".join(pieces) if has_entries(cells) else ""

    return list(map(joined, *parts))


def _refuse_header_without_brackets(export: Export, text: str, column: ColumnSpec) -> None:
    """A name or a unit may well be a header too, as Electricity or kWh may. A date or a number is not."""
    is_figure = column.kind in NUMBER_KINDS or holds_dates(column)
    headers = (fold(export.header(index)) for index in range(len(export.headers)))
    if is_figure and not (is_number(text) or is_date(text)) and fold(text) in headers:
        message = f'{column.header} is "{text}". To take the column with that header, write [{text}].'
        raise SourceError(IMPORT_UNCLEAR, column.key, message)


def _constant(recipe: Recipe, column: ColumnSpec) -> Cell:
    text = recipe.texts[0]
    if recipe.is_no_column:
        return ""
    # Imports keeps a number as the text that shows it.
    if column.kind in NUMBER_KINDS and re.fullmatch(r"\d+(?:\.\d+)?", text) and text_of(float(text)) == text:
        return float(text)
    return text


def temperature_scale(header: str) -> str | None:
    """C or F, if a header such as "Mean (°F)" says which."""
    return next((scale for scale, pattern in _SCALES.items() if pattern.search(header)), None)


def _check_scale(export: Export, indexes: list[int], column: ColumnSpec) -> None:
    wanted = temperature_scale(column.header)
    for index in indexes:
        given = temperature_scale(export.header(index))
        if wanted and given and given != wanted:
            message = (
                f"[{export.header(index)}] is in °{given}. On Imports, change ({wanted}) to ({given}) in the header "
                "of this column."
            )
            raise SourceError(UNIT_CONFLICT, column.key, message)


def _find_amounts(chosen: Chosen) -> list[int]:
    """The column of amounts, by a header that Readings knows; or else the columns of times across."""
    export = chosen.export
    if "quantity" in chosen.cells:
        return []
    quantity = chosen.spec.column("quantity")
    with_unit = [index for index in chosen.unused() if names_the_quantity(export.header(index), quantity)]
    found = [*chosen.known_as("quantity"), *with_unit]
    if found and skeleton(export.header(found[0])) == skeleton(quantity.header):
        found = found[:1]
    if len(found) > 1:
        names = " or ".join(f"[{export.header(index)}]" for index in found)
        message = f"The amounts in {export.name} could be {names}. Enter one of them under Quantity."
        raise SourceError(IMPORT_UNCLEAR, "quantity", message)
    if found:
        chosen.cells["quantity"] = chosen.take(found[0])
        return found
    times = [index for index, header in enumerate(export.headers) if clocks.clock_in(header) is not None]
    return times if len(times) >= _LEAST_TIMES_ACROSS else []


def _settle_readings(chosen: Chosen, amounts: list[int]) -> None:
    export = chosen.export
    _settle_dates(chosen)
    if "quantity" not in chosen.cells and amounts:
        if starts := clocks.starts_across([export.headers[index] for index in amounts]):
            _unfold_times(chosen, dict(zip(amounts, starts, strict=True)))
        else:
            chosen.months = amounts
    if amounts:
        _settle_unit(chosen, amounts[0])


def _settle_unit(chosen: Chosen, index: int) -> None:
    export = chosen.export
    unit = unit_in(export.header(index)) or export.units.get(index)
    if unit is None:
        return
    if "unit" not in chosen.cells:
        known = chosen.known_as("unit")
        chosen.cells["unit"] = chosen.take(known[0]) if known else [""] * len(chosen.origins)
    typed = set(chosen.cells["unit"])
    blanks = {cell for cell in typed if is_blank(cell)}
    for cell in typed - blanks:
        if differs(unit, cell):
            message = (
                f'Unit is "{text_of(cell)}", but [{export.header(index)}] in {export.name} is in {unit}. '
                "Correct Unit, or choose another column under Quantity."
            )
            raise SourceError(UNIT_CONFLICT, "unit", message)
    chosen.cells["unit"] = [unit if cell in blanks else cell for cell in chosen.cells["unit"]]


def _settle_dates(chosen: Chosen) -> None:
    """Joins times to their days, and splits a cell that holds both days."""
    cells = chosen.cells
    _take_known_times(chosen)
    for key in ("from", "to"):
        first = next((cell for cell in cells.get(key, ()) if not is_blank(cell)), "")
        if clocks.split_days(first):
            split = cache(lambda cell: clocks.split_days(cell) or (cell, ""))
            pairs = list(map(split, cells[key]))
            if cells.get("from") in (None, cells[key]):
                cells["from"] = [pair[0] for pair in pairs]
            if key == "to" or "to" not in cells:
                cells["to"] = [pair[1] for pair in pairs]
    if "from" in cells and clocks.holds_clocks(cells["from"]):
        message = "From holds only a time of day. Put the date before it, like [Date] [Time]."
        raise SourceError(IMPORT_UNCLEAR, "from", message)
    if "to" in cells and clocks.holds_clocks(cells["to"]):
        _give_ends_their_days(chosen)


def _take_known_times(chosen: Chosen) -> None:
    """Headers that Readings knows are left to its own rules, unless a time or both days are involved."""
    export = chosen.export
    cells = chosen.cells

    def times_under(indexes: list[int]) -> list[int]:
        return [index for index in indexes if clocks.holds_clocks(export.columns[index])]

    if "to" not in cells and (ends := times_under(chosen.known_as("to"))):
        cells["to"] = chosen.take(ends[0])
    if "from" in cells:
        return
    known = chosen.known_as("from")
    plain = [index for index in chosen.unused() if skeleton(export.header(index)) == "time"]
    starts = times_under([*known, *plain])
    dates = [index for index in known if index not in starts]
    if not dates:
        return
    if starts:
        cells["from"] = clocks.with_clocks(chosen.take(dates[0]), chosen.take(starts[0]))
    elif clocks.holds_clocks(cells.get("to", [])) or clocks.split_days(export.columns[dates[0]][0]):
        cells["from"] = chosen.take(dates[0])


def _give_ends_their_days(chosen: Chosen) -> None:
    cells = chosen.cells
    if "from" not in cells:
        message = "To holds only a time of day. Put the date before it, like [Date] [Time]."
        raise SourceError(IMPORT_UNCLEAR, "to", message)
    days = cells["from"]
    # Where many rows share a From, it is only their day, and each row is known by its end.
    sample = days[:100]
    if len(set(sample)) < len(set(cells["to"][:100])):
        cells["to"] = clocks.with_clocks(days, clocks.as_ends(days, cells["to"]))
        cells["from"] = [""] * len(days)
    else:
        cells["to"] = clocks.with_clocks(days, cells["to"])
        chosen.has_time_as_end = True


def _unfold_times(chosen: Chosen, starts: dict[int, int]) -> None:
    """Each filled cell under a time becomes a row. `starts` has the minute at which each column starts."""
    export = chosen.export
    if "from" not in chosen.cells:
        dates = [*chosen.known_as("from"), *(at for at in chosen.unused() if is_date(export.columns[at][0]))]
        if len(set(dates)) != 1:
            message = f"Enter the header of the days under From. The headers are {export.listed_headers}."
            raise SourceError(IMPORT_UNCLEAR, "from", message)
        chosen.cells["from"] = chosen.take(dates[0])
    chosen.used.update(starts)
    blank = cache(is_blank)
    filled = [(row, at) for row in chosen.origins for at in starts if not blank(export.columns[at][row])]
    days = chosen.cells.pop("from")
    chosen.origins = [row for row, _ in filled]
    for key, cells in chosen.cells.items():
        chosen.cells[key] = [cells[row] for row in chosen.origins]
    chosen.cells["from"] = [clocks.on_day(days[row], starts[at]) for row, at in filled]
    chosen.cells["quantity"] = [export.columns[at][row] for row, at in filled]
    # A total for the day says again what its times say.
    for index in chosen.unused():
        if re.match(r"(?i)(?:daily |day )?(?:total|sum)", export.header(index)) and is_number(
            export.columns[index][0]
        ):
            chosen.used.add(index)
