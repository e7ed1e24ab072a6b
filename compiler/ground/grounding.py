"""The second stage: from a program and a puzzle's data to constraints."""

from __future__ import annotations

from dataclasses import dataclass

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance, NoValue
from pzlc.compiler.logic.circuit import Circuit


@dataclass(frozen=True, slots=True)
class Grounding:
    """What the rules demand of the unknowns. Printed, it is the constraints rule by rule."""

    instance: Instance
    context: Context

    @property
    def circuit(self) -> Circuit:
        return self.context.circuit

    def __str__(self) -> str:
        from pzlc.compiler.ground.listing import listing
        from pzlc.compiler.ground.tables import named_literals

        return listing(self.circuit, named_literals(self.instance.model, self.context))


def declare(instance: Instance, context: Context) -> bool:
    """Make the unknowns. False, and a contradiction, if one has no value that it could take."""
    try:
        instance.run(
            instance.model.span, lambda: instance.prepare(instance.model.unknowns, context)
        )
    except NoValue:
        context.circuit.add(())
        return False
    return True


def ground(instance: Instance) -> Grounding:
    context = instance.context()
    if declare(instance, context):
        for rule in instance.rules:
            instance.demand(rule, context)
    context.circuit.settle()
    return Grounding(instance, context)
