"""A school's year from April to March, with readings in the shapes that its suppliers and caretaker give them."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from xlcalc.examples import parts
from xlcalc.examples.parts import HEATING, LIGHTING, Row, Sheets, vary
from xlcalc.model.periods import DAY, FinancialYear, Span, add_months

_SCHOOL, _START = "Hill school", date(2022, 4, 1)
_BASELINE, _PERIOD = FinancialYear.starting(2021, 4), FinancialYear.starting(2023, 4)
_TURN, _MULTIPLIER = 100_000, 10


def _row(item: str, day: date, quantity: float, unit: str, evidence: str, **more: object) -> Row:
    return parts.reading(_SCHOOL, item, parts.day(day), quantity, unit, evidence) | more


def _used(first: date, after: date, yearly: float, season: Sequence[float]) -> float:
    days = (first + number * DAY for number in range((after - first).days))
    return sum(season[day.month - 1] for day in days) / sum(season) * yearly * 12 / 365 * vary(0.04, first)


def _gas_bills(year: Span, yearly: float) -> Iterator[Row]:
    """Read in the middle of each month. Each bill ends on the day on which the next starts."""
    months = (add_months(year.first, number) for number in range(-1, 13))
    reads = [month.replace(day=round(16 * vary(0.2, month))) for month in months]
    for first, last in pairwise(reads):
        quantity = round(_used(first, last, yearly, HEATING))
        estimated = "yes" if first.month == 7 else "no"
        yield _row("Gas", first, quantity, "m3", f"Bill {last:%y%m}", to=parts.day(last), estimated=estimated)


def _dial(year: Span, yearly: float, shown: float, meter: str) -> Iterator[Row]:
    """The caretaker's log, on the first of each month."""
    dial = {"recorded_as": "dial", "multiplier": _MULTIPLIER, "digits": 5, "meter": meter}
    for day in (add_months(year.first, number) for number in range(13)):
        yield _row("Electricity", day, round(shown) % _TURN, "kWh", "Caretaker's log", **dial)
        shown += _used(day, add_months(day, 1), yearly, LIGHTING) / _MULTIPLIER


def _deliveries(year: Span, litres: float) -> Iterator[Row]:
    for months in (1, 7, 9, 11):
        day = add_months(year.first, months).replace(day=round(14 * vary(0.5, year.first, months)))
        load = round(litres / 4 * vary(0.1, day), -1)
        yield _row("Heating oil", day, load, "L", f"Ticket {day:%y%m%d}", recorded_as="delivery")


def school() -> Sheets:
    dates = {"period_start": _PERIOD.first, "period_end": _PERIOD.last, "financial_year": "April"}
    dates |= {"baseline_start": _BASELINE.first, "baseline_end": _BASELINE.last}
    tank = {"id": _SCHOOL, "fuel": "Heating oil", "unit": "L"}
    return {
        "Project": parts.project("A school's bills from April to March", _START, _PERIOD.years, **dates),
        "Parameters": [
            parts.margin(0.642, year=_PERIOD),
            parts.estimated(100),
            *parts.described(EC="the caretaker's log", FC="gas bills, delivery tickets and tank dips"),
        ],
        "Fuels": [parts.gas(), parts.gas_oil("Heating oil", 0.845, "tickets")],
        "Buildings": [{"id": _SCHOOL, "category": "Education", "type": "retrofit", "gfa": 3900}],
        "Readings": [
            *_dial(_BASELINE, 215_000, 88_410, "Old"),
            *_dial(_PERIOD, 168_000, 4_260, "New"),
            *_gas_bills(_BASELINE, 44_000),
            *_gas_bills(_PERIOD, 33_500),
            *_deliveries(_BASELINE, 12_000),
            *_deliveries(_PERIOD, 8_400),
        ],
        "Meters": parts.calibrations({"New": 0.5}, date(2022, 9, 5), 1, every=5),
        "Fuel stock": [
            tank | {"year": _BASELINE, "opening": 2900, "closing": 3050},
            tank | {"year": _PERIOD, "opening": 3100, "closing": 2350},
        ],
    }
