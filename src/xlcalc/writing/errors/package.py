"""The parts of an .xlsx file and the relationships between them (ECMA-376 part 2)."""

import posixpath
import zipfile
from itertools import count
from typing import IO
from urllib.parse import unquote
from xml.dom.minidom import Element

from xlcalc.writing.errors.elements import NotEditableError, add, children, detach, parsed, serialised
from xlcalc.writing.toolkit.seal import CORE, EMPTY_CORE, write_seal

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATED = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "[Content_Types].xml"
_CORE_TYPE = "application/vnd.openxmlformats-package.core-properties+xml"


def point_at(element: Element, relationship: str) -> None:
    element.setAttribute("xmlns:r", RELATED)
    element.setAttributeNS(RELATED, "r:id", relationship)


def _links_part(owner: str) -> str:
    """The part that holds the relationships of `owner`."""
    folder, name = posixpath.split(owner)
    return posixpath.join(folder, "_rels", f"{name}.rels")


class EditablePackage:
    """Part names are compared without case. A part that is taken as a tree is saved from that tree."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # By each name in lower case: its spelling in the file, and its content once that may have changed.
        self._spelling = {name.lower(): name for name in archive.namelist()}
        self._edited: dict[str, bytes | Element] = {}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._spelling

    def read(self, part: str) -> bytes:
        if part not in self:
            raise NotEditableError(f"no part {part}")
        held = self._edited.get(part.lower())
        if held is None:
            return self._archive.read(self._spelling[part.lower()])
        return held if isinstance(held, bytes) else serialised(held)

    def tree(self, part: str) -> Element:
        if not isinstance(root := self._edited.get(part.lower()), Element):
            root = self._edited[part.lower()] = parsed(self.read(part))
        return root

    def write(self, part: str, data: bytes) -> None:
        self._spelling.setdefault(part.lower(), part)
        self._edited[part.lower()] = data

    def related(self, owner: str, kind: str) -> dict[str, str]:
        """Return the parts of one kind that `owner` refers to, by the relationship's ID."""
        folder = posixpath.join("/", posixpath.dirname(owner))
        links = children(self.tree(_links_part(owner))) if _links_part(owner) in self else []
        return {
            link.getAttribute("Id"): posixpath.normpath(
                posixpath.join(folder, unquote(link.getAttribute("Target")))
            )[1:]
            for link in links
            if link.getAttribute("Type").endswith(f"/{kind}")
        }

    def set_type(self, part: str, content_type: str | None) -> None:
        types = self.tree(_TYPES)
        for override in children(types, "Override"):
            if override.getAttribute("PartName").lower() == f"/{part}".lower():
                detach(override)
        if content_type:
            add(types, "Override", {"PartName": f"/{part}", "ContentType": content_type})

    def create(self, owner: str, kind: str, pattern: str, content_type: str, data: bytes) -> str:
        """A new part, named by putting a free number in `pattern`. Returns its relationship's ID."""
        part = next(name for number in count(1) if (name := pattern.format(number)) not in self)
        self.write(part, data)
        self.set_type(part, content_type)
        return self._link(owner, f"{RELATED}/{kind}", part)

    def _link(self, owner: str, relation: str, part: str) -> str:
        if _links_part(owner) not in self:
            self.write(_links_part(owner), f'<Relationships xmlns="{_RELATIONSHIPS}"/>'.encode())
        links = self.tree(_links_part(owner))
        taken = {link.getAttribute("Id") for link in children(links)}
        identity = next(name for number in count(1) if (name := f"rId{number}") not in taken)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(owner)}")
        add(links, "Relationship", {"Id": identity, "Type": relation, "Target": target})
        return identity

    def create_sheet(self, book: str, xml: bytes) -> str:
        return self.create(
            book, "worksheet", "xl/worksheets/sheet{}.xml", f"{SPREADSHEET}.worksheet+xml", xml
        )

    def remove(self, owner: str, identity: str, part: str) -> None:
        for link in children(self.tree(_links_part(owner))):
            if link.getAttribute("Id") == identity:
                detach(link)
        for gone in (part, _links_part(part)):
            self._spelling.pop(gone.lower(), None)
            self._edited.pop(gone.lower(), None)
            self.set_type(gone, None)

    def save(self, file: IO[bytes]) -> None:
        """Write the package with a seal, so that a later run can tell whether the user has mended it."""
        if CORE not in self and not self.related("", "core-properties"):
            self.write(CORE, EMPTY_CORE)
            self.set_type(CORE, _CORE_TYPE)
            self._link("", f"{_RELATIONSHIPS}/metadata/core-properties", CORE)
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as out:
            for part in self._spelling.values():
                if part.lower() != CORE.lower():
                    out.writestr(part, self.read(part))
            if CORE in self:
                write_seal(out, self.read(CORE))
