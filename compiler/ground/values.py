"""Turns checked expressions into closures that give their values.

The closures are built once a model and serve every cell of every puzzle. Each takes the list of
slots, whose first item is the context. What the data settles folds away as they run, and once the
unknowns have values, everything does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.builtin import Builtin
from pzlc.compiler.logic.constraints import FALSE, TRUE
from pzlc.compiler.logic.unknowns import cases, lift, select, truth_cases
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, PzlcError, Span, TimeLimitError

Slots = list[Any]
Value = Callable[[Slots], Any]
_CONTEXT: Value = itemgetter(0)


def locate(error: PzlcError, span: Span) -> None:
    if error.span is None and not isinstance(error, TimeLimitError):
        error.span = span
        error.args = (error.message, span, error.hint)


class Values:
    def __init__(self) -> None:
        self._bodies: dict[m.Function, list[Value]] = {}

    def value(self, node: m.Node) -> Value:
        match node:
            case m.Slot(position):
                return itemgetter(position)
            case m.Constant(value):
                constant = (TRUE if value else FALSE) if isinstance(value, bool) else value
                return lambda slots: constant
            case m.Lookup():
                return self._lookup(node)
            case m.Apply():
                return self._apply(node)
            case m.Not(operand):
                positive = self.value(operand)
                return lambda slots: -positive(slots)
            case m.AllOf(operands):
                return self._all_of([self.value(operand) for operand in operands])
            case m.Choose():
                return self._choose(node)
            case m.Loop():
                return self._every(node) if node.kind == "all" else self._listing(node)
            case m.Items(items):
                parts = [self.value(item) for item in items]
                return lambda slots: tuple([part(slots) for part in parts])
            case m.Bind():
                return self._bind(node)
            case m.Invoke(function):
                if function not in self._bodies:
                    self._bodies[function] = []
                    self._bodies[function].append(self.value(function.body))
                return self.invocation(node, self._bodies[function])
            case m.Statement(body):
                return self.value(body)

    def _lookup(self, node: m.Lookup) -> Value:
        table, key = self.value(node.table), self.value(node.key)
        if node.lenient or node.type.kind == "bool":
            default = None if node.lenient else FALSE
            if isinstance(node.table, m.Slot) and isinstance(node.key, m.Slot):
                where, which = node.table.position, node.key.position
                return lambda slots: slots[where].get(slots[which], default)
            return lambda slots: table(slots).get(key(slots), default)

        def strict(slots: Slots) -> Any:
            try:
                return table(slots)[key(slots)]
            except KeyError:
                message = f"there is no value at {describe(key(slots))}"
                raise InputError(message, node.span, "test first with `in`") from None

        return strict

    def _apply(self, node: m.Apply) -> Value:
        entry = node.signature
        assert isinstance(entry, Builtin)
        if node.type.kind == "rule" and entry.families:
            constraint = self.constraint(node)
            return lambda slots: slots[0].promise(constraint(slots))
        run = partial(entry.run, method=node.method) if entry.families else entry.run
        arguments = [self.value(argument) for argument in node.arguments]
        if node.lifted:
            run = _lifted(run, entry.takes_context, node)
        if entry.takes_context or node.lifted:
            arguments.insert(0, _CONTEXT)
        return _call(run, arguments, node.span)

    def constraint(self, node: m.Apply) -> Value:
        entry = node.signature
        assert isinstance(entry, Builtin)
        arguments = [_CONTEXT, *[self.value(argument) for argument in node.arguments]]
        run = partial(entry.run, method=node.method, span=node.span)
        return _call(run, arguments[not entry.takes_context :], node.span)

    def _all_of(self, operands: Sequence[Value]) -> Value:
        def all_of(slots: Slots) -> Any:
            open_literals = []
            for operand in operands:
                literal = operand(slots)
                if literal == FALSE:
                    return FALSE
                if literal != TRUE:
                    open_literals.append(literal)
            return slots[0].circuit.all_of(open_literals) if open_literals else TRUE

        return all_of

    def _choose(self, node: m.Choose) -> Value:
        condition, then, otherwise = (self.value(part) for part in node[:3])
        is_truth = node.type.kind in ("bool", "rule")

        def choose(slots: Slots) -> Any:
            literal = condition(slots)
            if literal == TRUE:
                return then(slots)
            if literal == FALSE:
                return otherwise(slots)
            alternatives = [(then(slots), literal), (otherwise(slots), -literal)]
            circuit = slots[0].circuit
            if is_truth and alternatives[1][0] == TRUE:
                return circuit.any_of((alternatives[0][0], -literal))
            return select(circuit, alternatives, is_truth)

        return choose

    def _bind(self, node: m.Bind) -> Value:
        position, value, body = node.position, self.value(node.value), self.value(node.body)

        def bind(slots: Slots) -> Any:
            slots[position] = value(slots)
            return body(slots)

        return bind

    def rounds(self, node: m.Loop) -> tuple[int, Callable[[Slots], Iterable[Any]]]:
        """A slot, and what to put in it for each round of a loop: `for slots[position] in ...`."""
        source, positions, span = self.value(node.source), node.positions, node.span
        condition = self.value(node.condition) if node.condition else None
        first = positions[0]

        def items(slots: Slots) -> Sequence[Any]:
            found: Sequence[Any] = source(slots)
            context = slots[0]
            context.credit -= len(found)
            if context.credit < 0:
                context.spend(0, span)
            return found

        def pairs(slots: Slots) -> Iterator[Any]:
            second = positions[1]
            for head, slots[second] in items(slots):
                yield head

        def unpacked(slots: Slots) -> Iterator[Any]:
            for item in items(slots):
                if len(item) != len(positions):
                    raise InputError(f"cannot give {len(item)} items {len(positions)} names", span)
                for position, part in zip(positions, item):
                    slots[position] = part
                yield item[0]

        kinds = [part.kind for part in node.source.type.parts]
        exact_pairs = len(positions) == 2 and kinds != ["list"]
        every = items if len(positions) == 1 else pairs if exact_pairs else unpacked
        if condition is None:
            return first, every

        def filtered(slots: Slots) -> Iterator[Any]:
            for slots[first] in every(slots):
                if condition(slots) == TRUE:
                    yield slots[first]

        return first, filtered

    def _every(self, node: m.Loop) -> Value:
        (position, rounds), body = self.rounds(node), self.value(node.body)

        def every(slots: Slots) -> Any:
            open_literals = []
            for slots[position] in rounds(slots):
                literal = body(slots)
                if literal == FALSE:
                    return FALSE
                if literal != TRUE:
                    open_literals.append(literal)
            return slots[0].circuit.all_of(open_literals) if open_literals else TRUE

        return every

    def _listing(self, node: m.Loop) -> Value:
        (position, rounds), body = self.rounds(node), self.value(node.body)
        if node.kind == "list":
            return lambda slots: [body(slots) for slots[position] in rounds(slots)]

        def flat(slots: Slots) -> Any:
            found: list[Any] = []
            limits = slots[0].limits
            for slots[position] in rounds(slots):
                found += body(slots)
                if len(found) > limits.domain:
                    limits.enforce("domain", len(found), node.span)
            return found

        return flat

    def invocation(self, node: m.Invoke, body: Sequence[Callable[..., Any]]) -> Callable[..., Any]:
        """A call of `body[0]`, which a recursive function fills in only after this is built."""
        arguments = [self.value(argument) for argument in node.arguments]
        positions, span = node.function.locals, node.span

        def invoke(slots: Slots, *guard: Any) -> Any:
            for position, value in zip(positions, [argument(slots) for argument in arguments]):
                slots[position] = value
            context = slots[0]
            context.credit -= 1
            if context.credit < 0:
                context.spend(0, span)
            return body[0](slots, *guard)

        def recurse(slots: Slots, *guard: Any) -> Any:
            context = slots[0]
            saved = [slots[position] for position in positions]
            context.depth += 1
            context.limits.enforce("recursion", context.depth, span)
            context.spend(len(saved), span)
            result = invoke(slots, *guard)
            context.depth -= 1
            for position, value in zip(positions, saved):
                slots[position] = value
            return result

        return recurse if node.function.recursive else invoke


def _call(run: Callable[..., Any], arguments: Sequence[Value], span: Span) -> Value:
    """Spelled out for each number of arguments, since this is the innermost loop of all."""
    a, b, c = [*arguments, *[_CONTEXT] * 3][:3]

    def one(slots: Slots) -> Any:
        try:
            return run(a(slots))
        except PzlcError as error:
            locate(error, span)
            raise

    def two(slots: Slots) -> Any:
        try:
            return run(a(slots), b(slots))
        except PzlcError as error:
            locate(error, span)
            raise

    def three(slots: Slots) -> Any:
        try:
            return run(a(slots), b(slots), c(slots))
        except PzlcError as error:
            locate(error, span)
            raise

    def many(slots: Slots) -> Any:
        try:
            return run(*[argument(slots) for argument in arguments])
        except PzlcError as error:
            locate(error, span)
            raise

    return {1: one, 2: two, 3: three}.get(len(arguments), many)


def _lifted(run: Callable[..., Any], takes_context: bool, node: m.Apply) -> Callable[..., Any]:
    types = [argument.type for argument in node.arguments]

    def lifted(context: Any, *arguments: Any) -> Any:
        function = partial(run, context) if takes_context else run
        if context.solved:
            return function(*arguments)
        circuit = context.circuit
        alternatives = [
            [(value, TRUE)]
            if not of.unknown
            else truth_cases(value)
            if of.kind == "bool"
            else cases(circuit, value)
            for value, of in zip(arguments, types)
        ]
        return lift(circuit, function, alternatives, node.type.kind == "bool")

    return lifted
