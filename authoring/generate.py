"""Makes a puzzle from its rules: find data and a solution together, change the data until no other
solution is left, then take away the clues that are not needed.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from pzlc.authoring.generator import recipes
from pzlc.authoring.generator.bench import Bench, Sketch
from pzlc.authoring.generator.editing import Editor
from pzlc.authoring.generator.plan import MANUAL, plan_of
from pzlc.authoring.generator.retouching import retouched
from pzlc.authoring.generator.sampling import Request, Taste
from pzlc.authoring.generator.search import Search, is_trivial
from pzlc.authoring.generator.solving import differing, solutions_of
from pzlc.authoring.generator.sparing import Pruner
from pzlc.authoring.generator.wishes import (
    Pins,
    Wishes,
    by_rarity,
    drafted,
    freed,
    pattern_places,
    patterned,
    pinning,
    pins_of,
    shown_clues,
    size_of,
)
from pzlc.compiler.board.data import Data
from pzlc.compiler.board.dice import Dice
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.compiler.logic.literals import TRUE
from pzlc.dsl.diagnostics import InputError, TimeLimitError
from pzlc.dsl.limits import Limits
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

SYMMETRIES = ("none", "rotational", "mirror")
_USUAL_SIDE = 8
# Where the model does not say, one attempt after another takes the next of each of these.
_DENSITIES = (30, 40, 20, 50, 12)
_CLUE_DENSITIES = (17, 12, 25, 40)
_REGION_SIZES = (5, 0, 4, 7, 3, 12, 2)  # 0 is for as many rooms as rows.
# Without a time limit: the seconds of work for each hundred cells, and before a first solution.
_PATIENCE, _FIRST_PATIENCE = 30, 5
_MOST_ATTEMPTS, _FEW_ATTEMPTS = 400, 4
_STEPS_WITHOUT_GAIN = 25
_TRIES_UNCHANGED = 8
_DRAFT_SOLUTIONS, _DRAFT_ATTEMPTS = 400, 8


class Made(NamedTuple):
    """A puzzle, and the cells at which its solution differs from the one that was asked for."""

    data: Data
    changes: Sequence[Cell] = ()


class _GivenUp(Exception):
    pass


def usual_size(program: Program, limits: Limits) -> tuple[int, int]:
    plan = plan_of(program)
    unit = plan.setting("size")
    if unit is None:
        return _USUAL_SIDE, _USUAL_SIDE
    bench = Bench(plan, (_USUAL_SIDE, _USUAL_SIDE), limits, Options(), "")
    size = recipes.setting(bench, "size")
    sides = size if isinstance(size, tuple) else (size, size)
    if len(sides) != 2 or not all(type(side) is int and side > 0 for side in sides):
        raise InputError("`size` is a number, or rows and columns as in `(10, 18)`", unit.span)
    return sides


class Generator:
    """Without a size it takes the one that the wishes show, or else the genre's usual."""

    def __init__(
        self,
        program: Program,
        size: tuple[int, int] | None,
        limits: Limits,
        options: Options,
        seed: str,
        wishes: Wishes,
    ) -> None:
        plan = plan_of(program)
        is_usual = size is None and not (wishes.draft or wishes.pattern or wishes.solution)
        size = size or size_of(wishes, plan.roles) or usual_size(program, limits)
        limits.enforce("cells", size[0] * size[1])
        self.program, self.wishes = program, wishes
        # A solver with a seed searches the same way every time.
        self.bench = bench = Bench(plan, size, limits, replace(options, seed=0), seed)
        self._take_wishes(is_usual)
        self.editor = Editor(bench, _REGION_SIZES[0])
        self.values = {**recipes.blank(bench), **(wishes.draft.values if wishes.draft else {})}
        if wishes.draft:
            self.editor.kept = {role.name: self.values[role.name] for role in self.editor.loose}
        if wishes.pattern:
            role = patterned(bench.roles)
            self.editor.pattern = {role.name: pattern_places(bench, role, wishes.pattern)}
        self.pins = pins_of(wishes.solution) if wishes.solution else None
        shaping = [
            role for role in self.editor.loose if role.shapes and role.given.block == "cells"
        ]
        if wishes.solution and shaping and not (wishes.draft or wishes.pattern):
            shown = shown_clues(bench, self.values, wishes.solution)
            self.editor.pattern = {shaping[0].name: shown} if shown else {}
        self.pruner = Pruner(self.editor, wishes.draft is not None, self._report)
        self.leveller = None
        if wishes.difficulty is not None:
            from pzlc.authoring.generator.levelling import Leveller

            self.leveller = Leveller(bench, wishes.difficulty)
        self.started = time.process_time()
        self.reached = "nothing"
        self.changes: Sequence[Cell] = ()

    def _take_wishes(self, is_usual: bool) -> None:
        bench, wishes = self.bench, self.wishes
        is_usual &= not any(role.origin == "derived" for role in bench.roles)
        bench.symmetry = (
            wishes.symmetry or (is_usual and recipes.setting(bench, "symmetry")) or "none"
        )
        if bench.symmetry not in SYMMETRIES:
            raise InputError(f"there is no symmetry `{bench.symmetry}`", hint=", ".join(SYMMETRIES))
        if wishes.pattern and (wishes.draft or bench.symmetry != "none"):
            other = "draft" if wishes.draft else "symmetry"
            raise InputError("a pattern settles the clues' places", hint=f"leave out --{other}")
        if wishes.density is not None and not 0 <= wishes.density <= 100:
            raise InputError("a density is a percentage, from 0 to 100")
        if draft := wishes.draft:
            if bench.size != (draft.height, draft.width):
                raise InputError(
                    f"the draft is {draft.height} x {draft.width}", hint="leave out --size"
                )
            bench.roles = [drafted(role, draft.values) for role in bench.roles]
        if wishes.pattern:
            placed = patterned(bench.roles)
            bench.roles = [freed(role) if role is placed else role for role in bench.roles]
        if wishes.solution:
            bench.is_pinned = True
            bench.roles = [
                freed(role)
                if role.origin == "laid" and role.holds_clues and not role.total
                else role
                for role in bench.roles
            ]

    def generate(self) -> Made:
        try:
            return self._made()
        except TimeLimitError as error:
            if self.leveller and self.leveller.has_missed():
                missed = self.leveller.failure()
                raise TimeLimitError(
                    f"{error.message}: {missed.message}", hint=missed.hint
                ) from None
            raise

    def _made(self) -> Made:
        self._refuse_size()
        best: Sketch | None = None
        with suppress(_GivenUp):
            if self.wishes.draft and not (self.pins or self.leveller):
                best = self._completed_draft()
            for attempt in range(0 if best else _MOST_ATTEMPTS):
                if self._is_hopeless(attempt):
                    break
                full = self._unique_sketch(attempt, self.pins)
                if full and self.leveller:
                    self._report("grading")
                    sketch = self.leveller.levelled(full, self.pruner.pruned)
                else:
                    sketch = full and self.pruner.pruned(full)
                if sketch and (data := self._checked(sketch)):
                    return Made(data, self.changes)
        if best and (data := self._checked(best)):
            return Made(data)
        raise self.leveller.failure() if self.leveller and self.leveller.met else self._failure()

    def _is_hopeless(self, attempts: int) -> bool:
        """Whether so many attempts that led nowhere show that more would be the same."""
        is_fixed = self.wishes.draft or self.wishes.solution
        has_layout = any(
            role.origin in ("laid", "rooms", "guessed") or role.shapes for role in self.bench.roles
        )
        most = _MOST_ATTEMPTS if has_layout else _FEW_ATTEMPTS * (1 if is_fixed else 5)
        return self.reached != "several" and attempts >= most

    def _completed_draft(self) -> Sketch | None:
        """The draft with the fewest new clues that some of its solutions take.

        Those with the rarest values come first, as a clue at such a value rules out the most.
        """
        bench = self.bench
        found = [] if bench.model.objective else solutions_of(bench, self.values, _DRAFT_SOLUTIONS)
        if found and len(found) == 1:
            return Sketch(Dice(), self.values, self.values, found[0])
        best, fewest = None, _MOST_ATTEMPTS
        for attempt, solution in enumerate(
            by_rarity(bench, found or [])[:_DRAFT_ATTEMPTS] or [None] * _DRAFT_ATTEMPTS
        ):
            if fewest <= 1:
                break
            if self._is_hopeless(attempt):
                raise _GivenUp
            if full := self._unique_sketch(attempt, pinning(solution) if solution else None):
                sketch = self.pruner.pruned(full, fewest)
                added = sum(
                    self.values[name].get(place) != token
                    for name in self.editor.kept
                    for place, token in sketch.values[name].items()
                )
                best, fewest = (sketch, added) if added < fewest else (best, fewest)
        return best

    def _refuse_size(self) -> None:
        """Say at once what `expect` has against the board itself."""
        instance = self.bench.instance(recipes.blank(self.bench))
        for unit in self.bench.statements:
            is_of_size = unit.keyword == "expect" and not self.bench.plan.statements.reads(
                unit.body
            )
            if is_of_size and instance.evaluate(unit, instance.context()) != TRUE:
                size = "this board is {} x {}".format(*self.bench.size)
                raise InputError(unit.title, unit.span, size)

    def _unique_sketch(self, attempt: int, pins: Pins | None) -> Sketch | None:
        bench, editor = self.bench, self.editor
        search, share = self._search(attempt)
        search.request = Request(pins=pins)
        values = dict(self.values)
        for role in bench.roles:
            if role.origin == "guessed":
                values[role.name] = recipes.guessed(bench, role, values, attempt)
        scatters = attempt % 2 == 1 or bench.plan.setting("clue-density") is not None
        first = search.first(values, share * (not bench.is_pinned), scatters and not pins)
        if first is None or not editor.fills_pattern(first):
            return None
        if is_trivial(bench, first):
            self.reached = "trivial" if self.reached == "nothing" else self.reached
            return None
        self.reached = "several"
        # A poor start is given up soon, but later attempts are more and more patient.
        sketch = search.narrowed(first, _STEPS_WITHOUT_GAIN * (1 + attempt))
        has_choices = first.dice.layouts or not all(map(editor.fitter.is_additive, editor.loose))
        if sketch is None and bench.is_pinned and attempt >= _TRIES_UNCHANGED * bool(has_choices):
            sketch = retouched(search, first)
            self.changes = differing(bench, first.solution, (sketch or first).solution)
        return sketch

    def _search(self, attempt: int) -> tuple[Search, float]:
        def chosen(name: str, choices: tuple[int, ...], asked: int | None = None) -> int:
            value = recipes.setting(self.bench, name) if asked is None else asked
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
        if self.reached == "nothing" and (self.wishes.solution or self.wishes.draft):
            what = "solution" if self.wishes.solution else "draft"
            hint = (
                f"`pzlc {'verify' if self.wishes.solution else 'explain'}` shows where they clash"
            )
            rule = f"`{fault.rule.title}`" if fault else "the rules"
            return InputError(f"no clues were found with which this {what} keeps {rule}", hint=hint)
        if self.reached == "several" and self.wishes.pattern:
            message = "no puzzle with this pattern was found to have just one solution"
            return InputError(message, hint="mark more places, or give it longer with --timeout")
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
