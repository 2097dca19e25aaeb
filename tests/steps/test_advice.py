"""Each message that advises a value or a setting is followed to the letter, and that must close its finding.

The value is read from the message itself, and put into the cell or field that the message names.
"""

import re
from datetime import date

import pytest
from support.bills import row, site
from support.cogeneration import Site, trigeneration
from support.grids import grid, plain_grid, plant, unit
from support.projects import BASELINE, Project, errors, found, months, office, option_1

approx = pytest.approx


def quoted(pattern, finding):
    match = re.search(pattern, finding.message)
    assert match, finding.message
    return match[1]


def row_of(project, finding):
    return project.sheets[finding.sheet][int(finding.cell[1:]) - 2]


def here(pattern, header=None):
    """Types what `pattern` finds into the finding's own cell, or under `header` in its row."""

    def follow(project, finding):
        if finding.sheet == "Project":
            filled = [name for name, value in project.fields.items() if value is not None]
            project.fields[filled[int(finding.cell[1:]) - 2]] = quoted(pattern, finding) or None
        else:
            headers = list(dict.fromkeys(key for cells in project.sheets[finding.sheet] for key in cells))
            own = header or headers[ord(finding.cell[0]) - ord("A")]
            row_of(project, finding)[own] = quoted(pattern, finding) or None

    return follow


def on_project(**patterns):
    return lambda project, finding: project.set(
        **{key: quoted(text, finding) for key, text in patterns.items()}
    )


def explained(which):
    """Adds the first or the last row of Explanations that the message spells out."""

    def follow(project, finding):
        cells = re.findall(r'\((Finding ".*?)\)', finding.message)[which]
        project.add("Explanations", dict(re.findall(r'(\w[\w ]*) "(.*?)"', cells)), Explanation="It is so.")

    return follow


def changed(project, sheet, number, **cells):
    project.sheets[sheet][number] |= {name.replace("_", " "): value for name, value in cells.items()}
    return project


def monthly(march=5, **fields):
    project = site(None, **fields)
    for month in months(2019):
        project.read("A", "Electricity", month, 8, "MWh")
    for month in months(2021):
        if month != "2021-03" or march is not None:
            project.read("A", "Electricity", month, march if month == "2021-03" else 5, "MWh")
    return project


def kiln(**cells):
    project = Project("TOOL03", "03.0").add("Applicability", Condition="FUEL-1", Answer="yes")
    return project.fuel("Oil", "diesel", 43, 0.0741, **cells).read("Kiln", "Oil", 2021, 100, "t")


def gas_in_kwh():
    project = site(100, 60).add("Fuels", {"IPCC fuel": "Natural Gas", "Net/gross ratio": None}, Fuel="Gas")
    return project.read("A", "Gas", (2019, 2021), 50, "MWh")


