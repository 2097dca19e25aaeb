"""The forms' table for each parameter, which the Report sheet and the Word report both show."""

from xlcalc.writing.result.parameter_tables.tables import (
    EQUATIONS,
    ParameterField,
    ParameterTable,
    parameter_tables,
)

__all__ = ["EQUATIONS", "ParameterField", "ParameterTable", "parameter_tables"]
