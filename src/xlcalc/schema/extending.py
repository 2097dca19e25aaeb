"""Adds a tool's inputs to the template of a methodology that refers to the tool."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlcalc.schema import project
from xlcalc.schema.sheets.earlier_periods import CLAIM_SHEETS
from xlcalc.schema.sheets.parameters import parameters_sheet
from xlcalc.schema.spec import ColumnSpec, Condition, Extra, ParameterSpec, SheetSpec, Template


def extended(
    template: Template,
    extra: Extra,
    *,
    keywords: Mapping[str, Sequence[str]],
    sheets: Sequence[SheetSpec],
    parameters: Sequence[ParameterSpec],
    fields: Sequence[ColumnSpec],
    conditions: Sequence[Condition],
) -> Template:
    """The new parts show only with `extra`. `keywords` are the words that each symbol now takes."""
    own = [
        replace(old, keywords=(*old.keywords, *keywords.get(old.symbol, ()))) for old in template.parameters
    ]
    own += [replace(spec, extras=(extra,)) for spec in parameters]
    tables = tuple(sorted(own, key=lambda spec: bool(spec.held_on)))
    offered = parameters_sheet(tables)
    listing = template.sheet(offered.name)
    for key in ("symbol", "value", "unit"):
        listing = listing.changing(key, choices=offered.column(key).choices)
    before = [listing if sheet.name == listing.name else sheet for sheet in template.sheets]
    evidence = {sheet.name for sheet in CLAIM_SHEETS}
    before += [replace(sheet, extras=(extra,)) for sheet in sheets]
    named = [*template.fields, *(replace(field, extras=(extra,)) for field in fields)]
    return replace(
        template,
        fields=tuple(sorted(named, key=lambda field: field.key == project.FORMAT.key)),
        sheets=tuple(sorted(before, key=lambda sheet: sheet.name in evidence)),
        parameters=tables,
        conditions=(*template.conditions, *(replace(each, extras=(extra,)) for each in conditions)),
    )
