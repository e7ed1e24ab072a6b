"""Times pzlc beside other solvers on the same puzzles in one run, and prints ratios by genre.

    python benchmarks/peers.py FOLDER [--cspuz PROGRAM] [--puzzlekit] [--large] [--genres A,B]

FOLDER has a file GENRE.jsonl for each genre, with `id`, `problem` and `solution` on each line. Our
time runs from the text to a checked answer proved unique, and each puzzle is met just once. PROGRAM
is cspuz_core's `run_solver`, which takes the puzzle's puzz.link address and proves uniqueness too;
the time that it takes to start is left out. puzzlekit stops at its first solution. A timeout counts
as the limit, and a puzzle that a peer cannot read is left out of that peer's ratio.
"""

from __future__ import annotations

import argparse
import io
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from statistics import geometric_mean, median

from samples import GENRES, sample
from tables import print_table

import pzlc
from pzlc.commands import main as pzlc_main

LIMIT = 10.0
# No peer is credited with less than this, since its start-up is known only so well.
_QUICKEST = 1e-4
# The seconds that a solver takes for a genre's puzzle, or None if it cannot read it.
Timer = Callable[[str, str], float | None]


def ours(genre: str, problem: str) -> float:
    start = time.perf_counter()
    pzlc.load_model(genre).puzzle(problem).solve(pzlc.Options(timeout=LIMIT), unique=True)
    return min(time.perf_counter() - start, LIMIT)


def link_of(genre: str, problem: str) -> str | None:
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "puzzle.txt").write_text(problem, encoding="utf-8")
        with redirect_stdout(printed), redirect_stderr(io.StringIO()):
            status = pzlc_main(["convert", genre, f"{folder}/puzzle.txt", "--to", "puzzlink"])
    return None if status else printed.getvalue().strip()


def cspuz(program: str) -> Timer:
    def run(link: str) -> tuple[float, bytes]:
        start = time.perf_counter()
        said = subprocess.run([program, link], capture_output=True, timeout=LIMIT).stdout
        return time.perf_counter() - start, said

    def timer(genre: str, problem: str) -> float | None:
        link = link_of(genre, problem)
        if link is None:
            return None
        starting = median(run("no link")[0] for _ in range(5))
        try:
            seconds, said = run(link)
        except subprocess.TimeoutExpired:
            return LIMIT
        return max(seconds - starting, _QUICKEST) if b"Status: Unique" in said else None

    return timer


def puzzlekit(genre: str, problem: str) -> float | None:
    import puzzlekit as kit

    def time_is_up(*_: object) -> None:
        raise TimeoutError

    # Its own time limit leaves out building the model, which can take many minutes.
    signal.signal(signal.SIGALRM, time_is_up)
    signal.setitimer(signal.ITIMER_REAL, LIMIT)
    start = time.perf_counter()
    try:
        with redirect_stdout(None):
            result = kit.solve(problem, genre.replace("-", "_"), {"time_limit_sec": LIMIT})
    except TimeoutError:
        return LIMIT
    except Exception:  # It lacks the genre, or a mark of this puzzle.
        return None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    seconds = min(time.perf_counter() - start, LIMIT)
    return seconds if result.is_solved or seconds == LIMIT else None


def line(name: str, times: list[list[float | None]]) -> list[object]:
    """Our mean time; then for each peer how many times as fast we are, and on how many puzzles."""
    own, *others = zip(*times)
    cells: list[object] = [name, f"{geometric_mean(own) * 1000:.1f}"]
    for theirs in others:
        ratios = [slow / fast for slow, fast in zip(theirs, own) if slow]
        cells.append(f"{geometric_mean(ratios):.2f}x ({len(ratios)})" if ratios else "-")
    return [*cells, " / ".join(str(each.count(LIMIT)) for each in (own, *others))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cspuz", metavar="PROGRAM")
    parser.add_argument("--puzzlekit", action="store_true", help="needs the `bench` extra")
    parser.add_argument("--large", action="store_true", help="the two largest, not ten typical")
    parser.add_argument("--count", type=int, help="another number of puzzles of each genre")
    parser.add_argument("--genres", type=lambda text: text.split(","), default=GENRES)
    args = parser.parse_args()
    peers: dict[str, Timer] = {"cspuz_core": cspuz(args.cspuz)} if args.cspuz else {}
    peers |= {"puzzlekit": puzzlekit} if args.puzzlekit else {}
    kind, count = ("large", 2) if args.large else ("typical", 10)
    rows, everything = [], []
    for genre in args.genres:
        # Each solver first meets the genre's smallest puzzle, untimed, as a loaded program has.
        puzzles = [
            *sample(args.folder, genre, "small", 1),
            *sample(args.folder, genre, kind, args.count or count),
        ]
        columns = [
            [timer(genre, each["problem"]) for each in puzzles] for timer in (ours, *peers.values())
        ]
        times = [list(each) for each in zip(*columns)][1:]
        rows.append(line(genre, times))
        everything += times
    header = ["Genre", "pzlc, ms", *[f"Against {name}" for name in peers], "Timeouts"]
    print_table(header, [*rows, line("**all**", everything)])


if __name__ == "__main__":
    main()
