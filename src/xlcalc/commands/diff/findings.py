"""The findings that were opened or closed."""

import re
from collections import Counter
from collections.abc import Callable, Hashable

from xlcalc.commands.diff.rows import identity, naming_keys
from xlcalc.commands.wording import gist
from xlcalc.model.findings import RunFinding
from xlcalc.model.names import fold
from xlcalc.pipeline import Run

# Any number but a year, a date or a part of a name.
_FIGURE = re.compile(r"(?<![\w.,-])-?(?!(?:19|20)\d\d\b(?![.,]\d))\d+(?:[.,]\d+)*(?![\w-])")

Key = Callable[[RunFinding], Hashable]


def _by_words(finding: RunFinding) -> Hashable:
    return finding.code, finding.effect, fold(gist(finding.message))


def _by_subject(run: Run) -> Key:
    """The same fault in the same row is still open, though its figures have moved."""
    sheets = run.calculation.inputs.sheets if run.calculation else {}
    specs = run.template.sheets if run.template else ()
    known = {sheets[spec.name].title: (sheets[spec.name], naming_keys(spec)) for spec in specs}

    def key(finding: RunFinding) -> Hashable:
        row = None
        if finding.sheet in known and finding.place.record is not None:
            sheet, keys = known[finding.sheet]
            row = identity(sheet.records[finding.place.record], keys)
        return finding.code, finding.effect, row, _FIGURE.sub("", fold(gist(finding.message)))

    return key


def _surplus(findings: list[RunFinding], own: list[Hashable], others: list[Hashable]) -> list[RunFinding]:
    left = Counter(others)
    surplus = []
    for finding, key in zip(findings, own, strict=True):
        left[key] -= 1
        if left[key] < 0:
            surplus.append(finding)
    return surplus


def opened_and_closed(old: Run, new: Run) -> tuple[list[RunFinding], list[RunFinding]]:
    """Returns the findings that only `new` has, and those that only `old` has."""
    closed = list(old.findings)
    opened = list(new.findings)
    for old_key, new_key in ((_by_subject(old), _by_subject(new)), (_by_words, _by_words)):
        before = list(map(old_key, closed))
        after = list(map(new_key, opened))
        closed = _surplus(closed, before, after)
        opened = _surplus(opened, after, before)
    return opened, closed
