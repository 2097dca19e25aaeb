"""A Word document in the few styles that a report needs. Whatever text it is given stays text."""

import io
import re
from collections.abc import Sequence
from datetime import UTC, datetime
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import IO, Any, NamedTuple

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from xlcalc.model.blanks import Blank
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.seal import copy_with_seal
from xlcalc.writing.toolkit.values import printable, within

WIDTH_CM = 16.5
_CELL, _NOTE, _TERM, _LEAD = "Table Text", "Note", "Equation Symbol", "Equation Title"
_MARKED = re.compile(r"(\[to be supplied[^]]*\])")
_WORD_SETTINGS = "http://schemas.microsoft.com/office/word"
# What pasted readings or notes may come to; a title or a source is far shorter.
_LONGEST_TEXT = 4000
_SUBSCRIPTED = re.compile(r"([^_]+)_(.+)")


class Number(NamedTuple):
    """A figure, and its number format in the workbook."""

    value: float
    pattern: str

    def __str__(self) -> str:
        is_per_cent = self.pattern.endswith("%")
        exact = Decimal(f"{self.value * (100 if is_per_cent else 1):.15g}")
        step = Decimal(1).scaleb(-self.pattern.partition(".")[2].count("0"))
        shown = exact if self.pattern == "General" else exact.quantize(step, ROUND_HALF_UP, Context(400))
        return f"{shown or abs(shown):{',' if ',' in self.pattern else ''}f}{'%' * is_per_cent}"


def blank(wanted: str, where: str) -> Blank:
    """Return a blank in running text, which has to say what it is for."""
    return Blank(wanted, where, f"[to be supplied: {wanted[0].lower()}{wanted[1:]}]")


class Highlighted(str):
    """Set on yellow, like a blank."""


class Symbol(str):
    """Set with what follows its first _ as a subscript."""


class Strong(str):
    """Set in bold."""


# A tuple holds the pieces of one text, such as a symbol and its unit.
Content = str | Number | tuple[str, ...] | None


def _element(name: str, inner: str = "", /, **attributes: object) -> Any:
    spelt = "".join(f' w:{key}="{value}"' for key, value in attributes.items())
    return parse_xml(f"<w:{name} {nsdecls('w')}{spelt}>{inner}</w:{name}>")


