"""The links that cells under Evidence have, so that a result can keep them."""

import re

from xlcalc.model.evidence_links import EVIDENCE, portable_link
from xlcalc.model.records import InputSheet
from xlcalc.reading.cells import Sheet

_BY_FORMULA = re.compile(r'=\s*HYPERLINK\(\s*"((?:[^"]|"")*)"\s*[,;)]', re.IGNORECASE)


def take_links(sheet: Sheet, column: int, table: InputSheet) -> None:
    """Gives each record the link of its cell in `column`. One that works only on this computer is kept as text."""
    if not sheet.links and not sheet.formulas:
        return
    for record in table:
        at = record.row - 1, column
        by_formula = _BY_FORMULA.match(sheet.formulas.get(at, ""))
        target = by_formula[1].replace('""', '"') if by_formula else sheet.links.get(at)
        if target and record[EVIDENCE]:
            record.link = portable_link(target)
            if record.link is None and not by_formula:
                record.entered = {**(record.entered or {}), EVIDENCE: f"a link to {target}"}
