"""Templates: the workbooks that users fill in."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

from xlcalc.schema import project
from xlcalc.schema.sheets.parameters import SUGGESTED
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, ParameterSpec, Template
from xlcalc.writing.template.blueprint import Blueprint, Content, PrefilledRow, ShownSheet, blueprint
from xlcalc.writing.template.drop_downs import DropDowns
from xlcalc.writing.template.guide import GUIDE, START, write_guide, write_start
from xlcalc.writing.template.months import with_months_across
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.book import new_workbook
from xlcalc.writing.toolkit.input_sheets import aligned
from xlcalc.writing.toolkit.long_table import LongColumn
from xlcalc.writing.toolkit.measure import values_width, width_for_lines
from xlcalc.writing.toolkit.sheet import Cells, OutputSheet
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import MOST_ROWS

# A fixed date of creation, so that the same template is always the same file.
_CREATED = datetime(2000, 1, 1)
_WIDEST, _WIDEST_FROZEN = 40, 30
# The cells of a Parameters row that differ by parameter.
_VALUE, _SOURCE = "value", "source"


def _style(column: ColumnSpec, base: Style) -> Style:
    # A name is text from the start, so that Excel makes neither 7 of 007 nor a date of 1-2.
    pattern = {Kind.NAME: "@", Kind.DATE: styles.DATE_FORMAT}.get(column.kind)
    wraps = column.kind in (Kind.TEXT, Kind.NAME, Kind.CHOICE)
    return aligned(column, base).but(num_format=pattern, text_wrap=wraps)


def _base(column: ColumnSpec, line: PrefilledRow | None = None) -> Style:
    if line and column.key in line.prefilled:
        return styles.PREFILLED
    required = column.required
    if line and line.parameter and column.key in (_VALUE, _SOURCE):
        if line.parameter.held_on and column.key == _VALUE:
            return styles.NOT_USED
        required = line.parameter.required
    return styles.REQUIRED if required else styles.OPTIONAL


def _write_project(sheet: OutputSheet, plan: Blueprint, drop_downs: DropDowns) -> None:
    sheet.set_widths([26, 38, 66])
    headers = (project.FIELD_HEADER, project.VALUE_HEADER, "Guidance")
    sheet.put_list([(header, styles.HEADER) for header in headers])
    for row, field in enumerate(plan.fields, 1):
        look = _style(field, _base(field, plan.project)).but(align="left", indent=0)
        cells = [
            (field.header, styles.LABEL.but(bold=True), 1),
            (plan.project.values.get(field.key), look, 1),
            (field.hint, styles.CELL.but(font_color=styles.GREY), 1),
        ]
        sheet.put_row(row, cells, 18)
        drop_downs.guide(sheet, (row, 1, row, 1), field)


def _guide_parameter(
    sheet: OutputSheet, drop_downs: DropDowns, cell: Cells, column: ColumnSpec, spec: ParameterSpec
) -> None:
    if column.key == _SOURCE:
        drop_downs.guide(sheet, cell, replace(column, hint=spec.source_hint or column.hint))
    elif column.key in SUGGESTED:
        example = getattr(spec, column.key)
        hint = f"{column.hint} For example: {example}." if example else column.hint
        drop_downs.guide(sheet, cell, replace(column, hint=hint))
    elif spec.held_on:
        hint = f"Leave this empty. The values go on the {spec.held_on} sheet; this row only describes them."
        drop_downs.keep_empty(sheet, cell, replace(column, header=spec.symbol, hint=hint))
    else:
        hint = f"{spec.description}.{'' if spec.required else ' Leave blank if you do not need it.'}"
        drop_downs.guide(sheet, cell, replace(column, header=spec.symbol, hint=hint, choices=spec.keywords))


def _write_sheet(sheet: OutputSheet, shown: ShownSheet, drop_downs: DropDowns) -> None:
    columns = shown.columns
    rows = shown.rows or [line.values for line in shown.lines]
    filled = [LongColumn([row.get(c.key) for row in rows], _style(c, _base(c))) for c in columns]
    widths = [
        max(
            column.width,
            width_for_lines(column.header, 2, aligned(column, styles.HEADER)),
            0 if column.kind is Kind.TEXT else values_width(values, look, _WIDEST),
        )
        for column, (values, look, _) in zip(columns, filled, strict=True)
    ]
    # Whole columns carry the look, so there is room for any number of rows at no cost in size or print.
    sheet.set_widths(widths, [column.style for column in filled])
    headers = [(column.header, aligned(column, styles.HEADER)) for column in columns]
    sheet.put_list(headers, filled if shown.rows else (), int(widths[0] <= _WIDEST_FROZEN))
    for number, line in enumerate(shown.lines, 1):
        sheet.put_row(number, [(line.values.get(c.key), _style(c, _base(c, line)), 1) for c in columns])
    for number, column in enumerate(columns):
        own = shown.parameters if column.key in (_VALUE, _SOURCE, *SUGGESTED) else []
        for row, spec in enumerate(own, 1):
            _guide_parameter(sheet, drop_downs, (row, number, row, number), column, spec)
        drop_downs.guide(sheet, (1 + len(own), number, MOST_ROWS - 1, number), column)


def write_template(
    path: Path, template: Template, extras: frozenset[Extra] = frozenset(), content: Content | None = None
) -> None:
    """Writes a template, blank or filled. Whatever `content` fills is shown, whatever the extras."""
    plan = blueprint(template, extras, content or {})
    if Extra.MONTHS in extras:
        plan = with_months_across(plan)
    with new_workbook(path, f"{template.name}: {template.title}", created=_CREATED) as book:
        drop_downs = DropDowns(book, plan)
        write_start(book.sheet(START, styles.NAVY), plan)
        _write_project(book.sheet(project.SHEET, styles.GOLD), plan, drop_downs)
        for shown in plan.sheets:
            _write_sheet(book.sheet(shown.spec.name, styles.GOLD), shown, drop_downs)
        write_guide(book.sheet(GUIDE, styles.NAVY), plan)
        drop_downs.write_lists()
