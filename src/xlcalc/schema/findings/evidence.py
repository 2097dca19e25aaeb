"""Cross-checks."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note

STOCK_BALANCE = explain(
    "stock-balance",
    "Readings differ by over 2% from purchases and stocks, or a stock differs from last year's closing one. "
    "Check both.",
)
STOCK_MISSING = explain(
    "stock-missing", "Fuel comes by delivery, and a year has no row on Fuel stock. Add it."
)
STOCK_IMPOSSIBLE = error(
    "stock-impossible", "A stock rises by more than was delivered, or is given twice. Correct it."
)
STOCK_UNUSED = note(
    "stock-unused", "A row of Fuel stock is outside the monitoring period, and is not checked."
)
FIGURE_OUTLIER = explain(
    "figure-outlier",
    "A stock, a farm's area or a plant's heat is five times higher or lower than its other figures, which "
    "are within twice each other; or a benchmark building emits fifty times as much as its sample's median. "
    "Check it.",
)
EVIDENCE_MISSING = not_ready(
    "evidence-missing", "Readings in the period name neither a meter nor a bill. Fill Meter or Evidence."
)
INVOICE_MISMATCH = explain(
    "invoice-mismatch", "A meter reading differs by over 2% from its invoice. Check both."
)
