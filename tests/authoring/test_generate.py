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


NUMBERS = "given clue: cells -> 1..width\nfind digit: cells -> 1..width\n"
LATIN = "for line in rows + columns: all-different(digit[line])\n"
STAY = "for c in clue: digit[c] == clue[c]\n"
# Each has another kind of given, and no `generate` block.
UNSEEN = {
    "rooms": """given room: cells -> label
find route: links -> bool
loop(route)
for c in cells: visits(route, c)
for r in rooms(room): exactly-k(2, route[doors(r)])""",
    "bars that are all shown": f"""{NUMBERS}given bar: links -> "x"
{LATIN}{STAY}for a, b in links: (abs(digit[a] - digit[b]) == 1) <=> link(a, b) in bar""",
    "records on inner corners": f"""given mark: inner-corners -> (n: int, sign: "+" | "*")
find digit: cells -> 1..width
{LATIN}for k in mark:
    let two = digit[cells(k)[1..2]]
    mark[k].n == (sum(two) if mark[k].sign == "+" else product(two))""",
    "exits": """given piece: cells -> directions
find route: links -> bool
loop(route)
for c in piece, d in directions: extends(route, c, d) <=> d in piece[c]""",
    "arrows that shape the board": """given down: columns -> int
given across: rows -> int
given way: cells -> compass
find star: cells - keys(way) -> bool
line-counts(star, down, across)
for c in way: exactly-k(1, star[ray(c, way[c])])""",
    "letters": """given clue: cells -> letter
find name: cells -> "a" | "b" | "c" | "d"
for line in rows + columns: all-different(name[line])
for c in clue: name[c] == clue[c]""",
    "a parameter": """given k: int
given clue: cells -> 0..8
find black: cells -> bool
for line in rows + columns: exactly-k(k, black[line])
for c in clue: not black[c] and exactly-k(clue[c], black[king(c)])""",
    "a number in each region": """given clue: cells -> int
find area: regions
for r in area: is-rectangle(r) and count(r[keys(clue)]) == 1
for r in area, c in r if c in clue: count(r) == clue[c]""",
    "an objective": """given clue: cells -> 0..8
find black: cells -> bool
for c in clue: not black[c] and exactly-k(clue[c], black[king(c)])
minimize: count(black)""",
}


@pytest.mark.parametrize("kind", UNSEEN)
def test_a_model_needs_no_block(kind):
    model = pzlc.loads_model(UNSEEN[kind] + "\n")
    puzzle = model.puzzle(model.generate(4, 4, seed=1).text())
    assert puzzle.count() == 1
    assert len(set(puzzle.solve().answer.split()[2:])) > 1


@pytest.mark.parametrize("genre", ["starbattle", "shikaku", "thermometers", "galaxies", "str8ts"])
def test_a_layout_is_searched_for(genre):
    model = model_of(genre)
    assert model.puzzle(model.generate(6, 6, seed=1).text()).count(OTHER_ENCODINGS) == 1


def test_the_usual_size_and_symmetry():
    puzzle = model_of("sudoku").generate(seed=1)
    clues = clues_of(puzzle.text())
    assert (puzzle.height, puzzle.width) == (9, 9)
    assert clues == {(10 - row, 10 - column) for row, column in clues}


def test_no_clue_goes_that_the_data_must_have():
    model = pzlc.loads_model(
        f"{NUMBERS}{LATIN}{STAY}generate:\n    for c in rows[1]: c in clue\n    size = 5\n"
    )
    assert {(1, column) for column in range(1, 6)} < clues_of(model.generate(seed=1).text())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("given runs: rows -> list of int\nfind b: cells -> bool\n", "how to make `runs`"),
        (f"{NUMBERS}{STAY}sum(digit) == 0\n", "no solution of the rules"),
        (f"{NUMBERS}{STAY}all(digit == 1)\n", "blank or trivial"),
        (f'{NUMBERS}{STAY}expect width > 5 else "too small"\n', "too small"),
        (f'{NUMBERS}{STAY}generate:\n    removable = ["clues"]\n', "`clues` is not a given"),
    ],
)
def test_a_refusal_says_what_lacks(text, message):
    with pytest.raises(pzlc.InputError, match=message):
        pzlc.loads_model(text + "for r in rows: size(runs[r]) >= 0\n" * ("runs" in text)).generate(
            3, 3
        )


