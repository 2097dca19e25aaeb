"""Whether a number format shows a cell's own value. The syntax is that of ECMA-376 part 1, 18.8.31."""

import re
from functools import cache
from typing import NamedTuple

GENERAL = "General"
# The formats that a file names only by number. The others are dates and times of some language.
_BUILT_IN = {
    0: GENERAL,
    **dict.fromkeys((1, 59), "0"),
    **dict.fromkeys((2, 60), "0.00"),
    **dict.fromkeys((3, 5, 6, 37, 38, 41, 42, 61), "#,##0"),
    **dict.fromkeys((4, 7, 8, 39, 40, 43, 44, 62), "#,##0.00"),
    **dict.fromkeys((9, 67), "0%"),
    **dict.fromkeys((10, 68), "0.00%"),
    **dict.fromkeys((11, 48), "0.00E+00"),
    **dict.fromkeys((12, 13, 69, 70), "# ?/?"),
    16: "d-mmm",
    **dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h:mm"),
    49: "@",
}
_DATE = "yyyy-mm-dd"
# Quoted or escaped text, padding, a part in brackets, the word General, an exponent, or any one character.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|E[-+]|.', re.IGNORECASE | re.DOTALL)
# A section in outline has "t" for harmless text, "x" for other text, and "G" for General.
_NUMBER = re.compile(r"[t(-]*(?:G|@|[#?0]+(?:,[#?0]{2,3})*(?:\.(?P<decimals>[#?0]*))?(?P<power>E0+)?)[t)%-]*")
_WHOLE_DATE = re.compile(r"(?=.*y)(?=.*m)[ymdhst.,/:-]+")
_MOST_ROUNDING, _UNSEEN = 0.01, 0.00501


class _Section(NamedTuple):
    """One of the parts of a format, which serve positive numbers, negative numbers, zero and text."""

    outline: str
    has_condition: bool


def built_in(format_id: int) -> str:
    """Return a format that shows the same digits as the built-in one with this number."""
    return _BUILT_IN.get(format_id, _DATE)


def _outline_of(token: str) -> str:
    if token.lower() == "general":
        return "G"
    if token.upper() in ("E+", "E-"):
        return "E"
    if len(token) == 1 and token.lower() in "#?0.,%@ymdhs/:":
        return token.lower()
    if token[0] == "_":
        return ""
    if token[0] == "[":
        # Only a currency is printed; a colour or a language is not.
        text = token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    else:
        text = token.strip('"').removeprefix("\\").removeprefix("*")
    if text.strip() in ("-", "(", ")", ""):
        return text.strip()
    return "x" if any(c.isnumeric() or c in "-\u2212" for c in text) else "t"


@cache
def _sections(code: str) -> list[_Section]:
    sections = [_Section("", False)]
    for token in _TOKEN.findall(code or GENERAL):
        if token == ";":
            sections.append(_Section("", False))
        else:
            outline, has_condition = sections[-1]
            is_condition = token.startswith(("[<", "[>", "[="))
            sections[-1] = _Section(outline + _outline_of(token), has_condition or is_condition)
    return sections


def is_date_format(code: str) -> bool:
    """Whether the format shows a number as a date, with at least its month and year."""
    return bool(_WHOLE_DATE.fullmatch(_sections(code)[0].outline))


def _shows_number(outline: str, value: float, needs_sign: bool) -> bool:
    if value == 0 and re.fullmatch(r"t*-[?t]*", outline):
        # Accountants show 0 as a dash.
        return True
    found = _NUMBER.fullmatch(outline)
    if found is None or (value and needs_sign != ("-" in outline or "(" in outline)):
        return False
    if "G" in outline or "@" in outline or found["power"]:
        return True
    decimals = len(found["decimals"] or "") + 2 * outline.count("%")
    return abs(round(value, decimals) - value) <= max(_UNSEEN, _MOST_ROUNDING * abs(value))


def shows_value(code: str, value: object) -> bool:
    """Whether the format shows this text or number as it is. Rounding by up to 1%, or to two decimals, does."""
    sections = _sections(code)
    if isinstance(value, str):
        for_text = sections[3:] or [section for section in sections if "@" in section.outline]
        return all(section.outline in ("@", "G") for section in for_text)
    if not isinstance(value, int | float) or isinstance(value, bool) or is_date_format(code):
        return True
    for_numbers = [section for section in sections[:3] if section.outline != "@"] or sections
    if any(section.has_condition for section in for_numbers):
        return all(_shows_number(section.outline, value, False) for section in for_numbers)
    if value < 0 and len(for_numbers) > 1:
        return _shows_number(for_numbers[1].outline, value, True)
    return _shows_number(for_numbers[2 if value == 0 and len(for_numbers) > 2 else 0].outline, value, False)
