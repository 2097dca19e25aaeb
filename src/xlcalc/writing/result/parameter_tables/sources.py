"""Where a parameter's values come from, found by following their formulas back to the user's rows."""

from collections.abc import Iterable, Sequence

from xlcalc.model.blanks import MARK, Blank
from xlcalc.model.calculation import Figure
from xlcalc.model.expressions.expr import Default
from xlcalc.model.names import first_few
from xlcalc.model.records import Record
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.spec import ParameterSpec
from xlcalc.writing.result.tracing import Trace, trace

READINGS, FUELS, SOURCE = "Readings", "Fuels", "Source of data"
_MOST_TEXTS = 12
# The columns of Fuels that hold a property: its name in a sentence, and the symbol of its table.
_FUEL_PROPERTIES = {
    "ncv": ("calorific value", "NCV"),
    "ef": ("emission factor", "EF_CO2"),
    "carbon": ("carbon fraction", "w_C"),
    "density": ("density", "rho"),
}


def trace_all(figures: Sequence[Figure]) -> Trace:
    return trace(*(figure.expr for figure in figures))


def by_scope(texts: Iterable[tuple[str, str]]) -> str:
    """Join pairs of a text and what it applies to. Where the texts differ, each is led by that."""
    scopes: dict[str, dict[str, None]] = {}
    for text, scope in texts:
        scopes.setdefault(text, {})[scope] = None
    if len({frozenset(scope) for scope in scopes.values()}) == 1:
        lines = list(scopes)
    else:
        lines = [f"{_listed(list(scope))}: {text}" for text, scope in scopes.items()]
    if len(lines) > _MOST_TEXTS:
        lines[_MOST_TEXTS:] = [f"And {len(lines) - _MOST_TEXTS:,} more."]
    return "\n".join(lines)


def _listed(scopes: Sequence[str]) -> str:
    """A label such as "Coal, 2024" has a comma of its own."""
    if len(scopes) <= 4 and any("," in scope for scope in scopes):
        return "; ".join(scopes)
    return first_few(scopes)


def named_on_readings(found: Trace, key: str, lead: str) -> str:
    """List the meters or the evidence of the readings behind a value, or return an empty text."""
    readings = (record for record in found.records if record.sheet.name == READINGS)
    texts = list(dict.fromkeys(record[key] for record in readings if record[key]))
    if not texts:
        return ""
    if found.is_whole:
        return f"{lead}: {first_few(texts, 3)}."
    return f"{lead}, among others: {', '.join(texts[:3])}."


def rows_holding(spec: ParameterSpec, found: Trace) -> list[Record]:
    """Return the user's rows in which this very parameter is typed, among those behind a value."""
    if not spec.held_on:
        return [r for r in found.records if r.sheet.name == PARAMETERS and r["symbol"] == spec.symbol]
    rows = [record for record in found.records if record.sheet.name == spec.held_on]
    if spec.held_on != FUELS:
        return rows
    own = {key for key, (_, symbol) in _FUEL_PROPERTIES.items() if symbol == spec.symbol}
    return [record for record in rows if own & found.records[record]]


def _source_of_row(record: Record) -> str:
    has_column = record.sheet.headers.get("source") == SOURCE
    return (record["source"] or "") if has_column else ""


def _source_of_default(default: Default) -> str:
    """The IPCC prints a central value and two limits, so the source must say which is taken."""
    if "IPCC" in default.source and ", " in default.description:
        return f"{default.source} ({default.description.rpartition(', ')[2]})"
    return default.source


def _other_properties(spec: ParameterSpec, found: Trace, own: Sequence[Record]) -> list[str]:
    """A calorific value per litre may be the IPCC's per tonne, times a density from a delivery note."""
    texts = []
    for record, keys in found.records.items():
        if record.sheet.name == FUELS and record not in own and _source_of_row(record):
            names = [name for key, (name, _) in _FUEL_PROPERTIES.items() if key in keys]
            if names:
                texts.append(f"worked out with the {' and '.join(names)} from {_source_of_row(record)}")
    return texts


def _sources_of(spec: ParameterSpec, figure: Figure) -> list[str]:
    """The sources of one value. An empty text stands for a row that names none."""
    found = trace(figure.expr)
    own = rows_holding(spec, found)
    if found.records and not own and not spec.held_on:
        sheets = first_few(list(dict.fromkeys(record.sheet.name for record in found.records)))
        return [f"Calculated from the project's data ({sheets})"]
    texts = [_source_of_row(record) for record in own]
    if spec.held_on in ("", FUELS):
        texts += map(_source_of_default, found.defaults)
    if spec.held_on == FUELS:
        texts += _other_properties(spec, found, own)
    return texts or [""]


def _where(spec: ParameterSpec) -> str:
    if spec.held_on == FUELS:
        return f'{FUELS}, column "{SOURCE}"'
    return f'{PARAMETERS}, row "{spec.symbol}", column "{SOURCE}"'


def source_of(spec: ParameterSpec, figures: Sequence[Figure], records: Sequence[Record]) -> str:
    """Return the text under Source of data. It is a `Blank` while a value has no source.

    `records` are the parameter's rows on Parameters. One without a number describes all its values.
    """
    described = [r["source"] for r in records if r["source"] and not isinstance(r["value"], int | float)]
    lines = list(dict.fromkeys(described))
    if spec.held_on == READINGS:
        found = trace_all(figures)
        lines += [
            named_on_readings(found, "meter", "Meters"),
            named_on_readings(found, "evidence", "Records"),
        ]
        is_missing = not any(lines)
    else:
        named = [(text, figure.label) for figure in figures for text in _sources_of(spec, figure)]
        is_missing = not described and not all(text for text, _ in named)
        if any(text for text, _ in named):
            lines.append(by_scope((text or MARK, label) for text, label in named if text or not described))
    text = "\n".join(filter(None, lines))
    return Blank(f"{spec.symbol}: {SOURCE}", _where(spec), text or MARK) if is_missing else text
