import gc
import os
import shutil
from pathlib import Path
from uuid import uuid4

import pytest
from openpyxl.worksheet.merge import MergedCellRange

import xlcalc
from xlcalc.cli import shared
from xlcalc.model.findings import RunFinding

# openpyxl and `formulas` make millions of objects that stay alive. At Python's usual threshold, looking for
# garbage among them takes up to half of a test's time.
gc.set_threshold(200_000, 20, 20)


# These take minutes each. Started last, one would keep a core busy while the others stood idle.
LONGEST_FIRST = ["test_windows.py", "test_recalculation.py", "test_formulas_library.py", "test_install.py"]


@pytest.fixture(scope="session", autouse=True)
def quick_loading():
    """Two thirds of the time that openpyxl takes to load a result goes on the borders of merged cells."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MergedCellRange, "format", lambda _: None)
        yield


@pytest.fixture(scope="session", autouse=True)
def list_the_codes_raised():
    """Where .ci/run names a folder, each process leaves there the codes of the findings that its tests raised."""
    folder = os.environ.get("XLCALC_CODES_RAISED")
    if not folder:
        yield
        return
    raised = set()

    def listing(make):
        def make_and_list(finding, *args, **kwargs):
            make(finding, *args, **kwargs)
            raised.add(finding.code)

        return make_and_list

    # The command line has findings of its own, which belong to no workbook.
    def list_and_describe(code, severity, message, describe=shared.cellless_finding):
        raised.add(code)
        return describe(code, severity, message)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(shared, "cellless_finding", list_and_describe)
        for kind in (RunFinding, xlcalc.Finding):
            patch.setattr(kind, "__init__", listing(kind.__init__))
        yield
    Path(folder, f"{uuid4()}.txt").write_text("\n".join(raised), encoding="utf-8")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A test that needs another program is slow. It skips without it, but never in CI, which installs them all."""
    ranks = {name: rank for rank, name in enumerate(LONGEST_FIRST)}
    items.sort(key=lambda item: ranks.get(item.path.name, len(ranks)))
    for item in items:
        for program in (name for mark in item.iter_markers("needs") for name in mark.args):
            item.add_marker(pytest.mark.slow)
            if not shutil.which(program) and not os.environ.get("XLCALC_ALL_TESTS"):
                item.add_marker(pytest.mark.skip(reason=f"{program} is not installed"))
