"""Student's t distribution. SciPy has it, but importing scipy.stats takes longer than a whole run."""

import math
from functools import cache


def _central_probability(angle: float, freedom: int) -> float:
    """P(|T| <= t) with t = sqrt(freedom) tan(angle): Abramowitz and Stegun, 26.7.3 and 26.7.4."""
    cosine = math.cos(angle)
    odd = freedom % 2
    term = cosine if odd else 1.0
    total = 0.0
    for power in range(odd, freedom - 1, 2):
        total += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    return (angle + math.sin(angle) * total) * 2 / math.pi if odd else math.sin(angle) * total


@cache
def two_sided_t(risk: float, freedom: int) -> float:
    low = 0.0
    high = math.pi / 2
    while low < (middle := (low + high) / 2) < high:
        if _central_probability(middle, freedom) < 1 - risk:
            low = middle
        else:
            high = middle
    return math.sqrt(freedom) * math.tan(middle)
