"""Takes clues away from a puzzle for as long as it keeps just one solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import reduce
from typing import Any, NamedTuple

from pzlc.authoring.generator.bench import Bench, Sketch
from pzlc.authoring.generator.search import is_trivial
from pzlc.authoring.generator.solving import Solver, TooHard, grounded, is_unique, solutions_of
from pzlc.compiler.ground.tables import answer_literals
from pzlc.compiler.logic.literals import Lit

_RIVALS_TO_HIT = 40
_MOST_TO_CHOOSE = 6
_SMALL_BOARD, _HOPES = 49, 8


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
    bench: Bench,
    sketch: Sketch,
    orbits: Sequence[Orbit],
    on_step: Callable[[int], None],
    fewer_than: int = 0,
) -> Sketch:
    """De Waart's method: one solver that forbids the solution, and a selector for each clue.

    It serves where each clue only adds demands of its own. It first looks for a choice of
    `fewer_than` so many clues.
    """
    scene = grounded(bench, reduce(without, orbits, sketch).values, sketch.solution)
    context = scene.context
    selectors = list(context.circuit.variables(len(orbits)))
    for selector, (name, places, _) in zip(selectors, orbits):
        rules = bench.reading(name, rules_only=True)
        own = scene.having(name, {place: sketch.values[name][place] for place in places}, rules)
        for rule in rules:
            own.instance.demand(rule, own.context, (-selector,))
    with closing(Solver(context, bench.options)) as solver:
        solver.add([[-each for each in answer_literals(bench.model, context, sketch.solution)]])
        if fewest := _fewest(solver, selectors, fewer_than):
            return reduce(
                without, [o for o, s in zip(orbits, selectors) if s not in fewest], sketch
            )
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


def _fewest(solver: Solver, selectors: Sequence[Lit], fewer_than: int) -> list[Lit] | None:
    """A smallest choice of clues, as a hitting set of those that each rival breaks."""
    if fewer_than < 2:
        return None
    from pysat.examples.hitman import Hitman

    solver.prefer(selectors)
    with Hitman(htype="sorted") as hitman, suppress(TooHard):
        chosen: list[Lit] | None = []
        for _ in range(_RIVALS_TO_HIT):
            if chosen is None or len(chosen) >= min(fewer_than, _MOST_TO_CHOOSE):
                break
            if (true := solver.solve(chosen, slices=1)) is None:
                return chosen
            for selector in selectors:
                if selector not in true:
                    kept = [each for each in selectors if each in true]
                    true = solver.solve([*kept, selector], slices=1) or true
            hitman.hit([each for each in selectors if each not in true])
            chosen = hitman.get()
    return None


def prune_by_solving(
    bench: Bench, sketch: Sketch, orbits: Sequence[Orbit], on_step: Callable[[int], None]
) -> Sketch:
    """Where taking a clue away changes the board, each trial is solved as it would be written.

    Such a change can make another possible, so this goes round until none is.
    """
    # Without such a clue the rules ask less, so a clue that was needed before still is.
    monotone = {role.name for role in bench.roles if role.whole}

    # How many more trials may lose the solution in vain. A small board gets them all.
    hopes = len(orbits) ** 2 if bench.size[0] * bench.size[1] <= _SMALL_BOARD else _HOPES

    def accepted(trial: Sketch) -> Sketch | None:
        nonlocal hopes
        trial, scene = bench.adapted(trial)
        if not bench.holds(scene, bench.conditions):
            return None
        if bench.holds(scene, bench.reading(rules_only=True)):
            return trial if is_unique(bench, trial) and not is_trivial(bench, trial) else None
        if bench.is_pinned or bench.model.objective or hopes <= 0:
            return None
        hopes -= 1
        found = solutions_of(bench, trial.values, 2) or []
        if len(found) != 1 or is_trivial(bench, trial := trial._replace(solution=found[0])):
            return None
        hopes += _HOPES
        return trial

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
