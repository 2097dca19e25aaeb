"""The notes on a sheet's cells. Each is a text in one part and a box in another, drawn in VML."""

import re
from collections.abc import Iterable, Mapping
from xml.dom.minidom import Element, Text

from xlcalc.writing.errors.elements import add, child, children, detach, required
from xlcalc.writing.errors.package import MAIN, RELATED, SPREADSHEET, point_at
from xlcalc.writing.errors.worksheet import Cell, Worksheet
from xlcalc.writing.toolkit.measure import line_count
from xlcalc.writing.toolkit.styles import TEXT

# Our words in a note run from this line to the end, so a user's own note on the same cell survives.
SIGNATURE = "xlcalc found:"

_NO_NOTES = f'<comments xmlns="{MAIN}"><authors/><commentList/></comments>'.encode()
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_NO_BOXES = (
    f'<xml {_NAMESPACES}><o:shapelayout v:ext="edit">'
    '<o:idmap v:ext="edit" data="{}"/></o:shapelayout></xml>'
)
_BOX_TYPE = (
    f'<v:shapetype {_NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_SHAPE = re.compile(r"<((?:\w+:)?shape)\s.*?</\1>", re.DOTALL)
# What follows the legacy drawing in a sheet, by the schema.
_LATER = (
    "legacyDrawingHF",
    "drawingHF",
    "picture",
    "oleObjects",
    "controls",
    "webPublishItems",
    "tableParts",
    "extLst",
)
_BOX_WIDTH, _IDS_IN_A_BLOCK = 50, 1024


def _box(number: int, cell: Cell, text: str) -> str:
    height = 13 * line_count(text, _BOX_WIDTH, TEXT) + 14
    return (
        f'<v:shape {_NAMESPACES} id="_x0000_s{number}" type="#_x0000_t202" fillcolor="#ffffe1" '
        f'style="position:absolute;margin-left:60pt;margin-top:2pt;width:290pt;height:{height}pt;'
        'visibility:hidden" o:insetmode="auto">'
        '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/>'
        '<v:path o:connecttype="none"/>'
        '<v:textbox><div style="text-align:left"/></v:textbox><x:ClientData ObjectType="Note">'
        "<x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>"
        f"<x:Row>{cell.row}</x:Row><x:Column>{cell.column}</x:Column></x:ClientData></v:shape>"
    )


def _cell_of_box(shape: str) -> Cell | None:
    found = re.search(r"Row>\s*(\d+)\s*<.*?Column>\s*(\d+)", shape, re.DOTALL)
    return Cell(int(found[1]), int(found[2])) if found and "Note" in shape else None


def _words(runs: Iterable[Element]) -> str:
    return "".join(node.data for run in runs for node in run.childNodes if isinstance(node, Text))


def _add_words(note: Element, words: str) -> None:
    add(add(note, "text", before=("commentPr",)), "t", {"xml:space": "preserve"}, text=words)


def _rewrite_texts(root: Element, texts: Mapping[Cell, str]) -> tuple[dict[Cell, str], set[Cell]]:
    """Returns the notes that need a new box, and the cells whose box must go."""
    notes = required(root, "commentList")
    authors = required(root, "authors")
    fresh = {cell: f"{SIGNATURE}\n{text}" for cell, text in texts.items()}
    stale = set()
    boxes = dict(fresh)
    for note in children(notes):
        cell = Cell.of(note.getAttribute("ref"))
        users, signed, _ = _words(note.getElementsByTagNameNS("*", "t")).partition(SIGNATURE)
        if not signed and cell not in fresh:
            continue
        words = "\n\n".join(filter(None, (users.rstrip(), fresh.pop(cell, ""))))
        if cell in boxes or not words:
            stale.add(cell)
        if cell in boxes:
            boxes[cell] = words
        if words:
            detach(required(note, "text"))
            _add_words(note, words)
        else:
            detach(note)
    names = [_words([author]) for author in children(authors)]
    if "xlcalc" not in names:
        add(authors, "author", text="xlcalc")
    author = [*names, "xlcalc"].index("xlcalc")
    for cell, words in fresh.items():
        _add_words(add(notes, "comment", {"ref": cell, "authorId": author}), words)
    return boxes, stale


def put_notes(sheet: Worksheet, texts: Mapping[Cell, str], block: int) -> None:
    """Replaces the notes of any earlier run. `block` is a block of shape IDs that no other sheet has."""
    package = sheet.package
    owner = sheet.part
    if not package.related(owner, "comments"):
        if not texts:
            return
        package.create(owner, "comments", "xl/comments{}.xml", f"{SPREADSHEET}.comments+xml", _NO_NOTES)
    identity, part = next(iter(package.related(owner, "comments").items()))
    boxes, stale = _rewrite_texts(package.tree(part), texts)
    if not children(required(package.tree(part), "commentList")):
        package.remove(owner, identity, part)
    if not boxes and not stale:
        return
    drawing = child(sheet.root, "legacyDrawing")
    if drawing is None:
        drawing = add(sheet.root, "legacyDrawing", before=_LATER)
        kind = "application/vnd.openxmlformats-officedocument.vmlDrawing"
        empty = _NO_BOXES.format(block).encode()
        point_at(drawing, package.create(owner, "vmlDrawing", "xl/drawings/vmlDrawing{}.vml", kind, empty))
    identity = drawing.getAttributeNS(RELATED, "id")
    part = package.related(owner, "vmlDrawing")[identity]
    # As text, because Excel's VML is not always well-formed XML. Latin-1 keeps every byte.
    vml = package.read(part).decode("latin-1")
    vml = _SHAPE.sub(lambda found: "" if _cell_of_box(found[0]) in stale else found[0], vml)
    first = max(map(int, re.findall(r"_x0000_s(\d+)", vml)), default=block * _IDS_IN_A_BLOCK) + 1
    added = ["" if 'id="_x0000_t202"' in vml else _BOX_TYPE]
    added += [_box(number, cell, text) for number, (cell, text) in enumerate(boxes.items(), first)]
    before, end, after = vml.rpartition("</xml>")
    package.write(part, (before + "".join(added) + end + after).encode("latin-1"))
    if not boxes and not _SHAPE.search(vml):
        package.remove(owner, identity, part)
        detach(drawing)
