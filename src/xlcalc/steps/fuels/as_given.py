"""Whether a fuel's amounts and its properties are on the same footing: net heat, and like cubic metres."""

from collections.abc import Iterable

from xlcalc.model import units
from xlcalc.model.findings import Findings
from xlcalc.model.records import Record
from xlcalc.model.texts import rule
from xlcalc.model.unit_names import gas_conditions
from xlcalc.schema.findings import fuels as found
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.fuels.book import (
    CO2_PER_VOLUME,
    ENERGY,
    PER_VOLUME,
    VOLUME,
    Fuel,
    is_gross,
    unit_kind,
)
from xlcalc.steps.inputs.fuels.needs import Need

# Gas bills in these units usually state gross heat.
_GROSS_UNITS = ("therm", "Btu", "kBtu", "MMBtu", "Wh", "kWh", "MWh", "GWh")


def _require_ratio(context: Context, fuel: Fuel, record: Record, typed: str, strict: bool) -> None:
    context.fuels.use_ratio(record)
    text = "Fuel that is given as energy is multiplied by its net/gross ratio."
    context.interpret("Fuel in energy units", text, rule("gross heat"))
    if not record.lacks("net_gross") or fuel.flawed:
        return
    may_be_gas = fuel.ipcc is None or fuel.ipcc.state == "gas"
    is_likely_gross = may_be_gas and (strict or any(units.factor(typed, name) == 1 for name in _GROSS_UNITS))
    place = record.place("net_gross")
    message = (
        f"{fuel.name} is given in {typed}, which may be gross heat. Enter its Net/gross ratio on Fuels: 1 if the "
        "figures are net; if they are gross, about 0.9 for gas and 0.95 for oil or coal."
    )
    message += "" if "net_gross" in record.sheet.letters else " Add that column."
    if is_likely_gross or fuel.stated("net_gross"):
        context.fuels.refuse_once(found.NET_GROSS_MISSING, fuel, place, message)
    else:
        context.findings.report(found.NET_GROSS_UNSTATED, place, message)


def _question_gross(context: Context, fuel: Fuel, record: Record) -> None:
    context.fuels.use_ratio(record)
    text = (
        "Where Calorific basis is gross, the heat value is multiplied by the net/gross ratio, and an emission "
        "factor per energy is divided by it, as is a candidate boiler's efficiency. The CO2 stays the same."
    )
    context.interpret("Gross heat", text, rule("gross heat"))
    if record["net_gross"] == 1:
        message = f"The values of {fuel.name} are gross, but a ratio of 1 leaves them as they are."
        about = fuel.name, record["year"]
        context.checks.needs_explaining(found.GROSS_AS_NET, record.place("net_gross"), message, about)


def check_as_given(context: Context, uses: Iterable[tuple[Need, str | None]], strict: bool = False) -> None:
    """`uses` are rows of factors, each with a unit that an amount of its fuel is given in, if there is one.

    With `strict`, gas in any unit of energy is an error without its ratio.
    """
    parts = ((part, typed) for whole, typed in dict.fromkeys(uses) for part in whole.parts)
    for need, typed in dict.fromkeys(parts):
        if need.fuel.is_purchased:
            continue
        for record in need.records:
            if typed and need.kind == VOLUME:
                _compare_volumes(context.findings, need.fuel, record, typed)
            if typed and need.kind == ENERGY:
                _require_ratio(context, need.fuel, record, typed, strict)
            elif len(need.records) > 1 and unit_kind(record, "delivered") == ENERGY:
                _require_ratio(context, need.fuel, record, record["delivered_unit"], strict)
            if is_gross(record):
                _question_gross(context, need.fuel, record)


def _compare_volumes(findings: Findings, fuel: Fuel, record: Record, read_in: str) -> None:
    by_volume = ("ncv", PER_VOLUME), ("ef", CO2_PER_VOLUME)
    keys = [key for key, unit in by_volume if unit_kind(record, key) == unit]
    for key in keys or ["density"]:
        given_in = record[f"{key}_unit"]
        if record[key] is None or given_in is None or gas_conditions(read_in) == gas_conditions(given_in):
            continue
        place = record.place(f"{key}_unit")
        facts = f"{fuel.name} is read in {read_in}, but its {record.sheet.headers[key]} is in {given_in}."
        if None in (gas_conditions(read_in), gas_conditions(given_in)):
            advice = (
                "Both are taken to be at the same temperature and pressure; if they are not, convert one."
            )
            findings.report(found.GAS_VOLUME_UNSTATED, place, f"{facts} {advice}")
        else:
            advice = (
                "A normal cubic metre (0 °C) holds about 5.5% more gas than a standard one (15 °C), and xlcalc "
                "does not correct for that. Convert one, and write both alike."
            )
            findings.report(found.GAS_VOLUME_DIFFERS, place, f"{facts} {advice}")
