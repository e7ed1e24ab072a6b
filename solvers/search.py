"""Finds solutions by SAT, one after another, each forbidden once found."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance, is_truth
from pzlc.compiler.ground.tables import open_literals
from pzlc.compiler.logic.constraints import TRUE
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver, literal_namer


class Search(Engine):
    def __init__(self, instance: Instance, grounded: Context, options: Options) -> None:
        super().__init__(instance)
        self.context = grounded
        name = literal_namer(lambda: instance.named_literals(grounded), grounded.circuit)
        with self.stage("encode"):
            self.solver = CircuitSolver(grounded.circuit, options, name)

    def solutions(self) -> Iterator[States]:
        instance = self.instance
        while True:
            with self.stage("solve"):
                true = self.solver.solve()
            if true is None:
                return
            with self.stage("check"):
                solution = instance.read(self.context, true)
                solved = instance.checked(solution)
            yield [solved]
            same = instance.answer_literals(self.context, solution)
            self.solver.add([[-literal for literal in same if literal != TRUE]])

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
