"""What one template shows, given the extras asked for and the content that fills it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.schema import project
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.statements import APPLICABILITY
from xlcalc.schema.spec import ColumnSpec, Extra, ParameterSpec, SheetSpec, Template, is_shown

Row = Mapping[str, object]
# Each sheet's rows by its name, keyed by column. Project has one row, keyed by field.
Content = Mapping[str, Sequence[Row]]


class PrefilledRow(NamedTuple):
    """A row of Parameters or Applicability. `prefilled` are the keys whose texts came from the schema."""

    values: Row
    prefilled: frozenset[str]
    parameter: ParameterSpec | None = None


class ShownSheet(NamedTuple):
    spec: SheetSpec
    columns: list[ColumnSpec]
    rows: Sequence[Row]
    # Set in place of plain rows on the sheets that come pre-filled.
    lines: Sequence[PrefilledRow]

    @property
    def parameters(self) -> list[ParameterSpec]:
        """Those of the first rows; the user's unknown symbols come after them."""
        return [line.parameter for line in self.lines if line.parameter]


class Blueprint(NamedTuple):
    template: Template
    extras: frozenset[Extra]
    fields: list[ColumnSpec]
    project: PrefilledRow
    sheets: list[ShownSheet]


def _completed(row: Row, texts: Row, parameter: ParameterSpec | None = None) -> PrefilledRow:
    given = {key: value for key, value in row.items() if value is not None}
    prefilled = frozenset(key for key, text in texts.items() if text and given.get(key, text) == text)
    return PrefilledRow({**texts, **given}, prefilled, parameter)


def _parameter_texts(spec: ParameterSpec) -> Row:
    elsewhere = f". Its values are on the {spec.held_on} sheet." if spec.held_on else ""
    return {
        "symbol": spec.symbol,
        "unit": spec.data_unit,
        "description": spec.description + elsewhere,
        "purpose": spec.purpose,
    }


def _parameter_lines(template: Template, extras: frozenset[Extra], rows: Sequence[Row]) -> list[PrefilledRow]:
    specs = {fold(name): spec for spec in template.parameters for name in (*spec.other_symbols, spec.symbol)}
    own = grouped(rows, lambda row: specs.get(fold(str(row.get("symbol")))))
    lines = [
        _completed(row, _parameter_texts(spec), spec)
        for spec in template.parameters
        for row in own.get(spec, [{}] if is_shown(spec, extras) else [])
    ]
    return lines + [_completed(row, {}) for row in own.get(None, ())]


def _condition_lines(template: Template, extras: frozenset[Extra], rows: Sequence[Row]) -> list[PrefilledRow]:
    texts = {fold(condition.code): condition.text for condition in template.conditions}
    own = grouped(rows, lambda row: texts.get(fold(str(row.get("condition")).partition(":")[0])))
    lines = [
        _completed({**row, "condition": None}, {"condition": condition.text})
        for condition in template.conditions
        for row in own.get(condition.text, [{}] if is_shown(condition, extras) else [])
    ]
    return lines + [_completed(row, {}) for row in own.get(None, ())]


def _shown(
    name: str, columns: Sequence[ColumnSpec], extras: frozenset[Extra], rows: Sequence[Row]
) -> list[ColumnSpec]:
    filled = {key for row in rows for key, value in row.items() if value is not None}
    if unknown := filled - {column.key for column in columns}:
        raise ValueError(f"{name} has no column {', '.join(sorted(unknown))}")
    return [column for column in columns if is_shown(column, extras) or column.key in filled]


def blueprint(template: Template, extras: frozenset[Extra], content: Content) -> Blueprint:
    if unknown := set(content) - {project.SHEET, *(sheet.name for sheet in template.sheets)}:
        raise ValueError(f"{template.name} has no sheet {', '.join(sorted(unknown))}")
    (given,) = content.get(project.SHEET) or [{}]
    fields = _shown(project.SHEET, template.fields, extras, [given])
    known: dict[str, object] = {field.key: field.default for field in fields}
    known |= {project.METHODOLOGY.key: template.methodology, project.VERSION.key: template.version}
    known[project.OPTION.key] = template.option
    sheets = []
    for spec in template.sheets:
        rows = content.get(spec.name, ())
        if spec.name == APPLICABILITY.name:
            # The reader takes a blank answer, but the status is not ready until it is given.
            spec = spec.changing("answer", required=True)
        prefill = {PARAMETERS: _parameter_lines, APPLICABILITY.name: _condition_lines}.get(spec.name)
        if rows or is_shown(spec, extras):
            lines = prefill(template, extras, rows) if prefill else []
            columns = _shown(spec.name, spec.columns, extras, rows)
            sheets.append(ShownSheet(spec, columns, [] if lines else rows, lines))
    return Blueprint(template, extras, fields, _completed(given, known), sheets)
