"""The Weather sheet."""

from dataclasses import replace

from xlcalc.schema.spec import ColumnSpec, Extra, Kind, SheetSpec

_BASE = ColumnSpec(
    "base",
    "Base temperature (C)",
    Kind.NUMBER,
    "From which degree days are counted: the same in every row. For Fahrenheit, change (C) to (F) in the header.",
    width=16,
    new_headers=("Heating base temperature (C)", "HDD base temperature (C)", "Heating base (C)"),
)
_COOLING_BASE = ColumnSpec(
    "cooling_base",
    "Cooling base temperature (C)",
    Kind.NUMBER,
    "Only if CDD are counted from another temperature than HDD.",
    other_headers=("CDD base temperature (C)", "Cooling base (C)"),
    is_new=True,
    width=16,
)
_MEAN = ColumnSpec(
    "mean_c",
    "Mean temperature (C)",
    Kind.NUMBER,
    "For a day, in place of HDD and CDD. For Fahrenheit, change (C) to (F) in the header.",
    may_be_negative=True,
    is_new=True,
    # Beside degree days in every row, it is the user's own remark.
    is_ours=lambda cells: any(hdd == cdd == "" for hdd, cdd in zip(cells["hdd"], cells["cdd"], strict=True)),
    width=16,
)
_HIDDEN = (Extra.UNUSED,)

WEATHER = SheetSpec(
    "Weather",
    "Each region's weather in the baseline and the period. By month or day, it also shows that the savings "
    "are not the weather's.",
    (
        ColumnSpec(
            "region",
            "Region",
            Kind.NAME,
            "As on Buildings.",
            True,
            listed_on=("Buildings", "region"),
            width=18,
        ),
        ColumnSpec(
            "year",
            "Year",
            Kind.YEAR,
            "A whole year (2021), a month (2021-03) or a day (2021-03-15).",
            required=True,
            new_headers=("Month", "Date", "Day"),
            finer=True,
            width=12,
        ),
        ColumnSpec("hdd", "HDD", Kind.NUMBER, "Heating degree days in that year, month or day."),
        ColumnSpec("cdd", "CDD", Kind.NUMBER, "Cooling degree days in that year, month or day."),
        _BASE,
        _COOLING_BASE,
        _MEAN,
        replace(
            _BASE,
            key="base_f",
            header="Base temperature (F)",
            hint="In Fahrenheit.",
            extras=_HIDDEN,
            is_new=True,
            new_headers=("Heating base temperature (F)", "HDD base temperature (F)", "Heating base (F)"),
        ),
        replace(
            _COOLING_BASE,
            key="cooling_base_f",
            header="Cooling base temperature (F)",
            hint="In Fahrenheit.",
            other_headers=("CDD base temperature (F)", "Cooling base (F)"),
            extras=_HIDDEN,
        ),
        replace(_MEAN, key="mean_f", header="Mean temperature (F)", hint="In Fahrenheit.", extras=_HIDDEN),
        replace(_MEAN, key="mean", header="Mean temperature", hint="In the base's scale.", extras=_HIDDEN),
    ),
    unique=("region", "year"),
)
