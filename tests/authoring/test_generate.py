"""Making puzzles."""

import json

import pytest
from conftest import ROOT

import pzlc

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
