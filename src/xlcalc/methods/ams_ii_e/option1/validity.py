"""Paragraph 27: whether a unit keeps its fixed baseline in a year, and what it takes if not."""

from collections.abc import Callable
from typing import NamedTuple

from xlcalc.equations.ams_ii_e_12 import P27, V12, hours_hold, occupancy_holds
from xlcalc.methods.ams_ii_e.buildings import Buildings
from xlcalc.methods.ams_ii_e.occupancy import Occupancy, Wanted
from xlcalc.methods.ams_ii_e.option1.adjustments import footnote_9_applies, footnote_9_factors
from xlcalc.methods.ams_ii_e.option1.calibration import Calibration
from xlcalc.methods.ams_ii_e.option1.choice import Choice
from xlcalc.methods.ams_ii_e.option1.peers import check_occupants
from xlcalc.methods.ams_ii_e.option1.similar import Similar, times_taken
from xlcalc.methods.ams_ii_e.option1.weather import WeatherTests
from xlcalc.methods.ams_ii_e.parameters import HOURS, OCCUPANCY, OCCUPANCY_BL
from xlcalc.methods.ams_ii_e.sheets import RETROFIT
from xlcalc.model.calculation import FAIL
from xlcalc.model.expressions.cases import Nothing, first_of, where
from xlcalc.model.expressions.expr import Column, Expr, Literal
from xlcalc.model.expressions.functions import all_of, any_of, negation, says, share, when
from xlcalc.model.findings import Place
from xlcalc.model.periods import Year
from xlcalc.model.texts import based_on, rule
from xlcalc.schema.findings.methods.buildings import BASELINE_NOT_VALID, FIRST_YEAR_UNUSUAL, USE_CHANGED
from xlcalc.schema.spec import ParameterSpec
from xlcalc.steps.inputs.checks import passed
from xlcalc.steps.sites.baselines import Baselines, annual_total, report_annual
from xlcalc.steps.sites.consumption import AMOUNTS, Quantities, Quantity
from xlcalc.steps.sites.fixed_fuel import report_fixed_fuel
from xlcalc.steps.sites.sites import Site, SiteYear
from xlcalc.steps.sites.unit_years import UnitYears

FIXED, SIMULATED, ADJUSTED, NONE = "fixed", "simulated", "adjusted", "none"


class Validity(NamedTuple):
    # Which baseline holds in each unit-year: one of the four words above. With `none`, nothing is earned.
    kind: Column
    # Occupants now over occupants then, where footnote 9 adjusts the baseline.
    occupancy_ratio: Expr | None
    # The share by which a mild winter cuts the fixed baseline's fuel. Only explained years have a value.
    winter_cut: Expr
    # Why a year has no valid baseline, and the cell to point to.
    causes: Callable[[SiteYear], str]
    place: Callable[[SiteYear], Place]


class _Use(NamedTuple):
    occupants: Column
    before: Column
    hours: Column
    check: Column
    place: Callable[[SiteYear], Place]
    change: Callable[[SiteYear], str]


def _baseline_occupants(units: UnitYears, choice: Choice, buildings: Buildings, occupancy: Occupancy) -> Expr:
    """The window's mean. A simulated building that has no figures there takes those of its first year."""
    homes = {site for site in choice.fixed if buildings.is_residential(site)}
    counted = {site for site in homes if site.type == RETROFIT or occupancy.has_baseline_count(site)}
    first_years = {
        site: (site, units.context.calendar.pieces(choice.fixed[site].window)[0]) for site in homes - counted
    }
    mean = occupancy.mean_occupants(units.table, lambda row: row.site if row.site in counted else None)
    return first_of(mean, occupancy.occupants(units.table, lambda row: first_years.get(row.site)))


def _report(units: UnitYears, spec: ParameterSpec, column: Column) -> None:
    context = units.context
    years = context.period.years if spec.monitored else [context.period.last.year]
    for year in years:
        label = f"{year}, mean of the buildings" if spec.monitored else "Mean of the buildings"
        context.applied(spec, label, units.in_year(year).mean(column))


