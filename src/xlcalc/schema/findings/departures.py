"""The findings that show a requirement of a text unmet. One that is explained is listed as a deviation."""

from xlcalc.schema.findings import electricity, evidence, leakage, metering
from xlcalc.schema.findings.methods import buildings, grid

DEPARTURES = frozenset(
    {
        buildings.FIRST_YEAR_UNUSUAL,
        electricity.CAPTIVE_HISTORY_SHORT,
        evidence.INVOICE_MISMATCH,
        evidence.STOCK_BALANCE,
        grid.GRID_YEARS_FEW,
        grid.SAMPLE_DIFFERS,
        grid.SIMPLIFIED_MARGIN,
        grid.UNITS_TOO_FEW,
        leakage.SCRAPPING_MISMATCH,
        metering.METER_NOT_CALIBRATED,
    }
)
