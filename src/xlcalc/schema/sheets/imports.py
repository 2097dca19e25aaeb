"""The Imports sheet, whose rows name the sources of readings, and the list of files that a result keeps."""

from dataclasses import replace

from xlcalc.model.records import Record
from xlcalc.schema.sheets.columns import text_column
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec, Template

IMPORTS, READINGS, WEATHER = "Imports", "Readings", "Weather"
# In a cell of Imports, this says that no column of the source is to be taken.
NO_COLUMN = "none"
# The column that gives an imported row of Weather its file and line. Readings has Evidence for that.
IMPORTED_FROM = "Imported from"

_HIDDEN = (Extra.UNUSED,)
_SHOWN_FOR_READINGS = {
    "id": "One ID for every row, or the header of the file's column of IDs in brackets: [Site].",
    "item": "Such as Electricity, or a header in brackets.",
    "from": "The header of the first day: [Start]. Join a date and a time like this: [Date] [Time].",
    "to": "The header of the last day: [End]. Leave it blank if the file has only one date for each row.",
    "quantity": "The header of the amounts: [Usage]. For times across the columns: [00:00]:[23:30].",
    "unit": "Such as kWh, or a header in brackets. Leave it blank if the header of the amounts gives it.",
    "meter": "The name of the meter, or a header in brackets. It is needed where two files cover the same days.",
}
_SHOWN_FOR_WEATHER = {
    "region": "Only for a file of weather: its region, or a header in brackets.",
    "year": "Only for a file of weather: the header of its year, month or day, such as [Date].",
    "hdd": "The header of the heating degree days, in brackets.",
    "cdd": "The header of the cooling degree days, in brackets.",
    "base": "The base temperature of the degree days, or a header in brackets.",
    "mean_c": "The header of the daily mean temperature. For Fahrenheit, change (C) to (F) in this header.",
}
SOURCE_COLUMNS = (
    ColumnSpec(
        "file",
        "File",
        Kind.NAME,
        "A path from this workbook's folder, such as exports/bills.csv. A * stands for any text. "
        "Leave it blank for a sheet of this workbook.",
        other_headers=("Files", "File name", "Path"),
        width=28,
    ),
    ColumnSpec(
        "sheet",
        "Sheet",
        Kind.NAME,
        "The sheet to read, if the source is a workbook with several.",
        other_headers=("Sheet name",),
    ),
    ColumnSpec(
        "only",
        "Only rows with",
        Kind.NAME,
        "A condition such as Channel = E1. Leave it blank to read every row.",
        width=18,
    ),
)

IMPORTED_FILES = SheetSpec(
    "Imported files",
    "The files and sheets that rows were imported from. xlcalc fills it in.",
    (
        text_column("file", "File", "Blank for a sheet of the workbook itself."),
        text_column("sheet", "Sheet", "The sheet that was read."),
        ColumnSpec("into", "Imported into", Kind.TEXT, "Readings or Weather.", required=True),
        ColumnSpec("rows", "Rows", Kind.NUMBER, "The rows that it gave.", required=True),
        ColumnSpec("repeats", "Rows given before", Kind.NUMBER, "Those that another source gave too."),
        ColumnSpec("total", "Total", Kind.NUMBER, "Of all its rows.", may_be_negative=True),
        text_column("unit", "Unit", "Of the total."),
        text_column("sha256", "SHA-256", "Of the file as it was read.", width=68),
        ColumnSpec("read_as", "Read as", Kind.TEXT, "Its row on Imports.", required=True, width=60),
    ),
    extras=_HIDDEN,
)


def imports_key(key: str) -> str:
    """The key on Imports of the column that fills `key` on Readings or Weather."""
    return f"for_{key}"


def spelt_out(spec: SheetSpec, record: Record) -> str:
    """A row of Imports in one line, as Imported files has it under Read as."""
    cells = (f"{column.header}: {record[column.key]}" for column in spec.columns if record[column.key])
    return " ".join("; ".join(cells).split())


def _filling(column: ColumnSpec, hints: dict[str, str], extras: tuple[Extra, ...]) -> ColumnSpec:
    """The column of Imports that says what goes into `column`. Only those with a hint are shown."""
    return ColumnSpec(
        imports_key(column.key),
        column.header,
        Kind.NAME if column.kind is Kind.NAME else Kind.TEXT,
        hints.get(column.key, "A value for every row, or a header of the file in brackets."),
        extras=extras if column.key in hints else _HIDDEN,
        width=16,
    )


def with_imports(template: Template) -> Template:
    """The template with an Imports sheet after Readings, which has the columns of Readings and Weather."""
    names = [sheet.name for sheet in template.sheets]
    columns = [_filling(column, _SHOWN_FOR_READINGS, ()) for column in template.sheet(READINGS).columns]
    if WEATHER in names:
        weather = template.sheet(WEATHER).columns
        columns += [_filling(column, _SHOWN_FOR_WEATHER, (Extra.WEATHER,)) for column in weather]
    imports = SheetSpec(
        IMPORTS,
        "The files and other sheets to read rows from, one source to a row. "
        f"You may add any other column of {READINGS}. To see what to enter, run: xlcalc peek FILE",
        (*SOURCE_COLUMNS, *columns),
        extras=(Extra.IMPORTS,),
    )
    after = names.index(READINGS) + 1
    sheets = (*template.sheets[:after], imports, IMPORTED_FILES, *template.sheets[after:])
    return replace(template, sheets=sheets)
