"""Lists and maps. A list is a tuple, whatever made it, and its positions count from 1."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain, combinations, compress, filterfalse, repeat
from math import comb
from typing import Any

from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.comparisons import equal
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.unknowns import UNKNOWN, Choice
from pzlc.dsl.diagnostics import InputError

Items = tuple[Any, ...]
_UNKNOWN = frozenset(UNKNOWN)

formula("size([T*]) -> int", "size({K: T*}) -> int", value="len({0})")
formula("values({K: T*}) -> [T]", value="tuple({0}.values())", free=False)
formula("as map([T*]) -> T", value="dict({0})", free=False)
formula("reverse([T*]) -> [T]", value="{0}[::-1]", free=False)
formula("zip([A*], [B*]) -> [(A, B)]", value="tuple(zip({0}, {1}))", free=False)
formula("has key(K, {K: T*}) -> bool", value="{0} in {1}")
formula(".first((A*, B*)) -> A", ".first(link) -> cell", ".first(side) -> corner", value="{0}[0]")
formula(
    ".second((A*, B*)) -> B", ".second(link) -> cell", ".second(side) -> corner", value="{0}[1]"
)
formula("part at(T*, int) -> T", value="{0}[{1}]")
builtin("keys({K: T*}) -> [K]", free=True)(lambda context, table: context.derived(table, tuple))
builtin("sorted([cell]) -> [cell]")(lambda items: tuple(sorted(items)))
builtin("enumerate([T*]) -> [(int, T)]")(lambda items: tuple(enumerate(items, 1)))
builtin("distinct([K]) -> [K]")(lambda items: tuple(dict.fromkeys(items)))
builtin("set lookup({K: bool?}, K) -> bool?", free=True)(lambda table, key: table.get(key, FALSE))


@builtin("true keys({K: bool}) -> [K]")
def members(table: Mapping[Any, Lit]) -> Items:
    return tuple(compress(table, map(TRUE.__eq__, table.values())))


@builtin("..(int, int) -> [int]", shortcut=("{1} - {0} < 16", "tuple(range({0}, {1} + 1))"))
def interval(context: Context, low: int, high: int) -> Items:
    if high - low > 16:
        context.room_for(high - low + 1)
    return tuple(range(low, high + 1))


@builtin("+([T*], [T*]) -> [T]", free=True, shortcut=("len({0}) + len({1}) < 64", "{0} + {1}"))
def joined(context: Context, first: Items, second: Items) -> Items:
    if len(first) + len(second) > 16:
        context.room_for(len(first) + len(second), 0)
    return first + second


@builtin("-([K], [K]) -> [K]")
def without(context: Context, items: Items, unwanted: Items) -> Items:
    return tuple(filterfalse(context.searchable(unwanted).__contains__, items))


@builtin("flatten([[T*]]) -> [T]")
def flatten(context: Context, lists: tuple[Items, ...]) -> Items:
    context.room_for(sum(map(len, lists)), 0)
    return tuple(chain.from_iterable(lists))


@builtin("pairs([T*]) -> [(T, T)]")
def pairs(context: Context, items: Items) -> Items:
    context.room_for(comb(len(items), 2))
    return tuple(combinations(items, 2))


@builtin("windows([T*], int) -> [[T]]")
def stretches(context: Context, items: Items, size: int) -> Items:
    if size < 1:
        raise InputError("a window needs a size of at least 1")
    count = len(items) - size + 1
    if count * size > 64:
        context.room_for(count * size)
    return tuple([items[start : start + size] for start in range(count)])


@builtin("[]([T*], int) -> T", free=True, shortcut=("0 < {1} <= len({0})", "{0}[{1} - 1]"))
def item_at(items: Items, position: int) -> Any:
    if not 1 <= position <= len(items):
        raise InputError(
            f"a list of {len(items)} has no item {position}", hint="lists count from 1"
        )
    return items[position - 1]


@builtin("[]([T*], [int]) -> [T]")
def items_at(items: Items, positions: Iterable[int]) -> Items:
    return tuple([items[position - 1] for position in positions if 1 <= position <= len(items)])


@builtin(
    "items from([T*], int, int) -> [T]", free=True, shortcut=("{1} > 0 < {2}", "{0}[{1} - 1 : {2}]")
)
def items_from(items: Items, first: int, last: int) -> Items:
    return items[max(first - 1, 0) : max(last, 0)]


@builtin("position(T, [T]) -> int")
def position_of(item: Any, items: Items) -> int:
    return items.index(item) + 1 if item in items else 0


@builtin("map lookup({K: T*}, K) -> T", free=True)
def value_at(table: Mapping[Any, Any], key: Any) -> Any:
    if key not in table:
        raise InputError(f"the key can be {describe(key)}, where there is no value")
    return table[key]


# Also for a key that has no value: one that is unknown may still stand beside `==`.
builtin("blank lookup({K: T*}, K) -> T", free=True)(lambda table, key: table.get(key))


@builtin(
    "gather at({K: bool?}, [K]) -> [bool?]",
    inline="tuple(filter(None, map({0}.get, {1})))",
    free=True,
    reads=(1,),
)
def gather_truths(table: Mapping[Any, Lit], keys: Items) -> Items:
    return tuple(filter(None, map(table.get, keys)))


@builtin("gather at({K: T*}, [K]) -> [T]", free=True, reads=(1,))
def gather(table: Mapping[Any, Any], keys: Items) -> Items:
    found = tuple(map(table.get, keys))
    return tuple([value for value in found if value is not None]) if None in found else found


@builtin(
    "in(K, [K]) -> bool",
    free=True,
    known="{0} in ({1} if len({1}) < 12 else context.searchable({1}))",
)
def is_among(context: Context, item: Any, items: Items) -> Lit:
    return TRUE if item in context.searchable(items) else FALSE


@builtin("in(T?, [T?]) -> bool?", known="{0} in {1}")
def may_be_among(context: Context, item: Any, items: Items) -> Lit:
    circuit = context.circuit
    if type(item) is Choice and _UNKNOWN.isdisjoint(map(type, items)):
        return circuit.any_of(map(item.options.get, items, repeat(FALSE)))
    return circuit.any_of([equal(circuit, item, other) for other in items])


@builtin("groups({K: L}) -> [[K]]")
def groups(table: Mapping[Any, Any]) -> Items:
    return tuple(collect(zip(table.values(), table)).values())


@builtin("groups({K: L}, [K]) -> [[K]]", free=True, reads=(1,))
def groups_among(table: Mapping[Any, Any], keys: Items) -> Items:
    found = collect(zip(map(table.get, keys), keys))
    found.pop(None, None)
    return tuple(found.values())


@builtin("collect([(K, T*)]) -> {K: [T]}")
def collect(entries: Iterable[tuple[Any, Any]]) -> dict[Any, Items]:
    found: dict[Any, list[Any]] = {}
    for key, value in entries:
        if key in found:
            found[key].append(value)
        else:
            found[key] = [value]
    return dict(zip(found, map(tuple, found.values())))
