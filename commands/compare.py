"""`pzlc compare`."""

from __future__ import annotations

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from pzlc.commands import BAD_INPUT, SOLVED, flags
from pzlc.commands.display import remark
from pzlc.comparing import compare
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError, InternalError, printable
from pzlc.experiments.comparison import MEASURES
from pzlc.experiments.plots import check_plot
from pzlc.loading import load_model
from pzlc.solvers.backends import HEURISTICS, RESTARTS, solver_name
from pzlc.solvers.options import Options

EXAMPLES = """\
  pzlc compare context puzzles.jsonl --connected topological,doubletree
  pzlc compare yajilin puzzles.jsonl --loop doubletree,lazy --solver cadical,glucose -o runs.csv
  pzlc compare nonogram puzzles.jsonl --runs enumeration,block --cactus cactus.svg"""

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
# The settings that only some variants have a use for.
_USED_BY: Mapping[str, Callable[[Mapping[str, Any]], bool]] = {
    "bimander_groups": lambda chosen: chosen["amo"] in (None, "bimander"),
    "runs_direction": lambda chosen: chosen["runs"] in (None, "enumeration"),
    "heuristic": lambda chosen: solver_name(chosen["solver"] or "auto") in ("cdcl", "dpll"),
    "restarts": lambda chosen: solver_name(chosen["solver"] or "auto") == "cdcl",
}
_MOST_VARIANTS = 1000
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
    lists = {name: getattr(args, name) or [None] for name in _LISTS}
    if (size := prod(map(len, lists.values()))) > _MOST_VARIANTS:
        raise InputError(f"{size:,} combinations are too many: the most is {_MOST_VARIANTS:,}")
    combinations = [dict(zip(lists, values)) for values in product(*lists.values())]
    for name, is_used in _USED_BY.items():
        idle = [chosen for chosen in combinations if not is_used(chosen)]
        if getattr(args, name) and len(idle) == len(combinations):
            raise InputError(f"--{name.replace('_', '-')} is {_LISTS[name][1].split(':')[0]}")
        for chosen in idle:
            chosen[name] = None
    distinct = {tuple(chosen.values()): chosen for chosen in combinations}.values()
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


def _print_table(title: str, rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows)]
    print(title)
    for name, *cells in rows:
        aligned = [cell.rjust(width) for cell, width in zip(cells, widths[1:])]
        print("  " + "  ".join([name.ljust(widths[0]), *aligned]))


def _mean_cell(name: str, mean: float | None) -> str:
    if mean is None:
        return "-"
    return f"{mean * 1000:,.1f}" if name.endswith("seconds") else f"{mean:,.0f}"


def _ratio(ratio: float) -> str:
    return f"{ratio:.2f}" if ratio >= 0.1 else f"{ratio:.2g}"


def _speedup_cells(found: Mapping[str, Any]) -> list[str]:
    interval = "-" if found["low"] is None else f"{_ratio(found['low'])} to {_ratio(found['high'])}"
    if found["t"] is None:
        return [f"{_ratio(found['mean'])}x", interval, "-", "-"]
    p = "<0.0001" if found["p"] < 0.0001 else f"{found['p']:.4f}"
    return [f"{_ratio(found['mean'])}x", interval, f"{found['t']:.2f}", p]


def _print_summary(summary: Mapping[str, Any]) -> None:
    variants = {printable(each["variant"]): each for each in summary["variants"]}
    counted = ("finished", "timeouts", "limits", "errors")
    counts = [[name, *[f"{each[key]:,}" for key in counted]] for name, each in variants.items()]
    _print_table(f"Puzzles: {summary['puzzles']:,}", [["variant", *counted], *counts])
    means = [
        [name, *[_mean_cell(*entry) for entry in each["means"].items()]]
        for name, each in variants.items()
    ]
    _print_table(
        f"\nMeans over the {summary['finished_by_all']:,} that every variant finished",
        [["variant", *[name.replace("_seconds", " ms") for name in MEASURES]], *means],
    )
    paired = {name: each for name, each in variants.items() if each["pairs"]}
    if paired:
        baseline = next(iter(variants))
        speedups = [
            [name, time, f"{each['pairs']:,}", *_speedup_cells(found)]
            for name, each in paired.items()
            for time, found in each["speedup"].items()
        ]
        _print_table(
            f"\nSpeed-up over {baseline} (geometric mean; paired t-test)",
            [["variant", "time", "pairs", "speed-up", "95% interval", "t", "p"], *speedups],
        )
        reductions = [
            [name, *[f"{_ratio(ratio)}x" for ratio in each["reduction"].values()]]
            for name, each in paired.items()
        ]
        _print_table(
            f"\nTimes fewer than {baseline} (geometric mean)",
            [["variant", "variables", "clauses"], *reductions],
        )
    if several := summary["different_solutions"]:
        print(
            f"\nPuzzles with several solutions, of which variants found different ones: {several}"
        )
    elif any(each["pairs"] for each in variants.values()) and not summary["disagreements"]:
        print("\nThe answers agree.")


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
        _print_summary(summary)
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
