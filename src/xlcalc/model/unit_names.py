"""From units as people write them to the names in units.txt."""

import re
import unicodedata

from xlcalc.model.names import did_you_mean, fold, likeness


class UnitError(ValueError):
    """A unit that is unknown or ambiguous. The message is written for the user."""

    def __init__(self, message: str, is_ambiguous: bool = False) -> None:
        super().__init__(message)
        self.is_ambiguous = is_ambiguous


# Each name stands for itself too. Letter case, spaces, dots, hyphens and a plural s do not matter.
_SPELLINGS = {
    "J": "joule",
    "kJ": "kilojoule",
    "MJ": "megajoule",
    "GJ": "gigajoule",
    "TJ": "terajoule",
    "PJ": "petajoule",
    "Wh": "watt hour",
    "kWh": "kilowatt hour, thousand watt hour, kw hour, kwhr, kwhe, kwhel, kwhth, квтч",
    "MWh": "megawatt hour, million watt hour, mw hour, mwhr, mwhe, mwhel, mwhth, мвтч",
    "GWh": "gigawatt hour, million unit, mu, gw hour, gwhr, gwhe, gwhel, gwhth",
    "TWh": "terawatt hour",
    "kcal": "kilocalorie",
    "Mcal": "megacalorie",
    "Gcal": "gigacalorie",
    "Btu": "british thermal unit",
    "kBtu": "thousand btu",
    "therm": "thm",
    "MMBtu": "million btu, dekatherm, decatherm, dth",
    "h": "hr, hour",
    "day": "d",
    "week": "wk",
    "yr": "year, y, a, annum",
    "W": "watt",
    "kW": "kilowatt, kwe, kwth, kwp",
    "MW": "megawatt, mwe, mwth, mwp",
    "TR": "rt, ton of refrigeration, tons of refrigeration, refrigeration ton",
    "TRh": "tr hour, tr hr, rth, rt hour, ton hour, ton hr",
    "g": "gram, gramme",
    "kg": "kilogram, kilogramme, kilo",
    "t": "tonne, metric ton, metric tonne, tonnes metric, tons metric, tonne metric, ton metric",
    "kt": "kilotonne, gg, gigagram, thousand tonne",
    "quintal": "qtl",
    "lb": "pound",
    "short_ton": "us ton, tons us, tons short",
    "long_ton": "uk ton, imperial ton",
    "mL": "millilitre, milliliter",
    "L": "litre, liter, ltr, lt, dm3",
    "kL": "kilolitre, kiloliter",
    "m3": "cubic metre, cubic meter, cu m, cbm, nm3, sm3, scm, normal m3, standard m3, м3, "
    "normal cubic metre, normal cubic meter, standard cubic metre, standard cubic meter",
    "ft3": "cubic foot, cubic feet, cu ft, cf, scf, standard cubic foot, standard cubic feet",
    "ccf": "hcf, hundred cubic feet",
    "Mcf": "kcf, mscf, thousand cubic feet",
    "MMSCM": "mmsm3, million sm3",
    "MMscf": "mmcf",
    "US_gal": "us gallon, gal us, gallon us, gallons us",
    "imp_gal": "imperial gallon, imperial gal, imp gallon, uk gallon, uk gal, gal uk, gallon uk, "
    "gallons uk, gal imp, gallon imperial, gallons imperial",
    "bbl": "barrel",
    "m2": "square metre, square meter, sq m, м2",
    "ft2": "square foot, square feet, sq ft, sf",
    "ha": "hectare",
    "acre": "ac",
    "MPa": "megapascal",
    "kPa": "kilopascal",
    "bar": "bara, bar abs",
    "psi": "psia",
    "K": "kelvin",
    "degree_day": "",
    "person": "people, occupant, capita, resident",
    "fuel_unit": "",
    "fraction": "ratio, dimensionless, unitless",
    "percent": "%, pct",
    "percent_saved": "% saved, % saving, percent saving, per cent saved",
}
_COUNTS = ("", "-", "1", "unit", "units", "number", "count", "pieces", "pcs")
_GAS_CONDITIONS = {"normal": r"\b(?:nm3|normal)", "standard": r"\b(?:m*(?:sm3|scm|scf)|standard)"}
_NUMBER_WORDS = {"hundred": 100, "thousand": 1000, "lakh": 100_000, "million": 10**6, "billion": 10**9}
# A pure number in a unit's name, which units.py defines when it meets it: times_14p2 is 14.2.
MULTIPLE = re.compile(r"times_(\d+(?:p\d+)?)")
_CONTAINER = (
    r"(?:lpg |gas )?(?:cylinder|cyl|bottle|bag|sack|drum|can|jerry ?can|canister|tank|pack|bundle|tin)s?\.?"
)
_SIZE = r"(?P<size>(?:0[.,]\d+|\d+(?:[.,]\d\d?)?))[ -]?(?P<unit>[^\d()]+?3?)"
_PACKS = (
    re.compile(rf"(?i)(?:[x×] ?)?{_SIZE}[ -]{_CONTAINER}"),
    re.compile(rf"(?i){_CONTAINER}(?: of|,| [x×])? ?\(?{_SIZE}(?: each)?\)?"),
)
_GASES = {"co2": "CO2", "ch4": "CH4", "c": "C"}
_GAS_MASSES = {"CO2": ("g", "kg", "t", "kt", "lb"), "CH4": ("kg", "t"), "C": ("g", "kg", "t")}

