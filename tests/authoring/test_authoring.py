"""Verify, explain, and hints from a partial answer."""

import re

import pytest
from conftest import ROOT
from test_models import GRID_GENRES

import pzlc
from pzlc.authoring.premises import Premises

OTHER_ENCODINGS = pzlc.Options(
    methods={"connected": "doubletree", "loop": "elimination", "amo": "bitwise", "runs": "block"}
)


def example(genre):
    return pzlc.load(ROOT / f"examples/{genre}.pzl")


def edited(text, row, column, token):
    rows = [line.split() for line in text.split("\n")]
    rows[row][column - 1] = token
    return "\n".join(map(" ".join, rows))


@pytest.mark.parametrize("genre", GRID_GENRES)
def test_verify_accepts_the_answer_and_not_a_changed_one(genre):
    puzzle = example(genre)
    answer = puzzle.solve().answer
    assert puzzle.verify(answer) == []
    header, *rows = answer.split("\n")
    # An answer that is a list of lines has no order, so it loses one.
    moved = [] if rows[0].startswith("route[") else rows[:1]
    assert puzzle.verify("\n".join([header, *rows[1:], *moved]))


def test_verify_names_the_rule_and_its_cells():
    puzzle = pzlc.load_model("sudoku").puzzle("4 4\n1 - - -" + "\n- - - -" * 3)
    faults = puzzle.verify("1 2 3 4\n3 4 1 2\n2 1 4 3\n4 3 2 2")
    assert {fault.rules[0].at[0] for fault in faults} == {"row 4", "column 4", "box 4"}
    assert {fault.cells for fault in faults} == {((4, 3), (4, 4)), ((2, 4), (4, 4))}
    (fault,) = puzzle.verify("2 1 3 4\n3 4 2 1\n1 2 4 3\n4 3 1 2")
    assert (fault.rules[0].rule, fault.rules[0].clues) == (
        "the given digits stay",
        ("clue[r1c1]=1",),
    )


def test_verify_reads_regions_under_any_names():
    puzzle = example("shikaku")
    rows = puzzle.solve().answer.split("\n", 1)[1]
    assert puzzle.verify(re.sub(r"\d+", lambda number: f"n{number[0]}", rows)) == []


def premises_of(puzzle):
    premises = Premises(puzzle._instance(), OTHER_ENCODINGS)
    return premises, {rule: selector for selector, rule in premises.instances.items()}


@pytest.mark.parametrize(
    ("genre", "text"),
    [
        ("sudoku", "4 4\n1 2 - -\n- - - 3\n- - 3 -\n- - - 4"),
        ("context", "3 3\n2 - -\n- - -\n- - 4"),
        ("slitherlink", "2 3\n3 0 3\n- - -"),
        ("nonogram", "2 2\n2\n0\n1\n0"),
    ],
)
def test_a_conflict_is_unsatisfiable_and_minimal(genre, text):
    puzzle = pzlc.load_model(genre).puzzle(text)
    found = puzzle.explain()
    premises, selectors = premises_of(puzzle)
    chosen = [selectors[rule] for rule in found.conflict]
    assert found.status == "unsolvable" and premises.solver.solve(chosen) is None
    assert all(premises.solver.solve([s for s in chosen if s != each]) for each in chosen)
    assert all(rule.file.endswith(f"{genre}.pzl") for rule in found.conflict)


def test_explain_shows_what_is_fixed_and_what_is_open():
    puzzle = pzlc.load_model("context").puzzle("3 3\n0 - -\n- - -\n- - 1")
    grids = [solution["black"] for solution in puzzle.solutions()]
    varying = {cell for cell in grids[0] if len({grid[cell] for grid in grids}) > 1}
    found = puzzle.explain()
    assert {place for _, place in found.open} == varying and found.status == "multiple"
    assert {each.place: each.value for each in found.fixed} == {
        cell: on for cell, on in grids[0].items() if cell not in varying
    }


def test_a_hint_goes_on_from_a_partial_answer_or_points_out_its_mistake():
    puzzle = example("hitori")
    answer = puzzle.solve().answer
    (hint,) = puzzle.hint(edited(answer, 2, 3, "?")).hints
    assert hint.finding.place == (2, 3)
    wrong = "-" if answer.split("\n")[1][0] == "x" else "x"
    advice = puzzle.hint(edited(edited(answer, 2, 3, "?"), 1, 1, wrong))
    assert advice.status == "mistaken" and [each.cells for each in advice.mistakes] == [((1, 1),)]


def test_an_answer_that_cannot_be_read_back_is_compared_with_the_solutions():
    puzzle = example("pencils")
    answer = puzzle.solve().answer
    other = "#" if answer.split("\n")[2].split()[2] != "#" else "ns"
    (fault,) = puzzle.verify(edited(answer, 2, 3, other))
    assert fault.cells == ((2, 3),)
