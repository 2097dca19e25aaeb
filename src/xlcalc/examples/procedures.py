"""The examples' monitoring plans: what only a participant can say, so that their reports have no blanks."""

from xlcalc.examples.parts import Row
from xlcalc.schema.sheets.parameters import ALL_METERED

_KEYS = ("measurement", "frequency", "quality")
_YEARLY = ("", "yearly")
_PLANS: dict[str, tuple[str, ...]] = {
    ALL_METERED: (
        "revenue meters, or meters of the same class",
        "read monthly",
        "meters are calibrated yearly, and a second person checks each entry against the invoice",
    ),
    "Occupancy_BL": ("tenants counted each December",),
    "Occupancy": ("tenants counted each December", "yearly", "compared with the rent roll"),
    "h_OP": ("the posted hours of a usual week", "yearly", "compared with the alarm's log"),
    "A": ("surveyed field boundaries", "yearly", "compared with aerial pictures"),
    "H": ("every load is weighed", "each harvest", "compared with sales receipts"),
}


def with_procedures(*rows: Row, planned_yearly: str = "") -> list[Row]:
    """Return the rows of Parameters with the project's procedures, each in its parameter's first row.

    An estimate must also say how often it will take each published value: `planned_yearly` lists those symbols.
    """
    # Copies, since examples share some rows.
    result: list[Row] = [dict(row) for row in rows]
    listed = {row["symbol"] for row in rows}
    result += [
        {"symbol": symbol} for symbol in (*planned_yearly.split(), ALL_METERED) if symbol not in listed
    ]
    first_rows = {str(row["symbol"]): row for row in reversed(result)}
    for symbol, row in first_rows.items():
        plan = _YEARLY if symbol in planned_yearly.split() else _PLANS.get(symbol, ())
        row.update({key: f"Illustrative: {text}" for key, text in zip(_KEYS, plan, strict=False) if text})
    return result
