"""Where a puzzle in the making is tried: does a solution keep the rules, and where does it not?"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from functools import lru_cache
from random import Random
from typing import Any, NamedTuple
from weakref import ref

from pzlc.authoring.generator.plan import Plan, Role
from pzlc.compiler.board.data import Data
from pzlc.compiler.board.dice import Dice
from pzlc.compiler.board.places import Cell, Corner, Direction, Side
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.regions import CellSet
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.dsl.limits import Deadline, Limits
from pzlc.formats.layout import places
from pzlc.solvers.options import Options

Values = Mapping[str, Any]
Solution = Mapping[str, Table]
Domains = Mapping[m.Binding, Table]
NONE = frozenset[str]()
# What a statement weighs if it cannot be worked out at all.
_UNDEFINED = 3.0


class Sketch(NamedTuple):
    """A puzzle in the making, and the solution that it is meant to have.

    `plain` has each given as it was laid, before its tokens were refined to say more.
    """

    dice: Dice
    plain: Values
    values: Values
    solution: Solution

    def having(self, name: str, table: Any) -> Sketch:
        return self._replace(values={**self.values, name: table})


class Fault(NamedTuple):
    """A rule is broken, near these cells if any are known. `numbers` were wanted to be equal."""

    rule: m.Unit
    cells: frozenset[Cell] = frozenset()
    numbers: tuple[int, ...] = ()
    weight: float = 1.0


def weight(faults: Iterable[Fault]) -> float:
    return round(sum(fault.weight for fault in faults), 3)


def cells_at(value: Any) -> frozenset[Cell]:
    """The cells that the places in a value lie on or between."""
    if isinstance(value, Mapping):
        entries = value.candidates() if isinstance(value, CellSet) else value.items()
        value = tuple(place for place, truth in entries if truth == TRUE)
    try:
        return _cells_at(value) if isinstance(value, tuple) else frozenset()
    except TypeError:  # It holds a map, and so is no key.
        return frozenset().union(*map(cells_at, value))


def _cells_at(value: tuple[Any, ...]) -> frozenset[Cell]:
    if type(value) is Cell:
        return frozenset([value])
    if type(value) is Corner:
        return _round_corner(value)
    if type(value) is Side:
        return _round_corner(value.first) & _round_corner(value.second)
    if type(value) is Direction:
        return frozenset()
    if value and type(value[0]) is type(value[-1]) is Cell:
        return frozenset(value)
    return frozenset().union(*map(cells_at, value))


@lru_cache(maxsize=4096)
def _round_corner(corner: Corner) -> frozenset[Cell]:
    return frozenset(Cell(corner.row - r, corner.column - c) for r in (0, 1) for c in (0, 1))


def is_preference(unit: m.Unit) -> bool:
    """A `generate` block's rule on the solution steers the drawing, and is not checked after."""
    return unit.keyword == "generate" and unit.needs_solution


class Scene(NamedTuple):
    """A puzzle with an evaluation of it."""

    instance: Instance
    context: Context

    def having(self, name: str, table: Any, units: Sequence[m.Unit]) -> Scene:
        """The same unknowns with another value for one given, ready to run some statements."""

        def stays(binding: m.Binding) -> bool:
            names = (each.name for each in (binding, *binding.uses))
            return binding.is_unknown or name not in names

        for unit in units:
            if not self.context.ready.issuperset(unit.needs):
                self.instance.prepare(filter(stays, unit.needs), self.context)
        instance, context = copy(self.instance), copy(self.context)
        data = instance.data
        instance.data = Data(data.height, data.width, {**data.values, name: table})
        instance.known, instance.memo = {}, {}
        context.slots, context.memo = [ref(context), *context.slots[1:]], instance.memo
        context.ready = set(filter(stays, context.ready))
        return Scene(instance, context)


