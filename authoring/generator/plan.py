"""What the generator learns from a model before it starts: how each given is to be made."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from pzlc.authoring.generator.statements import Statements, is_call, nodes
from pzlc.authoring.generator.tokens import options_of
from pzlc.compiler.ground.program import Program
from pzlc.compiler.ground.survey import children
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.schema import Given, ListOf, Named

MANUAL = "see docs/generate.md"
# laid: by its recipe, before there is a solution. derived: by its recipe, from the solution.
# rooms, guessed (a parameter) and filled (at every place) have no recipe, and are made at random.
# free: clues are put, changed and taken away one by one. absent: left blank.
Origin = Literal["laid", "derived", "rooms", "guessed", "filled", "free", "absent"]


@dataclass(frozen=True, eq=False)
class Role:
    """One given's part in making a puzzle.

    It `shapes` the puzzle if the holes or an unknown's places depend on it. It is `total` if the
    rules read it at every place. `rooms` names the given whose rooms have one such clue each.
    A global rule, or one on every region, reads it `whole`.
    """

    given: Given
    origin: Origin
    recipe: m.Unit | None
    shapes: bool
    total: bool
    rooms: str | None
    whole: bool

    @property
    def name(self) -> str:
        return self.given.name

    @property
    def on_lines(self) -> bool:
        return self.given.block in ("rows", "columns")

    @property
    def holds_clues(self) -> bool:
        """Whether its tokens can be tried one by one."""
        return bool(self.given.block and options_of(self.given.kind))


class Plan:
    """`program` has no `expect` lines, as a puzzle in the making may break them."""

    def __init__(self, program: Program) -> None:
        self.model = model = program.model
        if model.has_steps:
            raise InputError("this works on grid models, and this model has steps")
        if not any(given.block for given in model.givens):
            raise InputError("this model has no `given` to hold clues", model.span)
        self.program = Program(program.files, model._replace(expectations=()))
        self.statements = Statements(model)
        lets = [each.definition for each in model.bindings if isinstance(each.definition, m.Node)]
        rules = [unit.body for unit in self.statements.all if unit.keyword == "rule"]
        self._nodes = [node for body in (*rules, *lets) for node in nodes(body)]
        # The unknowns whose links join the cells of regions, rather than draw a line.
        self.dividers = {
            unknown.name
            for unknown in model.answers
            if unknown.divides or self._is_divided(unknown)
        }
        self.roles = [self._role(given) for given in model.givens]

    def setting(self, name: str) -> m.Unit | None:
        is_given = any(given.name == name for given in self.model.givens)
        return None if is_given else self.model.settings.get(f"generate.{name}")

    def _is_divided(self, unknown: m.Binding) -> bool:
        calls = [node for node in self._nodes if is_call(node, "regions", "unequal-regions")]
        firsts = [children(call)[0] for call in calls]
        return any(
            isinstance(each, m.Slot) and each.position == unknown.position for each in firsts
        )

    def _role(self, given: Given) -> Role:
        recipe = self.model.settings.get(f"generate.{given.name}")
        rooms, total = self._rooms_of(given), self._is_total(given)
        whole = any(node.type.kind == "rule" for node in self._uses(given)) or any(
            given.name in self.statements.reads(node)
            for node in self._nodes
            if isinstance(node, m.Loop)
            and any(each.type.kind == "regions" for each in nodes(node.source))
        )
        origin: Origin
        if recipe:
            origin = "derived" if recipe.needs_solution else "laid"
        elif given.optional or not self._is_read(given):
            origin = "absent" if given.optional or given.block else "guessed"
        elif given.block == "cells" and given.kind == Named("label"):
            origin = "rooms"
        elif not options_of(given.kind):
            raise _no_recipe(given)
        elif given.block is None:
            origin = "guessed"
        else:
            origin = "filled" if total and given.block not in ("rows", "columns") else "free"
        return Role(given, origin, recipe, self._shapes(given), total, rooms, whole)

    def _is_read(self, given: Given) -> bool:
        units = [*self.model.rules, *filter(None, [self.model.holes])]
        used = [each for unit in units for each in unit.needs]
        return any(each.name == given.name for each in used)

    def _shapes(self, given: Given) -> bool:
        bodies = [self.model.holes.body] if self.model.holes else []
        for unknown in self.model.answers:
            if isinstance(unknown.definition, m.Domain) and unknown.definition.places:
                bodies.append(unknown.definition.places)
        return any(given.name in self.statements.reads(body) for body in bodies)

    def _uses(self, given: Given) -> list[m.Node]:
        at = self.statements.given_at
        return [node for node in self._nodes if given.name in map(at, children(node))]

    def _is_total(self, given: Given) -> bool:
        uses = self._uses(given)
        lookups = [node for node in uses if isinstance(node, m.Lookup)]
        if any(is_call(node, "keys", "has key") for node in uses):
            return False
        return bool(lookups) and not any(node.lenient for node in lookups)

    def _rooms_of(self, given: Given) -> str | None:
        """The rules say `for r in rooms(room), n in clue[r]`, or `room(room, c)` of each clue."""
        at, uses = self.statements.given_at, self._uses(given)
        for loop in self._nodes:
            if not isinstance(loop, m.Loop) or not isinstance(loop.source, m.Apply):
                continue
            over = [at(each) for each in loop.source.arguments]
            readers = [
                node
                for node in nodes(loop)
                for child in children(node)
                if isinstance(child, m.Slot) and child.position in loop.positions
            ]
            if is_call(loop.source, "rooms") and not any(is_call(each, "keys") for each in uses):
                if any(at(children(node)[0]) == given.name for node in readers):
                    return over[0]
            elif is_call(loop.source, "keys") and over == [given.name]:
                others = [node for node in readers if at(children(node)[0]) != given.name]
                if others and all(is_call(node, "room") for node in others):
                    return at(children(others[0])[0])
        return None


plan_of = lru_cache(maxsize=16)(Plan)


def _no_recipe(given: Given) -> InputError:
    is_list = isinstance(given.kind, ListOf)
    what, value = ("a list", "[...]") if is_list else ("any text", '"..."')
    value = f"{{x: {value} for x in {given.block}}}" if given.block else value
    return InputError(
        f"the model does not say how to make `{given.name}`, and {what} cannot be guessed",
        given.span,
        f"add `{given.name} = {value}` to a `generate` block; {MANUAL}",
    )
