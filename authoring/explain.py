"""Why a puzzle has no solution, or what its several solutions leave open."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any, Literal

from pzlc.authoring.premises import Finding, Premises, RuleInstance
from pzlc.compiler.ground.checking import checked
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import fact, read_solution
from pzlc.solvers.options import Options


@dataclass(frozen=True, slots=True)
class Explanation:
    """`conflict` has no solution, and has one once any member is dropped.

    `fixed` holds in every solution. `open` is each other unknown and place, as a pair.
    `candidates` has, for each of those that is a number, all that it is in some solution.
    """

    status: Literal["unsolvable", "unique", "multiple"]
    conflict: tuple[RuleInstance, ...] = ()
    fixed: tuple[Finding, ...] = ()
    open: tuple[tuple[str, Any], ...] = ()
    candidates: Mapping[tuple[str, Any], tuple[int, ...]] = field(default_factory=dict, hash=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "conflict": [rule.to_json() for rule in self.conflict],
            "fixed": list(map(str, self.fixed)),
            "open": [fact(*each) for each in self.open],
            "candidates": {fact(*each): list(values) for each, values in self.candidates.items()},
        }


def conflict_of(premises: Premises) -> tuple[RuleInstance, ...] | None:
    core = premises.core(list(premises.instances))
    if core is None:
        return None
    return tuple(premises.instances[selector] for selector in premises.minimal([], core))


def explain(instance: Instance, options: Options) -> tuple[Explanation, Context | None]:
    """The explanation, and one solution if there is any."""
    with closing(Premises(instance, options)) as premises:
        selectors = list(premises.instances)
        true = premises.solver.solve(selectors)
        if true is None:
            return Explanation("unsolvable", conflict_of(premises) or ()), None
        solved = checked(instance, read_solution(instance.model, premises.context, true))
        premises.solver.add([[selector] for selector in selectors])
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
    return Explanation(status, (), fixed, unsettled, candidates), solved


def _candidates(premises: Premises, true: set[int]) -> dict[tuple[str, Any], tuple[int, ...]]:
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
        premises.solver.add([[-switch, *unseen]])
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
