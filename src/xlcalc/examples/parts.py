"""Building blocks for the examples: seasonal bills, parameter rows and answered attestations."""

import zlib
from collections.abc import Iterable, Sequence
from datetime import date

from xlcalc.model.periods import DAY, Span, add_months, add_years
from xlcalc.schema.spec import Extra, Template, is_shown

Row = dict[str, object]
Sheets = dict[str, list[Row]]

# Shares of a year's use, January to December.
FLAT = (1.0,) * 12
HEATING = (17, 15, 12, 8, 4, 2.5, 2, 2, 3.5, 7, 12, 15)
COOLING = (6.8, 6.4, 7.2, 7.6, 8.7, 9.8, 10.9, 10.7, 9.2, 8.1, 7.3, 7.3)
LIGHTING = (9.9, 9, 8.9, 7.9, 7.6, 7.1, 6.6, 6.7, 7.9, 8.9, 9.5, 10)


def vary(spread: float, *seed: object) -> float:
    """A factor near 1 that is the same on every machine."""
    return 1 + spread * (zlib.crc32(repr(seed).encode()) % 2001 / 1000 - 1)


def project(title: str, start: date, first_year: int, last_year: int, **fields: object) -> list[Row]:
    period = {"period_start": date(first_year, 1, 1), "period_end": date(last_year, 12, 31)}
    return [{"title": f"{title} (illustrative data)", "start": start, **period, **fields}]


def parameter(symbol: str, value: object, unit: str, source: str, **more: object) -> Row:
    return {"symbol": symbol, "value": value, "unit": unit, "source": f"Illustrative: {source}", **more}


def by_year(symbol: str, values: dict[int, float], unit: str, source: str) -> list[Row]:
    return [parameter(symbol, value, unit, source, year=year) for year, value in values.items()]


def described(**sources: str) -> list[Row]:
    """The sources of the tables whose values are on other sheets."""
    return [{"symbol": symbol, "source": f"Illustrative: {source}"} for symbol, source in sources.items()]


def fuel(name: str, ipcc: str, source_class: str, source: str, **values: object) -> Row:
    return {
        "fuel": name,
        "ipcc": ipcc,
        "source_class": source_class,
        "source": f"Illustrative: {source}",
        **values,
    }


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
    rows: list[Row] = []
    for year in years:
        for month in range(1, 13, months):
            first = date(year, month, 1)
            amount = yearly * sum(season[month - 1 : month - 1 + months]) / sum(season)
            amount *= vary(0.02, owner, item, year) * vary(
                0.04, owner, item, first.month, year, more.get("scenario")
            )
            days = Span(first, add_months(first, months) - DAY)
            when = (
                {"from": days}
                if months in (1, 12)
                else {"from": Span(first, first), "to": Span(days.last, days.last)}
            )
            document = "Model run" if "scenario" in more else "Bill"
            evidence = f"{document} {zlib.crc32((owner + item).encode()) % 9000 + 1000}-{first:%y%m}"
            rows.append(
                {
                    "id": owner,
                    "item": item,
                    **when,
                    "quantity": round(amount, digits),
                    "unit": unit,
                    "evidence": evidence,
                    **more,
                }
            )
    return rows


def none_used(owner: str, item: str, first_year: int, last_year: int, unit: str, evidence: str) -> Row:
    years = {"from": Span.of_year(first_year), "to": Span.of_year(last_year)}
    return {"id": owner, "item": item, **years, "quantity": 0, "unit": unit, "evidence": evidence}


def calibrations(meter: str, first: date, count: int, permissible: float, every: int = 1) -> list[Row]:
    """`count` calibrations on time, `every` so many years."""
    days = [add_years(first, number * every) for number in range(count)]
    return [
        {
            "meter": meter,
            "calibrated": day,
            "valid_until": add_years(day, every) - DAY,
            "permissible": permissible,
            "found": round(permissible * 0.4 * vary(0.5, meter, day.year), 2),
        }
        for day in days
    ]


def weather(region: str, years: Iterable[int], hdd: float, cdd: float) -> list[Row]:
    return [
        {"region": region, "year": year, "base": 18}
        | {key: round(usual * vary(0.06, key, year)) for key, usual in (("hdd", hdd), ("cdd", cdd))}
        for year in years
    ]


def attested(template: Template, *extras: Extra) -> list[Row]:
    shown = [condition for condition in template.conditions if is_shown(condition, frozenset(extras))]
    return [
        {
            "condition": condition.code,
            "answer": "yes",
            "evidence": f"Illustrative: project file, item {number}",
        }
        for number, condition in enumerate(shown, 1)
    ]
