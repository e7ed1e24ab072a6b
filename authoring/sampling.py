"""Draws a random solution of some rules, by wishing for random values one after another."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from random import Random
from typing import Any

from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import answer_literals, is_truth, read_solution
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl import model as m
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

# A wish that takes more rounds of cuts than this is dropped: refuting it could take very long.
_ROUNDS_A_WISH = 30
# The share of links or sides wished for. The rules fill in the rest of a line.
_LINE_SHARE = 0.35
Solution = dict[str, Table]


class Sampler:
    def __init__(self, instance: Instance, rules: Sequence[m.Unit], options: Options) -> None:
        self.instance = instance
        self.context: Context = instance.context()
        for rule in rules if declare(instance, self.context) else ():
            instance.demand(rule, self.context)
        self.solver = CircuitSolver(self.context.circuit, options)

    def draw(
        self,
        random: Random,
        density: float,
        earlier: Solution | None = None,
        is_free: Callable[[Any], bool] = lambda place: True,
    ) -> Solution | None:
        """A solution; with an `earlier` one, the same as that but at the places that are free."""
        answers, tables = self.instance.model.answers, self.context.tables
        granted: list[int] = []
        if earlier:
            kept = {
                name: {place: value for place, value in table.items() if not is_free(place)}
                for name, table in earlier.items()
            }
            granted = answer_literals(self.instance.model, self.context, kept)
        true = self.solver.solve(granted)
        if true is None:
            return None

        def wish(literal: int) -> bool:
            nonlocal true
            assert true is not None
            found = (
                true if literal in true else self.solver.solve([*granted, literal], _ROUNDS_A_WISH)
            )
            if found is not None:
                true = found
                granted.append(literal)
            return found is not None

        for unknown in answers:
            entries = [entry for place, entry in tables[unknown.name].items() if is_free(place)]
            random.shuffle(entries)
            if is_truth(unknown):
                is_line = unknown.type.kind == "map" and unknown.type.parts[0].kind in (
                    "link",
                    "side",
                )
                # Rounding at random keeps the share right in a small patch too.
                wanted = int(len(entries) * (_LINE_SHARE if is_line else density) + random.random())
                for literal in entries:
                    if wanted > 0:
                        wanted -= wish(literal)
                    elif not is_line:
                        wish(-literal)
            for entry in entries:
                if type(entry) is Choice:
                    any(map(wish, random.sample(list(entry.options.values()), len(entry.options))))
        return read_solution(self.instance.model, self.context, true)

    def close(self) -> None:
        self.solver.close()
