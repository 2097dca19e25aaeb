"""TOOL07's default lambda, by the share of low-cost/must-run plants in a grid's generation."""

from typing import NamedTuple

from xlcalc.model.expressions.expr import Default

_SOURCE = "TOOL07 07.0, table of default values of lambda"
# The share, in per cent, at which each band begins. Lambda is 0 in the first and rises by 0.05 a band.
_STARTS = (
    0,
    50,
    54.54,
    59.2,
    63.6,
    67.76,
    71.66,
    75.32,
    78.72,
    81.86,
    84.76,
    87.41,
    89.8,
    91.94,
    93.83,
    95.47,
    96.85,
    97.98,
    98.87,
    99.5,
    99.87,
)


class Band(NamedTuple):
    start: Default
    value: Default


BANDS = tuple(
    Band(
        Default(
            "s_from",
            f"Low-cost/must-run share at which band {n + 1} begins",
            round(start / 100, 4),
            "",
            _SOURCE,
        ),
        Default("lambda_band", f"Default lambda in band {n + 1}", n / 20, "", _SOURCE),
    )
    for n, start in enumerate(_STARTS)
)
