"""Fuels."""

from xlcalc.schema.findings.effects import error, explain, not_ready, note, warning

FUEL_VALUE_ZERO = error("fuel-value-zero", "A property or delivery is 0. Enter it, or leave it blank.")
FUEL_PROPERTY_MISSING = error(
    "fuel-property-missing", "An NCV, factor or density is needed and has no default. Enter it."
)
FUEL_YEAR_MISSING = error(
    "fuel-year-missing",
    "No row on Fuels applies to a year in which the fuel is burnt. Add one, or leave Year blank.",
)
DELIVERY_INCOMPLETE = error(
    "delivery-incomplete", "One of several deliveries lacks its size or its carbon fraction. Enter it."
)
NET_GROSS_MISSING = error(
    "net-gross-missing",
    "Gas given as heat, or a row on the gross basis, has no Net/gross ratio. Enter about 0.9, or 1 for net heat.",
)
NET_GROSS_UNSTATED = not_ready(
    "net-gross-unstated", "A fuel given in energy has no Net/gross ratio. Enter it, or 1 for net heat."
)
NET_GROSS_UNUSED = warning(
    "net-gross-unused",
    "A Net/gross ratio is entered, but is not used. If the row's values are gross, set its Calorific basis.",
)
GROSS_AS_NET = explain(
    "gross-as-net", "A row on the gross basis has a ratio of 1. Enter the fuel's true ratio."
)
FUEL_NOT_ALLOWED = error(
    "fuel-not-allowed",
    "A biofuel is used outside a grid's plants, or a cell does not fit biofuel or purchased heat. Correct it.",
)
GAS_VOLUME_DIFFERS = not_ready(
    "gas-volume-differs",
    "A gas is read in Nm3 and its NCV or density is per Sm3, or the reverse. Convert one, and write both "
    "alike.",
)
GAS_VOLUME_UNSTATED = note(
    "gas-volume-unstated",
    "A gas's readings or its NCV are in plain m3, and the other in Nm3 or Sm3. Both are taken at the same "
    "temperature and pressure. If they are not, convert one.",
)
IPCC_FUEL_MISSING = not_ready(
    "ipcc-fuel-missing", "There is no IPCC fuel to check the values against. Pick the nearest."
)
IPCC_FUEL_BY_NAME = note("ipcc-fuel-by-name", "The IPCC fuel was taken from the fuel's name.")
SOURCE_CLASS_MISSING = not_ready(
    "source-class-missing", "Source class is blank. Say where the values come from."
)
SOURCE_CLASS_NOT_ALLOWED = explain(
    "source-class-not-allowed",
    "TOOL03 does not allow that source for that value. Clear the value, or explain it as a deviation.",
)
EMISSIONS_WITHOUT_GENERATION = error(
    "emissions-without-generation",
    "A plant has emissions or fuel, but generates 0. Enter the generation, or make both 0.",
)
MOISTURE_WRONG = error(
    "moisture-wrong",
    "A moisture is impossible, only one of the two moistures is given, or only some of a fuel's rows have "
    "them. Enter both on each row.",
)
MOISTURE_UNUSED = warning(
    "moisture-unused",
    "Moisture converts only a carbon fraction and an NCV per mass. Enter other values for the fuel as it is weighed.",
)
COLUMN_OF_MOISTURE = explain(
    "column-of-moisture",
    "A column of your own gives a moisture, and is not used. If the values are for a dried sample, use the two "
    "columns of moisture on Fuels.",
)
MOISTURE_AS_FRACTION = explain(
    "moisture-as-fraction",
    "A solid fuel is weighed with under 1% of water, so its moistures may have been typed as fractions. Enter 15 for 15%.",
)
LOTS_EXCEED_READINGS = explain(
    "lots-exceed-readings",
    "The lots on Fuels are over a tenth more than the readings and the rise in stock. Add the missing readings or "
    "the stocks.",
)
BASELINE_STOCK_MISSING = explain(
    "baseline-stock-missing",
    "Fuel that was in stock after the baseline period counts as burnt in it. Enter the baseline's stocks on Fuel stock.",
)
FUEL_FACTOR_FELL = explain(
    "fuel-factor-fell",
    "Over a quarter of the reductions come only from a lower factor or calorific value than in the baseline. Check "
    "the values of both periods.",
)
