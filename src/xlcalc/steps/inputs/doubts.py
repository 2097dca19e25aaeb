"""Doubts: figures that may be wrong. Each is priced in tonnes, and all are settled once the claim is known."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import NamedTuple

from xlcalc.model.calculation import Calculation
from xlcalc.model.cases import Nothing, first_of, less, plus
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expr import Column, Expr, Literal
from xlcalc.model.findings import Code, Effect, Finding, Place
from xlcalc.model.functions import maximum
from xlcalc.model.periods import Span
from xlcalc.model.table import Table
from xlcalc.model.texts import rule
from xlcalc.model.what_if import Edit, WhatIf
from xlcalc.schema.project import CONSERVATIVE, DOUBTFUL_READINGS
from xlcalc.steps.inputs.checks import About, Checks

REF = rule("doubts")
GIVEN_UP = DeviationKind("Doubt given up", "given up", REF)
# The smallest doubts need no explanation while together they are under this share of the claim.
SMALL_SHARE = 0.01
# Less than this shows as 0.00.
_LEAST_TONNES = 0.005


@dataclass(frozen=True, eq=False)
class Doubt:
    """A figure that may be wrong. Give either `by_year` or `edit`, from which its tonnes are worked out."""

    code: Code
    place: Place
    # What was found and what to do, each in whole sentences. The tonnes go between them.
    found: str
    advice: str
    about: About
    # For a doubt without days: how much less the claim of each calendar year would be, as single values in
    # tCO2. They are deducted if it is given up.
    by_year: Mapping[int, Expr] | None = None
    # Gives the cells as they would be without the doubt. It is called after the last step.
    edit: Callable[[], Edit] | None = None
    # The days that are filled if it is given up. With neither these nor `by_year`, it cannot be given up.
    days: Span | None = None
    # It is not mentioned at all unless its tonnes are over this share of the claim.
    only_above: float | None = None
    # Codes under which earlier releases raised it. An explanation under one of them still answers it.
    former_codes: tuple[Code, ...] = ()

    @property
    def key(self) -> Hashable:
        """The same in each pass over one workbook."""
        return self.code, self.place, self.about, self.days


class Ruling(NamedTuple):
    """What was decided about one doubt. Its tonnes are below 0 if it lowers the claim."""

    tonnes: float
    is_small: bool = False
    is_given_up: bool = False


Rulings = Mapping[Hashable, Ruling]


class Doubts:
    """Collects the doubts of one pass over a workbook.

    Which doubts are given up is known only after the claim. The calculation then runs a second time, with
    the `earlier` rulings.
    """

    def __init__(self, calculation: Calculation, checks: Checks, earlier: Rulings) -> None:
        self._calculation = calculation
        self._checks = checks
        self._earlier = earlier
        self._doubts: dict[Hashable, Doubt] = {}
        self._deducted: dict[Doubt, Expr] = {}
        self.rulings: dict[Hashable, Ruling] = {}

    def add(self, doubt: Doubt) -> None:
        """Raises a doubt. One with `by_year` must be raised before the years are credited."""
        self._doubts.setdefault(doubt.key, doubt)

    def is_given_up(self, doubt: Doubt) -> bool:
        """Whether the step that raised this doubt must fill its days."""
        ruling = self._earlier.get(doubt.key)
        return ruling is not None and ruling.is_given_up

    @property
    def need_another_pass(self) -> bool:
        return not self._earlier and any(ruling.is_given_up for ruling in self.rulings.values())

    def deduction(self, years: Table[int]) -> Column:
        """Adds to `years` the line of the doubts without days that are given up. It is empty if none is."""
        rows = [
            (doubt, year)
            for year in years.rows
            for doubt in self._doubts.values()
            if doubt.by_year and year in doubt.by_year and self.is_given_up(doubt)
        ]
        total: Expr = Nothing("tCO2")
        if rows:
            title = "The tonnes of each doubt that the participant gives up, where it has no days to fill."
            table = self._calculation.table("Doubts given up", title, rows)
            table.label("Year", lambda row: row[1])
            table.label("Finding", lambda row: str(row[0].code))
            table.label("Applies to", lambda row: row[0].about[0])
            at_stake = table.stack("tonnes in doubt", lambda row: (row[0].by_year or {})[row[1]], "tCO2")
            tonnes = table.add("dER_d", "Given up", unit="tCO2", ref=REF, expr=maximum(0, at_stake))
            for doubt in dict.fromkeys(doubt for doubt, _ in rows):
                own = {(doubt, year) for year in years.rows}
                self._deducted[doubt] = table.those(own.__contains__).sum(tonnes)
            total = first_of(years.gather(table, by=lambda row: row[1]).sum(tonnes), 0)
        return years.add("dER_doubt", "Doubts given up", unit="tCO2", ref=REF, expr=total)

    @cached_property
    def _totals(self) -> dict[str, Expr]:
        return {column.key: column.total for column in self._calculation.by_year}

    @property
    def _is_tool(self) -> bool:
        return "reductions" not in self._totals

    @cached_property
    def _what_if(self) -> WhatIf:
        """The claim before any cap. For a tool it is what its emissions would add to a claim."""
        totals = self._totals
        if not self._is_tool:
            return WhatIf(totals["reductions"])
        emitted = (totals[key] for key in ("project", "leakage") if key in totals)
        return WhatIf(reduce(less, emitted, totals.get("baseline", Literal(0, "tCO2"))))

    @cached_property
    def _size_of_claim(self) -> float:
        whole = plus(*self._totals.values()) if self._is_tool else self._totals["reductions"]
        return abs(float(whole.value))

    def tonnes_lost_by(self, edit: Edit) -> float:
        """How much less the claim would be after `edit`, or how much higher a tool's emissions.

        It can be asked only once the years are credited.
        """
        return -self._what_if.change(edit) + 0.0

    def _price(self, doubt: Doubt) -> float:
        if doubt.key in self._earlier:
            return self._earlier[doubt.key].tonnes
        if doubt.by_year is not None:
            return float(sum(tonnes.value or 0 for tonnes in doubt.by_year.values()))
        assert doubt.edit, "a doubt needs by_year or edit"
        return self.tonnes_lost_by(doubt.edit())

    def _answered_code(self, doubt: Doubt) -> Code | None:
        codes = (doubt.code, *doubt.former_codes)
        return next((code for code in codes if self._checks.explanation_of(code, doubt.about)), None)

    def _rule(self, tonnes: Mapping[Doubt, float]) -> None:
        gives_up = self._calculation.inputs.project[DOUBTFUL_READINGS.key] == CONSERVATIVE
        room = SMALL_SHARE * self._size_of_claim
        for doubt in sorted(tonnes, key=lambda doubt: (round(tonnes[doubt], 9), doubt.found)):
            at_stake = tonnes[doubt]
            if doubt.key in self._earlier:
                ruling = self._earlier[doubt.key]
            elif self._answered_code(doubt):
                ruling = Ruling(at_stake)
            elif round(at_stake, 9) <= 0 or round(at_stake - room, 9) < 0:
                ruling = Ruling(at_stake, is_small=True)
                room -= max(0, at_stake)
            else:
                can_be = doubt.days is not None or doubt.by_year is not None
                ruling = Ruling(at_stake, is_given_up=gives_up and can_be and not self._earlier)
            self.rulings[doubt.key] = ruling

    def _cost(self, tonnes: float) -> str:
        if abs(tonnes) < _LEAST_TONNES:
            return f"It makes almost no difference to the {'emissions' if self._is_tool else 'claim'}."
        size = f"{abs(tonnes):,.0f} t" if abs(tonnes) >= 100 else f"{abs(tonnes):,.2f} t"
        if self._is_tool and "baseline" not in self._totals:
            return f"If it is wrong, the emissions are about {size} too {'low' if tonnes > 0 else 'high'}."
        return f"If it is wrong, the claim is about {size} too {'high' if tonnes > 0 else 'low'}."

    def _report(self, doubt: Doubt, ruling: Ruling) -> None:
        message = f"{doubt.found} {self._cost(ruling.tonnes)}"
        answered = self._answered_code(doubt)
        if ruling.is_given_up:
            message += f' These tonnes are given up, as {DOUBTFUL_READINGS.header} is "{CONSERVATIVE}".'
            if doubt in self._deducted:
                tonnes = self._deducted[doubt]
                self._calculation.deviations.append(
                    Deviation(GIVEN_UP, doubt.about[0] or "", None, doubt.found, tonnes)
                )
        elif answered:
            self._checks.needs_explaining(answered, doubt.place, message, doubt.about, tonnes=ruling.tonnes)
            return
        elif ruling.is_small:
            message += f" {doubt.advice} It needs no explanation."
        else:
            message += f" {doubt.advice}"
            otherwise = ""
            if (doubt.days is not None or doubt.by_year is not None) and not self._earlier:
                otherwise = (
                    f'To give these tonnes up instead, set {DOUBTFUL_READINGS.header} to "{CONSERVATIVE}".'
                )
            self._checks.needs_explaining(
                doubt.code, doubt.place, message, doubt.about, tonnes=ruling.tonnes, otherwise=otherwise
            )
            return
        note = Finding(str(doubt.code), Effect.NOTE, doubt.place, message, tonnes=ruling.tonnes)
        self._calculation.findings.add(note)

    def _is_worth_telling(self, doubt: Doubt, tonnes: float) -> bool:
        if doubt.only_above is None or doubt.key in self._earlier:
            return True
        return round(tonnes - doubt.only_above * self._size_of_claim, 9) > 0

    def settle(self) -> None:
        """Makes each doubt a note, asks for its explanation, or gives it up. Also prices the deviations."""
        calculation = self._calculation
        if calculation.findings.has_errors or not self._totals:
            self._report_without_tonnes()
            return
        prices = {doubt: self._price(doubt) for doubt in self._doubts.values()}
        tonnes = {doubt: price for doubt, price in prices.items() if self._is_worth_telling(doubt, price)}
        self._rule(tonnes)
        for doubt in tonnes:
            self._report(doubt, self.rulings[doubt.key])
        calculation.deviations[:] = [
            one
            if one.without is None
            else replace(one, tonnes=self.tonnes_lost_by(one.without), without=None)
            for one in calculation.deviations
        ]

    def _report_without_tonnes(self) -> None:
        """After an error there is no claim to price a doubt by, but it may show the error's cause."""
        for doubt in self._doubts.values():
            if doubt.only_above is None and not self._answered_code(doubt):
                note = Finding(str(doubt.code), Effect.NOTE, doubt.place, f"{doubt.found} {doubt.advice}")
                self._calculation.findings.add(note)
