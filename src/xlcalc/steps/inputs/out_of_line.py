"""A figure that stands alone against others that agree, as a slipped digit or a 0 would."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from xlcalc.model.groups import grouped
from xlcalc.model.names import fold
from xlcalc.model.records import Record
from xlcalc.schema.findings.evidence import FIGURE_OUTLIER
from xlcalc.steps.inputs.context import Context

_Figure = TypeVar("_Figure")
# A digit is ten times, so it leaves a figure five times beyond others that lie within twice each other.
_FAR, _ALIKE = 5, 2
# Heating fuel falls to almost nothing in summer, so among figures that differ widely a low one needs more.
FAR_BELOW_SEASONAL = 50
_FEWEST = 3


def _agree(values: Sequence[float]) -> bool:
    return 0 < max(values) <= _ALIKE * min(values)


def odd_one_out(
    figures: Iterable[_Figure], size: Callable[[_Figure], float], fewest_others: int
) -> tuple[_Figure, bool] | None:
    """Returns the one figure that is far from all others, if there is one, and whether it is the highest.

    Of just two figures, it is the lower.
    """
    ranked = sorted(figures, key=size)
    if len(ranked) <= fewest_others:
        return None
    sizes = [size(figure) for figure in ranked]
    if _agree(sizes[1:]) and sizes[0] * _FAR < sizes[1]:
        return ranked[0], False
    if _agree(sizes[:-1]) and sizes[-1] > _FAR * sizes[-2]:
        return ranked[-1], True
    return None


def beyond_quartiles(
    figures: Iterable[_Figure], size: Callable[[_Figure], float]
) -> Iterator[tuple[_Figure, float]]:
    """Each figure that is far beyond the quartiles of the others, and its ratio to the nearer one. 0 is passed over."""
    ranked = sorted((figure for figure in figures if size(figure) > 0), key=size)
    sizes = [size(figure) for figure in ranked]
    if len(sizes) < _FEWEST or sizes[-1] <= _FAR * sizes[0]:
        return
    lower = (len(sizes) - 1) // 4
    upper = len(sizes) - 1 - lower
    for number, (figure, own) in enumerate(zip(ranked, sizes, strict=True)):
        low = sizes[lower + (number <= lower)]
        high = sizes[upper - (number >= upper)]
        if own > _FAR * high:
            yield figure, own / high
        elif own * (_FAR if high < _ALIKE * low else FAR_BELOW_SEASONAL) < low:
            yield figure, own / low


def question_yearly(
    context: Context, records: Iterable[Record], key: str, beside: str, fewest_others: int, part: str = ""
) -> None:
    """A year in which `key` is far off an ID's other years while `beside`, which would follow it, is not.

    `part` is a column that divides an ID's rows, such as its crops.
    """
    filled = (row for row in records if row["id"] and row[key] is not None and row[beside] is not None)
    for rows in grouped(filled, lambda row: (fold(row["id"]), fold(row[part] or ""))).values():
        odd = odd_one_out(rows, lambda row: row[key], fewest_others)
        if odd and _agree([row[beside] for row in rows]):
            record = odd[0]
            headers = odd[0].sheet.headers
            message = (
                f"{headers[key]} of {record['id']} is {record[key]:,.6g} in {record['year']}, far "
                f"{'above' if odd[1] else 'below'} its other years, while {headers[beside]} is as usual. "
                "Check the number."
            )
            about = record["id"], record["year"]
            context.checks.needs_explaining(FIGURE_OUTLIER, record.place(key), message, about)
