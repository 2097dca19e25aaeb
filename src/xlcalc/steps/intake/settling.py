"""From the rows of a series as they were typed to readings of use, each with its own days."""

from dataclasses import replace

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.groups import grouped
from xlcalc.model.periods import EACH_YEAR
from xlcalc.model.table import Subject
from xlcalc.model.texts import rule
from xlcalc.schema.findings import metering as found
from xlcalc.schema.findings.reading import NEGATIVE_VALUE, VALUE_MISSING
from xlcalc.schema.sheets.readings import ADVANCE, DELIVERY, DIAL, USE
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import GENERATOR_LOG
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.forms.dating import MARKS_A_DATE, date_rows
from xlcalc.steps.intake.forms.deliveries import complete_deliveries, stock_rows
from xlcalc.steps.intake.forms.dials import dial_use, multiplier
from xlcalc.steps.intake.forms.each_year import lay_over_period
from xlcalc.steps.intake.forms.packs import add_up_sizes, has_several_sizes, part_by_size
from xlcalc.steps.intake.forms.share_saved import set_shares_apart, with_dated_shares, work_out_shares
from xlcalc.steps.intake.readings import ELECTRICITY, Channel, Item, Reading, first_on_sheet
from xlcalc.steps.intake.series import by_channel, in_order

# The rows for `each year`, by ID and scenario and then by item.
_Typical = dict[tuple[str, str | None], dict[Item, list[Reading]]]


def settle(context: Context, rows: Readings) -> Readings:
    """Takes the rows as they were typed, and returns the readings that they come to."""
    rows, shares = set_shares_apart(context, rows)
    readings, typical = _date_all(context, rows)
    stocks = stock_rows(context, rows)
    for share in shares:
        if share.span is EACH_YEAR:
            typical.setdefault((share.owner, None), {}).setdefault(share.item, []).append(share)
    if context.calculation.period:
        # A simulated baseline comes first, since the estimate may take its season.
        for is_simulated in (True, False):
            if shares and not is_simulated:
                readings = with_dated_shares(context, readings, shares)
            by_owner = dict(readings.by_owner)
            for key, own in typical.items():
                if bool(key[1]) == is_simulated:
                    by_owner[key] = {
                        **by_owner.get(key, {}),
                        **lay_over_period(context, readings, own, key[1], stocks),
                    }
            readings = replace(readings, by_owner=by_owner)
    readings = complete_deliveries(context, readings.changing(list), stocks)
    return work_out_shares(context, readings) if shares else readings


def _date_all(context: Context, rows: Readings) -> tuple[Readings, _Typical]:
    """The readings that have days of their own, and apart from them the rows for `each year`.

    Most rows simply state their use and their days, and stay as they are.
    """
    findings = context.findings
    unplaced = dict(rows.unplaced)
    by_owner = {key: dict(own) for key, own in rows.by_owner.items()}
    typical: _Typical = {}
    cancelled: list[tuple[Reading, Reading]] = []
    inferred: list[Reading] = []
    for (owner, scenario), own in rows.by_owner.items():
        for item, typed in own.items():
            if _is_plain(typed):
                continue
            known = len(findings)
            pairs = _cancelling(typed)
            dropped = {row for pair in pairs for row in pair}
            sound = [row for row in typed if row not in dropped and _is_sound(row, findings)]
            if has_several_sizes(sound):
                sound = part_by_size(sound)
            dated = _as_use(context, sound, is_log=scenario == GENERATOR_LOG)
            readings = [r for r in dated if r.dated_by != MARKS_A_DATE and _has_quantity(r, findings)]
            if findings.has_errors and len(findings) > known:
                unplaced[owner, item] = [None]
            cancelled += pairs
            inferred += [reading for reading in dated if reading.dated_by]
            by_owner[owner, scenario][item] = in_order(
                add_up_sizes([r for r in readings if not r.is_typical])
            )
            if yearly := [reading for reading in readings if reading.is_typical]:
                typical.setdefault((owner, scenario), {})[item] = yearly
    _show_cancelled(context, rows, cancelled)
    _show_inferred(context, inferred)
    return replace(rows, by_owner=by_owner, unplaced=unplaced), typical


def _show_inferred(context: Context, inferred: list[Reading]) -> None:
    for text, dated in grouped(inferred, lambda reading: reading.dated_by).items():
        record = first_on_sheet(dated)
        context.findings.report(found.DATES_INFERRED, record.place("to" if record["to"] else "from"), text)
        if text != MARKS_A_DATE:
            context.interpret("Days of readings", text, rule("days of readings"))


def _is_plain(series: list[Reading]) -> bool:
    starts = {row.span.first for row in series}
    return not has_several_sizes(series) and not any(
        row.form != USE
        or row.span.last in starts
        or row.quantity is None
        or row.quantity < 0
        or row.is_typical
        or "multiplier" in row.record.values
        for row in series
    )


def _cancelling(series: list[Reading]) -> list[tuple[Reading, Reading]]:
    """Each bill that a negative row of the same days takes back, with that row."""

    def bill(row: Reading) -> object:
        dates = row.record["from"], row.record["to"], row.span
        return dates, row.channel, row.form, units.parse(row.record["unit"]), abs(row.quantity or 0)

    reversals = [row for row in series if (row.quantity or 0) < 0 and row.form != DIAL]
    bills = grouped((row for row in series if (row.quantity or 0) > 0), bill) if reversals else {}
    return [(bills[bill(row)].pop(0), row) for row in reversals if bills.get(bill(row))]


