"""The following period's workbook, put together from its sheets."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from xlcalc.commands.next.carrier import OWN_COLUMN, Carrier
from xlcalc.commands.next.from_estimate import EstimateCarrier
from xlcalc.commands.next.handover import READINGS, Handover, handover_of
from xlcalc.commands.next.imported import carry_imports
from xlcalc.commands.next.yearly import Row
from xlcalc.model.calculation import Calculation
from xlcalc.model.findings import READY
from xlcalc.model.periods import EACH_YEAR, Span, days_of
from xlcalc.model.records import Inputs
from xlcalc.schema import project
from xlcalc.schema.sheets.earlier_periods import EARLIER_PERIODS
from xlcalc.schema.sheets.parameters import PARAMETERS
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.schema.sheets.statements import EXPLANATIONS
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, Template
from xlcalc.writing import write_template


@dataclass(frozen=True)
class NextWorkbook:
    template: Template
    extras: frozenset[Extra]
    content: dict[str, list[Row]]
    period: Span
    # What the user should look at, beyond the blank cells.
    reminders: list[str]

    def write(self, path: Path) -> None:
        """Writes it as a template that is partly filled."""
        write_template(path, self.template, self.extras, self.content)


def _own_columns(rows: list[Row]) -> list[ColumnSpec]:
    keys = dict.fromkeys(key for row in rows for key in row if key.startswith(OWN_COLUMN))
    hint = "Your own; xlcalc does not use it."
    return [ColumnSpec(key, key.removeprefix(OWN_COLUMN), Kind.TEXT, hint) for key in keys]


def _extras(template: Template, inputs: Inputs, content: dict[str, list[Row]]) -> frozenset[Extra]:
    """Those that the old workbook made use of."""
    fields = content[project.SHEET][0]
    symbols = {row["symbol"] for row in content.get(PARAMETERS, ()) if row.get("value") is not None}
    used = [
        *(spec.extras for spec in template.sheets if content[spec.name]),
        *(spec.extras for spec in template.parameters if spec.symbol in symbols),
        (Extra.PROGRAMME,) if fields.get(project.PROGRAMME.key) == "yes" else (),
        (Extra.MONTHS,) if any(record.cells for record in inputs.sheets.get(READINGS, ())) else (),
    ]
    return frozenset(extras[0] for extras in used if len(extras) == 1) - {Extra.UNUSED}


def _shared_years(handover: Handover, content: dict[str, list[Row]]) -> Iterator[str]:
    turn = Span(handover.old.last, handover.new.first)
    years = {row.get("year") for name, rows in content.items() if name != FUEL_STOCK.name for row in rows}
    for year in sorted(filter(None, years - {EACH_YEAR}), key=days_of):
        if days_of(year).overlap(turn) == turn:
            yield f"Both periods have days in {year}. Check that the figures for that year are final."


def _reminders(calculation: Calculation, handover: Handover, content: dict[str, list[Row]]) -> Iterator[str]:
    if handover.new.first > handover.old.last:
        yield from _shared_years(handover, content)
        if calculation.is_estimate:
            yield "This is another estimate. For the first monitoring period, add --monitoring to the command."
        elif content.get(EARLIER_PERIODS.name) and calculation.findings.status != READY:
            yield f"The old period is not ready. If its claim changes, correct it on {EARLIER_PERIODS.name}."
    if count := sum(not handover.due(name) for name in handover.ends):
        yield f"Buildings or farms that are past their Crediting end get no new rows: {count:,}."
    if calculation.period and content[project.SHEET][0].get("om_vintage") == "ex post":
        yield "The grid's margins are ex post: add the latest year to Plants and Build margin, or renew EF_OM and EF_BM."


def next_workbook(
    template: Template, calculation: Calculation, end: date | None, origin: str, monitoring: bool = False
) -> NextWorkbook:
    """Returns the workbook for the period after `calculation`, which must have a result.

    `end` is the new period's last day, and `origin` the old file's name. With `monitoring`, an estimate becomes
    the first monitored workbook. A grid's workbook moves on by a year. Raises NoNextPeriodError.
    """
    handover = handover_of(template, calculation, end, origin, monitoring)
    carrier = (EstimateCarrier if monitoring else Carrier)(template, calculation, handover, origin)
    content = {project.SHEET: [carrier.fields()]}
    for spec in sorted(template.sheets, key=lambda spec: spec.name == EXPLANATIONS.name):
        content[spec.name] = carrier.rows(spec)
    reminders = [*dict.fromkeys(carrier.reminders), *_reminders(calculation, handover, content)]
    reminders += carry_imports(template, calculation.inputs, content, handover.new, monitoring)
    with_own_columns = replace(
        template,
        fields=(*template.fields, *_own_columns(content[project.SHEET])),
        sheets=tuple(spec.adding(*_own_columns(content[spec.name])) for spec in template.sheets),
    )
    extras = _extras(template, calculation.inputs, content)
    return NextWorkbook(with_own_columns, extras, content, handover.new, reminders)
