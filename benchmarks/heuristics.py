"""Arslani's table of decision heuristics, by `pzlc compare` on nonograms under `--runs block`.

    python benchmarks/heuristics.py NONOGRAMS.jsonl [EVERY]

Takes every EVERY-th (default 8) of the puzzles of up to 20x20.
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

from tables import print_table

LIMIT = 10
HEURISTICS = "combined,sequential,line-aware,random,vsids,block-length"


def main(path: Path, every: int) -> None:
    lines = path.read_text().splitlines()
    small = [each for each in lines if max(map(int, json.loads(each)["problem"].split()[:2])) <= 20]
    with tempfile.TemporaryDirectory() as folder:
        puzzles, table = Path(folder, "puzzles.jsonl"), Path(folder, "runs.csv")
        puzzles.write_text("\n".join(small[::every]))
        command = [
            sys.executable,
            "-m",
            "pzlc",
            "compare",
            "nonogram",
            str(puzzles),
            "-o",
            str(table),
        ]
        command += ["--runs", "block", "--solver", "cdcl,minisat", "--heuristic", HEURISTICS]
        command += ["--restarts", "none", "--timeout", str(LIMIT)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        runs = list(csv.DictReader(table.open()))
    rows = []
    for variant in dict.fromkeys(run["variant"] for run in runs):
        own = [run for run in runs if run["variant"] == variant]
        finished = [run for run in own if run["status"] == "solved"]
        times = [float(run["solve_seconds"]) for run in finished] + [LIMIT] * (
            len(own) - len(finished)
        )
        settings = dict(part.split("=") for part in variant.split())
        name = settings.get("heuristic", settings["solver"])
        quick = f"{sum(each < 0.01 for each in times) / len(own):.0%}"
        conflicts = f"{median(int(run['conflicts']) for run in finished):g}"
        mean = f"{geometric_mean(times) * 1000:.1f}"
        rows.append([f"`{name}`", quick, mean, conflicts, len(own) - len(finished)])
    rows.sort(key=lambda row: float(row[2]))
    print(f"{len(small[::every])} puzzles")
    print_table(
        ["Solver", "Under 10 ms", "Geometric mean, ms", "Median conflicts", "Timeouts"], rows
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 8)
