"""Importing files and other sheets."""

from xlcalc.schema.findings.effects import error, explain, note

IMPORT_FILE_MISSING = error(
    "import-file-missing",
    "A file or sheet that Imports names is not there, or a wildcard matches nothing. Put the file in the "
    "folder, or correct the name.",
)
IMPORT_OUTSIDE_FOLDER = error(
    "import-outside-folder",
    "A path or link on Imports leads out of the workbook's folder. Copy the file into that folder or below it.",
)
IMPORT_UNREADABLE = error(
    "import-unreadable",
    "An imported file is damaged, is too large, or holds no table. Export it again as CSV or .xlsx.",
)
IMPORT_HEADER_UNKNOWN = error(
    "import-header-unknown",
    "A header in brackets is not in the file. The message lists the headers that are. Copy one of them.",
)
IMPORT_UNCLEAR = error(
    "import-unclear",
    "A row of Imports does not say enough, such as which column holds the amounts, or whether a date starts "
    "or ends each bill. Fill in the cell that the message names.",
)
IMPORT_NO_ROWS = error(
    "import-no-rows", "A row of Imports gives no rows. Check Only rows with, or export the file again."
)
IMPORTS_DISAGREE = error(
    "imports-disagree",
    "Two sources give different figures for the same reading. Remove the wrong one. If they are two meters "
    "or registers, name each on Imports.",
)
IMPORT_IN_RESULT = error(
    "import-in-result",
    "Imports was changed in a result, whose files are never read again. Make the change in your own workbook.",
)
IMPORT_PASSED_OVER = note(
    "import-passed-over",
    "Titles, totals, other columns or other rows of an imported file were not read. Check that none of them "
    "should count.",
)
IMPORT_REPEATS = note(
    "import-repeats", "Some rows are in two sources, and each was counted once. Nothing to do."
)
SHEET_NOT_READ = explain(
    "sheet-not-read",
    "Another sheet has the headers of Readings, and its rows are not counted. Name it under Sheet on Imports, "
    "or explain why it must not count.",
)
COLUMN_OF_MULTIPLIERS = explain(
    "column-of-multipliers",
    "A column of your own beside a dial is named like a multiplier, such as CT ratio, and is not used. Rename it "
    "Multiplier, or explain why it must not count.",
)
COLUMN_OF_ESTIMATES = explain(
    "column-of-estimates",
    "A column of your own says that some bills were estimated, and is not used. Rename it Estimated, or explain "
    "what it means.",
)
UNIT_CONFLICT = error(
    "unit-conflict", "A header gives one unit, and the Unit column another. Correct the one that is wrong."
)
POWER_AS_ENERGY = note(
    "power-as-energy",
    "Rows of up to an hour give mean power, such as kW, and were turned into kWh. Check that they are power.",
)
