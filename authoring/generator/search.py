"""Looks for data that has just one solution, by changing it wherever two solutions differ.

A change first tries to keep the solution and rule out its rivals. Failing that the solution is
drawn again round the doubtful spot, in the manner of Moser and Tardos. A change stays unless it
leaves more in doubt, by a bar that rises while nothing helps.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Sequence

from pzlc.authoring.generator import recipes, tokens
from pzlc.authoring.generator.bench import NONE, Bench, Sketch, Solution, Values, cells_at
from pzlc.authoring.generator.editing import Editor
from pzlc.authoring.generator.plan import Role
from pzlc.authoring.generator.sampling import Request, Taste, draw
from pzlc.authoring.generator.solving import Doubt, differing, doubt_of
from pzlc.compiler.board.dice import Dice
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.logic.literals import TRUE
from pzlc.dsl.schema import Word

_ROUNDS_TO_SETTLE = 5
_TRIES_A_STEP = 16
_RIVALS_REMEMBERED = 6


class Search:
    """`on_step` hears how much is in doubt, and may raise to end the search."""

    def __init__(
        self, bench: Bench, editor: Editor, taste: Taste, on_step: Callable[[int | None], None]
    ) -> None:
        self.bench, self.editor, self.taste, self.on_step = bench, editor, taste, on_step
        self.random = bench.random
        self.request = Request()
        self.derived = frozenset(role.name for role in bench.roles if role.origin == "derived")
        self._beaten: deque[Solution] = deque(maxlen=_RIVALS_REMEMBERED)

    # A first sketch.

    def first(self, values: Values, share: float, scatters: bool) -> Sketch | None:
        """Data with a solution. Clues come first if they shape the board, or if it `scatters`."""
        bench, editor = self.bench, self.editor
        dice = Dice(self.random, bench.twin)
        sketch = recipes.laid(bench, Sketch(dice, values, values, {}), dice, editor.region_size)
        hidden, blurred = set(self.derived), set()
        for role in editor.loose:
            chosen = (
                self._first_places(role, share, scatters) if role.name not in editor.kept else []
            )
            table = {place: editor.fitter.any_token(sketch, role, place) for place in chosen}
            sketch = sketch.having(role.name, table | sketch.values[role.name])
            if (role.on_lines or not sketch.values[role.name]) and role.name not in editor.kept:
                hidden.add(role.name)
            elif role.origin == "free" and table:
                blurred |= {role.name} if _is_arbitrary(role) else set()
                if not _is_arbitrary(role):
                    sketch = sketch._replace(plain={**sketch.plain, role.name: table})
        return self._settled(
            sketch, self.request._replace(hidden=frozenset(hidden), blurred=frozenset(blurred))
        )

    def _first_places(self, role: Role, share: float, scatters: bool) -> Sequence[object]:
        bench, places = self.bench, self.editor.open_places(role)
        if role.total or role.name in self.editor.pattern:
            return places
        if role.on_lines or role.rooms or not (scatters or role.shapes):
            return []
        orbits = [bench.orbit(place) for place in places if place <= bench.twin(place)]
        chosen = self.random.sample(orbits, round(share * len(orbits)))
        return sorted(place for orbit in chosen for place in orbit)

    def _settled(
        self, sketch: Sketch, request: Request, rounds: int = _ROUNDS_TO_SETTLE
    ) -> Sketch | None:
        """Solution and data take turns to give way, until they agree."""
        bench, editor = self.bench, self.editor
        blurred = frozenset(
            role.name
            for role in editor.loose
            if _is_arbitrary(role) and role.name not in editor.kept
        )
        lines = {role.name for role in editor.loose if role.on_lines} - editor.kept.keys()
        if not (laid := editor.well_laid(sketch, 120 if request.patch is None else 20)):
            self.on_step(None)
            return None
        sketch = laid
        for _ in range(rounds):
            self.on_step(None)
            solution = None if request.soft else draw(bench, sketch, self.taste, request)
            solution = solution or draw(bench, sketch, self.taste, request._replace(soft=True))
            if solution is None:
                return None
            sketch = recipes.derived(bench, sketch._replace(solution=solution))
            if self.derived and len(bench.model.unknowns) > len(bench.model.answers):
                # Helpers were drawn without the derived givens, and must now follow them.
                informed = request._replace(hidden=request.hidden - self.derived, patch=())
                solution = draw(bench, sketch, self.taste, informed) or solution
                sketch = sketch._replace(solution=solution)
            sketch, faults = editor.mended(sketch, 12 if request.patch is None else 6)
            if not faults:
                return editor.saturated(sketch)
            sketch = self._undone(sketch, None)
            request = self.request._replace(hidden=self.derived | lines, blurred=blurred, patch=())
        return None

    # From many solutions to one.

    def narrowed(self, sketch: Sketch, patience: int) -> Sketch | None:
        bench = self.bench
        doubt = doubt_of(bench, sketch.values, sketch.solution)
        if doubt is None:
            return None
        self._beaten.clear()
        least, bar, idle, misses = doubt.size, float(doubt.size), 0, 0
        first = doubt.size
        while doubt.rivals:
            self.on_step(doubt.size)
            idle += 1
            if idle > patience * (3 if 3 * least < first else 1):
                return None
            # Keeping the solution is tried less often where it seldom works.
            keeps = self.request.pins is not None or self.random.random() * (1 + misses) < 2
            trial = self.without_rivals(sketch, doubt) if keeps else None
            misses = 0 if trial else misses + keeps
            if trial is None and self.request.pins and misses > 3:
                return None
            if trial is None and not self.request.pins:
                trial = self.redrawn(sketch, self._focus(sketch, doubt.rivals))
            if trial is None or is_trivial(bench, trial):
                continue
            after = doubt_of(bench, trial.values, trial.solution)
            if after is None or after.size > bar:
                bar += 0.25 + bar / 60
                continue
            sketch, doubt, bar = trial, after, after.size * 1.02
            if doubt.size < least:
                least, idle = doubt.size, 0
        return sketch

    def _focus(self, sketch: Sketch, rivals: Sequence[Solution]) -> Cell:
        cells = differing(self.bench, sketch.solution, self.random.choice(rivals))
        anywhere = Cell(*(self.random.randint(1, side) for side in self.bench.size))
        return self.random.choice(cells or [anywhere])

    def _survives(self, sketch: Sketch, rival: Solution) -> bool:
        scene = self.bench.scene(sketch._replace(solution=rival))
        return self.bench.holds(scene, self.bench.reading(rules_only=True))

    def without_rivals(self, sketch: Sketch, doubt: Doubt) -> Sketch | None:
        """Other data for the same solution, with which some of its rivals break the rules."""
        alive, found = self.random.sample(doubt.rivals, min(len(doubt.rivals), 8)), None
        for _ in range(_TRIES_A_STEP):
            trial = self.editor.varied(sketch, self._focus(sketch, alive[:1]))
            if trial is not None and trial.values != sketch.values:
                trial = self.editor.saturated(trial)
                if not self._survives(trial, alive[0]) and not any(
                    self._survives(trial, rival) for rival in self._beaten
                ):
                    self._beaten.append(alive[0])
                    sketch = found = trial
                    alive = [rival for rival in alive[1:] if self._survives(trial, rival)]
                    if len(alive) <= len(doubt.rivals) // 8:
                        break
            alive.append(alive.pop(0))
        if found is None:
            self._beaten.clear()
        return found

    def redrawn(self, sketch: Sketch, cell: Cell) -> Sketch | None:
        """With another solution near a cell, and perhaps another layout."""
        reach = self.random.choice((1, 1, 2))
        steps = range(-reach, reach + 1)
        patch = dict.fromkeys(
            [cell, *[Cell(cell[0] + r, cell[1] + c) for r in steps for c in steps]]
        )
        if self.random.random() < 0.5 or not (self.derived or self.editor.loose):
            sketch = self.editor.rolled(sketch, cell) or sketch
        editor, hidden = self.editor, set(self.derived)
        entangled = [role for role in editor.loose if not editor.fitter.is_additive(role)]
        if entangled and not editor.pattern and self.random.random() < 0.5:
            return self._with_another_clue(sketch, self.random.choice(entangled), cell)
        for role in editor.loose:
            is_held = role.name in editor.kept or role.name in editor.pattern
            if not is_held and not role.shapes and (role.on_lines or self.random.random() < 0.7):
                hidden.add(role.name)
        sketch = self._undone(sketch, patch, hidden)
        request = self.request._replace(hidden=frozenset(hidden), patch=patch)
        if editor.pattern:
            return self._refitted(sketch, request)
        return self._settled(sketch, request, 2)

    def _with_another_clue(self, sketch: Sketch, role: Role, cell: Cell) -> Sketch | None:
        """With a clue put or changed near a cell, and a solution that makes way for it."""
        editor, name = self.editor, role.name
        for place in editor.near(role, {cell})[: not role.rooms]:
            clues = {
                at: editor.fitter.any_token(sketch, role, at) for at in self.bench.orbit(place)
            }
            sketch = self._undone(sketch, {}).having(name, sketch.values[name] | clues)
            if not _is_arbitrary(role):
                sketch = sketch._replace(plain={**sketch.plain, name: sketch.plain[name] | clues})
            hidden = self.derived | {each.name for each in editor.loose if each.on_lines}
            blurred = frozenset([name] * (_is_arbitrary(role) and name not in editor.kept))
            return self._settled(
                sketch, Request(hidden.difference(editor.kept), blurred, patch=()), 2
            )
        return None

    def changed_at(self, sketch: Sketch, cell: Cell) -> Sketch | None:
        """With the solution changed at a cell, and elsewhere no more than the rules need."""
        hidden = self.derived | {role.name for role in self.editor.loose if not role.shapes}
        return self._settled(self._undone(sketch, {}), Request(hidden, patch=[cell]), 1)

    def _refitted(self, sketch: Sketch, request: Request) -> Sketch | None:
        """Under a pattern, each clue that was taken away must come back."""
        trial = self._settled(sketch, request, 1)
        return trial if trial and self.editor.fills_pattern(trial) else None

    def _undone(
        self,
        sketch: Sketch,
        patch: dict[Cell, None] | None,
        hidden: set[str] | frozenset[str] = NONE,
    ) -> Sketch:
        """Without what the solution led to in a patch: its clues, and the refining of tokens."""
        bench, editor = self.bench, self.editor
        for role in bench.roles:
            if role.origin == "derived" and role.given.block:
                sketch = sketch.having(role.name, recipes.blank(bench)[role.name])
            if not role.holds_clues or role.origin not in ("laid", "free") or role.total:
                continue
            table, plain, homes = (
                sketch.values[role.name],
                sketch.plain[role.name],
                bench.places(role),
            )
            if role.origin == "laid":
                sketch = sketch.having(role.name, plain)
                continue
            near = [at for at in table if patch is None or not homes[at].isdisjoint(patch)]
            sketch = sketch.having(role.name, table | {at: plain[at] for at in near if at in plain})
            if (
                patch
                and not role.shapes
                and (editor.fitter.is_additive(role) or role.name not in hidden)
            ):
                held = editor.kept.get(role.name, ())
                if role.name in editor.pattern:
                    near = self.random.sample(near, min(len(near), self.random.randint(1, 3)))
                gone = {each for at in near if at not in held for each in bench.orbit(at)}
                sketch = editor.without(sketch, role, gone)
        return sketch


def _is_arbitrary(role: Role) -> bool:
    """Whether a clue put at random has a number or the like, which a solution should not follow."""
    kind = role.given.kind
    is_words = all(isinstance(each, Word) for each in tokens.options_of(kind))
    return role.origin == "free" and not is_words and not tokens.plain_word(kind)


def is_trivial(bench: Bench, sketch: Sketch) -> bool:
    """Whether the puzzle is blank, or its answer nearly all alike or on little of the board."""
    tables = [sketch.values[role.name] for role in bench.roles if role.given.block]
    if not any(token != () for table in tables for token in table.values()):
        return True
    height, width = bench.size
    variety = 0
    for unknown in bench.model.answers:
        table = sketch.solution[unknown.name]
        counts = Counter(table.values())
        variety += len(table) - max(counts.values(), default=0)
        if unknown.type.kind != "map":
            variety += height * width
        elif is_truth(unknown) and unknown.type.parts[0].kind in ("link", "side"):
            drawn = cells_at(tuple(place for place in table if table[place] == TRUE))
            if len(bench.model.answers) == 1 and 4 * len(drawn) < height * width:
                return True
    return variety < max(min(height, width) * 2 // 3, height * width > 1)
