"""All findings together, by subject and by name."""

from xlcalc.model.findings import Code
from xlcalc.schema.findings import (
    attestations,
    chain,
    claim,
    doubts,
    electricity,
    evidence,
    fuels,
    imports,
    leakage,
    metering,
    project,
    reading,
    sites,
    verify,
    weather,
)
from xlcalc.schema.findings.methods import buildings, cogeneration, farms, grid

SUBJECTS = {
    str(module.__doc__).rstrip("."): [code for code in vars(module).values() if isinstance(code, Code)]
    for module in (
        reading,
        imports,
        project,
        metering,
        doubts,
        fuels,
        electricity,
        evidence,
        attestations,
        claim,
        chain,
        leakage,
        weather,
        sites,
        buildings,
        farms,
        cogeneration,
        grid,
        verify,
    )
}
READING = next(iter(SUBJECTS))
CODES = {str(code): code for codes in SUBJECTS.values() for code in codes}
