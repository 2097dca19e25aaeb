"""A header that gives the unit of its column, such as "Quantity (kWh)"."""

import re
import unicodedata

from xlcalc.model import units
from xlcalc.model.names import skeleton
from xlcalc.model.unit_names import UnitError, is_billed_units
from xlcalc.reading.cells import Cell, CellError, has_entries, is_blank, quoted, text_of
from xlcalc.reading.draft import Draft
from xlcalc.schema.findings.imports import UNIT_CONFLICT
from xlcalc.schema.spec import ColumnSpec

_IN_BRACKETS = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]")
_WORD = re.compile(r"[^\s_,;:()\[\]-]+")
# With these beside it, as in "Usage (kWh) x1000", the unit alone is not that of the figures.
_SCALED = re.compile(r"(?i)(?<!\d)(?:10+|000)(?!\d)|\b(?:hundred|thousand|million|lakh|per\b)")
_KINDS_OF_AMOUNT = ("MWh", "t", "m3", "kW", "tCO2")
_LONGEST_HEADER = 200


def _is_unit_of_amount(text: str) -> bool:
    """A unit with two meanings counts, so that the user is asked which is meant."""
    try:
        return units.kind_of(text, _KINDS_OF_AMOUNT) is not None
    except UnitError as error:
        return error.is_ambiguous or skeleton(text) in ("kvah", "kvarh")


def unit_in(header: str) -> str | None:
    """The unit in a header such as "Usage (kWh)", "energy_kwh" or "kWh", or None if it shows none."""
    header = unicodedata.normalize("NFKC", header[:_LONGEST_HEADER])
    for found in reversed(list(_IN_BRACKETS.finditer(header))):
        if _is_unit_of_amount(found[1]):
            rest = header[: found.start()] + header[found.end() :].replace("/", " per ")
            return None if _SCALED.search(rest) else found[1].strip()
    # Outside brackets, a single letter or the word "units" is more likely to be something else.
    words = [word for word in _WORD.findall(header) if len(word) > 1 and not is_billed_units(word)]
    named = [str(word) for word in words if _is_unit_of_amount(word)]
    return named[0] if len(named) == 1 and not _SCALED.search(header.replace("/", " per ")) else None


def names_the_quantity(header: str, column: ColumnSpec) -> bool:
    """Whether a header is one of those that `column` has, followed by a unit."""
    name = skeleton(header)
    stems = [stem for stem in map(skeleton, (column.header, *column.new_headers)) if name.startswith(stem)]
    unit = unit_in(header) if stems else None
    return unit is not None and any(name == stem + skeleton(unit) for stem in stems)


def differs(unit: str, cell: Cell) -> bool:
    """Whether a Unit cell clearly names another unit than the header does."""
    if is_billed_units(unit) or is_billed_units(text_of(cell)):
        return False
    try:
        return not units.same(units.parse(unit), units.parse(text_of(cell)))
    except UnitError:
        return False


def take_quantity_with_unit(draft: Draft) -> None:
    """On a sheet without a plain Quantity, takes such a column for it, and its unit for each row that has none."""
    layout = draft.layout
    if draft.spec.across is None or "quantity" in draft.indexes:
        return
    column = draft.spec.column("quantity")
    found = [
        index
        for index, text in layout.others.items()
        if names_the_quantity(text, column) and has_entries(draft.cells(index))
    ]
    if len(found) != 1:
        return
    header = layout.others.pop(found[0])
    unit = unit_in(header) or ""
    draft.indexes["quantity"] = found[0]
    layout.found["quantity"] = found
    if "unit" not in draft.indexes:
        draft.indexes["unit"] = len(layout.headers)
        for row in draft.sheet.rows:
            row.append("")
        layout.headers[-1] = draft.spec.column("unit").header
    at = draft.indexes["unit"]
    others = {cell for cell in set(draft.cells(at)) if differs(unit, cell) and not is_blank(cell)}
    for origin, row in zip(draft.origins, draft.rows, strict=True):
        if row[at] in others:
            message = f"Unit is {quoted(row[at])}, but the header {quoted(header)} gives another. Correct one of them."
            draft.faults[origin, at] = CellError(UNIT_CONFLICT, message)
        elif is_blank(row[at]) and has_entries(row[index] for index in draft.indexes.values()):
            row[at] = unit
