"""`pzlc compare`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from pzlc.commands import BAD_INPUT, SOLVED, flags
from pzlc.commands.display import remark
from pzlc.comparing import compare
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError, InternalError
from pzlc.experiments.plots import check_plot
from pzlc.experiments.report import summary_lines
from pzlc.experiments.variants import combinations
from pzlc.loading import load_model
from pzlc.solvers.backends import HEURISTICS, RESTARTS
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc compare context puzzles.jsonl --connected topological,doubletree
  pzlc compare yajilin puzzles.jsonl --loop doubletree,lazy --solver cadical,glucose -o runs.csv
  pzlc compare nonogram puzzles.jsonl --runs enumeration,block --cactus cactus.svg"""
EVERYDAY = ("--solver", *[f"--{family}" for family in FAMILIES])

# Each flag that takes a list: how to read an item, and its help.
_LISTS: Mapping[str, tuple[Callable[[str], Any], str]] = {
    **{family: (str, ", ".join(methods)) for family, methods in FAMILIES.items()},
    "bimander_groups": (flags.positive, "for --amo bimander"),
    "runs_direction": (str, "for --runs enumeration: auto, rows, columns"),
    "solver": (str, "see `pzlc list`; or external:COMMAND"),
    "heuristic": (str, f"for cdcl and dpll: {', '.join(HEURISTICS)}"),
    "restarts": (str, f"for cdcl: {', '.join(RESTARTS)}"),
    "seed": (flags.whole, "for every random choice"),
}
_NAMED_DISAGREEMENTS = 10


def _list_of(item: Callable[[str], Any], text: str) -> list[Any]:
    words = [word.strip() for word in text.split(",")]
    if not all(words):
        raise ArgumentTypeError(f"`{text}` has an empty item")
    return [item(word) for word in words]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a bundled name or a .pzl file")
    parser.add_argument("file", metavar="FILE", help="the puzzles, as for `pzlc batch`")
    parser.add_argument("--unique", action="store_true", help="prove each solution unique")
    parser.add_argument("--timeout", type=flags.seconds, metavar="SECONDS", help="for each run")
    parser.add_argument("--format", choices=["pretty", "json"], help="default: pretty")
    parser.add_argument("-o", "--output", metavar="FILE", help="write every run as CSV")
    parser.add_argument("--cactus", metavar="FILE", help="plot the times (.svg, .png)")
    parser.add_argument("--histogram", metavar="FILE", help="plot the speed-ups (.svg, .png)")
    group = parser.add_argument_group("comma lists (every combination; the first is the baseline)")
    for name, (item, text) in _LISTS.items():
        flag = "--" + name.replace("_", "-")
        group.add_argument(
            flag, type=partial(_list_of, item), action="extend", metavar="LIST", help=text
        )
    flags.add_jobs(parser)
    flags.add_limits(parser)


def _variants(args: Namespace) -> list[Options]:
    distinct = combinations({name: getattr(args, name) for name in _LISTS})
    return [flags.options_of(Namespace(**vars(args) | chosen)) for chosen in distinct]


def _check_outputs(args: Namespace) -> None:
    """A long run must not end in finding that it cannot be written."""
    plots = [Path(name) for name in (args.cactus, args.histogram) if name is not None]
    for path in plots:
        check_plot(path)
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"cannot write {path}: it is a folder, or its folder is missing")
    written = [path.resolve() for path in plots] + [Path(args.output or ".").resolve()]
    if len(set(written)) < len(written):
        raise InputError("-o, --cactus and --histogram each need a file of their own")


def run(args: Namespace) -> int:
    variants = _variants(args)
    _check_outputs(args)
    comparison = compare(
        load_model(args.model, limits=flags.limits_of(args)),
        args.file,
        variants,
        unique=args.unique,
        output=args.output,
        resume=args.resume,
        jobs=args.jobs,
        scheduler=args.scheduler,
        progress=sys.stderr.isatty(),
    )
    summary = comparison.to_json()
    if args.format == "json":
        print(json.dumps(summary))
    else:
        print(*summary_lines(summary), sep="\n")
    for each in summary["variants"]:
        for message in each["messages"]:
            remark(f"{each['variant']}: {message}")
    if args.cactus:
        comparison.save_cactus(args.cactus)
    if args.histogram:
        comparison.save_histogram(args.histogram)
    if ids := comparison.disagreements:
        named = ", ".join(ids[:_NAMED_DISAGREEMENTS]) + ", ..." * (len(ids) > _NAMED_DISAGREEMENTS)
        hint = "an encoding or a solver is at fault; -o FILE shows what each one said"
        raise InternalError(f"the answers disagree on {named}", hint=hint)
    return BAD_INPUT if any(each["errors"] for each in summary["variants"]) else SOLVED
