"""A message may advise a column, field or sheet that a plain template leaves out. It then says how to add it."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

from xlcalc.model.findings import Effect, RunFinding
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.schema import project
from xlcalc.schema.sheets.imports import IMPORTED_FILES, IMPORTS
from xlcalc.schema.spec import ColumnSpec, Extra, SheetSpec, Template

_BEFORE_A_SENTENCE = (". ", "? ")
# Advice to rename a column needs none to add it.
_BEFORE_A_NEW_HEADER = "change its header to "


def _sheets(template: Template) -> list[SheetSpec]:
    """Those whose columns a message may mean. Imports repeats the headers of other sheets."""
    return [spec for spec in template.sheets if spec.name not in (IMPORTS, IMPORTED_FILES.name)]


def with_directions(template: Template, inputs: Inputs) -> Callable[[RunFinding], RunFinding]:
    """Return a function that adds to a finding how to get a column or sheet that it names and the workbook lacks.

    Only an error's words may depend on the layout. Any other must read the same from a result's own inputs.
    """
    names = {column.header for spec in _sheets(template) for column in (*spec.columns, *template.fields)}
    ordered = sorted({*names, *inputs.sheets}, key=len, reverse=True)
    named = re.compile(rf"(?<![\w-])(?:{'|'.join(map(re.escape, ordered))})(?![\w-])")
    way_to_add = cache(lambda *key: _way_to_add(template, inputs, *key))

    def directed(finding: RunFinding) -> RunFinding:
        message = finding.message
        if finding.effect is Effect.NOTE or "--with" in message:
            return finding
        ways = [
            way_to_add(found[0], finding.sheet, finding.effect is Effect.ERROR)
            for found in named.finditer(message)
            # One word at the start of a sentence, such as "Days", is only a word.
            if not message[: found.start()].endswith(_BEFORE_A_NEW_HEADER)
            if " " in found[0] or not f". {message[: found.start()]}".endswith(_BEFORE_A_SENTENCE)
        ]
        return replace(finding, message=message + "".join(dict.fromkeys(ways))) if any(ways) else finding

    return directed


def _way_to_add(template: Template, inputs: Inputs, name: str, title: str, is_error: bool) -> str:
    """`title` is the finding's sheet, whose column is meant if several sheets have one of that name."""
    if name in inputs.sheets:
        extras = template.sheet(name).extras
        if inputs[name].records or not extras or Extra.UNUSED in extras:
            return ""
        command = f"xlcalc new {template.name} --with {extras[0].value}"
        return f' If you have no sheet {name}, copy it from the template that "{command}" makes.'
    tables = [
        (inputs.project.sheet, template.fields),
        *((inputs[s.name], s.columns) for s in _sheets(template)),
    ]
    places = [(sheet, column) for sheet, columns in tables for column in columns if column.header == name]
    places = [place for place in places if place[0].title == title] or places
    if not all(_is_left_out(*place, is_error) for place in places):
        return ""
    sheet = places[0][0].name
    return (
        f' If {sheet} has no {"row" if sheet == project.SHEET else "column"} "{name}", add one of that name.'
    )


def _is_left_out(sheet: InputSheet, column: ColumnSpec, is_error: bool) -> bool:
    """A new column is missing from the workbooks that were begun before it."""
    if Extra.UNUSED in column.extras or not (column.extras or (column.is_new and is_error)):
        return False
    if is_error and sheet.name != project.SHEET:
        return column.key not in sheet.letters
    return not any(column.key in record.values or column.key in record.unreadable for record in sheet)
