"""The IDs that a sheet such as Buildings lists, to which rows of other sheets must belong."""

from xlcalc.model.names import did_you_mean, fold
from xlcalc.model.records import Record
from xlcalc.schema.findings.project import ID_UNKNOWN
from xlcalc.steps.inputs.context import Context

# Finding the nearest of thousands of IDs is slow, and a few suggestions show the pattern.
_MOST_SUGGESTIONS = 30


class Register:
    """`ids` gives each ID as its own sheet spells it, by its folded form."""

    def __init__(self, context: Context, name: str) -> None:
        self._findings = context.findings
        self.sheet = context.inputs[name]
        self.ids: dict[str, str] = {fold(record["id"]): record["id"] for record in self.sheet if record["id"]}
        self._advice: dict[str, str] = {}

    def _lost_zero(self, typed: str) -> str:
        """Advice where a listed ID differs from this one only by the zeros in front."""
        for listed in self.ids.values():
            if typed.isdigit() and listed.lstrip("0") == typed.lstrip("0"):
                short, long = sorted((typed, listed), key=len)
                return (
                    f' "{listed}" is there, so a leading zero was probably lost: Excel stores {short} when '
                    f"you type {long}. Format the ID cells as Text, and type the zero again."
                )
        return ""

    def refuse(self, record: Record) -> None:
        """Reports a row whose ID is not listed."""
        typed = record["id"]
        if typed not in self._advice and len(self._advice) < _MOST_SUGGESTIONS:
            self._advice[typed] = self._lost_zero(typed) or did_you_mean(typed, self.ids.values())
        advice = self._advice.get(typed) or " Add it there, or correct this cell."
        message = f'"{typed}" is not on {self.sheet.name}.{advice}'
        self._findings.report(ID_UNKNOWN, record.place("id"), message)
