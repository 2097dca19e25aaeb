"""Nothing is left to clean up before filing: few blanks, each with its place, and what a reader needs."""

import re
import zipfile

import pytest
from support import word
from support.office import office
from support.printed_sums import read_sums
from support.projects import BASELINE, found
from support.reports import report_of_example
from support.spreadsheets import ROOT

import xlcalc
from xlcalc.commands.report.rule_texts import BRIEF_TEXTS, RULE_TEXTS

OPTION_1 = "AMS-II.E-option1"
PROCEDURES = ("measurement", "frequency", "quality")


@pytest.fixture
def write(tmp_path):
    return lambda project: xlcalc.report(project.save(tmp_path / "office.xlsx"))


@pytest.fixture(scope="module")
def retrofits(tmp_path_factory):
    return report_of_example(OPTION_1, tmp_path_factory.mktemp("retrofits"))


def type_at(project, place, text):
    """Follows the command's words on where a text goes."""
    if cell := re.search(r'Parameters, row "(.+?)"(?: with Applies to "(.+?)")?, column "(.+?)"', place):
        row = {
            "Data / Parameter": cell[1],
            "Applies to": cell[2],
            cell[3]: 40 if cell[3] == "Value" else text,
        }
        project.add("Parameters", row | ({"Data unit": "tCO2e"} if cell[3] == "Value" else {}))
    elif place.startswith("Explanations"):
        project.add(
            "Explanations", dict(re.findall(r'(Finding|Applies to|Year) "(.+?)"', place)), Explanation=text
        )
    else:
        pytest.fail(f"No such place: {place}")


@pytest.mark.parametrize("standard", ["CDM", pytest.param("VCS 5.0", marks=pytest.mark.slow)])
def test_typing_each_text_where_the_command_says_leaves_no_blank(standard, write):
    project = office(Standard=standard, Project_title="Offices").parameter("ER_PDD", 40, "tCO2e")
    first = write(project)
    assert len(first.blanks) == len(first.places) >= 4
    for number, place in enumerate(dict.fromkeys(first.places)):
        type_at(project, place, f"Text {number}.")
    second = write(project)
    assert second.blanks == ()
    assert not found(second, "parameter-unknown") + found(second, "explanation-unused")
    assert all(f"Text {number}." in word.text(second.output) for number in range(len(set(first.places))))


def test_one_row_describes_all_metered_items_unless_an_item_has_its_own(write):
    project = office().fuel("Oil", "Gas/diesel oil")
    project.read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, 8, "t")
    project.add("Parameters", {"Data / Parameter": "all metered items", "Measurement procedures": "Meters"})
    project.add("Parameters", {"Data / Parameter": "FC", "Measurement procedures": "Dip stick"})
    path = write(project).output
    method = "Measurement methods and procedures"
    assert [word.parameter(path, symbol)[method] for symbol in ("EC", "FC")] == ["Meters", "Dip stick"]
    default = word.parameter(path, "NCV")
    assert (default["QA/QC procedures"], default["Monitoring frequency"]) == (
        "Not applicable",
        "Not applicable",
    )
    assert default["Source of data"].endswith("table 1.2 (default)")


def test_a_value_in_a_row_of_texts_is_refused():
    (error,) = found(office().parameter("All metered items", 5, "MWh").check(), "parameter-value")
    assert (error.sheet, error.severity) == ("Parameters", "error")


@pytest.mark.slow
def test_a_value_that_the_participant_measures_is_not_passed_off_as_published(write):
    row = {"Source class": "measurement", "Source of data": "Our laboratory"}
    project = office().fuel("Oil", "Gas/diesel oil", ncv=43, row=row)
    report = write(project.read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, 8, "t"))
    assert {"NCV: Measurement methods and procedures", "NCV: QA/QC procedures"} <= set(report.blanks)


