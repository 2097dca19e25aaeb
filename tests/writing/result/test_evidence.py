"""What helps a verifier to test the bills. Expected tonnes are the arithmetic beside them."""

from datetime import date

import openpyxl
import pytest
from support.office import office, xlcalc_command
from support.projects import months

import xlcalc

WEB, FILE = "https://example.org/bills/7?page=2#total", "bills/2021 B.pdf"


def rows_under(sheet, header):
    rows = ([cell for cell in row if cell.value is not None] for row in sheet.rows)
    next(row for row in rows if [cell.value for cell in row[: len(header)]] == header)
    return list(iter(lambda: next(rows), []))


def audit_of(project, folder):
    result = xlcalc.calculate(project.save(folder / "project.xlsx"))
    return openpyxl.load_workbook(result.output, data_only=True)["Audit"]


def test_the_readings_that_carry_most_tonnes_come_first(tmp_path):
    rows = rows_under(audit_of(office(), tmp_path), ["ID", "Days", "Item"])
    # At 0.5 t/MWh: B's 150 MWh and A's 80 in the period; each baseline year is a third of 200 or of 100 MWh.
    expected = [("B", 75), ("A", 40), *[("B", 33.33)] * 3, *[("A", 16.67)] * 3]
    assert [(row[0].value, row[5].value) for row in rows] == expected
    assert [row[4].value for row in rows] == ["bill"] * 8


def test_only_twenty_are_listed_and_tonnes_rank_them_not_amounts(tmp_path):
    project = office().add("Buildings", ID="C", Type="retrofit", Region="Coal")
    project.parameter("EF_EL", 1.2, "tCO2/MWh", Applies_to="Coal")
    project.read("C", "Electricity", [*months(2017), *months(2018), *months(2019)], 90, "MWh")
    project.read("C", "Electricity", months(2021), 70, "MWh")
    rows = rows_under(audit_of(project, tmp_path), ["ID", "Days", "Item"])
    # 70 x 1.2 = 84; B's 150 x 0.5 = 75; A's 40; then 90 x 1.2 / 3 = 36.
    assert [row[5].value for row in rows] == [*[84] * 12, 75, 40, *[36] * 6]


def test_project_emissions_by_kind_of_evidence(tmp_path):
    project = office().set(Missing_data="no credit").add("Buildings", ID="C", Type="retrofit")
    project.add(
        "Meters",
        {
            "Meter": "M",
            "Calibrated on": date(2020, 1, 1),
            "Valid until": date(2022, 1, 1),
            "Permissible error (%)": 1,
        },
    )
    project.read("C", "Electricity", (2017, 2018, 2019), 365, "MWh")
    project.read("C", "Electricity", (date(2021, 1, 1), date(2021, 10, 27)), 300, "MWh", Meter="M")
    project.read(
        "C", "Electricity", (date(2021, 10, 28), date(2021, 12, 21)), 55, "MWh", Meter="M", Estimated="yes"
    )
    rows = rows_under(audit_of(project, tmp_path), ["Project emissions by kind of evidence"])
    found = {row[0].value: row[1].value for row in rows}
    # At 0.5 t/MWh. The last ten days are filled at about 1 MWh a day.
    expected = {"Calibrated meter": 150, "Bill or log": 115, "Supplier's estimate": 27.5}
    assert found == {**expected, "Filled": pytest.approx(5, rel=0.11)}


@pytest.fixture
def linked(tmp_path):
    book = openpyxl.load_workbook(office().save(tmp_path / "project.xlsx"))
    evidence = [row[-1] for row in book["Readings"].rows]
    evidence[1].hyperlink = WEB
    evidence[2].value = WEB
    evidence[3].hyperlink = r"file:///C:\Users\me\bill.pdf"
    evidence[5].hyperlink = "bills\\2021%20B.pdf"
    evidence[8].hyperlink = FILE
    book.save(tmp_path / "project.xlsx")
    return xlcalc.calculate(tmp_path / "project.xlsx").output


def links_on(path, sheet):
    cells = (cell for row in openpyxl.load_workbook(path)[sheet].rows for cell in row)
    links = {cell.row: cell.hyperlink for cell in cells if cell.hyperlink and cell.hyperlink.target}
    return {row: "#".join(filter(None, (link.target, link.location))) for row, link in links.items()}


def test_web_links_and_relative_links_stay_links(linked):
    on_windows = "bills\\2021%20B.pdf"
    assert links_on(linked, "Readings") == {2: WEB, 3: WEB, 6: on_windows, 9: on_windows}
    assert sorted(links_on(linked, "Audit").values()) == [on_windows, on_windows, WEB, WEB]
    assert xlcalc.verify(linked).passed


def test_a_link_that_works_on_one_computer_only_is_kept_as_text(linked):
    row = [cell.value for cell in openpyxl.load_workbook(linked)["Readings"][4]]
    assert row[-1] == r"Evidence: a link to file:///C:\Users\me\bill.pdf"


def test_links_last_into_the_next_period(linked, tmp_path):
    xlcalc_command("next", linked, "-o", tmp_path / "next.xlsx")
    assert sorted(links_on(tmp_path / "next.xlsx", "Readings").values()) == ["bills\\2021%20B.pdf", WEB, WEB]
