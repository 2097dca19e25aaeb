"""The part of Audit that helps a verifier to test the bills."""

import math
from collections.abc import Mapping, Sequence

from xlcalc.model.evidence import EvidenceReview, WeightyReading
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.addresses import Layout, Spot
from xlcalc.writing.toolkit.input_sheets import link_of
from xlcalc.writing.toolkit.page import Page, Styled
from xlcalc.writing.toolkit.values import Formula, within

TITLE = "Readings to check first"
REMARK = (
    "The readings that affect the result most. If one is wrong by 1%, the result changes by 1% of the "
    "tonnes shown for it."
)
_SPANS, _KIND_SPANS = (1, 1, 2, 1, 2, 1, 1), (7, 1, 1)
_EVIDENCE_COLUMN, _TONNES_COLUMN = 5, 7
_LONGEST_EVIDENCE = 80
_TONNES, _SHARE = styles.CELL.figure("#,##0.00"), styles.CELL.figure("0.0%")


def _write_readings(page: Page, layout: Layout, readings: Sequence[WeightyReading]) -> None:
    tonnes = Styled("tCO2e", styles.RIGHT_HEADER)
    page.header(["ID", "Days", "Item", "Counts in", "Evidence", tonnes, "Cell"], _SPANS)
    for one in readings:
        record = one.record
        link = link_of(one.record)
        named = ", ".join(text for text in (record["evidence"], record["meter"]) if text)
        look = styles.linked(styles.CELL) if link else styles.CELL
        evidence = Styled(within(named, _LONGEST_EVIDENCE) or one.kind_of_evidence, look)
        figure = Styled(one.tonnes, _TONNES)
        cell = layout.moved(record.place("quantity"))
        row = page.entry([one.owner, str(one.days), one.item, one.role, evidence, figure, cell], _SPANS)
        if link:
            page.sheet.link_out(row, _EVIDENCE_COLUMN, link)


def _write_kinds(page: Page, emissions: Mapping[str, float]) -> None:
    page.gap()
    figures = [Styled(header, styles.RIGHT_HEADER) for header in ("tCO2e", "Share")]
    page.header(["Project emissions by kind of evidence", *figures], _KIND_SPANS)
    first = page.row
    whole = math.fsum(emissions.values())
    tonnes = Spot.at(page.sheet.name, first, _TONNES_COLUMN)
    for number, (kind, amount) in enumerate(emissions.items()):
        share = None
        if whole > 0:
            share = Formula(
                f"{tonnes.cells(number)}/SUM({tonnes.cells(0, len(emissions) - 1)})", amount / whole
            )
        page.line([kind, Styled(amount, _TONNES), Styled(share, _SHARE)], _KIND_SPANS)
    page.keep_together(first, page.row - 1)


def write_evidence(page: Page, layout: Layout, review: EvidenceReview) -> None:
    """Writes the readings that carry the most tonnes, and then the emissions by kind of evidence."""
    _write_readings(page, layout, review.readings)
    if review.emissions:
        _write_kinds(page, review.emissions)
