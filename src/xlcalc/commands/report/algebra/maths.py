"""An equation set as Office Math, which Word and LibreOffice can both show and edit."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from xlcalc.writing.toolkit.values import printable

_SIGNS = {ast.Add: "+", ast.Sub: "−", ast.Mult: "×"}
# LibreOffice cannot show the brackets for rounding, so those functions go by name.
_NAMES = {"INT": "floor", "ROUNDUP": "ceil", "AVERAGE": "mean", "STDEV": "sd", "TINV": "t"}
# The signs and functions that a reader may not know.
LESS_KNOWN = {
    "ABS": "|x| is x without its sign.",
    "INT": "floor(x) is x rounded down to a whole number.",
    "ROUNDUP": "ceil(x) is x rounded up to a whole number.",
    "STDEV": "sd is the standard deviation of a sample.",
    "TINV": "t(p, n) is the two-sided value of Student's t for the probability p and n degrees of freedom.",
}
# In digits: what the page holds in a wide font at 12 points, the size at which LibreOffice sets equations.
_WIDEST_LINE = 56
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'


def _words(text: str) -> str:
    text = escape(printable(text))
    return f'<m:r><m:rPr><m:nor/></m:rPr>{_FONT}<m:t xml:space="preserve">{text}</m:t></m:r>'


def _sign(sign: str) -> str:
    return f"<m:r>{_FONT}<m:t>{sign}</m:t></m:r>"


def _symbol(symbol: str) -> str:
    base, _, below = symbol.partition("_")
    if not below:
        return _words(base)
    return f"<m:sSub><m:e>{_words(base)}</m:e><m:sub>{_words(below.replace('_', ','))}</m:sub></m:sSub>"


def _number(text: str) -> str:
    return _fenced(_words(text.replace("-", "−", 1))) if text.startswith("-") else _words(text)


def _power(base: str, exponent: str) -> str:
    return f"<m:sSup><m:e>{base}</m:e><m:sup>{exponent}</m:sup></m:sSup>"


def _fenced(inner: str, fences: str = "()") -> str:
    ends = f'<m:dPr><m:begChr m:val="{fences[0]}"/><m:endChr m:val="{fences[1]}"/></m:dPr>'
    return f"<m:d>{ends}<m:e>{inner}</m:e></m:d>"


def _sum(inner: str) -> str:
    look = '<m:naryPr><m:chr m:val="∑"/><m:subHide m:val="1"/><m:supHide m:val="1"/></m:naryPr>'
    return f"<m:nary>{look}<m:sub/><m:sup/><m:e>{inner}</m:e></m:nary>"


def _call(name: str, arguments: Sequence[str]) -> str:
    first = arguments[0]
    match name:
        case "SUM" | "SUMPRODUCT":
            return _sum(first if len(arguments) == 1 else _fenced(_sign("×").join(arguments)))
        case "SUMSQ":
            return _sum(_power(first, _words("2")))
        case "POWER":
            return _power(first, arguments[1])
        case "SQRT":
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{first}</m:e></m:rad>'
        case "ABS":
            return _fenced(first, "||")
        case "ROUNDUP":
            arguments = [first]
    return _words(_NAMES.get(name, name.lower())) + _fenced(_words(", ").join(arguments))


def _set(node: ast.expr, leaves: Mapping[str, str]) -> str:
    return "".join(_pieces(node, leaves))


def _ends_in_a_sum(node: ast.expr) -> bool:
    """A sum sign would seem to take in whatever follows it."""
    if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Div):
        return _ends_in_a_sum(node.right)
    return isinstance(node, ast.Call) and ast.unparse(node.func).startswith("SUM")


def _pieces(node: ast.expr, leaves: Mapping[str, str], is_tight: bool = False) -> list[str]:
    """Cut before each sign at which a line may break. `is_tight` where a sum needs brackets."""
    match node:
        case ast.Name(name):
            return [_symbol(leaves[name])]
        case ast.Constant(value):
            return [_number(str(value))]
        case ast.BinOp(top, ast.Div(), bottom):
            return [f"<m:f><m:num>{_set(top, leaves)}</m:num><m:den>{_set(bottom, leaves)}</m:den></m:f>"]
        case ast.BinOp(left, sign, right):
            is_product = isinstance(sign, ast.Mult)
            first, *rest = _pieces(right, leaves, not isinstance(sign, ast.Add))
            before = _pieces(left, leaves, is_product)
            if _ends_in_a_sum(left):
                before = [_fenced("".join(before))]
            pieces = [*before, _sign(_SIGNS[type(sign)]) + first, *rest]
            return [_fenced("".join(pieces))] if is_tight and not is_product else pieces
        case ast.Call(ast.Name(name), arguments):
            return [_call(name, [_set(argument, leaves) for argument in arguments])]
    raise ValueError(f"{ast.unparse(node)} cannot be set as an equation")


def _width(element: Any) -> int:
    """In digits. A sign has room on both sides, and a pair of brackets or a large sign takes as much."""
    if element.tag == qn("m:t"):
        return len(element.text or "") + (element.text in ("=", *_SIGNS.values()))
    widths = [_width(child) for child in element]
    if element.tag == qn("m:f"):
        return max(widths)
    return sum(widths) + 2 * (element.tag in map(qn, ("m:d", "m:nary", "m:rad")))


def _wrapped(pieces: Sequence[str]) -> str:
    """In as many lines as the page needs, since LibreOffice breaks no equation by itself."""
    lines = [""]
    used = 0
    for piece in pieces:
        width = _width(parse_xml(f"<m:e {nsdecls('m', 'w')}>{piece}</m:e>"))
        if used and used + width > _WIDEST_LINE:
            # LibreOffice takes a sign with nothing on its left for a mistake.
            lines.append(_words(" "))
            used = 1
        lines[-1] += piece
        used += width
    rows = "".join(f"<m:e>{line}</m:e>" for line in lines)
    return f"<m:eqArr>{rows}</m:eqArr>" if len(lines) > 1 else lines[0]


def equation_xml(symbol: str, tree: ast.expr, symbols: Mapping[str, str], result: str = "") -> str:
    """Return the paragraph content for "symbol = tree", followed by "= result" if there is one.

    `symbols` gives the symbol of each name in the tree.
    """
    first, *rest = _pieces(tree, symbols)
    pieces = [_symbol(symbol), _sign("=") + first, *rest]
    if result:
        if isinstance(tree, ast.Constant):
            del pieces[1:]
        pieces.append(_sign("=") + _words(result.replace("-", "−", 1)))
    return f"<m:oMathPara {nsdecls('m', 'w')}><m:oMath>{_wrapped(pieces)}</m:oMath></m:oMathPara>"
