"""The chapters on data and parameters: a table for each, their summary, and the published defaults."""

import re
from collections.abc import Iterator, Sequence

from xlcalc.commands.report.algebra.steps import Cells
from xlcalc.commands.report.algebra.symbols import cite_equations
from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.word import Content, Number, Symbol
from xlcalc.model.blanks import Blank
from xlcalc.model.expressions.expr import Default
from xlcalc.model.expressions.notation import readable_value
from xlcalc.model.table import Subject
from xlcalc.writing.result.parameter_tables import EQUATIONS, ParameterTable
from xlcalc.writing.toolkit.values import unit_text

_NO_EQUATION = "None"
_NOT_WORKED = "Other rows of the workbook"
_MOST_SUMMARISED = 3
# The indices that a symbol gains in an equation: EF_EL,y and NCV_i,y are EF_EL and NCV.
_INDICES = re.compile(r"([_,][ijkfy])+$")


def _stem(symbol: str) -> str:
    return _INDICES.sub("", symbol)


def _equations_of(draft: ReportDraft, table: ParameterTable) -> str:
    """The numbers of the equations that take or give a parameter, and its symbol there if that differs."""
    figures = draft.calculation.applied[table.spec.symbol]
    columns = {column for figure in figures for column in figure.expr.reads() if column.expr is not None}
    names = {_stem(name) for name in (table.spec.symbol, *table.spec.other_symbols)}
    # A column of readings holds the baseline's and the project's alike, so its own symbol decides.
    is_read = table.spec.held_on == "Readings"
    found: dict[int, set[str]] = {}
    of_baseline = {one.number for one in draft.method.equations if one.table.about is Subject.BASELINE}
    for number, leaf, copies in draft.symbols.uses:
        if is_read and table.spec.monitored and number in of_baseline:
            continue
        followed = [leaf] if is_read else copies
        cells = [copy for copy in followed if isinstance(copy, Cells)]
        if any(_stem(copy.symbol) in names for copy in followed) or any(
            cell.column in columns for cell in cells
        ):
            found.setdefault(number, set()).add(leaf.symbol)
    if not found:
        return _NO_EQUATION
    others = sorted(
        {symbol for symbols in found.values() for symbol in symbols if _stem(symbol) not in names}
    )
    return cite_equations(found) + (f", as {' and '.join(others)}" if others else "")


def _rows(draft: ReportDraft, table: ParameterTable) -> Iterator[Sequence[Content]]:
    for key, label, text, values in table.fields[1:]:
        if key == EQUATIONS:
            yield label, _equations_of(draft, table)
        elif not values:
            yield label, text if isinstance(text, Blank) else draft.notes.citing(text)
        for number, (figure, pattern, unit) in enumerate(values):
            yield (
                None if number else label,
                draft.words(figure.label),
                Number(figure.expr.value, pattern),
                unit,
            )


def add_parameters(draft: ReportDraft, tables: Sequence[ParameterTable]) -> None:
    """Add the form's table for each parameter."""
    for table in tables:
        name = table.field("symbol")
        draft.document.table([name.label, name.text], list(_rows(draft, table)), (30, 38, 16, 16))
    if not tables:
        draft.document.text("None.")


def _equations_with(draft: ReportDraft, default: Default) -> str:
    numbers = [number for number, _, copies in draft.symbols.uses if default in copies]
    return cite_equations(numbers) if numbers else _NOT_WORKED


def add_defaults(draft: ReportDraft) -> None:
    """Add the published figures that the result rests on, each with its source."""
    rows: list[list[Content]] = [
        [
            Symbol(default.symbol),
            default.description,
            Number(float(readable_value(default.value)), "General"),
            unit_text(default.unit),
            draft.words(default.source),
            _equations_with(draft, default),
        ]
        for default in draft.method.defaults
    ]
    if rows:
        draft.document.heading("Default values and constants", 3)
        headers = ["Symbol", "Description", "Value", "Unit", "Source", "Used in"]
        draft.document.table(headers, rows, (14, 27, 11, 12, 23, 13))


def _values_in_brief(draft: ReportDraft, table: ParameterTable) -> str:
    values = table.field("values").values
    has_one_unit = len({value.unit for value in values}) == 1
    texts = [
        f"{Number(figure.expr.value, pattern)}{'' if has_one_unit else ' ' + unit}"
        for figure, pattern, unit in values
    ]
    if len(set(texts)) == 1:
        return texts[0]
    if len(texts) > _MOST_SUMMARISED:
        return f"{len(texts)} values, in section A2.{2 if table.is_monitored else 1}"
    return "\n".join(
        f"{draft.words(value.figure.label)}: {text}" for value, text in zip(values, texts, strict=True)
    )


def add_summary(draft: ReportDraft) -> None:
    """Add the summary table of Verra's version 5.0, in alphabetical order."""
    rows = []
    for table in sorted(
        (*draft.parameters.fixed, *draft.parameters.monitored), key=lambda table: table.spec.symbol.casefold()
    ):
        frequency = table.field("frequency").text if table.is_monitored else "Fixed at validation"
        texts = [table.field(key).text for key in ("symbol", "description", "unit")]
        rows.append([*texts, _values_in_brief(draft, table), _equations_of(draft, table), frequency])
    headers = ["Name", "Description", "Unit", "Value applied", "Equation number", "Monitoring frequency"]
    draft.document.table(headers, rows, (15, 23, 11, 23, 12, 16))
