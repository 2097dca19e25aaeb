"""What a report says, for projects whose figures are worked out in `support.office`: 10 t and 25 t in 2021."""

import re
from datetime import date

import docx
import openpyxl
import pytest
from support import word
from support.office import office, xlcalc_command
from support.printed_sums import read_sums
from support.projects import BASELINE, found, months
from support.spreadsheets import ROOT, named

import xlcalc

pytestmark = pytest.mark.slow

FROZEN = ROOT / "tests" / "fixtures" / "format-1"
SHOWN_BY_THE_DATA = (
    "Not applicable",
    "Yearly",
    "Once for the monitoring period",
    "Yearly where a year is named, and otherwise once for the period",
    "The value is taken from the source above.",
    "The published default value is applied. Nothing is measured.",
    "The value is calculated from other data of the project. It is not measured.",
    "Each value is compared with the IPCC's range for the fuel, or else with its usual range.",
)


@pytest.fixture
def write(tmp_path):
    return lambda project: xlcalc.report(project.save(tmp_path / "office.xlsx"))


def described(project, symbol, **cells):
    return project.add("Parameters", {"Data / Parameter": symbol}, **cells)


def test_a_cdm_estimate_has_the_forms_sections_and_rows(write):
    path = write(office(Purpose="ex ante")).output
    assert [heading[:5] for heading in word.headings(path)] == [
        "B.6.1",
        "B.6.2",
        "B.6.3",
        "B.6.4",
        "B.7.1",
        "Annex",
    ]
    first = ["Data/Parameter", "Data unit", "Description", "Source of data", "Value(s) applied"]
    last = ["Purpose of data", "Additional comment"]
    choice = "Choice of data or measurement methods and procedures"
    measured = ["Measurement methods and procedures", "Monitoring frequency", "QA/QC procedures"]
    assert list(word.parameter(path, "EC_BL")) == [*first, choice, *last]
    assert list(word.parameter(path, "EC")) == [*first, *measured, *last]
    assert "laimable" not in word.text(path)


def test_a_vcs_estimate_is_by_vintage_period_and_in_vcus(write):
    path = write(office(Purpose="ex ante", Standard="VCS")).output
    assert [heading[:3] for heading in word.headings(path)[1:]] == [
        "4.1",
        "4.2",
        "4.3",
        "4.4",
        "5.1",
        "5.2",
        "Ann",
    ]
    table = word.table_headed(path, "Vintage period")
    assert (table[0][-1], table[1]) == (
        "Estimated VCUs",
        ["2021-01-01 to 2021-12-31", "150", "115", "0.00", "35", "35"],
    )
    assert {"Monitoring equipment", "Calculation method", "Comments"} <= set(word.parameter(path, "EC"))
    assert "CER" not in word.text(path)


def test_a_monitoring_report_has_plain_headings_and_its_own_chapters(write):
    path = write(office().parameter("ER_PDD", 40, "tCO2e")).output
    assert not any(character.isdigit() for heading in word.headings(path) for character in heading)
    assert {"Meters and calibrations", "Monthly data", "Gaps and deviations"} <= set(word.headings(path))
    assert word.table_headed(path, "Year", "Achieved")[1][:3] == ["2021", "35", "40"]
    assert word.table_headed(path, "Vintage")[-1] == ["Claimed for the period", "", "35"]


def test_equations_are_word_equations_in_symbols_and_in_numbers(write):
    equations = word.equations(write(office()).output)
    assert {"ER_y=BE_y-PE_y-LE_y", "ER_y=150-115-0=35 tCO2e"} <= set(equations)


def test_part_years_have_their_dates_and_the_fixed_baseline_is_a_whole_years(write):
    project = office(Period_start=date(2021, 7, 1), Period_end=date(2022, 6, 30), Purpose="ex ante")
    path = write(
        project.read("A", "Electricity", 2022, 80, "MWh").read("B", "Electricity", 2022, 150, "MWh")
    ).output
    table = word.table_headed(path, "Year")
    labels = ["2021 (2021-07-01 to 2021-12-31)", "2022 (2022-01-01 to 2022-06-30)", "Total"]
    assert [row[0] for row in table[1:]] == [*labels, "Number of years", "Annual average"]
    assert (table[-2][1], table[-1][-1]) == ("1.00", "35.00")
    values = [row[2:] for row in word.table_headed(path, "Data/Parameter", "EC_BL") if len(row) == 4]
    assert values == [["300", "MWh"]]