class Document:
    """A report while it is written. `blanks` are the places in it that the participant must still fill."""

    def __init__(self, title: str, footer: str) -> None:
        self.raw = docx.Document()
        self.blanks: list[Blank] = []
        facts = self.raw.core_properties
        facts.title = within(printable(title), 250)
        facts.comments = ""
        facts.author = facts.last_modified_by = "xlcalc"
        facts.created = facts.modified = datetime.now(UTC)
        self._set_styles()
        self._set_current_mode()
        page = self.raw.sections[0]
        page.page_width = Cm(21)
        page.page_height = Cm(29.7)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm((21 - WIDTH_CM) / 2)
        line = page.footer.paragraphs[0]
        line.add_run(f"{footer}\nPage ")
        line._p.append(_element("fldSimple", "<w:r><w:t>1</w:t></w:r>", instr="PAGE"))

    def _set_styles(self) -> None:
        for name in (_CELL, _NOTE, _TERM, _LEAD):
            self.raw.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = self.raw.styles["Normal"]
        for name, size, colour, before, after in (
            ("Normal", 10.5, "#000000", 0, 6),
            ("Title", 20, styles.NAVY, 0, 8),
            ("Heading 1", 14, styles.NAVY, 18, 6),
            ("Heading 2", 11.5, styles.NAVY, 12, 4),
            ("Heading 3", 10.5, styles.NAVY, 10, 3),
            (_CELL, 9, "#000000", 2, 2),
            (_LEAD, 10.5, "#000000", 10, 4),
            (_TERM, 9.5, "#000000", 0, 1),
            (_NOTE, 9, styles.GREY, 3, 6),
            ("Footer", 7.5, styles.GREY, 0, 0),
        ):
            style = self.raw.styles[name]
            # A theme's font would win over the one named here.
            for fonts in style.element.findall(f".//{qn('w:rFonts')}"):
                fonts.attrib.clear()
            style.font.name = styles.FONT
            style.font.size = Pt(size)
            style.font.color.rgb = RGBColor.from_string(colour[1:])
            spacing = style.paragraph_format
            spacing.space_before = Pt(before)
            spacing.space_after = Pt(after)
            spacing.line_spacing = 1.0
        hanging = self.raw.styles[_TERM].paragraph_format
        hanging.left_indent = Cm(3.8)
        hanging.first_line_indent = Cm(-3.2)
        hanging.tab_stops.add_tab_stop(Cm(3.8))

    def _set_current_mode(self) -> None:
        """The library's blank document is one of Word 2010, which later versions open in compatibility mode."""
        (options,) = self.raw.settings.element.findall(qn("w:compat"))
        for setting in options.findall(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                options.remove(setting)
        options.append(_element("compatSetting", name="compatibilityMode", uri=_WORD_SETTINGS, val=15))
        # The library's own settings lack an attribute that the standard requires.
        for zoom in self.raw.settings.element.findall(qn("w:zoom")):
            zoom.set(qn("w:percent"), "100")

    def _add(self, paragraph: Paragraph, content: Content, bold: bool = False) -> None:
        def run(text: str) -> Any:
            added = paragraph.add_run(within(printable(text), _LONGEST_TEXT))
            added.bold = bold or isinstance(content, Strong) or None
            return added

        if isinstance(content, Blank):
            self.blanks.append(content)
            for piece in filter(None, _MARKED.split(content)):
                run(piece).font.highlight_color = WD_COLOR_INDEX.YELLOW if _MARKED.match(piece) else None
        elif isinstance(content, Highlighted):
            run(content).font.highlight_color = WD_COLOR_INDEX.YELLOW
        elif isinstance(content, Symbol) and (parts := _SUBSCRIPTED.fullmatch(content)):
            run(parts[1])
            run(parts[2].replace("_", ",")).font.subscript = True
        elif isinstance(content, tuple) and not isinstance(content, Number):
            for piece in content:
                self._add(paragraph, piece, bold)
        elif content is not None:
            run(str(content))

    def text(self, *contents: Content, style: str | None = None, keep: bool = False) -> Paragraph:
        """With `keep`, it stays on the page of what follows."""
        paragraph = self.raw.add_paragraph(style=style)
        paragraph.paragraph_format.keep_with_next = keep or None
        for content in contents:
            self._add(paragraph, content)
        return paragraph

    def heading(self, text: str, level: int = 1) -> None:
        self.text(text, style=f"Heading {level}")

    def note(self, *contents: Content, keep: bool = False) -> None:
        self.text(*contents, style=_NOTE, keep=keep)

    def equation_title(self, number: int, words: str) -> None:
        self.text(Strong(f"Equation {number}. "), words, style=_LEAD, keep=True)

    def term(self, symbol: str, meaning: str, keep: bool = False) -> None:
        """A line under an equation that explains one of its symbols."""
        self.text(Symbol(symbol), "\t", meaning, style=_TERM, keep=keep)

    def table(
        self,
        headers: Sequence[Content],
        rows: Sequence[Sequence[Content]],
        shares: Sequence[float],
        strong: Sequence[int] = (),
    ) -> None:
        """`shares` are the columns' widths in proportion, and `strong` the rows that are totals.

        The last cell of a short row spans the rest.
        """
        table = self.raw.add_table(0, len(shares), "Table Grid")
        table.autofit = False
        for column, share in zip(table.columns, shares, strict=True):
            column.width = Cm(WIDTH_CM * share / sum(shares))
        is_short = len(rows) <= 20 and sum(len(str(content)) for row in rows for content in row) < 1500
        figures = {n for row in rows for n, content in enumerate(row) if isinstance(content, Number)}
        numbered = list(enumerate(rows))
        if headers:
            numbered.insert(0, (-1, headers))
        for number, contents in numbered:
            row = table.add_row()
            is_header = number < 0
            is_strong = is_header or number in strong
            row._tr.get_or_add_trPr().append(_element("cantSplit"))
            if is_header:
                row._tr.get_or_add_trPr().append(_element("tblHeader"))
            cells = row.cells
            if len(contents) < len(cells):
                cells[len(contents) - 1].merge(cells[-1])
            for at, (cell, content) in enumerate(zip(cells, contents, strict=False)):
                paragraph = cell.paragraphs[0]
                # By its id, since the library looks a name up anew for each cell.
                paragraph._p.style = _CELL.replace(" ", "")
                # A short table stays on one page, and a long one keeps its first rows with the header.
                is_tied = number < (len(rows) - 1 if is_short else 2)
                # A row of one cell is a heading.
                paragraph.paragraph_format.keep_with_next = is_tied or len(contents) == 1
                if at in figures and len(contents) == len(cells):
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                self._add(paragraph, content, is_strong)
                if is_strong:
                    fill = styles.PALE_BLUE if is_header else styles.PALE_GREY
                    cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=fill[1:]))
        self.text(style=_CELL)

    def embed(self, xml: str, keep: bool = False) -> None:
        """A paragraph of an equation or a drawing that xlcalc itself has spelt."""
        self.text(keep=keep)._p.append(parse_xml(xml))

    def save(self, file: IO[bytes]) -> None:
        """Write the document with a seal, so that a later run can tell whether the user has worked in it."""
        unsealed = io.BytesIO()
        self.raw.save(unsealed)
        copy_with_seal(unsealed, file)
