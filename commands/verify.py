"""`pzlc verify`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from pzlc.authoring.verify import verify
from pzlc.commands import NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import say, show_rules, show_scenes
from pzlc.formats.pictures.compose import puzzle_scene, solution_scenes
from pzlc.formats.text import read_source

EXAMPLES = """\
  pzlc verify examples/sudoku.pzl --answer my-answer.txt
  pzlc run examples/hitori.pzl --format grid | pzlc verify examples/hitori.pzl --answer -"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "--answer", required=True, metavar="FILE", help="as --format grid prints it"
    )
    flags.add_format(parser)
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    answer, instance = read_source(args.answer, flags.limits_of(args)), puzzle._instance(options)
    faults, solved = verify(instance, answer, options)
    if args.format == "json":
        listed = [fault.to_json() for fault in faults]
        print(json.dumps({"status": "wrong" if faults else "right", "faults": listed}))
        return NO_SOLUTION if faults else SOLVED
    if args.format != "grid":
        scene = (
            solution_scenes(instance, [solved], puzzle.title)[0]
            if solved
            else puzzle_scene(instance, puzzle.title)
        )
        show_scenes([scene.highlighted([cell for fault in faults for cell in fault.cells])])
    for fault in faults:
        cells = " ".join(map(str, fault.cells)) or "no one cell"
        say(f"{'broken' if fault.rules else 'wrong'} at {cells}:")
        if fault.reason:
            say(f"  {fault.reason}")
        show_rules(fault.rules)
        if not fault.rules:
            say(f"  {fault.message}")
    if not faults:
        say("the answer keeps every rule")
    return NO_SOLUTION if faults else SOLVED
