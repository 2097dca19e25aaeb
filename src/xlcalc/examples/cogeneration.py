"""AMS-II.H: a dairy whose gas engines give power, steam and chilled water."""

from collections.abc import Iterable, Sequence
from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import BASELINE, PERIOD, Row, Sheets, bills, fuel, vary
from xlcalc.examples.procedures import with_procedures

_PLANT = "Trigeneration plant"
_MILK = (8, 7.5, 8.6, 8.8, 9.2, 8.8, 8.6, 8.3, 8, 8.1, 7.9, 8.2)
_CHILLING = (6.2, 6, 7.6, 8.6, 9.9, 10.4, 10.7, 10.3, 9.1, 8, 6.8, 6.4)
# The meters of the plant, and their permissible error in per cent.
_METERS = {"Generator meter": 0.5, "Steam meter": 1.5, "Water meter": 1, "Gas meter": 1, "Import meter": 0.5}


def _log(
    owner: str, item: str, yearly: float, unit: str, season: Sequence[float] = _MILK, meter: str | None = None
) -> list[Row]:
    """Monthly entries: the plant's from a meter in the period, the others' from a log book before it."""
    years = PERIOD if meter else BASELINE
    rows = bills(owner, item, years, yearly, unit, season, digits=0 if yearly > 1000 else 1, meter=meter)
    return [row | {"evidence": str(row["evidence"]).replace("Bill", "Log")} for row in rows]


def _steam(rows: Iterable[Row], bar: float, feedwater: int, temperature: int | None = None) -> list[Row]:
    state = {"pressure": bar, "pressure_unit": "bar gauge", "temperature": temperature}
    return [row | state | {"feedwater": round(feedwater * vary(0.025, row["evidence"]))} for row in rows]


def _chilled(rows: Iterable[Row], difference: float) -> list[Row]:
    return [row | {"difference": round(difference * vary(0.04, row["evidence"]), 1)} for row in rows]


def _equipment() -> list[Row]:
    def item(name: str, kind: str, status: str, until: date | None = None, **cells: object) -> Row:
        return {"id": name, "kind": kind, "status": status, "service_end": until, **cells}

    filled = {"refrigerant": "HFC-134a", "charge": 340, "destroyed": "yes"}
    outputs = {"heat_capacity": 1.9, "cooling_capacity": 1}
    return [
        item("Grid", "grid", "existing"),
        item("Diesel generator", "captive plant", "existing", date(2024, 9, 30), fuel="Diesel"),
        item("Oil boiler", "boiler", "existing", date(2033, 12, 31), fuel="Heavy oil", heat_capacity=2.6),
        item("Standby boiler", "boiler", "retained", heat_capacity=1.3),
        item("Screw chiller", "chiller", "existing", date(2031, 6, 30), cooling_capacity=1.05) | filled,
        item(_PLANT, "CCHP", "project", fuel="Natural gas", refrigerant="Water") | outputs,
    ]


def _readings() -> list[Row]:
    recharges = bills("Screw chiller", "Refrigerant", BASELINE, 46, "kg", months=12)
    return [
        *bills("Grid", "Electricity output", BASELINE, 14200, "MWh", _MILK),
        *_log("Diesel generator", "Electricity output", 2500, "MWh"),
        *_log("Diesel generator", "Diesel", 690000, "L"),
        *_steam(_log("Oil boiler", "Heat output", 19000, "t"), 9, 82),
        *_log("Oil boiler", "Heavy oil", 1390, "t"),
        *_steam(_log("Standby boiler", "Heat output", 1500, "t"), 9, 82),
        *_chilled(_log("Screw chiller", "Cooling output", 760000, "t", _CHILLING), 5),
        *_log("Screw chiller", "Electricity", 1040, "MWh", _CHILLING),
        *(
            row | {"evidence": f"Service report {year}"}
            for row, year in zip(recharges, BASELINE, strict=True)
        ),
        *_log(_PLANT, "Electricity output", 14800, "MWh", meter="Generator meter"),
        *_steam(_log(_PLANT, "Heat output", 15500, "t", meter="Steam meter"), 9.5, 88, 195),
        *_chilled(_log(_PLANT, "Cooling output", 690000, "t", _CHILLING, "Water meter"), 5.2),
        *_log(_PLANT, "Natural gas", 3750000, "Nm3", meter="Gas meter"),
        *_log(_PLANT, "Electricity", 130, "MWh", meter="Import meter"),
    ]


def dairy() -> Sheets:
    gas = {"ncv": (36.2, "MJ/Nm3"), "ef": (56.1, "tCO2/TJ")}
    oil = {"ncv": (40.6, "GJ/t"), "ef": (77.2, "tCO2/TJ")}
    return {
        "Project": parts.project("Trigeneration at a dairy"),
        "Parameters": with_procedures(
            parts.margin(0.742, "the published combined margin", year=2023),
            parts.margin(0.731, "the published combined margin", year=2024),
            parts.estimated(7600, year=2023),
            parts.estimated(7200, year=2024),
            *parts.described(
                ETA="boiler house log",
                COP="chiller log",
                SFC="generator log",
                GWP_j="the IPCC's assessment reports, as listed with the defaults",
                E_P="generator meter",
                S_P="vortex meter with pressure and temperature sensors",
                C_P="flow meter and paired thermometers",
                SLR_C="service reports",
                EC="import meter",
                FC="turbine gas meter with volume corrector",
            ),
        ),
        "Fuels": [
            fuel("Natural gas", "Natural Gas", "gas quality certificates", **gas),
            fuel("Heavy oil", "Residual Fuel Oil", "certificate of analysis", **oil),
            fuel("Diesel", "Gas/Diesel Oil", "delivery notes", density=(838, "kg/m3")),
        ],
        "Equipment": _equipment(),
        "Readings": _readings(),
        "Meters": parts.calibrations(_METERS, date(2022, 11, 21), 3),
    }
