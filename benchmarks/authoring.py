"""Times generating a minimal puzzle, and a first hint on it, beside proving that puzzle unique.

python benchmarks/authoring.py
"""

import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

from tables import print_table

import pzlc

CASES = [("context", 6), ("context", 10), ("sudoku", 9), ("slitherlink", 10), ("yajilin", 10)]


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    outcome = work()
    return time.perf_counter() - start, outcome


def main() -> None:
    rows = []
    for genre, side in CASES:
        made = [
            timed(partial(pzlc.load_model(genre).generate, side, side, seed=s)) for s in range(9)
        ]
        hints = [timed(puzzle.hint) for _, puzzle in made]
        proofs = [timed(partial(puzzle.solve, unique=True)) for _, puzzle in made]
        medians = [
            f"{median(seconds for seconds, _ in each):.3f}" for each in (made, hints, proofs)
        ]
        rows.append([f"{genre} {side}x{side}", *medians])
    print_table(["Median seconds", "Generate", "First hint", "Prove unique"], rows)


if __name__ == "__main__":
    main()
