"""Any cell gives a value or a finding; and what is printed in any convention is read back."""

import math
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.model import units
from xlcalc.model.periods import Span
from xlcalc.model.unit_names import UnitError
from xlcalc.reading.cells import EPOCH_1900, Broken, Percentage
from xlcalc.reading.columns import read_column
from xlcalc.schema.spec import ColumnSpec, Kind

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)

PIECES = [*"0123456789,.-/%e ()'²:", "2021", "Mar", "kWh", "t", "CO2", "m3", "per", "yr", "^", "*", "-1"]
texts = st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join)
cells = st.one_of(
    texts,
    st.floats(),
    st.booleans(),
    st.dates(),
    st.datetimes(),
    st.times(),
    st.timedeltas(),
    st.builds(Percentage, st.floats()),
    st.builds(Broken, st.sampled_from(["", "#REF!"])),
)


def read(kind, *column):
    spec = ColumnSpec("key", "Header", kind, "", choices=("default",))
    return read_column(spec, list(column), set(), EPOCH_1900)


@seeded
@given(st.lists(cells, min_size=1, max_size=3))
def test_a_cell_gives_a_value_or_a_finding(column):
    for kind in Kind:
        found = read(kind, *column)
        for line, (cell, value) in enumerate(zip(column, found.values, strict=True)):
            is_blank = isinstance(cell, str) and not any(c.isprintable() and c != " " for c in cell)
            assert is_blank or (value is None) == (line in found.faults)
            assert not isinstance(value, float) or (math.isfinite(value) and value >= 0)


@seeded
@given(st.integers(0, 10**12), st.integers(0, 4), st.sampled_from([",.", ".,", " ,", " .", "'."]))
def test_a_number_is_read_back_or_refused_but_never_misread(digits, places, marks):
    number = digits / 10**places
    text = f"{number:,.{places}f}".translate(str.maketrans(",.", marks))
    assert read(Kind.NUMBER, text).values[0] in (number, None)
    assert read(Kind.NUMBER, text, f"0{marks[1]}5").values[0] == number


@seeded
@given(
    st.dates(date(1970, 1, 1), date(2069, 12, 31)),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d %b %Y", "%B %d, %Y", "%Y%m%d"]),
)
def test_a_date_is_read_back_or_refused_but_never_misread(day, pattern):
    text = day.strftime(pattern)
    assert read(Kind.DATE, text).values[0] in (day, None)
    assert read(Kind.TIME, text, date(2021, 1, 31).strftime(pattern)).values[0] == Span(day, day)


@seeded
@given(texts)
def test_a_unit_ignores_padding_or_is_refused(text):
    try:
        unit = units.parse(text)
    except UnitError as error:
        assert str(error).isprintable()
    else:
        assert units.parse(f"\xa0{text} ") == unit
