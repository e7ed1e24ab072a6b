"""One suite over every back end, and our own solvers against CaDiCaL."""

import os
import random
import shlex
import sys
import tempfile
import threading
from contextlib import closing
from itertools import combinations, product
from types import SimpleNamespace

import pytest
from conftest import ROOT
from pysat.solvers import Cadical195, Glucose42, Solver

import pzlc
from pzlc.dsl.limits import Deadline
from pzlc.solvers import native, partners, programs, pysat_program
from pzlc.solvers.backends import HEURISTICS, RESTARTS, SOLVERS, open_backend
from pzlc.solvers.cdcl import luby
from pzlc.solvers.dimacs import write_clauses
from pzlc.solvers.interface import SolverSetup
from pzlc.solvers.pysat_backend import Incremental

OUTSIDE = "external:" + shlex.join([sys.executable, pysat_program.__file__, "Minisat22"])
EVERY = [name for name in SOLVERS if name not in ("dlx", "external:COMMAND")] + [OUTSIDE]
OURS = [("dpll", each, None) for each in HEURISTICS] + [*product(["cdcl"], HEURISTICS, RESTARTS)]
every_solver = pytest.mark.parametrize("solver", EVERY, ids=lambda name: name.split(":")[0])


def pigeonhole(holes):
    seat = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seat + [[-a, -b] for hole in zip(*seat) for a, b in combinations(hole, 2)]


def near_threshold(chance, size):
    variables = range(1, size + 1)
    return [
        [v * chance.choice((1, -1)) for v in chance.sample(variables, 3)]
        for _ in range(round(4.3 * size))
    ]


@every_solver
def test_adding_and_assuming(solver):
    with closing(open_backend(SolverSetup(solver))) as backend:
        backend.add([(1, 2), [-1, 5, 5], [3, -3]])
        model = backend.solve([-2], Deadline())
        assert [abs(literal) for literal in model] == [1, 2, 3, 4, 5] and {1, 5} <= set(model)
        assert backend.solve([3, -2, -5], Deadline()) is None
        assert {-2, -5} <= set(backend.core())
        backend.add([[-5]])
        assert 2 in backend.solve([], Deadline())
        backend.add([[]])
        assert backend.solve([], Deadline()) is None


@every_solver
def test_counting_with_a_lazy_rule(solver):
    puzzle = pzlc.loads("board 1 x 3\nfind b: cells -> bool\nconnected(b) and b[r1c1]")
    assert puzzle.count(pzlc.Options(solver=solver)) == 3


@every_solver
def test_a_time_limit_ends_a_hopeless_search(solver):
    with closing(open_backend(SolverSetup(solver))) as backend:
        backend.add(near_threshold(random.Random(1), 900))
        with pytest.raises(pzlc.LimitError, match="--timeout"):
            backend.solve([], Deadline(0.05))


@pytest.mark.parametrize(("solver", "heuristic", "restarts"), OURS)
def test_ours_agree_with_cadical(solver, heuristic, restarts):
    chance = random.Random(f"{solver} {heuristic} {restarts}")
    setup = SolverSetup(solver, 1, heuristic, restarts)
    for clauses in [
        pigeonhole(5),
        *(near_threshold(chance, chance.randint(5, 30)) for _ in range(100)),
    ]:
        backend = open_backend(setup)
        backend.add(clauses)
        with Solver("cadical195", bootstrap_with=clauses) as judge:
            for assumed in ([1, -2], []):
                model = backend.solve(assumed, Deadline())
                assert (model is not None) == judge.solve(assumed)
                if model is not None:
                    assert set(assumed) <= set(model) and not any(
                        map(set(model).isdisjoint, clauses)
                    )


def test_cdcl_stays_right_after_restarts_and_deleting_clauses():
    backend = open_backend(SolverSetup("cdcl", restarts="luby"))
    backend.add(pigeonhole(7))
    assert backend.solve([], Deadline()) is None
    assert backend.counters()["conflicts"] > 2000 and backend.counters()["restarts"] > 0


def test_the_luby_sequence():
    assert [luby(n) for n in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


@pytest.mark.parametrize("heuristic", HEURISTICS)
def test_a_seeded_search_repeats_and_speaks_in_names(heuristic):
    def traced():
        lines = []
        options = pzlc.Options(
            solver="cdcl",
            heuristic=heuristic,
            seed=3,
            trace=lines.append,
            methods={"runs": "block"},
        )
        return pzlc.load(ROOT / "examples/nonogram.pzl").solve(options, unique=True).status, lines

    assert traced() == traced() and traced()[0] == "unique"
    lines = []
    options = pzlc.Options(solver="cdcl", heuristic=heuristic, trace=lines.append)
    pzlc.loads("board 1 x 2\nfind black: cells -> bool\nany(black)").solve(options)
    assert lines[0].startswith("decide not black[r1c")


def outside(tmp_path, code):
    (tmp_path / "solver.py").write_text(code)
    return pzlc.Options(
        solver="external:" + shlex.join([sys.executable, str(tmp_path / "solver.py")])
    )


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("import sys; sys.exit('out of luck')", "out of luck"),
        ("print('hello')", "no line `s SATISFIABLE`"),
        ("print('s SATISFIABLE'); print('v 1 two 0')", "`two` is not a literal"),
        ("print('s SATISFIABLE'); print('v 1 2')", "cut short"),
        ("print('s SATISFIABLE'); print('v 0')", "breaks a clause"),
        ("print('s UNKNOWN')", "no verdict"),
    ],
)
def test_a_faulty_program_is_a_clear_error(tmp_path, code, words):
    with pytest.raises(pzlc.SolverError, match=words):
        pzlc.load(ROOT / "examples/context.pzl").solve(outside(tmp_path, code))


