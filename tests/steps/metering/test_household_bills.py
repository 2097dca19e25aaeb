"""One household's real bills, entered as a new user would and mended by the messages alone.

The data are D. Kaplan's (mosaicData): a meter-reading date and a count of days for each bill.
"""

import csv
import re
from datetime import date, timedelta

from support.projects import Project, found
from support.spreadsheets import CASES, needs_cases


def as_first_typed():
    project = Project("AMS-II.E", "10", Project_start_date=date(2005, 7, 1))
    project.set(Period_start=date(2006, 1, 1), Period_end=date(2009, 12, 31)).parameter(
        "EF_EL", 0.7, "kgCO2/kWh"
    )
    project.add("Buildings", ID="House", Category="Single-family", Type="retrofit").add(
        "Fuels", Fuel="Gas", IPCC_fuel="natural gas"
    )
    text = (CASES.parent / "data" / "household_bills_1999_2010.csv").read_text(encoding="utf-8")
    for bill in csv.DictReader(text.splitlines()):
        year, month, day = (int(bill[key]) for key in ("year", "month", "day"))
        first = date(year, month, 1) + timedelta(day - int(bill["billing_days"]))
        for item, quantity, unit in (("Electricity", "electricity_kwh", "kWh"), ("Gas", "gas_ccf", "ccf")):
            project.add(
                "Readings",
                ID="House",
                Item=item,
                From=first,
                To=f"{month}/{day}/{year}",
                Quantity=bill[quantity],
                Unit=unit,
            )
    return project


def row_of(project, finding):
    return project.sheets[finding.sheet][int(finding.cell[1:]) - 2]


@needs_cases
def test_the_messages_lead_to_a_result():
    project = as_first_typed()
    result = project.check()
    codes = {finding.code for finding in result.findings if finding.severity == "error"}
    assert codes == {"date-impossible", "reading-gap", "reading-overlap", "fuel-property-missing"}

    for finding in found(result, "date-impossible"):
        row_of(project, finding)["To"] = "5/26/2010"
    for finding in found(result, "reading-overlap"):
        last_shared = re.search(r"both cover (?:\S+ to )?([\d-]+)", finding.message)[1]
        row_of(project, finding)["From"] = date.fromisoformat(last_shared) + timedelta(1)
    assert "its own NCV per m3" in found(result, "fuel-property-missing")[0].message
    project.sheets["Fuels"][0] |= {"NCV": 930, "NCV unit": "Btu/ft3"}
    assert "Missing data" in found(result, "reading-gap")[0].message
    result = project.set(Missing_data="no credit").check()

    # The default window has gaps, so the only building drops out; a warning names a span that has none.
    assert found(result, "nothing-in-period")
    (finding,) = found(result, "window-without-gaps")
    first, last = re.search(r"Baseline start ([\d-]+) and Baseline end ([\d-]+)", finding.message).groups()
    result = project.set(Baseline_start=first, Baseline_end=last).check()
    assert (result.status, list(result.years)) == ("not ready", [2006, 2007, 2008, 2009])
    assert any("2007-12-28" in finding.message for finding in found(result, "gap-filled"))
