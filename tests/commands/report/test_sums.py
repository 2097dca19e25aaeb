"""A reader can redo the sums: each printed equation, on the printed values, gives the printed result."""

import re
from collections import Counter

import docx
import pytest
from support import word
from support.printed_sums import FUNCTIONS, OF_LISTS, read_sums
from support.reports import report_of_example

from xlcalc.examples import EXAMPLES

QUICK = {("AMS-II.H", "CDM")}
CASES = [(example.name, "CDM") for example in EXAMPLES]
CASES += [(name, "VCS 5.0") for name in ("AMS-II.E-option1-estimate", "AMS-II.E-v10", "TOOL07")]


@pytest.fixture(
    scope="module",
    params=[pytest.param(case, marks=[] if case in QUICK else pytest.mark.slow) for case in CASES],
    ids="-".join,
)
def path(request, tmp_path_factory):
    name, standard = request.param
    return report_of_example(name, tmp_path_factory.mktemp("sums"), standard=standard).output


@pytest.fixture(scope="module")
def sums(path):
    return read_sums(path)


def near(result, operands, decimals=None):
    """Each number has seven digits, or else so many decimals. A difference keeps their error, not their digits."""
    largest = max(map(abs, operands), default=0)
    error = 1e-6 * largest if decimals is None else len(operands) * 0.51 * 10**-decimals
    return pytest.approx(result, rel=1e-5, abs=error)


def test_equations_are_numbered_in_order_and_each_is_worked_out(sums):
    assert list(sums.equations) == list(range(1, len(sums.equations) + 1)) != []
    assert all(equation.formula and equation.working for equation in sums.equations.values())


def test_each_worked_example_gives_its_result(sums):
    for equation in sums.equations.values():
        operands = [float(text) for text in re.findall(r"\d[\d.]*", equation.working)]
        is_difference = "-" in equation.working
        assert eval(equation.working, dict(FUNCTIONS)) == near(
            equation.result, operands if is_difference else []
        )


def test_each_listed_range_gives_the_number_that_stands_for_it(sums):
    for printed, function, values in sums.lists:
        assert OF_LISTS[function](values) == near(printed, values)


def _rows_checked(sums):
    for numbers, rows in sums.row_tables:
        for name, own in rows.items():
            values = sums.defaults | own
            forms = [sums.equations[number] for number in numbers]
            complete = [e for e in forms if {e.symbol, *e.terms} <= values.keys() and "sum(" not in e.formula]
            for symbol in {equation.symbol for equation in complete}:
                alike = [equation for equation in complete if equation.symbol == symbol]
                if len(alike) == 1 and "It applies to" in alike[0].title:
                    continue
                results = [equation.on(values) for equation in alike]
                operands = [values[term] for equation in alike for term in equation.terms]
                assert near(values[symbol], operands) in results, (name, alike)
                yield symbol


def test_each_equation_in_symbols_holds_in_every_printed_row(sums):
    assert len(list(_rows_checked(sums))) >= 2 or not sums.row_tables


def _of_the_whole_project(sums):
    return [e for e in sums.equations.values() if {e.symbol, *e.terms} <= sums.lines.keys()]


def test_the_years_totals_follow_from_its_lines(sums):
    checked = set()
    for equation in _of_the_whole_project(sums):
        # A product of mean factors need not be the sum of each row's product.
        if not re.search("[*/]", equation.formula) or equation.symbol == "EF_grid,CM":
            operands = [sums.lines[term] for term in equation.terms]
            assert equation.on(sums.lines) == near(sums.lines[equation.symbol], operands, decimals=2), (
                equation
            )
            checked.add(equation.symbol)
    assert checked & {"ER_y", "PE_FC,y", "EF_grid,CM"} or "LE_EC,l,y" in {
        e.symbol for e in sums.equations.values()
    }


def test_a_line_that_has_an_equations_symbol_is_the_sum_of_all_its_rows(sums):
    """Else a total that uses the symbol would count some rows twice, or leave them out."""
    for numbers, rows in sums.row_tables:
        for symbol in {sums.equations[number].symbol for number in numbers}:
            if symbol in sums.lines and re.match("[BP]E_|ER|D_", symbol) and not _is_weighted(sums, symbol):
                values = [row[symbol] for row in rows.values() if symbol in row]
                assert sum(values) == near(sums.lines[symbol], values, decimals=2), symbol


def _is_weighted(sums, symbol):
    return any(e.symbol == symbol and "sum(" in e.formula for e in sums.equations.values())


def test_each_symbol_is_explained_and_none_is_ambiguous(sums):
    for equation in sums.equations.values():
        assert {equation.symbol, *equation.terms} == equation.meanings.keys() - {""}
        assert equation.symbol not in equation.terms
        assert not re.fullmatch(r"\s*\{[^}]+\}\s*", equation.formula)
        assert not re.search("[/*]", equation.symbol)
    symbols = {*sums.lines, *(s for e in sums.equations.values() for s in (e.symbol, *e.terms))}
    indexed = Counter(symbol.lower() for symbol in symbols if "," in symbol)
    assert [symbol for symbol, count in indexed.items() if count > 1] == []


def test_each_note_and_equation_that_is_cited_is_there(path, sums):
    text = word.text(path)
    notes = [int(number) for number in re.findall(r"^Calculation note (\d+)\. ", text, re.MULTILINE)]
    assert notes == list(range(1, len(notes) + 1))
    assert {int(number) for number in re.findall(r"Calculation note (\d+)", text)} == set(notes)
    assert {int(number) for number in re.findall(r"Equations? (\d+)", text)} == set(sums.equations)
    assert "This step is worked out as its equation shows" not in text


def test_the_program_is_named_once_and_nothing_is_an_instruction(path):
    text = word.text(path)
    assert text.count("xlcalc") == 1
    assert "xlcalc" not in docx.Document(path).sections[0].footer.paragraphs[0].text
    assert not re.findall(
        r"(?:^|\. )(?:Enter|Type|Add|Clear|Correct|Check|Run|Leave|Give|See the sheet)\b.*", text
    )
    assert not re.findall(r"(?i).*\byour?\b.*", text)


def test_a_wrong_printed_value_is_found(tmp_path):
    sums = read_sums(report_of_example("TOOL03", tmp_path).output)
    row = next(
        row for _, rows in sums.row_tables for row in rows.values() if "COEF_i,y" in row and "NCV_i,y" in row
    )
    equation = next(e for e in sums.equations.values() if "equation 4" in e.title)
    assert equation.on(row) == near(row["COEF_i,y"], [])
    assert equation.on(row | {"NCV_i,y": row["NCV_i,y"] * 1.001}) != near(row["COEF_i,y"], [])
