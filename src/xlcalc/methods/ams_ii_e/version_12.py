"""The steps that all three options of version 12.0 take alike."""

from collections.abc import Iterable

from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.methods.ams_ii_e import conditions
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.sampling import Samples
from xlcalc.methods.ams_ii_e.sheets import RETROFIT
from xlcalc.model.expressions.expr import Column
from xlcalc.schema.conditions import FUEL, GENERAL
from xlcalc.schema.spec import Condition
from xlcalc.steps.claim.attestations import attest
from xlcalc.steps.claim.cross_checks import cross_check
from xlcalc.steps.electricity.balance import Sides
from xlcalc.steps.electricity.supply import Joined, price_electricity
from xlcalc.steps.intake.readings import SOLAR
from xlcalc.steps.leakage import transfers
from xlcalc.steps.sites.unit_years import UnitYears, demand

SIZE_LIMIT = V12.paragraph(5)


def electricity_rates(
    units: UnitYears, joined: Joined, ref: str, sides: Sides | None = None
) -> tuple[Column, Column]:
    """The electricity factor and the losses of each unit-year."""
    table = units.table
    tally = units.consumption.electricity
    step = units.table.steps(ref)
    demands = map(demand, table.rows)
    supply = price_electricity(units.context, tally, demands, losses=True, joined=joined, sides=sides)
    factor = step("EF_EL,y", "Electricity factor", "tCO2/MWh", supply.factor(table, demand))
    return factor, step("TDL_y", "Grid losses", "", supply.losses(table, demand))


def transferred_equipment(
    units: UnitYears, buildings: Buildings, samples: Samples
) -> transfers.TransferLeakage:
    """Returns the leakage from equipment that is used elsewhere. That of a sampled building counts N / n times."""
    sites = {site.name: site for site in buildings.in_project}
    return transfers.count_transfers(
        units.metering, sites, V12.paragraph(44), lambda name, days: samples.weight(sites[name], days)
    )


def check_evidence(units: UnitYears, buildings: Buildings, own: Iterable[Condition]) -> None:
    """Makes the cross-checks and asks for the attestations, the option's `own` among them. Call it after all readings."""
    context = units.context
    sites = buildings.in_project
    items = {item for site in sites for item in units.metering.readings.of(site.name)}
    cross_check(units.metering, units.consumption.fuel)
    transfers.check_scrapping(context, V12.part("section 6.1, paragraph 24(b)"))
    asked = [
        *conditions.ALWAYS,
        *GENERAL,
        *([conditions.FUEL_SWITCH, *FUEL] if any(item.fuels for item in items) else []),
        *([conditions.RENEWABLES] if SOLAR in items or any(site.record["pv"] for site in sites) else []),
        *([conditions.REPLACED] if any(site.type == RETROFIT for site in sites) else []),
        *([conditions.SAMPLING, conditions.PEERS] if any(site.stands_for_others for site in sites) else []),
    ]
    attest(context, [*asked, *own, *units.conditions, *transfers.programme_conditions(context)])
