"""Moves each threshold of `--amo auto` and `--card auto`, and prints the speed that it gives.

    python benchmarks/thresholds.py FOLDER [COUNT]

FOLDER has a file GENRE.jsonl for each genre, of which COUNT puzzles are taken. A threshold is
chosen on every other one, and confirmed on the rest. Only puzzles whose formula changes count.
"""

from __future__ import annotations

import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

from samples import sample
from tables import print_table

import pzlc
from pzlc.compiler.encodings import amo, card
from pzlc.dsl.loader import genres

LIMIT = 3.0
TRIALS = [
    (amo, "_PAIRWISE_UP_TO", (6, 14, 25)),
    (card, "_DIRECT_UP_TO", (20, 200)),
    (card, "_COUNTER_UP_TO", (300, 40_000)),
]


def measure(model: pzlc.Model, problem: str) -> tuple[float, int]:
    """The processor's seconds to prove the puzzle unique, and the number of clauses."""
    start = time.process_time()
    result = model.puzzle(problem).solve(pzlc.Options(timeout=LIMIT), unique=True)
    return time.process_time() - start, result.stats["clauses"]


def main() -> None:
    folder, count = Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 4
    gains: dict[tuple[str, int, int], list[float]] = defaultdict(list)
    for genre in sorted({path.stem for path in folder.glob("*.jsonl")} & set(genres())):
        model = pzlc.load_model(genre)
        for number, each in enumerate(sample(folder, genre, "typical", count)):
            seconds, clauses = measure(model, each["problem"])
            for module, name, values in TRIALS if seconds < LIMIT / 3 else ():
                for value in values:
                    with patch.object(module, name, value):
                        moved, other = measure(model, each["problem"])
                    if other != clauses:
                        gain = measure(model, each["problem"])[0] / moved
                        gains[name, value, number % 2].append(gain)

    def cell(found: list[float]) -> str:
        return f"{geometric_mean(found):.2f}x ({len(found)})" if found else "-"

    rows = [
        [name, getattr(module, name), value, *[cell(gains[name, value, half]) for half in (0, 1)]]
        for module, name, values in TRIALS
        for value in values
    ]
    print_table(["Threshold", "Is", "Tried", "First half", "Second half"], rows)


if __name__ == "__main__":
    main()
