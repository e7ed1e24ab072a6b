"""The generator's questions to a SAT solver, each with a bound on its effort.

The bounds count conflicts and rounds of cuts, not seconds, so that a seed gives the same puzzle on
a slow machine as on a fast one.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple, cast

from pzlc.authoring.generator.bench import Bench, Scene, Sketch, Solution, Values, cells_at
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.objective import cost_of, objective_value, sign_of
from pzlc.compiler.ground.tables import answer_literals, is_truth, open_literals, read_solution
from pzlc.compiler.logic.comparisons import HUGE, within
from pzlc.compiler.logic.literals import Lit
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
        self.prefer = inner.backend.prefer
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
        self, assumptions: Sequence[Lit] = (), slices: int = 4, rounds: int = 300
    ) -> set[Lit] | None:
        """As `CircuitSolver.solve`, or else `TooHard`."""
        self._effort.left, self._rounds = slices, rounds
        return self.inner.solve(assumptions)

    def core(self) -> list[Lit]:
        return cast("list[Lit]", self.inner.backend.core())


def grounded(bench: Bench, values: Values, solution: Solution) -> Scene:
    """The rules. With an objective, a rival must also be as good as the solution."""
    instance = bench.instance(values)
    context = ground(instance).context
    if objective := bench.model.objective:
        cost = sign_of(objective) * (objective_value(instance, instance.context(solution)) or 0)
        circuit = context.circuit
        circuit.require(within(circuit, cost_of(instance, objective, context), -HUGE, cost))
    return Scene(instance, context)


def solutions_of(bench: Bench, values: Values, most: int) -> list[Solution] | None:
    """Up to so many solutions, or None if that is too hard."""
    found: list[Solution] = []
    try:
        context = ground(bench.instance(values)).context
        with closing(Solver(context, bench.options)) as solver:
            while len(found) < most and (true := solver.solve(slices=2)):
                found.append(read_solution(bench.model, context, true))
                solver.add([[-each for each in answer_literals(bench.model, context, found[-1])]])
    except LimitError:
        raise
    except (InputError, TooHard):
        return None
    return found


class Doubt(NamedTuple):
    """Some other solutions, and how many values they have that the meant one lacks."""

    rivals: list[Solution]
    size: int


def doubt_of(
    bench: Bench, values: Values, solution: Solution, enough: bool = False
) -> Doubt | None:
    """None if it is too hard to tell. With `enough`, one rival will do."""
    model = bench.model
    try:
        context = grounded(bench, values, solution).context
    except LimitError:
        raise
    except InputError:
        return None
    unseen: list[Lit] = []
    for unknown in model.answers:
        literals = [*map(Lit, open_literals(context.tables[unknown.name], is_truth(unknown)))]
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


def is_unique(bench: Bench, sketch: Sketch) -> bool:
    """Whether a sketch's solution plainly has no rival."""
    doubt = doubt_of(bench, sketch.values, sketch.solution, enough=True)
    return doubt is not None and not doubt.rivals


def differing(bench: Bench, a: Solution, b: Solution) -> list[Cell]:
    cells: set[Cell] = set()
    for unknown in bench.model.answers:
        other = b[unknown.name]
        for place, value in a[unknown.name].items():
            if other.get(place, value) != value:
                cells |= cells_at(place)
    height, width = bench.size
    return sorted(c for c in cells if 0 < c.row <= height and 0 < c.column <= width)
