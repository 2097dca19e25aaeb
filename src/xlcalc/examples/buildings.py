"""AMS-II.E for public and commercial buildings."""

from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import BASELINE, COOLING, HEATING, LIGHTING, PERIOD, Row, Sheets, bills, vary
from xlcalc.examples.procedures import with_procedures
from xlcalc.model.periods import EACH_YEAR

_CITY, _MARGINS = "Upland city", {2023: 0.642, 2024: 0.627}
_LOSSES = parts.losses(7.2)
_TESTED = parts.described(h_OP="opening hours", HDD="airport weather station", CDD="airport weather station")


def _grid(estimate: int, years: tuple[int, ...] = PERIOD) -> list[Row]:
    return [
        *(parts.margin(_MARGINS[year], year=year) for year in years),
        *(parts.estimated(estimate, year=year) for year in years),
        *parts.described(EC="utility bills", FC="utility bills and delivery notes"),
    ]


def _building(name: str, category: str, kind: str, area: float, **more: object) -> Row:
    return {"id": name, "category": category, "type": kind, "region": _CITY, "gfa": area, **more}


def _hours(name: str, years: tuple[int, ...], hours: float) -> list[Row]:
    return [{"id": name, "year": year, "hours": hours} for year in years]


def retrofits() -> Sheets:
    residents = zip((*BASELINE, *PERIOD), (58, 61, 60, 63, 62), strict=True)
    return {
        "Project": parts.project("Retrofit of three municipal buildings"),
        "Parameters": with_procedures(
            *_grid(330),
            _LOSSES,
            *_TESTED,
            *parts.described(EC_BL="utility bills", Occupancy_BL="tenancy list", Occupancy="tenancy list"),
        ),
        "Fuels": [parts.gas(), parts.gas_oil("Heating oil", 0.845)],
        "Buildings": [
            _building("Town hall", "Office", "retrofit", 5200),
            _building("North school", "Education", "retrofit", 3900, pv=20),
            _building("Mill Street flats", "Multi-family", "retrofit", 1850),
        ],
        "Occupancy": [
            *_hours("Town hall", PERIOD, 52),
            *_hours("North school", PERIOD, 41),
            *({"id": "Mill Street flats", "year": year, "occupants": count} for year, count in residents),
        ],
        "Weather": parts.weather(_CITY, (*BASELINE, *PERIOD), 2650, 420),
        "Readings": [
            *parts.retrofit("Town hall", "Electricity", 690000, 505000, "kWh", COOLING, meter="TH-main"),
            *parts.retrofit("Town hall", "Gas", 61000, 43500, "m3", HEATING),
            *parts.retrofit("North school", "Electricity", 215000, 128000, "kWh", LIGHTING),
            *bills("North school", "Heating oil", BASELINE, 58000, "L", HEATING),
            parts.none_used("North school", "Heating oil", "L", "Certificate of tank removal"),
            *bills("North school", "Gas", PERIOD, 37500, "m3", HEATING),
            *parts.retrofit("Mill Street flats", "Electricity", 74000, 63000, "kWh", LIGHTING),
            *parts.retrofit("Mill Street flats", "Gas", 29500, 18200, "m3", HEATING),
        ],
        "Meters": parts.calibrations({"TH-main": 0.5}, date(2022, 10, 3), 3),
    }


def estimate() -> Sheets:
    """For a PDD: three years of bills, and one typical year that serves the whole crediting period."""
    hall = "Sports hall"
    audit = "Illustrative: energy audit, table 6"
    title = "Estimate for a sports hall's retrofit"
    first = date(2022, 7, 1)
    last = date(2029, 6, 30)
    return {
        "Project": parts.project(title, period_start=first, period_end=last, purpose="ex ante"),
        "Parameters": with_procedures(
            parts.margin(0.642),
            _LOSSES,
            *_TESTED,
            *parts.described(EC_BL="utility bills", EC="utility bills", FC="utility bills"),
            planned_yearly="EF_EL TDL HDD CDD NCV EF_CO2",
        ),
        "Fuels": [parts.gas()],
        "Buildings": [_building(hall, "Recreation", "retrofit", 3100)],
        "Occupancy": [{"id": hall, "year": EACH_YEAR, "hours": 84}],
        "Weather": parts.weather(_CITY, BASELINE, 2650, 420),
        "Readings": [
            *bills(hall, "Electricity", BASELINE, 340000, "kWh", months=12),
            *bills(hall, "Gas", BASELINE, 52000, "m3", months=12),
            parts.reading(hall, "Electricity", EACH_YEAR, 235000, "kWh", audit),
            parts.reading(hall, "Gas", EACH_YEAR, 36000, "m3", audit),
        ],
    }


