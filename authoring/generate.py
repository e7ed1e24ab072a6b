"""Makes a puzzle from its rules: draw a solution, derive its clues, then take clues away.

This is de Waart's method, made general. Where all the clues together still leave a choice, the
solution is drawn again just there, in the manner of Moser and Tardos.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from random import Random
from typing import Any

from pzlc.authoring.clues import candidates, is_separable, reads_tokens
from pzlc.authoring.premises import cells_of
from pzlc.authoring.pruning import (
    Orbit,
    Values,
    holding_only,
    prune_by_solving,
    prune_with_selectors,
    two_solutions,
)
from pzlc.authoring.sampling import Sampler, Solution
from pzlc.compiler.board.data import Data
from pzlc.compiler.board.places import Cell, Corner, Group
from pzlc.compiler.ground.checking import broken_rule
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.compiler.library.tokens import text_of
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.dsl.diagnostics import InputError, InternalError
from pzlc.dsl.limits import Deadline, Limits
from pzlc.dsl.model import Unit
from pzlc.dsl.schema import Given, ListOf, Named
from pzlc.formats.layout import places
from pzlc.formats.tokens import Misfit, Tokens
from pzlc.solvers.options import Options

SYMMETRIES = ("none", "rotational", "mirror")
_DENSITY = 30
_LAYOUTS = 30
_REDRAWS = 60
_PATCH = 2
_SCATTERED = 0.17
_HOW = "see `generate` in the guide for setters"


class Generator:
    def __init__(
        self,
        program: Program,
        size: tuple[int, int],
        limits: Limits,
        options: Options,
        symmetry: str = "none",
        density: int | None = None,
    ) -> None:
        self.program, self.size, self.limits, self.options = program, size, limits, options
        self.symmetry, self.density = symmetry, density
        self.model = model = program.model
        limits.enforce("cells", size[0] * size[1])
        if symmetry not in SYMMETRIES:
            raise InputError(f"there is no symmetry `{symmetry}`", hint=", ".join(SYMMETRIES))
        if model.has_steps:
            raise InputError("this works on grid models, and this model has steps")
        if not any(given.block for given in model.givens):
            raise InputError("this model has no `given` to hold clues", model.span)
        self.bindings = {binding.name: binding for binding in model.bindings}
        recipes = {g: model.settings.get(f"generate.{g.name}") for g in model.givens}
        self.drawn_first = {
            g: unit for g, unit in recipes.items() if unit and not unit.needs_solution
        }
        self.derived = {g: unit for g, unit in recipes.items() if unit and unit.needs_solution}
        for given, recipe in recipes.items():
            if recipe is None and not given.optional and not _is_clue(given):
                message = f"the model does not say how to make `{given.name}`"
                raise InputError(message, given.span, f"set it in a `generate` block; {_HOW}")
        self.probed = [
            g
            for g in model.givens
            if _is_clue(g) and g not in self.derived and (not g.optional or g in self.drawn_first)
        ]
        self.separable = {g for g in self.probed if is_separable(model, self.bindings[g.name])}
        self.separable -= set(self.drawn_first)
        self.scattered: list[Given] = []
        self.random, self.deadline = Random(), Deadline()
        self.salts: dict[Any, float] = {}

    def generate(self, seed: str) -> Data:
        self.random, self.deadline = Random(seed), Deadline(self.options.timeout)
        fault = "these rules have no solution on this board until there are clues"
        attempts = 0
        while attempts < (_LAYOUTS if self.drawn_first or self.scattered else 3):
            attempts, self.salts = attempts + 1, {}
            layout = self._layout()
            blank = self._instance(layout)
            with closing(Sampler(blank, self._drawing_rules(), self.options)) as sampler:
                density = self._setting(blank, "density", self.density, _DENSITY) / 100
                solution = sampler.draw(self.random, density)
                for _ in range(_REDRAWS if self.probed or self.derived else 1):
                    if solution is None:
                        break
                    values = self._clued(blank, layout, solution)
                    found = two_solutions(self._instance(values), self.options)
                    if len(found) == 1:
                        return self._finished(values, layout, found[0])
                    fault = "even with every clue that fits, no puzzle came out with one solution"
                    if self.probed and not any(values[given.name] for given in self.probed):
                        # Clues that change the board fit no solution of a blank one.
                        self.scattered = [
                            g for g in self.probed if g not in {*self.separable, *self.drawn_first}
                        ]
                        fault = "no clue fits the solutions that these rules give"
                        break
                    solution = self._redrawn(sampler, density, solution, found)
        hint = f"try another size or density, or say more in a `generate` block; {_HOW}"
        raise InputError(fault, hint=hint)

    def _token_rules(self, given: Given) -> list[Unit]:
        binding = self.bindings[given.name]
        return [
            rule
            for rule in self.model.rules
            if reads_tokens((rule.body, *[each.definition for each in rule.needs]), binding)
        ]

    def _drawing_rules(self) -> list[Unit]:
        """All but those that read tokens which are not made yet."""
        derived = {self.bindings[given.name] for given in self.derived}
        early = [rule for given in self.scattered for rule in self._token_rules(given)]
        return [
            rule
            for rule in self.model.rules
            if rule.keyword == "generate" or (derived.isdisjoint(rule.needs) and rule not in early)
        ]

    def _options(self, given: Given, values: Values) -> list[Sequence[Any]]:
        measures = {"height": self.size[0], "width": self.size[1], **values}
        return list(candidates(given.kind, measures, self.size[0] * self.size[1]))

    def _instance(self, values: Values) -> Instance:
        instance = Instance(self.program, Data(*self.size, values), self.limits, self.deadline)
        instance.chance = self._chance
        return instance

    def _chance(self, key: Any) -> float:
        key = min(key, self._twin(key)) if isinstance(key, Cell) else key
        key = key.name if isinstance(key, Group) else key
        if key not in self.salts:
            self.salts[key] = self.random.random()
        return self.salts[key]

    def _setting(self, instance: Instance, name: str, asked: int | None, default: int) -> int:
        unit = self.model.settings.get(f"generate.{name}")
        if asked is not None or unit is None:
            return default if asked is None else asked
        return int(instance.evaluate(unit, instance.context()))

    def _layout(self) -> dict[str, Any]:
        """The data before there is a solution: blank, but for walls, rooms and parameters."""
        values: dict[str, Any] = {}
        for given in self.model.givens:
            listed = given.block and isinstance(given.kind, ListOf)
            keys = places(given.block, *self.size) if listed else ()
            values[given.name] = dict.fromkeys(keys, ()) if given.block else None
        for given, unit in self.drawn_first.items():
            instance = self._instance(values)
            made = instance.evaluate(unit, instance.context())
            values = {**values, given.name: self._as_data(given, made, values)}
        for given in self.scattered:
            spots = places(given.block or "", *self.size)
            chosen = [spot for spot in spots if self._chance(spot) < _SCATTERED]
            values[given.name] = dict.fromkeys(chosen, self._options(given, values)[0][0])
        return values

    def _as_data(self, given: Given, made: Any, values: Values) -> Any:
        """A recipe's values, read as if they were written in a puzzle's text."""
        reader = Tokens(given.kind, {"height": self.size[0], "width": self.size[1], **values})
        span = self.model.settings[f"generate.{given.name}"].span

        def token(value: Any) -> Any:
            if isinstance(given.kind, ListOf) and isinstance(value, list | tuple):
                return tuple(reader[text_of(item)] for item in value)
            return reader[text_of(value)]

        try:
            if given.block is None:
                return token(made)
            keyed = {_number(key) if isinstance(key, Group) else key: made[key] for key in made}
            tokens = {
                key: token(keyed[key]) for key in places(given.block, *self.size) if key in keyed
            }
        except Misfit as misfit:
            message, hint = reader.complaint(misfit.args[0], given.name)
            raise InputError(message, span, hint) from None
        return {key: value for key, value in tokens.items() if value is not None}

    def _clued(self, blank: Instance, layout: Values, solution: Solution) -> Values:
        values = dict(layout)
        for given, unit in self.derived.items():
            values[given.name] = self._as_data(
                given, blank.evaluate(unit, blank.context(solution)), values
            )
            keys = values[given.name] if given.block else ()
            if any(self._twin(place) not in keys for place in keys):
                message = f"the places of `{given.name}` follow from the solution"
                raise InputError(
                    f"{message}, so they cannot be made symmetric", hint="leave out --symmetry"
                )
        for given in self.probed:
            values[given.name] = self._probe(given, blank, values, solution)
        return values

    def _probe(self, given: Given, blank: Instance, values: Values, solution: Solution) -> Values:
        """At each place, a token of the earliest option that the solution keeps the rules with."""
        assert given.block
        binding, solved = self.bindings[given.name], blank.context(solution)
        clues = dict(values[given.name])
        rules = [rule for rule in blank.rules if binding in rule.needs]
        if given in self.scattered:
            rules = self._token_rules(given)

        def fits(place: Any, token: Any) -> bool:
            if given in self.separable:
                clue = {blank.key_of(given.name, place): token}
                with holding_only(blank, solved, binding, clue) as own:
                    return broken_rule(blank, solved, own) is None
            others = {} if given in self.scattered else clues
            trial = self._instance({**values, given.name: {**others, place: token}})
            return broken_rule(trial, trial.context(solution), rules) is None

        options = self._options(given, values)
        for place in list(clues) or places(given.block, *self.size):
            if place not in blank.board.holes or given.block != "cells":
                self.deadline.check()
                for tokens in options:
                    if not isinstance(tokens, range):
                        tokens = self.random.sample(tokens, len(tokens))
                    token = next((token for token in tokens if fits(place, token)), None)
                    if token is not None:
                        clues[place] = token
                        break
        return {place: token for place, token in clues.items() if self._twin(place) in clues}

    def _twin(self, place: Any) -> Any:
        height, width = self.size
        if self.symmetry == "none" or not isinstance(place, tuple):
            return place
        if not isinstance(place, Cell | Corner):
            return type(place)(*sorted(map(self._twin, place)))
        edge = 1 + isinstance(place, Corner)
        row = height + edge - place.row if self.symmetry == "rotational" else place.row
        return type(place)(row, width + edge - place.column)

    def _redrawn(
        self, sampler: Sampler, density: float, solution: Solution, found: list[Context]
    ) -> Solution | None:
        differing = [
            cell
            for unknown in (self.model.answers if found else ())
            for place, value in found[0].tables[unknown.name].items()
            if value != found[1].tables[unknown.name][place]
            for cell in cells_of(place)
        ]
        if not differing:
            self.salts.clear()
            return sampler.draw(self.random, density)
        row, column = self.random.choice(differing)

        def is_near(place: Any) -> bool:
            return all(max(abs(r - row), abs(c - column)) <= _PATCH for r, c in cells_of(place))

        self.salts = {k: v for k, v in self.salts.items() if not (type(k) is Cell and is_near(k))}
        return sampler.draw(self.random, density, solution, is_near)

    def _orbits(self, givens: Iterable[Given], values: Values) -> list[Orbit]:
        orbits: list[Orbit] = [
            (given.name, sorted({place, self._twin(place)}))
            for given in givens
            for place in values[given.name]
            if place <= self._twin(place)
        ]
        self.random.shuffle(orbits)
        return orbits

    def _finished(self, values: Values, layout: Values, solved: Context) -> Data:
        removable = [given for given in self.model.givens if _is_clue(given)]
        if self._setting(self._instance(values), "removable", None, TRUE) == FALSE:
            removable = []
        if quick := [given for given in removable if given in self.separable]:
            blank = self._instance({**values, **{given.name: {} for given in quick}})
            orbits = self._orbits(quick, values)
            values = prune_with_selectors(blank, values, orbits, solved.tables, self.options)
        if quick != removable:
            values = prune_by_solving(
                values,
                self._orbits(removable, values),
                {given.name: layout[given.name] for given in self.drawn_first},
                lambda trial: len(two_solutions(self._instance(trial), self.options)) == 1,
            )
        instance = self._instance(values)
        if len(two_solutions(instance, self.options)) != 1:
            raise InternalError(
                "the generated puzzle does not have one solution, so it is withheld"
            )
        return instance.data


def _is_clue(given: Given) -> bool:
    """Whether a given's tokens can be tried and taken away one by one."""
    return bool(given.block) and not (
        isinstance(given.kind, ListOf) or given.kind in (Named("label"), Named("text"))
    )


def _number(line: Group) -> int:
    return int(line.name.split()[-1]) if line.name.startswith(("row", "column")) else 0
