"""Finds solutions by SAT, one after another, each forbidden once found."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import (
    answer_literals,
    is_truth,
    named_literals,
    open_literals,
    read_solution,
)
from pzlc.compiler.logic.literals import TRUE, Lit
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.guesses import Guesses
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver, literal_namer

_FEW_SOLUTIONS = 100


class Search(Engine):
    """`wanted` is the most solutions that will be asked for, if that is known."""

    def __init__(
        self, instance: Instance, grounded: Context, options: Options, wanted: int | None = None
    ) -> None:
        super().__init__(instance)
        self.context = grounded
        name = literal_namer(lambda: named_literals(instance.model, grounded), grounded.circuit)
        with self.stage("ground"):
            self._guesses = Guesses(instance, grounded)
        with self.stage("encode"):
            is_brief = wanted is not None and wanted <= _FEW_SOLUTIONS
            self.solver = CircuitSolver(grounded.circuit, options, name, is_brief)

    def solutions(self) -> Iterator[States]:
        if self.solver.is_decided and not self.instance.model.objective:
            self.stages["solve"] = 0.0
            yield [self._checked(self.context.circuit.true)]
            return
        if self.context.circuit.hazards:
            with self.stage("solve"):
                self.solver.refuse_hazards()
        while True:
            with self.stage("solve"):
                true = self._guesses.solve(self.solver)
            if true is None:
                return
            solved = self._checked(true)
            yield [solved]
            same = answer_literals(self.instance.model, self.context, solved.tables)
            self.solver.add([[-literal for literal in same if literal != TRUE]])

    def _checked(self, true: set[Lit]) -> Context:
        with self.stage("check"):
            return checked(self.instance, read_solution(self.instance.model, self.context, true))

    def stats(self, detailed: bool) -> dict[str, Any]:
        tables = self.context.tables
        literals = [
            literal
            for each in self.instance.model.answers
            for literal in open_literals(tables.get(each.name, {}), is_truth(each))
        ]
        return self.solver.stats(literals, detailed)

    def close(self) -> None:
        self.solver.close()
