"""Seeded honest projects get the tonnes that their daily truth gives, and no false alarm."""

import pytest

from honest.financial_years import twins
from honest.trial import assert_right, run, tonnes


@pytest.mark.parametrize("seed", range(500, 540))
def test_an_honest_project_gets_its_tonnes(seed):
    assert_right(seed)


@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(n, marks=pytest.mark.slow) for n in range(5, 60))]
)
def test_financial_years_give_what_the_same_figures_give_in_calendar_years(seed):
    in_calendar_years, in_financial_years = (run(story).total for story in twins(seed))
    assert tonnes(in_financial_years) == pytest.approx(tonnes(in_calendar_years), rel=1e-9, abs=1e-9)
