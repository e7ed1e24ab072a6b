"""Makes a puzzle from its rules: find data and a solution together, change the data until no other
solution is left, then take away the clues that are not needed.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from pzlc.authoring.generator import recipes
from pzlc.authoring.generator.bench import Bench, Sketch
from pzlc.authoring.generator.editing import Editor
from pzlc.authoring.generator.plan import MANUAL, Role, plan_of
from pzlc.authoring.generator.pruning import Orbit, prune_by_solving, prune_with_selectors
from pzlc.authoring.generator.sampling import Taste
from pzlc.authoring.generator.search import Search, is_trivial
from pzlc.authoring.generator.solving import doubt_of
from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.dsl.diagnostics import InputError, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

SYMMETRIES = ("none", "rotational", "mirror")
_USUAL_SIDE = 8
# Where the model does not say, one attempt after another takes the next of each of these.
_DENSITIES = (30, 40, 20, 50, 12)
_CLUE_DENSITIES = (17, 12, 25)
_REGION_SIZES = (5, 0, 4, 7, 3, 12, 2)  # 0 is for as many rooms as rows.
# Without a time limit: the seconds of work for each hundred cells, and before a first solution.
_PATIENCE, _FIRST_PATIENCE = 30, 5
_MOST_ATTEMPTS = 400


@dataclass(frozen=True, slots=True)
class Wishes:
    """What a setter asks for. See `Model.generate`."""

    symmetry: str | None = None
    density: int | None = None
    on_progress: Callable[[str], None] | None = None


class _GivenUp(Exception):
    pass


def usual_size(program: Program, limits: Limits) -> tuple[int, int]:
    plan = plan_of(program)
    unit = plan.setting("size")
    if unit is None:
        return _USUAL_SIDE, _USUAL_SIDE
    bench = Bench(plan, (_USUAL_SIDE, _USUAL_SIDE), limits, Options(), "")
    size = _setting(bench, "size")
    sides = size if isinstance(size, tuple) else (size, size)
    if len(sides) != 2 or not all(type(side) is int and side > 0 for side in sides):
        raise InputError("`size` is a number, or rows and columns as in `(10, 18)`", unit.span)
    return sides


def _setting(bench: Bench, name: str) -> Any:
    if (unit := bench.plan.setting(name)) is None:
        return None
    instance = bench.instance(recipes.blank(bench))
    return instance.evaluate(unit, instance.context())


class Generator:
    def __init__(
        self,
        program: Program,
        size: tuple[int, int],
        limits: Limits,
        options: Options,
        seed: str,
        wishes: Wishes,
    ) -> None:
        limits.enforce("cells", size[0] * size[1])
        self.program, self.wishes = program, wishes
        # A solver with a seed searches the same way every time.
        self.bench = bench = Bench(plan_of(program), size, limits, replace(options, seed=0), seed)
        bench.symmetry = wishes.symmetry or _setting(bench, "symmetry") or "none"
        if bench.symmetry not in SYMMETRIES:
            raise InputError(f"there is no symmetry `{bench.symmetry}`", hint=", ".join(SYMMETRIES))
        self.editor = Editor(bench, _REGION_SIZES[0])
        self.removable = self._removable()
        self.started = time.process_time()
        self.reached = "nothing"

    def generate(self) -> Data:
        self._refuse_size()
        try:
            for attempt in islice(count(), _MOST_ATTEMPTS):
                if data := self._attempt(attempt):
                    return data
        except _GivenUp:
            pass
        raise self._failure()

    def _refuse_size(self) -> None:
        """Say at once what `expect` has against the board itself."""
        instance = self.bench.instance(recipes.blank(self.bench))
        for unit in self.bench.statements:
            if unit.keyword == "expect" and not self.bench.plan.statements.reads(unit.body):
                if instance.evaluate(unit, instance.context()) != TRUE:
                    size = "this board is {} x {}".format(*self.bench.size)
                    raise InputError(unit.title, unit.span, size)

    def _attempt(self, attempt: int) -> Data | None:
        bench = self.bench
        search, share = self._search(attempt)
        values = recipes.blank(bench)
        for role in bench.roles:
            if role.origin == "guessed":
                values[role.name] = recipes.guessed(bench, role, values, attempt)
        scatters = attempt % 2 == 1 or bench.plan.setting("clue-density") is not None
        sketch = search.first(values, share, scatters)
        if sketch is None:
            return None
        if is_trivial(bench, sketch):
            self.reached = "trivial" if self.reached == "nothing" else self.reached
            return None
        self.reached = "several"
        sketch = search.narrowed(sketch)
        sketch = sketch and self._pruned(sketch)
        return None if sketch is None or is_trivial(bench, sketch) else self._checked(sketch)

    def _search(self, attempt: int) -> tuple[Search, float]:
        def chosen(name: str, choices: tuple[int, ...], asked: int | None = None) -> int:
            value = _setting(self.bench, name) if asked is None else asked
            return choices[attempt % len(choices)] if value is None else int(value)

        self.editor.region_size = chosen("region-size", _REGION_SIZES) or self.bench.size[1]
        density = chosen("density", _DENSITIES, self.wishes.density) / 100
        taste = Taste(density, self.editor.region_size)
        share = min(max(chosen("clue-density", _CLUE_DENSITIES), 0), 100) / 100
        return Search(self.bench, self.editor, taste, self._on_step), share

    def _on_step(self, doubt: int | None) -> None:
        bench = self.bench
        if doubt is not None:
            self._report(f"ruling out other solutions: {doubt} values in doubt")
        elif self.reached != "several":
            self._report("drawing a solution")
        patience = _PATIENCE if self.reached == "several" else _FIRST_PATIENCE
        patience *= max(bench.size[0] * bench.size[1] // 100, 1)
        if bench.options.timeout is None and time.process_time() - self.started > patience:
            raise _GivenUp

    def _report(self, text: str) -> None:
        self.bench.deadline.check()
        if self.wishes.on_progress:
            self.wishes.on_progress(text)

    def _removable(self) -> list[list[Role]]:
        """The givens whose clues may go, in the order in which they are tried."""
        bench, setting = self.bench, _setting(self.bench, "removable")
        roles = {role.name: role for role in bench.roles if role.holds_clues and not role.total}
        if isinstance(setting, tuple):
            for name in set(setting) - roles.keys():
                unit, hint = bench.plan.setting("removable"), did_you_mean(str(name), roles)
                message = f"`{name}` is not a given whose clues can be taken away"
                raise InputError(message, unit and unit.span, hint or 'name givens, as in ["clue"]')
            listed = [roles[name] for name in setting]
            lines = [role for role in listed if role.on_lines]
            return [[role] for role in listed if not role.on_lines] + [lines]
        if setting == FALSE:
            return []
        lines = [role for role in roles.values() if role.on_lines and setting == TRUE]
        return [[role for role in roles.values() if not role.on_lines], lines]

    def _orbits(self, sketch: Sketch, wanted: Callable[[Role], bool]) -> list[Orbit]:
        def is_fixed(role: Role, place: Any) -> bool:
            if role.name in self.editor.fitter.sprinkled and place in sketch.plain[role.name]:
                return True
            return not self.editor.may_remove(role, place)

        bench, orbits = self.bench, []
        for roles in self.removable:
            turn = [
                Orbit(role.name, bench.orbit(place), is_fixed(role, place))
                for role in filter(wanted, roles)
                for place in sketch.values[role.name]
                if place <= bench.twin(place)
            ]
            orbits += bench.random.sample(turn, len(turn))
        return orbits

    def _pruned(self, sketch: Sketch) -> Sketch:
        bench, fitter = self.bench, self.editor.fitter

        def on_step(left: int) -> None:
            self._report(f"taking clues away: {left} to try")

        def is_quick(role: Role) -> bool:
            rules, bare = bench.reading(role.name, rules_only=True), sketch.having(role.name, {})
            return fitter.is_additive(role) and bench.holds(bench.scene(bare), rules)

        quick = {role for roles in self.removable for role in roles if is_quick(role)}
        orbits = [each for each in self._orbits(sketch, quick.__contains__) if not each.fixed]
        if orbits:
            trial = prune_with_selectors(bench, sketch, orbits, on_step)
            doubt = doubt_of(bench, trial.values, trial.solution, enough=True)
            is_sound = bench.holds(bench.scene(trial), bench.reading(rules_only=True))
            if is_sound and not (doubt and doubt.rivals):
                sketch = trial
            else:
                quick = set()
        slow = self._orbits(sketch, lambda role: role not in quick or bool(sketch.plain[role.name]))
        return prune_by_solving(bench, sketch, slow, on_step)

    def _checked(self, sketch: Sketch) -> Data | None:
        """The puzzle as it will be written, if an ordinary solve finds just one solution of it."""
        bench, values = self.bench, dict(sketch.values)
        for role in bench.roles:
            if role.given.block:
                table = values[role.name]
                values[role.name] = {at: table[at] for at in bench.places(role) if at in table}
        instance = Instance(self.program, Data(*bench.size, values), bench.limits, bench.deadline)
        with closing(open_engine(instance, bench.options)) as engine:
            return instance.data if len(list(islice(engine.solutions(), 2))) == 1 else None

    def _failure(self) -> InputError:
        size, fault = "{} x {}".format(*self.bench.size), self.editor.unmended
        if self.reached == "several":
            message = f"every {size} puzzle that was tried kept more than one solution"
            return InputError(message, hint=f"try a smaller size or a --timeout; {MANUAL}")
        if self.reached == "trivial":
            message = f"the rules gave only blank or trivial puzzles of {size}"
            return InputError(message, hint=f"try another size or density; {MANUAL}")
        if fault is None:
            message = f"no solution of the rules was found on a board of {size}, whatever the clues"
            return InputError(message, hint=f"try another size; {MANUAL}")
        made = [role.name for role in self.bench.roles if role.origin != "absent"]
        names = " and ".join(f"`{each.name}`" for each in fault.rule.needs if each.name in made)
        return InputError(
            f"no {names or 'data'} was found with which a solution keeps `{fault.rule.title}`",
            fault.rule.span,
            f"say how to make {names or 'it'} in a `generate` block; {MANUAL}",
        )
