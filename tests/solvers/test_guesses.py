"""`prefer` changes the order of the solutions, and nothing else."""

import pytest

import pzlc

RULES = "board 2 x 3\nfind black: cells -> bool\nconnected(black)\ncount(black) >= 2\n"
GUESSES = [
    "count(black) == 4",
    "black[r1c1]",
    "not any(black)",
    "false",
    "true",
    "connected(not black) and not black[r2c2]",
]


def shaded(text, **options):
    solutions = pzlc.loads(text).solutions(pzlc.Options(**options))
    return [frozenset(c for c, on in each["black"].items() if on) for each in solutions]


@pytest.mark.parametrize("solver", ["auto", "cdcl", "dpll"])
@pytest.mark.parametrize("guess", GUESSES)
def test_the_solutions_stay_the_same(guess, solver):
    found = shaded(f"{RULES}prefer: {guess}", solver=solver)
    assert len(found) == len(set(found)) and set(found) == set(shaded(RULES))


def test_blocks_are_tried_in_order():
    found = shaded(f"{RULES}prefer: count(black) == 5\nprefer: count(black) == 3")
    assert [len(each) for each in found[:16]] == [5] * 6 + [3] * 10


def test_a_guess_that_is_slow_to_refute_does_not_hold_up_the_answer():
    pigeons = "board 1 x 16\nfind hole: cells -> 1..15\nprefer:\n"
    pigeons += "    for a, b in pairs(cells): hole[a] != hole[b]"
    assert pzlc.loads(pigeons).solve(pzlc.Options(solver="cdcl", timeout=10)).status == "solved"


def test_nothing_but_the_search_hears_of_it():
    puzzle = pzlc.loads(f'{RULES}prefer: false\nshow c: "x" if black[c] else "-"')
    assert puzzle.verify("2 3\nx x -\n- - -") == []
    assert puzzle.cnf().clauses == pzlc.loads(RULES).cnf().clauses


def test_an_objective_comes_before_it():
    assert shaded(f"{RULES}prefer: count(black) == 2\nmaximize: count(black)") == [
        frozenset((r, c) for r in (1, 2) for c in (1, 2, 3))
    ]


def test_loose_numberlink_keeps_the_solutions_that_leave_cells_empty():
    puzzle = pzlc.load_model("numberlink").puzzle("3 3 loose\n1 - 1\n2 - 2\n3 - 3")
    assert puzzle.solve(unique=True).status == "unique"
    roomy = pzlc.load_model("numberlink").puzzle("2 3 loose\n1 - 1\n- - -")
    assert roomy.count() == 4
