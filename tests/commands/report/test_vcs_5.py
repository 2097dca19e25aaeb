"""The chapters of Verra's version 5.0 forms. In `support.office`, 150 t less 115 t gives 35 t in 2021."""

from datetime import date

import docx
import pytest
from support import word
from support.office import office
from support.printed_sums import read_sums
from support.projects import BASELINE, found, months
from support.reports import report_of_example

import xlcalc

VINTAGE = ("Vintage period start", "Vintage period end")


@pytest.fixture
def write(tmp_path):
    return lambda project: xlcalc.report(project.save(tmp_path / "office.xlsx"))


@pytest.fixture(scope="module")
def monitored(tmp_path_factory):
    project = office(Standard="VCS 5.0").parameter("ER_PDD", 40, "tCO2e")
    return xlcalc.report(project.save(tmp_path_factory.mktemp("vcs") / "office.xlsx"))


def section_numbers(path):
    headings = (p.text for p in docx.Document(path).paragraphs if p.style.name in ("Heading 1", "Heading 2"))
    return " ".join(text.split()[0] for text in headings if any(map(str.isdigit, text.split()[0])))


def test_the_monitoring_report_has_the_forms_sections(monitored):
    assert (
        section_numbers(monitored.output)
        == "3.4.1 4.1 4.2 4.2.2 4.2.6 5.1 5.2 5.3 5.4 5.5 5.5.1 5.5.2 5.5.3 A2.1 A2.2"
    )
    assert "CER" not in word.text(monitored.output) + "".join(word.equations(monitored.output))


@pytest.mark.slow
def test_the_project_description_has_them_too_and_no_vintage_crosses_new_year(write):
    project = office(
        Standard="vcs 5", Purpose="ex ante", Period_start=date(2021, 7, 1), Period_end=date(2022, 6, 30)
    )
    path = write(
        project.read("A", "Electricity", 2022, 80, "MWh").read("B", "Electricity", 2022, 150, "MWh")
    ).output
    assert section_numbers(path) == "3.6 4.1 4.2 4.3 4.4 4.5 4.5.1 4.5.2 5.1 5.2 A2.1 A2.2"
    periods = [row[:2] for row in word.table_headed(path, *VINTAGE)[1:]]
    assert periods == [["01-JUL-2021", "31-DEC-2021"], ["01-JAN-2022", "30-JUN-2022"], ["Total", ""]]
    assert "2021-07" not in word.text(path)


def test_the_table_by_vintage_has_removals_of_0(monitored):
    header, year, total = word.table_headed(monitored.output, *VINTAGE, "Baseline emissions")
    assert header[5:] == ["Net reductions", "Net removals", "Net reductions and removals"]
    assert (
        [float(text) for text in year[2:]] == [float(text) for text in total[2:]] == [150, 115, 0, 35, 0, 35]
    )


def test_a_shortfall_has_a_place_for_its_reason_and_holds_nothing_back(monitored):
    row = word.table_headed(monitored.output, *VINTAGE, "Estimated")[1]
    # 35 is 12.5% under 40.
    assert ([float(text) for text in row[2:5]], row[5]) == ([40, 35, -12.5], "[to be supplied]")
    assert [finding.severity for finding in found(monitored, "below-estimate")] == ["note"]
    assert not found(office().parameter("ER_PDD", 40, "tCO2e").check(), "below-estimate")


def test_each_parameter_cites_the_equations_that_have_its_symbol(monitored):
    equations = read_sums(monitored.output).equations.values()
    summary = word.table_headed(monitored.output, "Name", "Description")[1:]
    assert [row[0] for row in summary] == ["EC", "EC_BL", "EF_EL"]
    assert summary[1][-1] == "Fixed at validation"
    for row, symbol in zip(summary, ("EC_y", "EC_BL", "EF_EL,y"), strict=True):
        using = [e.number for e in equations if symbol in (e.symbol, *e.terms)]
        cited = word.parameter(monitored.output, row[0])["Equation number"]
        assert cited == row[4]
        assert [int(text) for text in cited.replace(",", "").split() if text.isdigit()] == using != []


def test_a_monitored_parameter_has_the_forms_rows(monitored):
    assert list(word.parameter(monitored.output, "EC")) == [
        *("Data/Parameter", "Data unit", "Description", "Equation number", "Source of data"),
        *("Measurement methods and procedures", "Frequency of monitoring/recording", "Value monitored"),
        *(
            "Monitoring equipment",
            "QA/QC procedures",
            "Purpose of the data",
            "Calculation method",
            "Comments",
        ),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("standard", "is_noted"), [("CDM", False), ("VCS", True), ("VCS 5.0", True)])
def test_verras_own_revision_of_tool07_is_noted(standard, is_noted, tmp_path):
    report = report_of_example("TOOL07", tmp_path, standard=standard)
    assert report.status == "ready"
    assert bool(found(report, "verra-tool07")) is is_noted
    assert ("Verra has its own revision of TOOL07" in word.text(report.output)) is is_noted


def test_a_published_grid_factor_draws_no_such_note(monitored):
    assert not found(monitored, "verra-tool07")


@pytest.mark.slow
def test_each_kind_of_deviation_has_a_numbered_block(write):
    project = office(Standard="VCS 5.0", Missing_data="conservative").add(
        "Buildings", ID="C", Type="retrofit"
    )
    project.read("C", "Electricity", BASELINE, 120, "MWh")
    project.read(
        "C",
        "Electricity",
        [days for month, days in enumerate(months(2021), 1) if month not in (3, 9)],
        8,
        "MWh",
    )
    earlier = {"Entry": "Monitoring period", "From": date(2020, 4, 1), "To": date(2020, 11, 30), "Claim": 20}
    project.add("Earlier periods", earlier)
    project.add("Explanations", Finding="period-break", Explanation="The meters were replaced.")
    report = write(project)
    blocks = {table[1][1]: table for table in word.tables(report.output) if table[0][0] == "Reference number"}
    assert {title: block[0][1] for title, block in blocks.items()} == {
        "Gap filled": "MD1",
        "Break between periods": "MD2",
    }
    cases = word.table_headed(report.output, "Applies to", "Days")[1:]
    assert [row[:2] for row in cases] == [
        ["C", "01-MAR-2021 to 31-MAR-2021"],
        ["C", "01-SEP-2021 to 30-SEP-2021"],
    ]
    # Only the participant can say why a break hides no loss.
    assert "[to be" not in blocks["Gap filled"][-1][1]
    assert "The meters were replaced." in blocks["Break between periods"][4][1]
    place = report.places[report.blanks.index("Break between periods: why it is conservative")]
    assert 'row "Deviation" with Applies to "Break between periods"' in place
    row = {
        "Data / Parameter": "Deviation",
        "Applies to": "Break between periods",
        "Description": "It was shut.",
    }
    again = write(project.add("Parameters", row))
    assert word.table_headed(again.output, "Reference number", "MD2")[-1][1] == "It was shut."
    assert word.table_headed(again.output, "Monitoring period", "Claimed")[1][:2] == [
        "01-APR-2020 to 30-NOV-2020",
        "20",
    ]
