"""Grades."""

import json

import pytest
from conftest import ROOT

import pzlc

SUDOKU = pzlc.load(ROOT / "examples/sudoku.pzl")


def with_more_clues(count):
    """The example, with the first open cells filled in from its answer."""
    tokens, answer = SUDOKU.text().split(), SUDOKU.solve().answer.split()
    for at in [at for at, token in enumerate(tokens) if token in "-."][:count]:
        tokens[at] = answer[at]
    rows = [" ".join(tokens[2 + 9 * row : 11 + 9 * row]) for row in range(9)]
    return pzlc.load_model("sudoku").puzzle("\n".join(rows))


def test_more_clues_make_a_puzzle_easier():
    grades = [with_more_clues(count).grade() for count in (0, 20, 45, 51)]
    assert [each.steps for each in grades] == [51, 31, 6, 0]
    assert grades[0].score > grades[1].score > grades[2].score > grades[3].score == 0
    assert (grades[0].grade, grades[2].grade) == ("medium", "easy")
    assert grades[0].suppositions and not grades[2].suppositions


def test_fewer_steps_on_offer_are_harder_though_as_many_cells_are_open():
    row = "board 1 x 30\nfind black: cells -> bool\nblack[r1c1]\n"
    at_once = pzlc.loads(row + "for c in cells: black[r1c1] => black[c]\n").grade()
    in_turn = pzlc.loads(row + "for a, b in links: black[a] => black[b]\n").grade()
    assert at_once.steps == in_turn.steps and at_once.score + 1 < in_turn.score


def test_a_grade_is_always_the_same_and_is_that_of_the_whole_hint():
    advice, grade = SUDOKU.hint(whole=True), SUDOKU.grade()
    assert grade == SUDOKU.grade(pzlc.Options(solver="cdcl", seed=5))
    assert (advice.grade, advice.score) == (grade.grade, grade.score)


@pytest.mark.parametrize(
    ("rule", "status", "word"),
    [("all(black)", 0, "unique"), ("any(black)", 3, "multiple"), ("false", 1, "unsolvable")],
)
def test_only_a_puzzle_with_one_solution_has_a_grade(cli, tmp_path, rule, status, word):
    (tmp_path / "a.pzl").write_text(f"board 2 x 2\nfind black: cells -> bool\n{rule}\n")
    done = cli("grade", "a.pzl", "--format", "json")
    found = json.loads(done.out)
    assert (done.status, found["status"]) == (status, word)
    assert found["grade"] == (None if status else "easy")
    assert cli("grade", "a.pzl").out.startswith("no grade" if status else "grade: easy (score")
