"""What routines call that is no built-in."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.builtin import Builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.source import Routine, locate
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import cases, lift, select, truth_cases
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InputError, PzlcError
from pzlc.dsl.limits import SHORT, Meter
from pzlc.dsl.types import Type


def value_at(table: Mapping[Any, Any], key: Any) -> Any:
    if key not in table:
        raise InputError(f"there is no value at {describe(key)}", hint="test first with `in`")
    return table[key]


def wrong_length(item: Sequence[Any], names: int) -> None:
    raise InputError(f"cannot give {len(item)} items {names} names")


def weigh(meter: Meter, values: Sequence[Any], of: Type) -> None:
    """Charge for going through values to the bottom. Shared parts can make that take very long."""
    values = [value for value in values if isinstance(value, (tuple, dict))]
    meter.spend(sum(map(len, values)) // 4)
    for position, part in enumerate(of.parts):
        if part.holds("list", "map"):
            if of.kind == "tuple":
                weigh(meter, [value[position] for value in values], part)
            else:
                inner = map(dict.values, values) if position else values
                weigh(meter, [*chain.from_iterable(inner)], part)


def lifted(context: Context, node: m.Apply, *arguments: Any) -> Any:
    """A function of known values, tried on every value of its unknown arguments."""
    entry, circuit = node.signature, context.circuit
    assert isinstance(entry, Builtin)
    run: Callable[..., Any] = partial(entry.run, context) if entry.takes_context else entry.run
    if entry.families:
        run = partial(run, method=node.method)
    alternatives = [
        [(value, TRUE)]
        if not argument.type.unknown
        else truth_cases(value)
        if argument.type.kind == "bool"
        else cases(circuit, value)
        for value, argument in zip(arguments, node.arguments)
    ]

    def tried(*values: Any) -> Any:
        try:
            result = run(*values)
        except InputError as error:
            locate(error, node.span)
            raise
        sizes = [len(each) for each in (*values, result) if isinstance(each, (tuple, str))]
        if max(sizes, default=0) > SHORT and not entry.free:
            context.spend(sum(sizes) // 4)
        return result

    return lift(circuit, tried, alternatives, node.type.kind == "bool")


def chosen(context: Context, condition: Lit, then: Any, otherwise: Any, is_truth: bool) -> Any:
    """One of two values by a condition that may be unknown. `...` is one that has failed."""
    if condition in (TRUE, FALSE):
        then = otherwise = then if condition == TRUE else otherwise
    if then is ... or otherwise is ...:
        if then is otherwise:
            raise context.failure
        return otherwise if then is ... else then
    if then is otherwise:
        return then
    if is_truth and otherwise == TRUE:
        return -context.circuit.both(condition, -then)
    return select(context.circuit, [(then, condition), (otherwise, -condition)], is_truth)


def under(context: Context, conditions: Sequence[Lit], routine: Routine, *arguments: Any) -> Any:
    """A value that counts only under some conditions, or `...` if it has none."""
    circuit, depth = context.circuit, context.depth
    assert circuit.path is not None
    before = len(circuit.path)
    circuit.path += conditions
    try:
        return routine(*arguments)
    except InputError as error:
        locate(error)
        circuit.note_hazard(error)
        context.depth, context.failure = depth, error
        return ...
    finally:
        del circuit.path[before:]


def quietly(context: Context, routine: Routine, *arguments: Any) -> Any:
    """A value, or `...` if it has none."""
    depth = context.depth
    try:
        return routine(*arguments)
    except InputError:
        context.depth = depth
        return ...


def require_carefully(
    context: Context, guard: Guard, sign: int, routine: Routine, *arguments: Any
) -> None:
    """Demand a truth value, but for the values of the unknowns with which it has none."""
    circuit = context.circuit
    before = len(circuit.hazards)
    literal = under(context, [-excuse for excuse in guard], routine, *arguments)
    excuses = [hazard.reached for hazard in circuit.hazards[before:]]
    if literal is not ...:
        circuit.require(sign * literal, context.watch((*guard, *excuses)))


def carefully(context: Context, quick: Routine, careful: Routine, *arguments: Any) -> Any:
    """Run a routine; if it fails, run its careful twin, which knows when that matters.

    What the first has demanded by then is all true of any solution, so it can stay.
    """
    circuit, depth, trail = context.circuit, context.depth, len(context.trail)
    try:
        return quick(*arguments)
    except InputError:
        context.depth = depth
        del context.trail[trail:]
    outer, circuit.path = circuit.path, []
    try:
        return careful(*arguments)
    finally:
        circuit.path = outer


class Body(NamedTuple):
    """The body of a loop, to be demanded later of items that are not yet at hand."""

    slots: list[Any]
    quick: Routine
    careful: Routine
    values: tuple[Any, ...]

    def demand(self, context: Context, guard: Guard, *item: Any) -> None:
        slots = [context.slots[0], *self.slots[1:]]
        try:
            carefully(context, self.quick, self.careful, slots, guard, *self.values, *item)
        except PzlcError as error:
            locate(error)
            raise
