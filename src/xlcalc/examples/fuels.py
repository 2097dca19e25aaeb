"""TOOL03: a brickworks, with each way of finding an emission coefficient."""

from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import Row, Sheets, bills, fuel
from xlcalc.methods.tool03.template import TEMPLATE

_FIRING = (6, 6.5, 8, 9, 10, 10, 10, 9.5, 9, 8.5, 7.5, 6)


def _diesel(delivered: int, ncv: float, ef: float, density: float, invoice: int) -> Row:
    values = {
        "ncv": ncv,
        "ncv_unit": "GJ/t",
        "ef": ef,
        "ef_unit": "tCO2/TJ",
        "density": density,
        "density_unit": "kg/L",
    }
    size = {"year": 2024, "delivered": delivered, "delivered_unit": "L"}
    return fuel("Diesel", "Gas/Diesel Oil", "supplier", f"invoice {invoice}", **size, **values)


def brickworks() -> Sheets:
    coal = bills("Tunnel kiln", "Coal", [2024], 4200, "t", _FIRING, digits=1, meter="Belt scale 1")
    return {
        "Project": parts.project("Fuel burnt at a brickworks", date(2023, 6, 1), 2024, 2024),
        "Parameters": parts.described(FC="belt scale, flow meter and tank logs"),
        "Fuels": [
            fuel("Coal", "Other Bituminous Coal", "measurement", "laboratory report 2024-07", carbon=0.658),
            fuel(
                "Heavy oil",
                "Residual Fuel Oil",
                "supplier",
                "certificate of analysis",
                carbon=0.856,
                density=962,
                density_unit="kg/m3",
            ),
            _diesel(36000, 42.7, 73.9, 0.838, 2291),
            _diesel(24000, 43.1, 74.3, 0.845, 2740),
            {"fuel": "LPG", "ipcc": "Liquefied Petroleum Gases"},
        ],
        "Readings": [
            *coal,
            *bills("Tunnel kiln", "LPG", [2024], 18000, "kg", _FIRING),
            *bills("Dryer", "Heavy oil", [2024], 310, "m3", _FIRING, digits=1),
            *bills("Standby generator", "Diesel", [2024], 58000, "L"),
        ],
        "Meters": parts.calibrations("Belt scale 1", date(2023, 9, 12), 2, 1),
        "Fuel stock": [
            {"fuel": "Coal", "year": 2024, "opening": 380, "purchased": 4150, "closing": 345, "unit": "t"}
        ],
        "Applicability": parts.attested(TEMPLATE),
    }
