"""Lines between corners, at any angle."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import atan2, gcd

from pzlc.compiler.board.places import Corner, Side
from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.literals import FALSE, Lit


def _step(start: Corner, end: Corner) -> tuple[int, int]:
    down, across = end.row - start.row, end.column - start.column
    steps = gcd(down, across) or 1
    return down // steps, across // steps


@builtin("sightlines([corner]) -> [side]")
def sightlines(context: Context, points: Sequence[Corner]) -> tuple[Side, ...]:
    """In reading order, the first point that lies each way from another is the nearest."""
    ordered = sorted(set(points))
    context.spend(len(ordered) ** 2)
    found = []
    for position, start in enumerate(ordered, 1):
        nearest: dict[tuple[int, int], Corner] = {}
        for end in ordered[position:]:
            nearest.setdefault(_step(start, end), end)
        found += [Side(start, end) for end in nearest.values()]
    return tuple(found)


def _crossers(lines: Sequence[Side]) -> Iterator[int]:
    """For each line, a bit for each that crosses it: each has the other's ends on its two sides."""
    ending: dict[Corner, int] = {}
    for number, line in enumerate(lines):
        for end in line:
            ending[end] = ending.get(end, 0) | 1 << number
    # The lines that have a point on their left, and on their right; those that a line cuts through.
    left_of, right_of, cut = dict.fromkeys(ending, 0), dict.fromkeys(ending, 0), []
    for number, ((top, left), (bottom, right)) in enumerate(lines):
        bit, from_left, from_right = 1 << number, 0, 0
        for point, ended in ending.items():
            turning = (bottom - top) * (point[1] - left) - (right - left) * (point[0] - top)
            if turning > 0:
                left_of[point] |= bit
                from_left |= ended
            elif turning < 0:
                right_of[point] |= bit
                from_right |= ended
        cut.append(from_left & from_right)
    for (a, b), straddling in zip(lines, cut):
        yield straddling & (left_of[a] & right_of[b] | right_of[a] & left_of[b])


def _no_crossing(context: Context, route: Mapping[Side, Lit], unless_square: bool) -> Lit:
    """Many pairs cross, so lines that lie alike go in eights, with a gate for each subset.

    This is the method of the Four Russians (Arlazarov, Dinic, Kronrod and Faradzhev).
    """
    circuit = context.circuit
    lines = [line for line in route if route[line] != FALSE]
    lines.sort(key=lambda line: (line.first, atan2(*_step(*line))))
    context.spend(len(lines) ** 2 // 16)
    literals = [route[line] for line in lines]
    parallel: dict[tuple[int, int], int] = {}
    for number, line in enumerate(lines if unless_square else ()):
        parallel[_step(*line)] = parallel.get(_step(*line), 0) | 1 << number

    @cache
    def any_among(eight: int, bits: int) -> Lit:
        return circuit.any_of([literals[8 * eight + n] for n in range(8) if bits >> n & 1])

    faults = []
    for number, crossing in enumerate(_crossers(lines)):
        down, across = _step(*lines[number])
        square = parallel.get(max((across, -down), (-across, down)), 0)
        earlier = (crossing & ~square & (1 << number) - 1).to_bytes(number // 8 + 1, "little")
        met = circuit.any_of([any_among(at, bits) for at, bits in enumerate(earlier) if bits])
        faults.append(circuit.both(literals[number], met))
    return -circuit.any_of(faults)


@builtin("never-crosses({side: bool?}) -> bool?")
def never_crosses(context: Context, route: Mapping[Side, Lit]) -> Lit:
    return _no_crossing(context, route, False)


@builtin("crosses-squarely({side: bool?}) -> bool?")
def crosses_squarely(context: Context, route: Mapping[Side, Lit]) -> Lit:
    return _no_crossing(context, route, True)
