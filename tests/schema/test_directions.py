"""A message that advises what a plain template lacks says how to add it."""

import pytest
from support.input_files import HEADERS, Outcome, reading, write_book

from xlcalc.methods.ams_ii_e.templates import OPTION_1
from xlcalc.model.findings import Effect, Place, RunFinding
from xlcalc.schema.directions import with_directions


@pytest.mark.parametrize(
    ("message", "added"),
    [
        (
            "If it rolled over, fill in Dial digits.",
            ' If Readings has no column "Dial digits", add one of that name.',
        ),
        ("Choose a GWP set.", ' If Project has no row "GWP set", add one of that name.'),
        (
            "Enter it on Captive fuel.",
            ' If you have no sheet Captive fuel, copy it from the template that "xlcalc new AMS-II.E-option1 '
            '--with captive" makes.',
        ),
        ("Check the Multiplier, and Quantity on Readings.", ""),
        ("Days are missing. Fill in Estimated by.", ""),
    ],
)
def test_directions(tmp_path, message, added):
    path = write_book(tmp_path / "a.xlsx", {"Readings": [[*HEADERS, "Multiplier"], [*reading(), 20]]})
    finding = RunFinding("any", Effect.ERROR, Place("Readings", "A2"), message)
    assert with_directions(OPTION_1, Outcome(path).inputs)(finding).message == message + added
