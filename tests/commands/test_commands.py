"""The command line's formats and exit statuses."""

import json

import pytest
from conftest import ROOT

import pzlc
from pzlc.commands import COMMANDS

ONE, NONE, TWO = "2 2\n2\n0\n1\n1", "2 2\n2\n0\n1\n0", "2 2\n1\n1\n1\n1"


@pytest.mark.parametrize(
    ("grid", "flags", "status", "word"),
    [
        (ONE, [], 0, "solved"),
        (ONE, ["--unique"], 0, "unique"),
        (NONE, [], 1, "unsolvable"),
        ("2 2\n2\nx\n1\n1", [], 2, "error"),
        (TWO, ["--unique"], 3, "multiple"),
        (TWO, ["--all"], 0, "multiple"),
        (TWO, ["--max-cells", "3"], 4, "unknown"),
        (TWO, ["--timeout", "1e-9"], 4, "unknown"),
    ],
)
def test_statuses(cli, tmp_path, grid, flags, status, word):
    (tmp_path / "p.txt").write_text(grid)
    result = cli("run", "nonogram", "p.txt", "--format", "json", *flags)
    found = json.loads(result.out)
    assert (result.status, found["status"]) == (status, word)
    assert set(found) == {"status", "answer", "solutions", "stats", *["error"] * (status == 2)}
    assert set(found["stats"]) == {"variables", "clauses", "seconds"}
    for form in ("pretty", "grid"):
        assert cli("run", "nonogram", "p.txt", "--format", form, *flags).status == status


def test_what_run_prints(cli, tmp_path):
    for name, grid in (("one", ONE), ("none", NONE), ("two", TWO)):
        (tmp_path / name).write_text(grid)
    assert cli("run", "nonogram", "one", "--format", "grid").out == "2 2\nx -\nx -\n"
    found = json.loads(cli("run", "nonogram", "one", "--format", "json").out)
    assert found["solutions"] == [{"black": [[True, False], [True, False]]}]
    assert "┌" in cli("run", "nonogram", "none").out
    assert "differ at black[r1c1]" in cli("run", "nonogram", "two", "--unique").err
    assert cli("run", "nonogram", "two", "--all", "--format", "grid").out.count("2 2") == 2
    assert cli("count", "nonogram", "two").out == "2\n"
    assert "a row's runs" in cli("run", "nonogram", "two", "--stats").err
    assert cli("run", "nonogram", "one", "-o", "answer.txt").out == ""
    assert (tmp_path / "answer.txt").read_text() == "2 2\nx -\nx -\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(cli, command):
    result = cli(command, "--help")
    assert result.status == 0 and f"pzlc {command}" in result.out.split("examples:")[1]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["rn"], "did you mean `run`"),
        (["run", "sudku", "x"], "did you mean `sudoku`"),
        (["run", "sudoku"], "no puzzle in it"),
        (["run", "missing.pzl"], "no file"),
        (["run", "examples/sudoku.pzl", "--uniq"], "did you mean `--unique`"),
        (["run", "examples/sudoku.pzl", "--amo", "ladders"], "did you mean `ladder`"),
        (["run", "examples/sudoku.pzl", "--solver", "kisat"], "did you mean `kissat`"),
        (["run", "examples/sudoku.pzl", "--timeout", "0"], "positive"),
        (["run", "examples/sudoku.pzl", "-o", "no/folder.svg"], "cannot write"),
        (["run", "examples/sudoku.pzl", "-o", "book.eps"], "cannot write .eps"),
        (["run", "examples/sudoku.pzl", "--unsolved", "--unique"], "only draws"),
        (["compile", "examples/yajilin.pzl", "--loop", "lazy"], "doubletree"),
        (["compile", "examples/sokoban.pzl"], "--steps"),
    ],
)
def test_bad_arguments(cli, words, said):
    result = cli(*words)
    assert result.status == 2 and said in result.err


