"""The outcome of a run as plain values, for programs and for `--json`."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from xlcalc.model.calculation import WEATHER_ADJUSTED, Calculation, Figure
from xlcalc.model.findings import RunFinding
from xlcalc.pipeline import Run


@dataclass(frozen=True)
class Finding:
    """`severity` is error, warning or note. `sheet` and `cell` are in the file that was read.

    `tonnes` is about how much less the claim would be if the doubt were given up, or how much higher a
    tool's emissions. It is below 0 for a doubt that lowers the claim, and None where it does not apply.
    """

    code: str
    severity: str
    sheet: str
    cell: str
    message: str
    tonnes: float | None = None


@dataclass(frozen=True)
class Amounts:
    """Tonnes of CO2e, unrounded but for `claimable`. TOOL03 has only `project`."""

    baseline: float | None = None
    project: float | None = None
    leakage: float | None = None
    reductions: float | None = None
    claimable: int | None = None


@dataclass(frozen=True)
class Grid:
    """TOOL07's operating, build and combined margins, in tCO2/MWh."""

    om: float
    bm: float
    cm: float


# What each field of Grid is called for a reader.
MARGINS = {"om": "Operating margin", "bm": "Build margin", "cm": "Combined margin"}


@dataclass(frozen=True)
class WeatherAdjusted:
    """The period's reductions against the use expected in its weather, and half their 90% range, in tCO2e."""

    reductions: float
    uncertainty: float


@dataclass(frozen=True)
class Result:
    """`status` is ready, not ready, not eligible or errors. The last two have no amounts."""

    methodology: str | None
    version: str | None
    status: str
    years: dict[int, Amounts]
    total: Amounts | None
    grid: Grid | None
    findings: tuple[Finding, ...]
    # The result workbook, or else the copy with its errors marked; None if nothing was written.
    output: Path | None
    # None where nothing could be fitted to the weather.
    weather_adjusted: WeatherAdjusted | None = None

    def as_dict(self) -> dict[str, Any]:
        """Return the object that `--json` prints."""
        amounts = {
            "years": [{"year": year, **asdict(amounts)} for year, amounts in self.years.items()],
            "total": asdict(self.total) if self.total else None,
        }
        return {
            "methodology": self.methodology,
            "version": self.version,
            "status": self.status,
            **(amounts if self.years or self.grid is None else {}),
            **({"grid": asdict(self.grid)} if self.grid else {}),
            "weather_adjusted": asdict(self.weather_adjusted) if self.weather_adjusted else None,
            "findings": [asdict(finding) for finding in self.findings],
            "output": str(self.output) if self.output else None,
        }


def plain_findings(findings: Iterable[RunFinding]) -> list[Finding]:
    """Return a run's findings in the form that programs and the JSON get."""
    return [Finding(f.code, f.severity, f.sheet, f.cell, f.message, f.tonnes) for f in findings]


def _amounts(values: dict[str, Any]) -> Amounts:
    numbers: dict[str, Any] = {key: int(x) if key == "claimable" else x + 0.0 for key, x in values.items()}
    return Amounts(**numbers)


def _tonnes(calculation: Calculation) -> tuple[dict[int, Amounts], Amounts | None]:
    columns = calculation.by_year
    years = {
        year: _amounts({column.key: column.column.values[number] for column in columns})
        for number, year in enumerate(calculation.years)
    }
    return years, _amounts({column.key: column.total.value for column in columns}) if columns else None


def _weather_adjusted(figure: Figure | None) -> WeatherAdjusted | None:
    if figure is None or figure.uncertainty is None:
        return None
    return WeatherAdjusted(figure.expr.value + 0.0, figure.uncertainty.value + 0.0)


def result_of(run: Run, output: Path | None) -> Result:
    """Return the outcome of a run as plain values. `output` is the file that was written, if any."""
    calculation = run.calculation if run.has_result else None
    template = run.template
    years, total = _tonnes(calculation) if calculation else ({}, None)
    figures = {figure.key: figure for figure in calculation.figures} if calculation else {}
    margins = {key: figures[key].expr.value for key in MARGINS if key in figures}
    return Result(
        template.methodology if template else None,
        template.version if template else None,
        run.findings.status,
        years,
        total,
        Grid(**margins) if margins else None,
        tuple(plain_findings(run.findings)),
        output,
        _weather_adjusted(figures.get(WEATHER_ADJUSTED)),
    )
