"""A column with one of our headers is taken for the user's own if its entries cannot be read. That may be a slip."""

from xlcalc.model.findings import Place
from xlcalc.model.names import skeleton
from xlcalc.model.records import Inputs
from xlcalc.schema.findings.reading import COLUMN_UNREAD
from xlcalc.schema.spec import Template
from xlcalc.steps.inputs.checks import Checks

# The columns that could lower the claim if they were read, and what is assumed without them.
_ASSUMED = {
    "start": "every ID earns credits from the start of the period",
    "end": "every ID earns credits to the end of the period",
    "fuel_switch": "the readings decide whether the fuel was switched",
    "basis": "every value is taken to be on net heat",
    "recorded_as": "every row is taken as use",
    "imports": "every row is taken as a plant of this grid",
}


def question_unread_columns(template: Template, inputs: Inputs, checks: Checks) -> None:
    """Asks for an explanation of each such column that could lower the claim."""
    for spec in template.sheets:
        sheet = inputs[spec.name]
        for header, cell in sheet.own_headers.items():
            names = (c for c in spec.columns if skeleton(header) in map(skeleton, (c.header, *c.new_headers)))
            column = next(names, None)
            if column is None or column.key not in _ASSUMED:
                continue
            is_read_elsewhere = any(column.key in record.values for record in sheet)
            entries = (record.extras.get(header) for record in sheet if record.extras)
            if is_read_elsewhere or all(entry is None for entry in entries):
                continue
            message = (
                f'The entries under "{header}" cannot be read, so {_ASSUMED[column.key]}. That may raise the '
                "claim. Correct them or, if the column is your own, give it another header."
            )
            checks.needs_explaining(COLUMN_UNREAD, Place(sheet.title, cell), message, (header, None))
