"""The boards, data and unknowns of random models.

A kind of unknown is a function that gives its declaration, then the forms that read it. `@` stands
for its name. It is picked when a model wants one of the kinds of value that it is listed under.
"""

from itertools import product
from math import dist

UNKNOWNS = []
_SIZES = [
    (1, 3),
    (1, 4),
    (2, 2),
    (2, 2),
    (2, 3),
    (2, 3),
    (2, 3),
    (3, 2),
    (3, 3),
    (3, 3),
    (3, 3),
    (3, 4),
]
_CLUES = {
    '1..3 | "x"': (
        "123x",
        "clues: clue",
        'truth: clue[`spot!`] == "x"',
        "truth: clue[`spot!`] is int",
        "truth: clue[`cell`] is blank",
        "set: clue == 1",
        "number: sum(clue[c] for c in clue if clue[c] is int)",
    ),
    '(number: int, way: direction) | "x"': (
        ["1n", "2e", "0s", "x"],
        "truth: clue[`spot!`] has way",
        "number: sum(clue[c].number * clue[c].way.row for c in clue if clue[c] has number)",
    ),
    "label": ("abA", "groups: rooms(clue)", "truth: `spot` in clue"),
}


class Layout:
    """A small board, often with holes, and perhaps with a given."""

    def __init__(self, random):
        self.random = random
        self.height, self.width = random.choice(_SIZES)
        every = list(product(range(1, self.height + 1), range(1, self.width + 1)))
        # The first two cells stay, so that there is always a link.
        holes = random.sample(every[2:], random.choice([0, 0, 1, 1 + (len(every) > 6)]))
        self.cells = [cell for cell in every if cell not in holes]
        without = f" without {self.written(holes)}" if holes else ""
        self.lines = [f"board {self.height} x {self.width}{without}"]
        self.forms = [f"cell: {self.name(cell)}" for cell in self.cells]
        self.forms += [f"{kind}: {self._nearly_a_loop()}" for kind in ("steps", "route")]
        if random.random() < 0.35:
            self._add_given(random.choice(list(_CLUES)))

    def _add_given(self, kind):
        tokens, *forms = _CLUES[kind]
        marked = self.some(self.cells, 3)
        rows = [
            " ".join(
                self.random.choice(tokens) if (row + 1, column + 1) in marked else "-"
                for column in range(self.width)
            )
            for row in range(self.height)
        ]
        self.lines += [f"given clue: cells -> {kind}", 'clue = """\n' + "\n".join(rows) + '\n"""']
        self.forms += forms

    def _nearly_a_loop(self):
        """A route too large to try in full: a few of its links are open, and the rest are laid."""
        random = self.random
        blocks = [
            [(r, c), (r, c + 1), (r + 1, c + 1), (r + 1, c)]
            for r, c in self.cells
            if {(r, c + 1), (r + 1, c + 1), (r + 1, c)} <= set(self.cells)
        ]
        # Blocks that meet at a cell and turn opposite ways make a crossing.
        colour, is_chequered = random.randrange(2), random.random() < 0.5
        laid = [((1, 1), (1, 2))] * (not blocks)
        for block in blocks:
            if sum(block[0]) % 2 == colour if is_chequered else random.random() < 0.7:
                ring = block[::-1] if is_chequered and block[0][0] % 2 else block
                laid += zip(ring, ring[1:] + ring[:1])
        entries = {(a, b): "true" for a, b in laid if (b, a) not in laid}
        arcs = [(a, b) for a in self.cells for b in self.cells if dist(a, b) == 1]
        entries |= dict.fromkeys(random.sample(arcs, 2) + self.some(laid or arcs, 2), "`truth`")
        written = (f"({self.name(a)}, {self.name(b)}): {on}" for (a, b), on in entries.items())
        return f"{{{', '.join(written)}}}"

    def some(self, things, most):
        """Up to so many, and often fewer than all, in their order."""
        count = max(1, min(most, len(things) - self.random.choice([0, 1, 1, 2])))
        return [things[at] for at in sorted(self.random.sample(range(len(things)), count))]

    @staticmethod
    def name(cell):
        return f"r{cell[0]}c{cell[1]}"

    def written(self, cells):
        return f"[{', '.join(map(self.name, cells))}]"

    def some_cells(self, most):
        cells = self.some(self.cells, most)
        return "cells" if cells == self.cells else self.written(cells)

    def some_lines(self, places, both_ways=False):
        """Pairs of places, long and slanting ones too, that hold a cycle or two."""
        lines = []
        for _ in range(2):
            ring = self.random.sample(places, min(len(places), self.random.choice([3, 4, 4])))
            lines += zip(ring, ring[1:] + ring[:1])
        if both_ways:
            return list(dict.fromkeys([line[::-1] for line in lines[:2]] + lines))[:8]
        return list({frozenset(line): line for line in lines}.values())


def unknown(*kinds):
    def register(function):
        UNKNOWNS.append((kinds, function))
        return function

    return register


@unknown("set", "area", "truths", "truth", "outline", "steps", "figure", "division", "chosen")
def set_of_cells(layout):
    return (
        f"@: {layout.some_cells(8)} -> bool",
        "set: @",
        "area: @",
        "figure: @",
        "truth: @[`cell!`]",
        "truths: @[cells]",
        "number: count(@[`cells!`])",
    )


