"""One of the user's sheets. Its rows stay text, since there may be half a million of them."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from xlcalc.writing.errors.elements import NotEditableError, children, parsed, serialised
from xlcalc.writing.errors.package import EditablePackage

_DATA = re.compile(rb"<((?:\w+:)?)sheetData\b[^>]*?(/?)>")
_PLACEHOLDER = b"<!--rows-->"


class Cell(NamedTuple):
    """Both count from 0."""

    row: int
    column: int

    @classmethod
    def of(cls, address: str) -> "Cell":
        return cls(*xl_cell_to_rowcol(address))

    def __str__(self) -> str:
        return str(xl_rowcol_to_cell(*self))


# Gives the number of a style under a mark of some colour.
Restyle = Callable[[int, str], int]


def _attribute(tag: bytes, name: bytes) -> str | None:
    found = re.search(rb"\s" + name + rb"""\s*=\s*["']([^"']*)""", tag)
    return found[1].decode() if found else None


def _with(tag: bytes, name: str, value: object) -> bytes:
    bare = re.sub(rb"\s" + name.encode() + rb"""\s*=\s*["'][^"']*["']""", b"", tag)
    return bare + f' {name}="{value}"'.encode()


class Worksheet:
    """`root` is the tree of all that lies around the rows."""

    def __init__(self, package: EditablePackage, part: str) -> None:
        self.package = package
        self.part = part
        xml = package.read(part)
        start = _DATA.search(xml)
        if start is None:
            raise NotEditableError(f"no rows in {part}")
        self._prefix = prefix = start[1]
        closing = b"</%ssheetData>" % prefix
        self._rows, _, after = (
            (b"", b"", xml[start.end() :]) if start[2] else xml[start.end() :].rpartition(closing)
        )
        self.root = parsed(xml[: start.start()] + b"<%ssheetData>" % prefix + _PLACEHOLDER + closing + after)

    def _elements(self, name: bytes) -> re.Pattern[bytes]:
        """Finds the attributes and the content of each element with this name."""
        tag = self._prefix + name
        return re.compile(rb"<%s(\s[^>]*?|)(?:/>|>(.*?)</%s>)" % (tag, tag), re.DOTALL)

    def _element(self, name: bytes, attributes: bytes, content: bytes) -> bytes:
        return b"<%s%s%s>%s</%s%s>" % (self._prefix, name, attributes, content, self._prefix, name)

    def _inherited(self, row_attributes: bytes, column: int) -> int:
        """The style of a cell that the file does not list."""
        if _attribute(row_attributes, b"customFormat") in ("1", "true"):
            return int(_attribute(row_attributes, b"s") or 0)
        for group in children(self.root, "cols"):
            for span in children(group):
                if int(span.getAttribute("min")) <= column + 1 <= int(span.getAttribute("max")):
                    return int(span.getAttribute("style") or 0)
        return 0

    def _restyled_row(
        self, row: int, attributes: bytes, content: bytes, colours: Mapping[int, str], restyle: Restyle
    ) -> bytes:
        cells: dict[int, tuple[bytes, bytes]] = {}
        column = -1
        for found in self._elements(b"c").finditer(content):
            address = _attribute(found[1], b"r")
            column = Cell.of(address).column if address else column + 1
            cells[column] = found[1], found[2] or b""
        for column, colour in colours.items():
            tag, inner = cells.get(column, (b' s="%d"' % self._inherited(attributes, column), b""))
            cells[column] = _with(tag, "s", restyle(int(_attribute(tag, b"s") or 0), colour)), inner
        content = b"".join(
            self._element(b"c", _with(tag, "r", Cell(row, column)), inner)
            for column, (tag, inner) in sorted(cells.items())
        )
        # The spans are only a hint, and a new cell may lie outside them.
        attributes = re.sub(rb"""\sspans=["'][^"']*["']""", b"", attributes)
        return self._element(b"row", _with(attributes, "r", row + 1), content)

    def restyle(self, cells: Mapping[Cell, str], restyle: Restyle) -> None:
        """Gives each of `cells` its colour, adding those that the file leaves out as empty."""
        wanted: dict[int, dict[int, str]] = {}
        for cell, colour in cells.items():
            wanted.setdefault(cell.row, {})[cell.column] = colour
        waiting = sorted(wanted, reverse=True)
        pieces = []
        row = -1
        done = 0
        for found in self._elements(b"row").finditer(self._rows):
            if not waiting:
                break
            row = int(_attribute(found[1], b"r") or row + 2) - 1
            if waiting[-1] > row:
                continue
            pieces.append(self._rows[done : found.start()])
            done = found.start()
            while waiting and waiting[-1] <= row:
                number = waiting.pop()
                attributes, content = (found[1], found[2] or b"") if number == row else (b"", b"")
                pieces.append(self._restyled_row(number, attributes, content, wanted[number], restyle))
                done = found.end() if number == row else done
        pieces.append(self._rows[done:])
        pieces += [
            self._restyled_row(number, b"", b"", wanted[number], restyle) for number in reversed(waiting)
        ]
        self._rows = b"".join(pieces)

    def save(self) -> None:
        self.package.write(self.part, serialised(self.root).replace(_PLACEHOLDER, self._rows, 1))
