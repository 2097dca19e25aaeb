"""`xlcalc verify`."""

from xlcalc.schema.findings.effects import error, note

FORMULA_TYPED_OVER = error(
    "formula-typed-over", "A value stands where xlcalc writes a formula. Ask for a fresh result."
)
FORMULA_CHANGED = error("formula-changed", "A formula is not xlcalc's. The message shows both.")
FORMULA_DELETED = error("formula-deleted", "A cell that should hold a formula is empty.")
DEFAULT_CHANGED = error(
    "default-changed",
    "A figure on Defaults is not the published one. Values of your own belong on Parameters or Fuels, with a source.",
)
CELL_CHANGED = error("cell-changed", "A label, date or text differs, or an input has become a formula.")
CELL_ADDED = error(
    "cell-added", "A cell that xlcalc leaves empty is filled. Keep your own workings in a copy."
)
ROW_DELETED = error(
    "row-deleted",
    "Rows were deleted at this place. Formulas that changed only because of that are not listed.",
)
ROW_INSERTED = error("row-inserted", "Rows were inserted at this place.")
SHEET_DELETED = error("sheet-deleted", "A sheet was deleted or renamed.")
SHEET_ADDED = error("sheet-added", "xlcalc did not write this sheet.")
SHEET_HIDDEN = error("sheet-hidden", "A sheet is hidden. Unhide it and verify again.")
NAME_CHANGED = error("name-changed", "A workbook name such as `ER_total` was deleted, moved or added.")
FINDING_REMOVED = error(
    "finding-removed", "The inputs give a finding that Audit does not list, or lists in other words."
)
VALUE_DIFFERS = error(
    "value-differs",
    "The value that the file shows is not what its formula gives. The stored value was edited, or an "
    "input changed and nothing was recalculated.",
)
ENGINES_DISAGREE = error(
    "engines-disagree",
    "The workbook is unaltered, but the independent library and xlcalc get different values. Check the "
    "cell in Excel, and report it as a fault of xlcalc.",
)
RECALCULATION_FAILED = error(
    "recalculation-failed",
    "The library could not read the workbook. Look at the other errors, or save the file afresh as .xlsx.",
)
FINGERPRINT_DIFFERS = error(
    "fingerprint-differs",
    "The inputs are not those that the result was made from, or the fingerprint was edited.",
)
INPUT_CHANGED = error(
    "input-changed", "An input was changed, added or deleted here. Check it against the evidence."
)
FINGERPRINT_MISSING = error(
    "fingerprint-missing", "The fingerprint's cell or name is gone. Ask for the result as xlcalc wrote it."
)
VERSION_MISSING = error("version-missing", "The cell or name with xlcalc's version is gone.")
RELEASE_UNKNOWN = error(
    "release-unknown",
    "The result names a version of xlcalc that this one does not know. Upgrade xlcalc, or run it on the file "
    "for a fresh result.",
)
INPUTS_REFUSED = error(
    "inputs-refused",
    "The inputs inside the result have an error, so it cannot be calculated again. The message gives the error.",
)
COMPARISON_LIMITED = note(
    "comparison-limited",
    "The inputs changed, so not every formula could be compared. Run xlcalc on the file.",
)
VERSION_DIFFERS = note(
    "version-differs",
    "An earlier version of xlcalc wrote the result. The message says what could not be compared.",
)
FIGURES_DIFFER = error(
    "figures-differ",
    "This version works out other figures from the same inputs: a rule was corrected, or the workbook was "
    "altered. Run xlcalc on the file for today's figures.",
)
FORMULA_BROKEN = error("formula-broken", "A formula gives an error value, as after a deletion.")
STATUS_DIFFERS = note(
    "status-differs",
    "The status differs only because a check was added, changed or dropped since the result was written. "
    "`xlcalc check` on the file says why.",
)
STATUS_ALTERED = error(
    "status-altered",
    "The status on Summary is not the one that the inputs give. Run xlcalc on the file for today's status.",
)
FORMAT_MISLEADS = error(
    "format-misleads",
    "A number format shows other digits or words than the cell holds. The formula bar shows the true value.",
)
CELLS_HIDDEN = error(
    "cells-hidden", "Rows or columns that xlcalc calculated are hidden. Unhide them and verify again."
)
VALUES_NOT_STORED = note(
    "values-not-stored", "The file was saved by a program that does not calculate. That is no alteration."
)
ROWS_HIDDEN = note(
    "rows-hidden",
    "A filter hides rows, or part of an input sheet is hidden. It all still counts. Unhide it to read the sheet.",
)
MORE_ALIKE = note("more-alike", "One sheet has over 100 errors of one code; the rest are only counted.")
