"""What the language means where it is easy to get wrong. Each count is worked out by hand."""

import ast

import pytest

import pzlc
from pzlc.compiler.ground import source
from pzlc.compiler.ground.grounding import ground

ARCS = "find go: arcs -> bool\n"
TWO = "board 1 x 1\nfind a: 0..3\nfind b: 0..2\n"
COUNTS = {
    "a truth value in a pair may be false": (
        3,
        "board 1 x 3\nfind x: cells -> bool\nlet steps = [(c, c.column == 1) for c in cells]\n"
        "count(x) == count(step.second for step in steps)",
    ),
    "a demanded `and` stops at what is known to be false": (
        1,
        "board 1 x 1\ndef e(n) = n > 0 and e(n - 1)\nfind b: bool\nb or e(2)",
    ),
    "a demanded `and` guards a look-up": (
        1,
        "board 1 x 2\nlet m = {c: 1 for c in [r1c1]}\nfind b: bool\n"
        "b or (r1c2 in m and m[r1c2] > 0)",
    ),
    "a part is connected through a place in a hole": (
        4,
        "board 1 x 3\nboard without [r1c3]\nfind s: [r1c2, r1c3] -> bool\n"
        "for r in parts(s): connected(r)",
    ),
    "a division by zero that only conflicting rules force is no error": (
        0,
        "board 1 x 3\nfind u: links -> bool\n"
        "for j in [14, 2]: sum(j % k for k in [count(u)] if k != 0) > 0",
    ),
    "a ring's lengths can be forbidden as well as demanded": (
        # Of the 32 rings of five, 5 have one run of two, and 5 two runs of one.
        22,
        "board 1 x 5\nfind s: cells -> bool\nring-lengths(s[cells]) not in [[2], [1, 1]]",
    ),
    "a gap can be forbidden between two others": (8, TWO + "abs(a - b) != 1 or a == 3"),
    "a square needs all four cells": (
        8,
        "board 2 x 2\nfind s: cells - [r2c2] -> bool\nno-square(s)",
    ),
    "a gap ends a run": (4, "board 1 x 3\nfind s: cells - [r1c2] -> bool\nno-run(s, 2)"),
    "a gap ends a view": (
        2,
        "board 3 x 1\nfind s: [r1c1, r3c1] -> bool\ns[r1c1]\nseen(s, r1c1) == 1",
    ),
    "a shape lies within its set": (
        1,
        "board 1 x 4\nfind s: cells - [r1c3] -> bool\nhas-shape(s, fixed-polyominoes(2))",
    ),
    "a hole's side is an edge": (
        1,
        "board 5 x 5 without [r3c3]\nfind s: [r2c3, r2c2] -> bool\ns[r2c2]\nreaches-edge(s)",
    ),
    "an island cannot lie where its set has no entry": (
        0,
        "board 1 x 2\nfind s: [r1c1] -> bool\nislands(s, {r1c2: 1})",
    ),
    "a set's size is its members": (3, "board 1 x 3\nfind s: cells -> bool\nsize(s) == 2"),
    "a row is a list": (2, "board 2 x 2\nfind s: rows -> bool\ns[[r1c1, r1c2]]"),
    "a room is a box": (
        1,
        "board 2 x 2\nfind s: rooms({c: c.row for c in cells}) -> bool\nall(s[boxes(1, 2)])\n"
        "all(s[b] for b in boxes(1, 2))",
    ),
    "lists in tuples are equal": (
        2,
        "board 1 x 2\nfind s: bool\n(1, [c for c in cells]) == (1, rows[1])",
    ),
    "a guard by or": (6, TWO + "b == 0 or a / b == 1 and a < 3"),
    "a guard by and": (3, TWO + "b > 0 and a / b == 1"),
    "a guard by if": (3, TWO + "(a % b if b > 0 else 1) == 1 and a > 0 and (b == 0 => a == 1)"),
    "a guard by a filter": (3, TWO + "sum(a / x for x in [b] if x != 0) == 1"),
    "a guard in another rule": (3, TWO + "a / b == 1\nb != 0"),
    "a known fault under a false guard": (12, TWO + "a > 1 and a < 2 => [1][5] == 1"),
    "a blank at an unknown key": (3, TWO + "{1: 5}[a] == 5"),
    "a loop of arcs runs both ways": (6, "board 2 x 3\n" + ARCS + "loop(go)"),
    "a path of arcs runs one way": (2, "board 2 x 2\n" + ARCS + "path(go, r2c2, r1c1)"),
    "arcs without a cycle": (3, "board 1 x 2\n" + ARCS + "acyclic(go)"),
    "a long link leaves its cell": (
        1,
        "board 1 x 3\nfind u: [link(r1c1, r1c3)] -> bool\n"
        'leaves(u, r1c1, east) and exits(u, r1c3) == "w"',
    ),
    "a loop that crosses in the middle": (
        2,
        "board 3 x 3\nfind u: links -> bool\ncrossing-loop(u)\ncrosses(u, r2c2)",
    ),
    "mutual recursion": (
        1,
        "board 1 x 1\ndef f(n) = 1 if n == 0 else g(n) + g(n)\ndef g(k) = f(k - 1) + k\n"
        "find x: 0..20\nx == f(2) and x == 12",
    ),
}


