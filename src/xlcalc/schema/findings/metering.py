"""Readings and meters."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note, warning

FUEL_CONFLICT = error(
    "fuel-conflict",
    "Rows of one fuel disagree, its upstream class does not fit it, or it has the name of another item, "
    "such as Electricity. Correct the cell.",
)
ITEM_UNKNOWN = error(
    "item-unknown",
    "The item is not on Fuels, and is not one that xlcalc knows, such as Electricity. Correct it, or "
    "add the fuel.",
)
READING_DATES = error(
    "reading-dates",
    "A reading's days cannot be told from From, To and Days, or run backwards. Correct the cell.",
)
DATES_INFERRED = note(
    "dates-inferred",
    "The days of some readings were worked out from their other dates. The message says how.",
)
RECORDED_AS_WRONG = error("recorded-as-wrong", "This item cannot be recorded in that form. Enter it as use.")
DIAL_FALLS = error(
    "dial-falls",
    "A dial shows less than at the read before. Correct the read, give Dial digits, or name the new meter.",
)
DIAL_INVALID = error(
    "dial-invalid", "A dial's digits, unit or Multiplier do not fit its reads. Correct the cell."
)
DIAL_AS_USE = explain(
    "dial-as-use",
    "Twelve or more readings of use nearly always rise, as a dial does. Set Recorded as to `dial`.",
)
DELIVERY_LATE = explain(
    "delivery-late", "A delivery is dated over six months after all other readings. Check its year."
)
PACK_SIZE_MISSING = explain(
    "pack-size-missing",
    "A size of cylinder or other pack has a row for nearly every date, but none for this one. Add it, or a "
    "row of 0.",
)
MULTIPLIER_UNUSED = explain(
    "multiplier-unused",
    "A Multiplier beside billed use is not applied. Clear it, or set Recorded as to `advance`.",
)
BILL_CANCELLED = note("bill-cancelled", "A negative row cancels an equal one, and neither counts.")
BILL_ESTIMATED = explain(
    "bill-estimated",
    "A supplier estimated a bill, and no actual meter read corrects it before the monitoring or baseline "
    "period ends. Add one.",
)
INVOICE_UNCHECKED = warning(
    "invoice-unchecked",
    "Invoiced is not cross-checked on rows of less than a day. Compare the sums yourself.",
)
EXPORT_EXCEEDS_SOLAR = error(
    "export-exceeds-solar",
    "More is exported than the panels gave. Enter their whole output as Solar electricity.",
)
EXPORT_AS_USE = explain(
    "export-as-use", "A meter or register of Electricity is named like an export. Use Exported electricity."
)
SERIES_PARTIAL = explain(
    "series-partial", "Other emissions cover only part of the period. Add the rest, or a row of 0."
)
YEAR_PARTLY_READ = explain(
    "year-partly-read",
    "Beside `each year`, a year has readings or deliveries for only some of its days. Complete them, or delete them.",
)
SCENARIO_NOT_ALLOWED = error("scenario-not-allowed", "This methodology has no such Scenario. Clear the cell.")
READING_GAP = error(
    "reading-gap", "Some days have no reading. Add it or a row of 0, or set Missing data to `conservative`."
)
READING_OVERLAP = error("reading-overlap", "Two readings share days. Correct the dates, or name each meter.")
READING_TWICE = error(
    "reading-twice",
    "A bill is entered twice. Delete one. For amounts in tonnes it needs only an explanation.",
)
READING_OUTLIER = explain(
    "reading-outlier",
    "A reading is far from the other readings of its meter, or from the same season in other years, or "
    "electricity is 0. Check it.",
)
FILL_USED = note("fill-used", "A gap is filled conservatively. Add the reading if you find it.")
FILL_UNSURE = explain(
    "fill-unsure",
    "A gap is filled conservatively, but it is long or there is little to compare it with. Add the reading, or say "
    "why it is lost.",
)
ROW_SET_ASIDE = note(
    "row-set-aside", "A row has a reason under Set aside, so its days are filled conservatively."
)
GAP_FILLED = explain(
    "gap-filled",
    "A gap in the period is filled at the highest daily rate, and that year earns no credits. Add the reading.",
)
UNIT_LEFT_OUT = explain(
    "unit-left-out", "A building or farm has a gap in its baseline, and is left out. Add the reading."
)
SERIES_UNUSED = explain(
    "series-unused", "An ID has readings of an item, but none of them is counted. Check their dates."
)
READINGS_UNUSED = note(
    "readings-unused",
    "Some readings are outside both the baseline period and the monitoring period, and are not counted.",
)
ESTIMATE_USED = note("estimate-used", "A reading is estimated, as TOOL03 or TOOL05 allows.")
ESTIMATE_BLANK = error("estimate-blank", "An estimate has no quantity. Enter it.")
ESTIMATE_NOT_ALLOWED = warning(
    "estimate-not-allowed",
    "An estimate is outside the tool's limits, so its days are a gap. On an amount in tonnes it is an error.",
)
METER_NOT_CALIBRATED = explain("meter-not-calibrated", "A meter has no row on Meters. Add its calibrations.")
METER_UNUSED = explain("meter-unused", "No reading names a meter that is on Meters. Name it on its readings.")
CALIBRATION_DATES = error("calibration-dates", "A calibration ends before it was made. Correct a date.")
CALIBRATION_ERROR = error("calibration-error", "A meter's error is 100% or more. Enter it in per cent.")
CALIBRATION_LATE = warning(
    "calibration-late", "A meter was calibrated late, and its readings are adjusted. Nothing to do."
)
CALIBRATION_OVERDUE = not_ready(
    "calibration-overdue",
    "A meter's calibration ran out, and no later test shows its error. Enter the next calibration and what "
    "it found.",
)
