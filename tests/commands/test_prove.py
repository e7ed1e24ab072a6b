"""`pzlc prove`, judged by an outside checker."""

import json
from pathlib import Path

import pytest
from conftest import ROOT
from dratify import check_proof, parse_dimacs
from pysat.solvers import Solver

import pzlc
from pzlc.authoring import prove
from pzlc.solvers.selection import open_engine

BITS = "board 1 x 3\nfind b: cells -> bool\n"
PIGEONS = "board 1 x 6\nfind hole: cells -> 1..5\nfor a, b in pairs(cells): hole[a] != hole[b]"
WALK = """\
board 1 x 4
find here: cells -> bool at steps
exactly-k(1, here[cells])
for c in cells: next(here)[c] => any(here[adjacent(c)])
start: here[r1c1]
goal: here[r1c4]
"""


def accepted(cnf, drat):
    result = check_proof(parse_dimacs(cnf), drat)
    return result.ok and result.reached_empty


def is_satisfiable(clauses):
    with Solver("minisat22", bootstrap_with=clauses) as solver:
        return solver.solve()


@pytest.mark.parametrize("name", ["sudoku", "context", "yajilin", "masyu", "fillomino", "nonogram"])
def test_a_unique_puzzle(cli, name):
    assert cli("prove", f"examples/{name}.pzl", "-o", "out/proof").status == 0
    answer, cnf, drat = (
        Path("out/proof", each).read_text() for each in ("answer.txt", "unique.cnf", "unique.drat")
    )
    assert answer == cli("run", f"examples/{name}.pzl", "--format", "grid").out
    assert accepted(cnf, drat)
    # The last clause is all that stands between the formula and the answer.
    Path("open.cnf").write_text(without_last_clause(cnf))
    assert not accepted(without_last_clause(cnf), drat)
    Path("model").write_text(cli("solve", "open.cnf").out)
    assert cli("decode", "open.cnf", "model", "--format", "grid").out == answer


def without_last_clause(cnf):
    comments, _, rest = cnf.rpartition("\np cnf ")
    header, *clauses = rest.splitlines()
    return "\n".join([comments, f"p cnf {header.split()[0]} {len(clauses) - 1}", *clauses[:-1], ""])


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (PIGEONS, "unsolvable"),
        (BITS + "1 == 2", "unsolvable"),
        (BITS + "all(b) and not b[r1c1]", "unsolvable"),
        ("board 1 x 1\nfind n: cells -> 1..0", "unsolvable"),
        (BITS + "all(b)", "unique"),
        (BITS + "b[r1c1]\nb[r1c1] => b[r1c2]\nb[r1c2] => not b[r1c3]", "unique"),
        (BITS + "helper free: cells -> bool\nall(b)\nany(free)", "unique"),
        (BITS + "count(b) == 2\nconnected(b, method=lazy)\nb[r1c1] xor b[r1c2] => false", "unique"),
        ("board 1 x 3\nfind n: cells -> 1..3\nn[r1c1] < n[r1c2] and n[r1c2] < n[r1c3]", "unique"),
        (WALK, "unique"),
    ],
)
def test_small_models(text, status):
    proof = pzlc.loads(text).prove()
    assert proof.status == status and accepted(proof.cnf.dimacs(), proof.drat)
    assert not is_satisfiable(proof.cnf.clauses) and all(proof.cnf.clauses)
    assert status == "unsolvable" or is_satisfiable(proof.cnf.clauses[:-1])


def test_a_tampered_proof_fails():
    proof = pzlc.loads(PIGEONS).prove()
    cnf, lines = proof.cnf.dimacs(), proof.drat.splitlines()
    assert len(lines) > 20
    for tampered in (["0"], lines[len(lines) // 2 :], ["1 0", "-1 0", "0"], lines[:5]):
        assert not accepted(cnf, "\n".join(tampered))


def test_a_lazy_flag_serves_only_the_search():
    options = pzlc.Options(methods={"loop": "lazy"})
    proof = pzlc.load(ROOT / "examples/masyu.pzl").prove(options)
    assert accepted(proof.cnf.dimacs(), proof.drat) and "lazy" in proof.notes[0]


def test_a_plan_is_proved_one_length_at_a_time():
    walk = pzlc.loads(WALK)
    assert walk.prove().steps == 3
    statuses = [walk.prove(steps=n).status for n in range(6)]
    assert statuses == ["unsolvable"] * 3 + ["unique", "unsolvable", "multiple"]
    with pytest.raises(pzlc.InputError, match="--steps"):
        pzlc.loads(WALK + "not here[r1c2]").prove()


def test_statuses_and_files(cli):
    Path("p.pzl").write_text(BITS)
    assert cli("prove", "p.pzl", "-o", "proof").status == 3 and not Path("proof").exists()
    Path("p.pzl").write_text(BITS + "all(b)")
    assert "compiling alone" in cli("prove", "p.pzl", "-o", "proof").err
    Path("p.pzl").write_text(PIGEONS)
    result = cli("prove", "p.pzl", "-o", "proof", "--format", "json")
    assert (result.status, json.loads(result.out)["status"]) == (1, "unsolvable")
    assert Path("proof/answer.txt").read_text() == ""
    assert cli("prove", "p.pzl", "-o", "proof", "--timeout", "1e-9").status == 4
    assert "is a file" in cli("prove", "p.pzl", "-o", "proof/answer.txt").err
    Path("answer.txt").write_text("1 1\n1\n1")
    assert "also an input" in cli("prove", "nonogram", "answer.txt", "-o", ".").err


def test_a_formula_that_disagrees_with_the_search_is_not_proved(monkeypatch):
    other = pzlc.loads(BITS + "not any(b)")._instance()
    monkeypatch.setattr(prove, "open_engine", lambda _, options: open_engine(other, options))
    for rule in ("all(b)", "any(b)", "1 == 2"):
        with pytest.raises(pzlc.InternalError, match="disagree"):
            pzlc.loads(BITS + rule).prove()
