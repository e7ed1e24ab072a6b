"""`pzlc compile`."""

from __future__ import annotations

import sys
import time
from argparse import ArgumentParser, Namespace

from pzlc.commands import SOLVED, flags
from pzlc.commands.display import remark, show_stats
from pzlc.compiler.ground.listing import listing
from pzlc.formats.compiled import compile_instance, grounded
from pzlc.formats.output import write_whole

EXAMPLES = """\
  pzlc compile examples/context.pzl -o context.cnf
  pzlc compile examples/yajilin.pzl --loop elimination --stats -o yajilin.cnf
  pzlc compile examples/akari.pzl --emit constraints"""


def configure(parser: ArgumentParser) -> None:
    flags.add_puzzle(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    parser.add_argument("--steps", type=flags.whole, metavar="N", help="for a plan, its length")
    parser.add_argument(
        "--emit",
        choices=["cnf", "constraints"],
        default="cnf",
        help="constraints: what each rule became, in words",
    )
    flags.add_shared(parser)


def run(args: Namespace) -> int:
    options, puzzle = flags.options_of(args), flags.puzzle_of(args)
    if args.emit == "constraints":
        text = listing(*grounded(puzzle._instance(options), args.steps)) + "\n"
        if args.output in (None, "-"):
            sys.stdout.write(text)
        else:
            write_whole(args.output, text)
        return SOLVED
    start = time.perf_counter()
    cnf, encoder = compile_instance(puzzle._instance(options), options, args.steps)
    seconds = time.perf_counter() - start
    if args.output in (None, "-"):
        sys.stdout.write(cnf.dimacs())
    else:
        write_whole(args.output, cnf.dimacs())
        remark(f"{args.output}: {cnf.variables:,} variables, {len(cnf.clauses):,} clauses")
    if args.stats:
        size = {"variables": cnf.variables, "clauses": len(cnf.clauses)}
        show_stats({**encoder.size((), True), **size, "stages": {"compile": seconds}})
    return SOLVED
