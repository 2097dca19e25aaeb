"""The inputs inside a result, laid out so that the result is itself a valid input."""

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from xlcalc.model.digits import as_saved
from xlcalc.model.evidence_links import EVIDENCE, is_web_link
from xlcalc.model.names import fold
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema import project
from xlcalc.schema.project import AS_ENTERED
from xlcalc.schema.spec import NUMBER_KINDS, WORD_KINDS, ColumnSpec, Kind, SheetSpec, Template
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.measure import text_width, values_width, width_for_lines
from xlcalc.writing.toolkit.output import OutputError
from xlcalc.writing.toolkit.paper import narrowed
from xlcalc.writing.toolkit.sheet import OutputSheet
from xlcalc.writing.toolkit.values import LONGEST_TEXT, LinkedText, fits_a_cell

_WORDS = styles.CELL.but(align="left")
_MOST_SHORT_ROWS, _MOST_COLUMNS_ACROSS = 50, 14
_WIDEST_TEXT, _NARROWEST_PROSE = 42, 18
_SURELY_FITS = LONGEST_TEXT // 2
# Enough for the file and line of an imported row.
_WIDEST_EVIDENCE = 48


class WrittenColumn(NamedTuple):
    """A column of inputs as a result holds it: what it is, where its top cell is, and its values."""

    header: str
    kind: Kind
    spot: Spot
    values: Sequence[Any]


def aligned(column: ColumnSpec, style: styles.Style) -> styles.Style:
    """Return `style`, aligned for this column: figures on the right, and all else on the left."""
    return style.but(align="right", indent=1) if column.kind in NUMBER_KINDS else style.but(align="left")


def _style(column: ColumnSpec) -> styles.Style:
    if column.kind in NUMBER_KINDS:
        return aligned(column, styles.TYPED)
    return _WORDS.but(text_wrap=column.kind not in (Kind.YEAR, Kind.DATE, Kind.TIME))


def _values(sheet: InputSheet, column: ColumnSpec) -> list[Any]:
    key = column.key
    values = [record.values.get(key) for record in sheet.records]
    if column.kind in NUMBER_KINDS:
        return [as_saved(value) if isinstance(value, float) else value for value in values]
    if column.kind not in WORD_KINDS:
        return values
    for value in values:
        if isinstance(value, str) and len(value) > _SURELY_FITS and not fits_a_cell(value):
            place = sheet.records[values.index(value)].place(key)
            raise OutputError(f"The text in {place} is over Excel's {LONGEST_TEXT:,} characters; shorten it.")
    return values


def _as_entered(record: Record) -> str | None:
    """What was typed, after whatever an earlier result already said of this row."""
    earlier = [
        str(v) for k, v in (record.extras or {}).items() if fold(k) == fold(AS_ENTERED) and v is not None
    ]
    headers = record.sheet.headers
    notes = [f"{headers.get(key, key)}: {text}" for key, text in (record.entered or {}).items()]
    return "; ".join([*earlier, *(note for note in notes if not any(note in old for old in earlier))]) or None


def _own_columns(sheet: InputSheet) -> dict[str, list[Any]]:
    """The user's own columns, and then what was typed where the value does not show it."""
    headers = dict.fromkeys(header for record in sheet.records if record.extras for header in record.extras)
    columns = {
        header: [record.extras.get(header) if record.extras else None for record in sheet.records]
        for header in headers
        if fold(header) != fold(AS_ENTERED)
    }
    entered = [_as_entered(record) if record.entered or record.extras else None for record in sheet.records]
    return columns | ({AS_ENTERED: entered} if any(entered) else {})


def link_of(record: Record) -> str | None:
    """Return where a row's Evidence leads: its link, or its text if that is a web address. Otherwise None."""
    text = record.values.get(EVIDENCE)
    return record.link or (text if text and "://" in text and is_web_link(text) else None)


def linked_evidence(record: Record) -> Any:
    """Return a row's Evidence, as text that keeps its link when it is written in a long table."""
    target = link_of(record)
    return LinkedText(record[EVIDENCE], target) if target else record[EVIDENCE]


