"""A `minimize` or `maximize` block as a cost: the number, or its negation."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import Lit
from pzlc.compiler.logic.unknowns import Number, Sum, scale
from pzlc.dsl.model import Unit


class Penalties(NamedTuple):
    """The cost is `least`, plus the weight of each true literal. Weights are positive."""

    least: int
    weights: Counter[Lit]


def sign_of(objective: Unit) -> int:
    return 1 if objective.keyword == "minimize" else -1


def objective_value(instance: Instance, solved: Context) -> int | None:
    objective = instance.model.objective
    return None if objective is None else int(instance.evaluate(objective, solved))


def cost_of(instance: Instance, objective: Unit, grounded: Context) -> Number:
    if grounded.circuit.contradicted:
        return 0
    grounded.circuit.begin(objective.keyword)
    return scale(instance.evaluate(objective, grounded), sign_of(objective))


def penalties_of(circuit: Circuit, cost: Number) -> Penalties:
    if not isinstance(cost, Sum):
        assert isinstance(cost, int)
        return Penalties(cost, Counter())
    least, weights = cost.constant, Counter(cost.literals)
    for factor, term in cost.terms:
        ladder = term.ladder(circuit, term.bounds()[1]).scaled(factor)
        least += ladder.values[0]
        for below, value, rung in zip(ladder.values, ladder.values[1:], ladder.rungs[1:]):
            weights[rung] += value - below
    return Penalties(least, weights)
