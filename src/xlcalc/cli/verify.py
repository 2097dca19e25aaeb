"""`xlcalc verify`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from xlcalc.cli import shared
from xlcalc.schema.findings.verify import VERSION_DIFFERS
from xlcalc.version import __version__

if TYPE_CHECKING:
    from xlcalc.commands.verify import Verification

_MOST_ALIKE = 10
_FINGERPRINTS = {
    "matches": "The inputs match the fingerprint on Audit.",
    "differs": "The inputs do not match the fingerprint on Audit.",
    "missing": "There is no fingerprint to check the inputs against.",
}
_NO_SIGNATURE = "A fingerprint is not a signature: anyone can change an input and run xlcalc again."
_NOT_CHECKED = "Not checked: whether the inputs agree with the bills; charts, pictures, colours and comments."
_NOT_CHECKED_IF_EARLIER = (
    "Not checked: whether the inputs agree with the bills; wording, charts, and whether the formulas outside "
    "Summary are xlcalc's."
)


def _fresh_figures(outcome: "Verification") -> str:
    total = outcome.total
    figures = []
    if total and total.claimable is not None:
        figures = [
            f"{total.claimable:,} whole tonnes",
            f"emission reductions of {total.reductions:,.2f} tCO2e",
        ]
    elif total:
        tonnes = {"baseline emissions": total.baseline, "emissions": total.project, "leakage": total.leakage}
        figures = [f"{name} of {value:,.2f} tCO2" for name, value in tonnes.items() if value is not None]
    elif outcome.grid:
        figures = [f"a combined margin of {outcome.grid.cm:.4f} tCO2/MWh"]
    return f'{", ".join(figures or ["no tonnes"])}, and the status "{outcome.status}"'


def _show(path: Path, outcome: "Verification", after: Path | None) -> None:
    from xlcalc.cli.printing import say

    say(f"{path.name}: made from {outcome.input_file or '?'} by xlcalc {outcome.written_by or '?'}", "bold")
    if outcome.input_sha256:
        say(f"That file's SHA-256, as recorded: {outcome.input_sha256}")
    seen: Counter[str] = Counter()
    for finding in outcome.findings:
        seen[finding.code] += 1
        if seen[finding.code] <= _MOST_ALIKE:
            place = "!".join(filter(None, (finding.sheet, finding.cell)))
            colour = "red" if finding.severity == "error" else "dim"
            say(f"{finding.severity}: {place}: {finding.message} [{finding.code}]", colour)
    for code, count in seen.items():
        if count > _MOST_ALIKE:
            say(f"{count - _MOST_ALIKE:,} more of [{code}]; --json lists them.")
    if outcome.engine:
        say(f'Recalculated {outcome.formulas:,} formulas with the independent library "{outcome.engine}".')
    say(f"{_FINGERPRINTS[outcome.fingerprint]} {_NO_SIGNATURE}")
    say(f"From the inputs inside, xlcalc {__version__} gets: {_fresh_figures(outcome)}.", "bold")
    if after and outcome.passed:
        say(
            f"It continues correctly from {after.name}: no day is claimed twice, and any change is explained."
        )
    say(_NOT_CHECKED_IF_EARLIER if VERSION_DIFFERS in seen else _NOT_CHECKED)
    if outcome.passed and VERSION_DIFFERS in seen:
        say("Passed. No calculated cell is typed over, and Summary's figures are right.", "bold green")
    elif outcome.passed:
        say("Passed. Every formula and default is as xlcalc writes it, and the figures agree.", "bold green")
    else:
        say("Failed. Do not rely on this workbook until the errors above are explained.", "bold red")


@click.command(cls=shared.Command)
@click.argument("result", type=shared.FILE)
@click.option(
    "--after",
    type=shared.FILE,
    metavar="EARLIER",
    help="Also check that it continues correctly from this result of the period before, or from the estimate.",
)
@shared.json_option
def verify(result: Path, after: Path | None, as_json: bool) -> None:
    """Check that a result is unaltered, and recalculate it.

    RESULT is rebuilt from the inputs inside it and compared cell by cell. An independent library then
    recalculates every formula. A result of an earlier version is compared by the figures and status on its
    Summary. Nothing is written.
    """
    from xlcalc.commands import verify as verification

    outcome = verification.verify(result, after=after)
    if as_json:
        shared.print_json(outcome.as_dict())
    else:
        _show(result, outcome, after)
    raise SystemExit(shared.DONE if outcome.passed else shared.FAILED)