def test_sources_come_from_the_rows_that_hold_the_values(write):
    project = office().fuel("Oil", "Gas/diesel oil", ncv=43, row={"Source of data": "Depot's data sheet"})
    project.read("A", "Oil", BASELINE, 10, "t").read("A", "Oil", 2021, 8, "t", Meter="Tank gauge")
    path = write(project).output
    assert word.parameter(path, "NCV")["Source of data"] == "Depot's data sheet"
    assert "2006 IPCC Guidelines" in word.parameter(path, "EF_CO2")["Source of data"]
    assert word.parameter(path, "FC")["Source of data"] == "Meters: Tank gauge.\nRecords: bill."
    assert word.parameter(path, "EF_EL")["Source of data"] == "test"


def test_what_the_user_did_not_type_is_a_highlighted_blank_and_is_listed(write):
    report = write(described(office(), "EC", Monitoring_frequency="Yearly"))
    table = word.parameter(report.output, "EC")
    assert (table["Monitoring frequency"], table["QA/QC procedures"]) == ("Yearly", "[to be supplied]")
    assert {"EC: QA/QC procedures", "The project's title"} <= set(report.blanks)
    assert "EC: Monitoring frequency" not in report.blanks
    assert sum("be supplied" in mark for mark in word.highlighted(report.output)) == len(report.blanks)


@pytest.mark.parametrize(
    "frozen",
    [
        pytest.param(p, marks=[] if "TOOL03" in p.name else pytest.mark.slow)
        for p in sorted(FROZEN.glob("*.result.*"))
    ],
    ids=lambda path: path.name,
)
def test_procedures_that_an_old_template_filled_in_are_not_reported(frozen, tmp_path):
    rows = [row for table in word.tables(xlcalc.report(frozen, tmp_path).output) for row in table]
    labels = ("Measurement methods", "Monitoring frequency", "QA/QC", "Choice of data", "Additional comment")
    assert {row[1] for row in rows if row[0].startswith(labels)} <= {
        "[to be supplied]",
        "–",
        *SHOWN_BY_THE_DATA,
        # As the old template words one of those.
        "The yearly mean of the baseline window",
    }


def test_a_procedure_typed_into_an_old_template_is_reported(tmp_path):
    book = openpyxl.load_workbook(FROZEN / "TOOL03.xlsx")
    rows = list(book["Parameters"].iter_rows())
    quality = next(n for n, cell in enumerate(rows[0]) if cell.value == "QA/QC procedures")
    next(row for row in rows if row[0].value == "FC")[quality].value = "Weighbridge tickets"
    book.save(tmp_path / "old.xlsx")
    table = word.parameter(xlcalc.report(tmp_path / "old.xlsx").output, "FC")
    assert (table["QA/QC procedures"], table["Monitoring frequency"]) == (
        "Weighbridge tickets",
        "[to be supplied]",
    )


def test_the_user_says_whether_a_parameter_is_fixed(write):
    project = described(office(), "EC_BL", Fixed_or_monitored="Monitored")
    project.sheets["Parameters"][0]["Fixed or monitored"] = "fixed"
    path = write(project).output
    assert "Monitoring frequency" in word.parameter(path, "EC_BL")
    assert "Monitoring frequency" not in word.parameter(path, "EF_EL")


def test_one_parameter_may_be_fixed_for_one_unit_and_monitored_for_another(write):
    project = office().parameter("EF_EL", 0.6, "tCO2/MWh", Applies_to="B", Fixed_or_monitored="fixed")
    project.sheets["Parameters"][0]["Fixed or monitored"] = "monitored"
    both = [table for table in word.tables(write(project).output) if table[0] == ["Data/Parameter", "EF_EL"]]
    assert [[row[1:3] for row in table if len(row) == 4] for table in both] == [
        [["B", "0.60"]],
        [["All", "0.50"]],
    ]


