"""Emission reductions under CDM methodologies, from an Excel template to an auditable workbook."""
