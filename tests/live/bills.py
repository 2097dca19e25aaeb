"""Hours, advances, a dial, deliveries and a typical year."""

from datetime import date

from support.bills import DAY, deliveries, dial, firsts, oil_site, row, site, stock, times
from support.projects import months


def two_meters_by_the_quarter_hour():
    """Their rows alternate, so that no sum is a plain range."""
    project = site(Period_end=date(2021, 1, 3))
    for number, time in enumerate(times(date(2021, 1, 1), 4, 15)):
        row(project, time, None, 1 + number % 7, "kWh", Meter="North")
        row(project, time, None, 0.1, "kWh", Meter="South", Recorded_as="advance", Multiplier=20)
    return project


def dial_that_rolls_over():
    reads = [(day, (9500 + 110 * number) % 10_000) for number, day in enumerate(firsts(2021, 13))]
    return dial(site(), reads, "kWh", Multiplier=50, Dial_digits=4, Invoiced=5500)


def tank():
    loads = [(date(2021, 2, 3), 2), (date(2021, 11, 9), 3)]
    return stock(deliveries(oil_site(), loads), 2021, 2500, 1000, Unit="kg", Purchased=5000)


def typical_year():
    project = site(Purpose="ex ante", Period_start=date(2020, 7, 1), Period_end=date(2023, 7, 1) - DAY)
    return row(project, "each year", None, 70)


def by_season():
    """Packs of two sizes in the baseline give their season to an estimate, beside coal that goes by days."""
    project = site(None, Purpose="ex ante", Period_end=date(2021, 5, 20))
    project.fuel("Oil", "diesel", 40, 0.075).fuel("Coal", "anthracite", 20, 0.1)
    for number, month in enumerate(months(2019)):
        row(project, month, None, 60 - 4 * number, "20 kg cans", "Oil")
        row(project, month, None, 4, "50 kg drums", "Oil")
    for item, unit, before, after in (("Electricity", "MWh", 100, 70), ("Coal", "t", 30, 20)):
        project.read("A", item, 2019, before, unit).read("A", item, "each year", after, unit)
    return row(project, "each year", None, 6, "t", "Oil")


def with_gaps():
    """A bill of the baseline is lost, one of the period, one of a new fuel and one of the solar roof."""
    project = site(None, Baseline_start=date(2018, 1, 1), Missing_data="conservative")
    project.fuel("Oil", "diesel", 40, 0.075, Density=0.8, Density_unit="kg/L")
    for year, level in ((2018, 30), (2019, 32), (2021, 14)):
        for number, month in enumerate(months(year), 1):
            if month not in ("2019-03", "2021-09"):
                row(project, month, None, level + number % 4)
    for number, month in enumerate(months(2021), 1):
        if number != 6:
            row(project, month, None, *((0.5, "t") if number < 6 else (700, "L")), "Oil")
        if number != 2:
            row(project, month, None, 1 + number % 3, item="Solar electricity")
    return row(project, "2021-09", None, 12, Estimated_by="invoices", Invoiced=35)


PROJECTS = {
    "gaps": with_gaps,
    "season": by_season,
    "hours": two_meters_by_the_quarter_hour,
    "dial": dial_that_rolls_over,
    "tank": tank,
    "typical": typical_year,
}
EDITS = {"Multiplier": (0.8, 1.2), "Opening stock": (0.8, 1.2), "Closing stock": (0.8, 1.2)}
