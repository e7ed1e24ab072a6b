"""Finds solutions by SAT, one after another, each forbidden once found."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from pzlc.compiler.constraints import TRUE
from pzlc.compiler.context import Context
from pzlc.compiler.instance import Instance, is_truth
from pzlc.compiler.tables import open_literals, table_literals
from pzlc.solvers.engine import Engine, States
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver


class Search(Engine):
    def __init__(self, instance: Instance, grounded: Context, options: Options) -> None:
        super().__init__()
        self.instance = instance
        self.context = grounded
        with self.stage("encode"):
            self.solver = CircuitSolver(grounded.circuit, options, self._name)

    @cached_property
    def _names(self) -> dict[int, str]:
        return {literal: name for name, literal in self.instance.named_literals(self.context)}

    def _name(self, literal: int) -> str:
        if literal in self._names:
            return self._names[literal]
        return (
            f"not {self._name(-literal)}"
            if literal < 0 or -literal in self._names
            else f"#{literal}"
        )

    def solutions(self) -> Iterator[States]:
        instance, tables = self.instance, self.context.tables
        while True:
            with self.stage("solve"):
                true = self.solver.solve()
            if true is None:
                return
            with self.stage("check"):
                solution = instance.read(self.context, true)
                solved = instance.checked(solution)
            yield [solved]
            same = [
                literal
                for each in instance.model.answers
                for literal in table_literals(
                    tables[each.name], is_truth(each), solution[each.name]
                )
            ]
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
