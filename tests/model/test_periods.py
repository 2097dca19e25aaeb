from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.model.periods import Span, add_months, serial

spans = st.builds(
    lambda first, days: Span(first, first + timedelta(days)),
    st.dates(date(2019, 1, 1), date(2022, 1, 1)),
    st.integers(0, 500),
)


def days_of(*many):
    return [span.first + timedelta(number) for span in many for number in range(span.days)]


@settings(derandomize=True, max_examples=60)
@given(spans, st.lists(spans, max_size=4))
def test_holes_are_exactly_the_uncovered_days(window, covered):
    assert days_of(*window.without(covered)) == sorted(set(days_of(window)) - set(days_of(*covered)))
    assert days_of(*window.by_year()) == days_of(window)


def test_calendar_edges():
    assert serial(date(2021, 1, 1)) == 44197  # as Excel shows it
    assert add_months(date(2020, 2, 29), 12) == date(2021, 3, 1)
    assert Span(date(2021, 1, 1), date(2021, 2, 28)).in_year(2020).last == date(2020, 2, 29)