@pytest.mark.parametrize("name", COUNTS)
def test_counts(name):
    count, text = COUNTS[name]
    assert pzlc.loads(text).count() == count


@pytest.mark.parametrize("command", ["run", "count", "check", "compile"])
@pytest.mark.parametrize("rule", ["a / b == 1", "a > 0 => a / b == 1", "a / b == 1 or b == 0"])
def test_a_division_that_nothing_guards_is_an_error_at_its_place(cli, tmp_path, command, rule):
    (tmp_path / "a.pzl").write_text(f"{TWO}{rule}\n")
    ran = cli(command, "a.pzl")
    assert ran.status == 2 and "divide by zero" in ran.err and "a.pzl:4:" in ran.err


@pytest.mark.parametrize(
    "rule",
    [
        "rule:\n    let m = n + 1\n    next(m) == m + 1",
        "def up(x) = next(x) == x + 1\ndef both(y) = up(2 * y - y)\nboth(n)",
        "for x, k in [(n, 1)]: next(x) == x + k",
    ],
)
def test_next_reads_through_local_names(rule):
    text = (
        f'board 1 x 1\nfind n: 0..2 at steps\nstart: n == 0\ngoal: n == 2\n{rule}\nshow step: "+"'
    )
    assert pzlc.loads(text).solve().answer == "++"


def test_order_counts_up_to_symmetry_only_where_both_orders_stand():
    assert pzlc.loads("board 1 x 3\n" + ARCS + "count(go) == 1").count(up_to_symmetry=True) == 2
    pairs = "board 1 x 3\nfind go: pairs(cells) -> bool\ncount(go) == 1"
    assert pzlc.loads(pairs).count(up_to_symmetry=True) == 2


def test_used_files_add_their_rules_and_must_agree_on_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, cell, size in (("one", "r1c1", 1), ("two", "r1c2", 2)):
        text = f'find s: cells -> bool\nrule "mine": s[{cell}]\n'
        (tmp_path / f"{name}.pzl").write_text(text)
        (tmp_path / f"{name}-n.pzl").write_text(f"let n = {size}\n")
    assert pzlc.loads("use one\nuse two\nboard 1 x 3").count() == 2
    assert pzlc.loads('use one\nuse two\nboard 1 x 3\nrule "mine": true').count() == 8
    with pytest.raises(pzlc.InputError, match="`n` is declared in two used files"):
        pzlc.loads("use one\nuse one-n\nuse two-n\nboard 1 x 3")
    assert pzlc.loads("use one\nuse one-n\nuse two-n\nboard 1 x 3\nlet n = 3").count() == 4


@pytest.mark.parametrize(
    "text",
    [
        "board 2 x 3\nfind j: links -> bool\ncount(j) == 5\nconnected(cells, j)\nshow regions: j",
        "board 1 x 2\nfind s: cells -> bool\nfind n: 0..2\nn == count(s) and n == 1",
    ],
)
def test_verify_accepts_what_run_prints(text):
    puzzle = pzlc.loads(text)
    assert all(puzzle.verify(solution.answer) == [] for solution in puzzle.solutions())