_AMBIGUOUS = {
    "ton": '"t" for metric tonnes, or "short ton" or "long ton"',
    "mt": '"t" for metric tonnes; give millions of tonnes in "kt" or "t"',
    "mg": '"t" for megagrams; give milligrams in "g"',
    "gal": '"US gallons" or "imperial gallons"',
    "gallon": '"US gallons" or "imperial gallons"',
    "mbtu": '"kBtu" for thousands of Btu or "MMBtu" for millions',
    "cal": '"kcal" if kilocalories are meant',
    "calorie": '"kcal" if kilocalories are meant',
    "ml": '"mL" for millilitres; give megalitres in "m3"',
    "mscm": '"thousand Sm3" or "MMSCM" for millions',
}
# What these stand for is known only from the words beside them.
_PORTAL_LABELS = ("cm", "kcm", "mcm", "klbs", "mlbs", "cgal", "kgal", "mgal", "unit", "units")
# Far longer than any real unit, and short enough to try every grouping of its words.
_SUGGESTED = ("litres", "tonnes", "therms")
_LEAST_LIKENESS = 0.8
_LONGEST = 80
_JOINERS = re.compile(r"[\s._*·⋅×()\[\]^-]+")
_WORD = re.compile(r"[^\s._*·⋅×()\[\]^-]+")
_GAS = re.compile(r"(.+?)(?:of)?(co2|ch4|c)(e|eq|equiv|equivalent)?")
_DIVIDER = re.compile(r"(?i)/|\bper\b(?! ?cent)")
_GLOSSED = re.compile(r"([^()]+)\(([^()]+)\)(?: ?\((US|UK)\))?", re.IGNORECASE)
_INVERSE = re.compile(r"(?<![^\s.*·⋅])([^\W\d]+)\^?-([123])\b")


def _key(spelling: str) -> str:
    return _JOINERS.sub("", fold(spelling))


_NAMES = {
    _key(spelling): name
    for name, others in _SPELLINGS.items()
    for spelling in (name, *others.split(", "))
    if spelling
}


def _singulars(key: str) -> tuple[str, ...]:
    # "Ws" and "hs" are no plurals.
    return (key, key[:-1]) if len(key) > 2 and key.endswith("s") else (key,)


def _plain_name(text: str) -> str | None:
    return next((_NAMES[key] for key in _singulars(_key(text)) if key in _NAMES), None)


def gas_conditions(typed: str) -> str | None:
    """Whether a unit's volume is "normal" (0 °C) or "standard" (15 °C or 60 °F); None if it does not say."""
    text = " ".join(_key(part) for part in re.split(r"(?i)[/(]|\b(?:per|thousand|million)\b", typed))
    return next((name for name, pattern in _GAS_CONDITIONS.items() if re.search(pattern, text)), None)


def is_billed_units(typed: str) -> bool:
    """Whether the typed unit is the word "unit", which electricity bills use for a kWh."""
    return fold(typed) in ("unit", "units")


def is_pack(typed: str) -> bool:
    """Whether a unit counts packs of some size, such as "19 kg cylinders"."""
    text = " ".join(unicodedata.normalize("NFKC", typed).split())
    return any(pattern.fullmatch(text) for pattern in _PACKS)


