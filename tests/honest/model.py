"""What an honest project consists of."""

import random
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from honest.days import DAY, Calendar, Days, months_later

OPTION_1, OPTION_2, OPTION_3 = "AMS-II.E option 1", "AMS-II.E option 2", "AMS-II.E option 3"
VERSION_10, FARMS, PLANT, TOOL03, TOOL05 = "AMS-II.E 10", "AMS-II.F", "AMS-II.H", "TOOL03", "TOOL05"
OWN_BASELINE = (OPTION_1, VERSION_10, FARMS)
BENCHMARKED = (OPTION_2, OPTION_3)

ELECTRICITY, SOLAR, EXPORTED = "Electricity", "Solar electricity", "Exported electricity"
POWER_OUT, HEAT_OUT, COOLING_OUT = "Electricity output", "Heat output", "Cooling output"


class Fuel(NamedTuple):
    ipcc: str
    # What it is measured in, the GJ in one of those, and the tCO2 in a GJ.
    measure: str
    heat: float
    factor: float


FUELS = {
    "Gas": Fuel("Natural Gas", "m3", 0.036, 0.056),
    "Oil": Fuel("Gas/Diesel Oil", "L", 0.036, 0.074),
    "LPG": Fuel("Liquefied Petroleum Gases", "kg", 0.047, 0.063),
    "Coal": Fuel("Other Bituminous Coal", "kg", 0.025, 0.095),
}


@dataclass
class Entry:
    """A supply as it is written down: its rows, and all that they tell."""

    form: str
    # Rows of Readings, and of Fuel stock, by header.
    rows: list[dict]
    # Each run of days, with the amount that the rows give it.
    amounts: list[tuple[Days, float]] = field(default_factory=list)
    stocks: list[dict] = field(default_factory=list)
    # The amounts are what was burnt between two counts of the stock, not what a meter showed.
    from_stock: bool = False
    loads: dict[date, float] = field(default_factory=dict)
    # In an estimate, the amount for every year.
    each_year: float | None = None


@dataclass
class Supply:
    """One item of one unit. Electricity is in kWh, heat in GJ, and a fuel in its own measure."""

    item: str
    # What was really used on each day.
    truth: dict[date, float]
    has_baseline: bool = True
    has_period: bool = True
    # How the baseline and the period are written down. Both are one Entry if its rows run through.
    before: Entry | None = None
    after: Entry | None = None

    @property
    def measure(self):
        if self.item in FUELS:
            return FUELS[self.item].measure
        return "GJ" if self.item == HEAT_OUT else "kWh"

    @property
    def entries(self):
        if self.before is self.after:
            return [self.before]
        return [entry for entry in (self.before, self.after) if entry]

    def used(self, days):
        return sum(self.truth[day] for day in days.each())


@dataclass(eq=False)
class Unit:
    """A building, a farm, a piece of equipment or a process."""

    name: str
    # Its Type on Buildings or Farms, or its Kind on Equipment.
    kind: str
    supplies: list[Supply]
    # The days for which it is credited, and the day from which it uses less.
    period: Days
    changed_on: date
    # Floor area in m2, or a farm's hectares in the baseline.
    area: float = 0
    is_home: bool = False
    # By year: a home's occupants, and a farm's hectares and tonnes harvested.
    occupants: dict[Days, float] = field(default_factory=dict)
    hectares: dict[Days, float] = field(default_factory=dict)
    harvest: dict[Days, float] = field(default_factory=dict)
    # Panels without a meter, in kW.
    panels: float = 0
    # In a sample: its name, and the number of buildings that each of its own stands for.
    group: str | None = None
    stands_for: float = 1
    # The last day on which old equipment would still have run.
    service_end: date = date(2040, 12, 31)

    def supply(self, item):
        return next((supply for supply in self.supplies if supply.item == item), None)

    @property
    def fuels(self):
        return [supply for supply in self.supplies if supply.item in FUELS]


@dataclass
class Story:
    seed: int
    method: str
    calendar: Calendar
    baseline: Days
    start: date
    period: Days
    is_estimate: bool
    units: list[Unit] = field(default_factory=list)
    # By year: the grid's tCO2/MWh, and what each fuel's heat value and emission factor are multiplied by.
    grid_factor: dict[Days, float] = field(default_factory=dict)
    heat_drift: dict[Days, float] = field(default_factory=dict)
    factor_drift: dict[Days, float] = field(default_factory=dict)
    losses: float = 0
    # By meter, where its calibration runs out within the period.
    calibrated_until: dict[str, date] = field(default_factory=dict)
    has_months_across: bool = False
    # The names of the forms that its series may not take.
    barred_forms: set[str] = field(default_factory=set)
    # The support.projects.Project, once it is filled in, and the text of any files that lie beside it.
    workbook: object = None
    files: dict[str, str] = field(default_factory=dict)
    # The names of the features that it has.
    features: list[str] = field(default_factory=list)
    # The codes of findings that the manual raises for such a project. Any other warning is a false alarm.
    may_ask: set[str] = field(default_factory=set)
    # Where a rule only bounds the result: the tonnes by which it may be below and above the expected total.
    may_be_lower: float = 0
    may_be_higher: float = 0

    def chance(self, *purpose):
        """Dice of their own for each purpose, so that a new feature leaves all other draws as they were."""
        return random.Random(repr((self.seed, *purpose)))

    @property
    def all_days(self):
        """Every day that a reading may touch."""
        first = self.calendar.year_of(self.baseline.first).first
        return Days(months_later(first, -2), months_later(self.period.last.replace(day=1), 14) - DAY)

    @property
    def years(self):
        return self.calendar.years(self.all_days)

    @property
    def credited(self):
        """The units that have readings in the period."""
        return [unit for unit in self.units if any(supply.has_period for supply in unit.supplies)]

    def __str__(self):
        forms = sorted({entry.form for unit in self.units for one in unit.supplies for entry in one.entries})
        purpose = "estimate" if self.is_estimate else "monitored"
        return (
            f"seed {self.seed}: {self.method}, {purpose}, years from month {self.calendar.first_month}, "
            f"{self.period.first} to {self.period.last}; {', '.join(forms)}; {', '.join(self.features)}"
        )
