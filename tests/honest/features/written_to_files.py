"""Readings and weather that are imported. The name of this file puts it after all that adds rows."""

import csv
import io

from honest.features import IN_FILE, feature


def _as_csv(rows, separator):
    def spelt(cell):
        if not isinstance(cell, float):
            return cell
        # With three decimals, a number could be read as thousands.
        return f"{cell:.12f}".replace(".", "," if separator == ";" else ".")

    headers = list(dict.fromkeys(header for row in rows for header in row))
    text = io.StringIO()
    lines = [["Illustrative"], headers, *([spelt(row.get(header)) for header in headers] for row in rows)]
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(lines)
    return text.getvalue()


@feature(IN_FILE, 0.15)
def readings_in_files(story, chance):
    """Each ID's rows are in a file, on Readings, or in both. One file may have been downloaded twice."""
    book = story.workbook
    rows = book.sheets.pop("Readings")
    owners = list(dict.fromkeys(row["ID"] for row in rows))
    for number, owner in enumerate(owners):
        own = [row for row in rows if row["ID"] == owner]
        places = chance.choice(["file", "two files", "file and sheet", "sheet" if number else "file"])
        if "sheet" in places:
            book.sheets.setdefault("Readings", []).extend(own)
        if "file" in places:
            story.files[f"export-{number}.csv"] = _as_csv(own, chance.choice(",;\t"))
        if places == "two files":
            story.files[f"export-{number} (1).csv"] = _as_csv(own, ",")
    book.add("Imports", File="export-*.csv")
    return True


@feature(IN_FILE, 0.1)
def weather_in_a_file(story, chance):
    if "Weather" not in story.workbook.sheets:
        return False
    story.files["weather.csv"] = _as_csv(story.workbook.sheets.pop("Weather"), chance.choice(",;"))
    story.workbook.add("Imports", File="weather.csv")
    return True
