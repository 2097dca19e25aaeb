"""The building categories of AMS-II.E 12.0, Appendix 1. The list is a recommendation, not a rule."""

import re
from typing import NamedTuple

from xlcalc.model.names import fold

RESIDENTIAL, COMMERCIAL, INSTITUTIONAL = "residential", "commercial", "institutional"


class Category(NamedTuple):
    name: str
    building_class: str


_BY_CLASS = {
    RESIDENTIAL: (
        "Single-family",
        "Multi-family",
        "Multi-family, 1 to 5 units",
        "Multi-family, 5 to 10 units",
        "Multi-family, 10 to 20 units",
        "Multi-family, over 20 units",
    ),
    COMMERCIAL: (
        "Office",
        "Hotel",
        "Warehouse & storage",
        "Mercantile & service",
        "Retail",
        "Food sales",
        "Service",
        "Other mercantile & service",
        "Food service",
        "Entertainment",
    ),
    INSTITUTIONAL: (
        "Education",
        "Public assembly",
        "Social or meeting",
        "Culture",
        "Religious worship",
        "Recreation",
        "Other public assembly",
        "Health care",
        "Nursing",
        "Other health care",
        "Public order and safety",
        "Stations",
        "Prisons",
        "Judiciary",
        "Other public order and safety",
        "Institutional lodging",
    ),
}
CATEGORIES = tuple(Category(name, kind) for kind, names in _BY_CLASS.items() for name in names)
_HEIGHT = re.compile(r"[\s,(]*\b(low|high)[- ]?rise\)?$")


def _letters(name: str) -> str:
    return re.sub(r"\W", "", name.replace("&", "and"))


_BY_LETTERS = {_letters(fold(category.name)): category for category in CATEGORIES}


def find_category(typed: str) -> Category | None:
    """The category however it is spaced or hyphenated. Low-rise and high-rise are categories apart."""
    name = fold(typed)
    height = _HEIGHT.search(name)
    found = _BY_LETTERS.get(_letters(name[: height.start()] if height else name))
    return found._replace(name=f"{found.name} ({height[1]}-rise)") if found and height else found
