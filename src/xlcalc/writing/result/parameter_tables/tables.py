"""The rows of each table, and which of the two chapters it goes into."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from xlcalc.model.blanks import Blank
from xlcalc.model.calculation import Calculation, Figure
from xlcalc.model.groups import grouped
from xlcalc.model.records import Record
from xlcalc.schema.parameters import ER_PDD
from xlcalc.schema.sheets.parameters import ALL_METERED, FIXED, PARAMETERS
from xlcalc.schema.spec import ParameterSpec, Template
from xlcalc.schema.standards import STANDARD, VCS_5, standard_named
from xlcalc.writing.result.parameter_tables.procedures import YEAR, KnownProcedures, TypedTexts, is_metered
from xlcalc.writing.result.parameter_tables.sources import by_scope, source_of, trace_all
from xlcalc.writing.result.tracing import trace
from xlcalc.writing.toolkit.measure import fitting, number_format, percent_format
from xlcalc.writing.toolkit.values import unit_text

# The row that cites the Word report's equations by number. The workbook has no such numbers.
EQUATIONS = "equations"
_MOST_VALUES = 24
_WEATHER = "Weather"


class AppliedValue(NamedTuple):
    figure: Figure
    # Its number format, and the unit that goes with that.
    pattern: str
    unit: str


class ParameterField(NamedTuple):
    """A row of a parameter's table: a text, which may be a `Blank`, or else the values applied."""

    key: str
    label: str
    text: str = ""
    values: Sequence[AppliedValue] = ()


class ParameterTable(NamedTuple):
    spec: ParameterSpec
    is_monitored: bool
    # The first has the symbol.
    fields: list[ParameterField]

    def field(self, key: str) -> ParameterField:
        return next(field for field in self.fields if field.key == key)


class ParameterTables(NamedTuple):
    fixed: list[ParameterTable]
    monitored: list[ParameterTable]


def _values(spec: ParameterSpec, figures: Sequence[Figure]) -> Iterator[AppliedValue]:
    for figure in figures:
        alike = [other.expr.value for other in figures if other.unit == figure.unit]
        if spec.data_unit == "%" and figure.unit == "fraction":
            yield AppliedValue(figure, percent_format(alike, digits=5), "")
        else:
            pattern = fitting(number_format(alike, digits=6), figure.expr.value)
            yield AppliedValue(figure, pattern, unit_text(figure.unit))


def _merged_years(figures: Sequence[Figure]) -> Iterator[Figure]:
    """Years that take one value from the same rows, as in an estimate, share a line. An edit moves them alike."""
    for _, alike in groupby(figures, lambda f: (YEAR.sub("", f.label), f.expr.value, f.unit)):
        run = list(alike)
        years = [int(year) for figure in run for year in YEAR.findall(figure.label)]
        if len(run) > 2 and years and years == list(range(years[0], years[0] + len(run))):
            first, *others = (trace(figure.expr) for figure in run)
            if first.is_whole and all(other.records.keys() == first.records.keys() for other in others):
                run = [run[0]._replace(label=YEAR.sub(f"{years[0]} to {years[-1]}", run[0].label))]
        yield from run


def _few(figures: Sequence[Figure]) -> Sequence[Figure]:
    """Each value once. Of a long list, the lowest and the highest in each unit."""
    figures = list({(f.label, f.expr.value, f.unit): f for f in figures}.values())
    figures = list(_merged_years(figures))
    if len(figures) <= _MOST_VALUES:
        return figures
    ends = []
    for alike in grouped(figures, lambda figure: figure.unit).values():
        alike.sort(key=lambda figure: figure.expr.value)
        for word, end in (("Lowest", alike[0]), ("Highest", alike[-1])):
            ends.append(end._replace(label=f"{word} of {len(alike):,} values: {end.label}"))
    return ends


def _data_unit(values: Sequence[AppliedValue]) -> str:
    units = (value.unit or ("%" if "%" in value.pattern else "–") for value in values)
    return ", ".join(dict.fromkeys(units))


