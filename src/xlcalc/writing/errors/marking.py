"""Marks a whole workbook, and puts the list of findings in front."""

import re
from collections.abc import Mapping, Sequence
from xml.dom.minidom import Element

from xlcalc.model.findings import RunFinding
from xlcalc.model.names import fold
from xlcalc.writing.errors.elements import NotEditableError, add, child, children, detach, required
from xlcalc.writing.errors.findings_sheet import FILLS, NAME, filtered_cells, findings_xml
from xlcalc.writing.errors.macros import drop_macros
from xlcalc.writing.errors.notes import put_notes
from xlcalc.writing.errors.package import MAIN, RELATED, EditablePackage, point_at
from xlcalc.writing.errors.stylesheet import Stylesheet
from xlcalc.writing.errors.worksheet import Cell, Worksheet
from xlcalc.writing.toolkit.values import MOST_COLUMNS, MOST_ROWS, printable

# Spreadsheet programs slow to a crawl with many thousands of notes.
_MOST_NOTES, _LONGEST_NOTE = 1000, 2000
# Far above the blocks of shape IDs that a spreadsheet program hands out.
_FIRST_BLOCK = 500
# What the schema puts after a workbook's names (ECMA-376 part 1, CT_Workbook).
_AFTER_NAMES = (
    "calcPr",
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
)

Marks = dict[Cell, list[RunFinding]]


def _marks(
    findings: Sequence[RunFinding], titles: Mapping[str, str]
) -> tuple[dict[str, Marks], set[tuple[str, Cell]]]:
    """Each sheet's cells to colour, and the first of them, which get a note too."""
    marks: dict[str, Marks] = {}
    noted: set[tuple[str, Cell]] = set()
    for finding in findings:
        title = titles.get(fold(finding.sheet))
        address = re.match(r"[A-Z]{1,3}[1-9]\d*", finding.cell)
        if title is None or address is None or finding.severity not in FILLS:
            continue
        cell = Cell.of(address[0])
        if cell.row < MOST_ROWS and cell.column < MOST_COLUMNS:
            marks.setdefault(title, {}).setdefault(cell, []).append(finding)
            if len(noted) < _MOST_NOTES:
                noted.add((title, cell))
    return marks, noted


def _note(findings: Sequence[RunFinding]) -> str:
    text = printable("\n".join(f"{finding.severity.capitalize()}: {finding.message}" for finding in findings))
    return text if len(text) <= _LONGEST_NOTE else f"{text[:_LONGEST_NOTE]} … See the sheet {NAME}."


def _renumber_names(root: Element, old: Sequence[Element]) -> None:
    """A name that belongs to one sheet, such as a print area, refers to it by position."""
    names = child(root, "definedNames")
    new = children(required(root, "sheets"))
    for name in children(names):
        if name.hasAttribute("localSheetId"):
            sheet = old[int(name.getAttribute("localSheetId"))]
            if sheet in new:
                name.setAttribute("localSheetId", str(new.index(sheet)))
            else:
                detach(name)
    if names is not None and not children(names):
        detach(names)


def _name_filter(root: Element, cells: str) -> None:
    """Excel expects this hidden name behind a filter, and is reported to crash on a sort without it."""
    names = child(root, "definedNames") or add(root, "definedNames", before=_AFTER_NAMES)
    hidden = {"name": "_xlnm._FilterDatabase", "localSheetId": 0, "hidden": 1}
    add(names, "definedName", hidden, text=f"'{NAME}'!{cells}")


def _put_first(package: EditablePackage, book: str, xml: bytes) -> None:
    root = package.tree(book)
    parts = package.related(book, "worksheet")
    sheets = required(root, "sheets")
    old = children(sheets)
    for sheet in old:
        if fold(sheet.getAttribute("name")) == NAME:
            identity = sheet.getAttributeNS(RELATED, "id")
            package.remove(book, identity, parts[identity])
            detach(sheet)
    identity = package.create_sheet(book, xml)
    number = max(int(sheet.getAttribute("sheetId")) for sheet in old) + 1
    point_at(add(sheets, "sheet", {"name": NAME, "sheetId": number}, before=("sheet",)), identity)
    _renumber_names(root, old)
    views = child(root, "bookViews") or add(root, "bookViews", before=("sheets",))
    for view in children(views) or [add(views, "workbookView")]:
        view.setAttribute("activeTab", "0")
        view.setAttribute("firstSheet", "0")


def _deselect(sheet: Element) -> None:
    """Two selected tabs would be a group, and whatever the user typed would go on both."""
    for view in children(child(sheet, "sheetViews")):
        view.setAttribute("tabSelected", "0")


def mark(
    package: EditablePackage,
    findings: Sequence[RunFinding],
    renamed: Mapping[str, str],
    remarks: Sequence[str],
) -> None:
    """Colour each finding's cell in the workbook, add a note to it, and put the list of findings in front.

    `findings` come worst first. `renamed` gives the new name of each sheet that had to get one.
    """
    book = next(iter(package.related("", "officeDocument").values()), "")
    if not book.endswith(".xml") or package.tree(book).namespaceURI != MAIN:
        raise NotEditableError("not a transitional workbook in XML")
    stylesheet = Stylesheet(package.tree(next(iter(package.related(book, "styles").values()), "")))
    stylesheet.clear_marks()
    targets = package.related(book, "worksheet")
    parts = {
        sheet.getAttribute("name"): targets[identity]
        for sheet in children(required(package.tree(book), "sheets"))
        if (identity := sheet.getAttributeNS(RELATED, "id")) in targets
        and fold(sheet.getAttribute("name")) != NAME
    }
    titles = {fold(title): title for title in parts} | {fold(old): new for old, new in renamed.items()}
    marks, noted = _marks(findings, titles)
    for block, (title, part) in enumerate(parts.items(), _FIRST_BLOCK):
        sheet = Worksheet(package, part)
        cells = marks.get(title, {})
        colours = {cell: FILLS[found[0].severity] for cell, found in cells.items()}
        sheet.restyle(colours, stylesheet.marked)
        notes = {cell: _note(found) for cell, found in cells.items() if (title, cell) in noted}
        put_notes(sheet, notes, block)
        _deselect(sheet.root)
        sheet.save()
    for kind in ("chartsheet", "dialogsheet"):
        for part in package.related(book, kind).values():
            _deselect(package.tree(part))
    remarks = list(remarks)
    if drop_macros(package, book):
        remarks.append("The macros of your file are not in this copy.")
    if sum(map(len, marks.values())) > len(noted):
        remarks.append(f"Every bad cell is coloured, but only the first {_MOST_NOTES:,} have a note.")
    _put_first(package, book, findings_xml(findings, titles, " ".join(remarks), stylesheet))
    _name_filter(package.tree(book), filtered_cells(findings))