def test_a_misspelt_choice_names_its_cell():
    result = described(office(Standard="VSC"), "EC", Fixed_or_monitored="fixd").check()
    assert {f.sheet for f in result.findings if f.severity == "error"} == {"Project", "Parameters"}


def test_a_gap_is_shown_with_its_explanation_or_a_blank_for_it(write):
    project = office(Missing_data="no credit").add("Buildings", ID="C", Type="retrofit")
    project.read("C", "Electricity", BASELINE, 12, "MWh").read(
        "C", "Electricity", months(2021)[:-1], 1, "MWh"
    )
    assert "The explanation of gap-filled" in write(project).blanks
    report = write(project.add("Explanations", Finding="gap-filled", Applies_to="C", Explanation="Bill lost"))
    assert "Bill lost" in [row[1] for row in word.table_headed(report.output, "What the data show")]


def test_a_report_that_is_not_ready_says_so_first(write):
    report = write(office())
    assert report.status == "not ready"
    assert docx.Document(report.output).paragraphs[2].text.startswith("Not ready: do not submit")


def test_a_ready_report_does_not(tmp_path):
    report = xlcalc.report(FROZEN / "TOOL07.xlsx", tmp_path)
    assert (report.status, "Not ready" in word.text(report.output)) == ("ready", False)


def test_users_text_stays_text(write):
    text = '=1+1 <w:p/> & "{ PAGE }" ]]> a_b \x07'
    project = office(Project_title=text)
    project.sheets["Parameters"][0] |= {"Source of data": text}
    for row in (*project.sheets["Buildings"], *project.sheets["Readings"]):
        row["ID"] = text if row["ID"] == "B" else row["ID"]
    path, shown = write(project).output, text.replace("\x07", "\ufffd")
    assert docx.Document(path).paragraphs[0].text == word.parameter(path, "EF_EL")["Source of data"] == shown
    assert f"({shown}, 2021" in word.text(path)
    assert not docx.Document(path).element.xpath("//w:fldSimple | //w:instrText | //w:hyperlink")


@pytest.mark.parametrize("count", [60, pytest.param(10_000, marks=pytest.mark.slow)])
def test_many_buildings_give_no_longer_a_report(count, write):
    def length(count):
        project = office()
        for number in range(count):
            name = f"U{number}"
            project.add("Buildings", ID=name, Type="retrofit")
            project.parameter("EF_EL", 0.5 + number / 1e5, "tCO2/MWh", Applies_to=name, Source_of_data=name)
            project.read(name, "Electricity", BASELINE, 10, "MWh").read(
                name, "Electricity", 2021, 9, "MWh", Meter=name
            )
        return len(word.text(write(project).output))

    assert length(count) < 1.1 * length(45)


def test_with_errors_nothing_is_written(tmp_path):
    outcome = xlcalc_command("report", office(used={"A": "much"}).save(tmp_path / "office.xlsx"))
    assert (outcome.exit_code, [path.name for path in tmp_path.iterdir()]) == (1, ["office.xlsx"])
    assert "Readings!" in outcome.output


def test_the_command_lists_the_blanks_and_takes_a_result(tmp_path):
    result = xlcalc.calculate(office().save(tmp_path / "office.xlsx")).output
    outcome = xlcalc_command("report", result)
    assert (outcome.exit_code, (tmp_path / "office.report.docx").is_file()) == (0, True)
    assert (
        'EC: QA/QC procedures\n    on Parameters, row "All metered items", column "QA/QC procedures"'
        in outcome.output
    )
    assert "version-differs" not in outcome.output
    footer = docx.Document(tmp_path / "office.report.docx").sections[0].footer.paragraphs[0].text
    assert named(openpyxl.load_workbook(result), "input_fingerprint").value in footer


def test_an_older_result_draws_a_warning_that_the_two_may_disagree(tmp_path):
    (warning,) = found(xlcalc.report(FROZEN / "TOOL03.result.xlsx", tmp_path), "version-differs")
    assert warning.severity == "warning"


