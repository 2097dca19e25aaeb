"""Where the inputs of a result differ from those that it was made from."""

import json
from collections.abc import Iterator

from xlcalc.commands.verify.alignment import Row, align, rows_in_words
from xlcalc.commands.verify.outcome import VerificationLog
from xlcalc.commands.verify.package import ResultPackage
from xlcalc.model.fingerprint import spellings_of
from xlcalc.model.records import Inputs, InputSheet
from xlcalc.schema import project
from xlcalc.schema.findings.verify import INPUT_CHANGED
from xlcalc.schema.spec import NUMBER_KINDS, Template
from xlcalc.writing.result.digests import DIGEST_LENGTH, PROPERTY, Digests, digests_of

_SINCE = "since the result was written"


def recorded_digests(package: ResultPackage) -> dict[str, Digests] | None:
    """None if a program dropped or damaged them."""
    text = "".join(piece for name, piece in sorted(package.properties().items()) if name.startswith(PROPERTY))
    try:
        return {
            name: Digests(int(rows), max(1, int(step)), str(blocks), dict(columns))
            for name, (rows, step, blocks, columns) in json.loads(text).items()
        }
    except (ValueError, TypeError, AttributeError):
        return None


def _blocks(digests: Digests) -> list[Row]:
    return [(digests.blocks[at : at + DIGEST_LENGTH],) for at in range(0, len(digests.blocks), DIGEST_LENGTH)]


def _edit(sheet: InputSheet, first: int, last: int, keys: list[str]) -> tuple[str, str]:
    """The place of an edit among these records and columns, and the words for it."""
    top = sheet.records[first]
    bottom = sheet.records[min(last, len(sheet) - 1)]
    headers = " or ".join(sheet.headers.get(key, key) for key in keys) or "An entry"
    cell = top.place(keys[0] if len(keys) == 1 else "").cell
    if top is bottom and len(keys) == 1:
        return cell, f"{headers} was changed here {_SINCE}."
    return cell, f"{headers} was changed in {rows_in_words(top.row, bottom.row)} {_SINCE}."


def _places(sheet: InputSheet, was: Digests, now: Digests, keys: list[str]) -> Iterator[tuple[str, str]]:
    def start_of(index: int) -> str:
        return (sheet.records[index].place("") if index < len(sheet) else sheet.end()).cell

    old = _blocks(was)
    new = _blocks(now)
    step = was.step
    if sheet.name == project.SHEET:
        yield from (_edit(sheet, 0, 0, [key]) for key in keys)
    elif step > 1 and was.rows != now.rows:
        # Every block after the first change differs, so only that one can be named.
        changed = (n for n, (before, after) in enumerate(zip(old, new, strict=False)) if before != after)
        first = step * next(changed, 0)
        counts = f"The sheet had {was.rows:,} rows and now has {now.rows:,}"
        yield start_of(first), f"{counts}. The first change is within {step} rows from here."
    else:
        alignment = align(old, new)
        for rows, place in alignment.deleted:
            yield start_of(place * step), f"Rows were deleted here {_SINCE}: {len(rows) * step:,}."
        for rows in alignment.inserted:
            yield start_of(rows[0] * step), f"Rows were added here {_SINCE}: {len(rows) * step:,}."
        known = [] if alignment.deleted or alignment.inserted else keys
        for before, after in zip(alignment.old, alignment.new, strict=True):
            if old[before] != new[after]:
                yield _edit(sheet, after * step, (after + 1) * step - 1, known)


def locate_changes(
    log: VerificationLog, recorded: dict[str, Digests], template: Template, inputs: Inputs
) -> bool:
    """Names each place, and says whether nothing but figures changed."""
    only_figures = True
    specs = {project.SHEET: template.fields} | {s.name: s.columns for s in template.sheets}
    for sheet, spelling in spellings_of(inputs).items():
        was = recorded.get(sheet.name, Digests(0, 1, "", {}))
        if (now := digests_of(spelling, was.step)) != was:
            keys = [key for key in sheet.headers if was.columns.get(key) != now.columns.get(key)]
            figures = {column.key for column in specs[sheet.name] if column.kind in NUMBER_KINDS}
            only_figures &= was.rows == now.rows and figures.issuperset(keys)
            for cell, message in _places(sheet, was, now, keys):
                log.report(INPUT_CHANGED, sheet.title, cell, message)
    return only_figures
