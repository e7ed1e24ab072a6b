"""Why a puzzle has no solution, or what its several solutions leave open."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from pzlc.authoring.premises import Finding, Premises, RuleInstance
from pzlc.authoring.reasoning.contradiction import contradiction
from pzlc.authoring.reasoning.sketch import Sketcher
from pzlc.authoring.reasoning.telling import Account, sentence
from pzlc.authoring.walkthrough import Illustrated, Step
from pzlc.compiler.board.marks import places_in
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import fact, read_solution
from pzlc.compiler.logic.literals import Lit
from pzlc.formats.pictures.scene import Scene
from pzlc.solvers.options import Options


@dataclass(frozen=True)
class Explanation(Illustrated):
    """`conflict` has no solution, and has one once any member is dropped.

    `fixed` holds in every solution. `open` is each other unknown and place, as a pair.
    `candidates` has, for each of those that is a number, all that it is in some solution.

    `text` says where the conflict shows on the board, `details` how it comes to that, and `marked`
    has the places concerned.
    """

    status: Literal["unsolvable", "unique", "multiple"]
    conflict: tuple[RuleInstance, ...] = ()
    fixed: tuple[Finding, ...] = ()
    open: tuple[tuple[str, Any], ...] = ()
    candidates: Mapping[tuple[str, Any], tuple[int, ...]] = field(default_factory=dict, hash=False)
    text: str | None = None
    details: tuple[str, ...] = ()
    marked: tuple[Any, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "conflict": [rule.to_json() for rule in self.conflict],
            "text": self.text,
            "details": list(self.details),
            "marked": list(map(str, self.marked)),
            "fixed": list(map(str, self.fixed)),
            "open": [fact(*each) for each in self.open],
            "candidates": {fact(*each): list(values) for each, values in self.candidates.items()},
        }


def _unsolvable(premises: Premises, title: str | None) -> Explanation:
    selectors = premises.minimal([], premises.core(list(premises.instances)) or [])
    conflict = tuple(premises.instances[selector] for selector in selectors)
    account = contradiction(premises.instance, premises.options, selectors) if selectors else None
    text = sentence(account.because) if account else None
    account = account or Account()
    places = [*places_in(account.crux), *[place for rule in conflict for place in rule.focus]]
    marked = tuple(dict.fromkeys(places))

    def scene() -> Scene:
        sketcher = Sketcher(premises, None, title)
        board = sketcher.board(account.supposed)
        return sketcher.explained(
            board, Account(marked=[*account.marked, *marked]), account.crux or marked
        )

    found = Explanation(
        "unsolvable", conflict, text=text, details=(*account.details,), marked=marked
    )
    return found._showing(Step(text or "The puzzle has no solution.", found.details, scene))


def explain(
    instance: Instance, options: Options, title: str | None = None
) -> tuple[Explanation, Context | None]:
    """The explanation, and one solution if there is any."""
    with closing(Premises(instance, options)) as premises:
        selectors = list(premises.instances)
        true = premises.solver.solve(selectors)
        if true is None:
            return _unsolvable(premises, title), None
        solved = checked(instance, read_solution(instance.model, premises.context, true))
        premises.solver.add([[Lit(selector)] for selector in selectors])
        holding = {literal: each for literal, each in premises.findings.items() if literal in true}
        candidates = _candidates(premises, true)
        others = [literal for literal, each in holding.items() if type(each.value) is not int]
        forced = set(premises.forced([], others))
    forced.update(
        literal
        for literal, each in holding.items()
        if type(each.value) is int and (each.unknown, each.place) not in candidates
    )
    fixed = tuple(each for literal, each in holding.items() if literal in forced)
    unsettled = tuple(
        (e.unknown, e.place) for literal, e in holding.items() if literal not in forced
    )
    status: Literal["unique", "multiple"] = "multiple" if unsettled else "unique"
    found = Explanation(status, (), fixed, unsettled, candidates)
    text = f"The puzzle has {'several solutions' if unsettled else 'one solution'}."
    return found._showing(
        Step(text, (), partial(_open_scene, premises, found, solved, title))
    ), solved


def _open_scene(
    premises: Premises, found: Explanation, solved: Context, title: str | None
) -> Scene:
    """A solution, with pencil marks or frames where it is open."""
    # A cell has room for the candidates of one unknown.
    on_cells = [(name, place) for name, place in found.candidates if isinstance(place, Cell)]
    pencilled = {each: found.candidates[each] for each in on_cells if each[0] == on_cells[0][0]}
    scene = Sketcher(premises, solved, title).whole
    scene = scene.pencilled({place: values for (_, place), values in pencilled.items()})
    return scene.highlighted(place for name, place in found.open if (name, place) not in pencilled)


def _candidates(premises: Premises, true: set[Lit]) -> dict[tuple[str, Any], tuple[int, ...]]:
    """The numbers that each place has in some solution, where it has more than one value.

    Each search asks for any value not yet seen, and prefers them all, so few are needed.
    """
    numeric = {
        (each.unknown, each.place) for each in premises.findings.values() if type(each.value) is int
    }
    values = {
        literal: each
        for literal, each in premises.findings.items()
        if (each.unknown, each.place) in numeric
    }
    unseen = [literal for literal in values if literal not in true]
    while unseen:
        premises.solver.backend.prefer(unseen)
        switch = premises.context.circuit.variable()
        premises.solver.add([[-switch, *map(Lit, unseen)]])
        found = premises.solver.solve([switch])
        premises.solver.add([[-switch]])
        if found is None:
            break
        unseen = [literal for literal in unseen if literal not in found]
    possible: dict[tuple[str, Any], list[Any]] = {}
    for literal in sorted(values.keys() - set(unseen)):
        each = values[literal]
        possible.setdefault((each.unknown, each.place), []).append(each.value)
    return {
        place: tuple(sorted(value for value in taken if type(value) is int))
        for place, taken in possible.items()
        if len(taken) > 1
    }
