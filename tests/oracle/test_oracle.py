"""pzlc agrees with the interpreter, which covers the library and is right on known counts."""

import re

import pytest
from stored.record import library

from oracle.brute_force import plans, solve
from oracle.comparison import disagreement
from oracle.generator import HEARTS, LIBRARY, random_model
from oracle.library import FUNCTIONS, UNDEFINED
from oracle.model import Model
from oracle.symmetry import count_up_to_symmetry


@pytest.mark.parametrize("seed", [turn * len(HEARTS) // 100 for turn in range(100)])
def test_a_random_model_has_the_solutions_that_brute_force_finds(seed):
    text = random_model(seed)
    found = disagreement(text, seed)
    advice = f"in tests/, `python -m oracle {seed} {seed} --shrink` cuts this down"
    assert not found, f"{text}\n{found.kind}: {found.detail}\n{advice}"


def test_each_name_of_the_library_is_defined_again_or_has_a_reason():
    assert library().keys() - FUNCTIONS.keys() - UNDEFINED.keys() <= {"has", "is"}


def test_each_name_that_is_defined_again_stands_in_some_form():
    texts = " ".join(re.sub("`[^`]*`", "", form.text) for form in LIBRARY)
    written = set(re.findall(r"[a-z]+(?:-[a-z]+)*", texts))
    assert (library().keys() & FUNCTIONS.keys()) - UNDEFINED.keys() - written == set()


@pytest.mark.parametrize(
    ("count", "text"),
    [
        (3, "board 2 x 3\nfind route: links -> bool\nloop(route)"),
        (15, "board 2 x 3\nfind tree: links -> bool\nacyclic(tree) and connected(cells, tree)"),
        (63, "board 3 x 3\nfind black: cells -> bool\nno-adjacent(black)"),
        (1 + 218, "board 3 x 3\nfind black: cells -> bool\nconnected(black)"),
        (5, 'board 2 x 4\nfind laid: placements(free(shape("xx"))) -> bool\ntiling(laid)'),
        (2, "board 2 x 2\nfind go: [(a, b) for a in cells, b in adjacent(a)] -> bool\nloop(go)"),
    ],
)
def test_the_interpreter_gives_well_known_counts(count, text):
    assert len(solve(Model(text)).solutions) == count


def test_the_interpreter_counts_necklaces_up_to_symmetry():
    model = Model("board 2 x 2\nfind black: cells -> bool")
    assert count_up_to_symmetry(model, solve(model).solutions) == 6


def test_the_interpreter_reads_next_through_a_name():
    rules = "def grows(x) = next(x) == x + 1\ngrows(n)\nstart: n == 0\ngoal: n == 2"
    verdicts = plans(Model(f"board 1 x 1\nfind n: 0..3 at steps\n{rules}"), 3)
    assert [each.solutions for each in verdicts] == [[], [], [{"n": [0, 1, 2]}], []]


@pytest.mark.parametrize(
    ("rules", "may", "must"),
    [
        ("n != 0 => 2 / n == 1", False, False),
        ("2 / n == 1", True, True),
        ("2 / n == 1\nn > 0", False, False),
    ],
)
def test_the_interpreter_knows_when_a_division_has_no_value(rules, may, must):
    verdict = solve(Model(f"board 1 x 1\nfind n: 0..2\n{rules}"))
    assert (verdict.may_refuse, verdict.must_refuse) == (may, must)
