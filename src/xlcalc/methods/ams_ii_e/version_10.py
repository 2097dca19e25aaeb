"""AMS-II.E version 10, for retrofits and new facilities."""

from xlcalc.equations.ams_ii_e_10 import V10
from xlcalc.methods.ams_ii_e.conditions import VERSION_10
from xlcalc.model.texts import based_on, rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import ELECTRICITY
from xlcalc.steps.sites.difference import (
    Citations,
    check_and_credit,
    price_energy,
    read_portfolio,
    take_difference,
)
from xlcalc.steps.weather.degree_days import count_degree_days
from xlcalc.steps.weather.evidence import adjust_for_weather

_CITATIONS = Citations(
    baseline=V10.paragraph(5),
    emissions=V10.paragraph(6),
    metering=V10.part("paragraphs 2 and 9(a)"),
    leakage=V10.paragraph(7),
    limit=V10.paragraph(1),
    scrapping=V10.part("conditions for programmes"),
    aim=based_on(rule("main aim"), V10.paragraph(1)),
)


def calculate(context: Context) -> None:
    """Works out the claim of a workbook under version 10."""
    buildings = read_portfolio(context, "Buildings", [ELECTRICITY], _CITATIONS)
    priced = price_energy(buildings)
    outcome = take_difference(buildings.units, priced)
    check_and_credit(buildings, outcome, priced.baseline, VERSION_10)
    degree_days = count_degree_days(context, buildings.sites)
    adjust_for_weather(buildings.units, outcome, degree_days, V10.paragraph(3))
