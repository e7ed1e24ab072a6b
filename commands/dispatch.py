"""From the words of a command line to a command's run, and from its errors to an exit status."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from pzlc.commands import BAD_INPUT, CLOSED_PIPE, COMMANDS, INTERRUPTED, SOLVED, report
from pzlc.commands.usage import FIRST_STEPS, CommandParser, overview
from pzlc.dsl.diagnostics import InputError, LimitError, PzlcError, did_you_mean
from pzlc.version import VERSION

_HELP = ("-h", "--help", "--help-all", "help")


def run_command(arguments: Sequence[str] | None) -> int:
    try:
        status = _dispatch(sys.argv[1:] if arguments is None else arguments)
        sys.stdout.flush()
    except PzlcError as error:
        return report(error)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        return CLOSED_PIPE
    except MemoryError:
        return report(LimitError("the machine ran out of memory"))
    except OSError as error:
        return report(InputError(f"{error.filename or 'output'}: {error.strerror}"))
    return status


def _dispatch(arguments: Sequence[str]) -> int:
    if not arguments:
        print(FIRST_STEPS, end="")
        return BAD_INPUT
    name, *words = arguments
    if name in _HELP and words and words[0] in COMMANDS:
        name, words = words[0], ["--help" if name == "help" else name]
    if name in _HELP:
        print(overview(), end="")
        return SOLVED
    if name == "--version":
        print(f"pzlc {VERSION}")
        return SOLVED
    if name not in COMMANDS:
        hint = did_you_mean(name, COMMANDS) or "`pzlc --help` lists them"
        if name.endswith(".pzl") or "://" in name:
            hint = "to solve it, put `run` before it"
        raise InputError(f"there is no command called `{name}`", hint=hint)
    parser = CommandParser(name)
    try:
        parsed = parser.parse_intermixed_args(words)
    except SystemExit:
        return SOLVED
    if getattr(parsed, "output", None):
        _check_output(parsed, name, getattr(parser.command, "DRAWS", False))
    status: int = parser.command.run(parsed)
    return status


def _check_output(args: Namespace, command: str, draws: bool) -> None:
    from pzlc.formats.output import PICTURES, is_picture, protect_inputs

    inputs = [getattr(args, role, None) for role in ("puzzle", "data", "model", "file")]
    protect_inputs(args.output, inputs)
    suffix = os.path.splitext(args.output)[1].lower()
    if is_picture(args.output) and not draws:
        hint = f"`pzlc run PUZZLE -o FILE{PICTURES[0]}` draws a picture"
        raise InputError(f"`pzlc {command}` cannot write {suffix} files", hint=hint)
    if is_picture(args.output) and suffix not in PICTURES:
        raise InputError(f"pzlc cannot write {suffix} files", hint=f"use {', '.join(PICTURES)}")
