"""AMS-II.F: the difference in energy, for an equivalent service."""

from dataclasses import replace

from xlcalc.equations.ams_ii_f import SERVICE, V09
from xlcalc.methods.ams_ii_f.cuts import cut_baselines
from xlcalc.methods.ams_ii_f.own_solar import solar_not_charged
from xlcalc.methods.ams_ii_f.production import is_sown
from xlcalc.methods.ams_ii_f.service import Service, equivalent_service
from xlcalc.methods.ams_ii_f.template import ALWAYS, AREA, BUNDLED, HARVEST
from xlcalc.model.calculation import ReportTable
from xlcalc.model.expressions.cases import plus, scaled
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.functions import convert, says, share
from xlcalc.model.expressions.links import cell
from xlcalc.model.years import year_label
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.out_of_line import question_yearly
from xlcalc.steps.sites.closing import Outcome
from xlcalc.steps.sites.consumption import AMOUNTS, FUEL, OTHER, POWER, Quantities, Quantity
from xlcalc.steps.sites.difference import (
    Citations,
    Priced,
    check_and_credit,
    price_energy,
    read_portfolio,
    take_difference,
)
from xlcalc.steps.sites.unit_years import UnitYears

_CITATIONS = Citations(
    baseline=V09.part("paragraphs 4 and 5"),
    emissions=V09.paragraph(8),
    metering=V09.part("paragraphs 10 and 11"),
    leakage=V09.paragraph(9),
    limit=V09.part("paragraphs 2 and 3"),
    scrapping=V09.paragraph(14),
)
_MOST_ROWS_REPORTED = 60


def _add_intensities(units: UnitYears, baseline: Quantities, outcome: Outcome, service: Service) -> None:
    """Energy per hectare and per tonne. A part year's energy is set against that share of the year's figures."""
    table = service.production.years
    parts = service.production.parts
    step = table.steps(V09.paragraph(5))
    fraction = step("f_y", "Share of the crop year covered", "", parts.sum(units.fraction))

    def energy(symbol: str, whose: str, power: Expr, fuel: Expr) -> Column:
        words = f"{whose} energy, all forms"
        in_row = units.table.steps(V09.paragraph(5))(
            symbol, words, "GJ", plus(convert(power, "MWh", "GJ"), fuel)
        )
        return step(symbol, words, "GJ", parts.sum(in_row))

    sides = {
        "Baseline": (energy("E_BL", "Unscaled baseline", baseline[POWER], baseline[FUEL]), service.before),
        "Project": (energy("E_y", "Project", outcome.power, outcome.fuel), (service.area, service.harvest)),
    }
    columns = []
    for at, spec in enumerate((AREA, HARVEST)):
        for side, (total, sizes) in sides.items():
            rate = share(total, scaled(sizes[at], fraction))
            words = f"{side} energy per {spec.unit}"
            columns.append(step(f"{total.symbol}/{spec.symbol}", words, f"GJ/{spec.unit}", rate))
    rows: list[list[str | int | Expr | None]] = [
        [row.farm.name, year_label(row.year), *(cell(column, number) for column in columns)]
        for number, row in enumerate(table.rows[:_MOST_ROWS_REPORTED])
    ]
    headers = ["Farm", "Crop year", "Baseline GJ/ha", "Project GJ/ha", "Baseline GJ/t", "Project GJ/t"]
    remark = "The baseline and the project are each divided by their own area and harvest. The workings have every row."
    report = ReportTable("Energy per hectare and per tonne", headers, rows, remark=remark)
    units.context.calculation.reports.append(report)


def _for_the_service(units: UnitYears, priced: Priced, factor: Expr) -> dict[Quantity, Column]:
    """The baseline with its amounts cut to the service given."""
    equivalent = dict(priced.baseline)
    for each in AMOUNTS:
        cut = scaled(priced.baseline[each], factor)
        equivalent[each] = each.variant("eq", "for the service given").add_to(units.table, cut, SERVICE)
    return equivalent


def calculate(context: Context) -> None:
    """Works out the reductions of each farm and year, and the claim."""
    farms = read_portfolio(context, "Farms", [], _CITATIONS)
    units = farms.units
    service = equivalent_service(units)
    sown = filter(is_sown, context.inputs["Production"])
    question_yearly(context, sown, "area", "harvest", fewest_others=2, part="crop")

    priced = price_energy(farms)
    cuts = cut_baselines(units, priced, service)
    solar = solar_not_charged(farms, priced, service.production, cuts)
    of_crop_year = service.production.link
    outcome = take_difference(
        units, priced, cuts.deductions, solar, says(of_crop_year(service.is_idle), "yes")
    )
    _add_intensities(units, priced.baseline, outcome, service)

    baseline = _for_the_service(units, priced, of_crop_year(cuts.factor))
    equivalent = replace(
        outcome,
        baseline=(*priced.before[:2], baseline[OTHER]),
        baseline_power=baseline[POWER],
        baseline_fuel=baseline[FUEL],
    )
    conditions = (*ALWAYS, BUNDLED) if len(farms.sites) > 1 else ALWAYS
    check_and_credit(farms, replace(outcome, equivalent=equivalent), baseline, conditions)
