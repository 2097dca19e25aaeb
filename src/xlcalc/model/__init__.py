"""Expressions, tables, units, findings and periods. Knows no file format and no methodology."""
