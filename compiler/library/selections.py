"""Lists whose members are unknown, written `<T>` in signatures, and the first and last of a list.

With a solution such a list is a plain tuple, so each function has a second form for that.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain, repeat
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.library.arithmetic import extreme, ladder_of, total
from pzlc.compiler.library.digits import product
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import equal, within
from pzlc.compiler.logic.houses import must_differ
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.selections import Selection, cases_if, earliest, zero_unless
from pzlc.compiler.logic.unknowns import Choice, Number, cases, count, select
from pzlc.dsl.diagnostics import InputError

Items = tuple[Any, ...]

# Making them.


@builtin("as selection([T*]) -> <T>")
def whole(context: Context, items: Items) -> Selection | Items:
    return items if context.solved else Selection(zip(items, repeat(TRUE)))


@builtin("chosen selection(T*) -> T")
def chosen(context: Context, choice: Any) -> Any:
    """From an unknown choice among selections, or among known lists."""
    if context.solved or type(choice) is Selection:
        return choice
    circuit, options = context.circuit, cases(context.circuit, choice)
    if all(type(option) is Selection for option, _ in options):
        return Selection(
            (item, circuit.both(condition, literal))
            for option, condition in options
            for item, literal in option.entries
        )
    holders: dict[tuple[int, Any], list[Lit]] = {}
    for option, condition in options:
        context.spend(len(option))
        for entry in enumerate(option):
            holders.setdefault(entry, []).append(condition)
    in_order = sorted(holders, key=lambda entry: entry[0])
    return Selection((entry[1], circuit.any_of(holders[entry])) for entry in in_order)


@builtin("flatten([<T*>]) -> <T>")
def flatten(context: Context, parts: Sequence[Any]) -> Selection | Items:
    context.room_for(sum(map(len, parts)))
    if context.solved:
        return tuple(chain.from_iterable(parts))
    return Selection(chain.from_iterable(part.entries for part in parts))


builtin("+(<T*>, <T*>) -> <T>")(lambda context, a, b: flatten(context, (a, b)))


@builtin("reverse(<T*>) -> <T>", known="{0}[::-1]")
def reverse(items: Selection) -> Selection:
    return Selection(items.entries[::-1])


@builtin("items between([T*], int?, int?) -> <T>", known="{0}[max({1} - 1, 0) : max({2}, 0)]")
def items_between(context: Context, items: Items, first: Number, last: Number) -> Selection:
    circuit = context.circuit
    start, end = (ladder_of(circuit, each, len(items) + 1) for each in (first, last))
    return Selection(
        (item, circuit.both(-start.at_least(position + 1), end.at_least(position)))
        for position, item in enumerate(items, 1)
    )


@builtin("gather at({K: T*}, <K>) -> <T>", free=True)
def gather(context: Context, table: Mapping[Any, Any], keys: Any) -> Selection | Items:
    context.spend(len(keys))
    if context.solved:
        return tuple([value for value in map(table.get, keys) if value is not None])
    found = [(table.get(key), literal) for key, literal in keys.entries]
    return Selection(entry for entry in found if entry[0] is not None)


@builtin("candidates of(<T*>) -> <T>")
def candidates(items: Selection | Items) -> Selection:
    """What `for` goes through."""
    return items if isinstance(items, Selection) else Selection(zip(items, repeat(TRUE)))


# Reading them.

builtin("size(<T*>) -> int?", known="len({0})")(lambda items: count(items.literals()))
builtin("has members(<T*>) -> bool?", known="len({0}) > 0")(
    lambda context, items: context.circuit.any_of(items.literals())
)


@builtin("true members(<bool?>) -> [bool?]", known="{0}")
def true_members(context: Context, truths: Selection) -> Items:
    return tuple([context.circuit.both(*entry) for entry in truths.entries])


@builtin("all(<bool?>) -> bool?", known="-1 not in {0}")
def every(context: Context, truths: Selection) -> Lit:
    circuit = context.circuit
    return circuit.all_of([-circuit.both(-truth, member) for truth, member in truths.entries])


@builtin("sum(<int?>) -> int?", known="sum({0})")
def added(context: Context, numbers: Selection) -> Number:
    return total(context, [zero_unless(context.circuit, *entry) for entry in numbers.entries])


@builtin("product(<int?>) -> int?")
def multiplied(context: Context, numbers: Any) -> Number:
    if not context.solved:
        numbers = [
            select(context.circuit, [(number, member), (1, -member)], False)
            for number, member in numbers.entries
        ]
    return product(context, numbers)


@builtin("min of(<int?>) -> int?", known="min({0})")
def least(context: Context, numbers: Selection) -> Number:
    return extreme(context.circuit, numbers.entries, min)


@builtin("max of(<int?>) -> int?", known="max({0})")
def greatest(context: Context, numbers: Selection) -> Number:
    return extreme(context.circuit, numbers.entries, max)


@builtin("in(T?, <T?>) -> bool?", known="{0} in {1}")
def is_among(context: Context, item: Any, items: Selection) -> Lit:
    circuit = context.circuit
    return circuit.any_of(
        [circuit.both(member, equal(circuit, item, other)) for other, member in items.entries]
    )


def _holders(circuit: Circuit, items: Selection) -> list[list[Lit]]:
    holders: dict[Any, list[Lit]] = {}
    for item, member in items.entries:
        for value, literal in cases_if(circuit, item, member).items():
            holders.setdefault(value, []).append(literal)
    return list(holders.values())


def _require_different(
    context: Context, guard: Guard, items: Selection, method: str | None
) -> None:
    for literals in _holders(context.circuit, items):
        context.circuit.require_count(literals, 0, 1, guard, method)


@builtin(
    "all-different(<K?>) -> bool?",
    families=("amo",),
    demand=_require_different,
    known="len({{*{0}}}) == len({0})",
)
def all_different(context: Context, items: Selection, method: str | None) -> Lit:
    circuit = context.circuit
    counts = [count(literals) for literals in _holders(circuit, items)]
    return circuit.all_of([within(circuit, each, 0, 1, method) for each in counts])


# The first and the last, and where an item stands.


@builtin("no member(text) -> nothing")
def no_member(name: str) -> Any:
    raise InputError(
        f"`{name}` can be given an empty list here",
        hint="guard it with `size(list) > 0 =>`, or add a rule that the list has an item",
    )


def _ends(name: str, end: int, order: Callable[[Sequence[Any]], Sequence[Any]]) -> None:
    @builtin(f"{name}([bool?]) -> bool?", free=True)
    def truth_of_list(truths: Items) -> Any:
        return truths[end] if truths else FALSE

    @builtin(f"{name}([T*]) -> T", free=True)
    def item_of_list(items: Items) -> Any:
        return items[end] if items else no_member(name)

    @builtin(f"{name} or blank([T*]) -> T", free=True)
    def blank_of_list(items: Items) -> Any:
        return items[end] if items else None

    def picked(context: Context, items: Any, default: Any, is_truth: bool = False) -> Any:
        if context.solved:
            return items[end] if items else default
        circuit, entries = context.circuit, order(items.entries)
        if is_truth:
            conditions = earliest(circuit, [member for _, member in entries])
            return select(circuit, zip([item for item, _ in entries], conditions), True)
        ways: dict[Any, list[Lit]] = {}
        none = TRUE
        for item, member in entries:
            for value, literal in cases_if(circuit, item, member).items():
                ways.setdefault(value, []).append(circuit.both(none, literal))
            none = circuit.both(none, -member)
        ways.setdefault(next(iter(ways), None) if default is ... else default, []).append(none)
        return select(circuit, [(v, circuit.any_of(each)) for v, each in ways.items()], False)

    builtin(f"{name}(<bool?>) -> bool?")(lambda context, items: picked(context, items, FALSE, True))
    builtin(f"{name} or blank(<T?>) -> T?")(lambda context, items: picked(context, items, None))
    # The checker sees to it that this one counts only where there is a member.
    builtin(f"{name} of(<T?>) -> T?")(lambda context, items: picked(context, items, ...))


_ends("first", 0, list)
_ends("last", -1, lambda entries: entries[::-1])


@builtin("position(T?, [T?]) -> int?", known="{1}.index({0}) + 1 if {0} in {1} else 0")
def position_of(context: Context, item: Any, items: Items) -> Any:
    circuit = context.circuit
    matches = [equal(circuit, item, other) for other in items]
    rivals = [other for other, match in zip(items, matches) if match != FALSE]
    if must_differ(circuit, rivals):
        values = {value for other in rivals for value in other.options}
        # With no value to spare, each of them stands somewhere.
        wanted = item.options if type(item) is Choice else [item]
        is_sure = len(values) == len(rivals) and values.issuperset(wanted)
        conditions = [*matches, FALSE if is_sure else -circuit.any_of(matches)]
    else:
        conditions = earliest(circuit, matches)
    return select(circuit, zip([*range(1, len(items) + 1), 0], conditions), False)