def dial_as_use():
    project = site()
    for number in range(13):
        first = date(2021 + number // 12, number % 12 + 1, 1)
        row(project, f"{first:%Y-%m}", None, 1000 + 5 * number)
    return project


def mark_every_read(project, finding):
    for cells in project.sheets["Readings"][1:]:
        cells |= {"Recorded as": quoted(r"write (\w+) in a column", finding), "From": f"{cells['From']}-01"}


def earlier_baseline(refused):
    """The baseline of 2019 lacks December: it has no row, or an estimate that is not allowed."""
    project = site(None, 60)
    for month in ["2018-12", *months(2019)[:11]]:
        project.read("A", "Electricity", month, 8, "MWh")
    if refused:
        project.fuel("Oil", "diesel", 40, 0.075).read("A", "Oil", 2021, 10, "t")
        project.read("A", "Electricity", "2019-12", 8, "MWh")
        project.read("A", "Oil", ["2018-12", *months(2019)[:11]], 1, "t")
        project.read("A", "Oil", "2019-12", 1, "t", Estimated_by="invoices")
    return project


def clear_the_cells_named(project, finding):
    cells = row_of(project, finding)
    for header in quoted(r"Clear (.*?), so", finding).split(" and "):
        cells[header] = None
    if "Source class to" in finding.message:
        cells["Source class"] = quoted(r"set Source class to (\w+)", finding)


def estate():
    project = option_1()
    for name in "ABC":
        office(project, name, after=10)
    return project


def weather(hdd):
    return changed(office(option_1()), "Weather", 3, HDD=hdd)


def hydro_grid():
    return unit(plant(plain_grid(grid()), "Big dam", 5000, 0, "yes"), "Big dam", 2015, 5000, 0)


def fahrenheit_under_c():
    project = office(option_1())
    project.sheets["Weather"] = [
        {"Region": "City", "Year": year, "HDD": 3000, "CDD": 0, "Base temperature (C)": 65}
        for year in BASELINE
    ]
    for month in months(2021):
        first = date.fromisoformat(f"{month}-01")
        days = (date(2021 + first.month // 12, first.month % 12 + 1, 1) - first).days
        rows = [{"Year": f"{month}-{day:02}", "Mean temperature": 57} for day in range(1, days + 1)]
        project.sheets["Weather"] += [
            {"Region": "City", "Base temperature (C)": 65} | cells for cells in rows
        ]
    return project


def rename_the_base(project, finding):
    for cells in project.sheets["Weather"]:
        cells[f"Base temperature {quoted(r'end the header with (...)', finding)}"] = cells.pop(
            "Base temperature (C)"
        )


def boiler_idle_in_2018():
    plant_site = trigeneration().boiler("Spare")
    for item in ("Heat output", "Oil"):
        plant_site.rows("Readings", "Spare", item)[1]["Quantity"] = 0
    return plant_site


def late_meter(permissible):
    project = site(100).read("A", "Electricity", 2021, 60, "MWh", Meter="Main")
    dates = {"Calibrated on": date(2020, 1, 1), "Valid until": date(2022, 1, 1)}
    return project.add("Meters", {"Meter": "Main", "Permissible error (%)": permissible} | dates)


MEANT = r'Did you mean "(.*?)"'
IPCC = {"Source class": "IPCC"}
WINDOW = on_project(Baseline_start=r"Baseline start ([\d-]+)", Baseline_end=r"Baseline end ([\d-]+)")
# The finding, a project that has it, and how to follow its advice.
ADVICE = [
    ("reading-outlier", lambda: monthly(0.5), explained(0)),
    (
        "reading-outlier",
        lambda: monthly(0.5),
        on_project(Doubtful_readings=r'Doubtful readings .*? to "(\w+)"'),
    ),
    ("savings-implausible", estate, explained(-1)),
    ("weather-changed", lambda: weather(2600), explained(0)),
    ("baseline-not-valid", lambda: weather(1000), explained(0)),
    ("window-without-gaps", lambda: earlier_baseline(refused=False), WINDOW),
    ("window-without-gaps", lambda: earlier_baseline(refused=True), WINDOW),
    (
        "baseline-window",
        lambda: office(option_1(Baseline_start=date(2018, 1, 1), Baseline_end=date(2019, 12, 31))),
        here(r"Start it on ([\d-]+)"),
    ),
    ("source-class-not-allowed", lambda: kiln(row=IPCC), clear_the_cells_named),
    (
        "source-class-not-allowed",
        lambda: kiln(row=IPCC, Density=0.84, Density_unit="kg/L"),
        clear_the_cells_named,
    ),
    ("source-class-not-allowed", lambda: kiln(row=IPCC), explained(0)),
    (
        "factor-slip",
        lambda: changed(site(100, 60), "Parameters", 0, Value=500),
        here(r"Is the unit (.*?)\?", "Data unit"),
    ),
    ("factor-slip", lambda: changed(kiln(), "Fuels", 0, NCV=10270), here(r"Is the unit (.*?)\?", "NCV unit")),
    ("net-gross-missing", gas_in_kwh, here(r"about ([\d.]+) for gas")),
    (
        "net-gross-missing",
        lambda: kiln(Calorific_basis="gross"),
        here(r"such as ([\d.]+\d)", "Net/gross ratio"),
    ),
    ("unit-unknown", lambda: changed(kiln(), "Readings", 0, Unit="tonns"), here(MEANT)),
    ("item-unknown", lambda: changed(site(100, 60), "Readings", 1, Item="Electrcity"), here(MEANT)),
    ("id-unknown", lambda: changed(office(option_1(), "Annex"), "Readings", 3, ID="Anex"), here(MEANT)),
    ("choice-unknown", lambda: site(100, 60, Missing_data="no credti"), here(MEANT)),
    ("methodology-unknown", lambda: site(100, 60, Methodology="AMS-IIE." + "E"), here(MEANT)),
    ("weather-missing", lambda: changed(office(option_1()), "Buildings", 0, Region="Citty"), here(MEANT)),
    ("meter-not-calibrated", lambda: changed(late_meter(1), "Readings", 1, Meter="Mian"), here(MEANT)),
    ("calibration-error", lambda: late_meter(500), here(r"Enter ([\d.]+) for")),
    ("dial-as-use", dial_as_use, mark_every_read),
    (
        "multiplier-unused",
        lambda: row(site(), 2021, None, 3, Multiplier=20),
        here(r"write (\w+) in", "Recorded as"),
    ),
    ("weather-impossible", fahrenheit_under_c, rename_the_base),
    (
        "footnote-9-not-allowed",
        lambda: office(option_1(**{"Footnote 9 adjustment": "yes"})),
        here(r"Answer (\w+),"),
    ),
    ("gwp-set-of-cdm", lambda: site(100, 60, Standard="VCS", GWP_set="by year"), here(r"Clear this cell()")),
    (
        "margin-not-allowed",
        hydro_grid,
        on_project(Operating_margin=r'Set Operating margin to .*? or "(.*?)"'),
    ),
    (
        "imports-not-must-run",
        lambda: plant(plain_grid(grid()), "Imports", 9, 0, years=[2020]),
        here(r"Enter (\w+) here"),
    ),
    (
        "sample-retrofit",
        lambda: unit(
            changed(plain_grid(grid()), "Build margin", 0, In_sample="yes"),
            "Old",
            2018,
            9,
            9,
            Retrofit="yes",
            In_sample="yes",
        ),
        here(r"Enter (\w+) here"),
    ),
    ("not-operated", boiler_idle_in_2018, here(r"Status to (\w+)")),
    ("equipment-conflict", lambda: Site().grid().boiler().chiller().plant(), here(r"Status to (\w+)")),
]


def still_open(result, code):
    return [one for one in found(result, code) if one.severity != "note" or "accepted if you" in one.message]


@pytest.mark.slow
@pytest.mark.parametrize(("code", "faulty", "follow"), ADVICE, ids=[case[0] for case in ADVICE])
def test_following_the_advice_closes_the_finding(code, faulty, follow):
    project = faulty()
    before = project.check()
    assert still_open(before, code), [finding.code for finding in before.findings]
    follow(project, still_open(before, code)[0])
    after = project.check()
    assert not still_open(after, code)
    assert not errors(after)


def test_a_power_on_a_bill_is_not_taken_for_energy():
    (finding,) = found(changed(site(100, 60), "Readings", 1, Unit="W").check(), "unit-wrong-kind")
    assert "Did you mean" not in finding.message and "multiply it by their hours" in finding.message


@pytest.mark.parametrize("typed", ["kHw", "hWh", "cf3", "galon", "kCO2/MWh"])
def test_no_unit_of_another_size_is_guessed(typed):
    (finding,) = found(changed(site(100, 60), "Readings", 1, Unit=typed).check(), "unit-unknown")
    assert "Did you mean" not in finding.message


def test_the_ipccs_central_values_are_priced_against_its_limits():
    """Table 1.2 gives diesel an upper limit of 43.3 GJ/t, and table 1.4 one of 74.8 tCO2/TJ."""
    project = kiln(row=IPCC)
    (finding,) = found(project.check(), "source-class-not-allowed")
    assert finding.tonnes == approx(100 * (43.3 * 0.0748 - 43 * 0.0741))
    explained(0)(project, finding)
    assert not still_open(project.check(), "source-class-not-allowed")
