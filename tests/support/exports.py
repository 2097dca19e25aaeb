"""Workbooks that import small exports."""

from support.input_files import Outcome, write_book

from xlcalc.model.periods import Moment

WHOSE = {"ID": "A", "Item": "Electricity"}
BILLS = "From,To,Quantity,Unit\n2021-01-01,2021-01-31,100,kWh\n2021-02-01,2021-02-28,250.5,kWh\n"


def imports_sheet(*rows):
    headers = list(dict.fromkeys(header for row in rows for header in row))
    return [headers, *([row.get(header) for header in headers] for row in rows)]


def put_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


class Imported(Outcome):
    """Reads a workbook that has these rows on Imports, and these files beside it."""

    def __init__(self, folder, files, *rows, **sheets):
        put_files(folder, files)
        sheets = {"Readings": None, "Imports": imports_sheet(*rows)} | sheets
        super().__init__(write_book(folder / "book.xlsx", sheets))
        self.problems = [finding for finding in self.findings if finding.severity != "note"]
        self.said = " ".join(finding.message for finding in self.findings)

    @property
    def rows(self):
        """From, To, Quantity and Unit of each reading, with the times as text."""
        assert not self.problems, self.said
        return [
            (_time(row["from"], "first"), _time(row["to"], "last"), row["quantity"], row["unit"])
            for row in self.inputs["Readings"]
        ]

    @property
    def only_problem(self):
        (problem,) = self.problems
        return problem.code, str(problem.place)


def _time(value, end):
    return value and str(value if isinstance(value, Moment) else getattr(value, end))


def imported(folder, content, **cells):
    """One file, a.csv, under one row of Imports."""
    cells = {header.replace("_", " "): value for header, value in cells.items()}
    return Imported(folder, {"a.csv": content}, {"File": "a.csv"} | WHOSE | cells)
