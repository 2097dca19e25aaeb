"""A column with one of our headers, and entries that cannot be read."""

from datetime import date

import pytest
from support.bills import site, warned


def with_column(sheet, header, entry):
    project = site(100, 60)
    project.sheets[sheet][-1][header] = entry
    return project


@pytest.mark.parametrize(
    ("sheet", "header", "entry"),
    [
        ("Buildings", "Crediting end", 2203),
        ("Buildings", "Crediting end", "mid 2023"),
        ("Buildings", "Crediting start", "next spring"),
        ("Readings", "Recorded as", "Ledger 4"),
    ],
)
def test_it_needs_an_explanation_if_it_could_lower_the_claim(sheet, header, entry):
    project = with_column(sheet, header, entry)
    assert len(warned(project, "column-unread")) == 1
    project.add("Explanations", Finding="column-unread", Applies_to=header, Explanation="Our own note.")
    assert not warned(project, "column-unread")


@pytest.mark.parametrize(
    ("sheet", "header", "entry"),
    [
        ("Buildings", "Crediting end", date(2023, 6, 30)),
        ("Buildings", "Lease end", "mid 2023"),
        ("Readings", "Dial digits", "see photo"),
    ],
)
def test_a_corrected_or_renamed_column_and_a_harmless_one_need_none(sheet, header, entry):
    assert not warned(with_column(sheet, header, entry), "column-unread")
