"""A native Word chart. It is the chart of a small workbook, which goes along so that Word can edit the data."""

import io
import zipfile
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import quoteattr

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from docx.shared import Cm

from xlcalc.commands.report.word import WIDTH_CM, Document
from xlcalc.writing.toolkit.addresses import Spot
from xlcalc.writing.toolkit.book import OutputBook
from xlcalc.writing.toolkit.charts import ChartSeries, Drawing, put_chart
from xlcalc.writing.toolkit.values import printable

_HEIGHT_CM = 7
_SHEET = "Data"
_DATA = b'<c:externalData r:id="%s"><c:autoUpdate val="0"/></c:externalData><c:printSettings>'

Named = tuple[str, Sequence[Any]]


def _workbook(title: str, unit: str, columns: Sequence[Named], lines: bool, muted: int) -> bytes:
    book = OutputBook(title)
    sheet = book.sheet(_SHEET)
    series = []
    for number, (name, values) in enumerate(columns):
        for row, value in enumerate([name, *values]):
            sheet.put(row, number, value)
        series.append(ChartSeries(name, Spot.at(_SHEET, 1, number).target(0, len(values) - 1), values))
    drawing = Drawing(title, unit, series[0], series[1:], lines, muted)
    put_chart(sheet, (0, len(columns) + 1), (620, 265), drawing)
    file = io.BytesIO()
    book.save(file, None)
    return file.getvalue()


def add_chart(
    document: Document, title: str, unit: str, columns: Sequence[Named], lines: bool = False, muted: int = 0
) -> None:
    """Add a chart of bars or lines. The first of `columns` holds the categories, and each other a series."""
    data = _workbook(title, unit, columns, lines, muted)
    package = document.raw.part.package
    with zipfile.ZipFile(io.BytesIO(data)) as parts:
        xml = parts.read("xl/charts/chart1.xml")
    name = package.next_partname("/word/charts/chart%d.xml")
    sheet = Part(package.next_partname("/word/embeddings/data%d.xlsx"), CONTENT_TYPE.SML_SHEET, data, package)
    # In a document, corners and lines are rounded unless the chart says otherwise.
    if b"<c:roundedCorners" not in xml:
        xml = xml.replace(b"<c:chart>", b'<c:roundedCorners val="0"/><c:chart>', 1)
    if lines:
        xml = xml.replace(b"</c:val>", b'</c:val><c:smooth val="0"/>')
    chart = Part(name, CONTENT_TYPE.DML_CHART, xml.replace(b"<c:printSettings>", _DATA % b"rId1"), package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, sheet, "rId1")
    link = document.raw.part.relate_to(chart, RELATIONSHIP_TYPE.CHART)
    document.embed(
        f"<w:r {nsdecls('w', 'wp', 'a', 'c', 'r')}><w:drawing><wp:inline>"
        f'<wp:extent cx="{Cm(WIDTH_CM)}" cy="{Cm(_HEIGHT_CM)}"/>'
        f'<wp:docPr id="{name.idx}" name="Chart {name.idx}" descr={quoteattr(printable(title))}/>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">'
        f'<c:chart r:id="{link}"/></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>'
    )
