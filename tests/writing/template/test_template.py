"""Templates, as openpyxl and a user see them."""

from datetime import date, datetime

import openpyxl
import pytest

import xlcalc
from xlcalc.examples import example_for
from xlcalc.methods.ams_ii_e.templates import OPTION_1, OPTION_2, OPTION_3, VERSION_10
from xlcalc.methods.ams_ii_f.template import TEMPLATE as FARMS
from xlcalc.methods.tool03.template import TEMPLATE as TOOL03
from xlcalc.model.periods import Span
from xlcalc.model.records import Percent
from xlcalc.schema.sheets.fuels import FUELS
from xlcalc.schema.spec import Extra
from xlcalc.writing import write_template

pytestmark = pytest.mark.slow


@pytest.fixture
def written(tmp_path):
    def write(template=OPTION_1, extras=(), content=None):
        write_template(tmp_path / "template.xlsx", template, frozenset(extras), content)
        return openpyxl.load_workbook(tmp_path / "template.xlsx")

    return write


def rows_of(sheet):
    headers, *rows = sheet.iter_rows()
    return [{header.value: cell for header, cell in zip(headers, row, strict=True)} for row in rows]


def rule_at(sheet, address):
    (rule,) = [rule for rule in sheet.data_validations.dataValidation if address in rule.sqref]
    return rule


@pytest.mark.parametrize(
    "template", [OPTION_1, OPTION_2, OPTION_3, VERSION_10, FARMS, TOOL03], ids=lambda t: t.name
)
def test_every_column_has_a_hint_and_a_line_in_the_guide(written, template):
    book = written(template, set(template.extras) - {Extra.MONTHS})
    guide = {cell.value for cell in book["Guide"]["A"]}
    assert book.sheetnames[:2] == ["Start here", "Project"]
    assert {spec.symbol for spec in template.parameters if Extra.UNUSED not in spec.extras} <= guide
    for spec in (spec for spec in template.sheets if Extra.UNUSED not in spec.extras):
        sheet = book[spec.name]
        assert sheet.freeze_panes in ("A2", "B2")
        for header in sheet[1]:
            assert header.value in guide
            assert rule_at(sheet, f"{header.column_letter}5000").prompt
    assert all(sheet.sheet_state == "visible" for sheet in book)


def test_project_names_the_methodology_with_its_version_as_text(written):
    fields = {row["Field"].value: row["Value"].value for row in rows_of(written()["Project"])}
    assert [fields[name] for name in ("Methodology", "Version", "Option", "Template format")] == [
        "AMS-II.E",
        "12.0",
        1,
        1,
    ]
    assert (fields["Missing data"], fields["Period start"]) == ("stop", None)


def test_required_optional_prefilled_and_unused_cells_differ(written):
    rows = {row["Data / Parameter"].value: row for row in rows_of(written()["Parameters"])}
    cells = [
        rows["EF_EL"]["Value"],
        rows["ER_PDD"]["Value"],
        rows["EF_EL"]["Description"],
        rows["EC"]["Value"],
    ]
    assert len({cell.fill.fgColor.rgb for cell in cells}) == 4
    assert "on the Readings sheet" in rows["EC"]["Description"].value
    assert rows["EC"]["Value"].value is None


def test_the_source_hint_is_a_hint_and_never_a_value(written):
    sheet = written()["Parameters"]
    source = rows_of(sheet)[0]["Source of data"]
    assert source.value is None
    assert rule_at(sheet, source.coordinate).prompt == OPTION_1.parameters[0].source_hint


def test_a_long_list_lies_on_the_lists_sheet_and_no_list_refuses_a_typed_answer(written):
    book = written()
    ((title, cells),) = book.defined_names[rule_at(book["Fuels"], "B2").formula1].destinations
    assert [cell.value for (cell,) in book[title][cells]] == list(FUELS.column("ipcc").choices)
    # Excel's lists mind the case of letters, so "Retrofit" would be refused.
    lists = [rule for sheet in book for rule in sheet.data_validations.dataValidation if rule.type == "list"]
    assert len(lists) > 10
    assert not any(rule.showErrorMessage for rule in lists)
    assert "Buildings!$A:$A" in book.defined_names[rule_at(book["Readings"], "A2").formula1].value


