"""Steam, hot water and chilled water, turned into energy."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from itertools import chain

from xlcalc.equations.ams_ii_h import C_PW, V01, cooling_output
from xlcalc.methods.ams_ii_h.equipment import COOLING, HEAT
from xlcalc.methods.ams_ii_h.parameters import WATER_DENSITY
from xlcalc.methods.ams_ii_h.steam import STEAM_KEYS, State, StateError, read_state
from xlcalc.methods.ams_ii_h.template import WATER_COLUMNS
from xlcalc.model.expressions.cases import first_of
from xlcalc.model.expressions.expr import Column, Default, Expr
from xlcalc.model.expressions.functions import any_of, between, convert, negation, positive
from xlcalc.model.records import Record
from xlcalc.model.table import Table
from xlcalc.model.texts import PLAUSIBLE, rule
from xlcalc.reference.steam import ATMOSPHERE
from xlcalc.schema.findings.methods import cogeneration as found
from xlcalc.schema.sheets.readings import series_name
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.ranges import usual_range
from xlcalc.steps.inputs.schedule import Weighted
from xlcalc.steps.intake.all_readings import Readings
from xlcalc.steps.intake.readings import Item, Reading
from xlcalc.steps.intake.series import in_order
from xlcalc.steps.intake.typed_rows import row_by_row, rows_passed_over
from xlcalc.steps.metering.tally import Metering, Tally
from xlcalc.steps.metering.timeframes import Portion, Side

# Of supply against return, in K.
_USUAL_DIFFERENCE = {COOLING: ("chilled water", (1, 15)), HEAT: ("hot water", (1, 80))}


def _density_rows(context: Context, portion: Portion) -> Weighted[Record] | None:
    """The plant has both kinds of water, so for it a row for the item comes before one for its ID."""
    scope = [portion.timeframe.owner, portion.reading.item.name]
    if portion.timeframe.side is Side.PROJECT:
        scope.reverse()
    return context.parameters.over(WATER_DENSITY, scope, portion.span, required=True)


def question_densities(context: Context, hot: Table[Portion], chilled: Table[Portion]) -> None:
    """Warn if one density applies to both hot and chilled water. The tables are those of the readings by volume."""
    context.parameters.allow([HEAT.name, COOLING.name])

    def rows_for(table: Table[Portion]) -> list[Record]:
        found = (_density_rows(context, portion) for portion in table.rows)
        return [record for rows in found if rows for record in rows.keys]

    for_hot = set(rows_for(hot))
    if shared := next((row for row in rows_for(chilled) if row in for_hot), None):
        message = (
            "This density applies to hot and chilled water alike, though hot water is lighter. Add a row with "
            f'"{HEAT.name}" under Applies to.'
        )
        context.findings.report(found.ONE_DENSITY_FOR_BOTH, shared.place("value"), message)


def _mass(context: Context, water: Tally) -> Column:
    if water.amount.unit_name == "t":
        return water.amount
    density = context.parameters.means(water.table, WATER_DENSITY, partial(_density_rows, context))
    step = water.table.steps(WATER_DENSITY.ref)
    density = step("rho_w", "Density of the water", "t/m3", density)
    return step("m", "Mass of the water", "t", water.amount * density)


def _carried(context: Context, table: Table[Portion], mass: Column, output: Item) -> Expr:
    """The MJ that liquid water carries, by the difference between its supply and return."""
    water, usual = _USUAL_DIFFERENCE[output]
    for portion in table.rows:
        reading = portion.reading
        is_liquid = output is COOLING or reading.kind == "m3"
        if is_liquid and reading.quantity and reading.record.lacks("difference"):
            message = f"{water.capitalize()} needs its Temperature difference (C), between supply and return. Enter it."
            if output is HEAT:
                message += " Give steam by its mass."
            context.findings.report(found.DIFFERENCE_MISSING, reading.record.place("difference"), message)
    typed = table.take(context.inputs["Readings"], "difference", lambda portion: portion.reading.record, "K")
    difference = table.add("dT", "Temperature difference", unit="K", ref=C_PW.source, expr=typed)
    limits = usual_range(f"{water.capitalize()}, dT", usual, "K")
    context.checks.add(
        found.DIFFERENCE_IMPLAUSIBLE,
        table,
        f"The temperature difference is usual for {water}",
        passes=any_of(between(difference, *limits), negation(positive(mass))),
        ref=PLAUSIBLE,
        place=lambda portion: portion.reading.record.place("difference"),
        message=lambda portion: (
            f"A temperature difference of {portion.reading.record['difference']:g} °C is unusual for {water}, "
            f"which has {usual[0]} to {usual[1]}. Enter the difference between the supply and the return temperature."
        ),
        about=lambda portion: (portion.timeframe.owner, portion.reading.span.first.year),
    )
    return cooling_output(mass, difference)


def cooling_in(water: Tally) -> Column:
    """Add and return the column of the MWh of cooling in readings of chilled water."""
    context = water.metering.context
    table = water.table
    carried = _carried(context, table, _mass(context, water), COOLING)
    cooling = table.add(
        cooling_output.symbol, "Cooling output", unit="MJ", ref=cooling_output.ref, expr=carried
    )
    in_mwh = first_of(convert(cooling, "MJ", "MWh"), 0)
    return table.add("C", "Cooling output", unit="MWh", ref=rule("units"), expr=in_mwh)


def _state(context: Context, reading: Reading) -> State | None:
    record = reading.record
    if {*STEAM_KEYS, "difference"} & set(record.unreadable):
        return None
    if record["difference"] is not None:
        if filled := [key for key in STEAM_KEYS if key != "pressure_unit" and record[key] is not None]:
            message = (
                "This row has cells for steam and a Temperature difference for hot water. Clear one kind."
            )
            context.findings.report(found.STEAM_STATE, record.place(filled[0]), message)
        return None
    if reading.kind == "m3":
        return None
    try:
        state = read_state(record)
    except StateError as error:
        # A month without steam has no state.
        if reading.quantity:
            context.findings.report(found.STEAM_STATE, record.place(error.key), str(error))
        return None
    if state.pressure < ATMOSPHERE and reading.quantity:
        context.checks.needs_explaining(
            found.STEAM_BELOW_ATMOSPHERE,
            record.place("temperature" if record["pressure"] is None else "pressure"),
            "This steam would be below atmospheric pressure. If it is hot water, which holds far less heat, "
            "give only its Temperature difference.",
            reading.about,
        )
    return state


def heat_in(water: Tally) -> Column:
    """Add and return the column of the GJ in readings of steam or hot water."""
    context = water.metering.context
    table = water.table
    mass = _mass(context, water)
    step = table.steps(rule("steam and hot water"))
    states = {portion: state for portion in table.rows if (state := _state(context, portion.reading))}
    table.label("State looked up", lambda portion: states[portion].words if portion in states else None)

    def looked_up(symbol: str, description: str, pick: Callable[[State], Default | None]) -> Column:
        cited = table.cite("[IAPWS-IF97]", "MJ/t", lambda p: pick(states[p]) if p in states else None)
        return step(symbol, description, "MJ/t", cited)

    vapour = looked_up("h", "Enthalpy of the steam, dry", lambda state: state.vapour)
    liquid = looked_up("h_f", "Enthalpy of the water in wet steam", lambda state: state.liquid)
    dryness = table.take(context.inputs["Readings"], "dryness", lambda portion: portion.reading.record)
    wet = step("h_wet", "Enthalpy of the wet steam", "MJ/t", liquid + dryness * (vapour - liquid))
    feedwater = looked_up("h_fw", "Enthalpy of the feedwater", lambda state: state.feedwater)
    net = mass * (first_of(wet, vapour) - feedwater)
    hot_water = _carried(context, table, mass, HEAT)
    if states:
        context.interpret(
            "Steam",
            "The heat in steam is its enthalpy less that of its feedwater, which is taken as saturated "
            "water. Steam for which only a pressure or only a temperature is given is taken as saturated, "
            "and as dry unless a dryness is given. To a gauge pressure, 101.325 kPa is added. The "
            "enthalpies are from IAPWS-IF97. In the workbook they are fixed values, which do not follow a "
            "later change of a pressure or temperature.",
            V01.paragraph("16(b)(i)"),
        )
    if hot_water.applies:
        text = "Heat in hot water is its mass × 4.2 MJ/(t °C) × its temperature difference, as for chilled water."
        context.interpret("Hot water", text)
    return step("S", "Heat delivered", "GJ", first_of(convert(first_of(net, hot_water), "MJ", "GJ"), 0))


def _uses(reading: Reading, key: str) -> bool:
    is_water = reading.item in (HEAT, COOLING) and reading.kind in ("t", "m3")
    return is_water and (reading.item is HEAT or key == "difference")


def one_state_each(metering: Metering) -> Metering:
    """Return the readings with a month's hours kept apart wherever their temperatures or pressures differ."""

    def parts(reading: Reading) -> list[Reading]:
        keys = [column.key for column in WATER_COLUMNS if _uses(reading, column.key)]
        states = {tuple(row.record[key] for key in keys) for row in reading.rows if keys}
        return [reading] if len(states) < 2 or reading.refused else row_by_row(reading)

    readings = metering.readings.changing(lambda series: in_order(chain(*map(parts, series))))
    return replace(metering, readings=readings)


