"""AMS-II.E, option 1: a retrofit whose first year is mild, with the weather by month."""

from collections.abc import Iterator
from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import BASELINE, Row, Sheets, vary
from xlcalc.examples.procedures import with_procedures
from xlcalc.model.periods import Span

_YEAR, _TOWN, _LIBRARY = 2023, "River town", "Central library"
_USUAL_HDD = (520, 440, 350, 200, 80, 10, 0, 0, 40, 180, 340, 470)
_USUAL_CDD = (0, 0, 0, 5, 30, 95, 150, 130, 45, 5, 0, 0)
# Each item's meter, and its permissible error in per cent.
_METERS = {"Electricity": ("Main meter", 0.5), "Gas": ("Gas meter", 1.5)}
_WINTERS = {2019: 1.03, 2020: 0.95, 2021: 1.04, 2023: 0.87}


def _months() -> Iterator[tuple[Span, int, int]]:
    for year in (*BASELINE, _YEAR):
        for month, (hdd, cdd) in enumerate(zip(_USUAL_HDD, _USUAL_CDD, strict=True), 1):
            heating = round(hdd * _WINTERS[year] * vary(0.12, "heating", year, month))
            yield Span.of_month(year, month), heating, round(cdd * vary(0.2, "cooling", year, month))


def _bill(item: str, month: Span, before: float, saving: float, unit: str) -> Row:
    kept = 1 - saving if month.first.year == _YEAR else 1
    amount = round(before * kept * vary(0.06, item, str(month)))
    row = parts.reading(_LIBRARY, item, month, amount, unit, f"Bill {item[0]}-{month.first:%y%m}")
    return row | {"meter": _METERS[item][0] if month.first.year == _YEAR else None}


def mild_winter() -> Sheets:
    """The measures save 18% of the gas and 12% of the electricity. The winter saves about as much gas again."""
    months = list(_months())
    station = "airport weather station"
    return {
        "Project": parts.project("Retrofit of a library, in a mild year", date(2022, 5, 2), [_YEAR]),
        "Parameters": with_procedures(
            parts.margin(0.642, year=_YEAR),
            parts.losses(7.2),
            parts.estimated(110, year=_YEAR),
            *parts.described(EC="utility bills", EC_BL="utility bills", FC="utility bills"),
            *parts.described(h_OP="opening hours", HDD=station, CDD=station),
        ),
        "Fuels": [parts.gas()],
        "Buildings": [
            {"id": _LIBRARY, "category": "Public assembly", "type": "retrofit", "region": _TOWN, "gfa": 6400}
        ],
        "Occupancy": [{"id": _LIBRARY, "year": _YEAR, "hours": 58}],
        "Weather": [
            {"region": _TOWN, "year": month, "hdd": hdd, "cdd": cdd, "base": 18} for month, hdd, cdd in months
        ],
        "Readings": [
            *(
                _bill("Electricity", m, 1150 * m.days + 14 * hdd + 120 * cdd, 0.12, "kWh")
                for m, hdd, cdd in months
            ),
            *(_bill("Gas", m, 25 * m.days + 24 * hdd, 0.18, "m3") for m, hdd, _ in months),
        ],
        "Meters": parts.calibrations(dict(_METERS.values()), date(2022, 9, 5), 1, every=5),
    }
