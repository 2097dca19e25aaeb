"""What a column of the user's own seems to hold, judged by its header or its cells."""

import re
from collections.abc import Iterable

from xlcalc.model.names import fold


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W\d_])(?:{'|'.join(words.split())})(?![^\W\d_])")


_UNIT = _any_of(
    r"[kmg]?wh kvah [mgt]j [km]*btu therms? dth [kmg]cal [ns]?m3 [cmsh]cf m*scm lit(?:re|er)s? ltrs? kl gal(?:lon)?s? "
    r"kgs? tonnes? tons? lbs? units cylinders? (?<=\()[lt](?=\))"
)
_AMOUNT = _any_of(
    "consumption consumed usage use used quantity qty energy electricity gas diesel fuel oil lpg coal petrol "
    "kerosene biomass steam solar (?:off|on)?peak shoulder night exports? exported imports? imported "
    "generation generated verbrauch consumo consommation"
)
# Money, rates, emissions and a dial's figures are no amounts used, whatever their unit.
_NEVER = _any_of(
    r"prices? costs? paid due tax(?:es)? vat gst usd eur gbp inr rs per t?co2e? emissions factor previous "
    r"opening closing stock average avg budget target (?:rate|tariff|charge)s?\W*$"
)
_SIGN = re.compile(r"[$€£₹¥¢%]|/ ?(?:[kmg]?wh|therm|unit|day|m[23]|ft2|l\b|kg|[mg]j|t\b|ccf|gal)")
# These are something else, unless the header also has a unit.
_ELSE = _any_of(
    "rates? tariffs? charges? amount bill account no number id code demand kw kva hours? days? reading "
    "temperature pressure type meter"
)
_FIGURE = re.compile(r"[-+(]?[\d .,']*[1-9][\d .,']*\)?(?: ?[^\W\d]{1,6}3?)?")

# These and the words for estimates are in English, French, German, Portuguese and Spanish.
_MULTIPLIER = _any_of(
    r"ctr? ptr? vt mf m\.f mult\w* ratio constante? factor facteur fator \w*faktor \w*konstante "
    r"coeff?icient?e? rapport scal(?:e|ar|ing) rtc relaci[oó]n rela[cç][aã]o wandler\w*"
)
_OTHER_FACTOR = _any_of(
    r"power load emissions? co2e? calorific capacity puissance potencia pot[eê]ncia leistungs\w* price cost"
)
_ESTIMATE = r"est|estim\w+|(?:ge)?sch(?:ä|ae?)tz\w+|assessed|substituted?"
_ACTUAL = (
    r"[rc]|act|actual|read|measured|metered|customer|smart|r[eé]el(?:le)?|relev[eé]e?|mesur[eé]e?|real|"
    r"le[ií]d[ao]|lid[ao]|medid[ao]|abgelesen|ablesung|gemessen|ist"
)
_BESIDE = r"(?:read(?:ing)?|bill|value|usage|lectura|leitura|index|consumo)"
_SAYS_ESTIMATED = re.compile(rf"\W*(?:{_BESIDE} )?(?:{_ESTIMATE})(?: {_BESIDE})?\W*")
_SAYS_ACTUAL = re.compile(rf"\W*(?:{_BESIDE} )?(?:{_ACTUAL})(?: {_BESIDE})?\W*")
_MENTIONS_ESTIMATE = _any_of(r"estim\w+ (?:ge)?sch(?:ä|ae?)tz\w+")
_YES = {"yes", "y", "true", "x", "1", "1.0", "oui", "ja", "si", "sí", "sim"}
_NO = {"no", "n", "false", "0", "0.0", "non", "nein", "não", "nao"}
_DENIAL = _any_of("not no non pas nicht keine? n[aã]o")


def _words_of(header: str) -> str:
    """The header in lower case, with a space where words were run together, as in PeakUsage."""
    return fold(re.sub(r"(?<=[a-z]{2})(?=[A-Z]|kW)|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", header[:200]))


def names_an_amount(header: str) -> bool:
    """Whether a header names an amount of energy or fuel, such as "Off-peak (kWh)"."""
    text = _words_of(header)
    if _NEVER.search(text) or _SIGN.search(text):
        return False
    return bool(_UNIT.search(text) or (_AMOUNT.search(text) and not _ELSE.search(text)))


def names_a_multiplier(header: str) -> bool:
    """Whether a header names what a dial is multiplied by, such as "CT ratio" or "MF"."""
    text = _words_of(header)
    return bool(_MULTIPLIER.search(text)) and not (_OTHER_FACTOR.search(text) or _SIGN.search(text))


def is_figure(entry: object) -> bool:
    """Whether a cell holds a number other than 0, with or without a unit after it."""
    return type(entry) in (int, float, str) and bool(_FIGURE.fullmatch(str(entry)[:40]))


def says_estimated(text: str) -> bool | None:
    """True if a cell says that its bill was estimated, False if it says that it was read, and else None."""
    words = fold(text[:200])
    if words in _YES or _SAYS_ESTIMATED.fullmatch(words):
        return True
    if words in _NO or _SAYS_ACTUAL.fullmatch(words):
        return False
    if _MENTIONS_ESTIMATE.search(words) and not _DENIAL.search(words):
        return True
    return None


def marks_estimates(header: str, entries: Iterable[object]) -> bool:
    """Whether a column tells estimated bills from actual ones. Free remarks do not count."""
    words = {fold(str(entry)[:40]) for entry in set(entries) if entry is not None} - {"", "not available"}
    # A letter alone could mean anything, unless the other letter is there too.
    if "e" in words and not words.isdisjoint("ar") and words.issubset("earc"):
        return True
    if _MENTIONS_ESTIMATE.search(_words_of(header)) and words <= _YES | _NO:
        return not words.isdisjoint(_YES)
    return any(_SAYS_ESTIMATED.fullmatch(word) for word in words - {"est"})
