"""Counts, sums and runs."""

import math
from itertools import groupby

from oracle.library import define, forms
from oracle.values import Division, NoValue, items

define(
    "all",
    "truth: all(`truths`)",
    "truth: all(`truth c:cell!` for c in `set`)",
    "truth: all(`truth c:cell! d:cell!` for c in `cells!`, d in king(c) if `truth c:cell!`)",
    "rule: all(`rule c:cell!` for c in `cells!` if `truth c:cell!`)",
)(lambda board, values: all(items(values)))
define(
    "any",
    "truth: any(`set`)",
    "truth: any(`truth t:truth` for t in `truths`)",
    "rule: any([`rule`, `rule`])",
    "rule: any(`rule k:number!` for k in 0..1)",
)(lambda board, values: any(items(values)))
define(
    "count",
    "number: count(`truths`)",
    "number: count(`area`)",
    "number: count(`truth c:cell!` for c in `cells!` if `truth c:cell!`)",
)(lambda board, values: len(values.parts) if isinstance(values, Division) else sum(items(values)))
define(
    "sum",
    "number: sum(`numbers`)",
    "number: sum(`grid`)",
    "number: sum(`number c:cell!` for c in `area`)",
    "number: sum(`number k:number` for k in `numbers` if `truth k:number`)",
)(lambda board, values: sum(items(values)))
define("product", "number: product(`numbers`[1..3])")(lambda board, xs: math.prod(items(xs)))
define("abs", "number: abs(`number`)")(lambda board, number: abs(number))

for _name, _holds in {
    "exactly-k": int.__eq__,
    "at-most-k": int.__le__,
    "at-least-k": int.__ge__,
}.items():
    define(
        _name,
        f"truth: {_name}(`number`, `truths`)",
        f"truth: {_name}(`size!`, `set`)",
        f"truth: {_name}(`size`, `truth c:cell!` for c in cells if `truth c:cell!`)",
    )(lambda board, k, values, holds=_holds: holds(sum(items(values)), k))


def _extreme(pick):
    def function(board, *arguments):
        values = items(arguments[0]) if len(arguments) == 1 else arguments
        if not values:
            raise NoValue
        return pick(values)

    return function


define("min", "number: min(`numbers` + [3])", "number: min(`number`, `number`)")(_extreme(min))
define("max", "number: max(`grid`)", "number: max(`number`, `number`)")(_extreme(max))


@define(
    "all-different",
    "truth: all-different(`numbers`)",
    "truth: all-different(`grid`)",
    "truth: all-different([`spot`, `spot`, `spot`])",
)
def all_different(board, values):
    return len(set(items(values))) == len(values)


# pzlc reasons about a sum over cells that must differ, in one house or across several.
forms(
    *[
        f"rule: all({houses} and {total} for g in [`grid`])"
        for houses in (
            "all-different(g)",
            "all(all-different(g[line]) for line in rows + columns)",
            "(`truth` => all-different(g[`cells!`]))",
        )
        for total in (
            "sum(g[`cells!`]) != `size!` + `size!` + 1",
            "sum(g[rows[1]]) - sum(g[`cells!`]) + `number` <= `size!`",
        )
    ]
)


@define("distinct-sum", "truth: distinct-sum(`numbers`, `size!` + `number!`)")
def distinct_sum(board, values, total):
    return all_different(board, values) and sum(items(values)) == total


@define("leading", "number: leading(`truths`)")
def leading(board, values):
    return [*items(values), False].index(False)


@define("rising", "number: rising(`numbers`)")
def rising(board, numbers):
    return sum(number > max((0, *numbers[:at])) for at, number in enumerate(numbers))


@define("run-lengths", "lengths: run-lengths(`truths`[1..6])")
def run_lengths(board, values):
    return tuple(len(list(run)) for is_on, run in groupby(items(values)) if is_on)


@define("ring-lengths", "lengths: ring-lengths(`truths`[1..6])")
def ring_lengths(board, values):
    gap = leading(board, values)
    return tuple(sorted(run_lengths(board, values[gap:] + values[:gap])))


@define("digits", "lengths: digits(abs(`number`) * 7)")
def digits(board, number):
    return tuple(map(int, str(number)))


forms(
    "lengths: [1]",
    "lengths: [1, 1]",
    "lengths: [`size!`, 1]",
    "number: size(`lengths`)",
    "truth: `lengths` == `lengths`",
)


@define(
    "runs",
    "rule: runs(`truths`, `lengths!`)",
    "rule: runs(`set`[cells], [`size!` - 1, `size!`])",
    "rule: all(runs(`set`[line], [1]) for line in rows + columns)",
    "rule: runs(`numbers`, [`size!`], [`size!`])",
    "rule: runs([k % 3 for k in `numbers` + `numbers`], [1, `size!` - 1], [`size!`, 1])",
    "rule: runs([k % 3 for k in `numbers` + `numbers`], [1, 1, 1], [1, 2, `size!`])",
)
def runs(board, values, lengths, colours=None):
    found = [(len(list(run)), colour) for colour, run in groupby(items(values)) if colour]
    return found == [run for run in zip(lengths, colours or [True] * len(lengths)) if run[0]]
