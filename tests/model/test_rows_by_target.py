import random

from xlcalc.model.groups import RowsByTarget


def test_it_finds_the_same_rows_as_a_search_of_all():
    for seed in range(50):
        draw = random.Random(seed)
        targets = [draw.choice([None, *range(8)]) for _ in range(draw.randrange(20))]
        rows = RowsByTarget(8, enumerate(targets))
        for wanted in range(10):
            assert rows[wanted] == [row for row, target in enumerate(targets) if target == wanted]
