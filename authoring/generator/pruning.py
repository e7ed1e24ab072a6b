"""Takes clues away from a puzzle for as long as it keeps just one solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import reduce
from typing import Any, NamedTuple

from pzlc.authoring.generator.bench import Bench, Scene, Sketch
from pzlc.authoring.generator.search import is_trivial
from pzlc.authoring.generator.solving import Solver, TooHard, only_solution
from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.tables import answer_literals


class Orbit(NamedTuple):
    """Clues of one given that go or stay together. If they are `fixed`, they may only say less."""

    name: str
    places: Sequence[Any]
    fixed: bool = False


def without(sketch: Sketch, orbit: Orbit) -> Sketch:
    table = sketch.values[orbit.name]
    return sketch.having(orbit.name, {at: table[at] for at in table if at not in orbit.places})


def _plainer(sketch: Sketch, orbit: Orbit) -> list[Sketch]:
    """The sketch with one of the clues back as it was laid, for each that has been refined."""
    table, plain = sketch.values[orbit.name], sketch.plain[orbit.name]
    refined = [at for at in orbit.places if at in table and plain.get(at, table[at]) != table[at]]
    return [sketch.having(orbit.name, table | {at: plain[at]}) for at in refined]


def prune_with_selectors(
    bench: Bench, sketch: Sketch, orbits: Sequence[Orbit], on_step: Callable[[int], None]
) -> Sketch:
    """De Waart's method: one solver that forbids the solution, and a selector for each clue.

    It serves where each clue only adds demands of its own.
    """
    instance = bench.instance(reduce(without, orbits, sketch).values)
    scene = Scene(instance, context := ground(instance).context)
    selectors = list(context.circuit.variables(len(orbits)))
    for selector, (name, places, _) in zip(selectors, orbits):
        rules = bench.reading(name, rules_only=True)
        own = scene.having(name, {place: sketch.values[name][place] for place in places}, rules)
        for rule in rules:
            own.instance.demand(rule, own.context, (-selector,))
    with closing(Solver(context, bench.options)) as solver:
        solver.add([[-each for each in answer_literals(bench.model, context, sketch.solution)]])
        needed = set(selectors)
        for position, (selector, orbit) in enumerate(zip(selectors, orbits)):
            on_step(len(orbits) - position)
            # A clue that the last refutation did without needs no question of its own.
            goes = selector not in needed
            try:
                if not goes and solver.solve(selectors[:position:-1], slices=1) is None:
                    goes, needed = True, set(solver.core())
            except TooHard:
                pass
            solver.add([[-selector if goes else selector]])
            if goes:
                sketch = without(sketch, orbit)
    return sketch


def prune_by_solving(
    bench: Bench, sketch: Sketch, orbits: Sequence[Orbit], on_step: Callable[[int], None]
) -> Sketch:
    """Where taking a clue away changes the board, each trial is solved as it would be written.

    Such a change can make another possible, so this goes round until none is.
    """
    # Without such a clue the rules ask less, so a clue that was needed before still is.
    monotone = {role.name for role in bench.roles if role.whole}
    expectations = [unit for unit in bench.statements if unit.keyword == "expect"]

    def accepted(trial: Sketch) -> Sketch | None:
        if bench.holds(bench.scene(trial), expectations):
            solution = only_solution(bench, trial.values)
            if solution and not is_trivial(bench, trial := trial._replace(solution=solution)):
                return trial
        return None

    # While many are left most can go, so they are tried a handful at a time.
    waiting = [orbit for orbit in orbits if not orbit.fixed]
    handful = len(waiting) // 6 if 2 * len(waiting) > bench.size[0] * bench.size[1] else 0
    while handful > 1 and waiting:
        on_step(len(waiting))
        fewer = accepted(reduce(without, waiting[:handful], sketch))
        sketch, waiting = (fewer, waiting[handful:]) if fewer else (sketch, waiting[1:])
        handful = handful if fewer else handful * 2 // 3
    idle = position = 0
    while idle < len(orbits):
        on_step(len(orbits) - idle)
        orbit, idle = orbits[position % len(orbits)], idle + 1
        position += 1
        if orbit.places[0] not in sketch.values[orbit.name]:
            continue
        for trial in [without(sketch, orbit)] * (not orbit.fixed) + _plainer(sketch, orbit):
            if fewer := accepted(trial):
                is_same = fewer.solution == sketch.solution and orbit.name in monotone
                sketch, idle = fewer, idle if is_same else 0
                break
    return sketch
