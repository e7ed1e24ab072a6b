"""The generator's questions to a SAT solver, each with a bound on its effort.

The bounds count conflicts and rounds of cuts, not seconds, so that a seed gives the same puzzle on
a slow machine as on a fast one.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

from pzlc.authoring.generator.bench import Bench, Solution, Values, cells_at
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.tables import answer_literals, is_truth, open_literals, read_solution
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.dsl.limits import Deadline
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver

# Once a rival is known, how many more rounds of the solver may go on finding others.
_ROUNDS_FOR_MORE = 24


class TooHard(Exception):
    """A question has used up its effort."""


class _Effort(Deadline):
    """A solver looks at the clock after each slice of conflicts, and each round of cuts."""

    def __init__(self, clock: Deadline) -> None:
        super().__init__()
        self.clock, self.left = clock, float("inf")

    def check(self) -> None:
        self.clock.check()
        self.left -= 1
        if self.left < 0:
            raise TooHard


class Solver:
    def __init__(self, context: Context, options: Options) -> None:
        self.inner = inner = CircuitSolver(context.circuit, options)
        self.add, self.close = inner.add, inner.close
        self.core, self.prefer = inner.backend.core, inner.backend.prefer
        self._effort = effort = _Effort(context.circuit.deadline)
        search = inner.backend.solve

        def bounded(assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
            self._rounds -= 1
            if self._rounds < 0:
                raise TooHard
            effort.left += 1
            return search(assumptions, effort)

        inner.backend.solve = bounded  # type: ignore[method-assign]
        self._rounds = 0

    def solve(
        self, assumptions: Sequence[int] = (), slices: int = 4, rounds: int = 300
    ) -> set[int] | None:
        """As `CircuitSolver.solve`, or else `TooHard`."""
        self._effort.left, self._rounds = slices, rounds
        return self.inner.solve(assumptions)


class Doubt(NamedTuple):
    """Some other solutions, and how many values they have that the meant one lacks."""

    rivals: list[Solution]
    size: int


def doubt_of(bench: Bench, values: Values, solution: Solution, enough: bool = False) -> Doubt | None:
    """None if it is too hard to tell. With `enough`, one rival will do."""
    model = bench.model
    try:
        context = ground(bench.instance(values)).context
    except LimitError:
        raise
    except InputError:
        return None
    unseen = []
    for unknown in model.answers:
        literals = open_literals(context.tables[unknown.name], is_truth(unknown))
        unseen += literals + [-each for each in literals] * is_truth(unknown)
    meant = set(answer_literals(model, context, solution))
    unseen = [literal for literal in unseen if literal not in meant]
    rivals, total = list[Solution](), len(unseen)
    with closing(Solver(context, bench.options)) as solver:
        last = None
        while last is None or (solver.inner.rounds < last and not enough):
            solver.add([unseen])
            try:
                true = solver.solve(slices=0, rounds=_ROUNDS_FOR_MORE) if rivals else solver.solve()
            except TooHard:
                if not rivals:
                    return None
                break
            if true is None:
                break
            rivals.append(read_solution(model, context, true))
            unseen = [literal for literal in unseen if literal not in true]
            last = last or solver.inner.rounds + _ROUNDS_FOR_MORE
    return Doubt(rivals, total - len(unseen))


def only_solution(bench: Bench, values: Values) -> Solution | None:
    """The solution, if there is plainly just one."""
    try:
        context = ground(bench.instance(values)).context
        with closing(Solver(context, bench.options)) as solver:
            if (true := solver.solve(slices=2)) is None:
                return None
            solution = read_solution(bench.model, context, true)
            solver.add([[-each for each in answer_literals(bench.model, context, solution)]])
            return solution if solver.solve(slices=2) is None else None
    except LimitError:
        raise
    except (InputError, TooHard):
        return None


def differing(bench: Bench, a: Solution, b: Solution) -> list[Cell]:
    cells: set[Cell] = set()
    for unknown in bench.model.answers:
        other = b[unknown.name]
        for place, value in a[unknown.name].items():
            if other.get(place, value) != value:
                cells |= cells_at(place)
    height, width = bench.size
    return sorted(c for c in cells if 0 < c.row <= height and 0 < c.column <= width)
