"""Which clues a finished puzzle may spare, and by which method they are taken away."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pzlc.authoring.generator import recipes, tokens
from pzlc.authoring.generator.bench import Sketch
from pzlc.authoring.generator.editing import Editor
from pzlc.authoring.generator.plan import Role
from pzlc.authoring.generator.pruning import Orbit, prune_by_solving, prune_with_selectors
from pzlc.authoring.generator.solving import is_unique
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.dsl.diagnostics import InputError, did_you_mean


class Pruner:
    def __init__(self, editor: Editor, is_draft: bool, report: Callable[[str], None]) -> None:
        self.bench, self.editor, self.is_draft, self.report = editor.bench, editor, is_draft, report
        self.removable = self._removable()

    def _removable(self) -> list[list[Role]]:
        """The givens whose clues may go, in the order in which they are tried."""
        bench, setting = self.bench, recipes.setting(self.bench, "removable")
        roles = {role.name: role for role in bench.roles if role.holds_clues and not role.total}
        if self.is_draft:
            return [[role for role in roles.values() if role.origin == "free"]]
        if isinstance(setting, tuple):
            for name in set(setting) - roles.keys():
                unit, hint = bench.plan.setting("removable"), did_you_mean(str(name), roles)
                message = f"`{name}` is not a given whose clues can be taken away"
                raise InputError(
                    message, unit.span if unit else None, hint or 'name givens, as in ["clue"]'
                )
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
            if not self.editor.may_remove(role, place):
                return True
            conditions = [unit for unit in bench.reading(role.name) if unit in bench.conditions]
            fewer = self.editor.without(sketch, role, bench.orbit(place))
            return bool(conditions) and not bench.holds(bench.scene(fewer), conditions)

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

    def pruned(self, sketch: Sketch, fewer_than: int = 0) -> Sketch:
        bench, fitter = self.bench, self.editor.fitter

        def on_step(left: int) -> None:
            self.report(f"taking clues away: {left} to try")

        def is_quick(role: Role) -> bool:
            rules, bare = bench.reading(role.name, rules_only=True), sketch.having(role.name, {})
            return (
                fitter.is_additive(role)
                and not role.whole
                and bench.holds(bench.scene(bare), rules)
            )

        def is_refined(role: Role) -> bool:
            plain = sketch.plain[role.name]
            return any(
                plain.get(at, token) != token for at, token in sketch.values[role.name].items()
            )

        for role in self.editor.loose:  # A number is not turned back into a `?` that we put.
            if (
                role.name not in self.editor.kept
                and tokens.plain_word(role.given.kind) == tokens.UNTOLD
            ):
                sketch = sketch._replace(plain={**sketch.plain, role.name: {}})
        quick = {role for roles in self.removable for role in roles if is_quick(role)}
        orbits = [each for each in self._orbits(sketch, quick.__contains__) if not each.fixed]
        if orbits:
            trial = prune_with_selectors(bench, sketch, orbits, on_step, fewer_than)
            is_sound = bench.holds(bench.scene(trial), bench.reading())
            if is_sound and is_unique(bench, trial):
                sketch = trial
            else:
                quick = set()
        slow = self._orbits(sketch, lambda role: role not in quick or is_refined(role))
        return prune_by_solving(bench, sketch, slow, on_step)
