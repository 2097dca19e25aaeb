"""TOOL03's emission coefficient and the calorific value, for each fuel, year and kind of unit."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

from xlcalc.equations.tool03 import TOOL03, coefficient_by_energy, coefficient_by_mass, coefficient_by_volume
from xlcalc.model.expressions.cases import InUnit, first_of
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.findings import Place
from xlcalc.model.table import Subject, Table
from xlcalc.model.texts import rule
from xlcalc.reference.fuels import Limit
from xlcalc.schema import parameters
from xlcalc.schema.findings.fuels import FUEL_PROPERTY_MISSING
from xlcalc.steps.fuels.fuel_properties import Properties, fuel_properties
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import ENERGY, MASS, VOLUME, Fuel, has_coefficient, is_blank
from xlcalc.steps.inputs.fuels.needs import Need

_NCV_UNIT, _COEF_UNIT = "GJ/fuel_unit", "tCO2/fuel_unit"
_IPCC_TABLES = TOOL03.part("data/parameter tables 4 and 5")
_LIMIT_REASONS = {
    None: (
        "Where a calorific value or emission factor is taken from the IPCC, TOOL03 asks for the upper "
        "limit. That is conservative only for a project's own emissions. For a fuel of which the "
        "baseline burns more than the project, the lower limit is conservative, and is used."
    ),
    Limit.UPPER: (
        "Where a calorific value or emission factor of the project's fuel is taken from the IPCC, the "
        "upper limit is used."
    ),
    Limit.CENTRAL: (
        "Where a calorific value or emission factor is taken from the IPCC, the central default is "
        "used, as this methodology allows."
    ),
    Limit.LOWER: (
        "Where a calorific value or emission factor is taken from the IPCC for a baseline, a "
        "benchmark or a grid's factor, the lower limit is used. The upper limit would raise the "
        "claim."
    ),
}


class FuelFactors(NamedTuple):
    """Columns of `table`. `ncv` and `coef` are per t, m3 or GJ of the row's kind; `ef` is per GJ of net heat."""

    table: Table[Need]
    ncv: Column
    coef: Column
    ef: Column
    # In GJ/t, for fuel that is not weighed. Only a programme needs it, for the upstream methane of coal.
    ncv_mass: Column


def _table(context: Context, name: str, title: str, needs: Iterable[Need]) -> Table[Need]:
    table = context.table(name, title, sorted(set(needs), key=lambda need: need.order), Subject.FACTORS)
    table.label("Fuel", lambda need: need.fuel.name)
    table.label("Year", lambda need: need.when or "all")
    table.label("In", lambda need: need.kind)
    if len({(need.limit, need.fixed) for need in table.rows}) > 1:
        table.label("IPCC figure", lambda need: _limit_words(need) or "by balance")
    return table


def _limit_words(need: Need) -> str | None:
    limit = need.fixed[0][1] if need.fixed else need.limit
    return None if limit is None else limit.words


def _averaged(table: Table[Need], deliveries: Group, value: Column, weight: Column) -> Expr:
    """The value of a fuel's only row, or the weighted mean where every delivery has both figures."""
    complete = {
        need
        for need, rows in zip(table.rows, deliveries.members, strict=True)
        if all(value.values[row] is not None and weight.values[row] is not None for row in rows)
    }
    own = InUnit(deliveries.sum(value), value.unit_name, value.symbol)
    only_row = table.only(lambda need: len(need.records) == 1, own)
    mean = deliveries.sum_of_products(value, weight) / deliveries.sum(weight)
    return first_of(only_row, table.only(complete.__contains__, mean))


