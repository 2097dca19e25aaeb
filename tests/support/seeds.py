"""Seeds for property tests: a few in the quick set, and the rest of at least 50 examples in the slow one."""

import pytest


def each_seed(quick, total=50):
    slow = (pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, total))
    return pytest.mark.parametrize("seed", [*range(quick), *slow])
