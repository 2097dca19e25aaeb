"""The emission factor and losses of the electricity that each unit takes."""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple, cast

from xlcalc.methods.common.citing import rule
from xlcalc.methods.common.context import Context
from xlcalc.methods.common.derived import (
    BASELINE_ONLY,
    BY_TOOL07,
    CAPTIVE_DEFAULT,
    CAPTIVE_PLANT,
    GRID_OR_CAPTIVE,
    PROJECT_ONLY,
    Request,
    word_of,
)
from xlcalc.methods.common.electricity_balance import Draw, Sides, larger_sides
from xlcalc.methods.common.parameter_book import Scope
from xlcalc.methods.common.readings import ELECTRICITY, joined_names
from xlcalc.methods.common.slots import Piece, Side, Slot
from xlcalc.methods.common.stream import Stream
from xlcalc.model.cases import InUnit, Nothing, Stack, first_of
from xlcalc.model.expr import Column, Expr
from xlcalc.model.findings import Effect
from xlcalc.model.functions import negation, positive, share
from xlcalc.model.links import Group
from xlcalc.model.names import fold, nearest
from xlcalc.model.records import Record
from xlcalc.model.table import Row, Table
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.schema.spec import ParameterSpec

_REF = rule("several sources")


class Tariff(NamedTuple):
    """The rows of Parameters that hold for one source in one year."""

    year: int
    factor: Record | None
    losses: Record | None


class SourceFactors:
    """A sheet with the factor and losses of each tariff.

    `larger` says which side consumes more under a row of Parameters in a year. Only TOOL05's cases ask.
    """

    def __init__(
        self,
        context: Context,
        name: str,
        tariffs: Iterable[Tariff],
        larger: Callable[[Record, int], Expr] = lambda record, year: PROJECT_ONLY,
    ) -> None:
        def order(tariff: Tariff) -> tuple[int, ...]:
            return tariff.year, *(record.index if record else -1 for record in (tariff.factor, tariff.losses))

        rows = sorted(set(tariffs), key=order)
        requests: dict[tuple[Record | None, int], Request] = {
            (record, row.year): Request(record, row.year, larger(record, row.year))
            for row in rows
            for record in (row.factor, row.losses)
            if record and word_of(record)
        }
        derived = context.deriver.derive(list(requests.values())) if requests else {}
        found = {key: derived[request] for key, request in requests.items() if request in derived}
        title = "The emission factor and losses of each source of electricity, by year."
        self.table = table = context.table(name, title, rows)
        table.label("Year", lambda row: row.year)
        table.label("Applies to", lambda row: (row.factor and row.factor["applies_to"]) or "all")
        book, specs = context.parameters, {spec.symbol: spec for spec in context.template.parameters}

        def values(spec: ParameterSpec, record: Callable[[Tariff], Record | None]) -> Expr:
            cells = [found.get((record(row), row.year), Nothing(spec.unit)) for row in rows]
            typed = book.values(table, spec, record)
            return first_of(typed, Stack(table, cells, "[as worked out]")) if found else typed

        factor = values(EF_EL, lambda row: row.factor)
        self.factor = table.add(
            "EF_EL,k,y", "Emission factor", unit="tCO2/MWh", ref=specs["EF_EL"].ref, expr=factor
        )
        losses = values(TDL, lambda row: row.losses)
        self.losses = table.add("TDL_k,y", "Losses", ref=specs.get("TDL", TDL).ref, expr=losses)
        self._check_losses(context)

    def _check_losses(self, context: Context) -> None:
        """A captive source must not inherit the losses of the grid, which would raise the claim."""

        def advice(row: Tariff, value: str) -> str:
            assert row.factor
            return f'Give "{row.factor["applies_to"] or "it"}" a row of TDL with {value}.'

        captive = (CAPTIVE_PLANT, CAPTIVE_DEFAULT)
        context.checks.add(
            "captive-losses",
            self.table,
            "A captive plant has no grid losses",
            passes=self.table.only(
                lambda row: word_of(row.factor) in captive, negation(positive(self.losses))
            ),
            effect=Effect.ERROR,
            ref=_REF,
            place=lambda row: cast(Record, row.losses).place("value"),
            message=lambda row: (
                f"These losses would apply to a captive plant, which has none. {advice(row, '0')}"
            ),
            of_inputs=True,
        )
        for row in self.table.rows:
            if row.losses and word_of(row.factor) == GRID_OR_CAPTIVE != word_of(row.losses):
                message = "These losses would apply where the source may be a captive plant. "
                message += advice(row, f'"{GRID_OR_CAPTIVE}"')
                context.findings.error("captive-losses", row.losses.place("value"), message)


