"""Times pzlc against puzzlekit on the same puzzles in one run, and prints ratios by genre.

    python benchmarks/peers.py FOLDER [--list PEERS.tsv] [--every N] [GENRE ...]

FOLDER has a file GENRE.jsonl for each genre, with `id`, `problem` and `solution` on each line.
The list picks puzzles, by columns `genre`, `set` and `id`; if it also has `puzzlekit_s` and
`cspuz_core_s` from another machine, the latter is scaled by the change in the former. Our time
runs from the text to a checked answer proved unique; puzzlekit's ends at its first solution.
"""

from __future__ import annotations

import argparse
import csv
import json
import signal
import time
from collections.abc import Callable, Iterable
from contextlib import redirect_stdout
from functools import partial
from itertools import accumulate
from operator import xor
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import puzzlekit
from tables import print_table

import pzlc

LIMIT = 20.0
# Anything quicker than this is timed three times, for both programs, and the best is kept.
REPEAT_BELOW = 0.5
AGAINST_CSPUZ = ("yajilin", "slitherlink", "masyu", "nonogram", "nurikabe")
Row = dict[str, Any]


def timed(solve: Callable[[], str | None], solution: str) -> tuple[float, bool]:
    """Seconds, with a timeout counted as the limit, and whether any answer given was right."""
    times = []
    while len(times) < 3 and min(times, default=0) < REPEAT_BELOW:
        start = time.perf_counter()
        answer = solve()
        times.append(time.perf_counter() - start)
    if answer is None:
        return LIMIT, True
    return min(*times, LIMIT), essence(answer) == essence(solution)


def essence(answer: str) -> list[list[str]]:
    return [sorted(token) for token in answer.strip().split("\n", 1)[-1].split()]


def ours(genre: str, problem: str) -> str | None:
    options = pzlc.Options(timeout=LIMIT)
    result = pzlc.load_model(genre).puzzle(problem).solve(options, unique=True)
    return {"unique": result.answer, "unknown": None}.get(result.status, result.status)


def time_is_up(*_: object) -> None:
    raise TimeoutError


def theirs(genre: str, problem: str) -> str | None:
    # Its own time limit leaves out building the model, which can take many minutes.
    signal.signal(signal.SIGALRM, time_is_up)
    signal.setitimer(signal.ITIMER_REAL, LIMIT)
    try:
        with redirect_stdout(None):
            result = puzzlekit.solve(problem, genre.replace("-", "_"), {"time_limit_sec": LIMIT})
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    if not result.is_solved:
        return None
    rows = result.sol_grid.matrix
    if genre == "slitherlink":
        # It gives each cell's sides as bits, of which 4 is the west; answers mark the inside.
        west = [[token != "-" and int(token) & 4 for token in row] for row in rows]
        rows = [["x" if odd else "-" for odd in accumulate(row, xor)] for row in west]
    return "\n".join(["size", *(" ".join(map(str, row)) for row in rows)])


def ratio(rows: Iterable[Row], slow: str, fast: str) -> float:
    return geometric_mean(row[slow] / row[fast] for row in rows)


def chosen(args: argparse.Namespace) -> list[Row]:
    listed = [*csv.DictReader(args.list.open(), delimiter="\t")] if args.list else []
    genres = args.genres or sorted({row["genre"] for row in listed})
    rows = []
    for genre in genres or sorted(path.stem for path in args.folder.glob("*.jsonl")):
        lines = (args.folder / f"{genre}.jsonl").read_text().splitlines()
        puzzles = {each["id"]: each for each in map(json.loads, lines)}
        picked = [row for row in listed if row["genre"] == genre]
        picked = picked or [{"genre": genre, "set": "all", "id": key} for key in puzzles]
        rows += [puzzles[row["id"]] | row for row in picked[:: args.every]]
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("genres", nargs="*")
    parser.add_argument("--list", type=Path)
    parser.add_argument("--every", type=int, default=1)
    rows = chosen(parser.parse_intermixed_args())
    for row in rows:
        for name, solve in (("pzlc", ours), ("puzzlekit", theirs)):
            row[name], right = timed(partial(solve, row["genre"], row["problem"]), row["solution"])
            if not right:
                print(f"{name} differs from the published answer on {row['genre']} {row['id']}")
        for column in {"puzzlekit_s", "cspuz_core_s"} & row.keys():
            row[column] = float(row[column].lstrip(">"))
    finished = [row for row in rows if max(row.get("puzzlekit_s", LIMIT), row["puzzlekit"]) < LIMIT]
    scale = ratio(finished, "puzzlekit", "puzzlekit_s") if finished else None
    for row in rows if scale else ():
        recorded = row["cspuz_core_s"]
        row["cspuz_core"] = min(recorded * scale, LIMIT) if recorded < LIMIT else LIMIT

    def line(name: str, part: list[Row]) -> list[object]:
        took = geometric_mean(row["pzlc"] for row in part)
        timeouts = " / ".join(
            str(sum(r[who] >= LIMIT for r in part)) for who in ("pzlc", "puzzlekit")
        )
        native = f"{ratio(part, 'cspuz_core', 'pzlc'):.2f}x" if scale else "-"
        return [
            name,
            len(part),
            f"{took * 1000:.1f}",
            f"{ratio(part, 'puzzlekit', 'pzlc'):.1f}x",
            native,
            timeouts,
        ]

    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(f"{row['genre']}, {row['set']}", []).append(row)
    for row in rows:
        if scale and row["genre"] in AGAINST_CSPUZ:
            groups.setdefault(f"**loops, nonogram, nurikabe: {row['set']}**", []).append(row)
    header = ["Puzzles", "Count", "pzlc, ms", "Against puzzlekit", "Against cspuz_core", "Timeouts"]
    print_table(header, [line(*group) for group in [*groups.items(), ("**all**", rows)]])
    if scale:
        print(f"puzzlekit took {scale:.2f} times as long as in the list.")


if __name__ == "__main__":
    main()
