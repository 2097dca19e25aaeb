"""AMS-II.E 12.0 for housing: a sampled estate under option 1, and a benchmark per occupant under option 3."""

from datetime import date

from xlcalc.examples import parts
from xlcalc.examples.parts import LIGHTING, Row, Sheets, bills, parameter, vary

_REGION = "Coastal district"


def _grid(estimate: int) -> list[Row]:
    return [
        parts.margin(0.81, "combined margin, fixed in the PDD"),
        parts.losses(8.5),
        parts.estimated(estimate, year=2024),
        *parts.described(EC="utility bills", Occupancy="household survey"),
    ]


def _home(name: str, kind: str, **more: object) -> Row:
    return {"id": name, "category": "Multi-family", "type": kind, "region": _REGION, **more}


def _occupants(name: str) -> int:
    return round(3.5 * vary(0.45, name))


def _occupancy(homes: list[str], *years: int) -> list[Row]:
    return [{"id": home, "year": year, "occupants": _occupants(home)} for home in homes for year in years]


def sampled() -> Sheets:
    flats = [f"Flat {number:02}" for number in range(1, 33)]
    baseline = (2020, 2021, 2022)
    readings: list[Row] = []
    for flat in flats:
        use = 3600 * vary(0.25, flat, "use")
        readings += bills(flat, "Electricity", baseline, use, "kWh", LIGHTING, months=12)
        use = use * 0.74 * vary(0.06, flat, "saving")
        readings += bills(flat, "Electricity", [2024], use, "kWh", LIGHTING)
    title = "Efficient lighting and water heaters in 1,800 flats"
    return {
        "Project": parts.project(title, date(2023, 3, 1), [2024]),
        "Parameters": [
            *_grid(1600),
            parameter("N", 1800, "units", "the housing register", applies_to="Harbour estate"),
        ],
        "Buildings": [
            _home(flat, "retrofit", group="Harbour estate", gfa=round(68 * vary(0.12, flat, "area")))
            for flat in flats
        ],
        "Occupancy": _occupancy(flats, *baseline, 2024),
        "Weather": parts.weather(_REGION, (*baseline, 2024), 640, 910),
        "Readings": readings,
    }


def per_occupant() -> Sheets:
    peers = [f"Survey home {number:02}" for number in range(1, 41)]
    flats = [f"Garden flat {number:02}" for number in range(1, 13)]
    readings: list[Row] = []
    for peer in peers:
        use = 1350 * _occupants(peer) * vary(0.4, peer, "use")
        readings += bills(peer, "Electricity", [2022], use, "kWh", LIGHTING, months=12)
    for flat in flats:
        use = 560 * _occupants(flat) * vary(0.15, flat, "use")
        readings += bills(flat, "Electricity", [2024], use, "kWh", LIGHTING)
    window = {"baseline_start": date(2022, 1, 1), "baseline_end": date(2022, 12, 31)}
    return {
        "Project": parts.project("A low-energy block of twelve flats", date(2023, 1, 9), [2024], **window),
        "Parameters": _grid(12),
        "Buildings": [
            *(_home(flat, "new") for flat in flats),
            *(_home(peer, "benchmark new") for peer in peers),
        ],
        "Occupancy": [*_occupancy(flats, 2024), *_occupancy(peers, 2022)],
        "Readings": readings,
    }
