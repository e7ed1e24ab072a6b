"""A comparison's summary, as tables of text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pzlc.dsl.diagnostics import printable
from pzlc.experiments.comparison import MEASURES


def _table(title: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    yield title
    for name, *cells in rows:
        aligned = [cell.rjust(width) for cell, width in zip(cells, widths[1:])]
        yield "  " + "  ".join([name.ljust(widths[0]), *aligned])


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


def summary_lines(summary: Mapping[str, Any]) -> Iterator[str]:
    variants = {printable(each["variant"]): each for each in summary["variants"]}
    counted = ("finished", "timeouts", "limits", "errors")
    counts = [[name, *[f"{each[key]:,}" for key in counted]] for name, each in variants.items()]
    yield from _table(f"Puzzles: {summary['puzzles']:,}", [["variant", *counted], *counts])
    means = [
        [name, *[_mean_cell(*entry) for entry in each["means"].items()]]
        for name, each in variants.items()
    ]
    yield from _table(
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
        yield from _table(
            f"\nSpeed-up over {baseline} (geometric mean; paired t-test)",
            [["variant", "time", "pairs", "speed-up", "95% interval", "t", "p"], *speedups],
        )
        reductions = [
            [name, *[f"{_ratio(ratio)}x" for ratio in each["reduction"].values()]]
            for name, each in paired.items()
        ]
        yield from _table(
            f"\nTimes fewer than {baseline} (geometric mean)",
            [["variant", "variables", "clauses"], *reductions],
        )
    if several := summary["different_solutions"]:
        yield (
            f"\nPuzzles with several solutions, of which variants found different ones: {several}"
        )
    elif any(each["pairs"] for each in variants.values()) and not summary["disagreements"]:
        yield ("\nThe answers agree.")
