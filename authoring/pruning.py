"""Takes clues away from a puzzle for as long as it keeps just one solution."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from typing import Any

from pzlc.authoring.sampling import Solution
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import answer_literals
from pzlc.dsl import model as m
from pzlc.solvers.options import Options
from pzlc.solvers.refinement import CircuitSolver
from pzlc.solvers.selection import open_engine

Values = Mapping[str, Any]
# Clues that go or stay together: a given's name, and its places.
Orbit = tuple[str, Sequence[Any]]


def two_solutions(instance: Instance, options: Options) -> list[Context]:
    with closing(open_engine(instance, options)) as engine:
        return [states[0] for states in islice(engine.solutions(), 2)]


def without(values: Values, orbit: Orbit, plain: Mapping[Any, Any] | None = None) -> dict[str, Any]:
    """The data with some clues gone, or turned into the `plain` tokens that they began as."""
    name, places = orbit
    if plain:
        return {**values, name: values[name] | {place: plain[place] for place in places}}
    return {**values, name: {p: token for p, token in values[name].items() if p not in places}}


@contextmanager
def holding_only(
    instance: Instance, context: Context, given: m.Binding, clues: Values
) -> Iterator[list[m.Unit]]:
    """The rules of a separable given, while it holds only these clues."""
    rules = [rule for rule in instance.rules if given in rule.needs]
    for rule in rules:
        instance.prepare(rule.needs, context)
    blank, memo = context.slots[given.position], context.memo
    context.slots[given.position], context.memo = clues, {}
    yield rules
    context.slots[given.position], context.memo = blank, memo


def prune_with_selectors(
    blank: Instance, values: Values, orbits: Sequence[Orbit], solution: Solution, options: Options
) -> Values:
    """De Waart's method: one solver that forbids the solution, and a selector for each clue.

    `blank` is the puzzle without any of the clues in question.
    """
    context, model = ground(blank).context, blank.model
    givens = {binding.name: binding for binding in model.bindings}
    selectors = list(context.circuit.variables(len(orbits)))
    for selector, (name, places) in zip(selectors, orbits):
        clues = {blank.key_of(name, place): values[name][place] for place in places}
        with holding_only(blank, context, givens[name], clues) as rules:
            for rule in rules:
                blank.demand(rule, context, (-selector,))
    same = answer_literals(blank.model, context, solution)
    with closing(CircuitSolver(context.circuit, options)) as solver:
        solver.add([[-literal for literal in same]])
        needed = set(selectors)
        for position, (selector, orbit) in enumerate(zip(selectors, orbits)):
            # A clue that the last refutation did without needs no question of its own.
            goes = selector not in needed
            if not goes and solver.solve(selectors[:position:-1]) is None:
                goes, needed = True, set(solver.backend.core())
            solver.add([[-selector if goes else selector]])
            if goes:
                values = without(values, orbit)
    return values


def prune_by_solving(
    values: Values, orbits: Sequence[Orbit], layout: Values, is_unique: Callable[[Values], bool]
) -> Values:
    """Where taking a clue away changes the board, each trial is solved as it would be written.

    One change can make another possible, so this goes round until none is.
    """
    changed = True
    while changed:
        changed = False
        for orbit in orbits:
            name, places = orbit
            if places[0] in values[name]:
                trials = [without(values, orbit)]
                if places[0] in layout.get(name, ()):
                    trials.append(without(values, orbit, layout[name]))
                for trial in trials:
                    if trial != values and is_unique(trial):
                        values, changed = trial, True
                        break
    return values
