"""`xlcalc new`: a blank template or a filled example."""

from pathlib import Path

import click

from xlcalc.cli import shared
from xlcalc.schema.spec import EXTRA_PURPOSES, Extra, Template
from xlcalc.system.paths import has_content


def _listing() -> str:
    from xlcalc.methods.registry import TEMPLATES

    return "\n".join(f"  {name:<18}{template.title}" for name, template in TEMPLATES.items())


def _choose(name: str, version: str | None, option: str | None) -> Template:
    from xlcalc.methods.registry import TEMPLATES, bare_name, number_in

    for template in TEMPLATES.values():
        spellings = (template.name, template.methodology, f"{template.methodology} {template.version}")
        if (
            bare_name(name) in map(bare_name, spellings)
            and (version is None or number_in(version) == number_in(template.version))
            and (option is None or number_in(option) == template.option)
        ):
            return template
    wanted = name
    if version:
        wanted += f" version {version}"
    if option:
        wanted += f" option {option}"
    shared.echo(f"There is no template for {wanted}. There are:", err=True)
    click.echo(_listing(), err=True)
    raise SystemExit(shared.WRONG_CALL)


@click.command(
    cls=shared.Command,
    epilog="\b\nExtras for --with:\n"
    + "\n".join(f"  {e.value:<17}{purpose}" for e, purpose in EXTRA_PURPOSES.items()),
)
@click.argument("methodology", required=False)
@click.argument("path", required=False, type=shared.FILE)
@click.option("--example", is_flag=True, help="Fill it with an illustrative project.")
@click.option("--option", metavar="N", help="Option 1 (the default), 2 or 3 of AMS-II.E 12.0.")
@click.option("--version", metavar="V", help="The version of the methodology, such as 10.")
@click.option(
    "--with",
    "extras",
    metavar="EXTRA",
    multiple=True,
    type=click.Choice([extra.value for extra in EXTRA_PURPOSES]),
    help="Add the rows, columns and sheets of an extra. May be repeated.",
)
@shared.open_option
def new(
    methodology: str | None,
    path: Path | None,
    example: bool,
    option: str | None,
    version: str | None,
    extras: tuple[str, ...],
    then_open: bool,
) -> None:
    """Make a blank template, or a filled example.

    Without METHODOLOGY, list the templates. An existing file is never overwritten.
    """
    from xlcalc.examples import example_for
    from xlcalc.runs.output_files import output_path, workbook_path
    from xlcalc.writing import write_template

    if methodology is None:
        click.echo(f"Name a template, as in: xlcalc new AMS-II.E my-project.xlsx\n\n{_listing()}")
        return
    template = _choose(methodology, version, option)
    wanted = frozenset(map(Extra, extras))
    if unknown := [name for name in extras if Extra(name) not in template.extras]:
        offered = ", ".join(extra.value for extra in template.extras) or "none"
        shared.refuse(f"{template.name} has no extra called {unknown[0]}. It has: {offered}.")
    path = output_path(path, Path(f"{template.name}{'-example' if example else ''}.xlsx"))
    if path.suffix.lower() not in (".xlsx", ".xls", ".xlsm", ".xlsb", ".ods", ".csv"):
        path = path.with_name(f"{path.name}.xlsx")
    if has_content(path):
        shared.refuse(
            f"{path} already exists, and may hold your work. Give another name, or delete it first."
        )
    if example:
        chosen = example_for(template, wanted)
        for name in chosen.files():
            file = path.parent / name
            if has_content(file):
                shared.refuse(
                    f"{file} already exists, and the example needs that name. Choose another folder."
                )
        write_template(workbook_path(path), template, wanted, chosen.content())
        chosen.write_files(path.parent)
    else:
        write_template(workbook_path(path), template, wanted)
    shared.echo(f'Wrote {path}. {"Run" if example else "Fill it, then run"}: xlcalc "{path}"')
    if then_open:
        shared.open_in_spreadsheet(path)
