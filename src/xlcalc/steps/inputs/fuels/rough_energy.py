"""A first figure for the energy in a fuel, to compare readings in different kinds of unit."""

from xlcalc.model.expressions.cases import InUnit, Nothing, first_of, scaled
from xlcalc.model.expressions.expr import Cited, Expr
from xlcalc.model.records import Record
from xlcalc.model.table import typed_cell
from xlcalc.reference.fuels import Limit
from xlcalc.steps.inputs.fuels.book import ENERGY, MASS, PER_MASS, PER_VOLUME, Fuel, is_gross, unit_kind


def rough_energy(fuel: Fuel, kind: str) -> Expr:
    """GJ in one t, m3 or GJ as read, from the fuel's first row or the IPCC's central figure.

    It only compares readings that are in different kinds of unit. It cannot use the final NCV,
    which depends on that comparison.
    """

    def typed(key: str, unit: str) -> Expr:
        record = next((record for record in fuel.records if unit_kind(record, key) == unit), None)
        if record is None:
            return Nothing(unit)
        value = typed_cell(record, key, record[f"{key}_unit"], unit)
        return scaled(value, ratio(record)) if key == "ncv" and is_gross(record) else value

    def ratio(record: Record | None) -> Expr:
        if record is None or fuel.is_purchased:
            return Nothing()
        return typed_cell(record, "net_gross", "fraction", "")

    if kind == ENERGY:
        return first_of(ratio(fuel.stated("net_gross")), 1)
    density = typed("density", "t/m3")
    per_volume = typed("ncv", PER_VOLUME)
    default = Cited(fuel.ipcc.ncv[Limit.CENTRAL]) if fuel.ipcc and fuel.ipcc.ncv else Nothing("GJ/t")
    per_mass = first_of(typed("ncv", PER_MASS), per_volume / density, default)
    return InUnit(per_mass if kind == MASS else first_of(per_volume, per_mass * density), "")