def refuse_skipped_states(context: Context, waters: Iterable[Tally]) -> None:
    """Refuse a dial with several temperatures or pressures in a day, since only one read a day counts."""
    refused: set[object] = set()
    for water in waters:
        counted = dict.fromkeys(portion.reading for portion in water.table.rows)
        for reading, read in rows_passed_over(water.metering.readings, counted):
            for column in WATER_COLUMNS:
                differs = read[column.key] not in (None, reading.record[column.key])
                if not differs or not _uses(reading, column.key) or series_name(read.values) in refused:
                    continue
                refused.add(series_name(read.values))
                message = (
                    f"Only one read of a dial is used for each day, so the {column.header} of row "
                    f"{reading.record.row} would be used in place of this row's. For all of this dial's "
                    "rows, put the time under To and the rise since the read before under Quantity, and set "
                    "Recorded as to advance."
                )
                context.findings.report(found.STATE_BETWEEN_READS, read.place(column.key), message)


def warn_of_unused_cells(context: Context, readings: Readings) -> None:
    """Warn, once for each series, of a cell for steam or water on a reading that does not use it."""
    for series in readings.by_item():
        unused = (
            (reading, column)
            for reading in series
            for column in WATER_COLUMNS
            if reading.record[column.key] is not None and not _uses(reading, column.key)
        )
        if first := next(unused, None):
            reading, column = first
            context.findings.report(
                found.WATER_CELL_UNUSED,
                reading.record.place(column.key),
                f"{column.header} is not used for {reading.item.name} in {reading.record['unit']}, here or on "
                f"later rows of {reading.owner}. The quantity counts as it is; check its unit.",
            )