def _check_use(
    units: UnitYears, choice: Choice, buildings: Buildings, occupancy: Occupancy, similar: Similar
) -> _Use:
    table = units.table
    is_home = buildings.is_residential
    step = units.table.steps(V12.paragraph("27(a)"))

    def tested(homes: bool) -> Callable[[SiteYear], Wanted]:
        return lambda row: (
            (row.site, row.span) if is_home(row.site) is homes and choice.has_fixed_baseline(row) else None
        )

    now = step("Occ_y", "Occupants", "person", occupancy.occupants(table, tested(True)))
    before = first_of(_baseline_occupants(units, choice, buildings, occupancy), similar.occupants)
    before = step("Occ_BL", "Occupants in the baseline", "person", before)
    hours = occupancy.hours(table, tested(False))
    hours = table.add("h_OP,y", "Operating hours", unit="h/week", ref=V12.paragraph("27(b)"), expr=hours)
    for spec, column in ((OCCUPANCY, now), (OCCUPANCY_BL, before), (HOURS, hours)):
        _report(units, spec, column)

    def place(row: SiteYear) -> Place:
        return occupancy.place(row.site, row.span, "occupants" if is_home(row.site) else "hours")

    def change(row: SiteYear) -> str:
        if is_home(row.site):
            had = table.value(now, row)
            usual = table.value(before, row)
            return f"it had {had:.4g} occupants, which differs by over 20% from the baseline's {usual:.4g}"
        return f"it was in use {table.value(hours, row):.4g} hours a week, fewer than 30"

    check = units.context.checks.add(
        USE_CHANGED,
        table,
        "Occupants are within 20% of the baseline's, or the building is used 30 hours a week",
        passes=first_of(occupancy_holds(now, before), hours_hold(hours)),
        ref=V12.paragraph("27(a) and (b)"),
        place=place,
        message=lambda row: f"{row.site.name} fails paragraph 27 in {row.year_name}: {change(row)}.",
    )
    return _Use(now, before, hours, check, place, change)


def _check_first_years(units: UnitYears, choice: Choice, kind: Column) -> None:
    """A simulation of an unusual first year would go on as the fixed baseline of ordinary ones."""
    table = units.table
    name_of = units.context.calendar.name_of
    starts = {site: name_of(model.spans[0].first) for site, model in choice.models.items()}
    first_years = {row.site: row for row in reversed(table.rows) if starts.get(row.site) == row.year_name}
    first = table.link(table, lambda row: None if choice.is_first_year(row) else first_years.get(row.site))
    units.question(
        FIRST_YEAR_UNUSUAL,
        "The year whose simulation is the fixed baseline met paragraph 27 itself",
        passes=any_of(negation(says(kind, FIXED)), says(first(kind), FIXED)),
        ref=based_on(rule("plausible values"), V12.part("Appendix 2, paragraph 6")),
        message=lambda row: (
            f"In {row.year_name}, {row.site.name} takes its baseline from the simulation of "
            f"{starts[row.site]}. That year failed the test of paragraph 27 (usual occupancy and weather), "
            "so the baseline may be too high."
        ),
    )


def check_paragraph_27(
    units: UnitYears,
    choice: Choice,
    buildings: Buildings,
    occupancy: Occupancy,
    weather: WeatherTests,
    similar: Similar,
    calibration: Calibration,
) -> Validity:
    """Tests the use and the weather of each row on its own year, and returns which baseline holds for it."""
    context = units.context
    table = units.table
    use = _check_use(units, choice, buildings, occupancy, similar)
    adjusts = footnote_9_applies(context, table.rows)
    first_model = calibration.holds(table, lambda row: choice.models.get(row.site), "fixed")
    years_model = calibration.holds(table, choice.later.get, "year's")
    otherwise: Expr = Literal(NONE)
    if adjusts:
        otherwise = first_of(where(use.hours, when(passed(use.check), ADJUSTED, NONE)), Literal(ADJUSTED))
        otherwise = first_of(when(first_model, otherwise, NONE), otherwise)
    untested = table.only(choice.simulated.__contains__, Literal(SIMULATED))
    otherwise = first_of(when(years_model, SIMULATED, NONE), untested, otherwise)
    tests = [passed(use.check), *weather.holds(table)]
    alike = all_of(*tests)
    holds = first_of(all_of(*tests, first_model), alike)
    in_first = table.only(choice.is_first_year, when(first_model, when(alike, FIXED, SIMULATED), NONE))
    kind = first_of(in_first, when(holds, FIXED, otherwise), otherwise)
    kind = table.add("basis", "Which baseline applies", ref=P27, expr=kind)

    def causes(row: SiteYear) -> str:
        is_off = False in (table.value(first_model, row), table.value(years_model, row))
        found = [
            use.change(row) if table.value(use.check, row) == FAIL else None,
            weather.cause(row),
            "its simulation fails calibration" if is_off else None,
        ]
        return " and ".join(filter(None, found))

    def place(row: SiteYear) -> Place:
        return use.place(row) if table.value(use.check, row) == FAIL else row.site.place

    _check_first_years(units, choice, kind)
    if similar.peers:
        check_occupants(units, choice, similar.peers, use.occupants, says(kind, FIXED))
    context.interpret(
        "Paragraph 27",
        "Each whole year's occupants and degree days are compared with their means in the baseline "
        "period. A difference of exactly 20% passes. A building that fails in a year takes its "
        "simulated baseline for that year. Without one, it earns no credits in that year, and any "
        "rise in its emissions is still deducted.",
        P27,
    )
    occupancy_ratio = share(use.occupants, use.before, 1) if adjusts else None
    return Validity(
        kind, occupancy_ratio, when(says(kind, FIXED), weather.mild_winter(table), 0), causes, place
    )