def _yearly(context: Context, table: Table[Need], source: Properties, deliveries: Group) -> FuelFactors:
    weights = source.weights
    mean = partial(_averaged, table, deliveries)

    def per(kind: str, value: Expr, unit: str = _COEF_UNIT) -> Expr:
        return InUnit(table.only(lambda need: need.kind == kind, value), unit)

    def step(symbol: str, description: str, unit: str, number: int, value: Expr) -> Column:
        ref = TOOL03.part(f"data/parameter table {number}")
        return table.add(symbol, description, unit=unit, ref=ref, expr=value)

    carbon = step("w_C,i,y", "Carbon fraction", "tC/t", 2, mean(source.carbon, weights.mass))
    density = step("rho_i,y", "Density", "t/m3", 3, per(VOLUME, mean(source.density, weights.volume), "t/m3"))
    by_mass = mean(source.ncv_mass, weights.mass)
    ratio = deliveries.sum(weights.energy) / deliveries.sum(weights.billed)
    ratio = table.only(lambda need: any(record["net_gross"] for record in need.records), ratio)
    ncv = first_of(
        per(MASS, by_mass, _NCV_UNIT),
        per(VOLUME, mean(source.ncv_volume, weights.volume), _NCV_UNIT),
        per(ENERGY, first_of(mean(source.ratio, weights.billed), ratio, 1), _NCV_UNIT),
    )
    ncv = step("NCV_i,y", "Net calorific value, per unit of the readings", _NCV_UNIT, 4, ncv)
    by_mass = table.only(lambda need: context.programme and need.kind != MASS, by_mass)
    ncv_mass = step("NCV_t,i,y", "Net energy in a tonne", "GJ/t", 4, by_mass)
    ef = step("EF_CO2,i,y", "Emission factor", "tCO2/GJ", 5, mean(source.ef, weights.energy))

    per_tonne = mean(source.coef_mass, weights.mass)
    per_m3 = mean(source.coef_volume, weights.volume)
    ways = {
        coefficient_by_mass.ref: per(MASS, coefficient_by_mass(carbon)),
        coefficient_by_volume.ref: per(VOLUME, coefficient_by_volume(carbon, density)),
        rule("printed coefficients"): first_of(per(MASS, per_tonne), per(VOLUME, per_m3)),
    }
    known = first_of(*ways.values())
    option_b = table.only(lambda need: table.value(known, need) is None, coefficient_by_energy(ncv, ef))
    ways[coefficient_by_energy.ref] = option_b
    ref = "; ".join(ref for ref, way in ways.items() if way.applies)
    coef = table.add(
        "COEF_i,y", "Emission coefficient", unit=_COEF_UNIT, ref=ref, expr=first_of(known, option_b)
    )
    factors = FuelFactors(table, ncv, coef, ef, ncv_mass)
    _report(context, factors, carbon, density)
    return factors


def _report(context: Context, factors: FuelFactors, carbon: Column, density: Column) -> None:
    """Shows each row among the values applied, under the name of its fuel and year."""
    table = factors.table
    several = len({(need.limit, need.fixed) for need in table.rows}) > 1
    use = table.name.removesuffix(" factors").lower()
    for number, need in enumerate(table.rows):
        takes_ipcc = any(is_blank(record, key) for record in need.records for key in ("ncv", "ef"))
        words: list[str | None] = [need.fuel.name, need.when]
        if use != "fuel":
            words.append(use)
        if several and takes_ipcc:
            words.append(_limit_words(need))
        label = ", ".join(word for word in words if word)
        is_printed = has_coefficient(need.records[0]) and not need.by_carbon and need.kind != ENERGY
        emitted = (factors.coef, f"tCO2/{need.kind}") if is_printed else (factors.ef, "tCO2/GJ")
        for spec, column, unit in (
            (parameters.NCV, factors.ncv, f"GJ/{need.kind}"),
            (parameters.EF_CO2, *emitted),
            (parameters.CARBON, carbon, "tC/t"),
            (parameters.DENSITY, density, "t/m3"),
        ):
            shown = context.calculation.applied.get(spec.symbol, ())
            is_plain_energy = column is factors.ncv and need.kind == ENERGY and table.value(column, need) == 1
            if not is_plain_energy and all((figure.label, figure.unit) != (label, unit) for figure in shown):
                context.applied(spec, label, cell(column, number), unit)


def _by_days(context: Context, name: str, needs: Iterable[Need], yearly: FuelFactors) -> FuelFactors:
    title = "The factors of days that lie in two years of Fuels, each year weighted by its days."
    table = _table(context, f"{name} factors by days", title, needs)

    def weighted(need: Need, column: Column) -> Expr:
        return need.years.mean(lambda year: cell(column, yearly.table.index[need.in_year(year)]))

    def step(column: Column) -> Column:
        means = table.stack(f"{column.symbol}, by days", lambda need: weighted(need, column))
        ref = rule("financial years")
        return table.add(column.symbol, column.description, unit=column.unit_name, ref=ref, expr=means)

    return FuelFactors(table, *map(step, (yearly.ncv, yearly.coef, yearly.ef, yearly.ncv_mass)))