def _counted(text: str) -> str | None:
    """A unit after a word such as million, or a pack such as "19 kg cylinders"."""
    word, _, rest = text.partition(" ")
    size = str(_NUMBER_WORDS.get(fold(word).removesuffix("s"), ""))
    if pack := next(filter(None, (pattern.fullmatch(text) for pattern in _PACKS)), None):
        size = pack["size"]
        rest = pack["unit"]
    if not size or not float(size.replace(",", ".")):
        return None
    name = "kWh" if is_billed_units(rest) else _simple(rest.removeprefix("of "))
    return f"times_{re.sub('[.,]', 'p', size)}*{name}" if name else None


def _glossed(text: str) -> str | None:
    """Portals spell out a label, as in "Mcf (million cubic feet)". The words win over the letters."""
    found = _GLOSSED.fullmatch(text)
    if not found:
        return None
    labels = [label.strip() for label in found[1].split("/")]
    words = f"{found[2]} {found[3] or ''}".strip()
    if is_billed_units(words) and _plain_name(found[1]) == "kWh":
        return "kWh"
    meanings = {_plain_name(part) or _counted(part.strip()) for part in words.split("/")}
    meant = meanings.pop() if len(meanings) == 1 else None
    # Two plain units that differ, as in "kWh (therms)", are a slip.
    is_counted = fold(words).partition(" ")[0] in _NUMBER_WORDS and len(labels) == 1
    for label in labels:
        is_vague = any(key in _AMBIGUOUS for key in _singulars(_key(label))) or _key(label) in _PORTAL_LABELS
        if not (is_vague or _plain_name(label) == meant or (is_counted and _plain_name(label))):
            return None
    return meant


def _simple(text: str) -> str | None:
    """The name of a unit that is neither a product nor a quotient."""
    if text == "mL":
        return text
    for key in _singulars(_key(text)):
        if key in _AMBIGUOUS:
            raise UnitError(f'"{text}" can mean more than one unit. Write {_AMBIGUOUS[key]}.', True)
        if key in _NAMES:
            return _NAMES[key]
    if match := _GAS.fullmatch(_key(text)):
        gas = _GASES[match[2]]
        mass = _simple(match[1]) if gas == "CO2" or not match[3] else None
        if mass in _GAS_MASSES[gas]:
            return f"{mass}{gas}"
    return None


def _factors(text: str) -> list[str] | None:
    """The units that are multiplied in `text`, taking the longest run of words first."""
    words = _WORD.findall(text)
    names = []
    while words:
        for length in range(len(words), 0, -1):
            if name := _simple(" ".join(words[:length])):
                names.append(name)
                words = words[length:]
                break
        else:
            return None
    return names or None


def canonical(typed: str) -> str:
    """Return a typed unit in the names of units.txt, or raise UnitError. All that follows a slash or "per" divides."""
    text = " ".join(unicodedata.normalize("NFKC", typed).replace("−", "-").replace("∕", "/").split())
    if fold(text) in _COUNTS:
        return ""
    if len(text) <= _LONGEST:
        if name := _glossed(text):
            return name
        if not _plain_name(text) and "/" not in text and (name := _counted(text)):
            return name
        text = _INVERSE.sub(lambda power: f"/{power[1]}{power[2].strip('1')}", text)
        parts = [_factors(part) for part in _DIVIDER.split(text)]
        above, *below = (part or [] for part in parts)
        # Two words side by side, such as "kg t", are a slip unless one of them is a time.
        if all(parts) and (len(above) == 1 or above[1:] in (["h"], ["day"], ["yr"])):
            return "/".join(["*".join(above), *(name for part in below for name in part)])
    raise _unknown(text[:_LONGEST])


def _unknown(text: str) -> UnitError:
    shown = "".join(c if c.isprintable() else "?" for c in text)
    if re.match("[km]?var?h", _key(text)):
        return UnitError(
            f'"{shown}" is not a unit of the energy used. Enter kWh: from the bill or the meter\'s kWh register, '
            "or as kVAh times the power factor of the same days, by a formula in the cell."
        )
    if re.fullmatch(_CONTAINER, fold(text)):
        return UnitError(
            f'"{shown}" gives no size. Say what each one holds, like "19 kg cylinders" or "200 L drums".'
        )
    # Symbols that differ by one letter differ by a factor of a thousand, so only whole words are suggested.
    words = [word for word in _SUGGESTED if likeness(text, word) >= _LEAST_LIKENESS]
    advice = did_you_mean(text, words) or " Pick the unit of your document from the list."
    return UnitError(f'"{shown}" is not a unit that xlcalc knows.{advice}')
