"""What the language means, and how it refuses what it cannot take."""

import random
from itertools import product

import pytest

import pzlc
from pzlc import InputError, LimitError, Options
from pzlc.compiler.encodings import FAMILIES, connected

CONTEXT = """\
# Context: shade some cells.
puzzle context

given clue: cells -> 0..4
find black: cells -> bool

rule "shaded cells never share a side":
    no-adjacent(black)

rule "the white cells form one area":
    connected(not black, method=doubletree)

rule "a number counts shaded cells":
    for c in clue:
        if black[c]:
            exactly-k(clue[c], black[diagonal(c)])
        else:
            exactly-k(clue[c], black[adjacent(c)])

show c: "x" if black[c] else "-"
"""
BLACK = "board 3 x 3\nfind black: cells -> bool\n"


def count(text, **methods):
    return pzlc.loads(text).count(Options(methods=methods))


def test_a_file_beside_the_puzzle_comes_before_a_bundled_model(tmp_path):
    (tmp_path / "context.pzl").write_text(CONTEXT.replace('"x" if', '"#" if'))
    (tmp_path / "p.pzl").write_text('use context\n\nclue = """\n    1 0\n    . .\n"""\n')
    answers = {solution.answer for solution in pzlc.load(tmp_path / "p.pzl").solutions()}
    assert answers == {"2 2\n- #\n- -", "2 2\n- -\n# -"}


def test_a_puzzle_named_for_its_genre_uses_the_genre(tmp_path):
    (tmp_path / "sudoku.pzl").write_text("use sudoku\nboard 4 x 4\n")
    assert pzlc.load(tmp_path / "sudoku.pzl").count() == 288


def test_one_file_can_be_model_and_puzzle():
    text = "board 4 x 4\nfind black: cells -> bool\nfind route: links -> bool\n"
    assert (
        pzlc.loads(text + "connected(black)\nloop(route)\n").solve(unique=True).status == "multiple"
    )


def test_a_variant_adds_to_a_genre():
    variant = """use sudoku
rule "cells a knight's move apart differ":
    for c in cells, d in knight(c): digit[c] != digit[d]
board 4 x 4
"""
    jumps = [(1, 2), (2, 1), (1, -2), (2, -1)]
    grids = [each["digit"] for each in pzlc.loads("use sudoku\nboard 4 x 4").solutions()]
    fitting = [
        g for g in grids if all(g[r, c] != g.get((r + a, c + b)) for r, c in g for a, b in jumps)
    ]
    assert count(variant) == len(fitting) > 0


def test_a_variant_replaces_a_named_rule_or_a_let():
    assert count("use sudoku\nboard 4 x 4\nlet houses = rows + columns") == 576
    replaced = 'use context\nboard 3 x 3\nrule "the white cells form one area": true'
    assert count(replaced) == 63


def test_the_short_yajilin():
    model = pzlc.loads_model("""\
puzzle short
given clue: cells -> (number: int, way: direction) | "x" | "@"
find black: cells -> bool
find route: links -> bool
no-adjacent(black)
loop(route)
for c in cells:
    if c in clue: not black[c] and not visits(route, c)
    else: black[c] xor visits(route, c)
for c in clue if clue[c] has number:
    exactly-k(clue[c].number, black[ray(c, clue[c].way)])
""")
    (solution,) = model.puzzle("2 4\n1e - - -\nx @ - -").solutions()
    assert [cell for cell, on in solution["black"].items() if on] == [(1, 2)]


@pytest.mark.parametrize("method", FAMILIES["connected"])
def test_known_counts_of_connected_sets(method):
    assert count(BLACK + "connected(black)", connected=method) == 219


@pytest.mark.parametrize("method", FAMILIES["loop"])
def test_known_counts_of_loops(method):
    assert count("board 4 x 4\nfind route: links -> bool\nloop(route)", loop=method) == 213


