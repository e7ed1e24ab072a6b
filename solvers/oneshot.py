"""Solvers that answer one question and stop: outside programs, and some of PySAT's.

Each call hands over all the clauses again, with the assumptions as units, to a process of its own
that can be ended at any moment.
"""

from __future__ import annotations

import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from pzlc.dsl.diagnostics import InputError, SolverError, Source
from pzlc.dsl.limits import Deadline
from pzlc.solvers.dimacs import read_counters, read_solver_output, write_clauses
from pzlc.solvers.programs import run_program, split_command

_VERDICTS = (0, 10, 20)


class OneShot:
    def __init__(self, name: str, command: Sequence[str]) -> None:
        self._name = name
        self._command = command
        self._clauses: list[Sequence[int]] = []
        self._assumed: list[int] = []
        self._counters: Counter[str] = Counter()

    def add(self, clauses: Iterable[Sequence[int]]) -> None:
        self._clauses += clauses

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        self._assumed = list(assumptions)
        clauses = self._clauses + [(literal,) for literal in assumptions]
        if not all(clauses):
            return None
        top = max((abs(literal) for clause in clauses for literal in clause), default=0)
        with tempfile.TemporaryDirectory(prefix="pzlc-") as folder:
            path = Path(folder, "formula.cnf")
            path.write_text(write_clauses(top, clauses), encoding="ascii")
            output = Source(f"output of {self._name}", self._run(path, deadline))
        try:
            model = read_solver_output(output)
        except InputError as error:
            raise SolverError(error.message, error.span, error.hint) from None
        self._counters.update(read_counters(output))
        if model is None:
            return None
        given = set(model)
        model = [variable if variable in given else -variable for variable in range(1, top + 1)]
        if any(map(set(model).isdisjoint, clauses)):
            raise SolverError(f"{self._name} gave a model that breaks a clause of the formula")
        return model

    def _run(self, path: Path, deadline: Deadline) -> str:
        process = run_program([*self._command, str(path)], str(path.parent), deadline)
        if process.returncode not in _VERDICTS:
            said = process.stderr.decode(errors="replace").strip().splitlines()
            hint = f"it said: {said[-1][:200]}" if said else None
            raise SolverError(f"{self._name} failed with status {process.returncode}", hint=hint)
        return process.stdout.decode(errors="replace")

    def core(self) -> list[int]:
        return self._assumed

    def prefer(self, literals: Sequence[int]) -> None:
        """The format has no way to say this."""

    def counters(self) -> dict[str, int]:
        return dict(self._counters)

    def close(self) -> None:
        self._clauses = []


def external(command: str) -> OneShot:
    words = split_command(command)
    if not words:
        raise InputError("`external:` needs a command", hint="as in --solver external:cadical")
    return OneShot(f"`{words[0]}`", words)


def in_own_process(name: str, class_name: str) -> OneShot:
    script = str(Path(__file__).with_name("pysat_program.py"))
    return OneShot(name, [sys.executable, script, class_name])
