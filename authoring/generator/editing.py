"""Small random changes to a sketch near a cell, and the mending of its faults by such changes.

Mending is the min-conflicts method of Minton and others, with the solution fixed and the data free.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from pzlc.authoring.generator import recipes, tokens
from pzlc.authoring.generator.bench import Bench, Fault, Scene, Sketch, cells_at, weight
from pzlc.authoring.generator.fitting import Fitter
from pzlc.authoring.generator.plan import Role
from pzlc.compiler.board.cutting import beside
from pzlc.compiler.board.places import Cell
from pzlc.dsl.schema import Record
from pzlc.formats.layout import places

_PLACES_A_FAULT = 6


class Editor:
    """By given, `kept` has the clues that must stay, and `pattern` the only places for any."""

    def __init__(self, bench: Bench, region_size: int) -> None:
        self.bench, self.random, self.region_size = bench, bench.random, region_size
        self.fitter = Fitter(bench)
        self.kept: Mapping[str, Collection[Any]] = {}
        self.pattern: Mapping[str, Collection[Any]] = {}
        self.loose = [role for role in bench.roles if role.origin in ("free", "filled")]
        self.unmended: Fault | None = None

    def may_remove(self, role: Role, place: Any) -> bool:
        held = (*[each.get(role.name, ()) for each in (self.kept, self.pattern)],)
        return not role.total and not any(place in each for each in held)

    def fills_pattern(self, sketch: Sketch) -> bool:
        return all(at in sketch.values[name] for name in self.pattern for at in self.pattern[name])

    def open_places(self, role: Role) -> list[Any]:
        allowed = self.pattern.get(role.name, self.bench.places(role))
        return [place for place in allowed if place not in self.kept.get(role.name, ())]

    def without(self, sketch: Sketch, role: Role, gone: Collection[Any]) -> Sketch:
        table = sketch.values[role.name]
        return sketch.having(role.name, {at: table[at] for at in table if at not in gone})

    # Changes.

    def rolled(self, sketch: Sketch, cell: Cell) -> Sketch | None:
        """The sketch with its dice thrown again near a cell. None if that changes nothing."""
        dice = sketch.dice
        spots = {cell, *beside(cell)} if self.random.random() < 0.5 else {cell}
        spots |= {self.bench.twin(spot) for spot in spots}
        keys = [key for key in dice.numbers if not spots.isdisjoint(cells_at(key))]
        if dice.layouts and (not keys or self.random.random() < 0.7):
            dice = dice.with_rooms_changed(cell)
        elif keys:
            dice = dice.without(keys)
        else:
            return None
        changed = recipes.laid(self.bench, sketch, dice, self.region_size)
        for role in self.loose:
            if role.rooms:
                old, new = (_rooms(each.values[role.rooms]) for each in (sketch, changed))
                moved = {cell for room in old - new for cell in room}
                changed = self.without(
                    changed, role, [c for c in moved if self.may_remove(role, c)]
                )
        return changed

    def edits(self, sketch: Sketch, role: Role, place: Any, below: float) -> Iterator[Sketch]:
        """The sketch without the clue at a place, and with a clue there that fits."""
        bench, name, orbit = self.bench, role.name, self.bench.orbit(place)
        table = sketch.values[name]
        if place in table and self.may_remove(role, place) and self.random.random() < 0.3:
            yield self.without(sketch, role, orbit)
        if role.rooms and place not in table:
            home = sketch.values[role.rooms]
            room = [cell for cell in home if home[cell] == home.get(place)]
            if not room or any(cell in table for cell in room):
                return
            orbit = orbit if orbit[1:] or name in self.pattern else room[:1]
        trial = sketch
        for each in orbit:
            slack = 9 * (each != orbit[-1])
            token = self.fitter.fit(trial, role, each, below + slack, bench.scene(trial))
            if token is None:
                break
            trial = trial.having(name, {**trial.values[name], each: token})
        else:
            yield trial
        if place in table and self.may_remove(role, place):
            yield self.without(sketch, role, orbit)

    def varied(self, sketch: Sketch, cell: Cell) -> Sketch | None:
        """Some change near a cell with which the solution still keeps the rules."""
        roles = [
            role
            for role in self.loose
            if not self.fitter.is_additive(role)
            or any(isinstance(each, Record) for each in tokens.options_of(role.given.kind))
        ]
        has_dice = bool(sketch.dice.layouts or sketch.dice.numbers)
        role = self.random.choice([*roles, *[None] * has_dice] or [None])
        if role is None:
            trial = self.rolled(sketch, cell)
            return trial and self.completed(trial, 2)
        if (
            not role.total
            and self.random.random() < 0.3
            and (moved := self._moved(sketch, role, cell))
        ):
            return self.completed(moved, 2)
        spot = self.random.choice([cell, cell, *beside(cell), self._in_line(cell)])
        for place in self.near(role, {spot})[:1]:
            for trial in self.edits(sketch, role, place, self.random.choice((0.5, 0.5, 3))):
                return self.completed(trial, 3)
        return None

    def _moved(self, sketch: Sketch, role: Role, cell: Cell) -> Sketch | None:
        """With the nearest clue brought to a cell, as where each region must have just one."""
        homes, table = self.bench.places(role), sketch.values[role.name]

        def gap(place: Any) -> float:
            steps = min(
                abs(row - cell.row) + abs(column - cell.column) for row, column in homes[place]
            )
            return steps + 2 * self.random.random()

        source = min((at for at in table if self.may_remove(role, at)), key=gap, default=None)
        targets = [at for at in self.near(role, {cell}) if at not in table]
        if source is None or not targets:
            return None
        fewer = self.without(sketch, role, self.bench.orbit(source))
        clues = dict.fromkeys(self.bench.orbit(targets[0]), table[source])
        return fewer.having(role.name, fewer.values[role.name] | clues)

    def _in_line(self, cell: Cell) -> Cell:
        row, column = (self.random.randint(1, side) for side in self.bench.size)
        return self.random.choice([Cell(row, cell.column), Cell(cell.row, column)])

    def near(self, role: Role, cells: Collection[Cell]) -> list[Any]:
        """The places at some cells, in random order but for those most like them."""
        homes, cells = self.bench.places(role), set(cells)
        near = [place for place in self.open_places(role) if not homes[place].isdisjoint(cells)]
        self.random.shuffle(near)
        return sorted(
            near, key=lambda place: -len(homes[place] & cells) / len(homes[place] | cells)
        )

    # Mending.

    def completed(self, sketch: Sketch, patience: int) -> Sketch | None:
        """With what follows from the solution, if its faults can be mended."""
        sketch, faults = self.mended(recipes.derived(self.bench, sketch), patience)
        return None if faults else sketch

    def saturated(self, sketch: Sketch) -> Sketch:
        for role in self.bench.roles:
            if role.holds_clues and role.origin in ("laid", "free"):
                sketch = self.fitter.refined(sketch, role)
            if role.origin == "free" and self.fitter.is_additive(role):
                sketch = self.fitter.filled(sketch, role, self.open_places(role))
            if (
                role.holds_clues
                and role.origin in ("laid", "free")
                and role.shapes
                and not self.pattern
            ):
                sketch = self.fitter.topped_up(sketch, role)
        return self.bench.adapted(sketch)[0]

    def judged(self, sketch: Sketch) -> tuple[Sketch, list[Fault]]:
        sketch, scene = self.bench.adapted(sketch)
        return sketch, self.bench.faults(scene, self.bench.reading())

    def well_laid(self, sketch: Sketch, patience: int) -> Sketch | None:
        """With a layout that keeps the statements which read nothing else."""
        bench = self.bench
        later = {role.name for role in bench.roles if role.origin in ("derived", "free", "filled")}
        units = [
            unit
            for unit in bench.reading()
            if not unit.needs_solution and later.isdisjoint(each.name for each in unit.needs)
        ]

        def faults_of(trial: Sketch) -> list[Fault]:
            instance = bench.instance(trial.values, trial.dice)
            return bench.faults(Scene(instance, instance.context({})), units)

        faults, left = faults_of(sketch) if units else [], patience
        while faults and left > 0:
            left -= 1
            cells = self.random.choice(faults).cells or places("cells", *bench.size)
            cell = self.random.choice(sorted(cells))
            trial = self.rolled(sketch, self.random.choice([cell, *beside(cell)]))
            if trial and trial.values != sketch.values:
                remaining = faults_of(trial)
                left = patience if weight(remaining) < weight(faults) else left
                if weight(remaining) <= weight(faults):
                    sketch, faults = trial, remaining
        self.unmended = faults[0] if faults else self.unmended
        return None if faults else sketch

    def mended(self, sketch: Sketch, patience: int) -> tuple[Sketch, list[Fault]]:
        """The sketch with as few faults as some tries can leave, and those faults."""
        sketch, faults = self.judged(sketch)
        left = patience
        while faults and left > 0:
            left -= 1
            fault = self.random.choice(faults)
            for trial in self._remedies(sketch, fault, faults):
                trial, remaining = self.judged(trial)
                if weight(remaining) < weight(faults):
                    left = patience
                if weight(remaining) <= weight(faults) and trial.values != sketch.values:
                    sketch, faults = trial, remaining
                    break
        self.unmended = faults[0] if faults else self.unmended
        return sketch, faults

    def _remedies(self, sketch: Sketch, fault: Fault, faults: Sequence[Fault]) -> Iterator[Sketch]:
        bench, read = self.bench, {each.name for each in fault.rule.needs}
        cells = fault.cells or frozenset(places("cells", *bench.size))
        for role in bench.roles:
            if role.name in read and role.origin == "laid" and role.holds_clues:
                plain, table = sketch.plain[role.name], sketch.values[role.name]
                homes = bench.places(role)
                sound = {at: token for at, token in table.items() if not homes[at] & cells}
                if plain | sound != table:
                    yield sketch.having(role.name, plain | sound)
        for role in self.random.sample(self.loose, len(self.loose)):
            if role.name in read:
                own = set(bench.reading(role.name))
                below = weight(each for each in faults if each.rule in own)
                near, table = self.near(role, cells), sketch.values[role.name]
                if len(cells) <= 2:
                    around = {d for c in cells for d in beside(c)}
                    near += [place for place in self.near(role, around) if place in table]
                elif not role.on_lines and self.random.random() < 0.5:
                    near.sort(key=lambda place: place not in table)
                for place in near[:_PLACES_A_FAULT]:
                    yield from self.edits(sketch, role, place, below)
        if any(role.name in read and role.origin in _ROLLED for role in bench.roles):
            reach = sorted(cells | {d for c in cells for d in beside(c)})
            for cell in self.random.choices([*sorted(cells), *reach], k=_PLACES_A_FAULT):
                if trial := self.rolled(sketch, cell):
                    yield recipes.derived(bench, trial)


_ROLLED = ("laid", "derived", "rooms")


def _rooms(labels: Mapping[Cell, Any]) -> set[tuple[Cell, ...]]:
    rooms: dict[Any, list[Cell]] = {}
    for cell, label in labels.items():
        rooms.setdefault(label, []).append(cell)
    return set(map(tuple, rooms.values()))
