"""Repeats three published comparisons of encodings, and prints the tables of docs/encodings.md.

    python benchmarks/encodings.py FOLDER [context] [generated] [yajilin] [hard] [nonogram] [sizes]

FOLDER holds context.jsonl, yajilin.jsonl and nonogram.jsonl, with `id` and `problem` on each
line. A Yajilin's `id` starts with its number at janko.at.
"""

from __future__ import annotations

import argparse
import io
import json
import tempfile
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from tables import print_table

import pzlc
from pzlc import commands
from pzlc.comparing import compare

Record = dict[str, Any]

# Bryan Kaak, "Efficiency of two SAT encodings of Yajilin puzzles" (Leiden, 2025), tables 2 to 4:
# by Janko's number, the seconds for counting and for two trees. None did not finish in hours.
KAAK_SMALL = {
    1: (0.08, 0.03), 41: (0.08, 0.02), 332: (0.07, 0.04), 35: (0.42, 0.03), 54: (0.17, 0.03),
    226: (0.17, 0.05), 537: (0.19, 0.03), 564: (0.08, 0.04), 143: (0.13, 0.2), 144: (0.14, 0.17),
    555: (0.18, 0.05), 543: (0.15, 0.04), 147: (0.41, 0.06), 479: (0.17, 0.04), 281: (0.47, 0.06),
    98: (0.17, 0.04), 231: (0.22, 0.07), 314: (0.47, 0.44), 523: (1.25, 1.89), 201: (0.22, 0.07),
}  # fmt: skip
KAAK_MEDIUM = {
    415: (0.23, 0.06), 519: (0.24, 0.06), 521: (0.47, 0.07), 549: (0.36, 0.09), 169: (0.91, 0.22),
    561: (0.29, 0.07), 37: (0.18, 0.04), 119: (0.55, 0.2), 233: (0.53, 0.8), 284: (0.66, 0.67),
    384: (1.57, 32.89), 264: (0.84, 0.2), 524: (0.93, 1.44), 7: (2.09, 0.94), 250: (1.33, 1.33),
    492: (1.13, 6.29), 268: (2.96, 0.57), 545: (2.57, 0.29), 290: (47.25, 4.86), 579: (1.59, 0.11),
}  # fmt: skip
KAAK_HARD = {
    10: (103.19, 117.85), 30: (126.31, None), 40: (218.17, 20.68), 384: (1.57, 32.89),
    420: (25.87, 1964.42), 510: (8.92, 642.46), 528: (583.84, None), 560: (16.28, 90.03),
    578: (40.76, 196),
}  # fmt: skip
# Jente de Waart, "Comparing different encodings for the continuity rule of the logic puzzle
# Context" (Leiden, 2025), table 3: by side, the solver's speed-up and the ratios of the sizes.
DE_WAART = {6: (2.94, 2.43, 4.93), 8: (5.80, 4.45, 8.74), 10: (8.25, 7.07, 13.57)}
RATIO_COLUMNS = ["Puzzles", "Solver speed-up", "With compiling", "Fewer variables", "Fewer clauses"]


def read(folder: Path, genre: str) -> list[Record]:
    return [json.loads(line) for line in (folder / f"{genre}.jsonl").read_text().splitlines()]


def of_side(puzzles: list[Record], side: int) -> list[Record]:
    return [each for each in puzzles if each["problem"].split()[:2] == [str(side)] * 2]


def janko(folder: Path) -> dict[int, Record]:
    numbered = ((str(each["id"]).split("_")[0], each) for each in read(folder, "yajilin"))
    return {int(number): each for number, each in numbered if number.isdigit()}


def ratios(
    genre: str, puzzles: list[Record], family: str, methods: Sequence[str], timeout: float
) -> list[str]:
    """The cells under RATIO_COLUMNS, for the second method against the first."""
    variants = [
        pzlc.Options(methods={family: name}, solver="cadical", timeout=timeout) for name in methods
    ]
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "puzzles.jsonl")
        file.write_text("".join(json.dumps(each) + "\n" for each in puzzles))
        comparison = compare(genre, file, variants)
    if comparison.disagreements:
        raise SystemExit(f"the answers disagree on {comparison.disagreements}")
    second = comparison.to_json()["variants"][1]
    cells = [f"{second['pairs']} of {len(puzzles)}".removesuffix(f" of {second['pairs']}")]
    if not second["pairs"]:
        return cells + ["-"] * 4
    for found in (second["speedup"]["solve"], second["speedup"]["total"]):
        interval = f" ({found['low']:.1f} to {found['high']:.1f})" if second["pairs"] > 4 else ""
        cells.append(f"{found['mean']:.2f}x{interval}")
    return cells + [f"{ratio:.2f}x" for ratio in second["reduction"].values()]


