"""Takes macros out of a copy: Excel refuses a file named .xlsx that holds any."""

from xml.dom.minidom import Element

from xlcalc.writing.errors.elements import DECLARATION, child, children, detach, required
from xlcalc.writing.errors.package import MAIN, RELATED, SPREADSHEET, EditablePackage, point_at

_EMPTY_SHEET = f'{DECLARATION}<worksheet xmlns="{MAIN}"><sheetData/></worksheet>'.encode()


def _is_macro(name: Element) -> bool:
    is_flagged = any(name.getAttribute(flag) in ("1", "true") for flag in ("function", "vbProcedure", "xlm"))
    return is_flagged or name.getAttribute("name").lower().removeprefix("_xlnm.").startswith(
        ("auto_open", "auto_close", "auto_activate", "auto_deactivate")
    )


def _empty_macro_sheets(package: EditablePackage, book: str) -> bool:
    """Each Excel 4 macro sheet becomes an empty worksheet, so that what refers to it still opens."""
    macros = package.related(book, "xlMacrosheet") | package.related(book, "xlIntlMacrosheet")
    if not macros:
        return False
    root = package.tree(book)
    for sheet in children(required(root, "sheets")):
        if part := macros.get(identity := sheet.getAttributeNS(RELATED, "id")):
            point_at(sheet, package.create_sheet(book, _EMPTY_SHEET))
            package.remove(book, identity, part)
    # It lists the cells of the macros too. Excel builds it again.
    for identity, part in package.related(book, "calcChain").items():
        package.remove(book, identity, part)
    for name in filter(_is_macro, children(child(root, "definedNames"))):
        detach(name)
    return True


def drop_macros(package: EditablePackage, book: str) -> bool:
    """Whether there were any."""
    projects = package.related(book, "vbaProject")
    for identity, part in projects.items():
        package.remove(book, identity, part)
    package.set_type(book, f"{SPREADSHEET}.sheet.main+xml")
    return _empty_macro_sheets(package, book) or bool(projects)
