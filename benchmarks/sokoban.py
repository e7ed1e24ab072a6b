"""pzlc's planning against a plain breadth-first search over pushes, on a set of levels.

python benchmarks/sokoban.py LEVELS.sok [SECONDS]
"""

import sys
import time
from collections import deque

from tables import print_table

import pzlc

BANDS = ((0, 19), (20, 39), (40, 59), (60, 999))


def breadth_first(grid: str, seconds: float) -> int | None:
    """The fewest pushes. Like the model, it never pushes a box onto a dead square."""
    end = time.perf_counter() + seconds
    rows = [line.split() for line in grid.split("\n")[1:]]
    width = len(rows[0]) + 1
    marks = {r * width + c: mark for r, row in enumerate(rows) for c, mark in enumerate(row)}
    floor = {square for square, mark in marks.items() if mark != "#"}
    goals, boxes, (player,) = (
        frozenset(square for square in floor if marks[square] in signs)
        for signs in ("o*+", "$*", "@+")
    )
    steps = (-width, -1, 1, width)
    live = list(goals)
    for square in live:
        live += [
            square + d
            for d in steps
            if {square + d, square + 2 * d} <= floor and square + d not in live
        ]
    alive = set(live)
    queue, seen = deque([(boxes, player, 0)]), set()
    while queue and time.perf_counter() < end:
        boxes, player, pushes = queue.popleft()
        if boxes == goals:
            return pushes
        unreached, reach = floor - boxes - {player}, [player]
        for square in reach:
            for step in steps:
                if square + step in unreached:
                    unreached.remove(square + step)
                    reach.append(square + step)
        if (state := (boxes, min(reach))) not in seen:
            seen.add(state)
            queue += [
                (boxes - {box} | {box + step}, box, pushes + 1)
                for box in boxes
                for step in steps
                if box - step in reach and box + step in alive and box + step not in boxes
            ]
    return None


def main(path: str, seconds: float) -> None:
    results = []
    for number, level in enumerate(pzlc.load_model("sokoban").puzzles(path), 1):
        result = level.solve(pzlc.Options(timeout=seconds))
        ours = None if result.answer is None else sum(map(str.isupper, result.answer))
        start = time.perf_counter()
        theirs = breadth_first(level.text(), seconds)
        ratio = result.stats["seconds"] / (time.perf_counter() - start)
        print(f"level {number}: pzlc {ours}, breadth-first {theirs}", file=sys.stderr)
        if None not in (ours, theirs) and ours != theirs:
            sys.exit(f"the two disagree on level {number}")
        results.append((ours, theirs, ratio))
    rows = []
    for low, high in BANDS:
        band = [r for r in results if r[:2] != (None, None) and low <= (r[0] or r[1] or 0) <= high]
        both = sorted(ratio for ours, theirs, ratio in band if None not in (ours, theirs))
        solved = [sum(result[side] is not None for result in band) for side in (0, 1)]
        rows.append([f"{low} to {high}", *solved, f"{both[len(both) // 2]:.0f}x" if both else "-"])
    totals = [sum(result[side] is not None for result in results) for side in (0, 1)]
    rows.append([f"all {len(results)} levels", *totals, ""])
    print_table(["Pushes", "By pzlc", "By breadth-first", "pzlc slower by (median)"], rows)


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 10)
