"""`pzlc decode`."""

from __future__ import annotations

import json
import time
from argparse import ArgumentParser, Namespace

from pzlc.commands import LIMIT, NO_SOLUTION, SOLVED, flags
from pzlc.commands.display import remark, show_answer
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import Source
from pzlc.dsl.limits import Deadline
from pzlc.formats.cnf import as_sat_output, read_legend
from pzlc.formats.compiled import decode_model
from pzlc.formats.gridtext import read_grid
from pzlc.formats.text import read_source
from pzlc.loading import model_from_sources
from pzlc.results import Result, Solution, Status
from pzlc.solvers.dimacs import read_solver_output, room_for_formula

EXAMPLES = """\
  pzlc compile examples/context.pzl -o context.cnf
  cadical context.cnf | pzlc decode context.cnf - --format grid"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("cnf", metavar="FILE.cnf", help="from `pzlc compile`")
    parser.add_argument("solved", metavar="SOLVER_OUTPUT", help="- is standard input")
    flags.add_format(parser)
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    start, limits = time.perf_counter(), flags.limits_of(args)
    roomy = room_for_formula(limits)
    legend = read_legend(read_source(args.cnf, roomy))
    output, is_final = read_source(args.solved, roomy), True
    program = model_from_sources(tuple(legend.origin.files), limits)._program
    if program.model.objective:
        output, is_final = as_sat_output(output)
    model = read_solver_output(output)
    data = read_grid(Source(args.cnf, legend.origin.grid), program.model.givens, limits)
    instance = Instance(program, data, limits, Deadline())
    title = program.model.names[0] if program.model.names else None
    found = [] if model is None else [decode_model(instance, legend, model)]
    solutions = tuple(Solution(instance, states, title) for states in found)
    if args.format == "json":
        stats = {**legend.size, "seconds": round(time.perf_counter() - start, 6)}
        status: Status = "unsolvable" if not found else "solved" if is_final else "unknown"
        print(json.dumps(Result(status, solutions, stats).to_json()))
    elif solutions:
        show_answer(solutions[0], args.format)
        if solutions[0].objective is not None:
            remark(f"objective: {solutions[0].objective:,}")
    if not solutions:
        remark("the solver found no solution")
        return NO_SOLUTION
    if not is_final:
        remark("the solver does not say that this solution is the best")
    return SOLVED if is_final else LIMIT
