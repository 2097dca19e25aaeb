"""The validation of the Fuels sheet."""

from xlcalc.model.findings import Findings
from xlcalc.model.names import fold
from xlcalc.model.periods import Span
from xlcalc.model.records import InputSheet, Record
from xlcalc.model.years import Calendar
from xlcalc.schema.findings import fuels as found
from xlcalc.schema.findings.metering import FUEL_CONFLICT
from xlcalc.schema.findings.project import SOURCE_MISSING, UNIT_WRONG_KIND
from xlcalc.schema.sheets.fuels import LOT_DATE
from xlcalc.steps.inputs.fuels.book import MEASURES, NOT_TYPED, Fuel, FuelBook, is_gross, unit_kind
from xlcalc.steps.inputs.fuels.moisture import check_moisture
from xlcalc.steps.inputs.schedule import refuse_overlapping

_PROPERTIES = ("ncv", "ef", "carbon", "density", "net_gross")


def _check_identity(findings: Findings, fuel: Fuel) -> None:
    for key in ("ipcc", "upstream", "lng"):
        first = fuel.stated(key)
        for record in fuel.records:
            if first and record[key] not in (None, first[key]):
                message = (
                    f'{fuel.name} has "{record[key]}" here but "{first[key]}" in row {first.row}. '
                    "Make them agree, or give the two fuels different names."
                )
                fuel.refuse(FUEL_CONFLICT, record.place(key), message)
    if fuel.ipcc and not fuel.stated("ipcc"):
        message = f"{fuel.name} is taken to be the IPCC's {fuel.ipcc.name}. If it is another, pick that here."
        findings.report(found.IPCC_FUEL_BY_NAME, fuel.first.place("ipcc"), message)
    elif not fuel.ipcc and not fuel.flawed:
        message = f"{fuel.name} has no IPCC fuel to check its values against. Pick the nearest one."
        findings.report(found.IPCC_FUEL_MISSING, fuel.first.place("ipcc"), message)


def _check_values(fuel: Fuel, record: Record) -> None:
    headers = record.sheet.headers
    for key, (_, wanted) in MEASURES.items():
        typed = record[f"{key}_unit"]
        if record[key] is not None and f"{key}_unit" not in record.unreadable and not unit_kind(record, key):
            problem = f"{typed} is not a unit of {headers[key]}" if typed else f"{headers[key]} has no unit"
            fuel.refuse(UNIT_WRONG_KIND, record.place(f"{key}_unit"), f"{problem}. Give {wanted}.")
    for key in (*_PROPERTIES, "delivered"):
        if record[key] == 0 and not (key == "ef" and (fuel.is_purchased or fuel.is_biofuel)):
            message = f"{headers[key]} of {fuel.name} cannot be 0. Enter the value, or leave the cell blank."
            fuel.refuse(found.FUEL_VALUE_ZERO, record.place(key), message)
    if is_gross(record) and record.lacks("net_gross") and not fuel.is_purchased:
        message = (
            f"The values of {fuel.name} are gross. Enter its Net/gross ratio, such as 0.9 for natural gas."
        )
        message += "" if "net_gross" in record.sheet.letters else " Add that column."
        fuel.refuse(found.NET_GROSS_MISSING, record.place("net_gross"), message)
    barred = NOT_TYPED.get(fuel.ipcc.state, ()) if fuel.ipcc else ()
    for key in barred:
        if record[key]:
            why = "counts at its supplier's EF_CO2" if fuel.is_purchased else "has a factor of 0"
            message = f"{fuel.name} {why}. Clear this cell, or pick another IPCC fuel."
            fuel.refuse(found.FUEL_NOT_ALLOWED, record.place(key), message)


def _check_source(findings: Findings, fuel: Fuel, record: Record) -> None:
    if any(record[key] is not None for key in _PROPERTIES) and not record["source"]:
        message = f"The values of {fuel.name} have no source. Name the document under Source of data."
        findings.report(SOURCE_MISSING, record.place("source"), message)


def _check_deliveries(fuel: Fuel, rows: list[Record]) -> None:
    by_carbon = any(record["carbon"] is not None for record in rows)
    for record in rows:
        if record.lacks("delivered"):
            message = (
                f"{fuel.name} has {len(rows)} rows for one year, which are averaged as deliveries. "
                "Enter the size of this delivery, or delete the row."
            )
            fuel.refuse(found.DELIVERY_INCOMPLETE, record.place("delivered"), message)
        if by_carbon and record.lacks("carbon"):
            message = f"Other deliveries of {fuel.name} have a carbon fraction. Give it for all, or for none."
            fuel.refuse(found.DELIVERY_INCOMPLETE, record.place("carbon"), message)


def _put_lots_into_years(sheet: InputSheet, calendar: Calendar) -> None:
    """A row that has a day in place of a year gets the year of that day, of the kind that its fuel's rows have."""
    in_calendar_years = {fold(record["fuel"] or "") for record in sheet if isinstance(record["year"], int)}
    for record in sheet:
        year = record["year"]
        if isinstance(year, Span) and year.days == 1:
            record.values[LOT_DATE.key] = record.values.pop("year").first
        if (day := record[LOT_DATE.key]) and record.lacks("year"):
            is_calendar_year = fold(record["fuel"] or "") in in_calendar_years
            record.values["year"] = day.year if is_calendar_year else calendar.name_of(day)


def read_fuels(sheet: InputSheet, findings: Findings, period: Span | None, calendar: Calendar) -> FuelBook:
    """Checks the rows of Fuels, and returns the fuels by name."""
    _put_lots_into_years(sheet, calendar)
    book = FuelBook(sheet, findings, period)
    for fuel in book:
        _check_identity(findings, fuel)
        check_moisture(fuel, findings)
        refuse_overlapping({year: rows[0] for year, rows in fuel.by_year.items()}, findings)
        for rows in fuel.by_year.values():
            for record in rows:
                _check_values(fuel, record)
                _check_source(findings, fuel, record)
            if len(rows) > 1:
                _check_deliveries(fuel, rows)
    return book
