"""Times two installed versions of pzlc on the same puzzles, by turns, and prints ratios by genre.

    python benchmarks/versions.py FOLDER OLD_PYTHON [NEW_PYTHON] [--large] [--genres A,B]

FOLDER has a file GENRE.jsonl for each genre, with a `problem` on each line. A time runs from the
puzzle's text to a checked answer proved unique. In each round, a fresh process loads the model,
solves the genre's smallest puzzle untimed, and then meets each puzzle once: so nothing is kept from
an earlier try at the same puzzle. A puzzle gets its best round.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

from samples import GENRES, sample
from tables import print_table

LIMIT = 10.0
_WORKER = """
import json, resource, sys, time
import pzlc
genre, first, problems, limit = json.load(sys.stdin)
model, options, found = pzlc.load_model(genre), pzlc.Options(timeout=limit), []
model.puzzle(first).solve(options, unique=True)
for problem in problems:
    start = time.process_time()
    result = model.puzzle(problem).solve(options, unique=True)
    found.append([time.process_time() - start, result.status, result.answer])
json.dump([found, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss], sys.stdout)
"""


def one_round(python: str, folder: Path, genre: str, problems: list[str]) -> tuple[list, int]:
    """Each puzzle's seconds, status and answer; and the most memory that the process had."""
    task = json.dumps([genre, sample(folder, genre, "small", 1)[0]["problem"], problems, LIMIT])
    done = subprocess.run([python, "-I", "-c", _WORKER], input=task.encode(), capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode())
    return json.loads(done.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("old")
    parser.add_argument("new", nargs="?", default=sys.executable)
    parser.add_argument("--large", action="store_true", help="the two largest, not ten typical")
    parser.add_argument("--genres", type=lambda text: text.split(","), default=GENRES)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    rows, ratios = [], []
    for genre in args.genres:
        picked = sample(args.folder, genre, *(("large", 2) if args.large else ("typical", 10)))
        problems = [each["problem"] for each in picked]
        rounds = [
            [one_round(python, args.folder, genre, problems) for python in (args.old, args.new)]
            for _ in range(args.rounds)
        ]
        for old, new, puzzle in zip(rounds[0][0][0], rounds[0][1][0], picked):
            if old[1] == "unique" and new[1] != "unknown" and old[1:] != new[1:]:
                print(f"the versions differ on {genre} {puzzle['id']}")
        old, new = (
            geometric_mean(
                min(each[side][0][at][0] for each in rounds) for at in range(len(picked))
            )
            for side in (0, 1)
        )
        ratios.append(old / new)
        memory = rounds[0][1][1] / rounds[0][0][1]
        rows.append(
            [genre, f"{old * 1e3:.1f}", f"{new * 1e3:.1f}", f"{old / new:.2f}x", f"{memory:.2f}x"]
        )
    rows.append(["**all**", "", "", f"{geometric_mean(ratios):.2f}x", ""])
    print_table(["Genre", "Old, ms", "New, ms", "Speed-up", "Memory"], rows)


if __name__ == "__main__":
    main()
