"""The attestations that several methodologies share."""

from xlcalc.model.findings import Effect
from xlcalc.schema.spec import Condition, Extra

_OPEN = Effect.NOT_READY
_PROGRAMME = (Extra.PROGRAMME,)

ALL_CARRIERS = Condition(
    "GEN-1",
    "Every kind of energy that each unit uses is entered, purchased heat and own renewables too",
    "project boundary",
    _OPEN,
)
TRANSFERS = Condition(
    "GEN-2",
    "No equipment came from or went to another activity, unless it is entered as leakage",
    "leakage",
    _OPEN,
)
ADDITIONAL = Condition(
    "GEN-3", "The PDD shows that the project is additional", "TOOL21, or TOOL19 at microscale"
)
GENERAL = (ALL_CARRIERS, TRANSFERS, ADDITIONAL)

SCRAPPING = Condition(
    "POA-1",
    "An independent party verified the scrapping of any replaced equipment",
    "conditions for programmes",
    _OPEN,
    _PROGRAMME,
)
NATIONAL_UPSTREAM = Condition(
    "POA-2",
    "National upstream factors are entered wherever reliable ones exist",
    "Annex 1",
    _OPEN,
    _PROGRAMME,
)
RECENT_GAS_SYSTEM = Condition(
    "POA-3",
    "Gas marked USA and Canada is used there, or comes through a recent, internationally standard system",
    "Annex 1",
    _OPEN,
    _PROGRAMME,
)
KYOTO_SHARE = Condition(
    "POA-4",
    "Any Annex I share counts only countries that ratified the Kyoto Protocol",
    "Annex 1",
    _OPEN,
    _PROGRAMME,
)
PROGRAMME = (SCRAPPING, NATIONAL_UPSTREAM, RECENT_GAS_SYSTEM, KYOTO_SHARE)

FUEL_METERS = Condition(
    "FUEL-1",
    "Any fuel meters are fitted, serviced and calibrated to the maker's instructions and to a standard",
    "TOOL03, paragraph 9",
    _OPEN,
)
FUEL_RECORDS = Condition(
    "FUEL-2",
    "Any fuel records are kept electronically until two years after crediting ends",
    "TOOL03, paragraph 10",
    _OPEN,
)
RULER_GAUGES = Condition(
    "FUEL-3",
    "Any ruler gauge belongs to its daily tank, has a log book and is calibrated every year",
    "TOOL03, table 1",
    _OPEN,
)
LABORATORIES = Condition(
    "FUEL-4",
    "Any laboratory that tested the fuel meets ISO 17025 or a like standard",
    "TOOL03, tables 2 and 4",
    _OPEN,
)
OPTION_A_PREFERRED = Condition(
    "FUEL-5", "A carbon fraction is entered for every fuel that has a known one", "TOOL03, paragraph 8", _OPEN
)
STOCK_BALANCE = Condition(
    "FUEL-6",
    "Any stored fuel was balanced each year against purchases and stocks, on Fuel stock or elsewhere",
    "TOOL03, table 1",
    _OPEN,
)
FUEL = (FUEL_METERS, FUEL_RECORDS, RULER_GAUGES, LABORATORIES, OPTION_A_PREFERRED, STOCK_BALANCE)
