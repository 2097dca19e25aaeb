"""The illustrative projects behind `xlcalc new --example` and samples/. All their data are made up."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from xlcalc.examples import (
    bills,
    buildings,
    cogeneration,
    electricity,
    exports,
    farms,
    fuels,
    grid,
    homes,
    weather,
)
from xlcalc.examples.parts import Sheets, attested
from xlcalc.schema.spec import Extra, Template
from xlcalc.writing.toolkit.output import replacing


class Example(NamedTuple):
    template: str
    sheets: Callable[[], Sheets]
    # What sets it apart from the template's default example, in the name of its file.
    suffix: str = ""
    extras: frozenset[Extra] = frozenset()
    # Gives the text of each file that it imports, by its path from the workbook's folder.
    files: Callable[[], dict[str, str]] = dict

    @property
    def name(self) -> str:
        """The stem of its file in samples/."""
        return self.template + self.suffix

    def content(self) -> Sheets:
        """Its sheets, with every condition attested."""
        return self.sheets() | attested(self.template, self.extras)

    def write_files(self, folder: Path) -> None:
        """Writes the files that it imports, below the folder of its workbook."""
        for name, text in self.files().items():
            with suppress(OSError):  # `replacing` then says why the file cannot be written
                (folder / name).parent.mkdir(exist_ok=True)
            with replacing(folder / name) as file:
                file.write(text.encode())


_OPTION_1 = "AMS-II.E-option1"
# The first example of each template is its default.
EXAMPLES = (
    Example(_OPTION_1, buildings.retrofits),
    Example(_OPTION_1, buildings.new_buildings, "-new", frozenset({Extra.NEW_BUILDINGS, Extra.SIMULATION})),
    Example(_OPTION_1, homes.sampled, "-sampled", frozenset({Extra.SAMPLING})),
    Example(_OPTION_1, grid.hotel_and_hospital, "-factors", frozenset({Extra.GRID, Extra.CAPTIVE})),
    Example(_OPTION_1, weather.mild_winter, "-weather"),
    Example(_OPTION_1, buildings.estimate, "-estimate"),
    Example("AMS-II.E-option2", buildings.per_area),
    Example("AMS-II.E-option3", homes.per_occupant),
    Example("AMS-II.E-v10", buildings.programme, extras=frozenset({Extra.PROGRAMME})),
    Example("AMS-II.E-v10", bills.school, "-bills", frozenset({Extra.BILLS})),
    Example("AMS-II.F", farms.irrigation),
    Example("AMS-II.H", cogeneration.dairy),
    Example("TOOL03", fuels.brickworks),
    Example("TOOL05", electricity.composting_plant, extras=frozenset({Extra.CAPTIVE})),
    Example("TOOL07", grid.island_grid),
)
# It needs the files beside it, so its sample has a folder of its own.
IMPORTING = Example(
    "AMS-II.E-v10", exports.library, "-imports", frozenset({Extra.IMPORTS}), exports.library_files
)
_SHARES_EXAMPLE_OF = {"TOOL03-v02": "TOOL03"}


def example_for(template: Template, extras: frozenset[Extra]) -> Example:
    """The template's example that shows most of the extras asked for."""
    name = _SHARES_EXAMPLE_OF.get(template.name, template.name)
    own = [example for example in (*EXAMPLES, IMPORTING) if example.template == name]
    return max(own, key=lambda example: len(example.extras & extras))
