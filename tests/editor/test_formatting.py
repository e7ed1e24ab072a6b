"""`pzlc fmt` keeps meaning and comments, and has nothing to do the second time."""

import dataclasses
import io
import random
import re

import pytest
from editing import FILES, tidy

import pzlc
from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.parser import parse

PIECES = re.compile(r'("""[\s\S]*?"""|"[^"\n]*"|#[^\n]*)')


def tree(node):
    """A syntax tree without its places, and with each text of several lines as rows of tokens."""
    if isinstance(node, Span | Source):
        return None
    if dataclasses.is_dataclass(node):
        return type(node), [tree(getattr(node, each.name)) for each in dataclasses.fields(node)]
    if isinstance(node, tuple):
        return type(node), list(map(tree, node))
    if isinstance(node, str) and "\n" in node:
        return [line.split() for line in node.split("\n")]
    return node


def meaning(text):
    return tree(parse(Source("text", text), Limits()))


def comments(text):
    return [piece.rstrip() for piece in PIECES.findall(text) if piece[0] == "#"]


def mutated(text, chance, breaks):
    """The same file in another layout. With `breaks` it gains lines and comments too."""
    step = chance.choice([" ", "  ", "\t", " " * 7])
    depth = 0

    def change(match):
        nonlocal depth
        word = match[0]
        depth += (word in "([{") - (word in ")]}")
        gap = " " * chance.randrange(3)
        if word[0] == "\n":
            indent = " " * chance.randrange(9) if depth else step * (len(word) // 4)
            extra = chance.choice(["", "", "\n", f'\n{gap}# a "new" ( one']) if breaks else ""
            return gap + extra + "\n" + indent
        if word == " ":
            return " " + gap
        if not match.string[: match.start()].rstrip(" ").endswith("\n"):
            word = chance.choice([word, word.strip(), gap + word])
        if breaks and depth and chance.random() < 0.1:
            return word + chance.choice(["", " # why"]) + "\n" + gap
        return word + gap

    pieces = PIECES.split(text)
    places = re.compile(r"\n *| (?:[=<>+*|]+|->) |,? |\.\.|[][(){}:]")
    pieces[::2] = [places.sub(change, code) for code in pieces[::2]]
    return "".join(pieces)


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_any_layout_of_a_bundled_file(path):
    text, chance = path.read_text(encoding="utf-8"), random.Random(path.name)
    respaced = mutated(text, chance, breaks=False)
    assert respaced != text and tidy(respaced, path) == tidy(text, path)
    broken = mutated(text, chance, breaks=True)
    once = tidy(broken, path)
    assert meaning(once) == meaning(text)
    assert comments(once) == comments(broken)
    assert tidy(once, path) == once


@pytest.mark.parametrize(
    "before, after",
    [
        ("", ""),
        ("\n\n  # alone  ", "# alone\n"),
        ("board 4X5 without[ r1c1 ]", "board 4 x 5 without [r1c1]\n"),
        ('given a:rows->list   of -1 .. 2|"x" ?', 'given a: rows -> list of -1..2 | "x"?\n'),
        ("given a: 1..height * width", "given a: 1..height*width\n"),
        ("find a:cells->bool at   steps", "find a: cells -> bool at steps\n"),
        ("let a=- b*- ( c )-1+n-1- d -e", "let a = -b * -(c) - 1 + n-1 - d - e\n"),
        ("f (a , method = lazy)and not(b)[1] . row", "f(a, method=lazy) and not (b)[1].row\n"),
        ("let has=is [1]has is", "let has = is[1] has is\n"),
        ("a\n\n\n\nb #x\nlonger #y\n\n", "a\n\nb       #x\nlonger  #y\n"),
        (
            "f(a,\nb)\ng(\na,\n# c\n  [b,\nc]\n   )",
            "f(a,\n  b)\ng(\n    a,\n    # c\n    [b,\n     c]\n)\n",
        ),
        (
            "rule:\n# first\n  if a:\n   b\n   # in\n  # out\n# top\n  # too\nc",
            "rule:\n    # first\n    if a:\n        b\n        # in\n    # out\n# top\n# too\nc\n",
        ),
        ('let a = f( """\n x  y \n""" )', 'let a = f("""\n x  y \n""")\n'),
        ('board """\nx   .\n x x\n  """', 'board """\n    x .\n    x x\n"""\n'),
    ],
)
def test_the_style(before, after):
    assert tidy(before) == after == tidy(after)


@pytest.mark.parametrize(
    "given, before, after",
    [
        ("cells -> int", "1 -  12\n -   3 -", "     1  - 12\n     -  3  -"),
        ("cells -> int", "\t1 -\n\t- 3", "    1 -\n    - 3"),
        ("cells -> int", "1..\n..3", "    1..\n    ..3"),
        ("cells -> int", "# the top\n1  -\n- 10", "    # the top\n     1  -\n     - 10"),
        ("cells -> int", "1,,3\n,2,4", "    1,,3\n    ,2,4"),
        ("links -> int", "1\n-\n10  -", "     1\n     -\n    10  -"),
        ("rows -> list of int", " 1  10\n2   3", "    1 10\n    2 3"),
        ("rows -> list of int", " 1  10\n  \n3", "    1 10\n\n    3"),
        ("cells -> int", "1\t\t3\n\t2\t4", None),
        ("cells -> int", '"1", "2"\n"3",  "4"', None),
        ("cells -> int", "1  -\n- 2 3", None),
    ],
)
def test_data(given, before, after):
    head = f"given clue: {given}\nfind a: bool\n" + "board 2 x 3\n" * ("list" in given)
    head = head.replace("2 x 3", f"{before.count(chr(10)) + 1} x 3")
    before, after = (f'{head}clue = """\n{each}\n"""\n' for each in (before, after or before))
    assert tidy(before) == after == tidy(after)
    assert data(before) == data(after)


def data(text):
    try:
        return pzlc.loads(text)._data
    except pzlc.PzlcError as error:
        return error.message


def test_spaces_that_may_be_blanks_stay_an_error():
    text = 'use minesweeper\nclue = """\n1   2\n  3 4\n1 2  \n"""\n'
    assert "space" in data(text) and tidy(text) == text


@pytest.mark.parametrize("path", [each for each in FILES if each.parent.name == "examples"][::3])
def test_untidy_data_reads_the_same(path):
    text, chance = path.read_text(encoding="utf-8"), random.Random(path.name)

    def untidy(match):
        return re.sub(" +", lambda _: " " * chance.randint(1, 3), match[0])

    messy = re.sub(r'(?<== )"""[\s\S]*?"""', untidy, text)
    assert data(tidy(messy)) == data(messy)
    assert tidy(messy) == tidy(text) or isinstance(data(messy), str)


def test_the_command(cli, tmp_path):
    (tmp_path / "in").mkdir()
    messy, neat, bad = (tmp_path / "in" / f"{name}.pzl" for name in ("messy", "neat", "bad"))
    messy.write_text("let a=1")
    neat.write_text("let a = 1\n")
    checked = cli("fmt", "--check", "in")
    assert checked.status == 1 and "messy.pzl" in checked.out and "neat" not in checked.out
    assert messy.read_text() == "let a=1"
    bad.write_text("let a=(")
    done = cli("fmt", bad, "missing.pzl", messy)
    assert done.status == 2 and "bad.pzl:1:7" in done.err and "missing.pzl" in done.err
    assert (messy.read_text(), bad.read_text()) == ("let a = 1\n", "let a=(")
    assert cli("fmt", "--check", messy, neat).status == 0


def test_grid_text_is_not_taken_for_code(cli, tmp_path):
    (tmp_path / "grid.txt").write_text("- 1 - 2\n")
    assert cli("fmt", "grid.txt").status == 2
    assert (tmp_path / "grid.txt").read_text() == "- 1 - 2\n"


def test_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("let a=1"))
    assert cli("fmt", "-").out == "let a = 1\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_keeps_its_encoding_and_line_ends(cli, tmp_path, encoding):
    path = tmp_path / "saved.pzl"
    path.write_bytes("# café\r\nlet a=1\r\n".encode(encoding))
    assert cli("fmt", path).status == 0
    assert path.read_bytes() == "# café\r\nlet a = 1\r\n".encode(encoding)


def test_a_comment_that_cannot_be_written_back_is_not_lost(cli, tmp_path):
    path, saved = tmp_path / "saved.pzl", "# 数独、です\nlet a=1\n".encode("shift-jis")
    path.write_bytes(saved)
    assert "save it as UTF-8" in cli("fmt", path).err and path.read_bytes() == saved
