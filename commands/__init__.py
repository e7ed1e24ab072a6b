"""The command line. Each command is a module with `EXAMPLES`, `configure` and `run`."""

from __future__ import annotations

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import InputError, InternalError, LimitError, PzlcError, did_you_mean
from pzlc.version import VERSION

SOLVED, NO_SOLUTION, BAD_INPUT, SEVERAL, LIMIT, OUR_BUG, INTERRUPTED = 0, 1, 2, 3, 4, 70, 130
_CLOSED_PIPE = 141

COMMANDS = {
    "run": "solve a puzzle and draw it",
    "count": "count a puzzle's solutions",
    "batch": "solve many puzzles, with a JSON line for each",
    "check": "find errors in models and puzzles, without solving",
    "list": "list the bundled models, the encodings and the solvers",
    "compile": "write a puzzle as DIMACS CNF, for any SAT solver",
    "decode": "show an outside solver's answer as a grid",
    "solve": "solve any DIMACS file",
    "compare": "compare encodings and solvers on the same puzzles",
    "convert": "write a puzzle as .pzl, grid text or a link",
    "generate": "make new puzzles, each with one solution",
    "verify": "check an answer, and name the rules that it breaks",
    "explain": "show why a puzzle has no solution, or where several differ",
    "hint": "give the next step of a solve, with its reason",
}
_EXAMPLES = """\
examples:
  pzlc run examples/yajilin.pzl --unique
  pzlc run sudoku puzzle.txt
  pzlc compile examples/context.pzl --connected doubletree -o context.cnf
  pzlc run --help

exit status: 0 solved, 1 no solution, 2 bad input, 3 several solutions, 4 a limit was reached
"""


def program() -> int:
    """The `pzlc` program. Python need not search for garbage cycles just before it exits."""
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = _dispatch(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except PzlcError as error:
        return report(error)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE
    except MemoryError:
        return report(LimitError("the machine ran out of memory"))
    except OSError as error:
        return report(InputError(f"{error.filename or 'output'}: {error.strerror}"))
    return status


def report(error: PzlcError) -> int:
    """Show an error, and give the exit status that goes with it."""
    print(error.report(), file=sys.stderr)
    if isinstance(error, LimitError):
        return LIMIT
    return OUR_BUG if isinstance(error, InternalError) else BAD_INPUT


def _dispatch(arguments: Sequence[str]) -> int:
    name = arguments[0] if arguments else "--help"
    if name in ("-h", "--help", "help"):
        listed = "\n".join(f"  {command:<10}{job}" for command, job in COMMANDS.items())
        print("usage: pzlc COMMAND ...   (or --help, --version)\n")
        print(f"Grid logic puzzles, from their rules to SAT and back.\n\ncommands:\n{listed}\n")
        print(_EXAMPLES, end="")
        return SOLVED if arguments else BAD_INPUT
    if name == "--version":
        print(f"pzlc {VERSION}")
        return SOLVED
    if name not in COMMANDS:
        hint = did_you_mean(name, COMMANDS) or "`pzlc --help` lists them"
        raise InputError(f"there is no command called `{name}`", hint=hint)
    with collector_paused():
        command = import_module(f"{__name__}.{name}")
    parser = _Parser(
        prog=f"pzlc {name}",
        description=COMMANDS[name].capitalize()[0] + COMMANDS[name][1:] + ".",
        epilog=f"examples:\n{command.EXAMPLES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # A shortened flag would stop working as soon as a later one began the same way.
        allow_abbrev=False,
    )
    command.configure(parser)
    try:
        parsed = parser.parse_intermixed_args(arguments[1:])
    except SystemExit:
        return SOLVED
    _protect_inputs(parsed)
    status: int = command.run(parsed)
    return status


def _protect_inputs(args: argparse.Namespace) -> None:
    output = getattr(args, "output", None)
    inputs = [getattr(args, role, None) for role in ("puzzle", "data", "model", "file")]
    for name in inputs if output and os.path.isfile(output) else ():
        if output and name and os.path.isfile(name) and os.path.samefile(name, output):
            raise InputError(f"{output} is also an input", hint="write the result elsewhere")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        flags = [word for word in message.split() if word.startswith("--")]
        close = None
        if flags and message.startswith("unrecognized"):
            close = did_you_mean(flags[0], self._option_string_actions)
        raise InputError(message, hint=close or f"see `{self.prog} --help`")
