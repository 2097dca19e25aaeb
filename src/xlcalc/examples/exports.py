"""A library whose readings stay in the files that its suppliers' websites give."""

from xlcalc.examples import parts
from xlcalc.examples.parts import BASELINE, HEATING, LIGHTING, PERIOD, Row, Sheets
from xlcalc.model.periods import Span

_LIBRARY = "Town library"


def _monthly(item: str, before: float, after: float, season: tuple[float, ...]) -> list[tuple[Span, float]]:
    rows: list[Row] = parts.retrofit(_LIBRARY, item, before, after, "", season)
    return [(row["from"], row["quantity"]) for row in rows]  # type: ignore[misc]


def library_files() -> dict[str, str]:
    """The text of each export, by its path from the workbook's folder."""
    files = {}
    electricity = _monthly("Electricity", 180_000, 141_000, LIGHTING)
    for year in (*BASELINE, *PERIOD):
        lines = ["Start Date,End Date,Usage (kWh),Cost"]
        lines += [
            f"{month.first},{month.last},{used:.0f},{used * 0.21:.2f}"
            for month, used in electricity
            if month.first.year == year
        ]
        files[f"exports/electricity-{year}.csv"] = "\n".join(["Illustrative data", *lines, ""])
    gas = _monthly("Gas", 31_000, 23_500, HEATING)
    lines = ["Illustrative data", "Billing period;Volume (m3);Read"]
    lines += [f"{month.first:%d.%m.%Y} - {month.last:%d.%m.%Y};{used:.0f};actual" for month, used in gas]
    files["exports/gas.csv"] = "\n".join([*lines, f"Total;{sum(used for _, used in gas):.0f};", ""])
    return files


def library() -> Sheets:
    """A workbook with no readings of its own."""
    return {
        "Project": parts.project("A library whose bills are imported"),
        "Parameters": [
            parts.margin(0.642),
            parts.estimated(45),
            *parts.described(EC="the supplier's yearly exports", FC="the gas supplier's export"),
        ],
        "Fuels": [parts.gas()],
        "Buildings": [{"id": _LIBRARY, "category": "Education", "type": "retrofit", "gfa": 2600}],
        "Imports": [
            {"file": "exports/electricity-*.csv", "for_id": _LIBRARY, "for_item": "Electricity"},
            {
                "file": "exports/gas.csv",
                "for_id": _LIBRARY,
                "for_item": "Gas",
                "for_from": "[Billing period]",
                "for_quantity": "[Volume (m3)]",
                "for_estimated": "[Read]",
            },
        ],
    }
