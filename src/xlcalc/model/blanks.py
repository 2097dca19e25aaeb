"""Places in a report that only the participant can fill."""

MARK = "[to be supplied]"


class Blank(str):
    """A text that holds `MARK`. `wanted` names what is missing, and `where` its place in the workbook."""

    wanted: str
    where: str

    def __new__(cls, wanted: str, where: str, text: str = MARK) -> "Blank":
        blank = super().__new__(cls, text)
        blank.wanted = wanted
        blank.where = where
        return blank


def on_explanations(code: str, subject: object = None, year: object = None) -> str:
    """Describe the row on Explanations that gives the reason for a finding."""
    cells = {"Finding": code, "Applies to": subject, "Year": year}
    named = ", ".join(f'{header} "{value}"' for header, value in cells.items() if value)
    return f"Explanations, in a row with {named}"
