"""The shape of a set of cells, known or not."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, product

from pzlc.compiler.board.grid import Point
from pzlc.compiler.board.shapes import MOTIONS, Motion, Shape, normalized
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.regions import CellSet, Probe, Region, ShapeTest
from pzlc.compiler.library.pieces import Piece, placements_within
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import within
from pzlc.compiler.logic.literals import FALSE, TRUE, Guard, Lit
from pzlc.compiler.logic.unknowns import Number, count
from pzlc.dsl.diagnostics import InputError

Cells = Mapping[Point, Lit] | Sequence[Point]
Candidates = dict[Point, Lit]
_SETS = ("{cell: bool?}", "[cell]")
_MIRRORS = {(1, 0): MOTIONS[4], (0, 1): MOTIONS[5], (1, 1): MOTIONS[6], (1, -1): MOTIONS[7]}


def candidates(context: Context, cells: Cells) -> Candidates:
    """The places that may be in a set, or that are in a list."""
    if isinstance(cells, CellSet):
        return cells.literals
    context.spend(len(cells) // 4)
    if isinstance(cells, Mapping):
        return {place: literal for place, literal in cells.items() if literal != FALSE}
    return dict.fromkeys(cells, TRUE)


def _is_known(cells: Candidates) -> bool:
    return {*cells.values()} <= {TRUE}


def _test(
    context: Context,
    title: str,
    sets: Sequence[Cells],
    key: Callable[[Sequence[Point]], object],
    spell: Callable[..., Lit],
) -> Lit:
    """Whether one set has a true key, or two the same. `spell` does it for unknown ones."""
    circuit = context.circuit

    def spelled() -> Lit:
        own = [candidates(context, each) for each in sets]
        if not all(map(_is_known, own)):
            return spell(*own)
        keys = [key(tuple(each)) for each in own]
        return TRUE if (keys[0] == keys[1] if keys[1:] else keys[0]) else FALSE

    if "probe" in circuit.shared:
        return circuit.variable()
    regions = [each for each in sets if isinstance(each, Region)]
    if len(regions) < len(sets) or not all(
        r.partition.closed and not r.starts[1:] for r in regions
    ):
        return spelled()

    def demand(wanted: bool, guard: Guard) -> None:
        context.post(ShapeTest(title, regions, key, spelled, wanted), guard)

    return circuit.reify(object(), partial(demand, True), partial(demand, False))


def _probe(context: Context, guard: Guard) -> Probe | None:
    """The probe, if this is a demand that it must meet outright."""
    probe: Probe | None = context.circuit.shared.get("probe")
    return probe if probe and guard == (probe.excuse,) else None


def _spanned(circuit: Circuit, cells: Candidates, axis: int) -> dict[int, Lit]:
    """For each row, or column: whether the set has a cell in it or before, and in it or after."""
    lines: dict[int, list[Lit]] = {}
    for place, literal in cells.items():
        lines.setdefault(place[axis], []).append(literal)
    numbers = range(min(lines, default=1), max(lines, default=0) + 1)
    circuit.meter.spend(len(numbers))
    empty = [-circuit.any_of(lines.get(number, ())) for number in numbers]
    before, after = accumulate(empty, circuit.both), [*accumulate(empty[::-1], circuit.both)][::-1]
    return {n: circuit.both(-a, -b) for n, a, b in zip(numbers, before, after)}


def _extent(name: str, axis: int) -> None:
    @builtin(*[f"{name}({cells}) -> int?" for cells in _SETS], free=True)
    def extent(context: Context, cells: Cells) -> Number:
        own = candidates(context, cells)
        if _is_known(own):
            lines = [place[axis] for place in own]
            return max(lines) - min(lines) + 1 if lines else 0
        return count([*_spanned(context.circuit, own, axis).values()])


_extent("height", 0)
_extent("width", 1)


def _box(circuit: Circuit, cells: Candidates) -> Candidates:
    rows, columns = _spanned(circuit, cells, 0), _spanned(circuit, cells, 1)
    circuit.foresee(len(rows) * len(columns))
    return {(r, c): circuit.both(rows[r], columns[c]) for r, c in product(rows, columns)}


@builtin(*[f"bounding-box({cells}) -> {{cell: bool?}}" for cells in _SETS], free=True)
def bounding_box(context: Context, cells: Cells) -> CellSet:
    box, at = _box(context.circuit, candidates(context, cells)), context.board.at
    return CellSet(
        at, {at[place]: box[place] for place in box if place in at and box[place] != FALSE}
    )


def _fills_box(cells: Sequence[Point]) -> bool:
    rows, columns = zip(*cells) if cells else ((0,), (0,))
    area: int = (max(rows) - min(rows) + 1) * (max(columns) - min(columns) + 1)
    return len(cells) == area


def _is_square(cells: Sequence[Point]) -> bool:
    return _fills_box(cells) and len({row for row, _ in cells}) ** 2 == len(cells)


def _require_rectangle(context: Context, guard: Guard, cells: Cells) -> None:
    if (probe := _probe(context, guard)) and cells is probe:
        probe.is_rectangle = True
    else:
        context.circuit.require(is_rectangle(context, cells), guard)


def _spelled_rectangle(circuit: Circuit, own: Candidates) -> Lit:
    gaps = [circuit.both(at, -own.get(place, FALSE)) for place, at in _box(circuit, own).items()]
    return circuit.both(circuit.any_of(own.values()), -circuit.any_of(gaps))


@builtin(
    *[f"is-rectangle({cells}) -> bool?" for cells in _SETS], demand=_require_rectangle, free=True
)
def is_rectangle(context: Context, cells: Cells) -> Lit:
    spell = partial(_spelled_rectangle, context.circuit)
    return _test(context, "a rectangle", [cells], _fills_box, spell)


def _require_square(context: Context, guard: Guard, cells: Cells) -> None:
    if (probe := _probe(context, guard)) and cells is probe:
        probe.is_rectangle = probe.is_square = True
    context.circuit.require(is_square(context, cells), guard)


@builtin(*[f"is-square({cells}) -> bool?" for cells in _SETS], demand=_require_square, free=True)
def is_square(context: Context, cells: Cells) -> Lit:
    circuit = context.circuit

    def spell(own: Candidates) -> Lit:
        rows, columns = ([*_spanned(circuit, own, axis).values()] for axis in (0, 1))
        lines = count([*rows, *[-each for each in columns]])
        is_even = within(circuit, lines, len(columns), len(columns))
        return circuit.both(_spelled_rectangle(circuit, own), is_even)

    return _test(context, "a square", [cells], _is_square, spell)


def _shapes_of(piece: Piece) -> set[Shape]:
    return {normalized(shape) for shape in piece if shape}


def _require_shape(context: Context, guard: Guard, cells: Cells, piece: Piece) -> None:
    if (probe := _probe(context, guard)) and cells is probe:
        probe.pieces = context.derived(piece, _shapes_of)
    context.circuit.require(has_shape(context, cells, piece), guard)


@builtin(
    *[f"has-shape({cells}, [[cell]]) -> bool?" for cells in _SETS], demand=_require_shape, free=True
)
def has_shape(context: Context, cells: Cells, piece: Piece) -> Lit:
    circuit, shapes = context.circuit, context.derived(piece, _shapes_of)

    def spell(own: Candidates) -> Lit:
        size = count([*own.values()])
        return circuit.any_of(
            [
                circuit.all_of(
                    [within(circuit, size, len(laid), len(laid)), *map(own.__getitem__, laid)]
                )
                for laid in placements_within(context, piece, [*own])  # type: ignore[list-item]
            ]
        )

    return _test(
        context, "one of some shapes", [cells], lambda own: normalized(own) in shapes, spell
    )


def _all_shapes(pieces: Sequence[Piece]) -> Piece:
    return tuple(chain.from_iterable(pieces))


builtin(
    *[f"has-shape({cells}, [[[cell]]]) -> bool?" for cells in _SETS],
    demand=lambda context, guard, cells, pieces: _require_shape(
        context, guard, cells, context.derived(pieces, _all_shapes)
    ),
    free=True,
)(lambda context, cells, pieces: has_shape(context, cells, context.derived(pieces, _all_shapes)))


def _cornered(circuit: Circuit, cells: Candidates, motion: Motion) -> Candidates:
    """The set after a motion, slid up and left until it touches row 0 and column 0."""
    key = ("cornered", motion, *cells.items())
    if key not in circuit.shared:
        moved = {motion(*place): literal for place, literal in cells.items()}
        for _ in range(2):
            spanned = _spanned(circuit, moved, 0)
            firsts = {n: circuit.both(at, -spanned.get(n - 1, FALSE)) for n, at in spanned.items()}
            circuit.foresee(3 * len(moved) * len(firsts))
            ways: dict[Point, list[Lit]] = {}
            for ((row, column), literal), (top, is_top) in product(moved.items(), firsts.items()):
                if top <= row:
                    # Swapping the two leaves the other axis for the second round.
                    ways.setdefault((column, row - top), []).append(circuit.both(literal, is_top))
            moved = {place: circuit.any_of(literals) for place, literals in ways.items()}
        circuit.shared[key] = moved
    found: Candidates = circuit.shared[key]
    return found


def _alike(circuit: Circuit, a: Candidates, b: Candidates, motions: Collection[Motion]) -> Lit:
    """Whether one of some motions, and a slide, makes one set of the other."""
    fixed, matches = _cornered(circuit, a, MOTIONS[0]), []
    for motion in motions:
        moved = _cornered(circuit, b, motion)
        pairs = [(fixed.get(at, FALSE), moved.get(at, FALSE)) for at in {**fixed, **moved}]
        matches.append(circuit.all_of([circuit.same(*pair) for pair in pairs]))
    return circuit.any_of(matches)


def _shape_class(cells: Sequence[Point]) -> tuple[int, ...]:
    """The same numbers for all turns and mirrorings of a shape, and for no other."""
    if not cells:
        return ()
    rows, columns = zip(*cells)
    top, left = min(rows), min(columns)
    return _least_image(frozenset([(row - top, column - left) for row, column in cells]))


@lru_cache(maxsize=4096)
def _least_image(cells: frozenset[Point]) -> tuple[int, ...]:
    rows, columns = zip(*cells)
    downs, rights = ([line, [*map(max(line).__sub__, line)]] for line in (rows, columns))
    side = max(*rows, *columns) + 1
    images = [
        sorted([a * side + b for a, b in zip(first, second)])
        for pair in product(downs, rights)
        for first, second in (pair, pair[::-1])
    ]
    return side, *min(images)


def _require_congruent(context: Context, guard: Guard, a: Cells, b: Cells) -> None:
    if probe := _probe(context, guard):
        probe.twins = candidates(context, a), candidates(context, b)
    context.circuit.require(congruent(context, a, b), guard)


@builtin(
    *[f"congruent({a}, {b}) -> bool?" for a, b in product(_SETS, repeat=2)],
    demand=_require_congruent,
    free=True,
)
def congruent(context: Context, a: Cells, b: Cells) -> Lit:
    spell = partial(_alike, context.circuit, motions=MOTIONS)
    return _test(context, "congruent", [a, b], _shape_class, spell)


@builtin(
    *[f"is-symmetric({cells}{axis}) -> bool?" for cells in _SETS for axis in ("", ", direction")],
    free=True,
)
def is_symmetric(context: Context, cells: Cells, axis: Point | None = None) -> Lit:
    motion = MOTIONS[2] if axis is None else _MIRRORS.get(max(axis, (-axis[0], -axis[1])))
    if motion is None:
        raise InputError("a mirror lies along one of the eight directions of the compass")

    def key(own: Sequence[Point]) -> bool:
        return normalized(own) == normalized(motion(*cell) for cell in own)

    return _test(
        context, "symmetric", [cells], key, lambda own: _alike(context.circuit, own, own, [motion])
    )
