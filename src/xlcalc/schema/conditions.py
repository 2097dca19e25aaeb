"""The attestations that several methodologies share."""

from xlcalc.model.findings import Effect
from xlcalc.schema.spec import Condition, Extra


def _open(code: str, statement: str, ref: str) -> Condition:
    """One that can be put right: until then the result is not ready."""
    return Condition(code, statement, ref, Effect.NOT_READY)


def _programme(code: str, statement: str, ref: str = "Annex 1") -> Condition:
    return Condition(code, statement, ref, Effect.NOT_READY, (Extra.PROGRAMME,))


GENERAL = (
    _open(
        "GEN-1",
        "Every kind of energy that each building or farm uses is entered, purchased heat and own renewables too",
        "project boundary",
    ),
    _open(
        "GEN-2",
        "No equipment came from or went to another activity, unless it is entered as leakage",
        "leakage",
    ),
    Condition("GEN-3", "The PDD shows that the project is additional", "TOOL21, or TOOL19 at microscale"),
)

SCRAPPING = _programme(
    "POA-1",
    "An independent party verified the scrapping of any replaced equipment",
    "conditions for programmes",
)
NATIONAL_UPSTREAM = _programme("POA-2", "National upstream factors are entered wherever reliable ones exist")
RECENT_GAS_SYSTEM = _programme(
    "POA-3",
    "Gas marked USA and Canada is used there, or comes through a recent, internationally standard system",
)
KYOTO_SHARE = _programme("POA-4", "Any Annex I share counts only countries that ratified the Kyoto Protocol")
PROGRAMME = (SCRAPPING, NATIONAL_UPSTREAM, RECENT_GAS_SYSTEM, KYOTO_SHARE)

FUEL_METERS = _open(
    "FUEL-1",
    "Any fuel meters are fitted, serviced and calibrated to the maker's instructions and to a standard",
    "TOOL03, paragraph 9",
)
FUEL_RECORDS = _open(
    "FUEL-2",
    "Any fuel records are kept electronically until two years after crediting ends",
    "TOOL03, paragraph 10",
)
RULER_GAUGES = _open(
    "FUEL-3",
    "Any ruler gauge belongs to its daily tank, has a log book and is calibrated every year",
    "TOOL03, data/parameter table 1",
)
LABORATORIES = _open(
    "FUEL-4",
    "Any laboratory that tested the fuel meets ISO 17025 or a like standard",
    "TOOL03, data/parameter tables 2 and 4",
)
OPTION_A_PREFERRED = _open(
    "FUEL-5", "A carbon fraction is entered for every fuel that has a known one", "TOOL03, paragraph 8"
)
STOCK_BALANCE = _open(
    "FUEL-6",
    "Any stored fuel was balanced each year against purchases and stocks, on Fuel stock or elsewhere",
    "TOOL03, data/parameter table 1",
)
FUEL = (FUEL_METERS, FUEL_RECORDS, RULER_GAUGES, LABORATORIES, OPTION_A_PREFERRED, STOCK_BALANCE)
