"""The findings of a programme that belong to no cell."""

import json

import pytest
from support.bills import site
from support.office import xlcalc_command

pytestmark = pytest.mark.slow


def kinds(findings):
    return [(finding["code"], finding["severity"], finding["cell"]) for finding in findings]


@pytest.mark.parametrize(("meter", "expected"), [("M1", [("counted-twice", "warning", None)]), ("M2", [])])
def test_one_meter_in_two_workbooks_is_counted_twice(meter, expected, tmp_path):
    for name, own in (("A", "M1"), ("B", meter)):
        project = site().read("A", "Electricity", 2021, 80, "MWh", Meter=own)
        for row in (*project.sheets["Buildings"], *project.sheets["Readings"]):
            row["ID"] = name
        project.save(tmp_path / f"{name}.xlsx")
    assert kinds(json.loads(xlcalc_command(tmp_path, "--json").stdout)["findings"]) == expected


def test_a_file_that_is_no_workbook_is_refused(tmp_path):
    site(100, 80).save(tmp_path / "good.xlsx")
    (tmp_path / "broken.xlsx").write_text("not a workbook")
    done = xlcalc_command(tmp_path, "--json")
    broken, good = json.loads(done.stdout)["activities"]
    assert (done.exit_code, kinds(broken["findings"])) == (2, [("file-refused", "error", None)])
    assert good["total"]["claimable"] == (100 - 80) * 0.5
