"""Asks for the reason wherever a fixed value, or the list of buildings, farms or equipment, has changed."""

from collections.abc import Mapping, Sequence

from xlcalc.model.calculation import FixedValue
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.findings import Place
from xlcalc.model.names import first_few, fold
from xlcalc.model.periods import Span
from xlcalc.model.records import InputSheet, Record
from xlcalc.schema.findings.chain import FIXED_VALUE_CHANGED, UNIT_GONE, UNIT_NEW
from xlcalc.schema.sheets import earlier_periods as entries
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.sites import CREDITING_END
from xlcalc.steps.chain.changes import ChangedValue, differences
from xlcalc.steps.chain.periods import REF
from xlcalc.steps.chain.pricing import ChangePricer
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.metering.tally import Metering

_RAISED = DeviationKind("Fixed value changed, for more credits", "added to the claim", REF)
_NOT_RAISED = DeviationKind("Fixed value changed", "taken off the claim", REF)
_GONE = DeviationKind("No longer in the project", "not known", REF)
# Less than this shows as 0.00.
_LEAST_TONNES = 0.005


def _what(value: FixedValue) -> str:
    if value.entry == entries.PARAMETER:
        owner = f" for {value.owner}" if value.owner else ""
        days = f" for {Span(value.first, value.last)}" if value.first and value.last else ""
        return f"{value.item}{owner}{days}"
    if value.entry == entries.LISTED_AS:
        return f"The type or status of {value.owner}"
    if value.entry == entries.SERVICE_MEASURE:
        return f'"{value.entry}"'
    if value.entry == entries.WOULD_BE_BUILT:
        return f"The {value.item} of {value.owner}"
    item = f" ({value.item})" if value.item else ""
    owner = f" of {value.owner}" if value.owner else ""
    return f"The {value.entry.lower()}{owner}{item}"


def _in_words(value: FixedValue) -> str:
    if value.value is not None:
        amount = f"{value.value:,.9g} {value.unit}".rstrip()
        return f"{amount} with {value.text}" if value.text else amount
    if value.text:
        return f'"{value.text}"'
    return " to ".join(str(day) for day in (value.first, value.last) if day)


def _fuel_value_in_words(value: FixedValue) -> str:
    days = f" for {Span(value.first, value.last)}" if value.first and value.last else ""
    return f"{value.item} {_in_words(value)}{days}"


def _found_of_fuel(change: ChangedValue) -> str:
    old, new = (
        " and ".join(map(_fuel_value_in_words, values)) or "a blank cell"
        for values in (change.old, change.new)
    )
    return (
        f"The values of {change.example.owner} in the baseline period are fixed for the crediting period. "
        f"Fuels had {old}, and now has {new}."
    )


def _found(change: ChangedValue) -> str:
    if change.example.entry == entries.BASELINE_FUEL:
        return _found_of_fuel(change.differing)
    old, new = (" and ".join(map(_in_words, values)) or "not given" for values in (change.old, change.new))
    return f"{_what(change.example)} is fixed for the crediting period. It was {old}, and is now {new}."


def _cost(change: ChangedValue, tonnes: float | None) -> str:
    if change.example.entry == entries.METHODOLOGY:
        return f"All of this period's reductions, {tonnes:,.2f} t, depend on the change."
    if tonnes is None:
        return (
            "This period cannot be calculated in the earlier way, so the tonnes of the change are not known."
        )
    if abs(tonnes) < _LEAST_TONNES:
        return "The change makes no difference to this period's reductions."
    return (
        f"The change {'raises' if tonnes > 0 else 'lowers'} this period's reductions by {abs(tonnes):,.2f} t."
    )


def _place(context: Context, listed: Mapping[str, Record], change: ChangedValue) -> Place:
    """The cell that holds the new value, or else where it is missing."""
    value = change.example
    if value.records:
        return value.records[0].place(value.key)
    if value.entry == entries.BASELINE_FUEL:
        return change.new[0].records[0].place("fuel")
    if value.entry == entries.PARAMETER:
        return context.inputs[PARAMETERS].end()
    row = listed.get(fold(value.owner))
    return row.place("id") if row else context.project.place("methodology")


def _question_change(context: Context, change: ChangedValue, place: Place, tonnes: float | None) -> None:
    found = _found(change)
    about = (change.subject, None)
    message = f"{found} {_cost(change, tonnes)}"
    if explanation := context.checks.explanation_of(FIXED_VALUE_CHANGED, about):
        kind = _RAISED if tonnes and tonnes > 0 else _NOT_RAISED
        reason = f"{found} Explanation: {explanation}"
        context.calculation.deviations.append(Deviation(kind, change.example.owner, None, reason, tonnes))
    elif change.example.entry == entries.BASELINE_FUEL:
        message += " Check the new value. A value for this period alone needs a row of its own, with a Year."
    else:
        message += " Check the new value."
    context.checks.needs_explaining(FIXED_VALUE_CHANGED, place, message, about, tonnes=tonnes)


def _question_gone(context: Context, register: InputSheet, name: str) -> None:
    found = f"{name} was in the project before, and is no longer on {register.name}."
    about = (name, None)
    if explanation := context.checks.explanation_of(UNIT_GONE, about):
        reason = f"{found} Explanation: {explanation}"
        context.calculation.deviations.append(Deviation(_GONE, name, None, reason))
    otherwise = "Otherwise, put its row back."
    if CREDITING_END.key in register.headers:
        otherwise = (
            f"Otherwise, put its row back. If it has left, enter its last day under {CREDITING_END.header}."
        )
    message = f"{found} Any rise in its emissions is no longer deducted."
    context.checks.needs_explaining(UNIT_GONE, register.end(), message, about, otherwise=otherwise)


def check_fixed_values(metering: Metering, earlier: Sequence[FixedValue]) -> None:
    """Compares this period with the `earlier` fixed values. It needs a finished calculation without errors."""
    context = metering.context
    register = metering.readings.register
    assert register is not None
    found = differences(context.calculation, earlier, context.calculation.fixed_values())
    pricer = ChangePricer(metering)
    rows = {fold(record["id"]): record for record in register}
    for change in found.changed:
        could_price = pricer.can_recalculate
        tonnes = pricer.tonnes(change)
        # A value that only this period needs, or that changes nothing, replaces no fixed value.
        if change.is_new_parameter and could_price and abs(tonnes or 0) < _LEAST_TONNES:
            continue
        may_be_harmless = change.only_adds_to_a_fuel or change.is_weather_rounded_anew
        if may_be_harmless and tonnes is not None and abs(tonnes) < _LEAST_TONNES:
            continue
        _question_change(context, change, _place(context, rows, change), tonnes)
    for listed in found.gone:
        _question_gone(context, register, listed.owner)
    if found.added:
        names = first_few([listed.owner for listed in found.added])
        message = (
            f"New on {register.name} in this period: {names}. The verifier will check that each may join."
        )
        context.findings.report(UNIT_NEW, found.added[0].records[0].place("id"), message)