@pytest.mark.slow
def test_three_procedures_leave_the_option_1_sample_under_ten_blanks(tmp_path):
    def keep_three(sheets):
        for row in sheets["Parameters"]:
            if row["symbol"] not in ("All metered items", "Occupancy", "h_OP"):
                row.update(dict.fromkeys(PROCEDURES))

    assert len(report_of_example(OPTION_1, tmp_path, keep_three).blanks) == 1


def test_the_file_opens_in_words_current_mode(retrofits):
    with zipfile.ZipFile(retrofits.output) as package:
        settings = package.read("word/settings.xml").decode()
    assert re.findall(r'w:name="compatibilityMode"[^>]*w:val="(\d+)"', settings) == ["15"]


def test_each_building_has_its_test_of_paragraph_27(retrofits):
    # The sample's flats had 58, 61 and 60 residents, and 63 in 2023.
    table = word.table_headed(retrofits.output, "ID", "Occupants (person)")
    assert ["Mill Street flats, 2023", "63", "59.66667", "", "PASS"] in table
    assert ["Town hall, 2024", "", "", "52", "PASS"] in table
    assert "The base temperature is 18 °C." in word.parameter(retrofits.output, "HDD")["Description"]


def test_the_default_for_unmetered_panels_is_worked_out_and_has_its_source(retrofits):
    # 20 kW at 12% for 8,760 hours.
    assert "EC_PV=((20*0.12*8760)/(1000))=21.024 MWh" in word.equations(retrofits.output)
    defaults = word.table_headed(retrofits.output, "Symbol", "Description", "Value")
    assert [row[2:5] for row in defaults if row[0] == "kPV"] == [["0.12", "", "AMS-II.E 12.0, paragraph 22"]]


def test_each_fuel_property_has_its_own_source(retrofits):
    lines = word.parameter(retrofits.output, "NCV")["Source of data"].splitlines()
    assert [line for line in lines if line.startswith("Heating oil")] == [
        "Heating oil: 2006 IPCC Guidelines, volume 2, chapter 1, table 1.2 (lower limit)",
        "Heating oil: worked out with the density from Illustrative: delivery notes",
    ]


def test_each_building_is_listed_with_its_baseline_and_tonnes(write):
    table = word.table_headed(write(office()).output, "ID", "Baseline electricity (MWh)")
    assert table[1:] == [
        ["A", "100", "50", "40", "10"],
        ["B", "200", "100", "75", "25"],
        ["Total", "300", "150", "115", "35"],
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("more", "first"), [(38, "ID"), (39, "Group")])
def test_beyond_forty_buildings_the_list_is_by_group(more, first, write):
    project = office()
    for number in range(more):
        project.add("Buildings", ID=f"U{number}", Type="retrofit", Group="Shops")
        project.read(f"U{number}", "Electricity", BASELINE, 10, "MWh").read(
            f"U{number}", "Electricity", 2021, 8, "MWh"
        )
    (table,) = (t for t in word.tables(write(project).output) if "Baseline electricity (MWh)" in t[0])
    # Each shop saves 2 MWh at 0.5 t.
    assert (table[0][0], table[-1][-1]) == (first, str(35 + more))
    assert first == "ID" or ["Shops", "39", "390", "195", "156", "39"] in table


@pytest.mark.slow
@pytest.mark.parametrize(("name", "symbol"), [("AMS-II.F", "k_service"), ("AMS-II.H", "SLR_C")])
def test_a_farms_service_and_a_chillers_leakage_rate_have_their_equations(name, symbol, tmp_path):
    sums = read_sums(report_of_example(name, tmp_path).output)
    assert any(
        equation.symbol == symbol and "min" in equation.formula for equation in sums.equations.values()
    )


def test_every_rule_of_ours_has_words_for_its_note():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    topics = {topic.lower() for topic in re.findall(r'\brule\("([^"]+)"\)', source)}
    assert sorted(topics - RULE_TEXTS.keys() - BRIEF_TEXTS.keys()) == []
