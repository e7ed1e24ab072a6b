"""Why a puzzle has no solution, or what its several solutions leave open."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass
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
    """

    status: Literal["unsolvable", "unique", "multiple"]
    conflict: tuple[RuleInstance, ...] = ()
    fixed: tuple[Finding, ...] = ()
    open: tuple[tuple[str, Any], ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "conflict": [rule.to_json() for rule in self.conflict],
            "fixed": list(map(str, self.fixed)),
            "open": [fact(*each) for each in self.open],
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
        forced = set(premises.forced([], holding))
    fixed = tuple(each for literal, each in holding.items() if literal in forced)
    unsettled = tuple(
        (e.unknown, e.place) for literal, e in holding.items() if literal not in forced
    )
    return Explanation("multiple" if unsettled else "unique", (), fixed, unsettled), solved
