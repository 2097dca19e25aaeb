from datetime import date, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.model.periods import Span, add_months, merged, most_days_within, serial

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


@settings(max_examples=50, derandomize=True)
@given(spans)
def test_a_span_is_cut_into_its_days_of_each_month(span):
    """Against the days of the span, taken one by one."""
    months = {}
    for day in (span.first + timedelta(n) for n in range(span.days)):
        months.setdefault((day.year, day.month), []).append(day)
    assert span.by_month() == [Span(days[0], days[-1]) for days in months.values()]


def test_spans_that_only_adjoin_may_be_kept_apart():
    january, february = Span.of_month(2021, 1), Span.of_month(2021, 2)
    assert merged([february, january, february], adjoining=False) == [january, february]
    assert merged([february, january]) == [Span(january.first, february.last)]


def test_the_most_days_within_some_months():
    """Three months from 1 January hold its 31 days and March's 31. No such three reach August."""
    january, march, august = (Span.of_month(2021, month) for month in (1, 3, 8))
    assert most_days_within(3, [january, march, august], march) == 62
    assert most_days_within(3, [january, march, august], august) == 31
