"""Global warming potentials over 100 years, from the IPCC's assessment reports."""

from xlcalc.model.expressions.expr import Default

METHANE = "CH4"
BY_YEAR = "by year"
REPORTS = {
    "SAR": "IPCC Second Assessment Report (1995)",
    "TAR": "IPCC Third Assessment Report (2001)",
    "AR4": "IPCC Fourth Assessment Report (2007)",
    "AR5": "IPCC Fifth Assessment Report (2013)",
}

# In the order of REPORTS, as compiled by openclimatedata/globalwarmingpotentials (CC0).
_KYOTO_GASES: dict[str, tuple[float | None, ...]] = {
    METHANE: (21, 23, 25, 28),
    "HFC-23": (11700, 12000, 14800, 12400),
    "HFC-32": (650, 550, 675, 677),
    "HFC-125": (2800, 3400, 3500, 3170),
    "HFC-134a": (1300, 1300, 1430, 1300),
    "HFC-143a": (3800, 4300, 4470, 4800),
    "HFC-152a": (140, 120, 124, 138),
    "HFC-227ea": (2900, 3500, 3220, 3350),
    "HFC-236fa": (6300, 9400, 9810, 8060),
    "HFC-245fa": (None, 950, 1030, 858),
}
# Gases of the Montreal Protocol take the third report's value (AMS-II.H 01, footnote 5).
_OZONE_DEPLETING_TAR = {"HCFC-22": 1700, "HCFC-123": 120, "CFC-11": 4600, "CFC-12": 10600}
# Shares by mass.
_BLENDS = {
    "R-404A": {"HFC-125": 0.44, "HFC-143a": 0.52, "HFC-134a": 0.04},
    "R-407C": {"HFC-32": 0.23, "HFC-125": 0.25, "HFC-134a": 0.52},
    "R-410A": {"HFC-32": 0.5, "HFC-125": 0.5},
    "R-507A": {"HFC-125": 0.5, "HFC-143a": 0.5},
}

KYOTO_REFRIGERANTS = (*(gas for gas in _KYOTO_GASES if gas != METHANE), *_BLENDS)
OZONE_DEPLETING_REFRIGERANTS = tuple(_OZONE_DEPLETING_TAR)


def _report_in(year: int) -> str | None:
    """The IPCC report whose figures the CDM took in a year. From 2021 it takes no single one."""
    if year <= 2012:
        return "SAR"
    return "AR4" if year <= 2020 else None


def _by_report(gas: str) -> dict[str, float]:
    if gas in _BLENDS:
        parts = [(share, _by_report(part)) for part, share in _BLENDS[gas].items()]
        return {report: round(sum(share * part[report] for share, part in parts), 6) for report in REPORTS}
    return {
        report: value for report, value in zip(REPORTS, _KYOTO_GASES[gas], strict=True) if value is not None
    }


def gwp(gas: str, year: int, chosen: str = BY_YEAR) -> Default:
    """The CDM's value for a year, or that of a chosen report.

    CDM practice: the second report to 2012, the fourth to 2020, then the lowest of the second,
    fourth and fifth. A gas that the report in question lacks takes the lowest of the others.
    """
    unit = "tCO2/tCH4" if gas == METHANE else "tCO2/t"
    description = f"Global warming potential of {gas}" + (", weighted by mass" if gas in _BLENDS else "")
    if gas in _OZONE_DEPLETING_TAR:
        return Default("GWP", description, _OZONE_DEPLETING_TAR[gas], unit, REPORTS["TAR"])
    values = _by_report(gas)
    report = _report_in(year) if chosen == BY_YEAR else chosen
    if report in values:
        return Default("GWP", description, values[report], unit, REPORTS[report])
    report = min((name for name in values if name != "TAR"), key=values.__getitem__)
    source = f"{REPORTS[report]}: the lowest of the second, fourth and fifth reports"
    return Default("GWP", description, values[report], unit, source)
