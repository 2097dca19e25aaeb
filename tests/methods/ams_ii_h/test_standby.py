"""A displaced boiler that still ran. Its share of the heat earns 20 TJ / 0.8 x 77 t/TJ = 1,925 t."""

import pytest
from support.cogeneration import HEAT_MW, cogeneration
from support.projects import found

CODE = "displaced-still-running"


def with_output(terajoules):
    site = cogeneration().change("Boiler", {HEAT_MW: 20}).change("Plant", {HEAT_MW: 1})
    return site.read("Boiler", "Heat output", 2021, terajoules, "TJ")


def test_a_back_up_is_told_what_each_way_costs_and_to_explain():
    (finding,) = found(with_output(0.32).check(), CODE)
    # 4,000 + 1,925 - 5,680 t, and that without the 1,925.
    assert all(words in finding.message for words in ("1.0% of", "stay at 245 t", "are -1,680 t", "back-up"))
    assert "set its Status" not in finding.message
    assert finding.tonnes == pytest.approx(1925)


def test_both_ways_close_it_at_the_tonnes_stated():
    explained = with_output(0.32).add(
        "Explanations", Finding=CODE, Applies_to="Boiler", Explanation="Overhaul"
    )
    retained = with_output(0.32).change("Boiler", {"Status": "retained", "Service end": None})
    for project, tonnes in ((explained, 245), (retained, -1680)):
        result = project.check()
        assert [one for one in found(result, CODE) if one.severity != "note"] == []
        assert result.total.reductions == pytest.approx(tonnes)


def test_it_is_not_advised_where_the_project_would_then_not_be_eligible():
    """Retained, its 4 MW would add to the plant's 4 MW, twice the old capacity."""
    (finding,) = found(cogeneration().read("Boiler", "Heat output", 2021, 16, "TJ").check(), CODE)
    assert "no result" in finding.message
    assert "set its Status" not in finding.message


def test_equipment_in_regular_use_is_advised_to_be_retained():
    (finding,) = found(with_output(16).check(), CODE)
    assert 'set its Status to "retained"' in finding.message
