"""What only a monitoring report has: the meters, the monthly data, and the gaps and deviations."""

from collections.abc import Iterable, Iterator

from xlcalc.commands.report.method import add_points
from xlcalc.commands.report.tables import add_flat
from xlcalc.commands.report.word import Content, Document, Number, blank
from xlcalc.model.calculation import Calculation, Interpretation
from xlcalc.model.findings import Effect, Finding
from xlcalc.model.groups import grouped
from xlcalc.model.table import Subject
from xlcalc.schema.findings.catalogue import CODES
from xlcalc.schema.findings.metering import CALIBRATION_LATE, CALIBRATION_OVERDUE, ESTIMATE_USED
from xlcalc.schema.sheets.readings import METERS
from xlcalc.writing.result.attention import explained_findings

_MOST_CALIBRATIONS, _MOST_OF_A_KIND = 40, 5
_EXPLANATION, _ADVICE = " Explanation: ", " If that is right,"
_ADJUSTED = (CALIBRATION_LATE, CALIBRATION_OVERDUE, ESTIMATE_USED)


def add_meters(document: Document, calculation: Calculation) -> None:
    document.heading("Meters and calibrations")
    records = list(calculation.inputs.sheets.get(METERS.name, ()))
    if not records:
        wanted = blank("The meters behind the readings, and who calibrates them")
        document.text("The workbook lists no calibration. ", wanted)
    elif len(records) > _MOST_CALIBRATIONS:
        meters = len({record["meter"] for record in records})
        document.text(
            f"The workbook's sheet {METERS.name} lists {len(records):,} calibrations of {meters:,} meters. "
            "Any that came late is named under the gaps and deviations."
        )
    else:
        values = ([record[column.key] for column in METERS.columns] for record in records)
        rows: list[list[Content]] = [
            [Number(x, "General") if isinstance(x, int | float) else x and str(x) for x in row]
            for row in values
        ]
        headers = [column.header for column in METERS.columns]
        document.table(headers, rows, [2, *[1] * (len(headers) - 1)])


def add_months(document: Document, calculation: Calculation) -> None:
    document.heading("Monthly data")
    tables = [table for table in calculation.workings() if table.about is Subject.MONTHS]
    for table in tables:
        add_flat(document, table)
    if not tables:
        document.text(
            "The readings are not fine enough to be given by month. The parameters' tables give them by year."
        )


def few_of_each_kind(findings: Iterable[Finding], most: int) -> Iterator[tuple[Finding, str]]:
    """The first findings of each code, and after the last of them a word on how many are left."""
    for alike in grouped(findings, lambda finding: finding.code).values():
        more = f" (And {len(alike) - most:,} more of this kind, on Audit.)" if len(alike) > most else ""
        yield from ((one, more * (number == most)) for number, one in enumerate(alike[:most], 1))


def _gap_rows(calculation: Calculation) -> Iterator[list[Content]]:
    explained = explained_findings(calculation)
    others = [
        one
        for one in calculation.findings
        if one.code in _ADJUSTED or (one.effect is not Effect.NOTE and CODES[one.code].explainable)
    ]
    for finding, more in few_of_each_kind(dict.fromkeys([*explained, *others]), _MOST_OF_A_KIND):
        what, _, explanation = finding.message.partition(_EXPLANATION)
        what, is_open, _ = what.partition(_ADVICE)
        why = blank(f"The explanation of {finding.code}") if is_open else explanation or "None is needed."
        yield [what + more, why]


def add_gaps(document: Document, calculation: Calculation) -> None:
    document.heading("Gaps and deviations")
    add_points(
        document, [Interpretation(one.kind.name, one.reason, one.kind.ref) for one in calculation.deviations]
    )
    if rows := list(_gap_rows(calculation)):
        document.table(["What the data show", "The participant's explanation"], rows, (3, 2))
    elif not calculation.deviations:
        document.text("The checks found no gap in the readings, and nothing that needs an explanation.")