def context(folder: Path, timeout: float) -> None:
    puzzles, methods = read(folder, "context"), ("topological", "doubletree")
    rows = []
    for side, (faster, variables, clauses) in DE_WAART.items():
        published = [f"{faster:.2f}x", "", f"{variables}x", f"{clauses}x"]
        rows.append([f"{side}x{side}, de Waart", {6: 9, 8: 8, 10: 17}[side], *published])
        if sample := of_side(puzzles, side):
            measured = ratios("context", sample, "connected", methods, timeout)
            rows.append([f"{side}x{side}, pzlc", *measured])
    print_table(["Context", *RATIO_COLUMNS], rows)


def generated(_folder: Path, timeout: float) -> None:
    rows = [["6x6, de Waart", "6485", "1.80x", "", "2.43x", "4.79x"]]  # his table 4
    for size, count in (("6x6", 1000), ("10x10", 50)):
        flags = ["--size", size, "--count", str(count), "--seed", "1", "--format", "json"]
        with redirect_stdout(io.StringIO()) as lines:
            if status := commands.main(["generate", "context", *flags]):
                raise SystemExit(status)
        puzzles = list(map(json.loads, lines.getvalue().splitlines()))
        measured = ratios("context", puzzles, "connected", ("topological", "doubletree"), timeout)
        rows.append([f"{size}, pzlc", *measured])
    print_table(["Generated Context", *RATIO_COLUMNS], rows)


def yajilin(folder: Path, timeout: float) -> None:
    puzzles, rows = janko(folder), []
    for name, published in (("small", KAAK_SMALL), ("medium", KAAK_MEDIUM)):
        numbers = [number for number in published if number in puzzles]
        faster = geometric_mean([published[n][0] / published[n][1] for n in numbers])
        sample = [puzzles[number] for number in numbers]
        rows.append([f"{name}, Kaak", len(numbers), f"{faster:.2f}x", "", "", ""])
        measured = ratios("yajilin", sample, "loop", ("counting", "doubletree"), timeout)
        rows.append([f"{name}, pzlc", *measured])
    print_table(["Yajilin", *RATIO_COLUMNS], rows)


def hard(folder: Path, timeout: float) -> None:
    puzzles, model = janko(folder), pzlc.load_model("yajilin")
    methods, rows = ("doubletree", "elimination", "lazy"), []
    for number, published in KAAK_HARD.items():
        puzzle = model.puzzle(puzzles[number]["problem"])
        row = [f"{number} ({puzzle.height}x{puzzle.width})"]
        row += ["unfinished" if each is None else f"{each:g} s" for each in published]
        for method in methods:
            options = pzlc.Options(methods={"loop": method}, solver="cadical", timeout=timeout)
            result = puzzle.solve(options, unique=True)
            took = f"{result.stats['seconds']:.2f} s"
            row.append(took if result.status == "unique" else result.status)
        rows.append(row)
    header = ["Janko", "Kaak: counting", "Kaak: two trees", *[f"`{name}`" for name in methods]]
    print_table(header, rows)


def nonogram(folder: Path, timeout: float) -> None:
    puzzles, rows = read(folder, "nonogram"), []
    for side, count in ((10, 40), (15, 20), (20, 8)):
        sized = of_side(puzzles, side)
        sample = sized[:: max(len(sized) // count, 1)][:count]
        measured = ratios("nonogram", sample, "runs", ("enumeration", "block"), timeout)
        rows.append([f"{side}x{side}", *measured])
    print_table(["Nonogram", *RATIO_COLUMNS], rows)


def sizes(_folder: Path, _timeout: float) -> None:
    rows = []
    for family, places, quadratic in (
        ("connected", "cells", "topological"),
        ("loop", "links", "counting"),
    ):
        for method in (quadratic, "elimination", "doubletree"):
            row = [f"`--{family} {method}`"]
            for side in (10, 32):
                puzzle = pzlc.loads(f"board {side} x {side}\nfind x: {places} -> bool\n{family}(x)")
                # With nothing asked for, the formula is built and never solved.
                stats = puzzle.solve(pzlc.Options(methods={family: method}), limit=0).stats
                row += [f"{stats[name]:,}" for name in ("variables", "clauses")]
            rows.append(row)
    print_table(["Method", "10x10 variables", "clauses", "32x32 variables", "clauses"], rows)


TABLES: dict[str, Callable[[Path, float], None]] = {
    each.__name__: each for each in (sizes, context, generated, yajilin, hard, nonogram)
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", help="default: those on real puzzles")
    parser.add_argument("--timeout", type=float, default=10, help="seconds a run (default 10)")
    args = parser.parse_args()
    if unknown := set(args.tables) - set(TABLES):
        parser.error(f"no such table: {', '.join(sorted(unknown))}")
    for name in args.tables or ("context", "yajilin", "hard", "nonogram"):
        TABLES[name](args.folder, args.timeout)


if __name__ == "__main__":
    main()