def test_list_and_version(cli):
    assert cli("--version").out == f"pzlc {pzlc.__version__}\n"
    listed = json.loads(cli("list", "--format", "json").out)
    assert len(listed["models"]) >= 50 and "doubletree" in listed["encodings"]["loop"]
    assert "lightup" in cli("list").out


def test_check_reports_every_file(cli, tmp_path):
    (tmp_path / "bad.pzl").write_text('use context\nclue = """\n 1 9\n"""')
    result = cli("check", "bad.pzl", "examples/sokoban.pzl", "yajilin")
    assert result.status == 2 and "bad.pzl:3:4" in result.err and result.out.count(": ok") == 2


@pytest.mark.parametrize("name", ["context", "yajilin", "sudoku", "fillomino", "lits", "sokoban"])
def test_compile_solve_decode(cli, tmp_path, name):
    expected = cli("run", f"examples/{name}.pzl", "--format", "grid").out
    steps = ["--steps", sum(move.isupper() for move in expected)] * (name == "sokoban")
    assert cli("compile", f"examples/{name}.pzl", "-o", "f.cnf", *steps).status == 0
    (tmp_path / "f.out").write_text(cli("solve", "f.cnf").out)
    decoded = cli("decode", "f.cnf", "f.out", "--format", "grid").out
    assert decoded == expected or (steps and sum(map(str.isupper, decoded)) == steps[1])
    (tmp_path / "f.out").write_text("s SATISFIABLE\nv 0\n")
    assert cli("decode", "f.cnf", "f.out").status == 2
    (tmp_path / "f.out").write_text("s UNSATISFIABLE\n")
    assert cli("decode", "f.cnf", "f.out").status == 1


def test_a_file_stored_in_format_1_still_decodes(cli):
    stored = ROOT / "tests/stored"
    result = cli("decode", stored / "format-1.cnf", stored / "format-1.out", "--format", "grid")
    assert result.out == (stored / "format-1.txt").read_text()


def test_users_text_stays_text(cli, tmp_path):
    name = "[red]\x1b[2J p cnf 1 1 \u2028 é"
    (tmp_path / "p.pzl").write_text(f'board 1 x 2\nfind b: cells -> bool\nrule "{name}": any(b)')
    shown = cli("run", "p.pzl", "--stats").err
    assert "[red]" in shown and "\x1b" not in shown
    dimacs = cli("compile", "p.pzl").out
    assert dimacs.isascii() and [line for line in dimacs.splitlines() if line[0] != "c"] == [
        "p cnf 2 1",
        "1 2 0",
    ]


def results(text):
    lines = [json.loads(line) for line in text.splitlines()]
    return [(line["id"], line["status"], line["answer"]) for line in lines]


@pytest.fixture
def puzzles(tmp_path):
    grids = [ONE, NONE, "2 2\nbad", TWO] * 5
    lines = [json.dumps({"id": f"p{n}", "problem": grid}) for n, grid in enumerate(grids)]
    (tmp_path / "set.jsonl").write_text("\n".join(lines))
    return ["batch", "nonogram", "set.jsonl", "--unique"]


def test_batch_gives_a_line_each_in_order(cli, puzzles):
    result = cli(*puzzles)
    statuses = ["unique", "unsolvable", "error", "multiple"] * 5
    assert [line[:2] for line in results(result.out)] == [
        (f"p{n}", s) for n, s in enumerate(statuses)
    ]
    assert result.status == 2
    assert results(cli(*puzzles, "--jobs", "2").out) == results(result.out)


