"""Reading a workbook."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note, warning

SHEET_MISSING = error(
    "sheet-missing", "A sheet that is needed is absent. Add it, or rename the one that holds its rows."
)
SHEET_EMPTY = error("sheet-empty", "A sheet that is needed has no rows. Fill it in.")
SHEET_MISNAMED = error(
    "sheet-misnamed", "A filled sheet has the headers of an absent one, and nearly its name. Rename it."
)
SHEET_NEAR_MISS = warning(
    "sheet-near-miss",
    "An empty sheet has nearly the name of one that is absent. Rename it before you fill it.",
)
SHEET_COPY = warning(
    "sheet-copy",
    "A filled sheet such as Readings (2) has another's headers, and is not read. Move its rows there, or "
    "give it a different name.",
)
SHEET_UNUSED = note(
    "sheet-unused",
    "A sheet has the name of an optional one, such as Plants, but other headers. It is taken for your own.",
)
SHEET_REPEATED = error(
    "sheet-repeated", "Two sheets differ in name only by spaces or punctuation. Put all rows on one."
)
HEADERS_MISSING = error(
    "headers-missing", "A sheet has entries but none of the template's headers. Put them above the entries."
)
COLUMN_MISSING = error("column-missing", "A column that is needed is absent. Add it, or correct its header.")
COLUMN_REPEATED = error("column-repeated", "Two filled columns have the same header. Rename or delete one.")
COLUMN_LEFT_OUT = not_ready(
    "column-left-out",
    "A column that could change the result resembles one of the template's, or stands among months, and "
    "is not used. Correct its header. If it is your own, add the template's column, empty.",
)
HEADER_NEAR_MISS = warning(
    "header-near-miss",
    "A column's header resembles one of the template's, but its entries would not fit there. It is not used.",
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
    "A column has an optional column's name but other contents, so it is taken for your own. If it is "
    "not, correct its entries; if it is, another header ends the warning.",
)
COLUMN_CONVERTED = note(
    "column-converted",
    "A header names another unit, such as ft2, and its numbers were converted. Nothing to do.",
)
MONTH_COLUMNS_UNCLEAR = error(
    "month-columns-unclear",
    "Columns of months do not show their year or days, or a row fills both them and Quantity, To or "
    "Invoiced. Head them like 2021-03, and use one layout in a row.",
)
ROW_ABOVE_HEADER = error(
    "row-above-header", "Data stands above the headers, often after sorting. Move the headers to the top."
)
ROW_INCOMPLETE = error(
    "row-incomplete", "A row has one cell filled. Complete it, or move a remark above the headers."
)
ROW_REPEATED = error("row-repeated", "Two rows have the same ID, or the same ID and year or date. Keep one.")
TOTALS_ROW = error("totals-row", "A row sums others and would be counted twice. Delete it.")
UNITS_ROW = error(
    "units-row",
    "A row of units stands under the headers. Delete it; give units in the Unit column or the header.",
)
ROWS_UNUSED = note(
    "rows-unused", "Rows that fill only your own columns were left out. Complete them if they should count."
)
HIDDEN_ROWS = note("hidden-rows", "Hidden or filtered rows were read. Delete those that should not count.")
FIELD_MISSING = error(
    "field-missing", "Project lacks a field that is needed. Add its row, or correct its name."
)
FIELD_REPEATED = error("field-repeated", "Project gives a field twice, with different values. Keep one.")
FIELD_MISSPELT = error(
    "field-misspelt", "A name on Project is a letter or two from a field that affects the result. Correct it."
)
FIELD_LEFT_OUT = not_ready(
    "field-left-out",
    "A name on Project resembles a field that affects the result, and its value would fit. Correct it, or"
    " give it a different name.",
)
FIELD_NEAR_MISS = warning(
    "field-near-miss",
    "A name on Project resembles a field, and is not used. Correct it, or give it a different name.",
)
FIELD_UNUSED = note(
    "field-unused",
    "A row of Project is not a field of this template. If it should count, use the template's name.",
)
FIELD_OWN = warning(
    "field-own",
    "A row of Project has an optional field's name but another kind of value, so it is taken for your own. If it is "
    "not, correct the value.",
)
VALUE_MISSING = error(
    "value-missing", "A cell that is needed is blank. Fill it in; enter 0 where there was none."
)
PLACEHOLDER = error(
    "placeholder", "A cell holds n/a, a dash or a question mark. Enter the value, or clear an optional cell."
)
ERROR_VALUE = error(
    "error-value", "A cell holds an error such as #REF!. Mend the formula, or type the value."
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
    "Text such as 1,234 may be a thousand times larger or smaller. Type it again as a number.",
)
NUMBER_MAYBE_THOUSANDS = not_ready(
    "number-maybe-thousands",
    "Text such as 90.000 was read with decimals, among figures that are far larger. Type it again as a number.",
)
NUMBER_MERGED = error(
    "number-merged", "A number is merged down several rows. Unmerge it, and give each row its own."
)
NEGATIVE_VALUE = error(
    "negative-value",
    "A number cannot be negative here. Check the sign; take a credit off the bill that it corrects.",
)
FRACTION_ABOVE_ONE = error("fraction-above-one", "A fraction is above 1. Write it like 0.9 or 90%.")
YEAR_UNREADABLE = error("year-unreadable", "A cell is not a year. Write it like 2021, or like 2021-22.")
FINANCIAL_YEAR_UNKNOWN = error(
    "financial-year-unknown",
    "A year is written like 2019-20. On Project, give Financial year starts its month.",
)
EACH_YEAR_NOT_ESTIMATE = error(
    "each-year-not-estimate",
    '"each year" stands in a monitoring workbook. Give each year its own row, or set Purpose to ex ante.',
)
DATE_UNREADABLE = error("date-unreadable", "A cell is not a date. Write it like 2021-03-15.")
DATE_IMPOSSIBLE = error(
    "date-impossible", "A date is not in the calendar, such as 31 April. Check it against its source."
)
DATE_AMBIGUOUS = error(
    "date-ambiguous",
    "Text such as 03/04/2021 may be in March or April, and 2011-12 a month or a financial year. Write it as the "
    "message offers.",
)
DATE_ORDER_INFERRED = note(
    "date-order-inferred",
    "Dates such as 03/04/2021 were read in the order that leaves their series unbroken. Check the example.",
)
DATE_WITHOUT_DAY = error(
    "date-without-day",
    "A month or year stands where a day is needed. Enter the day, in a format that shows it.",
)
DATES_MAYBE_SWAPPED = warning(
    "dates-maybe-swapped",
    "Only dates after the 12th are text, a sign that pasting swapped day and month in the others. Check "
    "them against their source.",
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
    "unit-ambiguous", "A unit such as ton or gallon has two meanings. Write the one that the message offers."
)
COLUMN_OF_AMOUNTS = explain(
    "column-of-amounts",
    "A column of your own on Readings names an amount of energy or fuel, and is not counted. Give each "
    "amount a row of its own; or explain why it must not count.",
)
