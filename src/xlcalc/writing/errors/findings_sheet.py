"""The first sheet of an errors workbook, which lists every finding."""

from collections import Counter
from collections.abc import Mapping, Sequence
from xml.sax.saxutils import quoteattr

from xlcalc.model.findings import RunFinding
from xlcalc.model.names import fold
from xlcalc.writing.errors.elements import DECLARATION
from xlcalc.writing.errors.package import MAIN
from xlcalc.writing.errors.stylesheet import ERROR_FILL, WARNING_FILL, Stylesheet
from xlcalc.writing.toolkit import styles
from xlcalc.writing.toolkit.long_table import constant_xml
from xlcalc.writing.toolkit.measure import row_height
from xlcalc.writing.toolkit.sheet import MOST_LINKS, quoted
from xlcalc.writing.toolkit.styles import Style
from xlcalc.writing.toolkit.values import MOST_ROWS

NAME = "xlcalc findings"
FILLS = {"error": ERROR_FILL, "warning": WARNING_FILL}

_WIDTHS = {"Severity": 10, "Cell": 24, "What is wrong, and how to correct it": 84, "Code": 24}
_HEADER_ROW = 4


def _tally(findings: Sequence[RunFinding]) -> str:
    counts = Counter(finding.severity for finding in findings)
    return ", ".join(f"{n:,} {word}{'s' * (n > 1)}" for word, n in counts.items()) or "No findings"


def _row(number: int, cells: Sequence[tuple[str, Style]], stylesheet: Stylesheet) -> str:
    widths = list(_WIDTHS.values()) if len(cells) > 1 else [sum(_WIDTHS.values())]
    height = row_height((text, width, style) for (text, style), width in zip(cells, widths, strict=True))
    xml = (
        f'<c r="{x}{number}"{constant_xml(*cell, stylesheet.index)}'
        for x, cell in zip("ABCD", cells, strict=False)
    )
    return f'<row r="{number}" ht="{height:g}" customHeight="1">{"".join(xml)}</row>'


def filtered_cells(findings: Sequence[RunFinding]) -> str:
    return f"$A${_HEADER_ROW}:$D${min(_HEADER_ROW + len(findings), MOST_ROWS)}"


def findings_xml(
    findings: Sequence[RunFinding], titles: Mapping[str, str], remarks: str, stylesheet: Stylesheet
) -> bytes:
    """`titles` gives the name in this workbook of each sheet that it has, by its folded name in a finding."""
    advice = (
        "This is a copy of your workbook. Select a link to go to its cell, which is coloured and has a note. "
        "Correct your own file, or correct this copy and run xlcalc on it. "
        "You need not remove the marks or this sheet."
    )
    rows: list[list[tuple[str, Style]]] = [
        [(f"xlcalc wrote no result: {_tally(findings)}", styles.TITLE)],
        [(advice, styles.TEXT)],
        [(remarks, styles.TEXT.but(bold=True))],
        [(header, styles.HEADER) for header in _WIDTHS],
    ]
    links: list[str] = []
    for finding in findings[: MOST_ROWS - _HEADER_ROW]:
        title = titles.get(fold(finding.sheet))
        place = (f"{finding.sheet} (no such sheet)", styles.CELL)
        if title is not None:
            place = f"{title}!{finding.cell}", styles.CELL
            if len(links) < MOST_LINKS:
                target = quoteattr(f"{quoted(title)}!{finding.cell or 'A1'}")
                links.append(f'<hyperlink ref="B{len(rows) + 1}" location={target}/>')
                place = place[0], styles.linked(styles.CELL)
        severity = finding.severity, styles.CELL.but(bg_color=FILLS.get(finding.severity))
        rows.append([severity, place, (finding.message, styles.CELL), (finding.code, styles.CELL)])
    columns = (
        f'<col min="{n}" max="{n}" width="{width + 0.7}" customWidth="1"/>'
        for n, width in enumerate(_WIDTHS.values(), 1)
    )
    merges = (f'<mergeCell ref="A{number}:D{number}"/>' for number in range(1, _HEADER_ROW))
    return "".join(
        [
            f'{DECLARATION}<worksheet xmlns="{MAIN}">',
            '<sheetPr><tabColor rgb="FFC00000"/><pageSetUpPr fitToPage="1"/></sheetPr>',
            f'<dimension ref="A1:D{len(rows)}"/>',
            '<sheetViews><sheetView showGridLines="0" tabSelected="1" workbookViewId="0">',
            f'<pane ySplit="{_HEADER_ROW}" topLeftCell="A{_HEADER_ROW + 1}" ',
            'activePane="bottomLeft" state="frozen"/>',
            f"</sheetView></sheetViews><cols>{''.join(columns)}</cols><sheetData>",
            *(_row(number, cells, stylesheet) for number, cells in enumerate(rows, 1)),
            f'</sheetData><autoFilter ref="{filtered_cells(findings).replace("$", "")}"/>',
            f"<mergeCells>{''.join(merges)}</mergeCells>",
            f"<hyperlinks>{''.join(links)}</hyperlinks>" if links else "",
            '<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/>',
            "<headerFooter><oddFooter>&amp;C&amp;8Page &amp;P of &amp;N</oddFooter></headerFooter>",
            "</worksheet>",
        ]
    ).encode()
