"""Refutes tilings by colouring the board and counting, as Golomb did with a chessboard."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import gcd

from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.partitions import Tiling
from pzlc.compiler.logic.literals import FALSE, TRUE

_LONGEST_PERIOD = 5
_STRIPES = {(1, 1): "diagonal", (1, -1): "diagonal", (1, 0): "row", (0, 1): "column"}
_ORDINALS = {2: "second", 3: "third", 4: "fourth", 5: "fifth"}


def _colourings(period_limit: int) -> Iterator[tuple[str, Callable[[Cell], bool]]]:
    yield "like a chessboard", _stripes(1, 1, 2)
    for period in range(2, period_limit + 1):
        for (down, right), stripe in _STRIPES.items():
            if period > 2 or stripe != "diagonal":
                yield f"in every {_ORDINALS[period]} {stripe}", _stripes(down, right, period)


def _stripes(down: int, right: int, period: int) -> Callable[[Cell], bool]:
    return lambda cell: (down * cell.row + right * cell.column) % period == 0


def refutation(rule: Tiling) -> str | None:
    """Why no tiling exists, if counting shows it."""
    if not set(rule.area.values()) <= {TRUE, FALSE}:
        return None
    area = [cell for cell, literal in rule.area.items() if literal == TRUE]
    sizes = [len(set(cells)) for cells in rule.placements]
    if not _can_reach(rule, sizes, sizes, len(area), len(area)):
        return f"counting cells refutes it: the pieces cannot cover exactly {len(area)}"
    # Without a list of pieces, only those of one size leave anything to count.
    if not rule.pieces and len(set(sizes)) > 1:
        return None
    for name, is_dark in _colourings(min(max(sizes, default=0), _LONGEST_PERIOD)):
        dark = set(filter(is_dark, area))
        darkness = [len(dark.intersection(cells)) for cells in rule.placements]
        if not _can_reach(rule, darkness, sizes, len(dark), len(area)):
            return (
                f"a colouring refutes it: shaded {name}, the board has {len(dark)} dark cells "
                f"of {len(area)}, and no way of laying the pieces covers just so many"
            )
    return None


def _can_reach(
    rule: Tiling, weights: Sequence[int], sizes: Sequence[int], total: int, area: int
) -> bool:
    """Whether the weights of the pieces laid could add up to a total."""
    supply = [({weights[number] for number in own}, times) for own, times in rule.pieces]
    if not supply:
        if len(set(sizes)) != 1 or area % sizes[0]:
            return total % gcd(*weights) == 0 if any(weights) else total == 0
        supply = [(set(weights), area // sizes[0])]
    reachable = 1  # A bit for each sum.
    for options, times in supply:
        for _ in range(times):
            before, reachable = reachable, 0
            for weight in options:
                reachable |= before << weight
    return bool(reachable >> total & 1)
