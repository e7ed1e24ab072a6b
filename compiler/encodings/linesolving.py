"""Fixes every cell that its own line's runs decide, line after line, until none is left.

Most published picture puzzles fall to this alone, in less time than their clauses take to write.
A set of positions in a line is an integer, with a bit for each.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.literals import FALSE


@cache
def _doublings(length: int) -> Sequence[int]:
    """Shifts that, each applied to the result of the last, spread one bit over `length`."""
    return [min(1 << power, length - (1 << power)) for power in range((length - 1).bit_length())]


def narrow(size: int, lengths: Sequence[int], shade: int, clear: int) -> tuple[int, int]:
    """Of the cells that may be shaded and clear, those that are so in some placing of the runs.

    A white cell past the end gives the last run its gap; `clear` has its bit unless none fits.
    """
    # Forwards: where each run can start. Adding carries a position across a stretch of whites.
    reached, passed = 1, []
    for length in lengths:
        fits = shade
        for shift in _doublings(length):
            fits &= fits >> shift
        reached |= (clear + (reached & clear)) ^ clear
        starts = reached & fits & clear >> length
        passed.append((length, starts, reached & clear))
        reached = starts << length + 1
    reached |= (clear + (reached & clear)) ^ clear
    # Backwards: which of those let the later runs finish.
    finishing, gap = reached & 2 << size, reached & clear
    shaded = cleared = 0
    while True:
        shift, stretch = 1, gap
        while stretch:
            finishing |= finishing >> shift & stretch
            stretch &= stretch >> shift
            shift += shift
        cleared |= finishing >> 1 & gap
        if not passed:
            return shaded, cleared
        length, starts, gap = passed.pop()
        covered = finishing = starts & finishing >> length + 1
        cleared |= covered << length
        for shift in _doublings(length):
            covered |= covered << shift
        shaded |= covered


def solve_lines(circuit: Circuit, lines: Sequence[Runs]) -> set[Runs]:
    """Fix what these rules force, which must all hold outright. Gives those that are now met."""
    shade = [(1 << len(line.cells)) - 1 for line in lines]
    clear = [2 * cells + 1 for cells in shade]
    places: dict[int, list[tuple[int, int]]] = {}
    for number, line in enumerate(lines):
        for position, cell in enumerate(line.cells):
            places.setdefault(cell, []).append((number, position))
    waiting, seen, is_early = set(range(len(lines))), 0, False
    while not circuit.contradicted:
        circuit.deadline.check()
        for literal in circuit.fixed[seen:]:
            for masks, cell in ((clear, literal), (shade, -literal)):
                for number, position in places.get(cell, ()):
                    if masks[number] >> position & 1:
                        masks[number] ^= 1 << position
                        waiting.add(number)
        seen = len(circuit.fixed)
        if not waiting:
            return {line for line, *masks in zip(lines, shade, clear) if not masks[0] & masks[1]}
        # Neighbours in the list seldom cross, so half of it is taken before the news is spread.
        is_early = not is_early
        turn = sorted(number for number in waiting if (2 * number < len(lines)) == is_early)
        waiting.difference_update(turn)
        for number in turn:
            cells, was_open = lines[number].cells, shade[number] & clear[number]
            shaded, cleared = narrow(
                len(cells), lines[number].lengths, shade[number], clear[number]
            )
            shade[number], clear[number] = shaded, cleared
            if not cleared:
                circuit.fix(FALSE)
                break
            decided = was_open & (shaded ^ cleared)
            while decided:
                position = decided.bit_length() - 1
                decided ^= 1 << position
                circuit.fix(cells[position] if shaded >> position & 1 else -cells[position])
    return set()
