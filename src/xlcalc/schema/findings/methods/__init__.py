"""The findings that only one methodology has."""
