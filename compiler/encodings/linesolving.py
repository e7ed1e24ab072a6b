"""Fixes every cell that its own line's runs decide, line after line, until none is left.

Most published picture puzzles fall to this alone, in less time than their clauses take to write.
A set of positions in a line is an integer, with a bit for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from operator import neg

from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE, Lit


@cache
def _doublings(length: int) -> Sequence[int]:
    """Shifts that, each applied to the result of the last, spread one bit over `length`."""
    return [min(1 << power, length - (1 << power)) for power in range((length - 1).bit_length())]


def narrow(size: int, runs: Sequence[tuple[int, int, int]], may: dict[int, int]) -> dict[int, int]:
    """Of the cells that may have each colour, those that have it in some placing of the runs.

    White is 0. A white cell past the end gives the last run its gap, and stays unless none fits.
    """
    # Forwards: where each run can start. Adding carries a position across a stretch of whites.
    clear, reached, passed = may[0], 1, []
    for length, colour, gap in runs:
        fits = may[colour]
        shifts = _doublings(length)
        for shift in shifts:
            fits &= fits >> shift
        reached |= (clear + (reached & clear)) ^ clear
        starts = reached & fits & clear >> length if gap else reached & fits
        passed.append((length, colour, gap, shifts, starts, reached & clear))
        reached = starts << length + gap
    reached |= (clear + (reached & clear)) ^ clear
    # Backwards: which of those let the later runs finish.
    finishing, whites = reached & 2 << size, reached & clear
    can, cleared = dict.fromkeys(may, 0), 0
    while True:
        shift, stretch = 1, whites
        while stretch & finishing >> shift:
            finishing |= finishing >> shift & stretch
            stretch &= stretch >> shift
            shift += shift
        cleared |= finishing >> 1 & whites
        if not passed:
            can[0] = cleared
            return can
        length, colour, gap, shifts, starts, whites = passed.pop()
        covered = finishing = starts & finishing >> length + gap
        if gap:
            cleared |= covered << length
        for shift in shifts:
            covered |= covered << shift
        can[colour] |= covered


def solve_lines(circuit: Circuit, lines: Sequence[Runs]) -> set[Runs]:
    """Fix what these rules force, which must all hold outright. Gives those that are now met."""
    runs = [line.runs() for line in lines]
    layers = [{0: [*map(neg, line.cells)], **line.layers()} for line in lines]
    masks = [dict.fromkeys(each, (1 << len(each[0])) - 1) for each in layers]
    places: dict[Lit, list[tuple[int, dict[int, int], int, int]]] = {}
    for number, (layer, may) in enumerate(zip(layers, masks)):
        may[0] = 2 * may[0] + 1
        # In a plain line, white is just the one colour's negation.
        for colour, cells in (layer if lines[number].paints else lines[number].layers()).items():
            for position, cell in enumerate(cells):
                places.setdefault(cell, []).append((number, may, colour, position))
    waiting, seen, is_early = set(range(len(lines))), 0, False
    while not circuit.contradicted:
        circuit.deadline.check()
        for literal in circuit.fixed[seen:]:
            if literal in places:
                for number, may, colour, position in places[literal]:
                    for other in may:
                        if other != colour and may[other] >> position & 1:
                            may[other] ^= 1 << position
                            waiting.add(number)
            if -literal in places:
                for number, may, colour, position in places[-literal]:
                    if may[colour] >> position & 1:
                        may[colour] ^= 1 << position
                        waiting.add(number)
        seen = len(circuit.fixed)
        if not waiting:
            return {line for line, may in zip(lines, masks) if _is_settled(may, len(line.cells))}
        # Neighbours in the list seldom cross, so half of it is taken before the news is spread.
        is_early = not is_early
        turn = sorted(number for number in waiting if (2 * number < len(lines)) == is_early)
        waiting.difference_update(turn)
        forced = []
        for number in turn:
            may = masks[number]
            can = narrow(len(lines[number].cells), runs[number], may)
            if not can[0]:
                circuit.fix(FALSE)
                break
            for colour, cells in layers[number].items() if can != may else ():
                lost, may[colour] = may[colour] ^ can[colour], can[colour]
                while lost:
                    position = lost.bit_length() - 1
                    lost ^= 1 << position
                    forced.append(-cells[position])
        circuit.fix(*forced)
    return set()


def _is_settled(may: dict[int, int], size: int) -> bool:
    """Whether each cell, and the one past the end, has just one colour left."""
    return sum([cells.bit_count() for cells in may.values()]) == size + 1
