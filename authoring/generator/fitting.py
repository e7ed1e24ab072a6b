"""Finds the tokens that a solution allows at a place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from pzlc.authoring.generator import tokens
from pzlc.authoring.generator.bench import Bench, Fault, Scene, Sketch, weight
from pzlc.authoring.generator.plan import Role
from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.places import Cell
from pzlc.dsl import model as m
from pzlc.dsl.schema import Kind, Number, Record, Word
from pzlc.formats.tokens import Tokens

Judge = Callable[[Any], list[Fault]]
_SMALL = 9
_FEW = 3


class Fitter:
    """A given is *additive* if each clue only adds demands of its own, whatever the others.

    That is taken to be so until a trial shows otherwise. Such clues are fitted one at a time on an
    empty board, which is much quicker, and all that fit are put in.
    """

    def __init__(self, bench: Bench) -> None:
        self.bench, self.random = bench, bench.random
        self.entangled = {r.name for r in bench.roles if r.shapes or r.total}
        # The givens that shape the board, and have numbers between that do not.
        self.sprinkled: set[str] = set()
        self._refinements: dict[tuple[str, Any], Any] = {}
        self._forms: dict[tuple[Any, ...], list[Any]] = {}
        self._successes: dict[str, Counter[int]] = {role.name: Counter() for role in bench.roles}

    def is_additive(self, role: Role) -> bool:
        return role.holds_clues and role.name not in self.entangled

    def forms(self, sketch: Sketch, option: Kind, place: Any) -> list[Any]:
        """An option's forms in random order, the fullest first. No arrow points off the board."""
        values = sketch.values
        key = (option, *[each for each in values.values() if type(each) is int])
        if key not in self._forms:
            self._forms[key] = tokens.forms(option, self.bench.measures(values))
        found = self._forms[key]
        if len(found) < 2:
            return found
        if type(place) is Cell:
            found = [form for form in found if self._aims_inward(place, form)] or found
        return sorted(self.random.sample(found, len(found)), key=tokens.fullness, reverse=True)

    def _aims_inward(self, cell: Cell, form: Any) -> bool:
        height, width = self.bench.size
        reach = 2 if isinstance(form, Fields) and min(height, width) > 4 else 1
        ends = [(cell[0] + reach * r, cell[1] + reach * c) for r, c in tokens.arrows(form)]
        return all(0 < row <= height and 0 < column <= width for row, column in ends)

    def any_token(self, sketch: Sketch, role: Role, place: Any) -> Any:
        """A token that says little, or else one at random."""
        if word := tokens.plain_word(role.given.kind):
            return word
        options = tokens.clue_options(role.given.kind)
        option = self.random.choice(options) if isinstance(options[0], Word) else options[0]
        form = next(iter(self.forms(sketch, option, place)), None)
        return tokens.with_numbers(form, self._any_numbers(form))

    def _any_numbers(self, form: Any) -> dict[str, int]:
        return {
            name: self.random.randint(low, min(usual, low + _SMALL - (low > 0)))
            for name, (low, usual, _) in tokens.open_numbers(form).items()
        }

    def fit(
        self,
        sketch: Sketch,
        role: Role,
        place: Any,
        below: float,
        scene: Scene | None,
        options: Sequence[Kind] | None = None,
    ) -> Any:
        """A token of the earliest option with which the given's faults weigh less than `below`.

        `scene` is that of the sketch. Without one, each trial makes its own.
        """
        bench, name = self.bench, role.name
        others, cells = sketch.values[name], bench.places(role)[place]

        def judged(token: Any, units: Sequence[m.Unit]) -> list[Fault]:
            table = {**others, place: token}
            if scene is None or role.shapes:
                return bench.faults(bench.scene(sketch.having(name, table)), units)
            return bench.faults(scene.having(name, table, units), units)

        units = bench.reading(name)
        if not role.shapes:
            # What reads only the clues' places is the same for every token.
            sample, units = self.any_token(sketch, role, place), bench.reading_tokens(name)
            if weight(judged(sample, bench.reading(name, frozenset([name])))) >= below:
                return None
            below -= weight(judged(sample, [u for u in bench.reading(name) if u not in units]))
            below = round(below, 3)
        for option in tokens.clue_options(role.given.kind) if options is None else options:
            best, least = None, below
            for form in self.forms(sketch, option, place):
                token, faults = self._tuned(role, form, cells, lambda each: judged(each, units))
                if weight(faults) < least and self._reads_back(sketch, role, token):
                    best, least = token, weight(faults)
                    if not _near(faults, cells):
                        break
            if best is not None:
                return best
        return None

    def _reads_back(self, sketch: Sketch, role: Role, token: Any) -> bool:
        if not isinstance(token, Fields):
            return True
        reader = Tokens(role.given.kind, self.bench.measures(sketch.values))
        return reader.fits(text := reader.write(token)) and reader[text] == token

    def _tuned(
        self, role: Role, form: Any, cells: Collection[Cell], judge: Judge
    ) -> tuple[Any, list[Fault]]:
        """A form with its best numbers: first those that the broken rules name, then any."""
        ranges, numbers = tokens.open_numbers(form), self._any_numbers(form)
        faults = judge(tokens.with_numbers(form, numbers))
        compared = set()
        for blindly in (False, True):
            for name, allowed in ranges.items():
                near = _near(faults, cells)
                named = [number for fault in near for number in fault.numbers]
                trials: Iterable[int] = dict.fromkeys(named)
                if blindly:
                    # No number mends what `expect` says of a token's form.
                    is_misshapen = any(f.rule.keyword == "expect" and not f.numbers for f in near)
                    if name in compared or (is_misshapen and name):
                        continue
                    trials = self._numbers(role, allowed)
                for number in trials:
                    if not _near(faults, cells):
                        break
                    if number != numbers[name] and allowed.low <= number <= allowed.high:
                        trial = judge(tokens.with_numbers(form, numbers | {name: number}))
                        if not blindly and len(trial) < len(faults):
                            compared.add(name)
                        if weight(trial) < weight(faults):
                            numbers[name], faults = number, trial
        if not faults:
            self._successes[role.name].update(numbers.values())
        return tokens.with_numbers(form, numbers), faults

    def _numbers(self, role: Role, allowed: tokens.Numbers) -> Iterator[int]:
        everything = range(allowed.low, allowed.usual + 1)
        small = self.random.sample(everything[:_SMALL], len(everything[:_SMALL]))
        seen = [number for number, _ in self._successes[role.name].most_common()]
        return iter(dict.fromkeys([*small, *seen, *everything]))

    def filled(self, sketch: Sketch, role: Role, places: Sequence[Any]) -> Sketch:
        """With a clue at each of these places at which one fits, if the given is additive."""
        bench, name, units = self.bench, role.name, self.bench.reading(role.name)
        empty = sketch.having(name, {})
        scene = bench.scene(empty)
        rules = bench.reading(name, rules_only=True)
        if scene is None or not bench.holds(scene, rules):
            self.entangled.add(name)
            return sketch
        table, holes = dict(sketch.values[name]), scene.instance.board.holes
        home = sketch.values[role.rooms] if role.rooms else {}
        taken = {home.get(place) for place in table}
        below = weight(bench.faults(scene, units)) + 0.5
        for place in places:
            orbit = bench.orbit(place)
            if place in table or (role.given.block == "cells" and not holes.isdisjoint(orbit)):
                continue
            if role.rooms and len({home.get(each) for each in orbit} - taken - {None}) < len(orbit):
                continue
            found = {each: self.fit(empty, role, each, below, scene) for each in orbit}
            if None not in found.values():
                table.update(found)
                taken.update(map(home.get, orbit))
        full = sketch.having(name, table)
        if not bench.holds(bench.scene(full), units):
            if bench.holds(bench.scene(sketch), units):
                self.entangled.add(name)
            return sketch
        return full

    def refined(self, sketch: Sketch, role: Role) -> Sketch:
        """With each token that only holds its place turned into one that says more."""
        name, options = role.name, tokens.clue_options(role.given.kind)
        plain = sketch.plain[name]
        waiting = {
            place: better
            for place, token in sketch.values[name].items()
            if plain.get(place) == token and (better := _better(token, options))
        }
        sketch = self._as_before(sketch, role, waiting) if len(waiting) > _FEW else sketch
        for place, better in waiting.items():
            if (token := sketch.values[name][place]) == plain[place]:
                found = self.fit(sketch, role, place, 0.5, self.bench.scene(sketch), better)
                if found is not None and tokens.fullness(found) >= tokens.fullness(token):
                    sketch = sketch.having(name, {**sketch.values[name], place: found})
                    self._refinements[name, place] = found
        return sketch

    def _as_before(self, sketch: Sketch, role: Role, places: Collection[Any]) -> Sketch:
        """With the tokens that these places last had, where they still fit. Most usually do."""
        bench, name, homes = self.bench, role.name, self.bench.places(role)
        before = {
            at: self._refinements[name, at] for at in places if (name, at) in self._refinements
        }
        for _ in range(3):
            trial = sketch.having(name, sketch.values[name] | before)
            if not (faults := bench.faults(bench.scene(trial), bench.reading(name))):
                return trial
            before = {at: token for at, token in before.items() if not _near(faults, homes[at])}
        return sketch

    def topped_up(self, sketch: Sketch, role: Role) -> Sketch:
        """With numbers between the laid tokens that shape the board, if a number does not."""
        bench, name, option = self.bench, role.name, tokens.clue_options(role.given.kind)[0]
        blanks = [place for place in bench.places(role) if place not in sketch.values[name]]
        if not blanks or not isinstance(option, Number) or not (scene := bench.scene(sketch)):
            return sketch
        sample = {**sketch.values[name], blanks[0]: self.forms(sketch, option, None)[0].low}
        other = bench.scene(sketch.having(name, sample))
        if other is None or other.context.tables != scene.context.tables:
            return sketch
        self.sprinkled.add(name)
        alone, table = replace(role, shapes=False), dict(sketch.values[name])
        for place in blanks:
            found = {
                at: self.fit(sketch, alone, at, 0.5, scene, [option]) for at in bench.orbit(place)
            }
            table |= found if None not in found.values() else {}
        full = sketch.having(name, table)
        return full if bench.holds(bench.scene(full), bench.reading(name)) else sketch


def _better(token: Any, options: Sequence[Kind]) -> Sequence[Kind]:
    """The options that say more than a token does."""
    if isinstance(token, Fields):
        records = [each for each in options if isinstance(each, Record)]
        names = [{field.name for field in each.fields if field.name} for each in records]
        return [record for record, named in zip(records, names) if named > token.keys()]
    if not isinstance(token, str) or token in ("#", "@"):
        return []
    if Word(token) in options:
        return options[: options.index(Word(token))]
    return options if token == tokens.UNTOLD else []


def _near(faults: Sequence[Fault], cells: Collection[Cell]) -> list[Fault]:
    return [fault for fault in faults if not fault.cells or not fault.cells.isdisjoint(cells)]