def question_invalid_years(units: UnitYears, validity: Validity, withheld: Column) -> None:
    """Ask for an explanation of each year without a valid baseline, and say which tonnes are `withheld` for it."""
    table = units.table
    weighted = withheld if units.weight is None else withheld * units.weight
    holding = {(row.site, row.year_name) for row in table.rows if table.value(validity.kind, row) != NONE}
    lost: dict[tuple[Site, Year], float] = {}
    for row, amount in zip(table.rows, weighted.values, strict=True):
        lost[row.site, row.year_name] = lost.get((row.site, row.year_name), 0) + (amount or 0)

    def tonnes(row: SiteYear) -> float:
        return lost[row.site, row.year_name]

    def failing_days(row: SiteYear) -> Year:
        """Calendar rows of Occupancy or Weather may fail just a part of a financial year."""
        return row.span if (row.site, row.year_name) in holding else row.year_name

    def message(row: SiteYear) -> str:
        cost = f", which costs {tonnes(row):,.2f} t" if tonnes(row) else ""
        return (
            f"{row.site.name} has no valid baseline in {failing_days(row)}: {validity.causes(row)}. It "
            f"earns no credits for that time{cost}. If its emissions rose, that is still deducted. To earn "
            "credits, add Readings for that year from a calibrated simulation, with the Scenario baseline. "
            "An explanation of this finding does not bring the credits back."
        )

    units.context.checks.add(
        BASELINE_NOT_VALID,
        table,
        "The building has a baseline that holds in this year",
        passes=negation(says(validity.kind, NONE)),
        ref=P27,
        place=validity.place,
        message=message,
        about=lambda row: (row.site.name, row.year_name),
        tonnes=lambda row: 0 - tonnes(row),
    )


def fixed_baseline(
    units: UnitYears, choice: Choice, own: Baselines, similar: Similar, *, whole_year: bool = False
) -> Quantities:
    """Returns the fixed baseline of each row that has one, from its own readings or from similar buildings."""
    found = own.of(
        units.table, lambda row: choice.fixed.get(row.site), lambda row: None if whole_year else row.part
    )
    theirs = similar.yearly if whole_year else similar.baseline
    return {each: first_of(value, theirs.get(each, value)) for each, value in found.items()}


def baseline_that_holds(
    units: UnitYears,
    choice: Choice,
    validity: Validity,
    weather: WeatherTests,
    own: Baselines,
    similar: Similar,
    fixed: Quantities,
) -> dict[Quantity, Column]:
    """Adds the baseline that paragraph 27 leaves each row, fixed, adjusted or simulated, and returns its columns."""
    table = units.table
    ref = V12.part("paragraphs 26 and 27")
    kind = validity.kind
    ratio = validity.occupancy_ratio
    served = {choice.fixed[row.site]: row.measured.weight for row in table.rows if row.site in choice.fixed}
    report_annual(units.context, annual_total(own.whole, own.yearly, served), similar.annual)
    report_fixed_fuel(units.context, units.consumption.fuel, served | times_taken(choice))
    simulated = units.consumption.quantities(table, choice.simulated.get, "the year's simulation", ref)
    factors = {} if ratio is None else footnote_9_factors(units, weather, fixed, ratio)

    def chosen(each: Quantity) -> Expr:
        kept = fixed[each]
        model = simulated[each]
        kept = first_of(when(says(kind, ADJUSTED), kept * factors.get(each, Nothing()), kept), kept)
        if choice.simulated:
            # What only one of the two baselines has, the other has none of.
            takes_model = table.only(choice.simulated.__contains__, says(kind, SIMULATED))
            either = where(first_of(kept, model), when(takes_model, first_of(model, 0), first_of(kept, 0)))
            kept = first_of(table.only(lambda row: not choice.has_fixed_baseline(row), model), either, kept)
        return units.zero_if_sampled(kept) if each in AMOUNTS else kept

    return {each: each.add_to(table, chosen(each), ref) for each in fixed}
