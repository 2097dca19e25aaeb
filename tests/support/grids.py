"""Small grids and supplied buildings for the tests of TOOL05 and TOOL07."""

from datetime import date

from support.projects import BASELINE, Project, months, office, with_weather

from xlcalc.model.expressions.expr import Cited, Default

FIVE_YEARS = range(2016, 2021)


def grid(**fields):
    undated = {"Project_start_date": None, "Period_start": None, "Period_end": None}
    project = Project("TOOL07", "07.0", **undated, **fields).parameter("EG_m", None, None)
    return project.add("Applicability", Condition="GRID-1", Answer="yes")


def few_units(project):
    """Explains a Build margin with under five units, which keeps a test's arithmetic short."""
    row = {"Finding": "units-too-few", "Applies to": "Build margin", "Explanation": "A small grid"}
    return project.add("Explanations", row)


def open_codes(result):
    """The codes of the findings that are more than notes."""
    return [finding.code for finding in result.findings if finding.severity != "note"]


def plant(project, name, generation, emissions, must_run="no", years=FIVE_YEARS, **cells):
    for year in years:
        row = {"Generation (MWh)": generation, "Emissions (tCO2)": emissions, "Low-cost/must-run": must_run}
        project.add("Plants", {"ID": name, "Year": year, **row}, **cells)
    return project


def unit(project, name, started, generation, emissions, **cells):
    """`started` is a date, or a year for its 1 July."""
    day = date(started, 7, 1) if isinstance(started, int) else started
    row = {"ID": name, "Commissioned": day, "Generation (MWh)": generation, "Emissions (tCO2)": emissions}
    return project.add("Build margin", row, **cells)


def plain_grid(project):
    """1,000 MWh a year. The operating margin is 0.9, the build margin 0.5 and the combined margin 0.7."""
    plant(project, "Coal", 800, 720)
    plant(project, "Dam", 200, 0, "yes")
    return few_units(unit(project, "New", 2019, 250, 125))


def unpriced_office(baseline, project, name="Office", into=None, **cells):
    """AMS-II.E 12.0 option 1 with no EF_EL or TDL yet, in MWh a year. `project` may give MWh by source."""
    book = office(into or with_weather(Project(), (2021,)), name, None, None, **cells)
    book.read(name, "Electricity", BASELINE, baseline, "MWh")
    for source, quantity in project.items() if isinstance(project, dict) else [(None, project)]:
        book.read(name, "Electricity", 2021, quantity, "MWh", Source=source)
    return book


def captive(project, name="Genset", generation=100, tonnes=25, year=2021, fuel="Diesel", row=None):
    project.add(
        "Captive plants",
        {"ID": name, "Year": year, "Generation (MWh)": generation, "Heat output (GJ)": 0, **(row or {})},
    )
    return project.add("Captive fuel", ID=name, Year=year, Fuel=fuel, Quantity=tonnes, Unit="t")


def supplied(project, factor, losses, source=None):
    project.parameter("EF_EL", factor, "tCO2/MWh", Applies_to=source)
    return project.parameter("TDL", losses, "%", Applies_to=source)


def given(value, unit):
    return Cited(Default("x", "A literal value", value, unit, "test"))


def cells(result, code):
    return [f"{finding.sheet}!{finding.cell}" for finding in result.findings if finding.code == code]


def tool05(factor=0.5, losses=10, **fields):
    """TOOL05's own template for 2021, with its standing conditions confirmed. None leaves a value out."""
    project = Project("TOOL05", "03.0", **fields)
    for number in range(1, 6):
        project.add("Applicability", Condition=f"EL-{number}", Answer="yes")
    return project if factor is None else supplied(project, factor, losses)


def with_gas_and_oil(project):
    """A tonne of either gives 40 GJ; gas at 0.056 tCO2/GJ and oil at 0.074."""
    return project.fuel("Gas", "Natural Gas", 40, 0.056).fuel("Oil", "Gas/Diesel Oil", 40, 0.074)


def cogenerator(project, year, gas, oil, name="CHP", heat=300):
    """100 MWh, from tonnes of gas and oil; None leaves a fuel out."""
    project.add(
        "Captive plants", {"ID": name, "Year": year, "Generation (MWh)": 100, "Heat output (GJ)": heat}
    )
    for fuel, tonnes in (("Gas", gas), ("Oil", oil)):
        if tonnes is not None:
            project.add("Captive fuel", ID=name, Year=year, Fuel=fuel, Quantity=tonnes, Unit="t")
    return project


def with_late_meter(project, item):
    """The period's readings of the item are from a meter of 2%, whose calibration ended in 2020."""
    for row in project.sheets["Readings"]:
        if row["Item"] == item and isinstance(row["From"], str):
            row["Meter"] = "M"
    dates = {"Calibrated on": date(2020, 1, 1), "Valid until": date(2020, 12, 31)}
    return project.add("Meters", {"Meter": "M", "Permissible error (%)": 2, **dates})


def logged_office():
    """An office that halves its 120 MWh from a generator, whose log for 2021 has 1.25 t of diesel a month."""
    project = supplied(with_weather(Project(), (2021,)), "captive plant", "captive plant", "Genset")
    office(project, "Office", None, None).fuel("Diesel", "Gas/Diesel Oil", 43, 0.074)
    project.read("Office", "Electricity", BASELINE, 120, "MWh", Source="Genset")
    project.read("Office", "Electricity", months(2021), 5, "MWh", Source="Genset")
    project.read("Office", "Diesel", months(2021), 1.25, "t", Source="Genset")
    return project.add("Captive plants", {"ID": "Genset", "Generation (MWh)": None, "Heat output (GJ)": 0})
