"""AMS-II.H: from the readings to each year's reductions."""

from xlcalc.equations.ams_ii_h import V01
from xlcalc.methods.ams_ii_h.baseline import Baseline, price_heat, price_power
from xlcalc.methods.ams_ii_h.displaced import displace
from xlcalc.methods.ams_ii_h.eligibility import attest_conditions, check_eligibility
from xlcalc.methods.ams_ii_h.equipment import read_equipment
from xlcalc.methods.ams_ii_h.metering import ITEMS, plan_metering
from xlcalc.methods.ams_ii_h.outputs import measure_outputs
from xlcalc.methods.ams_ii_h.plant import burn_fuels, grid_factors, project_emissions
from xlcalc.methods.ams_ii_h.plausible import check_balance, check_scale
from xlcalc.methods.ams_ii_h.refrigerants import losses_avoided, read_refrigerants, refrigerant_leakage
from xlcalc.methods.ams_ii_h.totals import add_up_years, list_contributors
from xlcalc.methods.ams_ii_h.unbuilt import list_unbuilt
from xlcalc.methods.ams_ii_h.water import one_state_each
from xlcalc.steps.chain.follow import follow_earlier_periods
from xlcalc.steps.claim.cross_checks import cross_check
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.leakage.transfers import check_scrapping, count_transfers
from xlcalc.steps.metering.tally import read_meters


def calculate(context: Context) -> None:
    """Run AMS-II.H on the workbook in `context`, and add its tables, checks and claim to the calculation."""
    # Choose the baseline: what supplied the site before, or would have been built.
    metering = one_state_each(read_meters(context, "Equipment", ITEMS))
    units = read_equipment(metering)
    refrigerants = read_refrigerants(context, units)
    unbuilt = list_unbuilt(context, units)
    site = plan_metering(metering, units, refrigerants.credited)
    grid = grid_factors(site)
    cooling_earns = attest_conditions(site, refrigerants, uses_grid=bool(grid.tariffs))

    # Measure. What is displaced comes before the fuels, whose IPCC limits depend on it.
    outputs = measure_outputs(site)
    displaced = displace(site, outputs, unbuilt, cooling_earns)
    fuels = burn_fuels(site, unbuilt, displaced)

    # Apply the equations.
    from_grid, power = price_power(displaced.power, outputs, fuels, unbuilt, grid)
    heat = price_heat(displaced.heat, fuels, unbuilt)
    baseline = Baseline(from_grid, power, heat, losses_avoided(refrigerants, displaced, outputs.recharges))
    plant = project_emissions(site, outputs, fuels, grid)
    transfers = count_transfers(metering, (unit.name for unit in units), V01.paragraph(13))
    undestroyed = refrigerant_leakage(context, refrigerants)

    # Check.
    check_balance(site, outputs, fuels.use, cooling_earns)
    check_scale(context, displaced, plant)
    check_eligibility(context, units, refrigerants)
    cross_check(metering, fuels.use)
    check_scrapping(context, V01.paragraph(17))

    list_contributors(site, baseline, plant)
    add_up_years(context, displaced, baseline, plant, fuels, transfers, undestroyed)
    follow_earlier_periods(metering)
