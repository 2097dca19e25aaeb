"""The Readings sheet, and the sheets of meters and stocks behind it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from xlcalc.model.names import fold
from xlcalc.schema.project import YES_NO, YES_NO_SYNONYMS
from xlcalc.schema.sheets.columns import ENERGY_UNITS, FUEL_UNITS, id_column, text_column, year_column
from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec

ELECTRICITY, SOLAR, EXPORTED = "Electricity", "Solar electricity", "Exported electricity"
POWER_OUTPUT, HEAT_OUTPUT, COOLING_OUTPUT = "Electricity output", "Heat output", "Cooling output"
REFRIGERANT, OTHER_EMISSIONS, LEAKAGE = "Refrigerant", "Other emissions", "Leakage"

BY_INVOICES, BY_OUTPUT = "invoices", "output and efficiency"
BY_EARLIER_YEARS, BY_FIRST_BATCH = "highest of earlier years", "sample of first batch"
BY_CAPACITY = "rated capacity"

USE, DIAL, ADVANCE, DELIVERY = "use", "dial", "advance", "delivery"
READ_DATE = "Read date"
_MOST_REGISTERS = 3
# The cells that say which series a row belongs to.
SERIES_KEYS = ("id", "item", "scenario", "source", "meter", "register")


def series_keys(spec: SheetSpec) -> Sequence[str]:
    """The cells that tell apart the series of any sheet of dated rows. On Weather that is the region."""
    return SERIES_KEYS if spec.name == "Readings" else spec.names


def series_name(values: Mapping[str, Any], keys: Sequence[str] = SERIES_KEYS) -> tuple[str, ...]:
    """The series that a row with these cells belongs to, as its folded names."""
    return tuple(fold(values.get(key) or "") for key in keys)


def _stands_for_a_date(cells: Mapping[str, Sequence[object]]) -> bool:
    """Beside two dates, a year or a month, a count of days is the user's own remark."""
    rows = zip(cells["days"], cells["from"], cells["to"], strict=True)
    return any(
        days != "" and (not first or not (last or _is_whole(first, days))) for days, first, last in rows
    )


def _is_whole(first: object, days: object) -> bool:
    if isinstance(first, date):
        return first.day == 1 and days in range(28, 32)
    # A tuple is a date that is shown as its month or year.
    return isinstance(first, tuple) or bool(
        re.fullmatch(r"(?i)(?:FY )?\w+(?:\W+\w+)?(?<!\d{5})(?<!\d{5}\.0)", str(first))
    )


def _follows_a_day(cells: Mapping[str, Sequence[object]]) -> bool:
    """Beside whole years and months, or one for many starts, an End Date is that of something else."""
    starts = {first for first, last in zip(cells["from"], cells["to"], strict=True) if last != ""}
    is_shared = len(starts) > 2 * len(set(cells["to"]) - {""})
    return not is_shared and any(not _is_whole(first, None) for first in cells["from"])


def _dates_a_row(cells: Mapping[str, Sequence[object]]) -> bool:
    return any(
        day != "" and first == "" for day, first in zip(cells["delivered"], cells["from"], strict=True)
    )


def _names_series(cells: Mapping[str, Sequence[object]]) -> bool:
    """A register that differs in every row, or in none, is some log of the user's."""
    names = [name for name in cells["register"] if name != ""]
    return len(set(cells["register"])) > 1 and len(set(names)) <= max(len(names) / 2, _MOST_REGISTERS)


_NOT_SET_ASIDE = ("no", "n", "false", "none", "n/a", "-")


def _gives_reasons(cells: Mapping[str, Sequence[object]]) -> bool:
    """A column of numbers, or one that is filled in most rows, is some record of the user's.

    Rows of 0 are not counted, since a broken meter may give any number of them.
    """
    rows = zip(cells["set_aside"], cells["quantity"], strict=True)
    marked = [(cell, quantity) for cell, quantity in rows if fold(str(cell)) not in ("", *_NOT_SET_ASIDE)]
    with_use = sum(quantity not in (0, "0") for _, quantity in marked)
    return 2 * with_use <= len(cells["set_aside"]) and all(isinstance(cell, str | bool) for cell, _ in marked)


