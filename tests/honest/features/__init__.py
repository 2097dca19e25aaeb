"""What sets one honest project apart from another. Every file in this folder is read, in the order of its name.

A feature is a function of the story and its own dice. It changes the story and returns True, or returns False if it
does not fit. It runs at one of three stages:

    IN_LIFE     the units and their daily truth are drawn, and nothing is written down yet
    ON_PAPER    each supply has its entries; change an Entry's `rows`, and its `amounts` to what the rules make of them
    IN_FILE     `story.workbook` is filled in; change its fields and sheets, or add to `story.files`

If the manual asks for an explanation of it, add the code to `story.may_ask`. If it brings a new rule of
calculation, write that in expected.py.
"""

import importlib
import pkgutil
from collections.abc import Callable
from typing import NamedTuple

IN_LIFE, ON_PAPER, IN_FILE = "in life", "on paper", "in the file"


class Feature(NamedTuple):
    stage: str
    share: float
    methods: tuple[str, ...]
    change: Callable


_REGISTERED = []


def feature(stage, share, methods=()):
    """Gives the feature to this share of the projects under `methods`; with none named, under any."""

    def register(change):
        _REGISTERED.append(Feature(stage, share, methods, change))
        return change

    return register


def all_features():
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return sorted(_REGISTERED, key=lambda one: one.change.__module__)


def add_features(story, stage, only=None):
    """`only` are the names of the features that may be drawn; None allows all."""
    for one in all_features():
        name = one.change.__name__
        if one.stage != stage or (one.methods and story.method not in one.methods):
            continue
        chance = story.chance("feature", name)
        if (only is None or name in only) and chance.random() < one.share and one.change(story, chance):
            story.features.append(name)
