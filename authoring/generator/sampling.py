"""Draws a random solution, by wishing for random values and giving up the wishes that conflict."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from pzlc.authoring.generator.bench import NONE, Bench, Sketch, Solution, cells_at, is_preference
from pzlc.authoring.generator.solving import Solver, TooHard
from pzlc.compiler.board.cutting import Uneven
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.context import Context, Table
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, read_solution
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, LimitError

# The share of links or sides wished for. The rules fill in the rest of a line.
_LINE_SHARE = 0.35
_PARTS, _LEANING = 4, 1.3
_ROUNDS = 40
_HARD_QUESTIONS = 4


class Taste(NamedTuple):
    """The share of places to put in a set, and the cells in a region."""

    density: float
    region_size: int


class Request(NamedTuple):
    """What to draw.

    The rules are taken without the `hidden` givens and the tokens of the `blurred`. Those that
    read a given may be broken, at few places, if the request is `soft`. With a `patch`, the
    sketch's solution is kept as far as can be outside those cells. `pins` are demanded outright.
    """

    hidden: frozenset[str] = NONE
    blurred: frozenset[str] = NONE
    soft: bool = False
    patch: Collection[Cell] | None = None
    pins: Callable[[Instance, Context], Iterable[Lit]] | None = None


def draw(bench: Bench, sketch: Sketch, taste: Taste, request: Request) -> Solution | None:
    instance = bench.instance(sketch.values, sketch.dice)
    context = instance.context()
    if not declare(instance, context):
        return None
    selectors = _demand(bench, instance, context, request)
    for literal in request.pins(instance, context) if request.pins else ():
        context.circuit.require(literal)
    context.circuit.settle()
    with closing(Solver(context, bench.options)) as solver:
        wishes = _Wishes(bench, solver, taste)
        try:
            wishes.true = solver.solve(slices=8, rounds=1000)
        except TooHard:
            return None
        if wishes.true is None:
            return None
        for group in selectors:
            wishes.grant(bench.random.sample(group, len(group)))
        tables = [(each, context.tables[each.name]) for each in bench.model.answers]
        if request.patch is None:
            for unknown, table in tables:
                wishes.at_random(unknown, table)
        else:
            wishes.in_patch(tables, sketch, request.patch)
        return read_solution(bench.model, context, wishes.true)


def _demand(
    bench: Bench, instance: Instance, context: Context, request: Request
) -> list[list[Lit]]:
    """Demand the rules. The selectors of what may be broken: the rules', then the preferences'."""
    selectors: list[list[Lit]] = [[], []]
    made = {role.name for role in bench.roles if role.given.block and role.origin != "absent"}

    def selected(guard: Guard) -> Guard:
        selectors[is_preference(whole)].append(selector := context.circuit.variable())
        return (*guard, -selector)

    for whole in bench.statements:
        unit = bench.plan.statements.without(whole, request.hidden, request.blurred)
        if unit is None or unit.keyword == "expect" or (request.pins and is_preference(unit)):
            continue
        reads_data = not made.isdisjoint(bench.plan.statements.reads(unit.body))
        is_soft = request.soft and reads_data
        context.watch = selected if is_soft else lambda guard: guard
        try:
            instance.demand(unit, context, traced=is_soft)
        except InputError as error:
            # A rule may make no sense of data that is still incomplete.
            if isinstance(error, LimitError) or not reads_data:
                raise
    context.watch = lambda guard: guard
    return selectors


class _Wishes:
    """`true` is a model in which all that is `granted` holds."""

    def __init__(self, bench: Bench, solver: Solver, taste: Taste) -> None:
        self.bench, self.solver, self.taste, self.random = bench, solver, taste, bench.random
        self.granted: list[Lit] = []
        self.true: set[Lit] | None = None
        self.patience = _HARD_QUESTIONS

    def grant(self, wishes: Iterable[Lit]) -> set[Lit]:
        """Grant what can be, favouring the earlier. A conflict costs its last wish."""
        assert self.true is not None
        wanted = dict.fromkeys(each for each in wishes if each not in (TRUE, FALSE))
        rank = {literal: at for at, literal in enumerate(wanted)}
        while not self.true.issuperset(wanted):
            try:
                if self.patience <= 0:
                    raise TooHard
                true = self.solver.solve([*self.granted, *wanted], slices=0, rounds=_ROUNDS)
                blamed = [] if true else [each for each in self.solver.core() if each in wanted]
            except TooHard:
                self.patience -= 1
                true, blamed = None, []
            if true:
                self.true = true
            elif blamed:
                del wanted[max(blamed, key=rank.__getitem__)]
            else:
                wanted = dict.fromkeys(list(wanted)[: len(wanted) // 2])
        self.granted += wanted
        return set(wanted)

    def at_random(self, unknown: m.Binding, table: Table) -> None:
        places = self.random.sample(list(table), len(table))
        if not is_truth(unknown):
            self._choices([table[place] for place in places if type(table[place]) is Choice])
        elif unknown.name in self.bench.plan.dividers:
            cells = {cell for link in places for cell in link}
            rooms = Uneven(self.taste.region_size, self.random).cut(cells)
            home = {cell: room for room in rooms for cell in room}
            self.grant(table[at] * (1 if home[at[0]] == home[at[1]] else -1) for at in places)
        else:
            kind = unknown.type.parts[0].kind if unknown.type.kind == "map" else ""
            is_line = kind in ("link", "side", "tuple")
            share = _LINE_SHARE / (1 + (kind == "tuple")) if is_line else self.taste.density
            self._set([table[place] for place in places], share, is_line)

    def _set(self, literals: list[Lit], share: float, is_line: bool) -> None:
        """In a few parts, each of which makes up for the members that those before were refused."""
        # Rounding at random keeps the share right in a small patch too.
        wanted = int(len(literals) * share + self.random.random())
        for parts in range(_PARTS, 0, -1):
            size = len(literals) // parts
            # It leans towards members, which are harder to add once the rest is settled.
            members = min(wanted, round(_LEANING * wanted * size / max(len(literals), 1)))
            part, literals = literals[:size], literals[size:]
            wishes = part[:members] + [-each for each in part[members:]] * (not is_line)
            self.random.shuffle(wishes)
            granted = self.grant(wishes)
            wanted -= sum(
                each in granted or (-each in wishes and -each not in granted) for each in part
            )
            wanted = max(wanted, 0)

    def _choices(self, choices: list[Choice]) -> None:
        """A few at a time, as many random values together seldom fit, and are hard to refute."""
        step = max(len(choices) // 8, 1)
        for start in range(0, len(choices), step):
            orders = [
                [*map(Lit, choice.options.values())] for choice in choices[start : start + step]
            ]
            for order in orders:
                self.random.shuffle(order)
            for _ in range(3):
                granted = self.grant([order[-1] for order in orders])
                orders = [order[:-1] for order in orders if order[-1] not in granted and order[1:]]

    def in_patch(
        self, tables: Sequence[tuple[m.Binding, Table]], sketch: Sketch, patch: Collection[Cell]
    ) -> None:
        """One change in the patch, then the old values from the farthest inwards, then chance."""
        kept: list[tuple[float, Lit]] = []
        changes: list[Lit] = []
        inside: list[tuple[m.Binding, Table]] = []
        centre = next(iter(patch), Cell(0, 0))
        for unknown, table in tables:
            old = sketch.solution[unknown.name]
            inside.append((unknown, {}))
            for place, entry in table.items():
                cells = cells_at(place)
                same = _literal(unknown, entry, old[place]) if place in old else FALSE
                if place not in old or any(cell in patch for cell in cells):
                    inside[-1][1][place] = entry
                    changes += [-same] * (centre in cells)
                else:
                    gaps = [abs(r - centre.row) + abs(c - centre.column) for r, c in cells]
                    kept.append((self.random.random() - min(gaps, default=0), same))
        self.grant(self.random.sample(changes, min(len(changes), 1)))
        self.grant(literal for _, literal in sorted(kept))
        for unknown, table in inside:
            self.at_random(unknown, table)


def _literal(unknown: m.Binding, entry: Any, value: Any) -> Lit:
    if is_truth(unknown):
        return Lit(entry * value)
    return Lit(entry.options.get(value, FALSE)) if type(entry) is Choice else TRUE
