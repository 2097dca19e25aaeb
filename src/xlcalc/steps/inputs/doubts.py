"""Doubts: figures that may be wrong. Each is priced in tonnes, and all are settled once the claim is known."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlcalc.model.calculation import EXPLAINED, FAIL, Calculation
from xlcalc.model.deviations import Deviation, DeviationKind
from xlcalc.model.expressions.cases import Nothing, first_of
from xlcalc.model.expressions.expr import Cited, Column, Default, Expr
from xlcalc.model.expressions.functions import maximum
from xlcalc.model.expressions.links import Group, cell
from xlcalc.model.expressions.what_if import Edit, WhatIf
from xlcalc.model.findings import Code, Effect, Place, RunFinding
from xlcalc.model.groups import numbers_by
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.model.texts import rule
from xlcalc.schema.project import CONSERVATIVE, DOUBTFUL_READINGS
from xlcalc.steps.inputs.checks import About, Checks
from xlcalc.steps.inputs.claim_prices import ClaimPrices

REF = rule("doubts")
GIVEN_UP = DeviationKind("Doubt given up", "given up", REF, "The tonnes in doubt are not claimed.")
# The smallest doubts need no explanation while together they are under this share of the claim.
_SMALL_SHARE = 0.01
_CHOICE = f'{DOUBTFUL_READINGS.header} on Project to "{CONSERVATIVE}"'


@dataclass(frozen=True, eq=False)
class Doubt:
    """A figure that may be wrong. Give either `by_year` or `edit`, from which its tonnes are worked out."""

    code: Code
    place: Place
    # What was found and what to do, each in whole sentences. The tonnes go between them.
    found: str
    advice: str
    about: About
    # How much less the claim of each calendar year would be, as single values in tCO2.
    by_year: Mapping[int, Expr] | None = None
    # Gives the cells as they would be without the doubt, after the last step. With none, it is not mentioned.
    edit: Callable[[], Edit] | None = None
    # The days that the step which raised it fills if it is given up. Without days, its tonnes are deducted.
    days: Span | None = None
    # The same days filled the other way. Under a cap that can cost more; its tonnes then count, and are deducted.
    other_edit: Callable[[], Edit] | None = None
    # It is not mentioned at all unless its tonnes are over this share of the claim.
    only_above: float | None = None
    # Codes under which earlier releases raised it. An explanation under one of them still answers it.
    former_codes: tuple[Code, ...] = ()
    # Set where a live check that a text asks for stands behind it. Only an explanation closes it.
    is_live: bool = False

    @property
    def key(self) -> Hashable:
        """The same in each pass over one workbook."""
        return self.code, self.place, self.about


class Ruling(NamedTuple):
    """What was decided about one doubt. Its tonnes are below 0 if it lowers the claim."""

    tonnes: float
    is_small: bool = False
    # Whether the next pass must do otherwise: give the doubt up, or take the other of two ways.
    is_given_up: bool = False
    # The tonnes to deduct in each year, where they are neither filled nor a formula.
    by_year: Mapping[int, float] | None = None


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
        self._gives_up = calculation.inputs.project[DOUBTFUL_READINGS.key] == CONSERVATIVE
        self._prices = ClaimPrices(calculation)
        self._doubts: dict[Hashable, Doubt] = {}
        self._rows: set[tuple[str, int | None]] = set()
        self._priced_other_way: set[Doubt] = set()
        self._deducted: dict[Doubt, Expr] = {}
        self._other_ways: dict[Hashable, Callable[[], Edit]] = {}
        self._waiting: list[Callable[[], None]] = []
        self.rulings: dict[Hashable, Ruling] = {}

    def add(self, doubt: Doubt) -> None:
        """Raises a doubt. It must be raised before the years are credited, or it cannot be given up."""
        self._doubts.setdefault(doubt.key, doubt)
        self._rows.add((doubt.place.sheet, doubt.place.record))

    def add_check(
        self,
        code: Code,
        table: Table[Row],
        description: str,
        passes: Expr,
        ref: str,
        doubt: Callable[[Row], Doubt],
    ) -> None:
        """Adds a live check that a text asks for, and raises a `doubt` for each row that fails it."""
        column = self._checks.add_column(
            code, table, description, passes=passes, ref=ref, about=lambda row: doubt(row).about
        )
        for row, verdict in zip(table.rows, column.values, strict=True):
            if verdict in (FAIL, EXPLAINED):
                self.add(replace(doubt(row), is_live=True))

    def is_given_up(self, doubt: Doubt) -> bool:
        """Whether the step that raised this doubt must fill its days."""
        ruling = self._earlier.get(doubt.key)
        return ruling is not None and ruling.is_given_up and ruling.by_year is None

    def without_given_up(self, code: Code, tonnes: Column, table: Table[Row]) -> Expr:
        """Returns a column of `table` as it would be without the doubts of this code that are given up."""
        edits = [
            doubt.edit()
            for doubt in self._doubts.values()
            if doubt.code == code and doubt.edit and self._to_deduct(doubt)
        ]

        def given_up(row: Row) -> Default:
            what_if = WhatIf(cell(tonnes, table.index[row]))
            lost = 0 - sum(map(what_if.change, edits))
            words = f"{tonnes.description} in {row}: the part given up with {code}, as of this run"
            return Default(f"{tonnes.symbol},given up", words, round(lost, 9), "tCO2", REF)

        return tonnes - table.cite("given up", "tCO2", given_up) if edits else tonnes

    def concerns(self, record: Record) -> bool:
        """Whether a doubt that has been raised points to this row."""
        return (record.sheet.title, record.index) in self._rows

    def _reason_set_aside(self, doubt: Doubt) -> str | None:
        """What the row of Readings that a doubt points to has under Set aside."""
        sheet = self._calculation.inputs.sheets.get("Readings")
        if sheet is None or doubt.place.sheet != sheet.title or doubt.place.record is None:
            return None
        reason: str | None = sheet.records[doubt.place.record]["set_aside"]
        return reason

    def takes_other_way(self, key: Hashable, other_way: Callable[[], Edit]) -> bool:
        """For a choice between two ways: whether the claim is lower after the edit `other_way`.

        The first pass always answers no. `key` names the choice in both passes.
        """
        self._other_ways[key] = other_way
        return key in self._earlier and self._earlier[key].is_given_up

    def when_priced(self, step: Callable[[], None]) -> None:
        """Runs `step` once `tonnes_lost_by` can answer. After an error it is never run."""
        self._waiting.append(step)

    def tonnes_lost_by(self, edit: Edit) -> float:
        """How much less the claim would be after `edit`, or how much higher a tool's emissions.

        It can be asked only once the years are credited.
        """
        return self._prices.lost_by(edit)

    @property
    def need_another_pass(self) -> bool:
        return not self._earlier and any(ruling.is_given_up for ruling in self.rulings.values())

    def _to_deduct(self, doubt: Doubt) -> Mapping[int, Expr]:
        if doubt.key not in self._earlier or not self._earlier[doubt.key].is_given_up:
            return {}
        if doubt.by_year is not None:
            return doubt.by_year
        words = f"Tonnes at stake in {doubt.code} for {doubt.about[0]}, as of this run"
        return {
            year: Cited(Default(f"ER_doubt,{year}", words, round(tonnes, 9), "tCO2", REF))
            for year, tonnes in (self._earlier[doubt.key].by_year or {}).items()
            if tonnes > 0
        }

    def deduction(self, years: Table[int]) -> Column:
        """Adds to `years` the line of the doubts without days that are given up. It is empty if none is."""
        stakes = {doubt: self._to_deduct(doubt) for doubt in self._doubts.values()}
        rows = [(doubt, year) for year in years.rows for doubt in stakes if year in stakes[doubt]]
        total: Expr = Nothing("tCO2")
        if rows:
            title = "The tonnes of each doubt that the participant gives up, where it has no days to fill."
            table = self._calculation.table("Doubts given up", title, rows)
            table.label("Year", lambda row: row[1])
            table.label("Finding", lambda row: str(row[0].code))
            table.label("Applies to", lambda row: row[0].about[0])
            at_stake = table.stack("tonnes in doubt", lambda row: stakes[row[0]][row[1]], "tCO2")
            tonnes = table.add("dER_d", "Given up", unit="tCO2", ref=REF, expr=maximum(0, at_stake))
            for doubt, numbers in numbers_by(rows, lambda row: row[0]).items():
                self._deducted[doubt] = Group(None, table, [numbers]).sum(tonnes)
            total = first_of(years.gather(table, by=lambda row: row[1]).sum(tonnes), 0)
            text = "Where the participant gives up a doubtful figure that has no days to fill, its tonnes are deducted."
            self._calculation.interpret("Doubts given up", text, REF)
        return years.add("dER_doubt", "Doubts given up", unit="tCO2", ref=REF, expr=total)

    def settle(self) -> None:
        """Makes each doubt a note, asks for its explanation, or gives it up. Also prices the deviations."""
        calculation = self._calculation
        if calculation.findings.has_errors or not calculation.by_year:
            self._report_without_tonnes()
            return
        prices = {doubt: self._price(doubt) for doubt in self._doubts.values()}
        tonnes = {doubt: price for doubt, price in prices.items() if price is not None}
        self._rule(tonnes)
        if not self._earlier:
            for key, other_way in self._other_ways.items():
                lost = self.tonnes_lost_by(other_way())
                self.rulings[key] = Ruling(lost, is_given_up=round(lost, 9) > 0)
        if self.need_another_pass:
            return
        for doubt in prices:
            if doubt in tonnes:
                self._report(doubt, self.rulings[doubt.key])
            elif doubt.is_live:
                self._checks.needs_explaining(doubt.code, doubt.place, doubt.found, doubt.about, live=True)
        for step in self._waiting:
            step()
        calculation.deviations[:] = map(self._priced, calculation.deviations)

    def _priced(self, deviation: Deviation) -> Deviation:
        if deviation.without is None:
            return deviation
        by_emissions = deviation.is_priced_as_emissions and self._prices.has_project_emissions
        price = self._prices.emitted_by if by_emissions else self._prices.lost_by
        return replace(deviation, tonnes=price(deviation.without), without=None)

    def _price(self, doubt: Doubt) -> float | None:
        """Its tonnes, or None if it is not worth a finding."""
        if doubt.key in self._earlier:
            return self._earlier[doubt.key].tonnes
        if doubt.by_year is not None:
            tonnes = float(sum(stake.value or 0 for stake in doubt.by_year.values()))
        elif doubt.edit and (edit := doubt.edit()):
            tonnes = self.tonnes_lost_by(edit)
            if doubt.other_edit and (other := self.tonnes_lost_by(doubt.other_edit())) > max(0, tonnes):
                self._priced_other_way.add(doubt)
                tonnes = other
        else:
            return None
        if doubt.only_above is not None and round(tonnes - doubt.only_above * self._prices.size(), 9) <= 0:
            return None
        return tonnes

    def _answered_code(self, doubt: Doubt) -> Code | None:
        codes = (doubt.code, *doubt.former_codes)
        return next((code for code in codes if self._checks.explanation_of(code, doubt.about)), None)

    def _giving_up(self, doubt: Doubt, tonnes: float) -> Ruling:
        is_other_way = doubt in self._priced_other_way
        edit = doubt.other_edit if is_other_way else doubt.edit
        if edit and (is_other_way or doubt.days is None):
            return Ruling(tonnes, is_given_up=True, by_year=self._prices.lost_in_each_year(edit()))
        return Ruling(tonnes, is_given_up=True)

    def _rule(self, tonnes: Mapping[Doubt, float]) -> None:
        room = _SMALL_SHARE * self._prices.size()
        # Slips that swell the claim must not make other doubts look small.
        unexplained = sum(max(0, price) for doubt, price in tonnes.items() if not self._answered_code(doubt))
        # The small ones stay in the claim, so they may be that share of what is left with them.
        room = min(room, self._prices.size(unexplained) * _SMALL_SHARE / (1 - _SMALL_SHARE))
        for doubt in sorted(tonnes, key=lambda doubt: (round(tonnes[doubt], 9), doubt.found)):
            at_stake = tonnes[doubt]
            if doubt.key in self._earlier:
                ruling = self._earlier[doubt.key]
            elif doubt.is_live:
                ruling = Ruling(at_stake)
            elif self._reason_set_aside(doubt) and round(at_stake, 9) > 0 and not self._earlier:
                ruling = self._giving_up(doubt, at_stake)
            elif self._answered_code(doubt):
                ruling = Ruling(at_stake)
            elif round(at_stake, 9) <= 0 or round(at_stake - room, 9) < 0:
                ruling = Ruling(at_stake, is_small=True)
            elif self._gives_up and not self._earlier:
                ruling = self._giving_up(doubt, at_stake)
            else:
                ruling = Ruling(at_stake)
            if ruling.is_small:
                room -= max(0, at_stake)
            self.rulings[doubt.key] = ruling

    def _report(self, doubt: Doubt, ruling: Ruling) -> None:
        message = f"{doubt.found} {self._prices.in_words(ruling.tonnes)}"
        if ruling.is_given_up and (doubt.days is not None or doubt in self._deducted):
            reason = self._reason_set_aside(doubt)
            cause = "this row is set aside" if reason else f'{DOUBTFUL_READINGS.header} is "{CONSERVATIVE}"'
            self._note(doubt, f"{message} These tonnes are given up, as {cause}.", ruling.tonnes)
            if doubt in self._deducted:
                why = f"{doubt.found} Set aside: {reason}" if reason else doubt.found
                deviation = Deviation(GIVEN_UP, doubt.about[0] or "", None, why, self._deducted[doubt])
                self._calculation.deviations.append(deviation)
        elif ruling.is_small:
            self._note(doubt, f"{message} {doubt.advice} It needs no explanation.", ruling.tonnes)
        else:
            answered = self._answered_code(doubt)
            can_be_given_up = not doubt.is_live and not self._gives_up
            self._checks.needs_explaining(
                answered or doubt.code,
                doubt.place,
                message if answered else f"{message} {doubt.advice}",
                doubt.about,
                doubt.is_live,
                tonnes=ruling.tonnes,
                otherwise=f"To give these tonnes up instead, set {_CHOICE}." if can_be_given_up else "",
            )

    def _note(self, doubt: Doubt, message: str, tonnes: float | None = None) -> None:
        self._calculation.findings.add(
            RunFinding(str(doubt.code), Effect.NOTE, doubt.place, message, tonnes=tonnes)
        )

    def _report_without_tonnes(self) -> None:
        """After an error there is no claim to price a doubt by, but it may show the error's cause."""
        for doubt in self._doubts.values():
            if doubt.only_above is None and not doubt.is_live and not self._answered_code(doubt):
                self._note(doubt, f"{doubt.found} {doubt.advice}")
