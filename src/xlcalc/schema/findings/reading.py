"""Reading a workbook."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note, warning

SHEET_MISSING = error(
    "sheet-missing", "A required sheet is missing. Add it, or rename the sheet that has its rows."
)
SHEET_EMPTY = error("sheet-empty", "A required sheet has no rows. Fill it in.")
SHEET_MISNAMED = error(
    "sheet-misnamed", "A filled sheet has the headers of a missing sheet, and nearly its name. Rename it."
)
SHEET_NEAR_MISS = warning(
    "sheet-near-miss", "An empty sheet has nearly the name of a missing sheet. Rename it before you fill it."
)
SHEET_COPY = warning(
    "sheet-copy",
    "A filled sheet such as Meters (2) has the headers of another sheet, and is not read. Move its rows to that"
    " sheet, or give it a different name.",
)
SHEET_UNUSED = note(
    "sheet-unused",
    "A sheet has the name of an optional sheet, such as Plants, but other headers. It is treated as your own, "
    "and is not read.",
)
SHEET_REPEATED = error(
    "sheet-repeated",
    "The names of two sheets differ only in spaces or punctuation. Put all rows on one of them.",
)
HEADERS_MISSING = error(
    "headers-missing", "A sheet has entries but none of the template's headers. Put them above the entries."
)
COLUMN_MISSING = error("column-missing", "A required column is missing. Add it, or correct its header.")
COLUMN_REPEATED = error("column-repeated", "Two filled columns have the same header. Rename or delete one.")
COLUMN_LEFT_OUT = not_ready(
    "column-left-out",
    "A column is not used, but it could change the result: its header is nearly one of the template's, or it is"
    " among the months. Correct its header. If it is your own, add the template's column and leave that empty.",
)
HEADER_NEAR_MISS = warning(
    "header-near-miss",
    "A column's header is nearly one of the template's, but its entries would not fit there, so it is not used."
    " Correct the header if it should count.",
)
COLUMN_UNUSED = note(
    "column-unused",
    "A column of your own holds numbers. If they belong in the calculation, use the template's header.",
)
COLUMN_UNREAD = explain(
    "column-unread",
    "A column has one of the template's names, but entries that cannot be read, and reading it could "
    "lower the claim. Correct the entries. If it is your own, give it another name.",
)
COLUMN_OWN = warning(
    "column-own",
    "A column has the header of an optional column, but another kind of entries. It is treated as your own, and"
    " is not used. Correct its entries, or give it another header if it is your own.",
)
COLUMN_CONVERTED = note(
    "column-converted",
    "A header names another unit, such as ft2, and its numbers were converted. Nothing to do.",
)
MONTH_COLUMNS_UNCLEAR = error(
    "month-columns-unclear",
    "The headers of months do not show their year or days, or a row fills both the months and Quantity, To or "
    "Invoiced. Write the headers like 2021-03, and use only one layout in each row.",
)
ROW_ABOVE_HEADER = error(
    "row-above-header",
    "A row of data is above the headers, often after sorting. Move the headers to the top.",
)
ROW_INCOMPLETE = error(
    "row-incomplete",
    "Only one cell of a row is filled. Complete the row. If it is a remark, move it above the headers.",
)
ROW_REPEATED = error("row-repeated", "Two rows have the same ID, or the same ID and year or date. Keep one.")
TOTALS_ROW = error("totals-row", "A row adds up other rows, which would then be counted twice. Delete it.")
UNITS_ROW = error(
    "units-row",
    "There is a row of units under the headers. Delete it, and give the units in the Unit column or in the "
    "headers.",
)
ROWS_UNUSED = note(
    "rows-unused", "Rows that fill only your own columns were left out. Complete them if they should count."
)
HIDDEN_ROWS = note("hidden-rows", "Hidden or filtered rows were read. Delete those that should not count.")
FIELD_MISSING = error(
    "field-missing", "A required field is missing from Project. Add its row, or correct its name."
)
FIELD_REPEATED = error("field-repeated", "Project gives a field twice, with different values. Keep one.")
FIELD_MISSPELT = error(
    "field-misspelt",
    "A name on Project differs by a letter or two from a field that affects the result. Correct it.",
)
FIELD_LEFT_OUT = not_ready(
    "field-left-out",
    "A row of Project is not used, but it could change the result: its name is like a field's, and its value "
    "would fit. Correct the name, or choose one that is less similar.",
)
FIELD_NEAR_MISS = warning(
    "field-near-miss",
    "A row of Project has a name like a field's, and is not used. Correct the name, or choose one that is less "
    "similar.",
)
FIELD_UNUSED = note(
    "field-unused",
    "A row of Project is not a field of this template. If it should count, use the template's name.",
)
FIELD_OWN = warning(
    "field-own",
    "A row of Project has the name of an optional field, but another kind of value. It is treated as your own, "
    "and is not used. Correct the value if it should count.",
)
VALUE_MISSING = error(
    "value-missing", "A required cell is blank. Fill it in. Enter 0 if the amount was nothing."
)
PLACEHOLDER = error(
    "placeholder", "A cell holds n/a, a dash or a question mark. Enter the value, or clear an optional cell."
)
ERROR_VALUE = error(
    "error-value", "A cell holds an error such as #REF!. Correct the formula, or type the value."
)
FORMULA_WITHOUT_VALUE = error(
    "formula-without-value",
    "The file holds a formula but not its value. Open it in Excel or LibreOffice, recalculate and save.",
)
NUMBER_UNREADABLE = error(
    "number-unreadable", "A cell is not a number. Enter the number alone, without a unit or remark."
)
NUMBER_AMBIGUOUS = error(
    "number-ambiguous",
    "In text such as 1,234, the comma or point may mark thousands or decimals. Type it again as a number.",
)
NUMBER_MAYBE_THOUSANDS = not_ready(
    "number-maybe-thousands",
    "Text such as 90.000 was read as 90, but the other figures in its column are far larger. Type it again as a"
    " number.",
)
NUMBER_MERGED = error(
    "number-merged", "A number is merged down several rows. Unmerge it, and give each row its own."
)
NEGATIVE_VALUE = error(
    "negative-value",
    "A number is negative where it cannot be. Check the sign. Subtract a credit from the bill that it corrects.",
)
FRACTION_ABOVE_ONE = error("fraction-above-one", "A fraction is above 1. Write it like 0.9 or 90%.")
YEAR_UNREADABLE = error("year-unreadable", "A cell is not a year. Write it like 2021, or like 2021-22.")
FINANCIAL_YEAR_UNKNOWN = error(
    "financial-year-unknown",
    "A year is written like 2019-20, but Project does not say when such a year starts. Set Financial year "
    "starts to its month.",
)
EACH_YEAR_NOT_ESTIMATE = error(
    "each-year-not-estimate",
    '"each year" is only for an estimate. Give each year its own row, or set Purpose to ex ante.',
)
DATE_UNREADABLE = error("date-unreadable", "A cell is not a date. Write it like 2021-03-15.")
DATE_IMPOSSIBLE = error(
    "date-impossible", "A date is not in the calendar, such as 31 April. Check it against its source."
)
DATE_AMBIGUOUS = error(
    "date-ambiguous",
    "Text such as 03/04/2021 may be in March or in April, and 2011-12 may be a month or a financial year. Write"
    " it in one of the ways that the message shows.",
)
DATE_ORDER_INFERRED = note(
    "date-order-inferred",
    "Dates such as 03/04/2021 were read in the order of day and month in which the rows follow one another. "
    "Check the example in the message.",
)
DATE_WITHOUT_DAY = error(
    "date-without-day",
    "A cell gives only a month or a year where a day is needed. Enter the day, in a format that shows it.",
)
DATES_MAYBE_SWAPPED = warning(
    "dates-maybe-swapped",
    "Only the dates after the 12th of a month are text. Pasting may have swapped the day and the month in the "
    "others. Check them against their source.",
)
DAYS_READ_AS_MONTHS = note(
    "days-read-as-months",
    "Rows run month by month, with the first of the month in From and no To. Each was read as its month. "
    "Fill in To where that is wrong.",
)
CHOICE_UNKNOWN = error(
    "choice-unknown", "A cell is not one of its column's choices. Pick one from the drop-down."
)
UNIT_UNKNOWN = error(
    "unit-unknown", "A unit is not known. Use one of the [accepted units](accepted-input.md#units)."
)
UNIT_AMBIGUOUS = error(
    "unit-ambiguous",
    "A unit such as ton or gallon has two meanings. Write one of the units that the message names.",
)
COLUMN_OF_AMOUNTS = explain(
    "column-of-amounts",
    "A column of your own on Readings looks like an amount of energy or fuel, and is not counted. Give each "
    "amount its own row, or explain why it must not count.",
)
