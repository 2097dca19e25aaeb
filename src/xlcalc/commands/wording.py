"""When two messages say the same, though they come from files that are laid out differently."""

import re

_PLACES = re.compile(r"\b[Rr]ows? \d+(?:(?:,| and| to) \d+)*|(?<=!)[A-Z]{1,3}\d+")
# A run names an imported row by its source, and a run on the result by its row of Readings.
_SOURCE = r'(?:[Ll]ine \d+ of "[^"]*"|[Rr]ow \d+ of the sheet "[^"]*"(?: of "[^"]*")?)'
_SOURCES = re.compile(rf"^{_SOURCE}: |{_SOURCE}")
# A run says this of a row or column that its result has, so a run on that result does not.
_ADDED = re.compile(r" The result's [^.]* sheet has a row for it\.| Add that column\.")


def gist(message: str) -> str:
    """A finding's message without the rows, cells and lines of files that it cites."""
    for pattern in (_ADDED, _SOURCES, _PLACES):
        message = pattern.sub("", message)
    return " ".join(message.split())
