"""`pzlc explain`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pzlc.authoring.explain import Explanation, explain
from pzlc.authoring.premises import cells_of
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import (
    remark_on_reading,
    require_picture,
    say,
    show_details,
    show_rules,
    show_scenes,
    working,
)
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.tables import fact
from pzlc.formats.answers import answer_text

EXAMPLES = """\
  pzlc explain my-puzzle.pzl
  pzlc explain my-puzzle.pzl -o candidates.svg
  pzlc explain sudoku draft.txt --format grid"""

DRAWS = True
_NAMED_PLACES = 40


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="also write a picture of it")
    flags.add_format(parser)
    flags.add_shared(parser)


def _with_questions(answer: str, cells: set[Cell]) -> str:
    header, *rows = answer.split("\n")
    marked = [
        " ".join("?" if (r, c) in cells else token for c, token in enumerate(row.split(), 1))
        for r, row in enumerate(rows, 1)
    ]
    return "\n".join([header, *marked])


def _report(found: Explanation) -> None:
    if found.open:
        say(f"several solutions: {len(found.fixed)} values are the same in all of them")
        names = " ".join(fact(*each) for each in found.open[:_NAMED_PLACES])
        more = " ..." * (len(found.open) > _NAMED_PLACES)
        if found.candidates.keys() == set(found.open) and all(
            isinstance(place, Cell) and name == found.open[0][0] for name, place in found.open
        ):
            say(f"{len(found.open)} are open, and show every value that some solution gives them")
        else:
            say(f"{len(found.open)} are open, and marked on this one: {names}{more}")
    else:
        say("one solution: nothing conflicts, and nothing is open")


def run(args: Namespace) -> int:
    require_picture(args.output)
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    instance = puzzle._instance(options)
    with working("explaining"):
        found, solved = explain(instance, options, puzzle.title)
    if args.output:
        found.save(args.output)
    if args.format not in ("json", "grid"):
        show_scenes([step.in_terminal() for step in found._steps])
    if args.format == "json":
        print(json.dumps(found.to_json()))
    elif solved is None:
        if found.text:
            say(f"no solution. {found.text}")
            show_details(found.details)
            say("These cannot all hold, though without any one of them the rest can:")
        elif found.conflict:
            say("no solution: these cannot all hold, though without any one of them the rest can")
        else:
            say("no solution: an unknown has no value that it could take")
        show_rules(found.conflict)
    elif args.format == "grid":
        cells = cells_of([place for _, place in found.open])
        say(_with_questions(answer_text(instance, [solved]), set(cells)))
    else:
        _report(found)
    if solved is None:
        remark_on_reading(puzzle)
    return NO_SOLUTION if solved is None else SOLVED