@unknown("grid", "numbers", "number", "picks")
def numbers_on_cells(layout):
    values = layout.random.choice(["0..2", "1..3", "-1..1", "[0, 2, 5]", "1..4"])
    cells = layout.some(layout.cells, 4 if values != "1..4" else 3)
    return (
        f"@: {layout.written(cells)} -> {values}",
        "grid: @",
        "numbers: @[cells]",
        "truth: @[`cell!`] == `number!`",
        "set: @ > 1",
        *[f"number: @[{layout.name(cell)}]" for cell in cells],
    )


@unknown("number", "size")
def single_number(layout):
    values = layout.random.choice(["0..2", "1..3", "-2..2", "[0, 2, 5]", "0..1"])
    return f"@: {values}", "number: @", "truth: @ > `number!`", "size: @ % 3 + 1"


@unknown("truth")
def single_truth(layout):
    return "@: bool", "truth: @", "number: 2 if @ else 0"


@unknown("cell", "spot", "cells")
def single_cell(layout):
    return f"@: {layout.some_cells(6)}", "cell: @", "number: @.column", "truth: @ == `cell!`"


@unknown("cell", "spot")
def pointers(layout):
    cells = layout.some(layout.cells, 3)
    return (
        f"@: c in {layout.written(cells)} -> [c] + adjacent(c)",
        *[f"cell: @[{layout.name(cell)}]" for cell in cells],
        "truth: @[`cell!`] == `cell!`",
        "number: count(@[c] == c for c in @)",
    )


@unknown("cardinal", "direction")
def single_direction(layout):
    return "@: direction", "cardinal: @", "number: @.row", "truth: @ == `cardinal!`"


@unknown("direction")
def compass_point(layout):
    return "@: compass", "direction: @", "number: @.column", "truth: @ == `direction!`"


@unknown("text")
def stones(layout):
    return (
        f'@: {layout.written(layout.cells[:3])} -> "a" | "b" | "c"',
        "text: @[r1c1]",
        'set: @ == "a"',
        'truth: @[`cell!`] != "b"',
        'number: count(@ == "c")',
    )


_ROUTE = ("route: @", "truth: `cell!` in [b for a, b in keys(@)] and any(@)", "number: count(@)")


@unknown("network", "steps", "route")
def links(layout):
    keys = layout.random.choice(
        ["links[1..8]", "distinct(links[2..8] + [links[1]])", "reverse(links)[1..8]"]
    )
    return f"@: {keys} -> bool", "network: @", "steps: @", "truth: @[`link!`]", *_ROUTE


@unknown("route")
def long_links(layout):
    lines = [
        f"link({layout.name(a)}, {layout.name(b)})" for a, b in layout.some_lines(layout.cells)
    ]
    return f"@: [{', '.join(lines)}] -> bool", *_ROUTE


@unknown("route")
def pairs(layout):
    lines = layout.some_lines(layout.cells, both_ways=layout.random.random() < 0.7)
    written = ", ".join(f"({layout.name(a)}, {layout.name(b)})" for a, b in lines)
    return f"@: [{written}] -> bool", "truth: @[`cell!`, `cell!`]", *_ROUTE


@unknown("route")
def steps_both_ways(layout):
    return "@: [(a, b) for a in cells, b in adjacent(a)][1..8] -> bool", "steps: @", *_ROUTE


@unknown("fence")
def sides(layout):
    corners = [(row + down, column + 1) for row, column in layout.cells for down in (0, 1)]
    lines = layout.some_lines(sorted({(1, 1), (2, 1), *corners}))
    keys = layout.random.choice(
        [
            "distinct(sides(cells[1]) + sides(cells[2]))",
            "[" + ", ".join(f"side(corner{a}, corner{b})" for a, b in lines) + "]",
        ]
    )
    return f"@: {keys} -> bool", "fence: @", "truth: @[`side!`]", "number: count(@)"


@unknown("group", "groups")
def lists_as_places(layout):
    keys = layout.random.choice(
        ["rows", "columns", "boxes(1, width)", "rooms({c: c.column for c in cells})"]
    )
    return (
        f"@: distinct({keys}) -> bool",
        "truth: @[`group!`]",
        "truths: @[`groups!` + rows]",
        "number: count(`group!` == g for g in @)",
    )


@unknown("group")
def tuples_as_places(layout):
    return (
        "@: [(g, k) for g in rows[1..2], k in 1..2] -> bool",
        "truth: @[`group!`, `size!`]",
        "number: sum(k * size(g) for g, k in @)",
    )


@unknown("division")
def division(layout):
    if len(layout.cells) > 8:
        return set_of_cells(layout)
    return (
        "@: regions",
        "division: @",
        "area: @[`cell!`]",
        "truth: @[`cell!`] == @[`cell!`]",
        "number: count(@[`cell!`])",
    )


@unknown("laid")
def placements(layout):
    domino, other = (
        'free(shape("xx"))',
        layout.random.choice(['fixed(shape("x"))', "polyominoes(3)"]),
    )
    return (
        f"@: placements([{domino}, {other}]) -> bool",
        "laid: @",
        "truth: covered(@)[`cell!`]",
        "number: count(@)",
        f"rule: tiling(@, [{domino} for _ in 1..`size!`] + [{other} for _ in 1..`size!`])",
    )
