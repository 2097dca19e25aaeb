"""Numbers typed as text, with a decimal point or a decimal comma."""

import math
import re
import unicodedata

POINT, COMMA = ".", ","

_VARIANTS = str.maketrans("−–＋－．，％٫٬٪’", "--+-.,%.'%'")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    separator = rf"[{group} ']"
    thousands = rf"[1-9]\d{{0,2}}(?P<a>{separator})\d{{3}}(?:(?P=a)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?P<b>{separator})(?:\d\d(?P=b))+\d{{3}}"
    return re.compile(
        rf"(?P<sign>[+-]?) ?(?=[{decimal}]?\d)(?P<whole>{thousands}|{lakhs}|\d*)"
        rf"(?:[{decimal}](?P<part>\d*))?(?P<power>[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )


_PATTERNS = {POINT: _pattern(POINT, COMMA), COMMA: _pattern(COMMA, POINT)}


def western(text: str) -> str:
    """With the digits and signs of other scripts in ASCII. Superscripts stay, so that 10³ is not 103."""
    if not text.isascii():
        text = "".join(str(unicodedata.decimal(c, c)) for c in text.translate(_VARIANTS))
    return " ".join(text.split()).removeprefix("'")


def split_percent(text: str) -> tuple[str, bool]:
    """The text without its per cent sign, and whether it had one."""
    text = western(text)
    if text.endswith("%"):
        return text[:-1].rstrip(), True
    return (text[1:].lstrip(), True) if text.startswith("%") else (text, False)


def number_readings(text: str) -> dict[str, float]:
    """The value of `text` under each decimal mark with which it is a number."""
    text = split_percent(text)[0]
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    readings = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            whole = re.sub(r"\D", "", match["whole"])
            value = float(f"{match['sign']}0{whole}.{match['part'] or 0}{match['power'] or ''}")
            if math.isfinite(value):
                readings[mark] = value
    return readings