class Joined(Enum):
    """What to do with a reading whose sources are not metered apart."""

    LOWEST = auto()
    HIGHEST = auto()
    REFUSE = auto()


class Demand(NamedTuple):
    """A slot's electricity, priced at the factors of `year`, or with None of each reading's own year."""

    slot: Slot
    scope: Scope
    year: int | None


class _Part(NamedTuple):
    demand: Demand
    source: str
    tariffs: tuple[Tariff, ...]


class Supply:
    """The factor and losses of each demand, weighted by consumption where it has several sources.

    `sides` sets baseline against project electricity, where a methodology has both.
    """

    def __init__(
        self,
        context: Context,
        stream: Stream,
        demands: Iterable[Demand],
        *,
        losses: bool,
        joined: Joined,
        name: str = "Electricity",
        sides: Sides | None = None,
    ) -> None:
        sheets = context.calculation.tables
        earlier = len(sheets)
        self._context, self._with_losses, self._joined = context, losses, joined
        self._named = [
            record["applies_to"] for record in context.parameters.given(EF_EL) if record["applies_to"]
        ]
        self._sources: dict[str, list[str]] = {}
        self._parts = {demand: self._parts_of(demand, stream) for demand in demands}
        tariffs = (tariff for parts in self._parts.values() for part in parts for tariff in part.tariffs)
        self._factors = SourceFactors(context, f"{name} factors", tariffs, self._larger(stream, sides))
        mixed = {
            p: rows for parts in self._parts.values() if not _is_plain(parts) for p, rows in parts.items()
        }
        title = "Where a unit has several sources or factors: what it took from each."
        self._mix = mix = context.table(f"{name} mix", title, mixed)
        mix.label("ID", lambda part: part.demand.slot.owner)
        mix.label("Counts towards", lambda part: part.demand.slot.label)
        mix.label("Source", lambda part: part.source)
        mix.label("Factors of", lambda part: part.tariffs[0].year)
        taken = Group(mix, stream.table, list(mixed.values())).sum(stream.amount)
        self._taken = mix.add("EC_k", "Electricity from this source", unit="MWh", ref=_REF, expr=taken)
        index = self._factors.table.index
        among = Group(mix, self._factors.table, [sorted({index[t] for t in part.tariffs}) for part in mixed])
        pick = among.max if joined is Joined.HIGHEST else among.min
        self._mixed = {
            column: mix.add(symbol, column.description, unit=column.unit_name, ref=_REF, expr=pick(column))
            for symbol, column in (("EF_k", self._factors.factor), ("TDL_k", self._factors.losses))
        }
        if any(part.source for part in mixed):
            end = "highest" if joined is Joined.HIGHEST else "lowest"
            context.interpret(
                "Several sources",
                f"Factors and losses are weighted by consumption. Sources that share one meter take the {end}.",
            )
        if sides:
            # The factors' sheets are read before the one whose equations use them.
            at = [sheet is sides.project.home for sheet in sheets].index(True)
            sheets[at:] = [*sheets[earlier:], *sheets[at:earlier]]

    def _larger(self, stream: Stream, sides: Sides | None) -> Callable[[Record, int], Expr]:
        if sides is None:
            in_benchmark = any(demand.slot.side is Side.BENCHMARK for demand in self._parts)
            return lambda record, year: BASELINE_ONLY if in_benchmark else PROJECT_ONLY
        draws: dict[tuple[Record, int, Demand], dict[int, None]] = {}
        for demand, parts in self._parts.items():
            for part, rows in parts.items():
                for year, *records in part.tariffs:
                    for record in filter(_depends_on_side, filter(None, records)):
                        draws.setdefault((record, year, demand), {}).update(dict.fromkeys(rows))
        cells = larger_sides(
            self._context,
            stream,
            sides,
            (
                Draw(record, year, demand.slot.owner, demand, tuple(sorted(rows)), self._rows_of(demand))
                for (record, year, demand), rows in draws.items()
            ),
        )
        return lambda record, year: cells.get((record, year), PROJECT_ONLY)

    def _rows_of(self, demand: Demand) -> tuple[int, ...]:
        return tuple(sorted(number for rows in self._parts[demand].values() for number in rows))

    def _parts_of(self, demand: Demand, stream: Stream) -> dict[_Part, list[int]]:
        book, groups = self._context.parameters, dict[tuple[str, int], list[int]]()
        for number in stream.rows_of([demand.slot], lambda piece: piece.reading.item is ELECTRICITY):
            piece = stream.table.rows[number]
            groups.setdefault((piece.reading.source, demand.year or piece.span.first.year), []).append(number)
        parts: dict[_Part, list[int]] = {}
        for (_, year), rows in groups.items():
            piece = stream.table.rows[rows[0]]
            scopes = [(source, *demand.scope) for source in self._names(piece)]
            tariffs = tuple(
                Tariff(
                    year,
                    book.require(EF_EL, scope, year),
                    book.require(TDL, scope, year) if self._with_losses else None,
                )
                for scope in scopes
            )
            parts[_Part(demand, piece.reading.record["source"] or "", tariffs)] = rows
        return parts

    def _names(self, piece: Piece) -> list[str]:
        """The sources behind a reading: usually one, or none that is named."""
        typed, findings = piece.reading.record["source"], self._context.findings
        if typed is None:
            return [""]
        if typed not in self._sources:
            place, known = piece.reading.record.place("source"), {fold(name) for name in self._named}
            names = self._sources[typed] = [typed] if fold(typed) in known else joined_names(typed) or [typed]
            if len(names) > 1 and self._joined is Joined.REFUSE:
                message = (
                    "This methodology needs each source apart. Split the reading, or name just one source."
                )
                findings.error("source-joined", place, message)
            for name in (name for name in names if known and fold(name) not in known):
                self._context.checks.needs_explaining(
                    "source-without-factor",
                    place,
                    f'No row of EF_EL applies to "{name}", so it takes the general factor.'
                    + (f' Did you mean "{meant}"?' if (meant := nearest(name, self._named)) else ""),
                    (name, None),
                )
        return self._sources[typed]

    def _for(self, table: Table[Row], demand: Callable[[Row], Demand | None], column: Column) -> Expr:
        if not column.applies:
            return Nothing(column.unit_name)
        parts = {row: self._parts[found] for row in table.rows if (found := demand(row))}

        def sole_tariff(row: Row) -> Tariff | None:
            return next(iter(parts[row])).tariffs[0] if parts.get(row) and _is_plain(parts[row]) else None

        plain = table.link(self._factors.table, sole_tariff)(column)
        if not self._mix.rows:
            return plain
        mix, value = table.gather(self._mix, by=lambda part: part.demand, key=demand), self._mixed[column]
        single = table.only(
            lambda row: len(parts.get(row, ())) == 1, InUnit(mix.min(value), value.unit_name, value.symbol)
        )
        return first_of(
            plain,
            single,
            share(mix.sum_of_products(self._taken, value), mix.sum(self._taken), mix.min(value)),
        )

    def factor(self, table: Table[Row], demand: Callable[[Row], Demand | None]) -> Expr:
        return self._for(table, demand, self._factors.factor)

    def losses(self, table: Table[Row], demand: Callable[[Row], Demand | None]) -> Expr:
        return self._for(table, demand, self._factors.losses)


def _depends_on_side(record: Record) -> bool:
    word = word_of(record)
    return word not in (None, BY_TOOL07) and (record["symbol"], word) != (TDL.symbol, CAPTIVE_PLANT)


def _is_plain(parts: dict[_Part, list[int]]) -> bool:
    return len(parts) <= 1 and all(len(part.tariffs) == 1 for part in parts)
