"""How compiling grows with the board, and the memory that each genre's largest puzzle takes.

python benchmarks/scaling.py [FOLDER]
"""

import json
import random
import resource
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from tables import print_table

import pzlc


def compiling(genre: str, side: int) -> tuple[float, int]:
    """Seconds and peak bytes for a complete formula of a board with clues on every ninth cell."""
    chance = random.Random(0)
    rows = [
        " ".join(chance.choice("12") if r % 3 == c % 3 == 1 else "-" for c in range(side))
        for r in range(side)
    ]
    puzzle = pzlc.load_model(genre).puzzle("\n".join([f"{side} {side}", *rows]))
    times = []
    for _ in range(7):
        start = time.perf_counter()
        puzzle.cnf()
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    puzzle.cnf()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def megabytes(genre: str, problem: str) -> int:
    pzlc.load_model(genre).puzzle(problem).solve(pzlc.Options(timeout=20), unique=True)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def area(problem: str) -> int:
    height, width = problem.split()[:2]
    return int(height) * int(width)


def main() -> None:
    # A child starts with its parent's peak, so these come while this process is still small.
    peaks = []
    for path in sorted(Path(sys.argv[1]).glob("*.jsonl")) if sys.argv[1:] else ():
        largest = max((json.loads(line)["problem"] for line in path.open()), key=area)
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            peak = fresh.submit(megabytes, path.stem, largest).result()
        peaks.append((peak, path.stem, "x".join(largest.split()[:2])))
    if peaks:
        print_table(["Peak, MB", "Genre", "Largest board"], sorted(peaks, reverse=True)[:4])
    rows = []
    for genre in ("slitherlink", "context", "kurotto"):
        small, large = compiling(genre, 30), compiling(genre, 95)
        rows.append([genre, *(f"{b / a:.1f}x" for a, b in zip(small, large))])
    print_table(["30x30 to 95x95 (10.0x the cells)", "Time", "Memory"], rows)


if __name__ == "__main__":
    main()
