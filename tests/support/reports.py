"""The Word report of one of the examples, with changes to its sheets."""

import xlcalc
from xlcalc.examples import EXAMPLES
from xlcalc.methods.registry import TEMPLATES
from xlcalc.writing import write_template


def report_of_example(name, folder, change=lambda sheets: None, **fields):
    """`fields` are those of Project, by key. `change` may edit the rows of any sheet."""
    example = next(example for example in EXAMPLES if example.name == name)
    sheets = {sheet: [dict(row) for row in rows] for sheet, rows in example.content().items()}
    sheets["Project"][0].update(fields)
    change(sheets)
    path = folder / f"{name}.xlsx"
    write_template(path, TEMPLATES[example.template], example.extras, sheets)
    return xlcalc.report(path)