_SET_ASIDE = ColumnSpec(
    "set_aside",
    "Set aside",
    Kind.TEXT,
    "Only for a reading that you know is wrong: why. Its days are then filled conservatively.",
    as_blank=_NOT_SET_ASIDE,
    is_new=True,
    is_ours=_gives_reasons,
    width=18,
)
_bill_column = partial(ColumnSpec, extras=(Extra.BILLS,), is_new=True)
_BILL_COLUMNS = (
    _bill_column(
        "recorded_as",
        "Recorded as",
        Kind.CHOICE,
        "Blank or use: the amount used. dial: what the meter showed on the day under From. "
        "advance: the dial's rise. delivery: fuel that came on the day under From.",
        choices=(USE, DIAL, ADVANCE, DELIVERY),
        synonyms={"usage": USE, "consumption": USE, "index": DIAL, "cumulative": DIAL, "delivered": DELIVERY},
        width=12,
    ),
    _bill_column(
        "multiplier",
        "Multiplier",
        Kind.NUMBER,
        "What one step of the dial stands for. Only for a dial or an advance: the use on a bill already "
        "includes it.",
        width=11,
    ),
    _bill_column(
        "digits",
        "Dial digits",
        Kind.NUMBER,
        "The whole digits of a dial that may roll over: 5 if it goes from 99999 to 0.",
        width=8,
    ),
    _bill_column(
        "days",
        "Days",
        Kind.NUMBER,
        "The days billed, where the bill gives only one of its dates.",
        new_headers=("Days in bill", "Billing days", "Days billed"),
        is_ours=_stands_for_a_date,
        width=8,
    ),
    _bill_column(
        "register",
        "Register",
        Kind.NAME,
        "Only where one meter has several that add up, such as peak and off-peak.",
        is_ours=_names_series,
        width=11,
    ),
    _bill_column(
        "estimated",
        "Estimated",
        Kind.CHOICE,
        "yes if the supplier estimated this bill and did not read the meter.",
        choices=YES_NO,
        synonyms={
            **YES_NO_SYNONYMS,
            **dict.fromkeys(("estimated", "estimate", "estimated read", "est", "e"), "yes"),
            **dict.fromkeys(("actual", "actual read", "act", "a", "customer", "smart"), "no"),
        },
        new_headers=("Estimation?", "Read Type"),
        width=11,
    ),
    _bill_column(
        "delivered",
        "Delivery Date",
        Kind.TIME,
        "The day of a delivery, in place of From and Recorded as.",
        is_ours=_dates_a_row,
        extras=(Extra.UNUSED,),
    ),
)


