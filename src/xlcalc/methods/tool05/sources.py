"""Turns the words that stand for EF_EL and TDL into values: TOOL05's cases A, B and C."""

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

from xlcalc.equations.tool07 import TOOL07
from xlcalc.methods.tool05.captive_years import read_plants, year_like
from xlcalc.methods.tool05.defaults import add_defaults
from xlcalc.methods.tool05.reasons import CASE_C, days_label, explain
from xlcalc.methods.tool05.template import CAPTIVE_PLANTS, EG_N
from xlcalc.methods.tool07.template import EX_POST
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.expressions.functions import maximum, minimum, says, when
from xlcalc.model.names import fold, joined_names
from xlcalc.model.periods import Year, add_years, days_of
from xlcalc.model.records import Record
from xlcalc.model.table import Subject
from xlcalc.schema.findings import electricity as found
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.schema.sheets.readings import FUEL_STOCK
from xlcalc.schema.spec import Extra
from xlcalc.steps.fuels.plant_fuel import PER_MWH, require_source
from xlcalc.steps.inputs import derived
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import Request
from xlcalc.steps.metering.tally import Metering

if TYPE_CHECKING:
    from xlcalc.methods.tool07.calculate import CombinedMargin

# Figures for a year may not be published until the second year after it.
_MOST_YEARS_BEHIND = 2
# The names of the tables of captive plants, of defaults and of case C.
_NAMES = "Captive", "TOOL05 choices", "TOOL05 case C"
_BENCHMARK_NAMES = "Benchmark plant", "Benchmark TOOL05", "Benchmark case C"


def _factors(requests: Sequence[Request], word: str | None) -> list[Request]:
    return [r for r in requests if r.record["symbol"] == EF_EL.symbol and r.word == word]


def _takes_default(request: Request) -> bool:
    words = derived.GRID_DEFAULT, derived.CAPTIVE_DEFAULT
    return request.record["symbol"] == TDL.symbol or request.word in words


