"""The crediting period, within which every monitoring period must lie."""

from datetime import date

from xlcalc.model.findings import Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.schema.findings.chain import OUTSIDE_CREDITING_PERIOD
from xlcalc.schema.project import CREDITING_PERIOD_END, CREDITING_PERIOD_START


def crediting_period(project: Record) -> Span | None:
    """Returns the crediting period on Project, or None. It is open at an end that has no date."""
    first = project[CREDITING_PERIOD_START.key]
    last = project[CREDITING_PERIOD_END.key]
    if first is None and last is None:
        return None
    return Span(first or date.min, last or date.max)


def check_crediting_period(project: Record, period: Span | None, findings: Findings) -> None:
    """Reports an error if `period` has days outside the crediting period."""
    crediting = crediting_period(project)
    if crediting is None:
        return
    if crediting.last < crediting.first:
        message = (
            f"The crediting period ends on {crediting.last}, before it starts on {crediting.first}. "
            "Correct one of the two dates."
        )
        findings.report(OUTSIDE_CREDITING_PERIOD, project.place(CREDITING_PERIOD_END.key), message)
        return
    if period and period.first < crediting.first:
        message = (
            f"The period starts on {period.first}, before the crediting period starts on {crediting.first}. "
            "Earlier days earn no credits. Start the period on that day or later."
        )
        findings.report(OUTSIDE_CREDITING_PERIOD, project.place("period_start"), message)
    if period and period.last > crediting.last:
        message = (
            f"The period ends on {period.last}, after the crediting period ends on {crediting.last}. "
            "Later days earn no credits. End the period on that day or earlier."
        )
        findings.report(OUTSIDE_CREDITING_PERIOD, project.place("period_end"), message)
