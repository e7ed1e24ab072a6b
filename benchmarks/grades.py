"""How well `pzlc grade` agrees with players' times, and with Simon Tatham's levels.

python benchmarks/grades.py [--players FILE.csv] [--count N] [--seed S]

The file has the columns `Sudoku Puzzle` and `D_TO`, as Sheng-Wei Wang's has. The levels come from
Debian's sgt-puzzles. The weights were chosen on the file's odd rows, and on seed 1.
"""

import argparse
import csv
import subprocess
import time
from collections.abc import Sequence
from statistics import correlation, fmean, median

from tables import print_table

import pzlc

_SITE = "https://www.chiark.greenend.org.uk/~sgtatham/puzzles/js"
# Each game's easy level and its hard one, at one size.
GAMES = {
    "bridges": ("10x10i30e10m2d0", "10x10i30e10m2d2"),
    "dominosa": ("6db", "6dh"),
    "galaxies": ("7x7dn", "7x7du"),
    "keen": ("6de", "6dh"),
    "lightup": ("10x10b20s2d0", "10x10b20s2d2"),
    "loopy": ("7x7t0de", "7x7t0dh"),
    "pearl": ("8x8de", "8x8dt"),
    "singles": ("8x8de", "8x8dk"),
    "slant": ("8x8de", "8x8dh"),
    "solo": ("3x3db", "3x3da"),
    "tents": ("10x10de", "10x10dt"),
    "towers": ("5de", "5dh"),
    "unruly": ("10x10de", "10x10dn"),
}


def ranks(values: Sequence[float]) -> list[float]:
    """Equal values share the mean of their ranks."""
    ordered = sorted(values)
    return [ordered.index(value) + (ordered.count(value) - 1) / 2 for value in values]


def score(puzzle: pzlc.Puzzle) -> float:
    found = puzzle.grade().score
    assert found is not None, "every puzzle here should have one solution"
    return found


def against_players(path: str) -> None:
    model = pzlc.load_model("sudoku")
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    scores, seconds = [], []
    for row in rows:
        start = time.process_time()
        scores.append(score(model.puzzle(row["Sudoku Puzzle"])))
        seconds.append(time.process_time() - start)
    times = [float(row["D_TO"]) for row in rows]
    halves = {"odd (tuned on)": slice(0, None, 2), "even": slice(1, None, 2), "all": slice(None)}
    print_table(
        ["Rows", "Puzzles", "Rank correlation"],
        [
            [name, len(times[part]), f"{correlation(ranks(times[part]), ranks(scores[part])):.2f}"]
            for name, part in halves.items()
        ],
    )
    print(f"CPU seconds for a grade: median {median(seconds):.2f}, most {max(seconds):.2f}\n")


def level_scores(game: str, level: str, count: int, seed: int) -> list[float]:
    command = [f"/usr/games/sgt-{game}", "--generate", str(count), f"{level}#{seed}"]
    ids = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    return [score(pzlc.load(f"{_SITE}/{game}.html#{each}")) for each in ids]


def against_tatham(count: int, seed: int) -> None:
    rows, shares = [], []
    for game, levels in GAMES.items():
        easy, hard = (level_scores(game, level, count, seed) for level in levels)
        shares.append(fmean(low < high for low in easy for high in hard))
        rows.append([game, f"{median(easy):.1f}", f"{median(hard):.1f}", f"{shares[-1]:.0%}"])
    rows.append(["all", "", "", f"{fmean(shares):.0%}"])
    print_table(["Game", "Median score, easy", "Hard", "Pairs in order"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--players", metavar="FILE")
    parser.add_argument("--count", type=int, default=20, help="puzzles of each level")
    parser.add_argument("--seed", type=int, default=2)
    args = parser.parse_args()
    if args.players:
        against_players(args.players)
    if args.count:
        against_tatham(args.count, args.seed)
