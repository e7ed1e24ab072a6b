"""Coloured `runs` has the solutions that listing every line gives, under every encoding."""

import random
from itertools import groupby, product

import pytest

import pzlc
from pzlc.compiler.encodings import FAMILIES


def clue(line):
    runs = [(len(list(run)), colour) for colour, run in groupby(line) if colour]
    return [length for length, _ in runs], [colour for _, colour in runs]


def pictures(text, method):
    found = pzlc.loads(text).solutions(pzlc.Options(methods={"runs": method}))
    return sorted(tuple(each["paint"].values()) for each in found)


@pytest.mark.parametrize("method", FAMILIES["runs"])
@pytest.mark.parametrize("guard", ["", "paint[r1c1] != 3 => "])
def test_one_line(method, guard):
    lines, chance = list(product(range(4), repeat=5)), random.Random(1)
    clues = [clue(chance.choices([0, 0, 1, 2], k=chance.choice([3, 4, 5, 6]))) for _ in range(8)]
    for wanted in [*clues, ([], []), ([1], [7])][:: 3 if guard else 1]:
        rule = f"{guard}runs(paint[cells], {wanted[0]}, {wanted[1]})"
        expected = [each for each in lines if clue(each) == wanted or (guard and each[0] == 3)]
        assert pictures(f"board 1 x 5\nfind paint: cells -> 0..3\n{rule}", method) == expected


@pytest.mark.parametrize("method", FAMILIES["runs"])
def test_crossing_lines(method):
    def clues(flat):
        return [clue(flat[at : at + 3]) for at in (0, 3)] + [clue(flat[at::3]) for at in range(3)]

    alike = {}
    for flat in product(range(3), repeat=6):
        alike.setdefault(str(clues(flat)), []).append(flat)
    names = ["rows[1]", "rows[2]", "columns[1]", "columns[2]", "columns[3]"]
    for group in sorted(alike.values(), key=len, reverse=True)[:60:6]:
        rules = [f"runs(paint[{n}], {a}, {b})" for n, (a, b) in zip(names, clues(group[0]))]
        text = "\n".join(["board 2 x 3", "find paint: cells -> 0..2", *rules])
        assert pictures(text, method) == group


@pytest.mark.parametrize(
    ("lists", "message"), [("[1, 1], [1]", "needs a colour"), ("[1], [0]", "the background")]
)
def test_bad_colours_are_errors_at_the_call(lists, message):
    with pytest.raises(pzlc.InputError, match=message) as caught:
        pzlc.loads(f"board 1 x 3\nfind paint: cells -> 0..2\nruns(paint[cells], {lists})").count()
    assert caught.value.span.line == 3
