"""AMS-II.F: a bundle of farms that change their pumps and stop ploughing."""

from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import BASELINE, PERIOD, Row, Sheets, bills, retrofit, vary
from xlcalc.examples.procedures import with_procedures

_PUMPING = (3, 4, 7, 10, 13, 15, 15, 12, 8, 6, 4, 3)
_FIELD_WORK = (3, 5, 12, 13, 7, 6, 11, 9, 11, 13, 7, 3)


def _production(farm: str, years: tuple[int, ...], area: float, tonnes_per_ha: float) -> list[Row]:
    harvests = {year: round(area * tonnes_per_ha * vary(0.05, farm, year)) for year in years}
    return [{"id": farm, "year": year, "area": area, "harvest": tonnes} for year, tonnes in harvests.items()]


def irrigation() -> Sheets:
    return {
        "Project": parts.project("Drip irrigation and no-till on three farms", date(2022, 2, 14)),
        "Parameters": with_procedures(
            parts.margin(0.712, year=2023),
            parts.margin(0.698, year=2024),
            *(parts.estimated(320, year=year) for year in PERIOD),
            *parts.described(EC="utility bills", EC_BL="utility bills", FC="pump log"),
            *parts.described(A="land register", H="weighbridge tickets"),
        ),
        "Fuels": [parts.gas_oil("Diesel", 0.84, "national energy balance") | {"source_class": "national"}],
        "Farms": [
            {"id": "River farm", "type": "retrofit", "crop": "Maize"},
            {"id": "Hill farm", "type": "retrofit", "crop": "Wheat"},
            {"id": "East block", "type": "new", "crop": "Maize"},
        ],
        "Production": [
            *_production("River farm", BASELINE, 620, 8.4),
            *_production("River farm", PERIOD, 640, 8.9),
            *_production("Hill farm", BASELINE, 480, 4.6),
            *_production("Hill farm", PERIOD, 430, 4.8),
            *_production("East block", PERIOD, 210, 8.8),
        ],
        "Readings": [
            *retrofit("River farm", "Electricity", 540000, 365000, "kWh", _PUMPING, meter="River pumps"),
            *retrofit("River farm", "Diesel", 52000, 31000, "L", _FIELD_WORK),
            *retrofit("Hill farm", "Electricity", 260000, 172000, "kWh", _PUMPING),
            *retrofit("Hill farm", "Diesel", 39000, 22500, "L", _FIELD_WORK),
            *bills("East block", "Electricity", PERIOD, 182000, "kWh", _PUMPING, scenario="baseline"),
            *bills("East block", "Electricity", PERIOD, 121000, "kWh", _PUMPING),
        ],
        "Meters": parts.calibrations({"River pumps": 1}, date(2022, 11, 7), 1, every=5),
    }