def _with_base_temperature(spec: ParameterSpec, description: str, figures: Sequence[Figure]) -> str:
    """Degree days mean nothing without the temperature from which they are counted."""
    if spec.held_on != _WEATHER:
        return description
    keys = (
        ("cooling_base", "cooling_base_f", "base", "base_f") if spec.symbol == "CDD" else ("base", "base_f")
    )
    bases = []
    for record in trace_all(figures).records:
        key = next((key for key in keys if record.sheet.name == _WEATHER and record[key] is not None), None)
        if key:
            scale = "°F" if key.endswith("_f") else "°C"
            bases.append((f"The base temperature is {record[key]:g} {scale}.", record["region"]))
    return f"{description}\n{by_scope(bases)}".strip()


def _where(template: Template, spec: ParameterSpec, key: str) -> str:
    """The cell of Parameters in which the participant types one of a parameter's texts."""
    row = ALL_METERED if is_metered(spec) else spec.symbol
    column = template.sheet(PARAMETERS).column(key)
    to_add = " (add the column)" if column.extras else ""
    return f'{PARAMETERS}, row "{row}", column "{column.header}"{to_add}'


def _fields(
    template: Template,
    spec: ParameterSpec,
    labels: dict[str, str],
    figures: Sequence[Figure],
    records: Sequence[Record],
    typed: TypedTexts,
    is_estimate: bool,
) -> Iterator[ParameterField]:
    values = list(_values(spec, figures))
    known = KnownProcedures(spec, figures, typed, is_estimate)
    ours = {"symbol": spec.symbol, "unit": _data_unit(values), EQUATIONS: ""}
    usual = {"purpose": spec.purpose, "comment": "–"}
    for key, label in labels.items():
        if key == "values":
            yield ParameterField(key, label, values=values)
        elif key == "source":
            yield ParameterField(key, label, source_of(spec, figures, records))
        elif key == "description":
            description = typed.text(records, key) or spec.description
            yield ParameterField(key, label, _with_base_temperature(spec, description, figures))
        elif key in ours:
            yield ParameterField(key, label, ours[key])
        else:
            text = typed.text(records, key) or usual.get(key) or known.text(key)
            yield ParameterField(
                key, label, text or Blank(f"{spec.symbol}: {label}", _where(template, spec, key))
            )


def _by_kind(
    spec: ParameterSpec, figures: Sequence[Figure], records: Sequence[Record]
) -> Iterator[tuple[bool, list[Figure], list[Record]]]:
    """The values and rows that are monitored, and those that are fixed. The user's word goes before ours."""
    said = {record["kind"] != FIXED for record in records if record["kind"]}
    usual = next(iter(said)) if len(said) == 1 else spec.monitored
    kinds = {record: record["kind"] != FIXED if record["kind"] else usual for record in records}

    def kind_of(figure: Figure) -> bool:
        behind = trace(figure.expr).records if len(said) > 1 else {}
        return next((kinds[record] for record in behind if record in kinds), usual)

    for kind, alike in grouped(figures, kind_of).items():
        yield kind, alike, [record for record in records if kinds[record] == kind]


def parameter_tables(template: Template, calculation: Calculation) -> ParameterTables:
    """Return a table for each parameter that the calculation applies, with the rows of the standard's form."""
    standard = standard_named(calculation.inputs.project[STANDARD.key])
    typed = TypedTexts(template, calculation)
    # The PDD's own estimate is no parameter of it; it has a table beside the tonnes achieved.
    specs = [spec for spec in template.parameters if spec.symbol != ER_PDD.symbol]
    if standard is VCS_5:
        specs.sort(key=lambda spec: spec.symbol.casefold())
    tables = ParameterTables([], [])
    for spec in specs:
        applied = calculation.applied.get(spec.symbol, ())
        for is_monitored, figures, records in _by_kind(spec, applied, typed.rows_of(spec.symbol)):
            labels = standard.monitored if is_monitored else standard.fixed
            fields = _fields(template, spec, labels, _few(figures), records, typed, calculation.is_estimate)
            chapter = tables.monitored if is_monitored else tables.fixed
            chapter.append(ParameterTable(spec, is_monitored, list(fields)))
    return tables
