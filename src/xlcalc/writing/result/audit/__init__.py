"""The Audit sheet, part by part."""
