"""Option 1: each building unit against its own metered or simulated baseline."""

from xlcalc.equations.ams_ii_e_12 import V12, fuel_energy
from xlcalc.methods.ams_ii_e.buildings import read_buildings
from xlcalc.methods.ams_ii_e.occupancy import read_occupancy
from xlcalc.methods.ams_ii_e.option1.adjustments import cap_by_code
from xlcalc.methods.ams_ii_e.option1.calibration import calibrate, months_to_compare
from xlcalc.methods.ams_ii_e.option1.choice import choose_baselines
from xlcalc.methods.ams_ii_e.option1.reductions import apply_equations, deduct, list_equations
from xlcalc.methods.ams_ii_e.option1.similar import similar_baselines
from xlcalc.methods.ams_ii_e.option1.validity import baseline_that_holds, check_paragraph_27, fixed_baseline
from xlcalc.methods.ams_ii_e.option1.weather import check_weather
from xlcalc.methods.ams_ii_e.sampling import draw_samples
from xlcalc.methods.ams_ii_e.version_12 import SIZE_LIMIT, check_evidence, transferred_equipment
from xlcalc.model.texts import based_on, rule
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.intake.readings import SIMULATED_BASELINE, SIMULATED_PROJECT
from xlcalc.steps.metering.tally import read_meters
from xlcalc.steps.sites.baselines import average_baselines
from xlcalc.steps.sites.closing import check_aim, credit_years, list_energy, open_totals
from xlcalc.steps.sites.consumption import read_consumption
from xlcalc.steps.sites.fuel_switch import switch_leakage
from xlcalc.steps.sites.measured import measure_project
from xlcalc.steps.sites.plausibility import check_plausible
from xlcalc.steps.sites.sites import ITEMS
from xlcalc.steps.sites.unit_years import list_unit_years
from xlcalc.steps.weather.evidence import adjust_for_weather

_SCENARIOS = (SIMULATED_BASELINE, SIMULATED_PROJECT)
_WINDOW, _AIM = (
    V12.part("paragraphs 28 and 29"),
    based_on(rule("main aim"), V12.part("paragraphs 3 and 8(a)")),
)


def calculate(context: Context) -> None:
    """Works out the claim of a workbook under option 1."""
    # Choose each unit's baseline: its own three years, similar units, or a simulation.
    joined_fuels = not context.programme
    metering = read_meters(context, "Buildings", ITEMS, scenarios=_SCENARIOS, joined_fuels=joined_fuels)
    context.use_window()
    occupancy = read_occupancy(context, may_carry=True)
    buildings = read_buildings(metering)
    samples = draw_samples(context, buildings)
    choice = choose_baselines(metering, buildings, samples)
    months = months_to_compare(metering, choice.simulations)

    # Measure those baselines.
    timeframes = [*choice.timeframes, *(timeframe for month in months for timeframe in month.timeframes)]
    consumption = read_consumption(metering, timeframes, None, fuel_energy.ref)
    units = list_unit_years(metering, consumption, "Buildings by year", choice.rows, samples.weigh)
    own = average_baselines(context, consumption, list(choice.fixed.values()), _WINDOW)
    similar = similar_baselines(units, choice, buildings, occupancy, own)
    calibration = calibrate(context, consumption, months)

    # Paragraph 27: keep the fixed baseline in each year that is like it in use and weather.
    weather = check_weather(context, list(filter(choice.has_fixed_baseline, choice.rows)))
    validity = check_paragraph_27(units, choice, buildings, occupancy, weather, similar, calibration)
    part, year = (fixed_baseline(units, choice, own, similar, whole_year=whole) for whole in (False, True))
    baseline = baseline_that_holds(units, choice, validity, weather, own, similar, part)
    baseline = cap_by_code(units, buildings, baseline, part, year)

    # Apply the equations, and deduct what may not be counted.
    project = measure_project(units, V12.paragraph(20), V12.paragraph(23), baseline)
    terms = apply_equations(units, baseline, project)
    outcome = deduct(units, samples, validity, baseline, project, terms)
    transfers = transferred_equipment(units, buildings, samples)
    switched = switch_leakage(units, baseline, choice.baseline_timeframes)

    # Check, and add up each year.
    check_plausible(units, outcome)
    check_evidence(units, buildings, choice.conditions)
    totals = open_totals(units)
    energy_saved = list_energy(totals, outcome, all_fixed=not choice.simulated)
    list_equations(totals, terms)
    check_aim(totals, outcome, terms.fuel.switching, terms.lower_factor, _AIM)
    credit_years(totals, outcome, transfers, switched, energy_saved, SIZE_LIMIT)
    adjust_for_weather(units, outcome, weather.degree_days, V12.paragraph(7))
