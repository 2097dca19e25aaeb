"""Why a row of Imports cannot be read."""

from xlcalc.model.findings import Code


class SourceError(Exception):
    """Ends the reading of one source. `key` is the column of Imports whose cell the user should change."""

    def __init__(self, code: Code, key: str, message: str) -> None:
        super().__init__(message)
        self.code = code
        self.key = key
        self.message = message
