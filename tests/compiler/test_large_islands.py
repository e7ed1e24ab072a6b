"""An island that fills most of the board is encoded by what it leaves."""

from itertools import combinations, product

import pytest

import pzlc


def is_connected(cells):
    reached = [min(cells)]
    for r, c in reached:
        reached += {(r - 1, c), (r + 1, c), (r, c - 1), (r, c + 1)} & cells - {*reached}
    return len(reached) == len(cells)


@pytest.mark.parametrize("shaded", [1, 2, 3])
def test_one_island_and_a_short_wall(shaded):
    cells = set(product(range(1, 5), range(1, 7)))
    walls = map(set, combinations(cells - {(1, 1)}, shaded))
    expected = [sorted(wall) for wall in walls if is_connected(wall) and is_connected(cells - wall)]
    puzzle = pzlc.load_model("nurikabe").puzzle(
        f"4 6\n{24 - shaded}" + " -" * 5 + "\n- - - - - -" * 3
    )
    found = [sorted(c for c in cells if each["black"][c]) for each in puzzle.solutions()]
    assert sorted(found) == sorted(expected)
