"""`minimize` and `maximize` keep just the solutions that listing them all shows to be best."""

import json
import random
from itertools import combinations, product, starmap
from operator import lt, mul

import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import pzlc
from pzlc.dsl.diagnostics import TimeLimitError

KINGS = "board 4 x 4\nfind king: cells -> bool\nno-touching(king)\nmaximize: count(king)\n"


def random_case(seed):
    """A model, its best value, and the solutions that have it."""
    chance = random.Random(seed)
    weights = [chance.choice([-70, -3, -1, 0, 1, 1, 2, 25]) for _ in range(5)]
    total, pick = chance.randint(3, 9), chance.choice([min, max])
    number, value = [
        (f"sum(w * n for w, n in zip({weights}, line))", lambda x: sum(map(mul, weights, x))),
        ("count(a < b for a, b in pairs(line))", lambda x: sum(starmap(lt, combinations(x, 2)))),
        ("max(line) - min(line) + line[1] * line[5]", lambda x: max(x) - min(x) + x[0] * x[4]),
        ("sum(n for n in line if n != 2)", lambda x: sum(n for n in x if n != 2)),
    ][seed % 4]
    text = (
        "board 1 x 5\nfind digit: cells -> 0..3\nlet line = digit[cells]\n"
        f"sum(line) == {total}\nfor a, b in windows(line, 2): a != b\n"
        f"{pick.__name__}imize: {number}"
    )
    lines = product(range(4), repeat=5)
    allowed = [x for x in lines if sum(x) == total and all(map(int.__ne__, x, x[1:]))]
    best = pick(map(value, allowed))
    return text, best, [x for x in allowed if value(x) == best]


@pytest.mark.parametrize("seed", range(24))
def test_whole_sets_of_best_solutions(seed):
    text, best, expected = random_case(seed)
    options = pzlc.Options(solver=["auto", "auto", "cdcl"][seed % 3])
    result = pzlc.loads(text).solve(options, limit=None)
    assert sorted(tuple(each["digit"].values()) for each in result.solutions) == expected
    assert result.to_json()["objective"] == best
    assert pzlc.loads(text).prove().status == ("multiple" if expected[1:] else "unique")


@pytest.mark.parametrize("seed", range(8))
def test_a_maxsat_solver_finds_the_same_best(cli, tmp_path, seed):
    text, best, _ = random_case(seed)
    (tmp_path / "a.pzl").write_text(text)
    assert cli("compile", "a.pzl", "-o", "a.wcnf").status == 0
    with RC2(WCNF(from_file="a.wcnf")) as solver:
        model = solver.compute()
    bits = "".join("01"[each > 0] for each in model)
    written = bits if seed < 4 else " ".join(map(str, model))
    for verdict, status, code in (("OPTIMUM FOUND", "solved", 0), ("SATISFIABLE", "unknown", 4)):
        (tmp_path / "out").write_text(f"o 1\ns {verdict}\nv {written}\n")
        ran = cli("decode", "a.wcnf", "out", "--format", "json")
        found = json.loads(ran.out)
        assert (found["objective"], found["status"], ran.status) == (best, status, code)


def test_count_counts_the_best():
    assert pzlc.loads(KINGS).count() == 79


def test_a_limit_leaves_the_best_so_far():
    def stop(best, bound):
        assert best <= 4 < bound
        raise TimeLimitError("time is up")

    result = pzlc.loads(KINGS).solve(on_progress=stop)
    assert (result.status, len(result.solutions)) == ("unknown", 1)
    assert result.objective == sum(result.solutions[0]["king"].values())


def test_no_solution_has_no_objective():
    result = pzlc.loads(KINGS + "count(king) == 5").solve()
    assert (result.status, result.objective) == ("unsolvable", None)


def test_a_file_replaces_the_objective_of_one_that_it_uses(cli, tmp_path):
    (tmp_path / "kings.pzl").write_text(KINGS)
    (tmp_path / "few.pzl").write_text("use kings\nany(king)\nminimize: count(king)\n")
    assert cli("count", "few.pzl").out == "16\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (KINGS + "minimize: 1", "one objective"),
        ("board 1 x 1\nfind on: cells -> bool\nminimize: on", "needs a number"),
        ("board 1 x 1\nfind n: 0..2 at steps\nminimize: n", "with steps"),
        ("board 1 x 1\nfind n: 0..2\nminimize: 4 / n", "divide by zero"),
    ],
)
def test_errors_stand_at_the_objective(text, message):
    with pytest.raises(pzlc.InputError, match=message) as caught:
        pzlc.loads(text).count()
    assert caught.value.span.line == text.count("\n") + 1
