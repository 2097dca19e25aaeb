"""Building blocks for the examples: seasonal bills, parameter rows, fuels, meters and attestations."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from xlcalc.methods.registry import TEMPLATES
from xlcalc.model.periods import DAY, Span, add_months, add_years
from xlcalc.schema.spec import Extra, is_shown

Row = dict[str, object]
Sheets = dict[str, list[Row]]

# The years of most examples, and the day on which their works start.
BASELINE, PERIOD, START = (2019, 2020, 2021), (2023, 2024), date(2022, 4, 4)
# Shares of a year's use, January to December.
FLAT = (1.0,) * 12
HEATING = (17, 15, 12, 8, 4, 2.5, 2, 2, 3.5, 7, 12, 15)
COOLING = (6.8, 6.4, 7.2, 7.6, 8.7, 9.8, 10.9, 10.7, 9.2, 8.1, 7.3, 7.3)
LIGHTING = (9.9, 9, 8.9, 7.9, 7.6, 7.1, 6.6, 6.7, 7.9, 8.9, 9.5, 10)


def vary(spread: float, *seed: object) -> float:
    """A factor near 1 that is the same on every machine."""
    return 1 + spread * (zlib.crc32(repr(seed).encode()) % 2001 / 1000 - 1)


def day(when: date) -> Span:
    return Span(when, when)


def project(title: str, start: date = START, years: Sequence[int] = PERIOD, **fields: object) -> list[Row]:
    period = {"period_start": date(years[0], 1, 1), "period_end": date(years[-1], 12, 31)}
    return [{"title": f"{title} (illustrative data)", "start": start, **period, **fields}]


def parameter(symbol: str, value: object, unit: str, source: str, **more: object) -> Row:
    return {"symbol": symbol, "value": value, "unit": unit, "source": f"Illustrative: {source}", **more}


def margin(factor: float, source: str = "the grid operator's combined margin", **more: object) -> Row:
    return parameter("EF_EL", factor, "tCO2/MWh", source, **more)


def losses(percent: float) -> Row:
    return parameter("TDL", percent, "%", "the regulator's report on technical losses")


def estimated(tonnes: int, **more: object) -> Row:
    return parameter("ER_PDD", tonnes, "tCO2e", "PDD, section B.6.4", **more)


def described(**sources: str) -> list[Row]:
    """The sources of the tables whose values are on other sheets."""
    return [{"symbol": symbol, "source": f"Illustrative: {source}"} for symbol, source in sources.items()]


def fuel(name: str, ipcc: str, source: str, **figures: tuple[float, str]) -> Row:
    """With its supplier's figures, each a value and its unit."""
    row: Row = {"fuel": name, "ipcc": ipcc, "source_class": "supplier", "source": f"Illustrative: {source}"}
    for key, (value, unit) in figures.items():
        row |= {key: value, f"{key}_unit": unit}
    return row


def gas() -> Row:
    source = "the gas utility's yearly statement"
    return fuel("Gas", "Natural Gas", source, ncv=(35.9, "MJ/m3"), ef=(55.8, "tCO2/TJ"))


def gas_oil(name: str, density: float, source: str = "delivery notes") -> Row:
    return fuel(name, "Gas/Diesel Oil", source, density=(density, "kg/L"))


def reading(owner: str, item: str, when: Span, quantity: float, unit: str, evidence: str) -> Row:
    return {"id": owner, "item": item, "from": when, "quantity": quantity, "unit": unit, "evidence": evidence}


def bills(
    owner: str,
    item: str,
    years: Iterable[int],
    yearly: float,
    unit: str,
    season: Sequence[float] = FLAT,
    *,
    months: int = 1,
    digits: int = 0,
    **more: object,
) -> list[Row]:
    """A bill every `months`, following the season, with a little scatter."""
    rows = []
    scenario = more.get("scenario")
    document = f"{'Model run' if scenario else 'Bill'} {zlib.crc32((owner + item).encode()) % 9000 + 1000}"
    for year in years:
        for month in range(1, 13, months):
            first = date(year, month, 1)
            amount = yearly * sum(season[month - 1 : month - 1 + months]) / sum(season)
            amount *= vary(0.02, owner, item, year) * vary(0.04, owner, item, month, year, scenario)
            days = Span(first, add_months(first, months) - DAY)
            row = reading(owner, item, days, round(amount, digits), unit, f"{document}-{first:%y%m}")
            if months not in (1, 12):
                row |= {"from": day(first), "to": day(days.last)}
            rows.append(row | more)
    return rows


def retrofit(
    owner: str, item: str, before: float, after: float, unit: str, season: Sequence[float], **more: object
) -> list[Row]:
    """Monthly bills for the baseline and for the period. `more` goes on the period's."""
    rows = bills(owner, item, BASELINE, before, unit, season)
    return rows + [row | more for row in bills(owner, item, PERIOD, after, unit, season)]


def none_used(owner: str, item: str, unit: str, evidence: str) -> Row:
    """One row for the whole period."""
    return reading(owner, item, Span.of_year(PERIOD[0]), 0, unit, evidence) | {"to": Span.of_year(PERIOD[-1])}


def calibrations(meters: Mapping[str, float], first: date, count: int, every: int = 1) -> list[Row]:
    """For each meter with its permissible error in per cent, `count` calibrations `every` so many years."""
    days = [add_years(first, number * every) for number in range(count)]
    return [
        {
            "meter": meter,
            "calibrated": when,
            "valid_until": add_years(when, every) - DAY,
            "permissible": permissible,
            "found": round(permissible * 0.4 * vary(0.5, meter, when.year), 2),
        }
        for meter, permissible in meters.items()
        for when in days
    ]


def weather(region: str, years: Iterable[int], hdd: float, cdd: float) -> list[Row]:
    return [
        {"region": region, "year": year, "base": 18}
        | {key: round(usual * vary(0.06, key, year)) for key, usual in (("hdd", hdd), ("cdd", cdd))}
        for year in years
    ]


def attested(template: str, extras: frozenset[Extra] = frozenset()) -> Sheets:
    shown = [condition for condition in TEMPLATES[template].conditions if is_shown(condition, extras)]
    answers: list[Row] = [
        {"condition": one.code, "answer": "yes", "evidence": f"Illustrative: project file, item {number}"}
        for number, one in enumerate(shown, 1)
    ]
    return {"Applicability": answers}
