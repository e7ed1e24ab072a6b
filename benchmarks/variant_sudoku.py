"""Times pzlc beside Interactive Sudoku Solver on the same puzzles in one run, and prints ratios.

    python benchmarks/variant_sudoku.py FOLDER ISS [--every N] [--timeout SECONDS]

FOLDER has `iss.jsonl`, with `id`, `problem` (an address) and `solution` on each line. ISS is a
checkout of github.com/sigh/Interactive-Sudoku-Solver, which runs under node. Each time is CPU time
from the address to an answer proved unique, without start-up; a time-out counts as the limit.
Puzzles that pzlc refuses are counted, and left out of the ratios.
"""

from __future__ import annotations

import argparse
import json
import select
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median
from urllib.parse import unquote

from tables import print_table

import pzlc

# Anything quicker than this is timed three times, for both programs, and the best is kept.
REPEAT_BELOW = 0.3
HARD = 0.1
# Answers each line of constraints with the seconds that it took to look for two solutions.
DRIVER = """
import readline from "node:readline";
globalThis.self = globalThis;
self.VERSION_PARAM = "";
const { SimpleSolver } = await import(process.argv[1]);
console.log("ready");
for await (const line of readline.createInterface({ input: process.stdin })) {
  const [cpu, wall] = [process.cpuUsage(), performance.now()];
  new SimpleSolver().uniqueSolution(line);
  const { user, system } = process.cpuUsage(cpu);
  // Its compiler works on other threads, so CPU time can be more than the time that passed.
  console.log(Math.min((user + system) / 1e6, (performance.now() - wall) / 1e3));
}
"""


class Peer:
    """One node process, so that it stays warm. It is started again after a time-out."""

    def __init__(self, checkout: Path, limit: float) -> None:
        module = (checkout.resolve() / "js/sandbox/simple_solver.js").as_uri()
        self.command = ["node", "--input-type=module", "-e", DRIVER, module]
        self.limit = limit
        self.process: subprocess.Popen[str] | None = None

    def seconds(self, address: str) -> float:
        is_new = self.process is None
        process = self.process = self.process or subprocess.Popen(
            self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        assert process.stdin and process.stdout
        if is_new and not process.stdout.readline():
            raise SystemExit("Interactive Sudoku Solver did not start")
        print(unquote(address.partition("q=")[2]), file=process.stdin, flush=True)
        if select.select([process.stdout], [], [], self.limit)[0]:
            return float(process.stdout.readline())
        self.close()
        return self.limit

    def close(self) -> None:
        if self.process:
            self.process.kill()
            self.process.communicate()
        self.process = None


def our_seconds(puzzle: dict[str, str], limit: float) -> float:
    start = time.process_time()
    result = pzlc.load(puzzle["problem"]).solve(pzlc.Options(timeout=limit), unique=True)
    seconds = time.process_time() - start
    if result.status == "unknown":
        return limit
    if result.status != "unique" or (result.answer or "").split() != puzzle["solution"].split():
        print(f"{puzzle['id']}: {result.status}, and not the published answer alone")
    return seconds


def best(timed: Callable[[], float]) -> float:
    first = timed()
    return min(first, timed(), timed()) if first < REPEAT_BELOW else first


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("iss", type=Path)
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=10)
    args = parser.parse_args()
    lines = (args.folder / "iss.jsonl").read_text(encoding="utf-8").splitlines()[:: args.every]
    peer, times = Peer(args.iss, args.timeout), []
    try:
        for puzzle in map(json.loads, lines):
            try:
                ours = best(partial(our_seconds, puzzle, args.timeout))
            except pzlc.InputError:
                continue
            times.append((ours, best(partial(peer.seconds, puzzle["problem"]))))
    finally:
        peer.close()
    sets = {"all": times, f"ISS over {HARD} s": [pair for pair in times if pair[1] > HARD]}
    print(f"{len(lines) - len(times)} of {len(lines)} refused")
    print_table(
        [
            "Puzzles",
            "Count",
            "Median ms, pzlc",
            "ISS",
            "Time-outs, pzlc",
            "ISS",
            "Our time over its",
        ],
        (
            [
                name,
                len(pairs),
                *(f"{1000 * median(side):.1f}" for side in zip(*pairs)),
                *(sum(each >= args.timeout for each in side) for side in zip(*pairs)),
                f"{geometric_mean(ours / theirs for ours, theirs in pairs):.2f}",
            ]
            for name, pairs in sets.items()
            if pairs
        ),
    )


if __name__ == "__main__":
    main()
