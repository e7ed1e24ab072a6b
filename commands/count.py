"""`pzlc count`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing

from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import remark, remark_on_reading, show_stats
from pzlc.commands.progress import Progress
from pzlc.solvers.selection import open_engine

EXAMPLES = """\
  pzlc count examples/sudoku.pzl
  pzlc count examples/tiling/pentominoes-3x20.pzl --up-to-symmetry"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "--up-to-symmetry", action="store_true", help="count turned and mirrored copies once"
    )
    flags.add_format(parser)
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    with closing(open_engine(puzzle._instance(options), options)) as engine:
        with Progress() as progress:
            engine.on_progress = progress
            total = engine.count_up_to_symmetry() if args.up_to_symmetry else engine.count()
        print(total)
        for note in engine.notes:
            remark(note)
        if not total:
            remark_on_reading(puzzle)
        if args.stats:
            show_stats({**engine.stats(True), "stages": engine.stages})
    return SOLVED if total else NO_SOLUTION