def _lacking(need: Need, source: Properties, rows: Iterable[int], with_energy: bool) -> tuple[Place, str]:
    """The cell to fill, and what to tell the user."""
    records = {row: source.table.rows[row].record for row in rows}
    is_bought = need.fuel.is_purchased
    for row, record in records.items():
        if not has_coefficient(record) and source.ef.values[row] is None:
            advice = "its supplier's under EF_CO2" if is_bought else "EF_CO2, or pick its IPCC fuel"
            return record.place("ef"), f"has no emission factor. Enter {advice}."
    for row, record in records.items():
        is_needed = with_energy or not has_coefficient(record)
        if is_needed and record["ncv"] is None and source.ncv_mass.values[row] is None:
            advice = "give its amounts as energy" if is_bought else "pick an IPCC fuel that has one"
            return record.place("ncv"), f"has no NCV. Enter it, or {advice}."
    no_density = [row for row, record in records.items() if record["density"] is None] or list(records)
    is_weighed = MASS in (need.kind, *(source.table.rows[row].given_in for row in records))
    for row in no_density:
        record = records[row]
        is_printed = source.coef_volume.values[row] is not None
        needs_ncv = with_energy if is_printed else not has_coefficient(record)
        if needs_ncv and record["ncv"] is None and not is_weighed:
            problem = "counts by its energy too" if is_printed else "is given by volume"
            advice = "never assumes a density. Enter its own NCV per m3 or litre, or its Density."
            return record.place("ncv"), f"{problem}, but the IPCC's NCV is per tonne, and xlcalc {advice}"
    problem = "is given both by volume and by mass, and xlcalc never assumes a density"
    other_way = "" if need.by_carbon else ", or give its values per the same kind of unit as the readings"
    return records[no_density[0]].place("density"), f"{problem}. Enter its Density{other_way}."


def _refuse_incomplete(
    context: Context, factors: FuelFactors, source: Properties, deliveries: Group, with_energy: bool
) -> None:
    needed = (factors.coef, factors.ncv, factors.ef) if with_energy else (factors.coef,)
    for need, rows in zip(factors.table.rows, deliveries.members, strict=True):
        for row in rows:
            delivery = source.table.rows[row]
            record = delivery.record
            if ENERGY in (need.kind, delivery.given_in) and has_coefficient(record) and record["ncv"] is None:
                message = (
                    f"{need.fuel.name} has an EF_CO2 per mass or volume, but no NCV. Its CO2 per energy is "
                    "needed here, and would be wrong if it were worked out with the IPCC's limit for the "
                    "NCV. Enter its own NCV, or give only an EF_CO2 per energy."
                )
                context.fuels.refuse_once(FUEL_PROPERTY_MISSING, need.fuel, record.place("ncv"), message)
        if any(factors.table.value(column, need) is None for column in needed):
            place, advice = _lacking(need, source, rows, with_energy)
            context.fuels.refuse_once(FUEL_PROPERTY_MISSING, need.fuel, place, f"{need.fuel.name} {advice}")


def _interpret(context: Context, needs: list[Need], source: Properties) -> None:
    if any(len(need.records) > 1 for need in needs):
        text = (
            "Each mean is weighted so that the deliveries' totals are kept: by tonnes for carbon, by GJ for the "
            "emission factor, and by the amount delivered for calorific value and density."
        )
        context.interpret("Deliveries", text, TOOL03.part("data/parameter tables 2 to 5"))
    for limit in dict.fromkeys(source.limits):
        context.interpret(
            "IPCC figures", _LIMIT_REASONS[limit], "" if limit is Limit.CENTRAL else _IPCC_TABLES
        )
    if any(need.fuel.is_purchased for need in needs):
        text = (
            "The methodology does not provide for purchased heat or cooling. It is counted as a fuel, at "
            "its supplier's emission factor, in the equations and in the size limit."
        )
        context.interpret("Purchased heat", text, rule("purchased heat"))


def fuel_factors(
    context: Context,
    needs: Iterable[Need],
    choices: Mapping[Fuel, Expr],
    *,
    with_energy: bool = True,
    name: str = "Fuel",
) -> FuelFactors:
    """A table with a row for each of `needs`. `choices` is as for `fuel_properties`."""
    needs = set(needs)
    parts = sorted({part for need in needs for part in need.parts}, key=lambda need: need.order)
    for need in parts:
        context.fuels.use(need.fuel, need.records)
    source = fuel_properties(context, name, parts, choices, with_energy)
    title = "The emission coefficient and calorific value of each fuel, averaged over its deliveries."
    table = _table(context, f"{name} factors", title, parts)
    deliveries = table.gather(source.table, by=lambda row: row.of, key=lambda need: need._replace(kind=""))
    yearly = _yearly(context, table, source, deliveries)
    _refuse_incomplete(context, yearly, source, deliveries, with_energy)
    _interpret(context, parts, source)
    return yearly if needs == set(parts) else _by_days(context, name, needs, yearly)