def test_batch_resumes(cli, puzzles, tmp_path):
    whole = cli(*puzzles).out
    (tmp_path / "out.jsonl").write_text(whole[: len(whole) // 2])
    cli(*puzzles, "-o", "out.jsonl", "--resume")
    assert results((tmp_path / "out.jsonl").read_text()) == results(whole)
    (tmp_path / "out.jsonl").write_text("my notes\n")
    assert "not from these puzzles" in cli(*puzzles, "-o", "out.jsonl", "--resume").err
    assert (tmp_path / "out.jsonl").read_text() == "my notes\n"


@pytest.mark.parametrize("command", ["run", "compile", "generate"])
def test_an_output_never_replaces_an_input(cli, tmp_path, command):
    (tmp_path / "p.pzl").write_text("use sudoku\nboard 4 x 4")
    assert "also an input" in cli(command, "p.pzl", "-o", "./p.pzl").err
    assert (tmp_path / "p.pzl").read_text() == "use sudoku\nboard 4 x 4"


def test_generate_draws_when_the_name_is_a_pictures(cli, tmp_path):
    make = ["generate", "sudoku", "--size", "4", "--seed", "1"]
    assert cli(*make, "-o", "p.pzl").status == cli(*make, "-o", "p.svg").status == 0
    cli("run", "p.pzl", "--unsolved", "-o", "drawn.svg")
    assert (tmp_path / "p.svg").read_text() == (tmp_path / "drawn.svg").read_text()
    assert cli(*make, "--count", "2", "-o", "set/p.html").status == 0
    pages = sorted((tmp_path / "set").iterdir())
    assert [page.name for page in pages] == ["p-0001.html", "p-0002.html"]
    assert all("<svg" in page.read_text() for page in pages)


@pytest.mark.parametrize(
    "words",
    [
        ["generate", "sudoku", "--size", "4", "-o", "a.jpg"],
        ["generate", "sudoku", "--size", "4", "--format", "grid", "-o", "a.svg"],
        ["compile", "examples/sudoku.pzl", "-o", "a.png"],
        ["convert", "examples/sudoku.pzl", "--to", "grid", "-o", "a.SVG"],
        ["batch", "context", "examples/context-set.jsonl", "-o", "a.html"],
    ],
)
def test_text_never_gets_a_pictures_name(cli, tmp_path, words):
    assert cli(*words).status == 2 and not list(tmp_path.iterdir())


def test_generate_resumes_its_own_seed_only(cli, tmp_path):
    make = ["generate", "sudoku", "--size", "4", "--count", "3", "-o", "a.jsonl", "--resume"]
    cli(*make, "--seed", "1")
    whole = (tmp_path / "a.jsonl").read_text()
    (tmp_path / "a.jsonl").write_text(whole[: len(whole) // 2])
    assert "not from this seed" in cli(*make, "--seed", "2").err
    assert cli(*make, "--seed", "1").status == 0 and (tmp_path / "a.jsonl").read_text() == whole


def test_list_searches_and_describes(cli):
    found = cli("list", "pearl").out
    assert found.startswith("Masyu (") and "pearl: cells ->" in found and "rows columns" in found
    searched = cli("list", "bulb").out
    assert "objects\n  akari" in searched and "yajilin" not in searched
    assert "did you mean `yajilin`" in cli("list", "yajlin").err


def test_a_model_of_ones_own_is_not_hidden_by_a_newly_bundled_name(cli, tmp_path):
    for name in ("koburin", "sudoku"):
        (tmp_path / f"{name}.pzl").write_text("board 1 x 3\nfind black: cells -> bool\n")
    assert cli("count", "koburin").out == "8\n"
    assert "no puzzle in it" in cli("count", "sudoku").err
    (tmp_path / "koburin.pzl").write_text(cli("example", "koburin").out)
    assert "no puzzle in it" in cli("count", "koburin").err


def test_list_shows_how_an_own_models_puzzles_are_written(cli, tmp_path):
    path = tmp_path / "mine.pzl"
    path.write_text("given most: int\ngiven clue: cells -> 0..4\nfind on: cells -> bool\n")
    assert cli("list", str(path)).out.split("\n")[:3] == [
        "Its text is a line `rows columns most`, and then its blocks:",
        "  most: int",
        "  clue: cells -> 0..4",
    ]
