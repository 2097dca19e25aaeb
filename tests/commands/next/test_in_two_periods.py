"""An honest project of two years or more, claimed in two periods. Its tonnes are the generator's daily truth.

The first workbook has all the readings already, so `next` carries them and nothing is left to type.
"""

import pytest
from honest import trial
from honest.days import DAY
from honest.expected import tonnes_by_year
from support.life import Period
from support.projects import errors

import xlcalc
from xlcalc.commands.verify import engines

pytestmark = pytest.mark.slow


def first_story_with(words):
    for seed in range(1000):
        story = trial.make(seed)
        is_long = (story.period.last - story.period.first).days > 700
        is_exact = not story.may_be_lower and not story.may_be_higher
        is_plain = not {"earlier_period", "months_across", "hours_for_a_category"} & set(story.features)
        is_claim = not story.is_estimate and "TOOL" not in str(story)
        starts_a_year = (story.period.first.month, story.period.first.day) == (story.calendar.first_month, 1)
        if is_long and is_exact and is_plain and is_claim and starts_a_year and words in str(story):
            return story
    raise AssertionError(f"no project has {words}")


@pytest.mark.parametrize(
    "words", ["years from month 4", "deliveries", "dial_with_multiplier", "readings_in_files", "late_joiner"]
)
def test_the_second_period_follows_on_and_both_add_up(words, tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "MOST_FORMULAS", 0)  # the quicker of the two engines
    story = first_story_with(words)
    start = story.period.first
    story.workbook.set(Period_end=start.replace(year=start.year + 1) - DAY)
    first = xlcalc.calculate(trial.save(story, tmp_path))
    following = Period(first.output, tmp_path / "second", "--end", story.period.last)
    if story.files:
        # The exports stay in the first folder: their rows come through the result.
        following.book["Imports"].delete_rows(2, len(story.files))
    second = following.delete("Readings", Quantity=None).calculate()
    assert second.total, errors(second)
    verdict = xlcalc.verify(second.output, after=first.output)
    assert (verdict.passed, verdict.findings) == (True, ())
    assert first.total.reductions + second.total.reductions == pytest.approx(
        sum(tonnes_by_year(story).values())
    )
