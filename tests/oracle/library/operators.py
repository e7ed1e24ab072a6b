"""The language's own operators, on single values and in bulk."""

import operator

from oracle.library import define, forms
from oracle.values import (
    Cell,
    Corner,
    Direction,
    Division,
    NoValue,
    Region,
    Tuple,
    is_list,
    is_set,
    members,
)

forms(
    *[f"number: {number}" for number in (-1, 0, 1, 2, 3)],
    *[f"size: {number}" for number in (1, 2, 3)],
    "truth: true",
    "truth: false",
    'text: "a"',
    'text: "b"',
    "rule: `truth`",
    "rule: `rule` or `rule`",
    "rule: `rule` and `rule`",
    "rule: `truth` => `rule`",
    "rule: `rule` if `truth` else `rule`",
    *[f"{kind}: `{kind}` if `truth` else `{kind}`" for kind in ("truth", "number", "cell", "text")],
    "truth: `number` <= `number` < `number`",
)


def in_bulk(function):
    """An operator on a map, or between a list and a single value, works on each entry."""

    def apply(board, *operands):
        tables = [each for each in operands if isinstance(each, dict)]
        lists = [each for each in operands if is_list(each)]
        whole = function in (operator.eq, operator.ne) and {*map(type, operands)} == {Region}
        if tables and not whole:
            return {
                key: apply(board, *(_entry(x, key) if isinstance(x, dict) else x for x in operands))
                for table in tables
                for key in table
            }
        if len(lists) == 1:
            return tuple(
                apply(board, *(item if is_list(each) else each for each in operands))
                for item in lists[0]
            )
        return function(*operands)

    return apply


def _plus(a, b):
    return a + b if isinstance(a, int | str | tuple) else a.moved(b)


def _minus(a, b=None):
    if b is None:
        return _times(-1, a)
    if is_list(a):
        return tuple(item for item in a if item not in b)
    if isinstance(b, Cell | Corner):
        return Direction(a.row - b.row, a.column - b.column)
    return a - b if isinstance(a, int) else a.moved(b, -1)


def _times(a, b):
    return a * b if isinstance(b, int) else Direction(0, 0).moved(b, a)


def _dividing(function):
    def divide(a, b):
        if b == 0:
            raise NoValue
        return function(a, b)

    return divide


for _name, _function in {"+": _plus, "-": _minus, "*": _times}.items():
    define(_name, f"number: `number` {_name} `number`")(in_bulk(_function))
forms("number: -`number`", "numbers: `numbers` + `number`", "text: `text` + `text`")

for _name, _function in {"/": operator.floordiv, "%": operator.mod}.items():
    define(
        _name,
        f"number: `number` {_name} `size`",
        f"number: `number` {_name} `number`",
        f"number: 3 {_name} count([`truth`, `truth`])",
        f"truth: all(k != 0 => `number` {_name} k == `number` for k in [`number`])",
        f"truth: any(k == 0 or `number` {_name} k > 0 for k in `numbers`)",
        f"truth: any(k != 0 and `number` {_name} k < 2 for k in `numbers`)",
        f"number: sum(`number` {_name} k for k in `numbers` if k != 0)",
        f"number: sum((`number` {_name} k if k > 0 else 1) for k in [`number`])",
    )(in_bulk(_dividing(_function)))

for _name, _function in {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}.items():
    define(
        _name,
        f"truth: `number` {_name} `number`",
        f"truth: `spot` {_name} `spot`",
        f"truths: `numbers` {_name} `number`",
        f"set: `grid` {_name} `number`",
    )(in_bulk(_function))
forms(
    *[f"truth: `{kind}` == `{kind}`" for kind in ("truth", "direction", "numbers", "truths")],
    *[f"truth: `{kind}` != `{kind}`" for kind in ("text", "numbers", "cells")],
    "truth: (`cells!`, `number!`) == (`cells!`, `number!`)",
    "truth: `grid`[`spot!`] == `number`",
    "truth: `grid`[`spot`] != `number`",
)

for _name, _function in {
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "=>": operator.le,
    "<=>": operator.is_,
}.items():
    define(_name, f"truth: `truth` {_name} `truth`", f"set: `set` {_name} `set`")(
        in_bulk(_function)
    )
define("not", "truth: not `truth`", "set: not `set`", "truths: not `truths`")(
    in_bulk(operator.not_)
)


@define("..", "numbers: `size!`..`size!`")
def interval(board, low, high):
    return tuple(range(low, high + 1))


@define(
    "[,]",
    "truths: [`truth`, `truth`]",
    "truths: [`truth`, `truth`, `truth`, `truth`]",
    "numbers: [`number`]",
    "numbers: [`number`, `number`, `number`]",
    "cells: [`cell!`, `cell!`]",
)
def list_of(board, *values):
    return values


@define("(,)")
def tuple_of(board, *values):
    return Tuple(values)


@define("{,}", "number: {1: `number`, 2: `number`, 3: `number`}[`size`]")
def map_of(board, keys, values):
    return dict(zip(keys, values))


def _entry(table, key):
    if key not in table and not is_set(table):
        raise NoValue
    return table.get(key, False)


def _depth(value):
    return 1 + max(map(_depth, value), default=0) if is_list(value) else 0


@define(
    "[]",
    "truth: `area`[`spot`]",
    "truths: `set`[`cells!`]",
    "numbers: `grid`[`cells!`]",
    "number: `grid`[`cell`]",
    "number: [`number`, `number`, `number`][`size`]",
    "number: `numbers`[`number`]",
    "truth: [`truth`, `truth`, `truth`][`size`]",
    "truth: all(k in 1..2 => [`number`, `number`][k] > `number` for k in [`number`])",
    "number: sum({0: 2, 2: `number`}[k] for k in `numbers` if k in [0, 2])",
    "numbers: `numbers`[`size!`..`size!` + 1]",
    "truths: `truths`[0..`size!`]",
    "size: `number` % 3 + 1",
)
def look_up(board, table, key):
    if isinstance(table, Division):
        return table.at(key)
    if is_list(table):
        table = dict(enumerate(table, 1))
        if not is_list(key) and key not in table:
            raise NoValue
    if _depth(key) > max(map(_depth, table), default=0):
        return tuple(table[each] for each in key if each in table)
    return _entry(table, key)


@define(
    "in",
    "truth: `number` in `numbers`",
    "truth: `spot` in `cells`",
    "truth: `spot` not in `area`",
    "truth: `spot` in `grid`",
)
def holds(board, item, collection):
    return item in members(collection)


@define(
    "for",
    "truths: [`truth c:cell!` for c in `cells!`]",
    "numbers: [`number k:number` for k in `numbers` for _ in 1..1]",
    "cells: [c for c in `cells!` if `truth! c:cell!`]",
    "set: {c: `truth c:cell!` for c in cells}",
    "set: {c: `truth c:cell!` for c in cells - [`cell!`]}",
    "set: {c: `truth c:cell!` for c in distinct(`cells!`)}",
    "grid: {c: `number c:cell!` for c in cells}",
    "grid: {c: c.column for c in cells}",
)
def for_each(board, values):
    return all(values)
