"""Reads a grounded model as an exact cover, where it is one, and solves it by Algorithm X."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from pzlc.compiler.board.symmetry import Fact, count_classes
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.partitions import Tiling
from pzlc.compiler.ground.tables import read_solution
from pzlc.compiler.logic.circuit import Section
from pzlc.compiler.logic.constraints import Cardinality
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.dsl.diagnostics import InputError
from pzlc.solvers.algorithm_x import AlgorithmX, Item
from pzlc.solvers.engine import Engine, States, facts_of

Count = tuple[Sequence[Lit], int, int]
# Each option's set of clashes takes a bit for every other.
_MOST_OPTIONS = 60_000


class NotExactCover(InputError):
    """The model has a rule that Algorithm X cannot take."""


def _obstacle(section: Section) -> NotExactCover:
    message = f"`dlx` needs a pure exact cover, and `{section.name}` stands in the way"
    return NotExactCover(message, section.span, "use a SAT solver, such as --solver cadical")


def _counts(section: Section, context: Context) -> Iterator[Count]:
    """A rule as bounds on how many of some variables are true."""
    for clause in context.circuit.open_clauses(section.clauses):
        if all(literal < 0 for literal in clause):
            yield [-literal for literal in clause], 0, len(clause) - 1
        else:
            yield clause, 1, len(clause)
    for rule, guard in section.constraints:
        if guard or not isinstance(rule, Cardinality | Tiling):
            raise _obstacle(section)
        if isinstance(rule, Cardinality):
            yield rule.literals, rule.low, rule.high
            continue
        for cell, numbers in rule.coverers().items():
            yield [-rule.area.get(cell, FALSE), *map(rule.literals.__getitem__, numbers)], 1, 1
        for own, times in rule.pieces:
            yield [rule.literals[each] for each in own], times, times


class ExactCover(Engine):
    """An option is a variable of the answer. One in no primary item gets a twin for "false"."""

    def __init__(self, instance: Instance, context: Context) -> None:
        super().__init__(instance)
        self._context = context
        circuit = context.circuit
        for hazard in circuit.hazards:
            raise _obstacle(Section(hazard.error.message, hazard.error.span))
        for unknown in instance.model.unknowns:
            if unknown not in instance.model.answers:
                raise _obstacle(Section(f"helper {unknown.name}", unknown.span))
        self._facts: dict[Lit, Fact] = {
            literal: fact for fact, literal in facts_of(instance, context.tables) if literal != TRUE
        }
        fixed = circuit.true | circuit.false
        self._variables = sorted({abs(literal) for literal in self._facts} - fixed)
        if len(self._variables) > _MOST_OPTIONS:
            message = f"`dlx` takes at most {_MOST_OPTIONS:,} options"
            raise NotExactCover(message, hint="use a SAT solver, such as --solver cadical")
        number = {variable: option for option, variable in enumerate(self._variables)}
        items = dict.fromkeys([Item(frozenset(), 1, 1)] * circuit.contradicted)
        barred: set[int] = set()
        for section in circuit.sections:
            for count in _counts(section, context):
                literals, low, high = circuit.open_part(*count)
                options = frozenset(map(number.get, literals, repeat(-1)))
                if -1 in options or len(options) < len(literals):
                    raise _obstacle(section)
                if low > high:
                    items[Item(frozenset(), 1, 1)] = None
                elif high == 0:
                    barred |= options
                else:
                    items[Item(options, low, high)] = None
        self._items = (
            [Item(each - barred, *bounds) for each, *bounds in items] if barred else [*items]
        )
        placed = barred.union(*[item.options for item in self._items if item[1:] == (1, 1)])
        loose = [option for option in range(len(number)) if option not in placed]
        twins = [Item(frozenset(pair), 1, 1) for pair in enumerate(loose, len(number))]
        self._is_plain = not twins and not barred and len(circuit.fixed) == 1
        self._search = AlgorithmX(len(number) + len(loose), self._items + twins, instance.deadline)

    def _true(self, cover: Sequence[int]) -> set[Lit]:
        chosen = {self._variables[option] for option in cover if option < len(self._variables)}
        unchosen = {-variable for variable in self._variables if variable not in chosen}
        return chosen | unchosen | self._context.circuit.true

    def solutions(self) -> Iterator[States]:
        covers = self._search.covers()
        while True:
            with self.stage("solve"):
                cover = next(covers, None)
            if cover is None:
                return
            with self.stage("check"):
                solved = checked(
                    self.instance,
                    read_solution(self.instance.model, self._context, self._true(cover)),
                )
            yield [solved]

    def _shuffles(self) -> list[list[int]]:
        """The board's symmetries that map the whole problem onto itself, as maps of options."""
        moves = self.symmetries()
        if not self._is_plain or not moves or not all(v in self._facts for v in self._variables):
            return []
        facts = [self._facts[variable] for variable in self._variables]
        option_of = {moves[0].image(fact): option for option, fact in enumerate(facts)}
        shuffles = [[option_of.get(move.image(fact), -1) for fact in facts] for move in moves]
        items = set(self._items)
        return [
            shuffle
            for shuffle in shuffles
            if sorted(shuffle) == list(range(len(facts)))
            and all(_moved(item, shuffle) in items for item in items)
        ]

    def _starts(self) -> list[tuple[int | None, list[list[int]]]]:
        """First options to search from, each with the symmetries that make its distinct copies.

        They come from the item, among those that all symmetries keep, that has the fewest.
        """
        shuffles = self._shuffles()
        kept = [
            item.options
            for item in self._items
            if item[1:] == (1, 1) and all(_moved(item, each) == item for each in shuffles)
        ]
        if len(shuffles) < 2 or not kept:
            return [(None, [list(range(len(self._variables)))])]
        fewest = min(kept, key=len)
        return [
            (option, list({each[option]: each for each in shuffles}.values()))
            for option in sorted(fewest)
            if option == min(each[option] for each in shuffles)
        ]

    def count(self) -> int:
        with self.stage("solve"):
            return sum(len(copies) * self._search.count(first) for first, copies in self._starts())

    def count_up_to_symmetry(self) -> int:
        if not self._is_plain or not all(variable in self._facts for variable in self._variables):
            return super().count_up_to_symmetry()
        facts = [self._facts[variable] for variable in self._variables]
        solutions = (
            [facts[shuffle[option]] for option in cover]
            for first, copies in self._starts()
            for cover in self._search.covers(first)
            for shuffle in copies
        )
        with self.stage("solve"):
            return count_classes(self.symmetries(), solutions)

    def stats(self, detailed: bool) -> dict[str, Any]:
        """Options stand for variables, and items for clauses."""
        stats = {"variables": len(self._variables), "clauses": len(self._items)}
        counters = ("decisions", "propagations", "conflicts") if detailed else ()
        return stats | {name: getattr(self._search, name) for name in counters}


def _moved(item: Item, shuffle: Sequence[int]) -> Item:
    return item._replace(options=frozenset(shuffle[option] for option in item.options))
