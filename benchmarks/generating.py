"""Times `generate`: beside Simon Tatham's generators, and for every genre at its usual size.

python benchmarks/generating.py tatham [PUZZLES]   needs Debian's sgt-puzzles
python benchmarks/generating.py genres [GENRE...]

Times are CPU seconds, without Python's start-up. His `easy` stands beside ours, and his hardest
level that needs no guessing beside our puzzle with no clue to spare.
"""

import os
import shutil
import subprocess
import sys
import time
from statistics import geometric_mean, mean, median
from typing import Any

from tables import print_table

import pzlc
from pzlc.dsl.loader import genres

LIMIT = 10
# Our genre, size and difficulty; his game and its parameters.
CASES = [
    ("sudoku", (9, 9), "easy", "solo", "3x3db"),
    ("sudoku", (9, 9), None, "solo", "3x3de"),
    ("killer-sudoku", (9, 9), None, "solo", "3x3kdk"),
    ("jigsaw-sudoku", (9, 9), None, "solo", "9jde"),
    ("slitherlink", (10, 10), "easy", "loopy", "10x10t0de"),
    ("slitherlink", (10, 10), None, "loopy", "10x10t0dh"),
    ("masyu", (10, 10), None, "pearl", "10x10dt"),
    ("akari", (10, 10), "easy", "lightup", "10x10b20s0d0"),
    ("akari", (10, 10), None, "lightup", "10x10b20s0d2"),
    ("kenken", (6, 6), None, "keen", "6dx"),
    ("skyscrapers", (6, 6), None, "towers", "6dx"),
    ("hitori", (10, 10), None, "singles", "10x10dk"),
    ("slant", (10, 10), None, "slant", "10x10dh"),
    ("tents", (10, 10), None, "tents", "10x10dt"),
    ("binairo", (10, 10), None, "unruly", "10x10dn"),
    ("kuromasu", (10, 10), None, "range", "10x10"),
    ("nonogram", (15, 15), None, "pattern", "15x15"),
    ("shikaku", (10, 10), None, "rect", "10x10"),
    ("hashi", (10, 10), None, "bridges", "10x10i30e10m2d2"),
    ("galaxies", (10, 10), None, "galaxies", "10x10dn"),
    ("dominosa", (7, 8), None, "dominosa", "6dh"),
]


def our_seconds(genre: str, *size: int, **wishes: Any) -> float | None:
    """None if no puzzle came within the limit."""
    model, start = pzlc.load_model(genre), time.process_time()
    try:
        model.generate(*size or (None, None), pzlc.Options(timeout=LIMIT), **wishes)
    except pzlc.PzlcError:
        return None
    return time.process_time() - start


def his_seconds(game: str, parameters: str, count: int) -> float:
    program = shutil.which(f"sgt-{game}", path=f"{os.environ['PATH']}{os.pathsep}/usr/games")
    if program is None:
        sys.exit(f"sgt-{game} is not installed")

    def run(puzzles: int) -> float:
        command = [program, "--generate", str(puzzles), f"{parameters}#1"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            sys.exit(f"sgt-{game} refused {parameters}")
        return usage.ru_utime + usage.ru_stime

    # The first run measures his start-up, which is left out as ours is.
    once = run(1)
    while (more := run(1 + count) - once) < 0.1:
        count *= 4
    return more / count


def beside_tatham(count: int) -> None:
    rows, ratios = [], []
    for genre, size, difficulty, game, parameters in CASES:
        times = [our_seconds(genre, *size, seed=s, difficulty=difficulty) for s in range(count)]
        ours, his = mean(each or LIMIT for each in times), his_seconds(game, parameters, count)
        ratios.append(ours / his)
        name = f"{genre} {size[0]}x{size[1]} {difficulty or ''}"
        figures = [f"{ours:.3f}", f"{his:.4f}", f"{ratios[-1]:.1f}", str(times.count(None))]
        rows.append([name, f"{game} {parameters}", *figures])
    print_table(["Ours", "His", "Our mean", "His mean", "Ratio", "Failed"], rows)
    print(f"\nOur time over his, geometric mean: {geometric_mean(ratios):.1f}")


def every_genre(names: list[str]) -> None:
    rows, medians = [], []
    for genre in names:
        times = [our_seconds(genre, seed=seed) for seed in range(3)]
        medians.append(median(each or LIMIT for each in times))
        rows.append([genre, *["failed" if each is None else f"{each:.2f}" for each in times]])
    print_table(["Genre", "Seed 0", "Seed 1", "Seed 2"], rows)
    made = sum("failed" not in row for row in rows)
    print(f"\n{made} of {len(rows)} always within {LIMIT} s; median {median(medians):.2f} s")


if __name__ == "__main__":
    if sys.argv[1:2] == ["tatham"]:
        beside_tatham(int(sys.argv[2]) if sys.argv[2:] else 10)
    elif sys.argv[1:2] == ["genres"]:
        every_genre(sys.argv[2:] or [g for g in genres() if g not in ("sokoban", "tiling")])
    else:
        sys.exit(__doc__)
