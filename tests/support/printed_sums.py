"""Redoing a report's sums from what it prints, with none of xlcalc's code."""

import math
import re
import statistics
from dataclasses import dataclass, field

import docx
from docx.table import Table

MATHS = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
NUMBER = re.compile(r"-?\d[\d,]*(\.\d+)?%?")
_FENCES = {"(": "", "|": "abs"}


def _student(risk, freedom):
    """The two-sided t value, by bisection on the density integrated with Simpson's rule."""
    scale = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(freedom * math.pi)

    def inside(t, steps=400):
        weights = (1 if n in (0, steps) else 4 if n % 2 else 2 for n in range(steps + 1))
        heights = ((1 + (t * n / steps) ** 2 / freedom) ** (-(freedom + 1) / 2) for n in range(steps + 1))
        return 2 * scale * t / steps / 3 * sum(w * h for w, h in zip(weights, heights, strict=True))

    low, high = 0, 20
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if inside(middle) < 1 - risk else (low, middle)
    return low


FUNCTIONS = {
    "abs": abs,
    "floor": lambda x: math.floor(round(x, 6)),
    "ceil": lambda x: math.ceil(round(x, 6)),
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "mean": lambda *values: statistics.fmean(values),
    "t": _student,
}
OF_LISTS = {
    "sum": math.fsum,
    "sum of the squares": lambda values: math.fsum(x * x for x in values),
    "mean": statistics.fmean,
    "standard deviation": statistics.stdev,
    "count": len,
    "lowest": min,
    "highest": max,
}


def _as_python(node):
    """An Office Math element as Python. A symbol becomes {its name}."""
    tag = node.tag.removeprefix(MATHS)
    parts = {child.tag.removeprefix(MATHS): _as_python(child) for child in node}
    match tag:
        case "t":
            text = (node.text or "").replace("×", "*").replace("−", "-")
            is_symbol = re.match(r"[^\W\d]", text) and text not in (*FUNCTIONS, "sd", "count")
            return f"{{{text}}}" if is_symbol else text
        case "sSub":
            return f"{{{parts['e'].strip('{}')}_{parts['sub'].strip('{}')}}}"
        case "f":
            return f"(({parts['num']})/({parts['den']}))"
        case "sSup":
            return f"(({parts['e']})**({parts['sup']}))"
        case "d":
            return f"{_FENCES[node[0][0].get(f'{MATHS}val')]}({parts['e']})"
        case "nary" | "rad":
            return f"{'sum' if tag == 'nary' else 'sqrt'}({parts['e']})"
    return "".join(map(_as_python, node))


def _text(paragraph):
    """Its text, with _ before each subscript."""
    return "".join(("_" if run.font.subscript else "") + run.text for run in paragraph.runs)


def number(text):
    return float(text.rstrip("%").replace(",", "")) / (100 if text.endswith("%") else 1)


@dataclass
class PrintedEquation:
    number: int
    title: str
    symbol: str = ""
    formula: str = ""
    meanings: dict = field(default_factory=dict)
    # Its worked example.
    working: str = ""
    result: float | None = None

    @property
    def terms(self):
        return list(dict.fromkeys(re.findall(r"\{([^}]+)\}", self.formula)))

    def on(self, values):
        """Its value on these values of its symbols."""
        return eval(
            re.sub(r"\{([^}]+)\}", lambda name: f"({values[name[1]]})", self.formula), dict(FUNCTIONS)
        )


@dataclass
class PrintedSums:
    equations: dict = field(default_factory=dict)
    # For each table of rows: the numbers of its equations, and each row's values by symbol.
    row_tables: list = field(default_factory=list)
    # The values of the worked year's lines, by symbol.
    lines: dict = field(default_factory=dict)
    # Sentences such as "12 is the sum of 2 values of x: 5; 7."
    lists: list = field(default_factory=list)
    defaults: dict = field(default_factory=dict)


def _read_table(sums, table, is_of_rows):
    header, *rows = [[_text(cell.paragraphs[0]) for cell in row.cells] for row in table.rows]
    if header[:2] == ["Step", "Symbol"]:
        sums.lines |= {row[1]: number(row[2]) for row in rows if NUMBER.fullmatch(row[2])}
    elif header[:3] == ["Symbol", "Description", "Value"]:
        sums.defaults |= {row[0]: number(row[2]) for row in rows}
    elif is_of_rows:
        symbols = [text.partition("\n")[0] for text in header[1:]]
        for row in rows:
            values = {symbol: number(text) for symbol, text in zip(symbols, row[1:], strict=True) if text}
            sums.row_tables[-1][1].setdefault(row[0], {}).update(values)


def _read_equation(equation, sides):
    if len(sides) == 2 and not equation.formula:
        equation.symbol, equation.formula = sides[0].strip("{} "), sides[1]
    else:
        assert sides[0].strip("{} ") == equation.symbol
        equation.result = float(sides[-1].split()[0])
        equation.working = sides[1] if len(sides) == 3 else str(equation.result)


def read_sums(path):
    sums, equation, is_of_rows = PrintedSums(), None, False
    for block in docx.Document(path).iter_inner_content():
        if isinstance(block, Table):
            _read_table(sums, block, is_of_rows)
            continue
        text = _text(block)
        is_of_rows = is_of_rows and not text
        if (maths := block._p.find(f".//{MATHS}oMath")) is not None:
            _read_equation(equation, _as_python(maths).split("="))
        elif found := re.match(r"Equation (\d+)\. (.*)", text):
            equation = sums.equations.setdefault(int(found[1]), PrintedEquation(int(found[1]), found[2]))
        elif block.style.name == "Equation Symbol":
            symbol, _, meaning = text.partition("\t")
            equation.meanings[symbol] = meaning
        elif found := re.match(r"The values of Equations? (\d+)(?:\D+(\d+))? in each row", text):
            sums.row_tables.append((range(int(found[1]), int(found[2] or found[1]) + 1), {}))
            is_of_rows = True
        elif found := re.fullmatch(r"(\S+) is the ([a-z ]+?) of \d+ values of [^:]+: (.*)\.", text):
            values = [math.prod(map(float, item.split(" × "))) for item in found[3].split("; ")]
            sums.lists.append((float(found[1]), found[2], values))
    return sums
