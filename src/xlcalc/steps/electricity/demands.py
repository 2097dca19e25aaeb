"""Whose electricity is to be priced, and under which rows of Parameters each of its sources falls."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import cache
from itertools import chain
from typing import NamedTuple

from xlcalc.model.names import did_you_mean, fold, joined_names
from xlcalc.model.periods import Span
from xlcalc.model.records import Record
from xlcalc.schema.findings.electricity import LOSSES_SHARED, SOURCE_JOINED, SOURCE_WITHOUT_FACTOR
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.steps.electricity.source_factors import Tariff, tariff
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import CAPTIVE_SHEET, GRID_OR_CAPTIVE
from xlcalc.steps.inputs.parameter_book import Scope
from xlcalc.steps.intake.readings import ELECTRICITY
from xlcalc.steps.metering.tally import Tally
from xlcalc.steps.metering.timeframes import Portion, Timeframe

# What a blank Source stands for.
_GRID = "grid"


class Joined(Enum):
    """What to do with a reading whose sources are not metered apart."""

    LOWEST = auto()
    HIGHEST = auto()
    REFUSE = auto()


class Demand(NamedTuple):
    """A timeframe's electricity, priced at the rates in force on `days`; with None, on each reading's own."""

    timeframe: Timeframe
    scope: Scope
    days: Span | None
    # Limits it to the readings of one source.
    source: str | None = None
    # The timeframes whose readings give its mix of sources, if not just its own: those of its whole year.
    mixed_as: tuple[Timeframe, ...] = ()

    def takes(self, portion: Portion) -> bool:
        return portion.reading.item is ELECTRICITY and self.source in (None, portion.reading.source)


class Intake(NamedTuple):
    """What a demand takes under one Source and year: a tariff for each source named, and its rows of readings."""

    demand: Demand
    first: Record
    names: tuple[str, ...]
    tariffs: tuple[Tariff, ...]
    rows: tuple[int, ...]


def find_intakes(
    context: Context, tally: Tally, demands: Iterable[Demand], losses: bool, joined: Joined
) -> dict[Demand, list[Intake]]:
    """Return what each demand takes from each source, with the rows of Parameters that give its factor."""
    named = [record["applies_to"] for record in context.parameters.given(EF_EL) if record["applies_to"]]
    sources: dict[str | None, list[str]] = {None: [""]}
    found: dict[Demand, list[Intake]] = {demand: [] for demand in demands}
    piece_at = cache(context.piece_at)
    for demand, intakes in found.items():
        groups: dict[tuple[str, Span], list[int]] = {}
        for number in tally.rows_of(demand.mixed_as or [demand.timeframe], demand.takes):
            portion = tally.table.rows[number]
            piece = piece_at((demand.days or portion.span).first)
            groups.setdefault((portion.reading.source, piece), []).append(number)
        for (_, days), rows in groups.items():
            first = tally.table.rows[rows[0]].reading.record
            if first["source"] not in sources:
                sources[first["source"]] = _sources_in(context, first, named, joined)
            names = tuple(sources[first["source"]])
            tariffs = tuple(tariff(context, (name, *demand.scope), days, losses) for name in names)
            intakes.append(Intake(demand, first, names, tariffs, tuple(rows)))
    return found


def _sources_in(context: Context, record: Record, named: list[str], joined: Joined) -> list[str]:
    typed = record["source"]
    known = set(map(fold, named))
    names = [typed] if fold(typed) in known else joined_names(typed) or [typed]
    if len(names) > 1 and joined is Joined.REFUSE:
        message = (
            f'"{typed}" names several sources, but this methodology needs the electricity of each. '
            "Split the reading, or name just one source."
        )
        if CAPTIVE_SHEET in context.inputs.sheets:
            message = f'Give "{typed}" rows of EF_EL and TDL with the value "{GRID_OR_CAPTIVE}", or split the reading.'
        context.findings.report(SOURCE_JOINED, record.place("source"), message)
    return names


def _by_unit(intakes: dict[Demand, list[Intake]]) -> Iterable[list[Intake]]:
    by_unit: dict[tuple[Timeframe, Span | None], list[Intake]] = {}
    for demand, own in intakes.items():
        by_unit.setdefault((demand.timeframe, demand.days), []).extend(own)
    return by_unit.values()


def _names_in(intakes: Iterable[Intake]) -> set[str]:
    return {fold(name) or _GRID for intake in intakes for name in intake.names}


def question_sources(context: Context, intakes: dict[Demand, list[Intake]]) -> None:
    """A source may be a generator or misspelt, and must not take another's factor unseen."""
    # A row for a building, its region or its category is as general as one for all: it names no source.
    scopes = {fold(name or "") for demand in intakes for name in demand.scope}
    given = (record["applies_to"] for record in context.parameters.given(EF_EL))
    priced = {fold(name): name for name in given if name and fold(name) not in scopes}
    every = {*priced, *_names_in(chain(*intakes.values()))}
    asked: set[str] = set()
    for own in _by_unit(intakes):
        others = every if priced else _names_in(own)
        for intake in own:
            for name, rows in zip(intake.names, intake.tariffs, strict=True):
                key = fold(name)
                taken = rows.factor["applies_to"] if rows.factor else None
                has_row = key == fold(taken or "") or (key == _GRID and (bool(taken) or key in priced))
                if key and not has_row and key not in asked and others - {key}:
                    asked.add(key)
                    when = f" in {context.calendar.label(rows.days)}" if key in priced else ""
                    factor = f'the factor of "{taken}"' if taken else "the general factor"
                    message = f'No row of EF_EL applies to the source "{name}"{when}, so it takes {factor}.'
                    message += "" if when else did_you_mean(name, priced.values())
                    message += " If its factor differs, give it a row of its own on Parameters."
                    place = intake.first.place("source")
                    context.checks.needs_explaining(SOURCE_WITHOUT_FACTOR, place, message, (name, None))


def question_shared_losses(context: Context, intakes: dict[Demand, list[Intake]]) -> None:
    """A building's second source may be a generator, which must not inherit the grid's losses."""
    shared: dict[Record, None] = {}
    for own in _by_unit(intakes):
        if len(own) == 1:
            continue
        factors: dict[tuple[Span, Record], set[Record | None]] = {}
        for rows in chain.from_iterable(intake.tariffs for intake in own):
            if rows.losses and rows.losses["value"]:
                factors.setdefault((rows.days, rows.losses), set()).add(rows.factor)
        shared |= dict.fromkeys(losses for (_, losses), served in factors.items() if len(served) > 1)
    for losses in shared:
        message = (
            "This row of TDL applies to sources with different factors. If one of them is a plant on the "
            "site, it has no grid losses, and they would raise the claim. Give each source its own row of "
            "TDL."
        )
        context.checks.needs_explaining(
            LOSSES_SHARED, losses.place("value"), message, (TDL.symbol, losses["year"])
        )
