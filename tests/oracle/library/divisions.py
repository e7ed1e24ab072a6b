"""Regions as values. Many of the forms are those from which pzlc reads a region's limits."""

from functools import cache
from itertools import combinations

from oracle.library import define, forms
from oracle.values import Division, areas, members

_LIMITS = [
    "count(r) == `size!`",
    "count(r) <= `size!` + 1",
    "count(r) > `size!`",
    "count(r) in [1, `size!` + 1]",
    "count(r) == `number`",
    "count(r[`cells!`]) == 1",
    "count(r and `set!`) < `size!`",
    "`cell!` in r => count(r) == `size!`",
    "`cell!` not in r or is-rectangle(r)",
    "is-rectangle(r)",
    "is-rectangle(r) and (`cell!` in r => count(r) == `size!`)",
    "is-rectangle(r) and count(r[`cells!`]) == 1",
    "is-square(r)",
    "count(r[`cells!`]) == 1 and (`cell!` in r => count(r[`cells!`]) < `size!`)",
    "any(r[`cells!`])",
    "has-shape(r, `piece!`)",
    "has-shape(r, `pieces!`) or count(r) == 1",
    "sum(`number c:cell!` for c in r) <= `size!` + 1",
    "`truth r:area`",
]
forms(
    *[f"rule: all({limit} for r in `division`)" for limit in _LIMITS],
    "rule: all(count(r) <= `size!` + 1 and `truth r:area` for r in `division`)",
    "rule: all(count(r) >= 2 for r in `division` if `truth r:area`)",
    "rule: all(count(r) == `size! c:cell!` for r in `division`, c in r and `set!`)",
    "rule: all(connected(r and `set`) for r in `division`)",
    "rule: all(congruent(r and s, r and not s) and connected(r and s) and connected(r and not s)"
    " for s in [{c: c.column % 2 == 0 or `truth! c:cell!` for c in cells}], r in `division`)",
    "truth: any(`truth r:area` for r in `division`)",
    "truth: all(count(r) == 2 for r in `division`)",
    "number: sum(count(r) * count(r) for r in `division`)",
    "number: count(is-rectangle(r) for r in `division`)",
    "number: count(`division`)",
    "area: `division`[`cell!`]",
    "truth: all(d[`cell!`] == d[`cell!`] for d in [`division`])",
    "truth: all(d[a] == d[b] or not congruent(d[a], d[b]) for d in [`division`], a, b in links)",
    "truth: any(d[a] != d[b] and count(d[a]) == count(d[b]) for d in [`division`], a, b in links)",
)


@define("parts", "division: parts(`set`)")
def parts(board, area):
    return Division(board, tuple(areas(board.clip(members(area)))))


@cache
def every_division(board):
    def divide(cells):
        if not cells:
            yield ()
        for size in range(len(cells)):
            for others in combinations(cells[1:], size):
                if len(areas(part := (cells[0], *others))) == 1:
                    rest = tuple(cell for cell in cells if cell not in part)
                    yield from ((part, *more) for more in divide(rest))

    return [Division(board, each) for each in divide(board.cells)]
