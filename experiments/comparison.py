"""Sums up the runs of several variants on the same puzzles, against the first variant."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

from pzlc.experiments.statistics import speedup

FINISHED = ("solved", "unique", "multiple", "unsolvable")
UNFINISHED = ("timeout", "limit", "error")
MEASURES = (
    "variables",
    "clauses",
    "compile_seconds",
    "solve_seconds",
    "conflicts",
    "decisions",
    "propagations",
)
# What a ratio is taken of: the sum of these measures.
_RATIOS = {
    "total": ("compile_seconds", "solve_seconds"),
    "solve": ("solve_seconds",),
    "variables": ("variables",),
    "clauses": ("clauses",),
}


class Run(NamedTuple):
    """One variant on one puzzle. `answer` is a digest; a measure that is unknown is None."""

    id: str
    variant: str
    status: str
    variables: int | None = None
    clauses: int | None = None
    compile_seconds: float | None = None
    solve_seconds: float | None = None
    conflicts: int | None = None
    decisions: int | None = None
    propagations: int | None = None
    answer: str = ""
    message: str = ""

    def amount(self, *measures: str) -> float:
        """Their sum, at least the least that can be measured, so that a ratio exists."""
        least = 1e-6 if measures[0].endswith("seconds") else 1
        return float(max(sum(getattr(self, name) or 0 for name in measures), least))


class _Tally:
    """Only the ratios and the times are kept run by run, at eight bytes each."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.sums: dict[str, float] = dict.fromkeys(MEASURES, 0)
        self.known: Counter[str] = Counter()
        self.seconds = array("d")
        self.ratios = {name: array("d") for name in _RATIOS}
        self.messages: dict[str, str] = {}

    def add(self, run: Run, baseline: Run, is_common: bool) -> None:
        self.statuses[run.status] += 1
        if run.status not in FINISHED:
            self.messages.setdefault(run.status, f"{run.id}: {run.message}")
            return
        self.seconds.append(run.amount(*_RATIOS["total"]))
        for name in MEASURES:
            if is_common and getattr(run, name) is not None:
                self.sums[name] += getattr(run, name)
                self.known[name] += 1
        if baseline.status in FINISHED and run is not baseline:
            for name, measures in _RATIOS.items():
                self.ratios[name].append(baseline.amount(*measures) / run.amount(*measures))

    def to_json(self) -> dict[str, Any]:
        summary: dict[str, Any] = {"finished": len(self.seconds)}
        summary |= {f"{status}s": self.statuses[status] for status in UNFINISHED}
        summary["messages"] = list(self.messages.values())
        summary["means"] = {
            name: self.sums[name] / self.known[name] if self.known[name] else None
            for name in MEASURES
        }
        summary["pairs"] = len(self.ratios["total"])
        summary["speedup"] = summary["reduction"] = None
        if summary["pairs"]:
            summary["speedup"] = {
                name: found._asdict()
                for name in ("total", "solve")
                if (found := speedup(self.ratios[name]))
            }
            summary["reduction"] = {
                name: geometric_mean(self.ratios[name]) for name in ("variables", "clauses")
            }
        return summary


class Comparison:
    """`variants` are names, the baseline first; `disagreements` are puzzles' ids."""

    def __init__(self, variants: Sequence[str]) -> None:
        self.variants = tuple(variants)
        self.disagreements: list[str] = []
        self._tallies = [_Tally() for _ in variants]
        self._puzzles = self._common = self._several = 0

    def _add(self, runs: Sequence[Run]) -> None:
        """Take in one puzzle's runs, in the order of the variants."""
        finished = [run for run in runs if run.status in FINISHED]
        is_common = len(finished) == len(runs)
        self._puzzles += 1
        self._common += is_common
        for tally, run in zip(self._tallies, runs):
            tally.add(run, runs[0], is_common)
        statuses = {run.status for run in finished}
        answers_differ = len({run.answer for run in finished}) > 1
        if len(statuses) > 1 or (answers_differ and statuses == {"unique"}):
            self.disagreements.append(runs[0].id)
        elif answers_differ:
            # Each answer was checked against the rules, so the puzzle has more than one.
            self._several += 1

    def to_json(self) -> dict[str, Any]:
        """Means are over the puzzles that every variant finished, and ratios over each pair's."""
        return {
            "puzzles": self._puzzles,
            "finished_by_all": self._common,
            "different_solutions": self._several,
            "disagreements": list(self.disagreements),
            "variants": [
                {"variant": name, **tally.to_json()}
                for name, tally in zip(self.variants, self._tallies)
            ],
        }

    def save_cactus(self, path: str | Path) -> None:
        """Plot how many puzzles each variant finishes within a time, as `.svg` or `.png`."""
        from pzlc.experiments.plots import cactus

        cactus({name: each.seconds for name, each in zip(self.variants, self._tallies)}, path)

    def save_histogram(self, path: str | Path) -> None:
        """Plot the puzzles' speed-ups over the baseline, as `.svg` or `.png`."""
        from pzlc.experiments.plots import histogram

        others = zip(self.variants[1:], self._tallies[1:])
        histogram({name: each.ratios["total"] for name, each in others}, self.variants[0], path)
