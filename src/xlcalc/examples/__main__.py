"""`python -m xlcalc.examples FOLDER` writes the templates, samples and list of findings of a checkout afresh."""

import sys
from pathlib import Path

from xlcalc.examples import EXAMPLES, IMPORTING
from xlcalc.examples.findings_page import findings_page
from xlcalc.methods.registry import TEMPLATES
from xlcalc.writing import write_template


def write_all(root: Path) -> None:
    for folder in ("templates", "samples", "samples/imports", "docs"):
        (root / folder).mkdir(exist_ok=True)
    for name, template in TEMPLATES.items():
        write_template(root / "templates" / f"{name}.xlsx", template)
    for example in EXAMPLES:
        path = root / "samples" / f"{example.name}.xlsx"
        write_template(path, TEMPLATES[example.template], example.extras, example.content())

    path = root / "samples" / "imports" / f"{IMPORTING.name}.xlsx"
    write_template(path, TEMPLATES[IMPORTING.template], IMPORTING.extras, IMPORTING.content())
    IMPORTING.write_files(path.parent)
    (root / "docs" / "findings.md").write_text(findings_page(), encoding="utf-8")


if __name__ == "__main__":
    write_all(Path(sys.argv[1] if len(sys.argv) > 1 else "."))
