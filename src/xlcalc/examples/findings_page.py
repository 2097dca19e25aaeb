"""docs/findings.md, written from the declarations in `schema.findings`."""

from xlcalc.model.findings import Code, Effect
from xlcalc.schema.findings.catalogue import SUBJECTS

_HEAD = (
    "# Findings\n\nEvery message ends with a code. Find it here, and correct the cell that the message "
    "names.\n\n| Effect | Severity | What it does |\n|---|---|---|\n| error | error | No result is written, "
    "or `verify` fails |\n| not eligible | error | No result is written: the methodology does not apply "
    "|\n| not ready | warning | The result is written, with the status `not ready` |\n| explain | warning | "
    "The same, until you correct it or give a reason on Explanations, naming its subject under Applies to "
    "|\n| explain once | warning | The same, but it cannot raise the claim, so one reason with a blank "
    "Applies to is enough for all |\n| warning | warning | The status stays, but `--strict` fails |\n| note "
    "| note | For information |\n"
)


def _effect(code: Code) -> str:
    if code.explainable:
        return "explain" if code.may_raise_claim else "explain once"
    return "error" if code.effect is Effect.ERROR else code.effect.value


def findings_page() -> str:
    sections = (
        f"\n## {subject}\n\n| Code | Effect | Meaning and fix |\n|---|---|---|\n"
        + "".join(f"| `{code}` | {_effect(code)} | {code.fix} |\n" for code in codes)
        for subject, codes in SUBJECTS.items()
    )
    return _HEAD + "".join(sections)