def test_a_missing_program():
    with pytest.raises(pzlc.SolverError, match="cannot start `no-such-solver`"):
        pzlc.load(ROOT / "examples/context.pzl").solve(
            pzlc.Options(solver="external:no-such-solver")
        )


def test_a_timeout_leaves_no_process_and_no_file(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    record = tmp_path / "pid"
    code = f"import os, time\nopen({str(record)!r}, 'w').write(str(os.getpid()))\ntime.sleep(60)"
    options = pzlc.Options(solver=outside(tmp_path, code).solver, timeout=1.5)
    assert pzlc.load(ROOT / "examples/context.pzl").solve(options).status == "unknown"
    assert not list((tmp_path / "scratch").iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int(record.read_text()), 0)


@every_solver
def test_formulas_with_nothing_in_them(cli, tmp_path, solver):
    for text, printed in (("0 0", "v 0"), ("2 0", "v -1 -2 0"), ("0 1\n0", "s UNSATISFIABLE")):
        (tmp_path / "f.cnf").write_text(f"p cnf {text}\n")
        assert cli("solve", "f.cnf", "--solver", solver, "--stats").out.endswith(f"{printed}\n")


@pytest.mark.parametrize("change", ["renamed", "other arguments", "other meaning"])
@pytest.mark.parametrize(
    ("kind", "adding", "limit"),
    [(Cadical195, "cadical195_add_cl", None), (Glucose42, "glucose421_add_cl", 9)],
)
def test_pysats_private_parts_may_change(monkeypatch, change, kind, adding, limit):
    """PySAT itself keeps its extension; it is we who find something else under that name."""
    stand_in = SimpleNamespace()
    if change != "renamed":
        vars(stand_in).update(vars(sys.modules["pysolvers"]))
        setattr(stand_in, adding, abs if change == "other arguments" else lambda *_: None)
    monkeypatch.setitem(sys.modules, "pysolvers", stand_in)
    monkeypatch.setattr(native, "working", native.working.__wrapped__)
    search = kind.solve_limited
    threads = set()

    def wrapped(*arguments):
        threads.add(threading.current_thread())
        return search(*arguments)

    monkeypatch.setattr(kind, "solve_limited", wrapped)
    result = pzlc.loads("board 1 x 3\nfind b: cells -> bool\nany(b)").solve(limit=limit)
    assert len(result.solutions) == 7
    assert threads and threading.main_thread() not in threads


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (r"C:\tools\cadical.exe -q", [r"C:\tools\cadical.exe", "-q"]),
        (r'"C:\Program Files\k.exe" --in="a b"', [r"C:\Program Files\k.exe", "--in=a b"]),
        (r"\\host\O'Brien\s.exe 'a b'", [r"\\host\O'Brien\s.exe", "a b"]),
    ],
)
def test_a_command_on_windows(monkeypatch, command, words):
    monkeypatch.setattr(programs, "sys", SimpleNamespace(platform="win32"))
    assert programs.split_command(command) == words
    with pytest.raises(pzlc.InputError, match="quotation"):
        programs.split_command(command + ' "')


def test_a_path_needs_no_quotes_and_a_straggler_holds_nothing_up(tmp_path):
    script = tmp_path / "my solver's \\ name"
    script.write_text("#!/bin/sh\nsleep 600 &\necho s UNSATISFIABLE\n")
    script.chmod(0o755)
    options = pzlc.Options(solver=f"external:{script}", timeout=60)
    assert pzlc.load(ROOT / "examples/context.pzl").solve(options).status == "unsolvable"


def test_solving_dimacs(cli, tmp_path):
    (tmp_path / "f.cnf").write_text("c a comment\np cnf 4 3\n1 -2\n 0 2 0\n-1 3 0\n%\n0\n")
    assert vars(cli("solve", "f.cnf")) == {
        "status": 10,
        "out": "s SATISFIABLE\nv 1 2 3 -4 0\n",
        "err": "",
    }
    (tmp_path / "f.cnf").write_text(write_clauses(12, pigeonhole(3)))
    result = cli("solve", "f.cnf", "--solver", "dpll", "--stats")
    assert result.status == 20 and result.out.startswith("c decisions: ")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p cnf 2 2\n1 2 0\n", "says 2 clauses, but there are 1"),
        ("p cnf 2 1\n1 3 0\n", "says 2 variables, but this line has 3"),
        ("1 2 0\n", "expected the header"),
        ("p cnf 2 1\n1 x 0\n", "f.cnf:2:3"),
    ],
)
def test_faulty_dimacs(cli, tmp_path, text, words):
    (tmp_path / "f.cnf").write_text(text)
    result = cli("solve", "f.cnf")
    assert result.status == 2 and words in result.err


@pytest.mark.parametrize("stuck", ["glucose421", "cadical195"])
def test_either_partner_finishes_what_the_other_cannot(monkeypatch, stuck):
    attempt = Incremental.attempt

    def unless_stuck(solver, assumed):
        return None if solver._solver.prefix == stuck else attempt(solver, assumed)

    monkeypatch.setattr(Incremental, "attempt", unless_stuck)
    monkeypatch.setattr(partners, "_HEAD_START", -0.001)
    puzzle = pzlc.loads("board 2 x 3\nfind b: cells -> bool\nconnected(b)\nprefer: b[r1c1]")
    result = puzzle.solve(limit=100, detailed=True)
    # A 2x3 board has 40 connected sets of cells, and the empty one.
    assert len({each.answer for each in result.solutions}) == len(result.solutions) == 41
    assert result.stats["propagations"] > 0
