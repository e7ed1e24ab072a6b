"""The nonograms of Jan Wolter's survey, and random ones made as his are: half the cells black.

    python benchmarks/nonograms.py [FILE...] [--count N] [--timeout SECONDS]

As in the survey, a puzzle is done when it is proved unique or has shown two solutions.
"""

from __future__ import annotations

import argparse
import random
from itertools import groupby
from pathlib import Path
from statistics import median

from tables import print_table

import pzlc

SIDES = (25, 30, 35, 40)


def random_puzzle(side: int, seed: int) -> pzlc.Puzzle:
    chance = random.Random(seed)
    rows = [[chance.random() < 0.5 for _ in range(side)] for _ in range(side)]
    clues = [
        " ".join(str(len([*run])) for is_black, run in groupby(line) if is_black) or "0"
        for line in (*zip(*rows), *rows)
    ]
    return pzlc.load_model("nonogram").puzzle("\n".join([f"{side} {side}", *clues]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--count", type=int, default=100, help="random puzzles of each size")
    parser.add_argument("--timeout", type=float, default=60)
    args = parser.parse_args()
    options = pzlc.Options(timeout=args.timeout)
    random_puzzle(10, 0).solve(options)
    named = [(path.stem, pzlc.load(path).solve(options, unique=True)) for path in args.files]
    rows = [[name, result.status, f"{result.stats['seconds']:.3f}"] for name, result in named]
    print_table(["Puzzle", "Status", "Seconds"], rows)
    rows = []
    for side in SIDES:
        results = [random_puzzle(side, n).solve(options, unique=True) for n in range(args.count)]
        times = [result.stats["seconds"] for result in results]
        unfinished = sum(result.status == "unknown" for result in results)
        quick = sum(seconds < 1 for seconds in times)
        rows.append(
            [f"{side}x{side}", f"{median(times):.2f}", quick, f"{max(times):.1f}", unfinished]
        )
    print_table(["Random", "Median, s", "Under 1 s", "Slowest, s", "Unfinished"], rows)


if __name__ == "__main__":
    main()
