"""The docs that list things must list what the program has."""

import re
from functools import cache

import pytest
from support.spreadsheets import ROOT, SAMPLES

from xlcalc import pipeline
from xlcalc.examples.findings_page import findings_page
from xlcalc.methods.registry import METHODS
from xlcalc.schema.findings.catalogue import CODES, SUBJECTS

DOCS = ROOT / "docs"
FINDINGS = [path for path in (ROOT / "src/xlcalc/schema/findings").rglob("*.py") if path.stem != "catalogue"]


def text_of(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_the_list_of_findings_is_that_of_the_declarations():
    assert text_of("findings.md") == findings_page()
    assert len(CODES) == sum(map(len, SUBJECTS.values()))


def test_every_declared_finding_is_reported_somewhere():
    paths = (path for path in (ROOT / "src").rglob("*.py") if "findings" not in path.parts)
    names = {
        name for path in paths for name in re.findall(r"[A-Z0-9_]{4,}", path.read_text(encoding="utf-8"))
    }
    declared = re.findall(
        r"^([A-Z0-9_]+) = [a-z_]+\(",
        "".join(path.read_text(encoding="utf-8") for path in FINDINGS),
        re.MULTILINE,
    )
    assert len(declared) >= len(CODES)
    assert [name for name in declared if name not in names] == []


@cache
def tables_by_reference():
    found = {}
    for sample in SAMPLES:
        for table in pipeline.run(sample).calculation.workings():
            for column in table.columns:
                for ref in column.ref.split("; "):
                    found.setdefault(ref, set()).add(table.name)
    return found


def manual():
    return "".join(
        page.read_text(encoding="utf-8") for page in DOCS.glob("*.md") if page.name != "findings.md"
    )


@pytest.mark.parametrize(
    ("text", "count", "page", "heading"),
    [
        ("AMS-II.E 12.0", 11, "ams-ii-e.md", "### AMS-II.E 12.0"),
        ("Annex 1", 5, "leakage.md", "(Annex 1)"),
        ("TOOL03 03.0", 4, "fuels.md", "## TOOL03 03.0"),
        ("AMS-II.H 01", 7, "ams-ii-h.md", "## Where each part of the text is handled"),
    ],
)
def test_the_map_says_where_each_equation_is(text, count, page, heading):
    section = text_of(page).split(f"{heading}\n")[1].split("\n##")[0]
    mapped = dict(re.findall(r"^\| Equation (\d+) \|.*\| (.+) \|$", section, re.MULTILINE))
    assert list(mapped) == [str(number) for number in range(1, count + 1)]
    for number, where in mapped.items():
        assert any(table in where for table in tables_by_reference()[f"{text}, equation {number}"]), number


def test_every_rule_that_the_source_cites_is_documented():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    topics, pages = set(re.findall(r'\brule\("([^"]+)"\)', source)), manual().lower()
    assert len(topics) > 15
    assert sorted(topic for topic in topics if topic.lower() not in pages) == []


def test_every_attestation_is_on_a_map():
    codes, pages = (
        {condition.code for method in METHODS for condition in method.template.conditions},
        manual(),
    )
    assert [code for code in sorted(codes) if not re.search(rf"\b{code}\b", pages)] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