@pytest.mark.parametrize("name", ["office.xlsx", "report.pdf", "absent/report.docx"])
def test_a_wrong_place_to_write_is_refused_in_one_sentence(name, tmp_path):
    outcome = xlcalc_command("report", office().save(tmp_path / "office.xlsx"), "-o", tmp_path / name)
    assert (outcome.exit_code, outcome.stderr.count("\n")) == (2, 1)


def test_a_report_that_was_filled_in_is_kept(write):
    path = write(office()).output
    assert write(office()).kept is None
    edited = docx.Document(path)
    edited.add_paragraph("My own words")
    edited.save(path)
    kept = write(office()).kept
    assert (kept.name, "My own words" in word.text(kept)) == ("office.report.edited-1.docx", True)


def test_the_weather_adjusted_reductions_have_a_section(tmp_path):
    sample = ROOT / "samples" / "AMS-II.E-option1-weather.xlsx"
    adjusted = xlcalc.check(sample).as_dict()["weather_adjusted"]
    printed = f"{adjusted['reductions']:,.2f} ± {adjusted['uncertainty']:,.2f} tCO2e"
    assert printed in word.text(xlcalc.report(sample, tmp_path).output)


def test_sampling_has_its_section_only_where_there_is_a_sample(tmp_path):
    path = xlcalc.report(ROOT / "samples" / "AMS-II.E-option1-sampled.xlsx", tmp_path).output
    assert "Sampling" in word.headings(path)
    assert "Precision achieved" in word.text(path)
    assert "Sampling" not in word.headings(xlcalc.report(office().save(tmp_path / "office.xlsx")).output)


def test_a_long_equation_breaks_before_a_sign(tmp_path):
    lines = word.equation_lines(xlcalc.report(ROOT / "samples" / "AMS-II.H.xlsx", tmp_path).output)
    first = lines.index("BEy=9256.574+1523.196+3391.927+709.9212+8.84")
    assert lines[first + 1 : first + 3] == ["=14890.46 tCO2e", "PEy=7618.812+98.6118=7717.424 tCO2e"]


def test_a_grids_result_line_by_line_leads_to_its_combined_margin(tmp_path):
    path = xlcalc.report(ROOT / "samples" / "TOOL07.xlsx", tmp_path).output
    lines = {row[0]: row[2] for row in word.table_headed(path, "Step", "Symbol") if len(row) > 1}
    # 547,714 t over 1,255,789 MWh, and half of that with half of 0.7958.
    assert (lines["Build margin"], lines["Combined margin"]) == ("0.4362", "0.6160")
    # A figure of one year among five would stand there without its year.
    assert "Generation of plants that are not low-cost/must-run" not in lines
    assert "a year's figure is the sum" not in word.text(path)


def test_each_fuel_has_its_own_symbol_and_the_equation_of_its_own_option(tmp_path):
    path = xlcalc.report(ROOT / "samples" / "TOOL03.xlsx", tmp_path).output
    assert "PE_FC,y=PE_FC,i,y,1+PE_FC,i,y,2+PE_FC,i,y,3+PE_FC,i,y,4" in word.equations(path)
    cited = re.findall(r"Emission coefficient \(TOOL03 03.0, (.*?)\)\. It applies to (\w+)", word.text(path))
    assert cited == [("equation 2", "Coal"), ("equation 3", "Heavy"), ("equation 4", "Diesel")]
    table = word.table_headed(path, "Process", "Year", "Fuel")
    # 4,184.7 t of coal with 65.8% of carbon, times 44/12.
    assert ["Tunnel kiln", "2024", "Coal", "4,184.70", "t", "2.413", "10,096.29"] in table


def test_a_symbol_is_explained_under_each_equation_with_its_unit_there(tmp_path):
    # The text's equation 7 gives C_p,y in MJ, and its equation 5 takes it in MWh.
    sums = read_sums(xlcalc.report(ROOT / "samples" / "AMS-II.H.xlsx", tmp_path).output)
    meanings = [
        e.meanings["C_p,y"] for e in sums.equations.values() if re.search("H 01, equation [57]", e.title)
    ]
    assert [meaning.rpartition(" ")[2] for meaning in meanings] == ["(MJ)", "(MWh)"]