class Bench:
    """All that one run of the generator shares."""

    def __init__(
        self, plan: Plan, size: tuple[int, int], limits: Limits, options: Options, seed: str
    ) -> None:
        self.plan, self.size, self.limits, self.options = plan, size, limits, options
        self.model = plan.model
        self.random, self.deadline = Random(seed), Deadline(options.timeout)
        self.roles = plan.roles
        self.symmetry = "none"
        self.statements = plan.statements.all
        # What the data must keep to, whatever the solution.
        self.conditions = [
            u for u in self.statements if u.keyword != "rule" and not u.needs_solution
        ]
        # Whether the solution is the setter's own, and so must not drift.
        self.is_pinned = False
        self._latest: tuple[Values, Instance, Domains | None] | None = None
        self._reading: dict[tuple[Any, ...], list[m.Unit]] = {}
        self._places: dict[str, dict[Any, frozenset[Cell]]] = {}

    def instance(self, values: Values, dice: Dice | None = None) -> Instance:
        self.deadline.check()
        instance = Instance(self.plan.program, Data(*self.size, values), self.limits, self.deadline)
        instance.chance = dice
        return instance

    def measures(self, values: Values) -> Values:
        return {"height": self.size[0], "width": self.size[1], **values}

    def places(self, role: Role) -> dict[Any, frozenset[Cell]]:
        """A given's places in reading order, each with its cells."""
        block = role.given.block or ""
        if block not in self._places:
            cells, axis = places("cells", *self.size), int(block == "columns")
            self._places[block] = {
                place: frozenset(c for c in cells if c[axis] == place)
                if role.on_lines
                else cells_at(place)
                for place in places(block, *self.size)
            }
        return self._places[block]

    def twin(self, place: Any) -> Any:
        height, width = self.size
        if self.symmetry == "none" or not isinstance(place, tuple):
            return place
        if not isinstance(place, Cell | Corner):
            return type(place)(*sorted(map(self.twin, place)))
        edge = 1 + isinstance(place, Corner)
        row = height + edge - place.row if self.symmetry == "rotational" else place.row
        return type(place)(row, width + edge - place.column)

    def orbit(self, place: Any) -> list[Any]:
        """The places that have a clue or lack one together."""
        return sorted({place, self.twin(place)})

    def reading(
        self, name: str | None = None, blurred: frozenset[str] = NONE, rules_only: bool = False
    ) -> list[m.Unit]:
        """The statements that depend on a given, or on any that is being made."""
        key = (name, blurred, rules_only)
        if key not in self._reading:
            made = {role.name for role in self.roles if role.origin != "absent"}
            names, statements = {name} if name else made, self.plan.statements
            units = [
                statements.without(unit, NONE, blurred)
                for unit in self.statements
                if (
                    any(each.name in names for each in unit.needs)
                    or (unit.keyword == "generate" and not name)
                )
                and (unit.keyword == "rule" or not (rules_only or is_preference(unit)))
                and (name is None or self.role(name).shapes or name in statements.reads(unit.body))
            ]
            self._reading[key] = [unit for unit in units if unit]
        return self._reading[key]

    def reading_tokens(self, name: str) -> list[m.Unit]:
        if (name,) not in self._reading:
            reads = self.plan.statements.reads
            self._reading[name,] = [u for u in self.reading(name) if name in reads(u.body, True)]
        return self._reading[name,]

    def role(self, name: str) -> Role:
        return next(role for role in self.roles if role.name == name)

    def scene(self, sketch: Sketch) -> Scene | None:
        """The sketch with its solution put in. None if its data leaves an unknown no value."""
        try:
            if self._latest is None or self._latest[0] is not sketch.values:
                instance = self.instance(sketch.values, sketch.dice)
                self._latest = sketch.values, instance, self._domains(instance)
            _, instance, domains = self._latest
            solution = None if domains is None else self._adapted(domains, sketch.solution)
        except LimitError:
            raise
        except InputError:
            return None
        return None if solution is None else Scene(instance, instance.context(solution))

    def adapted(self, sketch: Sketch) -> tuple[Sketch, Scene | None]:
        scene = self.scene(sketch)
        return sketch._replace(solution=scene.context.tables) if scene else sketch, scene

    def _domains(self, instance: Instance) -> Domains | None:
        """Fresh tables of the unknowns that depend on the data. None if one has no value."""
        moving = [
            unknown
            for unknown in self.model.unknowns
            if self.model.holes or any(each.type.kind == "map" for each in unknown.uses)
        ]
        fresh = instance.context()
        if moving and not declare(instance, fresh):
            return None
        return {unknown: fresh.tables[unknown.name] for unknown in moving}

    def _adapted(self, domains: Domains, solution: Solution) -> Solution | None:
        """The nearest thing to a solution, where the data has changed the unknowns' domains."""
        adapted = dict(solution)
        for unknown, table in domains.items():
            old = solution[unknown.name]
            if self.is_pinned and unknown in self.model.answers and _drifts(unknown, old, table):
                return None
            if is_truth(unknown):
                adapted[unknown.name] = {place: old.get(place, FALSE) for place in table}
            else:
                adapted[unknown.name] = {
                    place: _nearest(entry, old.get(place)) for place, entry in table.items()
                }
        return adapted

    def faults(self, scene: Scene | None, units: Sequence[m.Unit]) -> list[Fault]:
        if scene is None:
            return [Fault(self.statements[0], weight=1e6)]
        found = []
        for unit in units:
            marks = scene.context.marks = list[Any]()
            if not self.holds(scene, [self.plan.statements.noting_faults(unit)]):
                found.append(Fault(unit, weight=_UNDEFINED))
            found += [_fault(unit, *mark) for mark in marks]
        return found

    def holds(self, scene: Scene | None, units: Collection[m.Unit]) -> bool:
        if scene is None:
            return False
        # The limit on work is for one evaluation, and a scene serves many.
        scene.context.meter.credit = max(scene.context.meter.credit, 10_000)
        try:
            return all(scene.instance.holds(unit, scene.context) for unit in units)
        except LimitError:
            raise
        except InputError:
            return False


def _drifts(unknown: m.Binding, old: Table, table: Table) -> bool:
    if is_truth(unknown):
        return any(value == TRUE and place not in table for place, value in old.items())
    return any(_nearest(table[at], old[at]) != old[at] for at in old if at in table)


def _nearest(entry: Any, value: Any) -> Any:
    values = (entry.domain or list(entry.options)) if type(entry) is Choice else [entry]
    return value if value in values else values[0]


def _fault(unit: m.Unit, loops: Any, comparison: str = "", a: Any = None, b: Any = None) -> Fault:
    if comparison == "exactly-k":
        b = b.count(TRUE)
    elif comparison == "distinct-sum":
        a = sum(a)
    numbers = tuple(each for each in (a, b) if type(each) is int)
    # A near miss weighs a little less, which gives the search a slope to follow.
    gap = min(abs(numbers[0] - numbers[-1]), 9) if numbers else 0
    return Fault(unit, cells_at(loops), numbers, 1 + gap / 10)
