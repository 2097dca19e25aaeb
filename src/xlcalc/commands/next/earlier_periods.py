"""The rows of Earlier periods that a calculated workbook hands to the following one."""

from collections.abc import Iterator
from typing import Any

from xlcalc.model.calculation import Calculation, FixedValue
from xlcalc.model.digits import as_saved
from xlcalc.model.findings import Findings
from xlcalc.model.fingerprint import fingerprint
from xlcalc.model.names import fold
from xlcalc.schema.findings.chain import FIXED_VALUE_CHANGED, UNIT_GONE
from xlcalc.schema.sheets import earlier_periods as entries
from xlcalc.steps.chain.changes import ValueName, differences, name_of
from xlcalc.steps.chain.earlier import read_earlier
from xlcalc.steps.inputs.checks import Checks


def claim_of(calculation: Calculation) -> float:
    """Returns the whole tonnes that a monitored period claims."""
    return float(next(column.total.value for column in calculation.by_year if column.key == "claimable"))


def _period_row(calculation: Calculation) -> dict[str, Any]:
    assert calculation.period
    estimate = calculation.estimated
    return {
        "entry": entries.MONITORING_PERIOD,
        "first": calculation.period.first,
        "last": calculation.period.last,
        "claim": claim_of(calculation),
        "estimate": None if estimate is None else round(float(estimate.value), 2),
        "fingerprint": fingerprint(calculation.inputs),
    }


def _fixed_row(value: FixedValue) -> dict[str, Any]:
    return {
        "entry": value.entry,
        "id": value.owner or None,
        "item": value.item or None,
        "first": value.first,
        "last": value.last,
        "value": None if value.value is None else as_saved(float(value.value)),
        "unit": value.unit or None,
        "text": value.text or None,
    }


def _is_over(value: FixedValue, calculation: Calculation) -> bool:
    """Whether it is a parameter of a year that neither a later period nor the baseline has."""
    assert calculation.period
    days = name_of(value).days
    window = calculation.window
    return days is not None and days.last <= calculation.period.last and not (window and days.overlap(window))


def _still_fixed(calculation: Calculation, earlier: list[FixedValue]) -> Iterator[FixedValue]:
    """The values that were used. A change counts only once it is explained, so that `next` cannot hide it."""
    in_use = calculation.fixed_values()
    checks = Checks(calculation)
    found = differences(calculation, earlier, in_use)
    questioned = {finding.place for finding in calculation.findings if finding.code == FIXED_VALUE_CHANGED}
    given_up: set[ValueName] = set()
    refused: set[ValueName] = set()
    for change in found.changed:
        if checks.explanation_of(FIXED_VALUE_CHANGED, (change.subject, None)):
            given_up.update(map(name_of, change.old))
        elif not change.is_new_parameter or change.example.records[0].place("value") in questioned:
            refused.update(map(name_of, change.new))
    accepted = [value for value in in_use if not value.is_monitored and name_of(value) not in refused]
    yield from accepted
    # An earlier value stays while nothing replaces it, as that of a building which earns nothing for a period.
    listed = {fold(value.owner) for value in in_use if value.entry == entries.LISTED_AS}
    missed = {
        fold(each.owner) for each in found.gone if not checks.explanation_of(UNIT_GONE, (each.owner, None))
    }
    left = {fold(value.owner) for value in earlier if value.entry == entries.LISTED_AS} - listed - missed
    replaced = given_up | set(map(name_of, accepted))
    for value in earlier:
        if name_of(value) not in replaced and fold(value.owner) not in left:
            yield value


def rows_handed_on(calculation: Calculation) -> list[dict[str, Any]]:
    """Returns the rows of Earlier periods for the period after `calculation`, which must have a result.

    An estimate is no claimed period, and gives only its fixed values.
    """
    earlier = read_earlier(calculation.inputs, Findings())
    rows = [dict(period.record.values) for period in earlier.periods]
    if not calculation.is_estimate:
        rows.append(_period_row(calculation))
    fixed = _still_fixed(calculation, [] if calculation.is_estimate else earlier.fixed)
    return rows + [_fixed_row(value) for value in fixed if not _is_over(value, calculation)]