@pytest.mark.parametrize("method", FAMILIES["amo"])
def test_known_count_of_sudokus(method):
    assert count("use sudoku\nboard 4 x 4", amo=method) == 288


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("board 4 x 4\nfind b: cells -> bool\nno-adjacent(b)", 1234),
        (BLACK + "exactly-k(10, black)", 0),
        (BLACK + "not exactly-k(10, black)", 512),
        (BLACK + "connected(black) and not any(black)", 1),
        (BLACK + "helper spare: cells -> 1..3\nexactly-k(1, black)", 9),
        ("board 3 x 3 without [r2c2]\nfind b: cells -> bool\nconnected(b)", 58),
        ('board """\n x x\n x .\n"""\nfind b: cells -> bool', 8),
        ('board 1 x 2\nfind v: cells -> "a" | "b" | "c"\nv[r1c1] != v[r1c2]', 6),
        ("board 2 x 2\nfind d: cells -> direction\nfor c in cells: c + d[c] in cells", 16),
        ("board 2 x 2\nfind at: cells\nfind b: cells -> bool\nb[at] and count(b) == 1", 4),
        ("board 1 x 1\nfind n: 1..0", 0),
        ("board 1 x 5\nfind b: cells -> bool\nrun-lengths(b) == digits(21)", 3),
        ("board 1 x 5\nfind b: cells -> bool\nrun-lengths(b) == sorted([2, 1])", 3),
        ("board 1 x 6\nfind b: cells -> bool\nring-lengths(b) == [1, 2]", 12),
        ('given t: cells -> text\nfind b: cells -> bool\nt = """1,3 2\n4 5,6"""', 16),
        ("board 1 x 1\nfind n: 1..200\ndef f(k) = 1 if k < 2 else k * f(k - 1)\nn < f(5)", 119),
        ("board 1 x 1\nfind n: 0..9\n2 <= n < 5", 3),
        ("board 2 x 2\nfind r: links -> bool\npath(r, r1c1, r2c2)", 2),
        ("board 2 x 2\nfind f: sides -> bool\nloop(f) and inside(f)[r1c1]", 7),
        ("board 2 x 2\nfind b: cells -> bool\nconnected(b, diagonals + directions)", 16),
        (
            BLACK + 'has-shape(black, free(shape("xx\\nx.")))'.replace('"xx\\nx."', '"""xx\nx."""'),
            16,
        ),
    ],
)
def test_counts(text, expected):
    assert count(text) == expected


def test_what_the_data_settles_makes_no_variable_and_no_clause():
    cnf = pzlc.load_model("sudoku").puzzle("4 4\n1 2 3 4\n3 4 1 2\n2 1 4 3\n4 3 2 -").cnf()
    assert (cnf.variables, len(cnf.clauses)) == (0, 0)
    assert "digit[r4c4]=1" in cnf.facts


def test_a_repeated_subexpression_is_encoded_once_and_one_way():
    rule = "(black[r1c1] and black[r1c2]) or black[{}]\n"
    cnf = pzlc.loads(BLACK + rule.format("r2c1") + rule.format("r2c2")).cnf()
    assert (cnf.variables, len(cnf.clauses)) == (10, 4)


def test_a_flag_overrides_the_models_method():
    puzzle = pzlc.loads(BLACK + "connected(black, method=lazy)")
    with pytest.raises(InputError, match="doubletree"):
        puzzle.cnf()
    assert puzzle.cnf(Options(methods={"connected": "elimination"})).clauses


def test_a_wrong_solution_is_withheld(monkeypatch):
    monkeypatch.setitem(FAMILIES["connected"], "auto", lambda formula, rule: None)
    with pytest.raises(pzlc.InternalError, match="connected"):
        pzlc.loads(
            BLACK + "black[r1c1] and black[r3c3] and count(black) == 2\nconnected(black)"
        ).solve()


