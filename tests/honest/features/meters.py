"""Several meters, multipliers, calibrations and other units of measure."""

from datetime import date

from honest import model
from honest.days import DAY, Days
from honest.features import IN_FILE, ON_PAPER, feature
from honest.model import ELECTRICITY, OWN_BASELINE

_BILLS = ("monthly", "mid_month", "quarterly", "yearly")
_OTHER_MEASURES = {"kWh": ("MWh", 1e-3), "L": ("m3", 1e-3), "kg": ("t", 1e-3), "GJ": ("MWh", 1 / 3.6)}


def _entries(story, forms):
    found = (entry for unit in story.units for supply in unit.supplies for entry in supply.entries)
    return [entry for entry in found if entry.form in forms]


def _is_plain(entry):
    """No other feature has changed its rows."""
    return len(entry.rows) == len(entry.amounts) and not any("Meter" in row for row in entry.rows)


def _billed_electricity(story):
    """The first unit's electricity, if the period has plain bills of its own that a meter can be named on."""
    supply = story.units[0].supply(ELECTRICITY)
    if story.is_estimate or supply is None or supply.before is supply.after:
        return None
    return supply if supply.after.form in _BILLS and _is_plain(supply.after) else None


@feature(ON_PAPER, 0.3)
def other_measure(story, chance):
    """Some bills are in MWh and not in kWh, or the like."""
    entries = [entry for entry in _entries(story, _BILLS) if entry.rows[0]["Unit"] in _OTHER_MEASURES]
    if not entries:
        return False
    for row in chance.choice(entries).rows:
        row["Unit"], factor = _OTHER_MEASURES[row["Unit"]]
        row["Quantity"] *= factor
    return True


@feature(ON_PAPER, 0.4)
def dial_with_multiplier(story, chance):
    dials = _entries(story, ["dial"])
    if not dials:
        return False
    for row in chance.choice(dials).rows:
        row |= {"Quantity": row["Quantity"] / 40, "Multiplier": 40}
    return True


@feature(ON_PAPER, 0.2)
def meter_exchanged(story, chance):
    """Between two bills of a series that has no other entry."""
    supplies = [supply for unit in story.units for supply in unit.supplies if len(supply.entries) == 1]
    entries = [supply.entries[0] for supply in supplies if supply.entries[0].form in _BILLS]
    entries = [entry for entry in entries if _is_plain(entry) and len(entry.rows) > 3]
    if not entries:
        return False
    rows = chance.choice(entries).rows
    exchanged = chance.randrange(1, len(rows))
    for number, row in enumerate(rows):
        row["Meter"] = "Old meter" if number < exchanged else "New meter"
    return True


@feature(ON_PAPER, 0.2, (*OWN_BASELINE, model.TOOL05))
def late_calibration(story, chance):
    """From the day on which its calibration ran out, a meter of class 2 is taken to read 2% too low."""
    supply = _billed_electricity(story)
    if supply is None:
        return False
    late = Days(story.period.first + chance.randrange(story.period.count) * DAY, date.max)
    for row in supply.after.rows:
        row["Meter"] = "Late meter"
    amounts = []
    for days, amount in supply.after.amounts:
        for day in days.each():
            amounts.append((Days(day, day), amount / days.count * (1.02 if late.holds(day) else 1)))
    supply.after.amounts = amounts
    story.may_ask.add("calibration-late")
    story.calibrated_until["Late meter"] = late.first - DAY
    return True


@feature(ON_PAPER, 0.15, (*OWN_BASELINE, model.TOOL05))
def failed_meter(story, chance):
    """A test after the period finds the meter 3% out, so all its readings are taken to be 3% too low."""
    supply = _billed_electricity(story)
    if supply is None:
        return False
    for row in supply.after.rows:
        row["Meter"] = "Failed meter"
    supply.after.amounts = [(days, amount * 1.03) for days, amount in supply.after.amounts]
    story.may_ask.add("meter-failed")
    return True


@feature(IN_FILE, 0.3)
def doubts_given_up(story, chance):
    """An honest project has no doubt to give up, so the choice costs it nothing."""
    doubtful = {"heat_value_by_year", "fuel_factor_by_year", "hail"} & set(story.features)
    if doubtful or story.may_ask & {"baseline-stock-missing", "reading-outlier"}:
        # These doubts are the manual's own, and giving them up does cost tonnes.
        return False
    story.workbook.set(Doubtful_readings="conservative")
    return True


@feature(IN_FILE, 1)
def calibrations(story, chance):
    names = {row["Meter"] for row in story.workbook.sheets.get("Readings", ()) if row.get("Meter")}
    for name in sorted(names & {"Old meter", "New meter", "Late meter", "Failed meter"}):
        valid = {
            "Calibrated on": date(2010, 1, 1),
            "Valid until": story.calibrated_until.get(name, date(2035, 1, 1)),
        }
        story.workbook.add("Meters", {"Meter": name, "Permissible error (%)": 2} | valid)
    if "Failed meter" in names:
        tested = {"Calibrated on": story.all_days.last, "Valid until": date(2035, 1, 1), "Error found (%)": 3}
        story.workbook.add("Meters", {"Meter": "Failed meter", "Permissible error (%)": 2} | tested)
    for name in story.calibrated_until:
        tested = {"Calibrated on": story.all_days.last, "Valid until": date(2035, 1, 1), "Error found (%)": 1}
        story.workbook.add("Meters", {"Meter": name, "Permissible error (%)": 2} | tested)
    return False
