"""`pzlc prove`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pzlc.authoring.prove import FILES, Proof
from pzlc.commands import NO_SOLUTION, SEVERAL, SOLVED, flags
from pzlc.commands.display import remark, remark_on_reading, say
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.output import protect_inputs

EXAMPLES = """\
  pzlc prove examples/yajilin.pzl -o proof
  drat-trim proof/unique.cnf proof/unique.drat    or any other DRAT checker"""

_STATUSES = {"unique": SOLVED, "unsolvable": NO_SOLUTION, "multiple": SEVERAL}


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="DIR", help=f"the folder for {', '.join(FILES)}"
    )
    parser.add_argument(
        "--steps", type=flags.whole, metavar="N", help="for a plan, its length; default: the least"
    )
    parser.add_argument("--format", choices=["pretty", "json"], help="default: pretty")
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle, folder = flags.options_of(args), flags.puzzle_of(args), Path(args.output)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file", hint="-o names a folder for the proof's files")
    files = [str(folder / name) for name in FILES]
    for file in files:
        protect_inputs(file, [args.puzzle, args.data])
    proof = puzzle.prove(options, steps=args.steps)
    if proof.cnf:
        proof.save(folder)
    if args.format == "json":
        found = {"status": proof.status, "answer": proof.answer, "steps": proof.steps}
        print(json.dumps({**found, "files": files if proof.cnf else []}))
    else:
        say(_verdict(proof, *files))
    for note in proof.notes:
        remark(note)
    if proof.status == "unsolvable":
        remark_on_reading(puzzle)
    return _STATUSES[proof.status]


def _verdict(proof: Proof, answer: str, cnf: str, drat: str) -> str:
    noun, length = "solution", ""
    if proof.steps is not None:
        noun, length = "plan", f" of exactly {proof.steps} step{'s' * (proof.steps != 1)}"
    if proof.status == "multiple":
        return f"several {noun}s{length}, so no proof is written (`pzlc run --unique` shows two)"
    if proof.status == "unsolvable":
        return f"no {noun}{length}: {drat} refutes {cnf}"
    return f"one {noun}{length}, in {answer}: {drat} refutes {cnf}, which asks for another"
