"""The rows of Parameters, each checked by itself and against the others."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlcalc.model import units
from xlcalc.model.findings import Code, Effect, Findings
from xlcalc.model.names import bare, did_you_mean, fold
from xlcalc.model.periods import Year
from xlcalc.model.records import InputSheet, Percent, Record
from xlcalc.model.unit_names import UnitError
from xlcalc.schema.findings import project as found
from xlcalc.schema.parameters import TDL
from xlcalc.schema.sheets.parameters import TEXT_ROWS
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.schedule import refuse_overlapping

FRACTION = "fraction"
_SHARES = ("%", FRACTION)


@dataclass(frozen=True)
class ParameterRows:
    specs: dict[str, ParameterSpec]
    # The rows that have a value, by symbol and folded Applies to, then by Year.
    given: dict[tuple[str, str], dict[Year | None, list[Record]]] = field(default_factory=dict)
    # The unit that each number is typed in.
    units: dict[Record, str] = field(default_factory=dict)
    # The first row of each symbol that waits for a value, and the symbols that have a row with an error.
    blank: dict[str, Record] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)


def kept_in(typed: str, spec: ParameterSpec) -> str | None:
    """Which of the parameter's units a typed one converts to. kW/TR stays itself, though it is a pure number."""
    same = (unit for unit in spec.other_units if units.parse(typed) == units.unit(unit))
    return next(same, None) or units.kind_of(typed, (spec.unit, *spec.other_units))


def _refuse_symbol(record: Record, symbols: Sequence[str], findings: Findings) -> None:
    message = f'"{record["symbol"]}" is not a parameter of this methodology.'
    message += did_you_mean(record["symbol"], symbols) or f" It has {', '.join(symbols)}."
    code = found.PARAMETER_UNKNOWN
    if record["value"] is None:
        code = code.but(Effect.NOTE)
        message = f"{message} The row has no value."
    findings.report(code, record.place("symbol"), message)


def _unit_of(record: Record, spec: ParameterSpec) -> str:
    """The unit in which a number is typed. Raises UnitError with a sentence for the user."""
    typed = record["unit"]
    value = record["value"]
    needs_none = spec.unit == "" and (spec.data_unit != "%" or not value)
    if isinstance(value, Percent) or (typed is None and needs_none):
        return FRACTION
    if typed is None:
        raise UnitError(f"{spec.symbol} has no unit.")
    if kept_in(typed, spec) is None:
        raise UnitError(f"{typed} is not a unit of {spec.symbol}.")
    return "%" if spec.unit == "" and units.factor(typed, "%") == 1 else str(typed)


def _problem(record: Record, spec: ParameterSpec) -> tuple[Code, str, str] | None:
    """What is wrong with a row that has a value: the finding, the key of its cell and the message."""
    symbol = spec.symbol
    value = record["value"]
    wrong = found.PARAMETER_VALUE
    if record["applies_to"] is not None and not spec.by_name:
        return wrong, "applies_to", f"{symbol} always applies to the whole project. Clear this cell."
    if record["year"] is not None and not spec.by_year:
        return wrong, "year", f"{symbol} always applies to all years. Clear this cell."
    if spec.held_on:
        message = f"{symbol} is only described here. Clear this cell and enter it on {spec.held_on}."
        return wrong, "value", message
    if isinstance(value, str):
        message = f'"{value}" cannot stand for {symbol}. Enter a number.'
        return None if value in spec.keywords else (wrong, "value", message)
    if isinstance(value, Percent) and spec.data_unit not in _SHARES:
        message = f"{symbol} is not a percentage. Enter a plain number in a cell with no % format."
        return wrong, "value", message
    try:
        typed = _unit_of(record, spec)
    except UnitError as error:
        return found.UNIT_WRONG_KIND, "unit", f"{error} Use {spec.data_unit}, for example."
    if spec.data_unit in _SHARES and typed == "%" and 0 < value < 1:
        message = f"{symbol} of {value:g} may mean {value:g}% or {value * 100:g}%. Type it with its % sign."
        return found.PERCENT_AMBIGUOUS, "value", message
    if symbol == TDL.symbol and value * (units.factor(typed, "") or 1) == 1:
        return wrong, "value", "Losses of 100% would leave no electricity. Correct the value, or its unit."
    if spec.data_unit == "%" and value * (units.factor(typed, "") or 1) > 1:
        return wrong, "value", f"{symbol} cannot be over 100%. Correct the value, or its unit."
    if spec.data_unit == "units" and value != int(value):
        return wrong, "value", f"{symbol} is a count. Enter a whole number."
    return None


def _enter(rows: ParameterRows, record: Record, spec: ParameterSpec, findings: Findings) -> None:
    if record["symbol"] != spec.symbol:
        record.respell("symbol", spec.symbol)
    if record.unreadable:
        rows.refused.add(spec.symbol)
    elif record["value"] is None:
        rows.blank.setdefault(spec.symbol, record)
    elif problem := _problem(record, spec):
        code, key, message = problem
        findings.report(code, record.place(key), message)
        rows.refused.add(spec.symbol)
    else:
        if not isinstance(record["value"], str):
            rows.units[record] = _unit_of(record, spec)
        by_year = rows.given.setdefault((spec.symbol, fold(record["applies_to"] or "")), {})
        alike = by_year.setdefault(record["year"], [])
        if alike and not spec.candidates:
            message = (
                f"{spec.symbol} is already given in row {alike[0].row}, with the same Applies to and Year. "
                "Delete one of the rows, or say to what each applies."
            )
            findings.report(found.PARAMETER_CONFLICT, record.place("value"), message)
        alike.append(record)


def _enter_texts(record: Record, name: str, findings: Findings) -> None:
    """A row that holds only texts for the report."""
    if record["symbol"] != name:
        record.respell("symbol", name)
    if record["value"] is not None:
        message = f'The row "{name}" holds only texts for the report, so this value would be lost. Clear it.'
        findings.report(found.PARAMETER_VALUE, record.place("value"), message)


def read_parameters(sheet: InputSheet, specs: Sequence[ParameterSpec], findings: Findings) -> ParameterRows:
    """Checks the rows of Parameters against the `specs`, and returns those that have a value."""
    spellings = {bare(name): spec for spec in specs for name in (spec.symbol, *spec.other_symbols)}
    text_rows = {bare(name): name for name in TEXT_ROWS}
    rows = ParameterRows({spec.symbol: spec for spec in specs})
    for record in sheet:
        if record["symbol"] is None:
            continue
        if spec := spellings.get(bare(record["symbol"])):
            _enter(rows, record, spec, findings)
        elif name := text_rows.get(bare(record["symbol"])):
            _enter_texts(record, name, findings)
        else:
            _refuse_symbol(record, list(rows.specs), findings)
    for by_year in rows.given.values():
        refuse_overlapping({year: alike[0] for year, alike in by_year.items()}, findings)
    return rows
