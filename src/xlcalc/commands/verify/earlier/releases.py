"""The earlier releases of xlcalc that this one knows."""

import tomllib
from functools import cache
from importlib.resources import files


@cache
def earlier_releases() -> dict[str, frozenset[str]]:
    """Return each earlier version, with the codes of the findings that could make its results "not ready"."""
    listed = tomllib.loads(files(__package__).joinpath("releases.toml").read_text("utf-8"))
    return {version: frozenset(codes.split()) for version, codes in listed.items()}
