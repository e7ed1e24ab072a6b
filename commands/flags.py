"""The arguments that several commands share."""

from __future__ import annotations

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import fields
from typing import Any

from pzlc.commands.display import remark
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.limits import MEASURES, Limits
from pzlc.loading import LinkedPuzzle, load
from pzlc.puzzle import Puzzle
from pzlc.solvers.backends import HEURISTICS, RESTARTS
from pzlc.solvers.options import Options


def whole(text: str) -> int:
    if not text.isascii() or not text.replace("_", "").replace(",", "").isdigit() or len(text) > 18:
        raise ArgumentTypeError(f"`{text}` is not a whole number")
    return int(text.replace("_", "").replace(",", ""))


def positive(text: str) -> int:
    if whole(text) < 1:
        raise ArgumentTypeError("it must be at least 1")
    return whole(text)


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value > 0:
        raise ArgumentTypeError(f"`{text}` is not a positive number of seconds")
    return value


def add_puzzle(parser: ArgumentParser) -> None:
    parser.add_argument(
        "puzzle", metavar="PUZZLE", help="a .pzl file, a link, a puzzle file, or a model"
    )
    parser.add_argument(
        "data", metavar="DATA", nargs="?", help="after a model, its puzzle; - is standard input"
    )
    parser.add_argument(
        "--level", type=positive, metavar="N", help="which puzzle of a file of several"
    )


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=["pretty", "grid", "json"], help="default: pretty")


class _MethodsOf:
    """Their names, which are looked up only if help is shown."""

    def __init__(self, family: str) -> None:
        self._family = family

    def __str__(self) -> str:
        return ", ".join(FAMILIES[self._family])


def add_encodings(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("encodings (a flag overrides the model's method=)")
    for family in FAMILIES:
        flag = group.add_argument(f"--{family}", metavar="NAME", help="%(methods)s")
        vars(flag)["methods"] = _MethodsOf(family)
    add_encoding_settings(group)


def add_encoding_settings(group: Any) -> None:
    group.add_argument(
        "--bimander-groups", type=positive, metavar="N", help="default: half the items"
    )
    group.add_argument(
        "--runs-direction",
        metavar="NAME",
        help="what --runs enumeration takes in full: rows, columns",
    )


def add_solver(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("solving")
    group.add_argument("--solver", metavar="NAME", help="see `pzlc list`; or external:COMMAND")
    group.add_argument("--timeout", type=seconds, metavar="SECONDS", help="for each puzzle")
    group.add_argument("--seed", type=whole, metavar="N", help="for every random choice")
    group.add_argument("--heuristic", choices=list(HEURISTICS), help="for --solver cdcl or dpll")
    group.add_argument("--restarts", choices=list(RESTARTS), help="for --solver cdcl")
    group.add_argument("--trace", action="store_true", help="print the search of cdcl or dpll")
    group.add_argument("--stats", action="store_true", help="sizes by rule, times and counters")


def add_limits(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("limits")
    for name, measure in MEASURES.items():
        default = getattr(Limits(), name)
        group.add_argument(
            f"--max-{name}", type=positive, metavar="N", help=f"{measure} ({default:,})"
        )
    steps = Options().max_steps
    group.add_argument("--max-steps", type=whole, metavar="N", help=f"steps in a plan ({steps})")


def add_jobs(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("long runs")
    group.add_argument("--jobs", type=positive, default=1, metavar="N", help="processes to use")
    group.add_argument("--scheduler", metavar="ADDRESS", help="hand the work to a Dask cluster")
    group.add_argument("--resume", action="store_true", help="continue an interrupted run's file")


def add_shared(parser: ArgumentParser) -> None:
    add_encodings(parser)
    add_solver(parser)
    add_limits(parser)


def _given(args: Namespace, names: dict[str, str]) -> dict[str, Any]:
    values = {key: getattr(args, attribute, None) for key, attribute in names.items()}
    return {key: value for key, value in values.items() if value is not None}


def limits_of(args: Namespace) -> Limits:
    return Limits(**_given(args, {name: f"max_{name}" for name in MEASURES}))


def _trace_line(line: str) -> None:
    print(line, file=sys.stderr)


def options_of(args: Namespace) -> Options:
    settings = _given(args, {each.name: each.name for each in fields(Options)})
    settings["trace"] = _trace_line if settings.get("trace") else None
    return Options(methods=_given(args, {family: family for family in FAMILIES}), **settings)


def puzzle_of(args: Namespace) -> Puzzle:
    puzzle = load(args.puzzle, args.data, level=args.level, limits=limits_of(args))
    for omission in puzzle.omissions if isinstance(puzzle, LinkedPuzzle) else ():
        remark(f"note: {omission}")
    return puzzle
