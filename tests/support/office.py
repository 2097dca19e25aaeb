"""A small retrofit whose tonnes are easy to work out, and the command line, for several areas of tests."""

from click.testing import CliRunner
from support.projects import BASELINE, Project

from xlcalc.cli import _xlcalc


def office(used=None, **fields):
    """AMS-II.E 10: A saves (100 - 80) MWh x 0.5 = 10 t in 2021, and B (200 - 150) x 0.5 = 25 t."""
    project = Project("AMS-II.E", "10", **fields).parameter("EF_EL", 0.5, "tCO2/MWh")
    for name, before, after in (("A", 100, 80), ("B", 200, 150)):
        project.add("Buildings", ID=name, Type="retrofit")
        project.read(name, "Electricity", BASELINE, before, "MWh")
        project.read(name, "Electricity", 2021, (used or {}).get(name, after), "MWh")
    return project


def xlcalc_command(*arguments):
    return CliRunner().invoke(_xlcalc, list(map(str, arguments)), catch_exceptions=False)
