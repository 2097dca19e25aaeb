"""A small, illustrative calculation that uses every part of a result and no methodology."""

from datetime import date

from xlcalc.methods.ams_ii_e.templates import OPTION_1 as TEMPLATE
from xlcalc.model.calculation import FAIL, PASS, Calculation, Chart, Check, Figure, ReportTable, YearColumn
from xlcalc.model.expressions.expr import Cited, Default
from xlcalc.model.expressions.functions import at_most, says, when
from xlcalc.model.expressions.links import all_rows, cell
from xlcalc.model.findings import Effect, Findings
from xlcalc.model.periods import Span
from xlcalc.model.records import Inputs, InputSheet, Percent
from xlcalc.model.table import Subject

LIMIT = Default("LIMIT", "The largest reading allowed", 500, "MWh", "Illustrative")
YEARS = [2021, 2022]


def input_sheet(name, columns, rows, first_row=5):
    """A sheet as if its table began at C4 of the user's file, so that no address survives by chance."""
    sheet = InputSheet(name, name.upper(), {column.key: column.header for column in columns})
    keys = dict.fromkeys(key for row in rows for key in row)
    sheet.letters = {key: chr(ord("C") + number) for number, key in enumerate(keys)}
    for number, row in enumerate(rows, first_row):
        sheet.append(number, dict(row))
    return sheet


def small_inputs(title="Two shops", first_id="Shop A", answer="yes"):
    fields = {"methodology": "AMS-II.E", "version": "12.0", "option": "1", "title": title}
    fields |= {"start": date(2020, 3, 1), "period_start": date(2021, 1, 1), "period_end": date(2022, 12, 31)}
    readings = [
        (first_id, Span.of_year(2021), 100_000.0, "kWh"),
        ("Shop B", Span.of_month(2021, 3), 50.0, "MWh"),
        (first_id, Span(date(2022, 2, 3), date(2022, 2, 3)), 80.0, "MWh"),
    ]
    content = {
        "Parameters": [
            {"symbol": "EF_EL", "value": 0.8, "unit": "tCO2/MWh", "source": "Illustrative grid study"},
            {"symbol": "TDL", "value": Percent(0.1), "unit": "%"},
        ],
        "Readings": [
            {"id": unit_id, "item": "Electricity", "from": span, "quantity": quantity, "unit": unit}
            for unit_id, span, quantity, unit in readings
        ],
        "Applicability": [{"condition": TEMPLATE.conditions[0].text, "answer": answer}],
    }
    sheets = {
        spec.name: input_sheet(spec.name, spec.columns, content.get(spec.name, []))
        for spec in TEMPLATE.sheets
    }
    return Inputs(input_sheet("Project", TEMPLATE.fields, [fields]).records[0], sheets)


def small_calculation(inputs=None):
    """Emissions are 150 MWh × 0.8 = 120 t in 2021, and 80 MWh × 0.8 = 64 t in 2022."""
    inputs = inputs or small_inputs()
    result = Calculation(inputs, Findings(), Span(date(2021, 1, 1), date(2022, 12, 31)))
    readings, answers = inputs["Readings"], inputs["Applicability"]
    factor = cell(inputs["Parameters"].column("value", "tCO2/MWh"), 0)

    use = result.table("Energy use", "Each reading in MWh, and its emissions.", readings.records)
    use.label("ID", lambda record: record["id"])
    use.date("From", lambda record: record["from"].first)
    typed = use.take_converted(readings, "quantity", lambda record: record, lambda r: r["unit"], "MWh")
    energy = use.add("EC", "Electricity consumed", expr=typed, unit="MWh")
    emitted = use.add("PE", "Emissions", expr=energy * factor, unit="tCO2", ref="AMS-II.E 12.0, equation (2)")
    small = when(at_most(energy, Cited(LIMIT)), PASS, FAIL)
    result.checks.append(Check("size", use.add("", "Within the limit", expr=small), Effect.NOT_ELIGIBLE))
    tiny = when(at_most(energy + energy + energy + energy + energy + energy, Cited(LIMIT)), PASS, FAIL)
    result.checks.append(Check("tiny", use.add("", "A sixth of the limit", expr=tiny), Effect.WARNING))
    result.charts.append(Chart("Emissions by reading", use.columns[0], [emitted], range(len(use))))

    attested = result.table("Attested", "What the participant confirms.", answers.records)
    attested.label("Condition", lambda record: record["condition"])
    confirmed = when(says(attested.take(answers, "answer", lambda record: record), "yes"), PASS, FAIL)
    result.checks.append(Check("attested", attested.add("", "Confirmed", expr=confirmed), Effect.NOT_READY))

    years = result.table("Years", "The emissions of each year.", YEARS, Subject.RESULT)
    years.label("Year", lambda year: year)
    summed = years.gather(use, lambda record: record["from"].first.year).sum(emitted)
    yearly = years.add("PE_y", "Project emissions", expr=summed, unit="tCO2")
    total, mean = all_rows(years).sum(yearly), all_rows(years).mean(yearly)
    result.by_year = [YearColumn("project", "Project emissions", yearly, total, mean, "PE_total")]
    result.figures = [Figure("Largest reading", all_rows(use).max(energy), "MWh", "EC_most")]
    rows = [[year, cell(yearly, number)] for number, year in enumerate(YEARS)]
    result.reports = [
        ReportTable("Emissions by year", ["Year", "tCO2"], [*rows, ["Total", total]], 1, "A remark.")
    ]
    result.contributors = ReportTable(
        "Largest units", ["ID", "tCO2"], [[readings.records[0]["id"], cell(emitted)]]
    )
    result.applied = {"EF_EL": [Figure("All sources", factor, "tCO2/MWh")]}
    result.interpret("Part years", "A part year counts by its days.", "paragraph 1")
    return result