def test_extras_are_shown_only_if_asked_for_or_filled(written):
    def shown(book):
        return {cell.value for cell in (*book["Fuels"][1], *book["Parameters"]["A"])} & {
            "Upstream",
            "LNG",
            "EF_LNG",
        }

    assert shown(written()) == set()
    assert shown(written(extras=[Extra.PROGRAMME])) == {"Upstream", "LNG", "EF_LNG"}
    content = {"Fuels": [{"fuel": "Gas", "lng": "yes"}], "Parameters": [{"symbol": "EF_LNG", "value": 6}]}
    assert shown(written(content=content)) == {"LNG", "EF_LNG"}


def test_content_is_written_as_a_user_would_type_it(written):
    day = date(2021, 3, 15)
    times = [Span.of_year(2021), Span.of_month(2021, 3), Span(day, day)]
    book = written(content={"Readings": [{"id": "=1+1", "from": time} for time in times]})
    rows = rows_of(book["Readings"])
    assert [row["From"].value for row in rows] == [2021, "2021-03", datetime(2021, 3, 15)]
    assert (rows[0]["ID"].value, rows[0]["ID"].data_type) == ("=1+1", "s")


def test_content_is_merged_with_the_prefilled_rows(written):
    first, second = OPTION_1.conditions[:2]
    content = {
        "Parameters": [{"symbol": "TDL", "year": year, "value": Percent(0.1)} for year in (2021, 2022)],
        "Applicability": [
            {"condition": second.code, "answer": "no"},
            {"condition": first.text, "answer": "yes"},
        ],
    }
    book = written(content=content)
    rows = rows_of(book["Parameters"])
    assert [row["Data / Parameter"].value for row in rows[:3]] == ["EF_EL", "TDL", "TDL"]
    assert (rows[2]["Value"].value, rows[2]["Data unit"].value) == (0.1, "%")
    assert rows[2]["Value"].number_format.endswith("%")
    answers = [(row["Condition"].value, row["Answer"].value) for row in rows_of(book["Applicability"])]
    assert answers[:3] == [(first.text, "yes"), (second.text, "no"), (OPTION_1.conditions[2].text, None)]


@pytest.mark.parametrize("content", [{"Reading": []}, {"Readings": [{"amount": 1}]}])
def test_content_that_has_no_place_is_not_dropped(written, content):
    with pytest.raises(ValueError, match="has no"):
        written(content=content)


def test_the_same_template_is_the_same_small_file(tmp_path):
    for name in ("a.xlsx", "b.xlsx"):
        write_template(tmp_path / name, OPTION_1)
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.xlsx").read_bytes()
    assert (tmp_path / "a.xlsx").stat().st_size < 60_000


def test_the_plain_readings_leave_out_the_columns_of_unusual_bills_and_the_guide_offers_them(written):
    plain = written()
    assert "Dial digits" not in [cell.value for cell in plain["Readings"][1]]
    assert ("Dial digits", "add if needed") in [row[:2] for row in plain["Guide"].values]
    assert "Dial digits" in [cell.value for cell in written(extras=[Extra.BILLS])["Readings"][1]]


def test_months_across(written):
    headers = [cell.value for cell in written(extras=[Extra.MONTHS])["Readings"][1]]
    assert headers[:6] == ["ID", "Item", "Unit", "Year", "Jan", "Feb"]
    assert not {"From", "To", "Quantity"} & set(headers)


@pytest.mark.parametrize("template", [OPTION_1, FARMS, TOOL03], ids=lambda t: t.name)
def test_an_example_gives_the_same_tonnes_with_months_across(template, tmp_path):
    example, results = example_for(template, frozenset()), []
    for extras in (frozenset(), frozenset({Extra.MONTHS})):
        write_template(tmp_path / "a.xlsx", template, extras, example.content())
        results.append(xlcalc.check(tmp_path / "a.xlsx"))
    assert [result.status for result in results] == ["ready"] * 2
    assert results[1].total.project == pytest.approx(results[0].total.project)


def test_the_guide_explains_the_tools_that_a_template_offers(written):
    terms = [row[0] for row in written(extras=[Extra.BILLS])["Guide"].values]
    assert {"TOOL05", "TOOL07"} <= set(terms[terms.index("Abbreviations") :])
