"""What an export seems to hold, and the row of Imports that would read it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from xlcalc.model import units
from xlcalc.model.names import first_few
from xlcalc.model.periods import Span
from xlcalc.model.unit_names import UnitError
from xlcalc.reading.cells import Cell, is_blank, text_of
from xlcalc.reading.columns import read_column
from xlcalc.reading.dating.dates import DAY_FIRST, MONTH_FIRST, date_readings, month_number
from xlcalc.reading.dating.day_order import Dated, unbroken_order
from xlcalc.reading.headers import spellings
from xlcalc.reading.imports import clocks
from xlcalc.reading.imports.choosing import Chosen, temperature_scale
from xlcalc.reading.imports.exports import Export, find_export, is_date, is_number
from xlcalc.reading.imports.problems import SourceError
from xlcalc.reading.imports.sources import open_file
from xlcalc.reading.limits import UnreadableFileError
from xlcalc.reading.quantity_header import names_the_quantity, unit_in
from xlcalc.reading.values import NOT_AVAILABLE
from xlcalc.schema.column_names import marks_estimates, names_a_multiplier, names_an_amount, says_estimated
from xlcalc.schema.sheets.readings import ELECTRICITY, readings_sheet
from xlcalc.schema.sheets.weather import WEATHER

# In the suggested row, this stands for what only the user knows.
TO_FILL = "?"

_READINGS = readings_sheet(None, (ELECTRICITY,))
_CELLS_SAMPLED = 200
_END = re.compile(r"(?i)(?<![^\W_])(?:end\w*|to|until|read|fin|final|bis|hasta|at[eé]|fim)(?![^\W_])")
_START = re.compile(r"(?i)start|from|begin|d[eé]but|\bvon\b|inici|desde")
_SITE = re.compile(r"(?i)site|building|property|premises|farm|address|location")
_METER = re.compile(r"(?i)meter|compteur|z[aä]hler|contador|medidor")
_WEATHER = {"HDD": re.compile(r"(?i)\bhdd|heat.*deg"), "CDD": re.compile(r"(?i)\bcdd|cool.*deg")}
_MEAN_TEMPERATURE = re.compile(r"(?i)\btavg\b|^(?!.*(?:max|min|base)).*temp")


@dataclass
class Peek:
    """`row` is the suggested row of Imports, by header. `span` is None if the dates could not be read."""

    export: Export
    span: Span | None = None
    row: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def peek(path: Path, name: str, sheet: str | None = None) -> Peek:
    """Looks at the file that Imports would call `name`. Raises UnreadableFileError if it holds no table."""
    known = spellings(_READINGS.columns).keys() | spellings(WEATHER.columns).keys()
    try:
        export = find_export(open_file(path, name, sheet, ()), (), known)
    except SourceError as error:
        raise UnreadableFileError(error.message.replace("under Sheet", "with --sheet")) from error
    found = Peek(export, row={"File": name})
    if sheet:
        found.row["Sheet"] = export.name.sheet
    if export.lines:
        _Suggester(found).suggest()
    return found


class _Suggester:
    def __init__(self, found: Peek) -> None:
        self._found = found
        self._export = found.export
        self._row = found.row
        self._chosen = Chosen(found.export, _READINGS)

    def _named(self, index: int) -> str:
        self._chosen.used.add(index)
        return f"[{self._export.header(index)}]"

    def _sample(self, index: int) -> list[Cell]:
        cells = self._export.columns[index][:_CELLS_SAMPLED]
        return [cell for cell in cells if not is_blank(cell) and text_of(cell).casefold() != NOT_AVAILABLE]

    def _columns_of(self, fits: Callable[[Cell], object]) -> list[int]:
        """The unused columns in which most cells fit."""
        samples = {
            index: self._sample(index) for index in self._chosen.unused() if self._export.header(index)
        }
        return [
            index for index, cells in samples.items() if 2 * sum(map(bool, map(fits, cells))) > len(cells)
        ]

    def suggest(self) -> None:
        weather = self._weather()
        if not weather:
            self._row.update({"ID": self._known("id"), "Item": self._known("item")})
        times = self._dates("Year" if weather else "From")
        if weather:
            self._row.update(weather)
        else:
            self._amounts()
            self._details()
            self._tell_rows_apart(times)

    def _known(self, key: str) -> str:
        known = self._chosen.known_as(key)
        return self._named(known[0]) if known else TO_FILL

    def _weather(self) -> dict[str, str]:
        export = self._export
        numbers = self._columns_of(is_number)
        if any(names_an_amount(export.header(index)) for index in numbers) or self._chosen.known_as(
            "quantity"
        ):
            return {}
        row = {}
        for header, pattern in _WEATHER.items():
            if found := [index for index in numbers if pattern.search(export.header(index))]:
                row[header] = self._named(found[0])
        means = [index for index in numbers if _MEAN_TEMPERATURE.search(export.header(index))]
        scale = "C"
        if means and not row:
            scale = temperature_scale(export.header(means[0])) or scale
            row[f"Mean temperature ({scale})"] = self._named(means[0])
        if row:
            self._found.remarks.append(
                f"If the temperatures are not in °{scale}, change the letter in the headers."
            )
            row.update({f"Base temperature ({scale})": TO_FILL, "Region": TO_FILL})
        return row

    def _dates(self, first_header: str) -> list[int]:
        """Fills in From and To, and returns the columns that say when a row is."""
        export = self._export
        ranges = self._columns_of(clocks.split_days)
        dates = ranges[:1] or self._columns_of(is_date)
        if not dates:
            dates = [
                at for at in self._columns_of(lambda cell: date_readings(text_of(cell))) if self._is_year(at)
            ]
            self._row[first_header] = self._named(dates[0]) if dates else TO_FILL
            self._found.span = _span_of(export.columns[dates[0]], export) if dates else None
            return dates[:1]
        times = self._columns_of(lambda cell: clocks.clock_in(cell) is not None)
        starts = [index for index in dates if _START.search(export.header(index))]
        ends = [index for index in dates if _END.search(export.header(index)) and index not in starts]
        if starts and ends:
            dates = [starts[0], ends[0]]
        cells = [cell for index in dates[:2] for cell in export.columns[index]]
        if ranges:
            cells = [day for cell in cells for day in clocks.split_days(cell) or ()]
        self._found.span = _span_of(cells, export)
        first = " ".join(map(self._named, [dates[0], *times[:1]]))
        if len(dates) > 1 and first_header == "From":
            self._row.update({"From": first, "To": " ".join(map(self._named, [dates[1], *times[1:2]]))})
        elif len(times) > 1:
            self._row.update({"From": first, "To": self._named(times[1])})
        elif (
            first_header == "From"
            and (ends or (times and _END.search(export.header(times[0]))))
            and not ranges
        ):
            self._row["To"] = first
        else:
            self._row[first_header] = first
            if not (ranges or times or starts) and self._are_bills(dates[0]):
                self._found.remarks.append(
                    f"If {first} is the last day of each bill, put it under To instead."
                )
        return [dates[0], *times[:1]]

    def _is_year(self, index: int) -> bool:
        return bool(re.search(r"(?i)year|ann[eé]e|jahr|a[nñ]o|month|period", self._export.header(index)))

    def _are_bills(self, index: int) -> bool:
        days = {text_of(cell) for cell in self._export.columns[index]}
        are_days = all(span.days == 1 for day in days for span in date_readings(day).values())
        span = self._found.span
        return are_days and (span is None or span.days > 3 * len(days))

    def _amounts(self) -> None:
        export = self._export
        numbers = self._columns_of(is_number)
        headers = {index: export.header(index) for index in numbers}
        across = [
            index
            for index, header in enumerate(export.headers)
            if clocks.clock_in(header) is not None or is_date(header) or month_number(text_of(header))
        ]
        if len(across) > 2:
            self._row["Quantity"] = f"{self._named(across[0])}:{self._named(across[-1])}"
            self._chosen.used.update(across)
            self._row["Unit"] = self._known("unit")
            return
        quantity = _READINGS.column("quantity")
        amounts = [index for index in self._chosen.known_as("quantity") if index in numbers]
        amounts += [index for index, text in headers.items() if names_the_quantity(text, quantity)]
        amounts += [index for index, text in headers.items() if names_an_amount(text)]
        amounts = amounts or [index for index, text in headers.items() if unit_in(text)] or numbers
        amounts = sorted(dict.fromkeys(amounts), key=lambda index: _is_volume(unit_in(headers[index])))
        self._row["Quantity"] = self._named(amounts[0]) if amounts else TO_FILL
        if not (amounts and (unit_in(headers[amounts[0]]) or amounts[0] in export.units)):
            self._row["Unit"] = self._known("unit")
        if others := [f"[{headers[index]}]" for index in amounts[1:]]:
            self._found.remarks.append(
                f"The amounts could also be {first_few(others)}. If two columns add up, give each a row of its "
                "own on Imports, with a name under Register."
            )

    def _details(self) -> None:
        """Columns that matter, and that Readings does not know by their headers."""
        export = self._export
        chosen = self._chosen
        for index in chosen.unused():
            cells = set(export.columns[index])
            if _tells_estimates(export.header(index), cells) and not chosen.known_as("estimated"):
                self._row.setdefault("Estimated", self._named(index))
            elif names_a_multiplier(export.header(index)):
                self._found.remarks.append(
                    f"If the amounts are dial readings, enter dial under Recorded as, and [{export.header(index)}] "
                    "under Multiplier."
                )

    def _tell_rows_apart(self, times: list[int]) -> None:
        """Where several rows have the same time, some column says which building, meter or channel each is for."""
        export = self._export
        chosen = self._chosen
        naming = [
            index for index in chosen.used if self._named(index) in (self._row["ID"], self._row["Item"])
        ]
        naming += [*chosen.known_as("meter"), *chosen.known_as("register")]

        def distinct(*more: int) -> int:
            return len(set(zip(*(export.columns[index] for index in (*times, *naming, *more)), strict=True)))

        if not times:
            return
        for index in chosen.unused():
            names = list(dict.fromkeys(map(text_of, export.columns[index])))
            header = export.header(index)
            if not header or 2 * len(names) > len(export.lines) or distinct(index) < 1.3 * distinct():
                continue
            if _SITE.search(header) and self._row["ID"] == TO_FILL:
                self._row["ID"] = self._named(index)
            elif _METER.search(header):
                self._row["Meter"] = self._named(index)
            elif "Only rows with" not in self._row:
                self._row["Only rows with"] = f"{header} = {names[0]}"
                self._found.remarks.append(
                    f"{header} is one of: {first_few(names)}. Choose the one that you need. If they add up, enter "
                    f"[{header}] under Register instead."
                )
            naming.append(index)


def _tells_estimates(header: str, cells: set[Cell]) -> bool:
    """Also where each remark in the column says that its bill was estimated."""
    remarks = [text_of(cell) for cell in cells if not is_blank(cell)]
    return marks_estimates(header, cells) or all(" " in text and says_estimated(text) for text in remarks)


def _is_volume(unit: str | None) -> bool:
    """Of a gas bill's volume and its energy, the energy needs no calorific value."""
    try:
        return unit is not None and units.factor(unit, "m3") is not None
    except UnitError:
        return True


def _span_of(cells: list[Cell], export: Export) -> Span | None:
    """From the first day to the last. Where no date shows the order of day and month, an unbroken run may."""
    column = _READINGS.column("from")
    by_order = {
        order: read_column(column, cells, {order}, export.epoch).values for order in (DAY_FIRST, MONTH_FIRST)
    }
    order: str | None = DAY_FIRST
    if by_order[DAY_FIRST] != by_order[MONTH_FIRST]:
        order = unbroken_order(
            {key: [Dated(day, None, None) for day in days] for key, days in by_order.items()}
        )
    days = [day for day in by_order[order] if day] if order else []
    if not days:
        return None
    return Span(min(day.first for day in days), max(day.last for day in days))
