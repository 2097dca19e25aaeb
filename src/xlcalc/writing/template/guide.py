"""The two sheets of a template that are only read: Start here, and Guide."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from xlcalc.schema import project
from xlcalc.schema.spec import EXTRA_PURPOSES, ColumnSpec, Extra, Kind, ParameterSpec
from xlcalc.writing.template.blueprint import Blueprint
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.sheet import OutputSheet, to_sheet

START, GUIDE = "Start here", "Guide"

_COMMAND = styles.CELL.but(font_name="Courier New", bg_color=styles.PALE_GREY)
_NAME = styles.CELL.but(bold=True)
_SPANS, _MOST_CHOICES_LISTED = (1, 1, 2), 8
_LEGEND = (
    (styles.REQUIRED, "Required", "Fill it in. On a list, it is required in each row that you use."),
    (styles.OPTIONAL, "Optional", "Fill it in where it applies. A blank is never read as zero."),
    (styles.PREFILLED, "Pre-filled", "Check it, and change it if your project differs."),
    (styles.NOT_USED, "Not used", "Leave it empty: the values go on the sheet that the row names."),
)


def write_start(sheet: OutputSheet, blueprint: Blueprint) -> None:
    template = blueprint.template
    page = Page(sheet, (4, 22, 26, 60))
    page.title(template.full_name, template.title)
    page.gap(4)
    page.text(
        "Fill in this workbook and run xlcalc on it. You get a second workbook for your verifier, with the "
        f"result, live formulas and an audit trail. The calculation follows {template.follows}."
    )
    page.heading(
        "Fill in the sheets in this order",
        "Select a cell to see its hint. Keep the headers in row 1, and add as many rows as you need.",
    )
    sheets = [
        (project.SHEET, project.PURPOSE_OF_SHEET),
        *((s.spec.name, s.spec.purpose) for s in blueprint.sheets),
    ]
    for number, (name, purpose) in enumerate(sheets, 1):
        page.line([Styled(number, styles.LABEL.but(align="center")), to_sheet(name), purpose], (1, 1, 2))
    explains = "The Guide sheet explains every column, symbol and abbreviation."
    page.text(to_sheet(GUIDE, explains), height=20)

    page.heading("What the colours mean")
    for look, word, meaning in _LEGEND:
        page.line([Styled(word, look), meaning], (2, 2))

    page.heading(
        "Run it",
        "Save the workbook, open a terminal in its folder, and type one of these with your file's name.",
    )
    for command, outcome in (
        ("xlcalc check project.xlsx", "Lists every problem, and writes no result."),
        (
            "xlcalc project.xlsx",
            "Writes project.result.xlsx. If there are errors it writes project.errors.xlsx instead: "
            "a copy of your workbook that shows and explains every mistake.",
        ),
    ):
        page.line([Styled(command, _COMMAND), outcome], (3, 1))

    if template.extras:
        command = f"xlcalc new {template.name} --with {template.extras[0].value}"
        page.heading(
            "If your project needs more", "Ask for a template with extra parts; you may repeat --with."
        )
        page.text(command, _COMMAND)
        for extra in template.extras:
            purpose = f"For {EXTRA_PURPOSES[extra]}.{' Included here.' * (extra in blueprint.extras)}"
            page.line([Styled(extra.value, _NAME), purpose], (2, 2))
    page.finish()


def _explained(column: ColumnSpec) -> str:
    unsaid = any(choice not in column.hint for choice in column.choices)
    if column.kind is Kind.CHOICE and unsaid and len(column.choices) <= _MOST_CHOICES_LISTED:
        return f"{column.hint} One of: {', '.join(column.choices)}."
    return column.hint


def _need(required: bool) -> Styled:
    return Styled("required", styles.REQUIRED) if required else Styled("optional", styles.OPTIONAL)


def _write_columns(
    page: Page, name: str, purpose: str, columns: Sequence[ColumnSpec], known: Sequence[ColumnSpec]
) -> None:
    """Of the `known` columns, those that are new and not shown are offered."""
    first = page.heading(name, purpose)
    page.header(["Field" if name == project.SHEET else "Column", "Need", "What to enter"], _SPANS)
    for _, (column, *alike) in groupby(columns, lambda c: (c.hint, c.kind is Kind.NUMBER or c)):
        header = f"{column.header} to {alike[-1].header}" if alike else column.header
        page.line([Styled(header, _NAME), _need(column.required), _explained(column)], _SPANS)
    shown = {column.key for column in columns}
    for column in known:
        if column.is_new and column.key not in shown and Extra.UNUSED not in column.extras:
            page.line([Styled(column.header, _NAME), "add if needed", _explained(column)], _SPANS)
    page.keep_together(first, page.row - 1)


def _write_symbols(page: Page, parameters: Sequence[ParameterSpec]) -> None:
    page.heading(
        "The symbols on Parameters",
        "A row whose values are on another sheet only describes them, for the forms.",
    )
    page.header(["Symbol", "Value", "Meaning", "Source of data"])
    for spec in dict.fromkeys(parameters):
        need = Styled(f"on {spec.held_on}", styles.NOT_USED) if spec.held_on else _need(spec.required)
        words = f" In place of a number you may enter: {', '.join(spec.keywords)}." if spec.keywords else ""
        meaning = f"{spec.description} ({spec.data_unit or 'no unit'}).{words}"
        page.entry([Styled(spec.symbol, _NAME), need, meaning, spec.source_hint])


def _texts(blueprint: Blueprint) -> Iterator[str]:
    yield from (blueprint.template.methodology, blueprint.template.follows)
    for column in (*blueprint.fields, *(column for sheet in blueprint.sheets for column in sheet.columns)):
        yield from (column.header, column.hint)
    for sheet in blueprint.sheets:
        yield from (str(line.values[key]) for line in sheet.lines for key in line.prefilled)
        yield from (text for spec in sheet.parameters for text in (spec.source_hint, *spec.keywords))
    yield from (EXTRA_PURPOSES[extra] for extra in blueprint.template.extras)


def write_guide(sheet: OutputSheet, blueprint: Blueprint) -> None:
    page = Page(sheet, (24, 14, 40, 38))
    page.title("Guide", "Every column and symbol of this template.")
    _write_columns(page, project.SHEET, project.PURPOSE_OF_SHEET, blueprint.fields, blueprint.template.fields)
    for shown in blueprint.sheets:
        _write_columns(page, shown.spec.name, shown.spec.purpose, shown.columns, shown.spec.columns)
        if shown.parameters:
            _write_symbols(page, shown.parameters)
    page.abbreviations(_texts(blueprint))
    page.finish()
