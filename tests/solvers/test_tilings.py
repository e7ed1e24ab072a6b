"""Tilings by exact cover and by each encoding."""

import random
from itertools import product

import pytest
from conftest import ROOT

import pzlc
from pzlc import Options
from pzlc.dsl.limits import Deadline
from pzlc.solvers.algorithm_x import AlgorithmX, Item

WAYS = [Options(solver="dlx"), Options(solver="cadical")]
WAYS += [Options(methods={"tiling": name}) for name in ("direct", "bimander", "cell")]
INSTANCES = sorted((ROOT / "examples/tiling").glob("*.pzl"))


def at_will(board, pieces):
    return f"board {board}\nfind laid: placements({pieces}) -> bool\ntiling(laid)\n"


@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
def test_each_instance_gets_its_verdict(path):
    expected = "unsolvable" if path.stem.endswith("unsolvable") else "solved"
    assert pzlc.load(path).solve().status == expected


@pytest.mark.parametrize("name", ["3x7", "3x7-unsolvable", "3x10-unsolvable", "5x6-unsolvable"])
def test_the_encodings_agree_with_exact_cover(name):
    puzzle = pzlc.load(ROOT / f"examples/tiling/tetrominoes-{name}.pzl")
    found = [sorted(each.answer for each in puzzle.solutions(way)) for way in WAYS]
    assert all(each == found[0] for each in found)
    assert bool(found[0]) != name.endswith("unsolvable")


@pytest.mark.parametrize(
    ("text", "tilings", "classes"),
    [
        (at_will("4 x 4", "free-polyominoes(2)"), 36, 9),
        (at_will("2 x 5", "free-polyominoes(2)"), 8, 5),
        (at_will("3 x 3", "free-polyominoes(3)"), 10, 2),
        ("use tiling\nboard 2 x 3\nlet pieces = [free(window(r1c1, 1, 2)) for n in 1..3]", 3, 2),
        (at_will("2 x 4", "free-polyominoes(2)") + "laid[[r1c1, r2c1]]", 3, 3),
        (at_will("2 x 4", "free-polyominoes(2)") + "at-most-k(2, laid[windows(2, 1)])", 4, 3),
    ],
)
def test_counts_plain_and_up_to_symmetry(text, tilings, classes):
    puzzle = pzlc.loads(text)
    for way in WAYS:
        assert (puzzle.count(way), puzzle.count(way, up_to_symmetry=True)) == (tilings, classes)


def test_pentominoes_on_3x20():
    puzzle = pzlc.load(ROOT / "examples/tiling/pentominoes-3x20.pzl")
    assert (puzzle.count(), puzzle.count(up_to_symmetry=True)) == (8, 2)


def test_dominoes_on_a_chessboard_are_counted_not_listed():
    assert pzlc.loads(at_will("8 x 8", "free-polyominoes(2)")).count() == 12_988_816


@pytest.mark.parametrize(("kind", "sizes"), [("free", 12), ("one-sided", 18), ("fixed", 63)])
def test_how_many_pentominoes_there_are(kind, sizes):
    (solution,) = pzlc.loads(f"board 1 x 1\nfind n: [size({kind}-polyominoes(5))]").solutions()
    assert solution["n"] == sizes


@pytest.mark.parametrize(
    "text",
    [
        (ROOT / "examples/tiling/tetrominoes-7x11-unsolvable.pzl").read_text(),
        at_will("20 x 20 without [r1c1, r20c20]", "free-polyominoes(2)"),
        at_will("10 x 10", "free(window(r1c1, 1, 4))"),
    ],
    ids=["7x11", "mutilated chessboard", "bars"],
)
def test_a_colouring_refutes_before_any_search(text):
    result = pzlc.loads(text).solve(detailed=True)
    assert result.status == "unsolvable"
    assert "colouring" in result.notes[0]
    assert result.stats["decisions"] == 0


def test_a_tiling_combines_with_other_rules():
    text = """board 2 x 3
find black: cells -> bool
find laid: placements(free-polyominoes(2)) -> bool
tiling(laid, black)
rule "one area": connected(black)
count(black) == 4"""
    assert [pzlc.loads(text).count(way) for way in WAYS[1:]] == [10] * 4
    with pytest.raises(pzlc.InputError, match=r"`tiling\(laid, black\)` stands in the way"):
        pzlc.loads(text).count(WAYS[0])


def test_exact_cover_takes_any_model_made_of_counts():
    queens = """board 6 x 6
find queen: cells -> bool
for line in rows + columns: exactly-k(1, queen[line])
for slope in [1, -1], line in groups({c: c.row + slope * c.column for c in cells}):
    at-most-k(1, queen[line])"""
    assert pzlc.loads(queens).count(WAYS[0]) == 4
    assert pzlc.loads("use sudoku\nboard 4 x 4").count(WAYS[0]) == 288


@pytest.mark.parametrize("seed", range(200))
def test_algorithm_x_against_brute_force(seed):
    chance = random.Random(seed)
    size = chance.randint(2, 9)
    cuts = sorted({0, size, *chance.sample(range(size), 2)})
    items = [Item(frozenset(range(a, b)), 1, 1) for a, b in zip(cuts, cuts[1:])]
    for _ in range(chance.randint(0, 3)):
        options = frozenset(chance.sample(range(size), chance.randint(1, size)))
        items.append(Item(options, *chance.choice([(1, 1), (0, 1), (0, 2), (2, 2), (1, 3)])))
    every = ([n for n in range(size) if bits[n]] for bits in product((0, 1), repeat=size))
    expected = [
        chosen
        for chosen in every
        if all(low <= len(options.intersection(chosen)) <= high for options, low, high in items)
    ]
    search = AlgorithmX(size, items, Deadline())
    assert sorted(map(sorted, search.covers())) == sorted(expected)
    assert search.count() == len(expected)
