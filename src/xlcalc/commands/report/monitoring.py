"""How the project is monitored: its meters, its monthly data and its samples."""

from xlcalc.commands.report.draft import ReportDraft
from xlcalc.commands.report.rows import MOST_ROWS
from xlcalc.commands.report.tables import add_flat, add_upright
from xlcalc.commands.report.word import Content, Number, blank
from xlcalc.model.table import Subject
from xlcalc.schema.sheets.parameters import ALL_METERED, PARAMETERS, SAMPLING_PLAN
from xlcalc.schema.sheets.readings import METERS


def _content(draft: ReportDraft, key: str, value: object) -> Content:
    if value is None:
        return None
    if isinstance(value, int | float):
        return Number(value, "General")
    return str(value) if key == "meter" else draft.words(str(value))


def add_calibrations(draft: ReportDraft) -> None:
    """Add the list of calibrations, or else what the participant says of the meters."""
    document = draft.document
    records = list(draft.calculation.inputs.sheets.get(METERS.name, ()))
    if not records:
        where = f'{METERS.name}; or {PARAMETERS}, row "{ALL_METERED}", column "QA/QC procedures"'
        wanted = blank("The meters behind the readings, and who calibrates them", where)
        document.text("No calibration is listed. ", draft.typed.shared(ALL_METERED, "quality") or wanted)
    elif len(records) > MOST_ROWS:
        meters = len({record["meter"] for record in records})
        document.text(
            f"The workbook's sheet {METERS.name} lists {len(records):,} calibrations of {meters:,} meters. "
            "Any that came late is named with the deviations."
        )
    else:
        columns = [column for column in METERS.columns if any(r[column.key] is not None for r in records)]
        rows = [[_content(draft, column.key, record[column.key]) for column in columns] for record in records]
        document.table([column.header for column in columns], rows, [2, *[1] * (len(columns) - 1)])


def add_months(draft: ReportDraft) -> None:
    """Add each form of energy by month."""
    tables = [table for table in draft.calculation.workings() if table.about is Subject.MONTHS]
    for table in tables:
        add_flat(draft, table)
    if not tables:
        draft.document.text("The readings are not monthly. The tables of the parameters give them by year.")


def add_sampling(draft: ReportDraft, heading: str, level: int = 1) -> bool:
    """Add the sampling plan and the precision that the samples reach. Returns whether there is any sample."""
    samples = [
        table for table in draft.calculation.workings() if table.name.startswith(("Samples", "Sampling"))
    ]
    if samples:
        draft.document.heading(heading, level)
        draft.document.text(
            draft.plan(SAMPLING_PLAN, "How the sample is drawn: the frame, the method and any strata")
        )
    for table in samples:
        add_upright(draft, table)
    return bool(samples)
