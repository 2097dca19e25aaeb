"""Adds to the styles of the user's workbook, and recognises the marks of an earlier run."""

from collections.abc import Mapping
from xml.dom.minidom import Element

from xlcalc.writing.errors.elements import add, child, children, required
from xlcalc.writing.toolkit.styles import Style

# Colours that are on no palette, so that a user's own fill is not taken for a mark.
ERROR_FILL, WARNING_FILL = "#FFB4B9", "#FFD489"


def _argb(colour: str) -> str:
    return f"FF{colour[1:]}"


def _attributes(element: Element) -> dict[str, object]:
    return dict(element.attributes.items())


class Stylesheet:
    """A mark is a solid fill. Its unseen background colour remembers the fill that it covers."""

    def __init__(self, root: Element) -> None:
        self._root = root
        self._formats = children(required(root, "cellXfs"))
        self._fills = children(required(root, "fills"))
        self._added: dict[object, int] = {}

    def _append(
        self, table: str, name: str, values: Mapping[str, object] | None = None
    ) -> tuple[Element, int]:
        parent = required(self._root, table)
        element = add(parent, name, values)
        size = len(children(parent))
        parent.setAttribute("count", str(size))
        if table in ("cellXfs", "fills"):
            (self._formats if table == "cellXfs" else self._fills).append(element)
        return element, size - 1

    def _solid_fill(self, colour: Mapping[str, object], covered: Element | None = None) -> int:
        fill, number = self._append("fills", "fill")
        pattern = add(fill, "patternFill", {"patternType": "solid"})
        add(pattern, "fgColor", colour)
        if covered:
            add(pattern, "bgColor", _attributes(covered))
        return number

    def _colour(self, style: int, which: str) -> Element | None:
        pattern = child(self._fills[int(self._formats[style].getAttribute("fillId") or 0)], "patternFill")
        return child(pattern, which) if pattern and pattern.getAttribute("patternType") == "solid" else None

    def marked(self, style: int, colour: str) -> int:
        """Return the style with this number, under a mark."""
        if (style, colour) not in self._added:
            fill = self._solid_fill({"rgb": _argb(colour)}, self._colour(style, "fgColor"))
            refilled = _attributes(self._formats[style]) | {"fillId": fill, "applyFill": 1}
            copy, self._added[style, colour] = self._append("cellXfs", "xf", refilled)
            for part in children(self._formats[style]):
                copy.appendChild(part.cloneNode(True))  # type: ignore[type-var]
        return self._added[style, colour]

    def clear_marks(self) -> None:
        """Gives every style that holds a mark the fill that it had before."""
        marks = (_argb(ERROR_FILL), _argb(WARNING_FILL))
        for number, style in enumerate(self._formats):
            colour = self._colour(number, "fgColor")
            if colour is None or colour.getAttribute("rgb").upper() not in marks:
                continue
            covered = self._colour(number, "bgColor")
            fill = 0
            if covered and not covered.hasAttribute("indexed") and not self._from_libreoffice:
                fill = self._solid_fill(_attributes(covered))
            style.setAttribute("fillId", str(fill))

    @property
    def _from_libreoffice(self) -> bool:
        """LibreOffice saves a background colour of its own choosing, and numbers even General as its own."""
        formats = children(child(self._root, "numFmts"))
        return any(entry.getAttribute("formatCode") == "General" for entry in formats)

    def index(self, style: Style) -> int:
        """Return the number of one of our own styles: its font, fill, alignment and a thin border."""
        if style in self._added:
            return self._added[style]
        font, font_number = self._append("fonts", "font")
        for flag in ("b",) * style.bold + ("u",) * style.underline:
            add(font, flag)
        add(font, "sz", {"val": style.font_size})
        add(font, "color", {"rgb": _argb(style.font_color or "#000000")})
        add(font, "name", {"val": style.font_name})
        fill = self._solid_fill({"rgb": _argb(style.bg_color)}) if style.bg_color else 0
        border_number = 0
        if style.border and style.border_color:
            border, border_number = self._append("borders", "border")
            for side in ("left", "right", "top", "bottom"):
                add(add(border, side, {"style": "thin"}), "color", {"rgb": _argb(style.border_color)})
        numbers = {"numFmtId": 0, "fontId": font_number, "fillId": fill, "borderId": border_number}
        applied = {f"apply{part}": 1 for part in ("Font", "Fill", "Border", "Alignment")}
        xf, self._added[style] = self._append("cellXfs", "xf", numbers | applied)
        add(xf, "alignment", {"vertical": style.valign.removeprefix("v"), "wrapText": int(style.text_wrap)})
        return self._added[style]
