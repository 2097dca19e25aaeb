"""Fuel that is counted in packs. Packs of different sizes on the same days add up."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from xlcalc.model import units
from xlcalc.model.groups import grouped
from xlcalc.model.unit_names import is_pack
from xlcalc.steps.intake.readings import Reading, added_up
from xlcalc.steps.intake.series import any_overlap, in_order

# Marks the register that a size of pack is given while its rows are dated. No folded name starts with a space.
_SIZE = " size "


@cache
def size_of(unit: str) -> str:
    """A name for the size of pack that a typed unit counts, however it is spelt. It is empty for any other unit."""
    return str(units.parse(unit)) if is_pack(unit) else ""


def has_several_sizes(rows: Sequence[Reading]) -> bool:
    """Whether one item's rows are in packs of more than one size."""
    sizes = {size_of(unit) for unit in {row.record.values["unit"] for row in rows}}
    return len(sizes - {""}) > 1


def part_by_size(rows: Sequence[Reading]) -> list[Reading]:
    """The rows with each size of pack as a register of its own, so that each size finds its own days."""

    def parted(row: Reading) -> Reading:
        size = size_of(row.record["unit"])
        if not size or row.channel.register:
            return row
        return replace(row, channel=row.channel._replace(register=_SIZE + size))

    return list(map(parted, rows))


def add_up_sizes(readings: Sequence[Reading]) -> list[Reading]:
    """One reading for all sizes on the same days. Sizes that are counted on different days stay registers."""
    found = [reading for reading in readings if not reading.channel.register.startswith(_SIZE)]
    packs = [reading for reading in readings if reading.channel.register.startswith(_SIZE)]
    for own in grouped(packs, lambda reading: reading.channel[:2]).values():
        same_days = grouped(own, lambda reading: (reading.span, reading.kind, reading.refused)).values()
        sums = in_order(map(added_up, same_days))
        has_copy = any(len({row.channel for row in rows}) < len(rows) for rows in same_days)
        if has_copy or any_overlap(sums):
            found += own
        else:
            found += [replace(each, channel=each.channel._replace(register="")) for each in sums]
    return found
