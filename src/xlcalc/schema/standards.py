"""The standards under which credits are issued, and the words of their forms."""

from datetime import date
from typing import NamedTuple

from xlcalc.model.expressions.notation import MONTH_NAMES
from xlcalc.reference.gwp import BY_YEAR
from xlcalc.schema.spec import ColumnSpec, Kind


class CreditingStandard(NamedTuple):
    name: str
    credits: str
    # What a blank GWP set means.
    gwp_set: str
    # What an estimate goes into, and the form whose section numbers it takes.
    document: str
    form: str
    # The rows of a data/parameter table, by key: one that is fixed, and one that is monitored.
    fixed: dict[str, str]
    monitored: dict[str, str]

    @property
    def is_verra(self) -> bool:
        return self is not CDM

    def day(self, day: date) -> str:
        """Write a date as this standard's forms do: 2026-01-31, or 31-JAN-2026."""
        if self is VCS_5:
            return f"{day.day:02}-{MONTH_NAMES[day.month - 1].upper()}-{day.year}"
        return day.isoformat()


_NAMED = {"symbol": "Data/Parameter", "unit": "Data unit", "description": "Description"}
_FIRST = {**_NAMED, "source": "Source of data", "values": "Value(s) applied"}
_MEASURED = {
    **_FIRST,
    "measurement": "Measurement methods and procedures",
    "frequency": "Monitoring frequency",
    "quality": "QA/QC procedures",
}
_PURPOSE = {"purpose": "Purpose of data"}
_FIRST_OF_5 = {**_NAMED, "equations": "Equation number", "source": "Source of data"}

CDM = CreditingStandard(
    "CDM",
    "CERs",
    BY_YEAR,
    "project design document",
    "CDM-PDD-FORM 12.0",
    {
        **_FIRST,
        "measurement": "Choice of data or measurement methods and procedures",
        **_PURPOSE,
        "comment": "Additional comment",
    },
    {**_MEASURED, **_PURPOSE, "comment": "Additional comment"},
)
VCS = CreditingStandard(
    "VCS",
    "VCUs",
    "AR5",
    "project description",
    "version 4.4 of its template",
    {
        **_FIRST,
        "measurement": "Justification of the choice of data or measurement methods and procedures",
        **_PURPOSE,
        "comment": "Comments",
    },
    {
        **_MEASURED,
        "equipment": "Monitoring equipment",
        **_PURPOSE,
        "method": "Calculation method",
        "comment": "Comments",
    },
)
VCS_5 = VCS._replace(
    name="VCS 5.0",
    form="version 5.0A of its template",
    fixed={
        **_FIRST_OF_5,
        "values": "Value applied",
        "measurement": "Justification of value applied",
        **_PURPOSE,
        "comment": "Comments",
    },
    monitored={
        **_FIRST_OF_5,
        "measurement": "Measurement methods and procedures",
        "frequency": "Frequency of monitoring/recording",
        "values": "Value monitored",
        "equipment": "Monitoring equipment",
        "quality": "QA/QC procedures",
        "purpose": "Purpose of the data",
        "method": "Calculation method",
        "comment": "Comments",
    },
)
_BY_NAME = {standard.name: standard for standard in (CDM, VCS, VCS_5)}
_VERSION_5 = ("5", "5.0A", "v5", "v5.0", "version 5", "version 5.0")
STANDARD = ColumnSpec(
    "standard",
    "Standard",
    Kind.CHOICE,
    "Whose forms the report follows. VCS is Verra's version 4.4, and VCS 5.0 its version 5.0. "
    "Both make AR5 the default GWP set.",
    choices=tuple(_BY_NAME),
    synonyms={
        "Verra": VCS.name,
        "Verified Carbon Standard": VCS.name,
        "Verra 5.0": VCS_5.name,
        **{f"{name} {version}": VCS_5.name for name in ("VCS", "Verra") for version in _VERSION_5},
    },
    default=CDM.name,
    is_new=True,
)


def standard_named(name: str | None) -> CreditingStandard:
    """Return the standard that the Project sheet names. A blank means the CDM."""
    return _BY_NAME.get(name or "", CDM)
