"""The fuels of the Fuels sheet, and their rows by year."""

from collections.abc import Iterator
from functools import cached_property

from xlcalc.model import units
from xlcalc.model.findings import Code, Findings, Place
from xlcalc.model.groups import grouped
from xlcalc.model.names import did_you_mean, fold, joined_names
from xlcalc.model.periods import Span, Year
from xlcalc.model.records import InputSheet, Record
from xlcalc.reference.fuels import BIOFUEL, EVERYDAY_NAMES, FUEL_TYPES, IpccFuel
from xlcalc.schema.findings.fuels import NET_GROSS_UNUSED
from xlcalc.schema.findings.metering import ITEM_UNKNOWN
from xlcalc.schema.sheets.fuels import GROSS
from xlcalc.steps.inputs.schedule import Schedule

MASS, VOLUME, ENERGY = "t", "m3", "GJ"
FUEL_KINDS = (MASS, VOLUME, ENERGY)
PER_MASS, PER_VOLUME = "GJ/t", "GJ/m3"
CO2_PER_ENERGY, CO2_PER_MASS, CO2_PER_VOLUME = "tCO2/GJ", "tCO2/t", "tCO2/m3"

# For each value with a unit beside it: the units that it may convert to, and how to say so.
MEASURES = {
    "delivered": (FUEL_KINDS, "a mass, a volume or an energy"),
    "ncv": ((PER_MASS, PER_VOLUME), "energy per mass or per volume, such as GJ/t"),
    "ef": ((CO2_PER_ENERGY, CO2_PER_MASS, CO2_PER_VOLUME), "CO2 per energy, mass or volume, such as tCO2/GJ"),
    "density": (("t/m3",), "mass per volume, such as kg/L"),
}
_IPCC_BY_NAME = {
    fold(name): FUEL_TYPES[EVERYDAY_NAMES.get(name, name)] for name in (*FUEL_TYPES, *EVERYDAY_NAMES)
}
# The values that purchased heat and a biofuel cannot have.
NOT_TYPED = {"heat": ("carbon",), "biomass": ("carbon", "ef")}


def unit_kind(record: Record, key: str) -> str | None:
    """The unit of the equations that this row's `key` converts to, if it has that value."""
    if record[key] is None or record[f"{key}_unit"] is None:
        return None
    return units.kind_of(record[f"{key}_unit"], MEASURES[key][0])


def has_coefficient(record: Record) -> bool:
    """Whether a row gives the CO2 of a mass or volume itself, by a carbon fraction or as documents print it."""
    return record["carbon"] is not None or unit_kind(record, "ef") in (CO2_PER_MASS, CO2_PER_VOLUME)


def is_blank(record: Record, key: str) -> bool:
    """Whether a row leaves its NCV or its emission factor to the IPCC."""
    return record[key] is None and (key == "ncv" or record["carbon"] is None)


def is_gross(record: Record) -> bool:
    """Whether a row of Fuels gives its values on gross heat."""
    return bool(record["basis"] == GROSS)


class Fuel:
    """The rows of Fuels that have one name."""

    def __init__(self, rows: list[Record], findings: Findings, period: Span | None) -> None:
        self._findings = findings
        self.first = rows[0]
        self.name: str = self.first["fuel"]
        self.by_year: dict[Year | None, list[Record]] = grouped(rows, lambda record: record["year"])
        self.schedule = Schedule(self.by_year, period)
        self.records = [record for alike in self.by_year.values() for record in alike]
        # One of its rows has an error, so that whatever else it lacks is not reported too.
        self.flawed = any(record.unreadable for record in rows)

    def refuse(self, code: Code, place: Place, message: str) -> None:
        self.flawed = True
        self._findings.report(code, place, message)

    @cached_property
    def ipcc(self) -> IpccFuel | None:
        """The one picked, or else the one that its name means, if its own values do not contradict that."""
        if stated := self.stated("ipcc"):
            return FUEL_TYPES[stated["ipcc"]]
        named = _IPCC_BY_NAME.get(fold(self.name))
        if named and any(record[key] for record in self.records for key in NOT_TYPED.get(named.state, ())):
            return None
        return named

    @property
    def is_purchased(self) -> bool:
        """Heat or cooling that is bought, and counts as a fuel."""
        return self.ipcc is not None and self.ipcc.state == "heat"

    @property
    def is_biofuel(self) -> bool:
        return self.ipcc is not None and self.ipcc.name == BIOFUEL

    def stated(self, key: str) -> Record | None:
        """The first row that fills a column which holds for the whole fuel."""
        return next((record for record in self.records if record[key] is not None), None)


class FuelBook:
    """The fuels by name, and a record of which of their rows the calculation has used."""

    def __init__(self, sheet: InputSheet, findings: Findings, period: Span | None) -> None:
        self._findings = findings
        self.sheet = sheet
        named = grouped((row for row in sheet if row["fuel"] is not None), lambda row: fold(row["fuel"]))
        self._fuels = {name: Fuel(rows, findings, period) for name, rows in named.items()}
        self._burnt: set[Fuel] = set()
        self._used: dict[Record, Fuel] = {}
        self._ratios_used: set[Record] = set()

    def __iter__(self) -> Iterator[Fuel]:
        return iter(self._fuels.values())

    def find(self, name: str) -> Fuel | None:
        """By the user's name for it, or by another everyday name for the same fuel."""
        if fuel := self._fuels.get(fold(name)):
            return fuel
        meant = _IPCC_BY_NAME.get(fold(name))
        alike = [fuel for key, fuel in self._fuels.items() if meant and _IPCC_BY_NAME.get(key) is meant]
        return alike[0] if len(alike) == 1 and sum(fuel.ipcc is meant for fuel in self) == 1 else None

    def require(self, name: str, place: Place) -> Fuel | None:
        """Like `find`, with an error at `place` for a fuel that is not listed."""
        fuel = self.find(name)
        if fuel is None and not self.sheet.unreadable:
            advice = did_you_mean(name, (known.name for known in self)) or " Add the fuel there."
            self._findings.report(ITEM_UNKNOWN, place, f'"{name}" is not on Fuels.{advice}')
        return fuel

    def require_all(self, typed: str, place: Place) -> list[Fuel | None]:
        """The fuels of a cell that may join several with +, which may also be part of one's name."""
        names = [typed] if self.find(typed) else joined_names(typed) or [typed]
        return [self.require(name, place) for name in names]

    def use(self, fuel: Fuel, records: list[Record]) -> None:
        self._burnt.add(fuel)
        self._used.update(dict.fromkeys(records, fuel))

    def unused(self) -> list[Fuel]:
        return [fuel for fuel in self if fuel not in self._burnt]

    def use_ratio(self, record: Record) -> None:
        self._ratios_used.add(record)

    def close(self) -> None:
        """Warns of each ratio that converted nothing, once every step has had its turn."""
        for record, fuel in self._used.items():
            if record["net_gross"] not in (None, 1) and record not in self._ratios_used and not fuel.flawed:
                why = (
                    "purchased heat or cooling counts as it is metered. Clear it."
                    if fuel.is_purchased
                    else "nothing is given in energy. If this row's NCV and EF_CO2 are gross, enter gross under "
                    "Calorific basis. Otherwise clear the ratio."
                )
                message = f"The Net/gross ratio of {fuel.name} is not used, since {why}"
                self._findings.report(NET_GROSS_UNUSED, record.place("net_gross"), message)

    def refuse_once(self, code: Code, fuel: Fuel, place: Place, message: str) -> None:
        """An error, unless the fuel has one already, from which this might follow."""
        if not fuel.flawed:
            fuel.refuse(code, place, message)