def write_input_sheet(
    out: OutputSheet, layout: Layout, spec: SheetSpec, sheet: InputSheet, cited: Collection[str]
) -> list[WrittenColumn]:
    """Writes the rows of one input sheet, and returns the columns that xlcalc reads.

    `cited` are the keys that findings point at; their columns are written even if empty.
    """
    filled = set().union(*(record.values for record in sheet.records), sheet.letters, cited)
    shown = [c for c in spec.columns if c.key in filled or not (sheet.letters or c.extras)]
    if len(sheet) > _MOST_SHORT_ROWS and len(shown) > _MOST_COLUMNS_ACROSS:
        # Empty columns would double the pages of a long sheet.
        in_use = set().union(*(record.values for record in sheet.records), cited)
        shown = [column for column in shown if column.key in in_use or column.required]
    spots = {column.key: Spot.at(out.name, 1, n) for n, column in enumerate(shown)}
    layout.add_input(sheet, spots)
    own = _own_columns(sheet)
    headers = [*(column.header for column in shown), *own]
    columns = [LongColumn(_values(sheet, column), _style(column)) for column in shown]
    columns += [LongColumn(values, _WORDS) for values in own.values()]
    looks = [*(aligned(column, styles.HEADER) for column in shown), *[styles.OPTIONAL_HEADER] * len(own)]
    widest = [
        *(max(column.width, _WIDEST_EVIDENCE if column.key == EVIDENCE else 30) for column in shown),
        *[_WIDEST_TEXT] * len(own),
    ]
    is_prose = [*(column.kind is Kind.TEXT for column in shown), *[True] * len(own)]
    widths = []
    least = []
    for header, look, column, most, may_wrap in zip(headers, looks, columns, widest, is_prose, strict=True):
        of_values = values_width(column.values, column.style, most)
        widths.append(max(9, width_for_lines(header, 2, look), of_values))
        least.append(
            max(
                6,
                width_for_lines(header, 3, look),
                min(of_values, _NARROWEST_PROSE) if may_wrap else of_values,
            )
        )
    out.set_widths(narrowed(widths, least))
    for number, shown_column in enumerate(shown):
        if shown_column.key == EVIDENCE:
            columns[number] = columns[number]._replace(values=list(map(linked_evidence, sheet.records)))
    out.put_list(list(zip(headers, looks, strict=True)), columns, int(out.widths[0] <= _WIDEST_TEXT))
    return [
        WrittenColumn(spec.header, spec.kind, spots[spec.key], column.values)
        for spec, column in zip(shown, columns, strict=False)
    ]


def write_project_sheet(
    out: OutputSheet, layout: Layout, template: Template, record: Record, cited: Collection[str]
) -> list[WrittenColumn]:
    """Writes the fields of Project, and returns the column of their values."""
    fields = [f for f in template.fields if not f.extras or record[f.key] is not None or f.key in cited]
    layout.add_input(record.sheet, {field.key: Spot.at(out.name, n, 1) for n, field in enumerate(fields, 1)})
    entered = record.entered or {}
    rows: list[Sequence[Any]] = [
        (field.header, _values(record.sheet, field)[0], _remark(field, record), entered.get(field.key))
        for field in fields
    ]
    rows += [(header, value, None, None) for header, value in (record.extras or {}).items()]
    headers = [project.FIELD_HEADER, project.VALUE_HEADER, "Guidance", *([AS_ENTERED] if entered else [])]
    first = max(text_width(str(row[0])[:40], styles.LABEL) for row in rows) + 1
    out.set_widths(narrowed([first, 40, 48, 30][: len(headers)], [first, 30, 30, 20][: len(headers)]))
    out.put_list([(header, styles.HEADER) for header in headers])
    looks = [styles.LABEL, _WORDS, _WORDS.but(font_color=styles.GREY), _WORDS][: len(headers)]
    for number, row in enumerate(rows, 1):
        out.put_row(number, [(value, look, 1) for value, look in zip(row, looks, strict=False)])
    values = [row[1] for row in rows]
    return [WrittenColumn(project.VALUE_HEADER, Kind.NAME, Spot.at(out.name, 1, 1), values)]


def _remark(field: ColumnSpec, record: Record) -> str | None:
    """What a blank stands for."""
    if record[field.key] is not None:
        return None
    return field.hint if field.default is None else f"Blank means: {field.default}"
