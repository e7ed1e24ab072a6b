"""Lists and maps. Positions in a list count from 1."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain, combinations
from math import comb
from operator import itemgetter
from typing import Any

from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.comparisons import equal
from pzlc.compiler.logic.constraints import FALSE, TRUE
from pzlc.compiler.logic.unknowns import frozen
from pzlc.dsl.diagnostics import InputError

Items = Sequence[Any]

builtin("size([T*]) -> int", "size({K: T*}) -> int")(len)
builtin("keys({K: T*}) -> [K]")(lambda context, table: context.derived(table, list))
builtin("values({K: T*}) -> [T]")(lambda table: list(table.values()))
builtin("true keys({K: bool}) -> [K]")(lambda table: [key for key in table if table[key] == TRUE])
builtin("as map([T*]) -> T")(dict)
builtin("as key(T) -> T")(frozen)
builtin("reverse([T*]) -> [T]")(lambda items: items[::-1])
builtin("sorted([int]) -> [int]", "sorted([cell]) -> [cell]")(sorted)
builtin("zip([A*], [B*]) -> [(A, B)]")(lambda first, second: list(zip(first, second)))
builtin("enumerate([T*]) -> [(int, T)]")(lambda items: list(enumerate(items, 1)))
builtin("has key(K, {K: T*}) -> bool")(lambda key, table: TRUE if key in table else FALSE)
builtin("set lookup({K: bool?}, K) -> bool?")(lambda table, key: table.get(key, FALSE))
builtin(".first((A*, B*)) -> A", ".first(link) -> cell", ".first(side) -> corner")(itemgetter(0))
builtin(".second((A*, B*)) -> B", ".second(link) -> cell", ".second(side) -> corner")(itemgetter(1))


def _room_for(context: Context, size: int) -> None:
    context.limits.enforce("domain", size)
    context.spend(size // 8)


@builtin("..(int, int) -> [int]")
def interval(context: Context, low: int, high: int) -> Items:
    _room_for(context, max(high - low + 1, 0))
    return tuple(range(low, high + 1))


@builtin("+([T*], [T*]) -> [T]")
def joined(context: Context, first: Items, second: Items) -> Items:
    _room_for(context, len(first) + len(second))
    return [*first, *second]


@builtin("-([T], [T]) -> [T]")
def without(context: Context, items: Items, unwanted: Items) -> Items:
    dropped = context.searchable(frozen(unwanted))
    return [item for item in frozen(items) if item not in dropped]


@builtin("flatten([[T*]]) -> [T]")
def flatten(context: Context, lists: Sequence[Items]) -> Items:
    _room_for(context, sum(map(len, lists)))
    return list(chain.from_iterable(lists))


@builtin("distinct([T]) -> [T]")
def distinct(items: Items) -> Items:
    return list(dict.fromkeys(frozen(items)))


@builtin("pairs([T*]) -> [(T, T)]")
def pairs(context: Context, items: Items) -> Items:
    _room_for(context, comb(len(items), 2))
    return list(combinations(items, 2))


@builtin("windows([T*], int) -> [[T]]")
def stretches(context: Context, items: Items, size: int) -> Items:
    if size < 1:
        raise InputError("a window needs a size of at least 1")
    _room_for(context, max(len(items) - size + 1, 0) * size)
    return [items[start : start + size] for start in range(len(items) - size + 1)]


@builtin("[]([T*], int) -> T")
def item_at(items: Items, position: int) -> Any:
    if not 1 <= position <= len(items):
        raise InputError(
            f"a list of {len(items)} has no item {position}", hint="lists count from 1"
        )
    return items[position - 1]


@builtin("[]([T*], [int]) -> [T]")
def items_at(items: Items, positions: Sequence[int]) -> Items:
    return [items[position - 1] for position in positions if 1 <= position <= len(items)]


@builtin("position(T, [T]) -> int")
def position_of(item: Any, items: Items) -> int:
    item, items = frozen(item), frozen(items)
    return items.index(item) + 1 if item in items else 0


@builtin("map lookup({K: T*}, K) -> T")
def value_at(table: Mapping[Any, Any], key: Any) -> Any:
    if key not in table:
        raise InputError(f"the key can be {describe(key)}, where there is no value")
    return table[key]


@builtin("gather at({K: T*}, [K]) -> [T]")
def gather(table: Mapping[Any, Any], keys: Items) -> Items:
    return [value for value in map(table.get, keys) if value is not None]


@builtin("in(T, [T]) -> bool")
def is_among(context: Context, item: Any, items: Items) -> int:
    return TRUE if item in context.searchable(items) else FALSE


@builtin("in(T?, [T?]) -> bool?")
def may_be_among(context: Context, item: Any, items: Items) -> int:
    return context.circuit.any_of([equal(context.circuit, item, other) for other in items])


@builtin("groups({K: T}) -> [[K]]")
def groups(table: Mapping[Any, Any]) -> Items:
    return list(collect(list(zip(table.values(), table))).values())


@builtin("groups({K: T}, [K]) -> [[K]]")
def groups_among(table: Mapping[Any, Any], keys: Items) -> Items:
    return list(collect([(table[key], key) for key in keys if key in table]).values())


@builtin("collect([(K, T*)]) -> {K: [T]}")
def collect(entries: Items) -> dict[Any, list[Any]]:
    found: dict[Any, list[Any]] = {}
    for key, value in entries:
        found.setdefault(key if type(key) is int else frozen(key), []).append(value)
    return found
