"""The report's list of the buildings, farms or processes, each with its figures for the whole period."""

from collections.abc import Sequence
from typing import NamedTuple

from xlcalc.model.calculation import ReportTable
from xlcalc.model.expressions.cases import first_of, less, plus
from xlcalc.model.expressions.expr import Column, Expr
from xlcalc.model.expressions.links import Group
from xlcalc.model.groups import numbers_by
from xlcalc.steps.inputs.context import Context

MOST_LISTED = 40


class ListedFigure(NamedTuple):
    """A column of the list: the sum of some columns of workings, less others."""

    header: str
    added: Sequence[Column]
    deducted: Sequence[Column] = ()


def _total(figure: ListedFigure, rows: Sequence[int], weight: Column | None) -> Expr:
    def summed(column: Column) -> Expr:
        group = Group(None, column.home, [rows])
        return group.sum(column) if weight is None else group.sum_of_products(column, weight)

    total = first_of(plus(*map(summed, figure.added)), 0)
    for column in figure.deducted:
        total = less(total, summed(column))
    return total


def _largest_groups(groups: Sequence[str]) -> dict[str, list[int]]:
    """The rows of each group. Where there are too many groups, the smallest are put together."""
    by_group = numbers_by(groups, str)
    if len(by_group) <= MOST_LISTED:
        return by_group
    largest = set(sorted(by_group, key=lambda group: -len(by_group[group]))[: MOST_LISTED - 1])
    return numbers_by(groups, lambda group: group if group in largest else "All other groups")


def list_units(
    context: Context,
    title: str,
    names: Sequence[str],
    figures: Sequence[ListedFigure],
    groups: Sequence[str] = (),
    weight: Column | None = None,
) -> None:
    """Add a table to the report with a row for each ID, or beyond 40 IDs for each group.

    `names` and `groups` give the ID and the group of each row of the figures' table. `weight` is the number
    of buildings that a row stands for.
    """
    figures = [figure for figure in figures if any(column.applies for column in figure.added)]
    by_name = numbers_by(names, str)
    labelled: list[tuple[list[str | int], Sequence[int]]]
    if len(by_name) <= MOST_LISTED:
        headers = ["ID"]
        labelled = [([name], rows) for name, rows in by_name.items()]
        labelled.append((["Total"], range(len(names))))
    else:
        headers = ["Group", "Number of IDs"]
        by_group = _largest_groups(groups or ["All"] * len(names))
        labelled = [([group, len({names[row] for row in rows})], rows) for group, rows in by_group.items()]
        labelled.append((["Total", len(by_name)], range(len(names))))
    table = ReportTable(
        title,
        [*headers, *(figure.header for figure in figures)],
        [[*label, *(_total(figure, rows, weight) for figure in figures)] for label, rows in labelled],
        totals=1,
        remark=""
        if weight is None
        else "A sampled building is counted once for each building that it stands for.",
    )
    context.calculation.listings.append(table)