@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("connected(blak)", 11, "did you mean `black`"),
        ("conected(black)", 1, "did you mean `connected`"),
        ("not connected(black)", 5, "never denied"),
        ("connected(black) => black[r1c1]", 1, "never denied"),
        ("count([connected(black)]) == 1", 1, "global rule"),
        ("connected(black, method=dubletree)", 25, "did you mean `doubletree`"),
        ("black[r1c1] + 1 == 2", 1, "count([a, b])"),
        ("black[rows]", 1, "cannot look up"),
        ("black[row(r1c1)]", 1, "`all(...)` or `any(...)`"),
        ("no-adjacent(3)", 1, "`no-adjacent` cannot be applied to (int)"),
        ("black[r4c1]", 7, "off this 3 x 3 board"),
        ("count(black) == height-width", 17, "height - width"),
        ("for c in cells black[c]", 16, "expected `:`"),
        ("count(black == 2", 6, "never closed"),
        ("black[r1c1] && black[r1c2]", 13, "write `and`"),
        ("  black[r1c1]", 3, "indentation"),
        ("find black: cells -> bool", 6, "declared twice"),
        ("find n: cells -> int", 18, "needs a range"),
        ("fnid n: cells -> bool", 6, "did you mean `find`"),
        ("let a = a + 1", 9, "in terms of itself"),
        ("def f(x) = f(x)\nf(1)", 5, "for ever"),
        ("def unused(x) = nonsense(x)", 17, "unknown name"),
        ("for n in count(black): true", 10, "cannot go through"),
        ("count(black) == 1 / 0", 17, "divide by zero"),
        ("use nowhere", 5, "no model called"),
        ("goal: black[r1c1]", 1, "at steps"),
        ("shade(r1c1)", 1, "`draw` blocks"),
        ('expect width == 4 else "four wide"', 8, "four wide"),
    ],
)
def test_errors_name_their_place_and_cause(line, column, words):
    with pytest.raises(InputError) as caught:
        pzlc.loads(BLACK + line).solve()
    assert (caught.value.span.line, caught.value.span.column) == (3, column)
    assert words in caught.value.report()
    assert "^" in caught.value.report()


def test_a_cycle_of_uses(tmp_path):
    (tmp_path / "a.pzl").write_text("use b\n")
    (tmp_path / "b.pzl").write_text("# b\nuse a\n")
    with pytest.raises(InputError, match=r"b.pzl:2:5: these files use each other"):
        pzlc.load(tmp_path / "a.pzl")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("board 100000 x 100000\nfind b: cells -> bool", "cells"),
        ("board 1 x 1\nfind n: 1..1000000000000", "domain"),
        (BLACK + "(" * 10_000 + "true" + ")" * 10_000, "nesting"),
        (BLACK + "not " * 10_000 + "true", "nesting"),
        (BLACK + "def f(n) = black[r1c1] and f(n + 1)\nf(1)", "recursion"),
        ("board 300 x 300\nfind n: cells -> 1..100000", "clauses"),
        ("board 200 x 200\nfind b: cells -> bool\nconnected(b, method=topological)", "clauses"),
    ],
    ids=lambda value: value[-20:],
)
def test_input_past_a_limit_is_refused(text, flag):
    with pytest.raises(LimitError, match=f"--max-{flag}"):
        pzlc.loads(text).count()


def test_a_limit_can_be_set():
    text = BLACK + "for a in 1..300, b in 1..300: a + b > 0"
    with pytest.raises(LimitError, match="--max-work"):
        pzlc.loads(text, limits=pzlc.Limits(work=1000)).count()
    assert pzlc.loads(text).solve().status == "solved"


@pytest.mark.parametrize("seed", range(120))
def test_narrowing_domains_loses_no_solution(seed):
    chance = random.Random(seed)
    domains = [chance.sample(range(4), chance.randint(1, 4)) for _ in range(5)]
    groups = [
        [chance.randrange(5), *chance.sample(range(5), chance.randint(1, 3))] for _ in range(2)
    ]
    groups = [group if seed % 8 == 0 else sorted(set(group)) for group in groups]
    pinned, value = chance.randrange(5), chance.randrange(4)
    rules = [f"all-different(n[{group}])" for group in groups] + [f"n[{pinned}] == {value}"]
    chance.shuffle(rules)
    text = f"board 1 x 1\nfind n: i in 0..4 -> {domains}[i + 1]\n" + "\n".join(rules)
    expected = [
        values
        for values in product(*domains)
        if values[pinned] == value and all(len({values[i] for i in g}) == len(g) for g in groups)
    ]
    found = [tuple(each["n"].values()) for each in pzlc.loads(text).solutions()]
    assert sorted(found) == sorted(expected)


def test_falling_back_from_cuts_keeps_the_solutions(monkeypatch):
    fallbacks = []
    complete = connected.complete
    monkeypatch.setattr(connected, "_PATIENCE", -3)
    monkeypatch.setattr(connected, "complete", lambda *each: fallbacks.append(complete(*each)))
    assert count(BLACK + "find on: bool\nif on: connected(black)") == 219 + 512
    assert fallbacks


def test_a_loop_goes_straight_or_turns():
    text = "board 2 x 3\nfind r: links -> bool\nloop(r)\n"
    assert (count(text + "straight(r, r1c2)"), count(text + "turns(r, r1c2)")) == (1, 2)
