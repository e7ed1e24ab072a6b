"""Turns checked statements into closures that demand them, under a guard.

Demanding a statement outright spares the gates that its value would need: a conjunction is its
parts, a condition joins the guard, and a disjunction is one clause.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from pzlc.compiler.ground.builtin import Builtin
from pzlc.compiler.ground.values import Slots, Value, Values, locate
from pzlc.compiler.logic.circuit import Guard
from pzlc.compiler.logic.constraints import FALSE, TRUE
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import PzlcError

Demand = Callable[[Slots, Guard], None]


class Demands(Values):
    def __init__(self) -> None:
        super().__init__()
        self._demanded: dict[tuple[m.Function, bool], list[Demand]] = {}

    def demand(self, node: m.Node, wanted: bool = True) -> Demand:
        """A closure that makes the node true, or false if that is `wanted`."""
        match node:
            case m.Not(operand):
                return self.demand(operand, not wanted)
            case m.Statement():
                return self.statement(node, wanted)
            case m.AllOf(operands) if wanted:
                return _sequence([self.demand(operand) for operand in operands])
            case m.AllOf(operands):
                excuses = [self.value(operand) for operand in operands[:-1]]
                return _unless_one_fails(excuses, self.demand(operands[-1], False))
            case m.Choose(condition, then, otherwise):
                branches = [self.demand(branch, wanted) for branch in (then, otherwise)]
                trivial = isinstance(otherwise, m.Constant) and otherwise.value is wanted
                if trivial:
                    return _unless_one_fails([self.value(condition)], branches[0])
                return _branch(self.value(condition), *branches)
            case m.Loop() if wanted:
                return self.each(node, self.demand(node.body))
            case m.Bind(position, value, body):
                return _bind(position, self.value(value), self.demand(body, wanted))
            case m.Invoke(function):
                key = (function, wanted)
                if key not in self._demanded:
                    self._demanded[key] = []
                    self._demanded[key].append(self.demand(function.body, wanted))
                return self.invocation(node, self._demanded[key])
        return self.leaf(node, wanted)

    def statement(self, node: m.Statement, wanted: bool) -> Demand:
        return self.demand(node.body, wanted)

    def each(self, node: m.Loop, body: Demand) -> Demand:
        position, rounds = self.rounds(node)

        def each(slots: Slots, guard: Guard) -> None:
            for slots[position] in rounds(slots):
                body(slots, guard)

        return each

    def leaf(self, node: m.Node, wanted: bool) -> Demand:
        if isinstance(node, m.Apply) and isinstance(node.signature, Builtin) and not node.lifted:
            entry = node.signature
            if node.type.kind == "rule" and entry.families:
                constraint = self.constraint(node)
                return lambda slots, guard: slots[0].post(constraint(slots), guard)
            if direct := entry.demand if wanted else entry.deny:
                run = partial(direct, method=node.method) if entry.families else direct
                return self._direct(run, node)
        if isinstance(node, m.Loop):
            return self._some_fails(node)
        value, sign = self.value(node), 1 if wanted else -1

        def require(slots: Slots, guard: Guard) -> None:
            literal = sign * value(slots)
            if literal != TRUE:
                slots[0].circuit.require(literal, guard)

        return require

    def _direct(self, run: Callable[..., None], node: m.Apply) -> Demand:
        arguments = [self.value(argument) for argument in node.arguments]
        first, last, is_pair = arguments[0], arguments[-1], len(arguments) == 2

        def direct(slots: Slots, guard: Guard) -> None:
            try:
                if is_pair:
                    run(slots[0], guard, first(slots), last(slots))
                else:
                    run(slots[0], guard, *[argument(slots) for argument in arguments])
            except PzlcError as error:
                locate(error, node.span)
                raise

        return direct

    def _some_fails(self, node: m.Loop) -> Demand:
        (position, rounds), body = self.rounds(node), self.value(node.body)

        def some_fails(slots: Slots, guard: Guard) -> None:
            clause = [*guard]
            for slots[position] in rounds(slots):
                literal = body(slots)
                if literal == FALSE:
                    return
                if literal != TRUE:
                    clause.append(-literal)
            slots[0].circuit.add(clause)

        return some_fails


class TracedDemands(Demands):
    """Demands that keep the context's `statement` and `trail`, and call its `watch`."""

    def statement(self, node: m.Statement, wanted: bool) -> Demand:
        body = self.demand(node.body, wanted)

        def statement(slots: Slots, guard: Guard) -> None:
            slots[0].statement = node.span
            body(slots, guard)

        return statement

    def each(self, node: m.Loop, body: Demand) -> Demand:
        named = list(zip(node.names, node.positions))

        def noted(slots: Slots, guard: Guard) -> None:
            trail = slots[0].trail
            trail += [(name, slots[position]) for name, position in named]
            body(slots, guard)
            del trail[-len(named) :]

        return super().each(node, noted)

    def leaf(self, node: m.Node, wanted: bool) -> Demand:
        body = super().leaf(node, wanted)
        return lambda slots, guard: body(slots, slots[0].watch(guard))


def _sequence(parts: list[Demand]) -> Demand:
    def sequence(slots: Slots, guard: Guard) -> None:
        for part in parts:
            part(slots, guard)

    return sequence


def _unless_one_fails(conditions: list[Value], body: Demand) -> Demand:
    def unless_one_fails(slots: Slots, guard: Guard) -> None:
        for condition in conditions:
            literal = condition(slots)
            if literal == FALSE:
                return
            if literal != TRUE:
                guard += (-literal,)
        body(slots, guard)

    return unless_one_fails


def _branch(condition: Value, then: Demand, otherwise: Demand) -> Demand:
    def branch(slots: Slots, guard: Guard) -> None:
        literal = condition(slots)
        if literal == TRUE:
            then(slots, guard)
        elif literal == FALSE:
            otherwise(slots, guard)
        else:
            then(slots, (*guard, -literal))
            otherwise(slots, (*guard, literal))

    return branch


def _bind(position: int, value: Value, body: Demand) -> Demand:
    def bind(slots: Slots, guard: Guard) -> None:
        slots[position] = value(slots)
        body(slots, guard)

    return bind