class Sources:
    """Works out the rows of EF_EL and TDL that hold a word. One is made for each run, so the grid is worked out
    once.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._asked: set[Extra] = set()
        self._grid: CombinedMargin | None = None
        self._plants_used: set[str] = set()

    def derive(self, requests: Sequence[Request], metering: Metering | None) -> dict[Request, Expr]:
        """Return the factor or loss for each request that has one, and state on Audit why it has that value."""
        context = self._context
        options = {
            request: _options(context, request) for request in _factors(requests, derived.GRID_OR_CAPTIVE)
        }
        wanted = list(dict.fromkeys(chain(requests, *options.values())))
        in_benchmark = context.calculation.window is not None and all(
            r.larger is derived.BASELINE_ONLY for r in wanted
        )
        of_plants, of_defaults, of_either = _BENCHMARK_NAMES if in_benchmark else _NAMES
        values = {r: context.parameters.value(r.record, EF_EL) for r in _factors(wanted, None)}
        values |= self._from_grid(_factors(wanted, derived.BY_TOOL07))
        values |= self._from_plants(_factors(wanted, derived.CAPTIVE_PLANT), metering, of_plants)
        defaults, hydro = add_defaults(context, of_defaults, list(filter(_takes_default, wanted)))
        values |= defaults
        values |= _either(context, of_either, options, values)
        values = {r: values[r] for r in wanted if r in values and values[r].applies}
        explain(context, values, hydro)
        return values

    def _from_plants(
        self, requests: list[Request], metering: Metering | None, name: str
    ) -> dict[Request, Expr]:
        context = self._context
        if not requests or metering is None:
            return {}
        self._asked.add(Extra.CAPTIVE)
        plants = read_plants(context)
        if plants == {}:
            message = (
                f'"{derived.CAPTIVE_PLANT}" needs rows on {CAPTIVE_PLANTS.name}. Fill them in, or enter a number here. '
                f'"xlcalc new {context.template.name} --with captive" makes a template with the sheets.'
            )
            context.findings.report(found.TOOL_SHEET_EMPTY, requests[0].record.place("value"), message)
        if not plants:
            return {}
        # Imported on use, to keep start-up short.
        from xlcalc.methods.tool05.captive import captive_factors

        require_source(context, EG_N)
        factors, used = captive_factors(metering, plants, requests, name)
        self._plants_used |= used
        return factors

    def _from_grid(self, requests: list[Request]) -> dict[Request, Expr]:
        if requests and Extra.GRID not in self._asked:
            # Imported on use, to keep start-up short.
            from xlcalc.methods.tool07.calculate import work_out

            self._asked.add(Extra.GRID)
            self._grid = work_out(self._context, requests[0].record.place("value"))
        if not requests or self._grid is None:
            return {}
        # An estimate can have no margins of years to come.
        if self._context.project["om_vintage"] == EX_POST and not self._context.ex_ante:
            _check_vintage(self._context, requests, self._grid.year)
        return dict.fromkeys(requests, self._grid.combined_margin)

    def _question_unused_plants(self) -> None:
        for row in self._context.inputs[CAPTIVE_PLANTS.name]:
            if fold(row["id"]) not in self._plants_used:
                message = (
                    f"{row['id']} is on Captive plants, but no emission factor uses it. On Parameters, give its source "
                    f'a row of EF_EL with the value "{derived.CAPTIVE_PLANT}".'
                )
                about = row["id"], None
                self._context.checks.needs_explaining(found.CAPTIVE_UNUSED, row.place("id"), message, about)

    def close(self) -> None:
        """Report tool sheets that were filled but that no row of EF_EL asked for, so they cannot pass for evidence."""
        context = self._context
        if context.findings.has_errors:
            return
        if Extra.CAPTIVE in self._asked:
            self._question_unused_plants()
        for extra, word in ((Extra.GRID, derived.BY_TOOL07), (Extra.CAPTIVE, derived.CAPTIVE_PLANT)):
            specs = (spec for spec in context.template.sheets if spec.extras == (extra,))
            sheets = (context.inputs[spec.name] for spec in specs if spec.name != FUEL_STOCK.name)
            filled = [sheet for sheet in sheets if sheet.records]
            if filled and extra not in self._asked:
                context.findings.report(
                    found.TOOL_SHEET_UNUSED,
                    filled[0].records[0].place("id"),
                    f"Nothing uses the rows on {', '.join(sheet.name for sheet in filled)}. Enter "
                    f'"{word}" as the value of EF_EL on Parameters, or delete the rows.',
                )


def _options(context: Context, request: Request) -> list[Request]:
    """The rows of the sources that Applies to joins with +."""
    book = context.parameters
    names = joined_names(request.record["applies_to"] or "")
    own = [
        record
        for name in names
        if (record := book.find(EF_EL, (name,), request.days))
        if fold(record["applies_to"] or "") == fold(name)
        and derived.word_of(record) != derived.GRID_OR_CAPTIVE
    ]
    if len(own) == len(names) > 1:
        return [request._replace(record=record) for record in own]
    if not book.was_refused(EF_EL):
        context.findings.report(
            found.SOURCES_UNCLEAR,
            request.record.place("applies_to"),
            f'"{derived.GRID_OR_CAPTIVE}" compares sources. Join their names with + here and on Readings, as in '
            f"Grid + Generator, and give each a row of EF_EL of its own for {request.year}.",
        )
    return []


def _either(
    context: Context, name: str, options: dict[Request, list[Request]], values: dict[Request, Expr]
) -> dict[Request, Expr]:
    """Return the conservative factor where either the grid or a captive plant may be affected (case C.III)."""
    factors = {r: [values[o] for o in own] for r, own in options.items() if own and values.keys() >= set(own)}
    if not factors:
        return {}
    title = "Where either source may be the one affected: the conservative factor."
    table = context.table(name, title, factors, Subject.SOURCES)
    table.label("Applies to", lambda request: request.source)
    table.label("Year", lambda request: days_label(context, request))
    step = table.steps(CASE_C)
    lowest = table.stack("[the lowest]", lambda request: minimum(*factors[request]))
    highest = table.stack("[the highest]", lambda request: maximum(*factors[request]))
    low = step("EF_low", "The lowest of its sources' factors", PER_MWH, lowest)
    high = step("EF_high", "The highest of its sources' factors", PER_MWH, highest)
    saves = says(table.stack("larger", lambda request: request.larger), derived.BASELINE)
    return table.cells(step("EF_either", "Emission factor", PER_MWH, when(saves, low, high)))


def _years_credited(requests: list[Request], like: Year) -> list[tuple[Record, Year]]:
    return list(dict.fromkeys((request.record, year_like(like, request.days.first)) for request in requests))


def _check_vintage(context: Context, requests: list[Request], data: Year | None) -> None:
    """Report each year, other than one, that takes the same ex-post margin. `data` is the year of the margin's
    data.
    """
    if data:
        credited = _years_credited(requests, data)
        first = days_of(data).first
        reach = [year_like(data, add_years(first, later)) for later in range(_MOST_YEARS_BEHIND + 1)]
        limit = f"The ex-post margin of {data} applies to only one of the years from {data} to {reach[-1]}."
    else:
        # A margin without a Year may be that of a calendar year or of a financial one.
        start = context.period.first
        credited = min(
            (_years_credited(requests, kind) for kind in (start.year, context.calendar.name_of(start))),
            key=len,
        )
        reach = [year for _, year in credited]
        limit = "An ex-post margin applies to only one year."
    served = min((year for _, year in credited if year in reach), key=days_of, default=None)
    for record, year in (key for key in credited if key[1] != served):
        message = (
            f"{limit} It cannot be used for {year}{f' as well as {served}' if served else ''}. "
            "Work out that year's margin separately, and enter it in a row of its own."
        )
        context.findings.report(found.GRID_DATA_YEAR, record.place("value"), message)
    context.interpret(
        "Ex-post margin",
        "An ex-post margin applies to one year: the year of its data, or the first or second year "
        "after it. The same delay is kept in every monitoring period, which one period's calculation "
        "cannot show.",
        TOOL07.paragraph("42(b)"),
    )
