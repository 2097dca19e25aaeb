"""Why each derived factor and loss has its value, in words for Audit."""

from collections.abc import Mapping

from xlcalc.equations.tool05 import LOSSES_TABLE, TOOL05
from xlcalc.equations.tool07 import combined_margin
from xlcalc.model.expressions.expr import Expr
from xlcalc.model.periods import Year
from xlcalc.schema.parameters import EF_EL, TDL
from xlcalc.steps.inputs import derived
from xlcalc.steps.inputs.context import Context
from xlcalc.steps.inputs.derived import Request

CASE_C = TOOL05.part("paragraphs 29 to 31")
_FACTOR_REFS = {
    derived.BY_TOOL07: combined_margin.ref,
    derived.CAPTIVE_PLANT: TOOL05.paragraph(22),
    derived.GRID_DEFAULT: TOOL05.paragraph(20),
    derived.CAPTIVE_DEFAULT: TOOL05.paragraph(28),
    derived.GRID_OR_CAPTIVE: CASE_C,
}


def days_label(context: Context, request: Request) -> int | str:
    """The request's year or, where the project has financial years, its days."""
    return str(request.days) if context.calendar.is_financial else request.days.first.year


def _because(request: Request) -> str:
    if request.larger in (derived.BASELINE_ONLY, derived.PROJECT_ONLY):
        return f"this electricity counts in the {request.larger.value} emissions only"
    if request.larger.value == derived.BASELINE:
        return "the baseline consumes more from it than the project"
    return "the project consumes at least as much from it as the baseline"


def _factor_reason(request: Request, value: float, hydro: float | None) -> str:
    saves = request.larger.value == derived.BASELINE
    if request.word == derived.BY_TOOL07:
        return "the grid's combined margin, worked out in this workbook"
    if request.word == derived.CAPTIVE_PLANT:
        return (
            "worked out from the plants' fuel and generation. A fuel property that is not given takes the IPCC's "
            f"{'lower' if saves else 'upper'} limit, which is conservative, as {_because(request)}"
        )
    if request.word == derived.GRID_OR_CAPTIVE:
        return f"the {'lowest' if saves else 'highest'} of their factors, which is conservative, as {_because(request)}"
    mix = f", and hydro power is {hydro:.1%} of the grid's generation" if saves and hydro is not None else ""
    return f"the default of {value:g} tCO2/MWh, as {_because(request)}{mix}"


def _losses_reason(request: Request, value: float) -> str:
    if request.word == derived.CAPTIVE_PLANT:
        return "0, as a captive plant has no grid losses"
    return f"the default of {value:.0%}, as {_because(request)}"


def explain(context: Context, values: Mapping[Request, Expr], hydro: Mapping[Request, float | None]) -> None:
    """State on Audit why each derived value was chosen, and list the values for the report."""
    years: dict[tuple[str, str, str], dict[Year, None]] = {}
    for request, value in values.items():
        if request.word is None:
            continue
        use = ", in the baseline" if request.larger is derived.BASELINE_ONLY else ""
        label = f"{request.source}, {days_label(context, request)} ({request.word}{use})"
        if request.record["symbol"] == TDL.symbol:
            context.applied(TDL, label, value, "fraction")
            reason = _losses_reason(request, value.value)
            ref = LOSSES_TABLE
        else:
            context.applied(EF_EL, label, value)
            reason = _factor_reason(request, value.value, hydro.get(request))
            ref = _FACTOR_REFS[request.word]
        topic = f"{request.record['symbol']} of {request.source}"
        years.setdefault((topic, reason, ref), {})[request.year] = None
    for (topic, reason, ref), listed in years.items():
        context.interpret(topic, f"{', '.join(map(str, listed))}: {reason}.", ref)
