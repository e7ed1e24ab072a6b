"""Generate, verify, explain and hint."""

import json
import re

import pytest
from conftest import ROOT
from test_models import GRID_GENRES

import pzlc
from pzlc.authoring.premises import Premises

OTHER_ENCODINGS = pzlc.Options(
    methods={"connected": "doubletree", "loop": "elimination", "amo": "bitwise", "runs": "block"}
)
OWN_GENRE = """given clue: cells -> 0..4
find black: cells -> bool
rule "a number is white, and counts its shaded neighbours":
    for c in clue: not black[c] and exactly-k(clue[c], black[adjacent(c)])
rule "no shaded cell is alone":
    for c in black: any(black[adjacent(c)])
"""
# Its clues lie off the loop, so that none fits a solution of the blank board.
KOBURIN = (ROOT / "examples/own-genres/koburin.pzl").read_text().split('clue = """')[0]
SIZES = {"context": 6, "sudoku": 6, "yajilin": 6, "slitherlink": 5, "masyu": 6, "akari": 5}
SIZES |= {"kuromasu": 5, "binairo": 6, "nonogram": 8, "hitori": 6, "own": 5, "koburin": 6}


def model_of(genre):
    text = {"own": OWN_GENRE, "koburin": KOBURIN}.get(genre)
    return pzlc.loads_model(text) if text else pzlc.load_model(genre)


def example(genre):
    return pzlc.load(ROOT / f"examples/{genre}.pzl")


def edited(text, row, column, token):
    rows = [line.split() for line in text.split("\n")]
    rows[row][column - 1] = token
    return "\n".join(map(" ".join, rows))


def clues_of(text):
    rows = [line.split() for line in text.split("\n")[1:]]
    return {(r, c) for r, row in enumerate(rows, 1) for c, each in enumerate(row, 1) if each != "-"}


@pytest.mark.parametrize("genre", SIZES)
def test_a_generated_puzzle_is_unique_and_minimal(genre):
    model, size = model_of(genre), SIZES[genre]
    text = model.generate(size, size, seed=1).text()
    assert model.puzzle(text).solve(OTHER_ENCODINGS, unique=True).status == "unique"
    for clue in clues_of(text) if genre not in ("nonogram", "hitori") else ():
        fewer = model.puzzle(edited(text, *clue, "-"))
        assert fewer.solve(OTHER_ENCODINGS, unique=True).status != "unique"
    assert (
        model.generate(size, size, seed=1).text()
        == text
        != model.generate(size, size, seed=2).text()
    )


@pytest.mark.parametrize("genre", ["sudoku", "akari", "koburin"])
def test_symmetric_clues(genre):
    clues = clues_of(model_of(genre).generate(6, 6, seed=4, symmetry="rotational").text())
    assert clues and clues == {(7 - row, 7 - column) for row, column in clues}


def test_density():
    def shaded(density):
        return model_of("nonogram").generate(10, 10, density=density).solve().answer.count("x")

    assert 55 <= shaded(60) <= 65 < 75 <= shaded(80) <= 85


def test_generating_many_in_parallel_and_resuming(cli, tmp_path):
    command = ["generate", "context", "--size", "4x4", "--count", "5", "--seed", "7"]
    whole = cli(*command, "--format", "json").out
    assert len({json.loads(line)["problem"] for line in whole.splitlines()}) == 5
    assert cli(*command, "--format", "json", "--jobs", "2").out == whole
    (tmp_path / "set.jsonl").write_text(whole[: len(whole) // 2])
    assert cli(*command, "-o", "set.jsonl", "--resume").status == 0
    assert (tmp_path / "set.jsonl").read_text() == whole


def test_generated_files_find_a_users_model(cli, tmp_path):
    (tmp_path / "own.pzl").write_text(OWN_GENRE)
    assert cli("generate", "own.pzl", "--size", "4x4", "--count", "2", "-o", "out").status == 0
    assert cli("run", "out/puzzle-0002.pzl", "--unique").status == 0


@pytest.mark.parametrize("genre", GRID_GENRES)
def test_verify_accepts_the_answer_and_not_a_changed_one(genre):
    puzzle = example(genre)
    answer = puzzle.solve().answer
    assert puzzle.verify(answer) == []
    header, *rows = answer.split("\n")
    assert puzzle.verify("\n".join([header, *rows[1:], rows[0]]))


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
    puzzle = model_of(genre).puzzle(text)
    found = puzzle.explain()
    premises, selectors = premises_of(puzzle)
    chosen = [selectors[rule] for rule in found.conflict]
    assert found.status == "unsolvable" and premises.solver.solve(chosen) is None
    assert all(premises.solver.solve([s for s in chosen if s != each]) for each in chosen)
    assert all(rule.file.endswith(f"{genre}.pzl") for rule in found.conflict)


def test_explain_shows_what_is_fixed_and_what_is_open():
    puzzle = model_of("context").puzzle("3 3\n0 - -\n- - -\n- - 1")
    grids = [solution["black"] for solution in puzzle.solutions()]
    varying = {cell for cell in grids[0] if len({grid[cell] for grid in grids}) > 1}
    found = puzzle.explain()
    assert {place for _, place in found.open} == varying and found.status == "multiple"
    assert {each.place: each.value for each in found.fixed} == {
        cell: on for cell, on in grids[0].items() if cell not in varying
    }


@pytest.mark.parametrize("genre", ["context", "killer-sudoku", "hitori", "yajilin"])
def test_each_hint_follows_from_its_reason_alone(genre):
    puzzle = example(genre)
    advice = puzzle.hint(whole=True)
    premises, selectors = premises_of(puzzle)
    literals = {finding: literal for literal, finding in premises.findings.items()}
    later = [hint.finding for hint in advice.hints]
    for hint in advice.hints:
        assert not set(hint.known) & set(later)
        later.remove(hint.finding)
        reason = [selectors[rule] for rule in hint.rules] + [literals[f] for f in hint.known]
        assert premises.solver.solve([*reason, -literals[hint.finding]]) is None
        assert premises.solver.solve([*reason, literals[hint.finding]]) is not None
    assert advice.hints and advice.grade in ("easy", "medium", "hard", "fiendish")


def test_a_hint_goes_on_from_a_partial_answer_or_points_out_its_mistake():
    puzzle = example("hitori")
    answer = puzzle.solve().answer
    (hint,) = puzzle.hint(edited(answer, 2, 3, "?")).hints
    assert hint.finding.place == (2, 3)
    wrong = "-" if answer.split("\n")[1][0] == "x" else "x"
    advice = puzzle.hint(edited(edited(answer, 2, 3, "?"), 1, 1, wrong))
    assert advice.status == "mistaken" and [each.cells for each in advice.mistakes] == [((1, 1),)]
