"""`pzlc solve`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing

from pzlc.commands import flags
from pzlc.dsl.diagnostics import InternalError, LimitError
from pzlc.dsl.limits import Deadline
from pzlc.formats.text import read_source
from pzlc.solvers.backends import open_backend
from pzlc.solvers.dimacs import read_cnf, room_for_formula
from pzlc.solvers.options import setup_of

EXAMPLES = """\
  pzlc solve formula.cnf
  pzlc solve formula.cnf --solver cdcl --heuristic vsids --restarts luby --stats"""
EVERYDAY = ("--solver",)

_SATISFIABLE, _UNSATISFIABLE = 10, 20
_LITERALS_A_LINE = 12


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.cnf", help="- is standard input")
    flags.add_solver(parser)
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    options, limits = flags.options_of(args), flags.limits_of(args)
    deadline = Deadline(options.timeout)
    variables, clauses = read_cnf(read_source(args.file, room_for_formula(limits)), limits)
    with closing(open_backend(setup_of(options))) as backend:
        backend.add(clauses)
        try:
            model = backend.solve((), deadline)
        except LimitError:
            print("s UNKNOWN")
            raise
        finally:
            for name, count in backend.counters().items() if args.stats else ():
                print(f"c {name}: {count}")
    if model is None:
        print("s UNSATISFIABLE")
        return _UNSATISFIABLE
    model = [*model[:variables], *range(-len(model) - 1, -variables - 1, -1)]
    if any(map(set(model).isdisjoint, clauses)):
        raise InternalError("the solver's model breaks a clause, so it is withheld")
    print("s SATISFIABLE")
    model.append(0)
    for start in range(0, len(model), _LITERALS_A_LINE):
        print("v", *model[start : start + _LITERALS_A_LINE])
    return _SATISFIABLE
