"""Exact cover against Jungfer's three SAT encodings, and our count of 6x10 against miniexact.

python benchmarks/tilings.py [count] [instances]
"""

import sys
import time
from pathlib import Path

from tables import print_table

import pzlc

FOLDER = Path(__file__).parent.parent / "examples/tiling"
LIMIT = 10
ENCODINGS = ("direct", "bimander", "cell")


def instances() -> None:
    ways = [pzlc.Options(timeout=LIMIT, methods={"tiling": name}) for name in ("auto", *ENCODINGS)]
    rows = []
    for path in sorted(FOLDER.glob("*.pzl"), key=lambda path: path.stem):
        results = [pzlc.load(path).solve(way) for way in ways]
        if len({result.status for result in results} - {"unknown"}) != 1:
            sys.exit(f"the verdicts on {path.stem} differ")
        times = ["-" if each.limit else f"{each.stats['seconds']:.2f}" for each in results]
        rows.append([path.stem + " (colouring)" * bool(results[0].notes), *times])
    print_table(["Instance", "`dlx`", *(f"`{name}`" for name in ENCODINGS)], rows)


def count() -> None:
    from miniexact import miniexacts_x

    puzzle = pzlc.load(FOLDER / "pentominoes-6x10.pzl")
    start = time.perf_counter()
    ours, our_seconds = puzzle.count(), time.perf_counter() - start

    text = "board 6 x 10\nfind laid: enumerate([placements(p) for p in free-polyominoes(5)]) -> [0]"
    peer = miniexacts_x()
    pieces = list(pzlc.loads(text).solve().solutions[0]["laid"])
    names = [f"p{number}" for number, _ in pieces]
    names += [f"r{row}c{column}" for row in range(1, 7) for column in range(1, 11)]
    items = {name: peer.primary(name) for name in names}
    for number, placements in pieces:
        for cells in placements:
            peer.add([items[f"p{number}"], *(items[f"r{row}c{column}"] for row, column in cells)])
    start, theirs = time.perf_counter(), 0
    while peer.solve() == 10:
        theirs += 1
    their_seconds = time.perf_counter() - start
    print(f"pzlc: {ours} in {our_seconds:.1f} s; miniexact: {theirs} in {their_seconds:.1f} s")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["count", "instances"]:
        {"count": count, "instances": instances}[part]()
