"""From one period to the next."""

from xlcalc.schema.findings.effects import error, explain, note

OUTSIDE_CREDITING_PERIOD = error(
    "outside-crediting-period",
    "The monitoring period has days outside the crediting period, or the crediting period ends before it "
    "starts. Correct a date on Project.",
)
SHARE_SAVED_WRONG = error(
    "share-saved-wrong",
    "`% saved` is only for an estimate, from 0 to 100, and for an item that has a baseline. Follow the message.",
)
EARLIER_ENTRY_WRONG = error(
    "earlier-entry-wrong",
    "A row of Earlier periods lacks a cell, or ends before it starts. Correct that cell.",
)
PERIOD_OVERLAP = error(
    "period-overlap",
    "The period does not start after every earlier one has ended, so days could be claimed twice. Start it later.",
)
PERIOD_BREAK = explain(
    "period-break",
    "Some days lie between this period and the one before, and a rise in emissions on those days would not "
    "be deducted. Start the period earlier.",
)
FIXED_VALUE_CHANGED = explain(
    "fixed-value-changed",
    "A value that is fixed for the crediting period is not the one that was used before. Put it back. "
    "If you explain the change, it is listed as a deviation.",
)
UNIT_GONE = explain(
    "unit-gone",
    "A building, farm or item of equipment of the earlier period is no longer listed, which could hide a "
    "rise in emissions. Put its row back, with a Crediting end if it has left.",
)
UNIT_NEW = note("unit-new", "A building, farm or item of equipment was not in the earlier period.")
EARLIER_UNUSABLE = error(
    "earlier-unusable",
    "`verify --after`: one of the two workbooks has errors, no period, or inputs that do not match its fingerprint.",
)
DEFICIT_DROPPED = error(
    "deficit-dropped",
    "`verify --after`: the earlier period left a deficit, and `ER_DEFICIT` is lower or absent.",
)
OPENING_DIFFERS = error(
    "opening-differs", "`verify --after`: a stock or a dial does not start where the earlier period ended."
)
NOT_COMPARED = note(
    "not-compared",
    "`verify --after`: a dial of the earlier period is not in this one. Ask if it was replaced.",
)
EARLIER_NOT_LISTED = note(
    "earlier-not-listed",
    "`verify --after`: Earlier periods does not list that result with its dates, claim and fingerprint.",
)
