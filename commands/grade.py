"""`pzlc grade`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pzlc.authoring.grade import grade
from pzlc.commands import NO_SOLUTION, SEVERAL, SOLVED, flags
from pzlc.commands.display import grade_line, remark_on_reading, say, working

EXAMPLES = """\
  pzlc grade examples/sudoku.pzl
  pzlc grade sudoku puzzles.txt --level 3 --format json"""

_UNGRADED = {
    "multiple": (
        "no grade: the puzzle has several solutions (`pzlc explain` shows where)",
        SEVERAL,
    ),
    "unsolvable": ("no grade: the puzzle has no solution (`pzlc explain` shows why)", NO_SOLUTION),
}


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    flags.add_format(parser)
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    with working("grading"):
        found = grade(puzzle._instance(options), options)
    words, status = _UNGRADED.get(found.status) or (grade_line(found), SOLVED)
    if args.format == "json":
        print(json.dumps(found.to_json()))
    else:
        say(words)
    if status == NO_SOLUTION:
        remark_on_reading(puzzle)
    return status