def new_buildings() -> Sheets:
    peers = [f"Reference office {number}" for number in range(1, 9)]
    ages = {"completed": date(2018, 3, 15), "occupied": date(2018, 9, 1), "group": "Offices"}
    readings = [
        *bills("Canal office", "Electricity", [2024], 298000, "kWh", COOLING),
        *bills("Canal office", "Gas", [2024], 15400, "m3", HEATING),
    ]
    for item, measured, baseline, unit, season in (
        ("Electricity", 132000, 205000, "kWh", LIGHTING),
        ("Gas", 14800, 27000, "m3", HEATING),
    ):
        readings += bills("New library", item, [2024], measured, unit, season)
        readings += bills("New library", item, [2024], measured * 1.01, unit, season, scenario="calibration")
        readings += bills("New library", item, [2024], baseline, unit, season, scenario="baseline")
    for peer in peers:
        readings += bills(peer, "Electricity", BASELINE, 395000 * vary(0.09, peer), "kWh", months=12)
        readings += bills(peer, "Gas", BASELINE, 26000 * vary(0.1, peer, "gas"), "m3", months=12)
    code = parts.parameter("EUI_CODE", 170, "kWh/(m2 yr)", "building code, table 4", applies_to="Culture")
    return {
        "Project": parts.project("A new office and a new library", years=[2024]),
        "Parameters": [*_grid(190, (2024,)), _LOSSES, code, *_TESTED],
        "Fuels": [parts.gas()],
        "Buildings": [
            _building("Canal office", "Office", "new", 3600, group="Offices"),
            _building("New library", "Culture", "new", 2600),
            *(
                _building(peer, "Office", "similar", round(3600 * vary(0.14, peer), -1), **ages)
                for peer in peers
            ),
        ],
        "Occupancy": [
            *_hours("Canal office", (2024,), 55),
            *_hours("New library", (2024,), 48),
            *(row for peer in peers for row in _hours(peer, BASELINE, 50)),
        ],
        "Weather": parts.weather(_CITY, (*BASELINE, 2024), 2650, 420),
        "Readings": readings,
    }


def per_area() -> Sheets:
    areas = {f"Survey hotel {number:02}": round(4500 * vary(0.5, number), -1) for number in range(1, 24)}
    readings = [
        *bills("Station hotel", "Electricity", PERIOD, 372000, "kWh", COOLING),
        *bills("Station hotel", "Gas", PERIOD, 33500, "m3", HEATING),
        *bills("Park offices", "Electricity", PERIOD, 455000, "kWh", COOLING),
    ]
    for hotel, area in areas.items():
        readings += bills(hotel, "Electricity", BASELINE, 135 * area * vary(0.35, hotel), "kWh", months=12)
        readings += bills(hotel, "Gas", BASELINE, 13 * area * vary(0.3, hotel, "gas"), "m3", months=12)
    given = parts.parameter("SE_GFA", 0.062, "tCO2/(m2 yr)", "standardized baseline", applies_to="Office new")
    return {
        "Project": parts.project("A hotel retrofit and a new office block"),
        "Parameters": [
            parts.margin(0.66, "combined margin of the benchmark years"),
            *_grid(260),
            _LOSSES,
            given,
            parts.parameter("ENERGY_SAVED", 0.4, "GWh", "design calculation"),
            *parts.described(GFA="building plans"),
        ],
        "Fuels": [parts.gas()],
        "Buildings": [
            _building("Station hotel", "Hotel", "retrofit", 4800),
            _building("Park offices", "Office", "new", 7000),
            *(_building(hotel, "Hotel", "benchmark", area) for hotel, area in areas.items()),
        ],
        "Readings": readings,
    }


def programme() -> Sheets:
    register = "installation register: 4,200 lamps and 6 boilers"
    hospital = "General hospital"
    clinic = "Maternity clinic"
    return {
        "Project": parts.project("Boilers and lighting in two hospitals", programme="yes"),
        "Parameters": [
            *_grid(1500),
            parts.parameter("N_DISTRIBUTED", 4206, "units", register),
            parts.parameter("N_SCRAPPED", 4206, "units", "the recycler's verified receipts"),
        ],
        "Fuels": [
            {"fuel": "Heavy oil", "ipcc": "Residual Fuel Oil", "upstream": "oil"},
            parts.gas() | {"upstream": "gas rest of world", "lng": "yes"},
        ],
        "Buildings": [
            {"id": name, "category": "Health care", "type": "retrofit"} for name in (hospital, clinic)
        ],
        "Readings": [
            *bills(hospital, "Electricity", BASELINE, 4100, "MWh", COOLING, digits=1),
            *bills(hospital, "Electricity", PERIOD, 3350, "MWh", COOLING, digits=1),
            *bills(hospital, "Heavy oil", BASELINE, 640, "t", HEATING, digits=1),
            parts.none_used(hospital, "Heavy oil", "t", "Certificate of boiler removal"),
            *bills(hospital, "Gas", PERIOD, 535000, "m3", HEATING),
            *bills(clinic, "Electricity", BASELINE, 880, "MWh", COOLING, digits=1),
            *bills(clinic, "Electricity", PERIOD, 705, "MWh", COOLING, digits=1),
            *parts.retrofit(clinic, "Gas", 118000, 93000, "m3", HEATING),
        ],
    }
