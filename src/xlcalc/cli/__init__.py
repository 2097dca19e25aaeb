"""The command line. Each command imports what it needs when it runs, so that help is instant."""

import gc
import sys
from importlib import import_module

import click

from xlcalc.cli.calculate import calculate, check
from xlcalc.cli.diff import diff
from xlcalc.cli.launcher import launcher
from xlcalc.cli.new import new
from xlcalc.cli.next import next_period
from xlcalc.cli.peek import peek
from xlcalc.cli.report import report
from xlcalc.cli.verify import verify
from xlcalc.version import __version__

_ABOUT = {"--help", "-h", "--version"}
_HOW_TO_START = """\
xlcalc turns a filled Excel template into a workbook of CDM emission reductions that a verifier can audit.

  xlcalc new AMS-II.E --example    makes a filled example to look at
  xlcalc new AMS-II.E              makes a blank template to fill
  xlcalc my-project.xlsx           calculates it, and writes my-project.result.xlsx

xlcalc new lists the templates, and xlcalc --help all else."""


class _Commands(click.Group):
    """Takes anything that is not a command's name as files to calculate."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *_ABOUT):
            args = [calculate.name or "", *args]
        return super().parse_args(ctx, args)

    def format_usage(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        formatter.write_usage(ctx.command_path, "FILE... [-o PATH] [--json] [--strict] [--open]")
        formatter.write_usage(ctx.command_path, "COMMAND [ARGS]...", prefix="       ")

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [p for p in (*calculate.params, *self.get_params(ctx)) if isinstance(p, click.Option)]
        with formatter.section("Options"):
            formatter.write_dl([line for option in options if (line := option.get_help_record(ctx))])
        self.format_commands(ctx, formatter)


@click.group(
    cls=_Commands,
    commands=[calculate, new, peek, check, report, verify, diff, next_period, launcher],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog=(
        "Exit status: 0 means finished, warnings or not. 1 means errors, a project that is not eligible, a "
        "failed verify, or a warning under --strict. 2 means a mistaken call, or a file that cannot be read "
        "or written."
    ),
)
@click.version_option(__version__, prog_name="xlcalc", message="%(prog)s %(version)s")
@click.pass_context
def _xlcalc(ctx: click.Context) -> None:
    """Calculate CDM emission reductions from a filled Excel template.

    The result, NAME.result.xlsx, has live formulas and an audit sheet for the verifier. If the
    workbook has errors, NAME.errors.xlsx shows each bad cell instead. FILE is never changed.

    Several files, or a folder, are run together and added up in a programme summary.
    """
    if ctx.invoked_subcommand is None:
        click.echo(_HOW_TO_START)


def _import_pint_alone() -> None:
    """pint loads NumPy and SciPy if it finds them, which takes longer than a sample's calculation."""
    hidden = [name for name in ("numpy", "scipy") if name not in sys.modules]
    # None in sys.modules makes an import fail, as if the package were not installed.
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import_module("pint")
    finally:
        for name in hidden:
            del sys.modules[name]


def main() -> None:
    """Run the command line. It saves time in ways that only a whole process may, never a library in another program."""
    # Nearly all that a command makes lives to its end. A programme's workbooks run in other processes.
    gc.disable()
    # A legacy Windows console cannot show every script; a question mark beats a crash.
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")
    if not _ABOUT.issuperset(sys.argv[1:]):
        _import_pint_alone()
    try:
        _xlcalc(prog_name="xlcalc", windows_expand_args=False)
    finally:
        # At exit Python would walk every object of a large run, only to free memory that is about to go.
        gc.freeze()
