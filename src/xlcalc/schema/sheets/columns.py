"""Columns and units that several input sheets share."""

from xlcalc.schema.spec import ColumnSpec, Kind

ENERGY_UNITS = ("kWh", "MWh", "GWh", "MJ", "GJ", "TJ", "kBtu", "MMBtu", "therms")
FUEL_UNITS = ("L", "m3", "Nm3", "ccf", "US gallons", "imperial gallons", "kg", "t")


def year_column(hint: str = "The calendar year.", required: bool = True) -> ColumnSpec:
    """Declare a column Year, which takes a calendar or a financial year."""
    return ColumnSpec("year", "Year", Kind.YEAR, hint, required=required, width=8)


OPTIONAL_YEAR = year_column(
    "Leave it blank to use the value in every year that has no row of its own.", required=False
)


def id_column(hint: str, listed_on: str | None = None) -> ColumnSpec:
    """Declare a column ID. Its drop-down offers the IDs on the sheet `listed_on`."""
    register = (listed_on, "id") if listed_on else None
    return ColumnSpec("id", "ID", Kind.NAME, hint, required=True, listed_on=register, width=22)


def source_column(hint: str) -> ColumnSpec:
    """Declare a column Source of data."""
    return ColumnSpec("source", "Source of data", Kind.TEXT, hint, width=38)


def text_column(key: str, header: str, hint: str, *other_headers: str, width: int = 34) -> ColumnSpec:
    """Declare an optional column of free text."""
    return ColumnSpec(key, header, Kind.TEXT, hint, other_headers=other_headers, width=width)
