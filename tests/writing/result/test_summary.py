"""What Summary and Calculation show, and what they leave out. Expected tonnes are the arithmetic beside them."""

import openpyxl
from support.layout import lines, table
from support.office import office
from support.projects import BASELINE, Project, option_1
from support.projects import office as add_office

import xlcalc


def result_of(project, folder):
    return openpyxl.load_workbook(xlcalc.calculate(project.save(folder / "p.xlsx")).output, data_only=True)


def filled_rows(sheet):
    return [[value for value in row if value is not None] for row in sheet.values]


def test_tonnes_by_group(tmp_path):
    project = option_1()
    for name, after, group in (("A", 60, "North"), ("B", 80, "North"), ("C", 90, "South"), ("D", 98, None)):
        add_office(project, name, after=after, Group=group)
    rows = filled_rows(result_of(project, tmp_path)["Summary"])
    first = rows.index(["Group", "tCO2e in the period"]) + 1
    # (40 + 20), 10 and 2 MWh saved, at 0.5 t/MWh.
    assert rows[first : first + 3] == [["North", 30], ["South", 5], ["In no group", 1]]


def test_no_groups_no_table(tmp_path):
    assert ["Reductions by group"] not in filled_rows(result_of(office(), tmp_path)["Summary"])


def test_a_fall_that_the_equations_do_not_credit_is_no_deduction(tmp_path):
    project = (
        add_office(option_1()).fuel("Oil", "Gas/Diesel Oil", 43, 0.074).fuel("Gas", "Natural Gas", 48, 0.056)
    )
    project.read("A", "Oil", BASELINE, 100, "t").read("A", "Oil", 2021, 0, "t").read(
        "A", "Gas", 2021, 50, "t"
    )
    book = result_of(project, tmp_path)
    # The 1,900 GJ saved earn at the factor of gas, not of oil.
    assert round(lines(book)["D_fuel"][0].value, 6) == round(1900 * (0.074 - 0.056), 6)
    for name in ("Summary", "Audit"):
        first_page = filled_rows(book[name])[:25] if name == "Audit" else filled_rows(book[name])
        assert not [row for row in first_page if "Fall in fuel CO2" in str(row)]


def test_lines_that_are_0_leave_calculation_but_stay_live(tmp_path):
    book = result_of(add_office(option_1()), tmp_path)
    assert "dER_size" not in lines(book)
    assert [cell.value for cell in table(book, "Years: lines that are 0", "dER_size").column("dER_size")] == [
        0
    ]


def test_one_bar_makes_no_chart(tmp_path):
    project = (
        Project("TOOL03", "03.0").fuel("Oil", "Gas/Diesel Oil", 43, 0.074).read("Kiln", "Oil", 2021, 10, "t")
    )
    assert result_of(project, tmp_path)["Summary"]._charts == []
    assert len(result_of(office(), tmp_path)["Summary"]._charts) == 1
