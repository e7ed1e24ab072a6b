"""`pzlc explain`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pzlc.authoring.explain import Explanation, explain
from pzlc.authoring.premises import cells_of
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import remark_on_reading, say, show_rules, show_scenes
from pzlc.compiler.board.places import Cell
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import fact
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.answers import answer_text
from pzlc.formats.output import is_picture, write_whole
from pzlc.formats.pictures.compose import puzzle_scene, solution_scenes
from pzlc.formats.pictures.files import picture_bytes
from pzlc.formats.pictures.scene import Scene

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


def _scene(
    instance: Instance, found: Explanation, solved: Context | None, title: str | None
) -> Scene:
    """The places in a conflict; or a solution, with pencil marks or frames where it is open."""
    if solved is None:
        places = [place for rule in found.conflict for place in rule.places]
        return puzzle_scene(instance, title).highlighted(places)
    # A cell has room for the candidates of one unknown.
    on_cells = [(name, place) for name, place in found.candidates if isinstance(place, Cell)]
    pencilled = {each: found.candidates[each] for each in on_cells if each[0] == on_cells[0][0]}
    scene = solution_scenes(instance, [solved], title)[0]
    scene = scene.pencilled({place: values for (_, place), values in pencilled.items()})
    return scene.highlighted(place for name, place in found.open if (name, place) not in pencilled)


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
    if args.output and not is_picture(args.output):
        raise InputError("a picture's name must end in .svg, .png or .html")
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    instance = puzzle._instance(options)
    found, solved = explain(instance, options)
    if args.output:
        scene = _scene(instance, found, solved, puzzle.title)
        write_whole(args.output, picture_bytes([scene], Path(args.output).suffix.lower()))
    if args.format not in ("json", "grid"):
        show_scenes([_scene(instance, found, solved, puzzle.title)])
    if args.format == "json":
        print(json.dumps(found.to_json()))
    elif solved is None:
        if found.conflict:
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
