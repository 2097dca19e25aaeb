"""Half of the 500 honest projects. They are in two files, so that two workers share them."""

import pytest

from honest.trial import assert_right


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 500, 2))
def test_an_honest_project_gets_its_tonnes(seed):
    assert_right(seed)
