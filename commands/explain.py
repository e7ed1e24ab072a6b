"""`pzlc explain`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pzlc.authoring.explain import explain
from pzlc.authoring.premises import cells_of
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import remark_on_reading, say, show_rules, show_scenes
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.tables import fact
from pzlc.formats.answers import answer_text
from pzlc.formats.pictures.compose import puzzle_scene, solution_scenes

EXAMPLES = """\
  pzlc explain my-puzzle.pzl
  pzlc explain sudoku draft.txt --format grid"""

_NAMED_PLACES = 40


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    flags.add_format(parser)
    flags.add_shared(parser)


def _with_questions(answer: str, cells: set[Cell]) -> str:
    header, *rows = answer.split("\n")
    marked = [
        " ".join("?" if (r, c) in cells else token for c, token in enumerate(row.split(), 1))
        for r, row in enumerate(rows, 1)
    ]
    return "\n".join([header, *marked])


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    instance = puzzle._instance(options)
    found, solved = explain(instance, options)
    places = [place for _, place in found.open]
    if args.format == "json":
        print(json.dumps(found.to_json()))
    elif solved is None:
        places = [place for rule in found.conflict for place in rule.places]
        if args.format != "grid":
            show_scenes([puzzle_scene(instance, puzzle.title).highlighted(places)])
        if found.conflict:
            say("no solution: these cannot all hold, though without any one of them the rest can")
        else:
            say("no solution: an unknown has no value that it could take")
        show_rules(found.conflict)
    elif args.format == "grid":
        say(_with_questions(answer_text(instance, [solved]), set(cells_of(places))))
    else:
        show_scenes([solution_scenes(instance, [solved], puzzle.title)[0].highlighted(places)])
        if found.open:
            say(f"several solutions: {len(found.fixed)} values are the same in all of them")
            names = " ".join(fact(*each) for each in found.open[:_NAMED_PLACES])
            more = " ..." * (len(found.open) > _NAMED_PLACES)
            say(f"{len(found.open)} are open, and marked on this one: {names}{more}")
        else:
            say("one solution: nothing conflicts, and nothing is open")
    if solved is None:
        remark_on_reading(puzzle)
    return NO_SOLUTION if solved is None else SOLVED
