"""How many of every genre's largest puzzles are finished, and what a race gains on the slow ones.

    python benchmarks/hardest.py FOLDER... [--count N] [--jobs N]

A FOLDER has a JSON Lines file for each genre, smallest puzzle first. A `problem` is a link, or grid
text for the model that the file is named for. A puzzle is finished when its uniqueness is settled.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from samples import sample
from tables import print_table

import pzlc

LIMIT = 10.0
SLOW = 1.0


def largest(folder: Path, count: int) -> Iterator[tuple[str, pzlc.Puzzle]]:
    for genre in sorted(path.stem for path in folder.glob("*.jsonl")):
        for entry in sample(folder, genre, "large", count):
            name, problem = f"{genre} {entry['id']}", entry["problem"]
            try:
                is_link = problem.startswith("http")
                yield (
                    name,
                    pzlc.load(problem) if is_link else pzlc.load_model(genre).puzzle(problem),
                )
            except pzlc.InputError:
                print(f"{name} is not read")


def seconds(puzzle: pzlc.Puzzle, jobs: int = 1) -> float:
    start = time.perf_counter()
    result = puzzle.solve(pzlc.Options(timeout=LIMIT), unique=True, jobs=jobs)
    return LIMIT if result.status == "unknown" else min(time.perf_counter() - start, LIMIT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=5, help="puzzles of each genre")
    parser.add_argument("--jobs", type=int, default=2, help="processes in the race")
    args = parser.parse_args()
    times, slow = [], []
    for folder in args.folders:
        for name, puzzle in largest(folder, args.count):
            times.append(seconds(puzzle))
            if times[-1] > SLOW:
                slow.append((times[-1], seconds(puzzle, args.jobs), name))
    rows = [[name, f"{alone:.1f}", f"{raced:.1f}"] for alone, raced, name in sorted(slow)[::-1]]
    print_table(["Puzzle", "Seconds", f"With {args.jobs} jobs"], rows)
    print(f"{len(times) - times.count(LIMIT)} of {len(times)} finished within {LIMIT:.0f} s")
    if slow:
        print(f"the race is {geometric_mean(a / b for a, b, _ in slow):.2f} times as fast on these")


if __name__ == "__main__":
    main()