def test_every_independent_error_is_reported():
    text = "board 2 x 2\nfind s: cells -> bool\nlet a = nope\na > 1\n"
    text += "rule:\n    s[1]\n    cuont(s) > 1\n"
    with pytest.raises(pzlc.InputError) as caught:
        pzlc.loads(text)
    assert [error.span.line for error in (caught.value, *caught.value.others)] == [3, 6, 7]
    assert caught.value.report().count("error:") == 3


def doubled(first, step, last, times=60):
    lines = [f"let a{n} = {step.replace('@', f'a{n - 1}')}" for n in range(1, times + 1)]
    return "\n".join([f"let a0 = {first}", *lines, last.replace("@", f"a{times}")])


@pytest.mark.parametrize(
    "rule",
    [
        doubled("(1, 1)", "(@, @)", "@ == @"),
        doubled("[1]", "[@, @]", "@ == reverse(@)"),
        doubled("[1]", "[@, @]", 'text(@) != ""'),
        doubled("count(s)", "@ + @", "@ > 0"),
        doubled('"ab"', "@ + @", '@ != ""'),
        "all(size(distinct(1..90000 + i)) > 0 for i in 1..90000)",
        "let big = 1..90000\nall(position(i, big) > 0 for i in big)",
    ],
    ids=range(7),
)
def test_work_that_outgrows_its_text_is_refused(rule):
    with pytest.raises(pzlc.LimitError, match="--max-"):
        limits = pzlc.Limits(work=1_000_000)
        pzlc.loads(f"board 2 x 2\nfind s: cells -> bool\n{rule}", limits=limits).count()


def test_no_text_of_a_model_becomes_python(monkeypatch):
    written, compiled = [], source._compiled
    monkeypatch.setattr(source, "_compiled", lambda text: written.append(text) or compiled(text))
    puzzle = pzlc.loads(
        """
given zebra-clue: cells -> (zebra-field: int, "zebra") | "');zebra#"
find zebra-black: cells -> bool
find zebra-tone: "zebra\\" | "zebra{0}"
let zebra-map = {"zebra-key": 987654321}
def zebra-def(zebra-cell) = zebra-black[zebra-cell] or zebra-def2(2)
def zebra-def2(zebra-n) = zebra-def2(zebra-n - 1) if zebra-n > 0 else false
rule "zebra title":
    for zebra-c in cells: zebra-def(zebra-c) and not zebra-clue[zebra-c] has zebra-field
    zebra-tone == "zebra\\" and zebra-map["zebra-key"] > 0
show zebra-c: "zebra" if zebra-black[zebra-c] else "-"
draw: label(r1c1, "zebra")
board 1 x 2
"""
    )
    assert "zebra" in puzzle.solve().solutions[0].draw() and puzzle.explain().open == ()
    assert len(written) > 5
    for text in written:
        assert "zebra" not in text and "987654321" not in text
        constants = [node.value for node in ast.walk(ast.parse(text)) if type(node) is ast.Constant]
        assert not any(isinstance(value, str) for value in constants)


def test_constraints_are_listed_rule_by_rule(cli, tmp_path):
    text = 'board 1 x 3\nfind s: cells -> bool\nrule "few": at-most-k(1, s)\ns[r1c1] => s[r1c2]\n'
    (tmp_path / "a.pzl").write_text(text)
    assert cli("compile", "a.pzl", "--emit", "constraints").out.split("\n") == [
        "few  # a.pzl:3",
        "    at most 1 of [s[r1c1], s[r1c2], s[r1c3]]",
        "s[r1c1] => s[r1c2]  # a.pzl:4",
        "    not s[r1c1] or s[r1c2]",
        "",
    ]
    assert "at most 1 of" in str(ground(pzlc.loads(text)._instance()))


def test_statistics_give_each_rule_its_time():
    stats = pzlc.loads("use sudoku\nboard 4 x 4").solve(detailed=True).stats
    assert 0 < sum(rule["seconds"] for rule in stats["rules"]) < stats["seconds"]
