"""When two names are the same name."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

# What autocorrection makes of a hyphen or a quote, and the Turkish i, whose capital differs by language.
_ALIKE = str.maketrans("‐‒–—−‘’“”ı", "-----''\"\"i")


@lru_cache(maxsize=1 << 17)
def fold(name: str) -> str:
    """Return the form in which names are compared: no letter case, subscripts or stray spaces."""
    if name.isascii():
        return " ".join(name.lower().split())
    visible = "".join(c for c in unicodedata.normalize("NFKC", name) if unicodedata.category(c) != "Cf")
    return " ".join(visible.casefold().replace("i\u0307", "i").translate(_ALIKE).split())


@lru_cache(maxsize=1 << 15)
def skeleton(name: str) -> str:
    """Return the form in which headers and listed choices are compared: `fold`, without spaces or punctuation."""
    return "".join(c for c in fold(name) if c.isalnum() or c == "%" or unicodedata.category(c)[0] == "M")


def bare(name: str) -> str:
    """Return the form in which symbols and the names of methodologies are compared: letters and digits alone."""
    return "".join(filter(str.isalnum, fold(name)))


def likeness(first: str, second: str) -> float:
    """Return how alike two names are, from 0 to 1. Two swapped letters are a small slip even in a short name."""
    one = skeleton(first)
    other = skeleton(second)
    swaps = (one[:at] + one[at + 1] + one[at] + one[at + 2 :] for at in range(len(one) - 1))
    ratio = difflib.SequenceMatcher(None, one, other).ratio()
    return max(ratio, 0.9) if len(one) == len(other) and other in swaps else ratio


def nearest(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that `name` was most likely meant to be."""
    by_fold = {fold(candidate): candidate for candidate in known}
    close = difflib.get_close_matches(fold(name), by_fold, n=1, cutoff=0.6)
    return by_fold[close[0]] if close else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return a question that offers the nearest known name, with a leading space; if none is near, nothing."""
    match = nearest(name, known)
    return f' Did you mean "{match}"?' if match else ""


def may_be_same(first: Iterable[str], second: Iterable[str]) -> bool:
    """Whether two rows' names agree wherever both give one. A row that names no meter is its whole supply's."""
    return all(a == b or not (a and b) for a, b in zip(first, second, strict=True))


def joined_names(text: str) -> list[str]:
    """Return the fuels or sources in a name such as "Grid + Genset"."""
    return [name for part in text.split("+") if (name := part.strip())]


def first_few(names: Sequence[str], most: int = 6) -> str:
    """Return the first `most` names and a count of the rest, as text for a message."""
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
