"""What the user attests under AMS-II.E."""

from xlcalc.equations.ams_ii_e_10 import V10
from xlcalc.equations.ams_ii_e_12 import V12
from xlcalc.model.findings import Effect
from xlcalc.schema.spec import Condition, Extra

_OPEN = Effect.NOT_READY
_NEW = (Extra.NEW_BUILDINGS,)
_SIMULATED = (Extra.NEW_BUILDINGS, Extra.SIMULATION)

_MEASURABLE = "The energy used inside the boundary can be measured and recorded directly"
_SIGNAL = "The effect of the measures can be told apart from other changes in energy use"

ALWAYS = (
    Condition("E12-1", "Saving energy is the main aim of the project", V12.paragraph(3)),
    Condition("E12-2", "None of the technology comes from another project activity", V12.paragraph(4)),
    Condition("E12-3", _MEASURABLE, V12.paragraph(6)),
    Condition("E12-4", _SIGNAL, V12.paragraph(7)),
    Condition(
        "E12-5",
        "Readings were compared with the invoices",
        V12.part("data/parameter tables 13 and 16"),
        _OPEN,
    ),
)
FUEL_SWITCH = Condition(
    "E12-6", "Any change of fuel comes with efficiency measures in the same building", V12.paragraph("8(a)")
)
RENEWABLES = Condition(
    "E12-7",
    "Any own renewables are claimed only under a Type I methodology, after the savings",
    V12.part("paragraphs 8(b) and 22"),
)
REPLACED = Condition(
    "E12-8",
    "The specifications of any replaced equipment are on file",
    V12.part("section 6, paragraph 21"),
    _OPEN,
)
SAMPLING = Condition(
    "E12-9",
    "Any sample was drawn by the CDM's standard for sampling and surveys",
    V12.part("paragraphs 30, 33 and 38"),
    _OPEN,
    (Extra.SAMPLING, Extra.NEW_BUILDINGS),
)
PEERS = Condition(
    "E12-10",
    "Similar or sampled buildings are alike in use and income, and share a city or a climate",
    V12.paragraph(34),
    Effect.NOT_ELIGIBLE,
    (Extra.SAMPLING, Extra.NEW_BUILDINGS),
)
SOFTWARE = Condition(
    "E12-11",
    "Any simulation software is validated, by BESTEST or the like or by peer-reviewed studies",
    V12.paragraph(31),
    Effect.NOT_ELIGIBLE,
    _SIMULATED,
)
SIMULATION_FILED = Condition(
    "E12-12",
    "Any simulation is documented: software, inputs, weather, leases, calibration and analysts",
    V12.part("Appendix 2"),
    _OPEN,
    _SIMULATED,
)
BUILDING_CODE = Condition(
    "E12-13",
    "A mandatory energy code is entered as EUI_CODE; with none, a simulated baseline rests on "
    "an expert's opinion or a reference building",
    V12.paragraph(32),
    _OPEN,
    _NEW,
)
TOOL31 = Condition(
    "E12-14",
    "The benchmark follows TOOL31, its sample size and its cohorts of new and existing buildings included",
    V12.part("paragraphs 35 and 42"),
)
FLOOR_AREA = Condition(
    "E12-15", "Floor areas were confirmed on site", V12.part("data/parameter table 12"), _OPEN
)

VERSION_10 = (
    Condition(
        "E10-1",
        "The project mainly saves energy, in a single building or in several that are alike",
        V10.paragraph(1),
    ),
    Condition("E10-2", _MEASURABLE, V10.paragraph(2)),
    Condition("E10-3", _SIGNAL, V10.paragraph(3)),
    Condition(
        "E10-4",
        "The baseline is the equipment that was replaced, or the facility that would have been built",
        V10.paragraph(5),
    ),
    Condition("E10-5", "The grid's emission factor follows AMS-I.D", V10.paragraph(6), _OPEN),
    Condition(
        "E10-6",
        "Replaced equipment is documented, and new facilities are metered",
        V10.part("paragraphs 8 and 9"),
        _OPEN,
    ),
)