def _is_sound(row: Reading, findings: Findings) -> bool:
    record = row.record
    item = row.item
    if row.form == USE and (row.quantity or 0) >= 0 and "multiplier" not in record.values:
        return True
    if row.form != USE and not item.metered:
        message = f"{item.name} can only be entered as an amount for some days. Clear Recorded as."
        findings.report(found.RECORDED_AS_WRONG, record.place("recorded_as"), message)
    elif row.form == DELIVERY and not item.fuels:
        message = (
            f"Only a fuel can be recorded as a delivery. Give the days of this {item.name} under From and "
            "To, as use."
        )
        key = "recorded_as" if record["recorded_as"] else "delivered"
        findings.report(found.RECORDED_AS_WRONG, record.place(key), message)
    elif row.form == DIAL and record["estimated_by"]:
        message = "Estimated by is for an amount used. Enter the estimate as use, or clear this cell."
        findings.report(found.RECORDED_AS_WRONG, record.place("estimated_by"), message)
    elif (row.quantity or 0) < 0 and (item is not ELECTRICITY or row.form == DIAL):
        message = (
            f"Quantity is {row.quantity:,.10g}, and no row for the same days has an equal amount that it "
            "cancels. Check the sign. If it is a correction, subtract it from the row that it corrects."
        )
        findings.report(NEGATIVE_VALUE, record.place("quantity"), message)
    elif record["multiplier"] == 0 and row.form in (DIAL, ADVANCE):
        message = "A Multiplier cannot be 0. Clear it, or enter 1."
        findings.report(found.DIAL_INVALID, record.place("multiplier"), message)
    else:
        return row.form != DIAL or _has_quantity(row, findings)
    return False


def _has_quantity(reading: Reading, findings: Findings) -> bool:
    """Reports each blank Quantity. The reading still holds its days, so that they are not reported too."""
    may_be_blank = reading.refused or reading.record["estimated_by"]
    for row in reading.summed or (() if may_be_blank else (reading,)):
        if row.quantity is None and row.record.lacks("quantity"):
            message = "Quantity is blank. Enter the number: a blank is never taken for 0."
            findings.report(VALUE_MISSING, row.record.place("quantity"), message)
    return reading.form != DIAL or reading.quantity is not None


def _check_multipliers(context: Context, rows: list[Reading]) -> None:
    """`rows` are those of one meter and register."""
    scaled = [row for row in rows if multiplier(row) != 1]
    if row := next((row for row in scaled if row.form not in (DIAL, ADVANCE)), None):
        message = (
            f"The Multiplier of {multiplier(row):g} is not applied, because the use on a bill already "
            "includes it. If Quantity is the dial's rise, write advance in a column Recorded as."
        )
        place = row.record.place("multiplier")
        context.checks.needs_explaining(found.MULTIPLIER_UNUSED, place, message, (row.owner, None))
    if given := next((row.record for row in scaled if row.form in (DIAL, ADVANCE)), None):
        for row in rows[rows[0].form == DIAL :]:
            if row.form in (DIAL, ADVANCE) and row.record.lacks("multiplier"):
                message = f"Row {given.row} of this meter has a Multiplier. Enter it here too, or 1 if there was none."
                context.findings.report(found.DIAL_INVALID, row.record.place("multiplier"), message)


def _multiplied(advance: Reading) -> Reading:
    if advance.quantity is None:
        return advance
    return replace(advance, quantity=advance.quantity * multiplier(advance))


def _as_use(context: Context, rows: list[Reading], is_log: bool) -> list[Reading]:
    if any("multiplier" in row.record.values for row in rows):
        for own in by_channel(rows):
            _check_multipliers(context, own)
    forms = grouped((row for row in rows if not row.is_typical), lambda row: row.form)
    typical = [row for row in rows if row.is_typical]
    return [
        *date_rows([*forms.get(USE, ()), *map(_multiplied, forms.get(ADVANCE, ()))], context.findings),
        *dial_use(forms.get(DIAL, ()), context.findings),
        # Whoever delivers it, fuel goes into one store. In a log, Source names the generator.
        *(replace(row, channel=Channel(row.source if is_log else "")) for row in forms.get(DELIVERY, ())),
        *(_multiplied(row) if row.form == ADVANCE else replace(row, form=USE) for row in typical),
    ]


def _show_cancelled(context: Context, readings: Readings, pairs: list[tuple[Reading, Reading]]) -> None:
    for bill, reversal in pairs:
        message = f"This row cancels row {bill.record.row}. Neither is counted."
        context.findings.report(found.BILL_CANCELLED, reversal.record.place("quantity"), message)
    title = "Bills that were cancelled, in the unit as read. Neither row is counted."
    table = context.table("Cancelled bills", title, pairs, Subject.ENERGY)
    table.label("ID", lambda pair: pair[0].owner)
    table.label("Item", lambda pair: pair[0].item.name)
    table.label("Days", lambda pair: str(pair[0].span))
    step = table.steps(rule("cancelled bills"))
    step("Q_bill", "Billed", "", table.take(readings.sheet, "quantity", lambda pair: pair[0].record))
    step("Q_back", "Taken back", "", table.take(readings.sheet, "quantity", lambda pair: pair[1].record))
