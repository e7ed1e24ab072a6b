"""Changes a setter's own solution as little as it can, where no clues make it the only one."""

from __future__ import annotations

from collections.abc import Iterator

from pzlc.authoring.generator.bench import Sketch
from pzlc.authoring.generator.search import Search
from pzlc.authoring.generator.solving import Doubt, differing, doubt_of
from pzlc.compiler.board.cutting import beside
from pzlc.compiler.board.places import Cell

_TRIALS_A_STEP = 80
_RUNS = 4
_SIDESTEPS = 6


def retouched(search: Search, original: Sketch) -> Sketch | None:
    """The best of a few greedy runs. Each step makes the change that leaves least in doubt."""
    bench, best, fewest = search.bench, None, 0
    for _ in range(_RUNS):
        if sketch := _greedily(search, original):
            sketch = _without_idle_changes(search, original, sketch)
            changes = len(differing(bench, original.solution, sketch.solution))
            if best is None or changes < fewest:
                best, fewest = sketch, changes
            if fewest <= 2:
                break
    return best


def _greedily(search: Search, sketch: Sketch) -> Sketch | None:
    doubt, sidesteps = doubt_of(search.bench, sketch.values, sketch.solution), _SIDESTEPS
    while doubt and doubt.rivals and sidesteps:
        best = None
        for trial, after in _trials(search, sketch, doubt):
            best = (trial, after) if best is None or after.size < best[1].size else best
            if not after.rivals or 2 * after.size < doubt.size > _TRIALS_A_STEP:
                break
        if best is None:
            return None
        sidesteps -= best[1].size >= doubt.size
        sketch, doubt = best
    return sketch if doubt and not doubt.rivals else None


def _trials(search: Search, sketch: Sketch, doubt: Doubt) -> Iterator[tuple[Sketch, Doubt]]:
    """Changes at the cells in doubt, and then at those beside them."""
    bench, (height, width) = search.bench, search.bench.size
    unsure = {c for rival in doubt.rivals for c in differing(bench, sketch.solution, rival)}
    around = {d for c in unsure for d in beside(c) if 0 < d.row <= height and 0 < d.column <= width}
    cells: list[Cell] = []
    for group in (unsure, around - unsure):
        cells += bench.random.sample(sorted(group), len(group))
    for cell in cells[:_TRIALS_A_STEP]:
        search.on_step(doubt.size)
        trial = search.changed_at(sketch, cell)
        if trial and (after := doubt_of(bench, trial.values, trial.solution)):
            yield trial, after


def _without_idle_changes(search: Search, original: Sketch, sketch: Sketch) -> Sketch:
    bench = search.bench
    for cell in differing(bench, original.solution, sketch.solution):
        trial = search.changed_at(sketch, cell)
        changes = [
            differing(bench, original.solution, each.solution) for each in (sketch, trial or sketch)
        ]
        if trial and len(changes[1]) < len(changes[0]):
            doubt = doubt_of(bench, trial.values, trial.solution, enough=True)
            sketch = trial if doubt and not doubt.rivals else sketch
    return sketch
