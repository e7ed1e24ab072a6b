"""Lists, maps and text."""

from itertools import combinations

from oracle.library import define, forms
from oracle.library.places import whole_windows
from oracle.values import LETTERS, Cell, Tuple, items, members, steps_from

forms(
    "cells: `cells!` + `cells!`",
    "cells: `cells!` - `cells!`",
    "numbers: `numbers` + `numbers`",
    "truths: `truths` + `truths`",
    # However a list was made, it is the same key.
    "group: rows[1]",
    "group: [c for c in row(`cell!`)]",
    "group: column(`cell!`)",
    "group: reverse(reverse(columns[1]))",
    "group: boxes(1, width)[1]",
    "group: room({c: c.row for c in cells}, `cell!`)",
    "group: window(`cell!`, 1, 2)",
    "truth: `group!` in `groups!`",
    "truth: `group!` == `group!`",
    "truth: {g: true for g in rows + boxes(height, 1)}[`group!`]",
    "truth: {(g, 1): `truth` for g in [`group!`]}[`group!`, 1]",
    "truth: (`group!`, 1) in [(g, 1) for g in `groups!`]",
    "number: size(distinct(`groups!` + [`group!`, `group!`]))",
    "number: size(`groups!` - [`group!`])",
    "number: position(`group!`, `groups!`)",
    "number: size(groups({1: `group!`, 2: `group!`}))",
    "number: size(collect([(`group!`, 1), (`group!`, 2)]))",
    "truth: all-different([`group!`, `group!`])",
)

define("size", "number: size(`cells`)", "number: size(`area`)", "number: size(`grid`)")(
    lambda board, value: len(members(value))
)
define("keys", "cells: sorted(keys(`set`))")(lambda board, table: tuple(table))
define("values", "numbers: values(`grid`)")(lambda board, table: items(table))
define("reverse", "numbers: reverse(`numbers`)", "cells: reverse(`cells`)")(
    lambda board, values: values[::-1]
)
define("sorted", "numbers: sorted(`numbers`)", "cells: sorted(`cells`)")(
    lambda board, values: tuple(sorted(values))
)
define("distinct", "numbers: distinct(`numbers!`)", "cells: distinct(`cells`)")(
    lambda board, values: tuple(dict.fromkeys(values))
)
define("flatten", "cells: flatten(`groups!`)", "truths: flatten([`truths`, `truths`])")(
    lambda board, lists: sum(lists, ())
)
define("join", "text: join([`text!`, `text!`])")(lambda board, texts: "".join(texts))
define("upper", "text: upper(`text`)")(lambda board, text: text.upper())


@define(
    "pairs",
    "truths: [`truth j:number k:number` for j, k in pairs(`numbers`[1..3])]",
    "numbers: [p.first - p.second for p in pairs(`numbers`[1..3])]",
)
def pairs(board, values):
    return tuple(map(Tuple, combinations(values, 2)))


@define("zip", "numbers: [`number k:number t:truth` for k, t in zip(`numbers`, `truths`)]")
def zipped(board, a, b):
    return tuple(map(Tuple, zip(a, b)))


@define("enumerate", "number: sum(j * k for j, k in enumerate(`numbers`))")
def enumerated(board, values):
    return tuple(map(Tuple, enumerate(values, 1)))


@define(
    "windows",
    "groups: windows(`size!`, `size!`)",
    "truths: [all(w) for w in windows(`truths`, `size!`)]",
    "numbers: [j - k for j, k in windows(`numbers`, 2)]",
)
def windows(board, values, length):
    if isinstance(values, int):
        return whole_windows(board, values, length)
    return tuple(values[at : at + length] for at in range(len(values) - length + 1))


@define("position", "number: position(`number`, `numbers`)", "number: position(`spot`, `cells!`)")
def position(board, item, values):
    return values.index(item) + 1 if item in values else 0


@define("collect", "numbers: collect([(1, `number`), (`size!`, `number`), (1, 2)])[1]")
def collect(board, entries):
    return {key: tuple(b for a, b in entries if a == key) for key, _ in entries}


@define("groups", "groups: groups(`zones!`)", "groups: groups(`zones!`, distinct(`cells!`))")
def groups(board, table, keys=None):
    keys = table if keys is None else keys
    return items(collect(board, [(table[key], key) for key in keys if key in table]))


@define("text", "text: text(`number`)", "text: text(`cell`)", "text: text(`cardinal`)")
def text(board, value):
    return (
        f"r{value.row}c{value.column}"
        if isinstance(value, Cell)
        else LETTERS.get(value, str(value))
    )


@define(
    "distances",
    "numbers: distances([`cell!`], [(a, b) for a in cells, b in `cells! a:cell!`])[cells]",
)
def distances(board, starts, moves):
    return steps_from(starts, moves)


@define("walk", "number: sum(size(walk(cells, c, d)) for c in [`cell!`], d in region(cells, c))")
def walk(board, cells, start, end):
    far = steps_from(
        [end], [(c, c.moved(way)) for c in cells for way in LETTERS if c.moved(way) in cells]
    )
    if start == end:
        return ()
    way = next(way for way in LETTERS if far.get(start.moved(way)) == far[start] - 1)
    return (way, *walk(board, cells, start.moved(way), end))