def readings_sheet(
    register: str | None, items: tuple[str, ...], more_units: tuple[str, ...] = ()
) -> SheetSpec:
    """`register` is the sheet that lists the IDs; `items` are what may be read besides fuels."""
    whose = f"An ID from {register}." if register else "The process that burns the fuel."
    return SheetSpec(
        "Readings",
        "Every bill or meter reading, one to a row. A blank is never zero: enter 0 where nothing was used.",
        (
            replace(id_column(whose, register), new_headers=("Property Name",)),
            ColumnSpec(
                "item",
                "Item",
                Kind.NAME,
                f"A fuel from the Fuels sheet, or one of: {', '.join(items)}."
                if items
                else "A fuel from Fuels.",
                required=True,
                choices=items,
                listed_on=("Fuels", "fuel"),
                new_headers=("Meter Type",),
                width=20,
            ),
            ColumnSpec(
                "from",
                "From",
                Kind.TIME,
                "A year (2021), a month (2021-03) or the first day (2021-03-15).",
                required=True,
                new_headers=("Start Date", "Start", "Start time", "Timestamp", READ_DATE, "Date"),
                blank_checked_later=True,
                width=12,
            ),
            ColumnSpec(
                "to",
                "To",
                Kind.TIME,
                "The last day included. Blank for a whole year or month.",
                new_headers=("End Date", "End", "End time"),
                is_ours=_follows_a_day,
                width=12,
            ),
            ColumnSpec(
                "quantity",
                "Quantity",
                Kind.NUMBER,
                "The amount for those days.",
                required=True,
                new_headers=("Usage/Quantity", "Usage", "Consumption", "Value"),
                may_be_negative=True,
                blank_checked_later=True,
            ),
            ColumnSpec(
                "unit",
                "Unit",
                Kind.UNIT,
                "As on the bill.",
                required=True,
                choices=(*ENERGY_UNITS, *FUEL_UNITS, *more_units),
                new_headers=("Usage Units", "Units"),
                width=10,
            ),
            *_BILL_COLUMNS,
            ColumnSpec(
                "scenario",
                "Scenario",
                Kind.CHOICE,
                "Blank if measured. baseline: simulated or designed for these days. "
                "calibration: the simulated project.",
                choices=("baseline", "calibration"),
                width=12,
            ),
            ColumnSpec(
                "source",
                "Source",
                Kind.NAME,
                "Only with several sources of electricity: the grid or captive plant, as under Applies to.",
                width=12,
            ),
            ColumnSpec(
                "meter",
                "Meter",
                Kind.NAME,
                "The meter, as on the Meters sheet.",
                listed_on=("Meters", "meter"),
                new_headers=("Meter Name",),
            ),
            ColumnSpec(
                "estimated_by",
                "Estimated by",
                Kind.CHOICE,
                "Only for what you estimated yourself while a meter had failed.",
                choices=(
                    BY_INVOICES,
                    BY_OUTPUT,
                    BY_EARLIER_YEARS,
                    BY_FIRST_BATCH,
                    *(BY_CAPACITY,) * (ELECTRICITY in items),
                ),
                synonyms={"invoice": BY_INVOICES, "bills": BY_INVOICES, "highest earlier": BY_EARLIER_YEARS},
                width=16,
            ),
            ColumnSpec(
                "invoiced",
                "Invoiced",
                Kind.NUMBER,
                "The quantity invoiced for the same days, in the same unit, as a cross-check of your meter.",
                width=12,
            ),
            _SET_ASIDE,
            text_column(
                "evidence", "Evidence", "The bill number or log that the verifier can ask for.", width=28
            ),
        ),
        required=True,
        across=("from", "quantity"),
    )


METERS = SheetSpec(
    "Meters",
    "One row for each calibration of a meter named on Readings.",
    (
        ColumnSpec("meter", "Meter", Kind.NAME, "Its name or serial number.", required=True, width=18),
        ColumnSpec("calibrated", "Calibrated on", Kind.DATE, "The day of the calibration.", required=True),
        ColumnSpec("valid_until", "Valid until", Kind.DATE, "The last day that it covers.", required=True),
        ColumnSpec(
            "permissible",
            "Permissible error (%)",
            Kind.PERCENT,
            "The maker's maximum error: 0.5 means 0.5%.",
            required=True,
        ),
        ColumnSpec(
            "found",
            "Error found (%)",
            Kind.PERCENT,
            "The error that this calibration found. Its sign does not matter.",
            may_be_negative=True,
        ),
    ),
    unique=("meter", "calibrated"),
)

FUEL_STOCK = SheetSpec(
    "Fuel stock",
    "Stocks by year: to work out the use of fuel that comes by delivery, or to cross-check metered fuel.",
    (
        ColumnSpec("id", "ID", Kind.NAME, "Whose stock it is. Blank means all IDs together.", width=22),
        ColumnSpec(
            "fuel", "Fuel", Kind.NAME, "A fuel from Fuels.", True, listed_on=("Fuels", "fuel"), width=18
        ),
        year_column("The calendar or financial year; in a part year, the days within the period."),
        ColumnSpec("opening", "Opening stock", Kind.NUMBER, "In store on the first day.", required=True),
        ColumnSpec(
            "purchased",
            "Purchased",
            Kind.NUMBER,
            "By the invoices. Blank where Readings lists the deliveries.",
        ),
        ColumnSpec("closing", "Closing stock", Kind.NUMBER, "In store on the last day.", required=True),
        ColumnSpec(
            "unit",
            "Unit",
            Kind.UNIT,
            "Of all three.",
            required=True,
            choices=(*FUEL_UNITS, *ENERGY_UNITS),
            width=10,
        ),
    ),
    unique=("id", "fuel", "year"),
)