@pytest.mark.parametrize(("genre", "size", "word"), [("sudoku", 9, "medium"), ("akari", 7, "easy")])
def test_difficulty(genre, size, word):
    assert model_of(genre).generate(size, size, seed=1, difficulty=word).grade().grade == word


@pytest.mark.parametrize("genre", ["sudoku", "slitherlink", "akari"])
def test_a_pattern_is_kept(genre):
    pattern = "6 6\nx - - x - x\n- x - - x -\n- - x - - x\nx - - x - -\n- x - - x -\nx - x - - x"
    puzzle = model_of(genre).generate(pattern=pattern, seed=1)
    assert clues_of(puzzle.text()) == clues_of(pattern)
    assert puzzle.count() == 1


@pytest.mark.parametrize("genre", ["sudoku", "slitherlink", "akari", "starbattle", "nurikabe"])
def test_a_solution_is_kept(genre):
    first = model_of(genre).generate(6, 6, seed=1)
    answer = first.solve().answer
    second = model_of(genre).generate(solution=answer, seed=2)
    result = second.solve(unique=True)
    assert (result.status, result.answer, second.changes) == ("unique", answer, ())


def test_a_picture_changes_at_one_cell_for_each_doubt(tmp_path):
    image = pytest.importorskip("PIL.Image")
    rows = ["x----", "-x---", "--xxx", "--x-x", "--xxx"]
    picture = image.new("RGBA", (5, 5))
    picture.putdata([(0, 0, 0, 255 * (mark == "x")) for row in rows for mark in row])
    picture.resize((60, 60), 0).save(tmp_path / "a.png")
    puzzle = model_of("nonogram").generate(5, 5, solution=tmp_path / "a.png")
    result = puzzle.solve(unique=True)
    changed = clues_of(result.answer) ^ clues_of("\n" + "\n".join(map(" ".join, rows)))
    assert result.status == "unique"
    assert [f"r{row}c{column}" for row, column in changed] == list(puzzle.changes)
    assert len(changed) == 1


@pytest.mark.parametrize("genre", ["sudoku", "slitherlink"])
@pytest.mark.parametrize("missing", [0, 1, 2])
def test_a_draft_gets_no_more_clues_than_it_lost(genre, missing):
    model = model_of(genre)
    draft = model.generate(6, 6, seed=3).text()
    for clue in sorted(clues_of(draft))[:missing]:
        draft = edited(draft, *clue, "-")
    puzzle = model.generate(draft=model.puzzle(draft), seed=1)
    text = puzzle.text()
    added = clues_of(text) - clues_of(draft)
    for clue in added:
        text = edited(text, *clue, "-")
    assert (text.split(), puzzle.count()) == (draft.split(), 1)
    assert len(added) <= missing


@pytest.mark.parametrize(
    ("flag", "content", "message"),
    [
        ("--draft", "1 1 . .\n. . . .\n. . . .\n. . . .", "this draft"),
        ("--solution", "1 1 1 1\n1 1 1 1\n1 1 1 1\n1 1 1 1", "this solution"),
        ("--pattern", "x - - -\n- x -\n- - - -\n- - - x", "does not fit"),
        ("--pattern", "- - - -\n- - - -\n- - - -\n- - - -", "no place for a clue"),
    ],
)
def test_a_wish_that_cannot_be_met(cli, tmp_path, flag, content, message):
    (tmp_path / "wish.txt").write_text(content)
    outcome = cli("generate", "sudoku", flag, "wish.txt", "--seed", "1")
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
