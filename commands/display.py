"""What the commands print: boards on standard output, and remarks on standard error."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any

from pzlc.dsl.diagnostics import InputError, printable

if TYPE_CHECKING:
    from pzlc.authoring.grade import Grade
    from pzlc.authoring.premises import RuleInstance
    from pzlc.formats.pictures.scene import Scene
    from pzlc.puzzle import Puzzle
    from pzlc.results import Solution


def remark(text: str) -> None:
    sys.stdout.flush()
    print(printable(text), file=sys.stderr)


def remark_on_reading(puzzle: Puzzle) -> None:
    """For a puzzle with no solution, how its text was read, if that took any inference."""
    for note in puzzle._reading_notes():
        remark(note)


def show_scenes(scenes: Iterable[Scene]) -> None:
    from pzlc.formats.pictures.terminal import render

    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    if not sys.stdout.isatty() and not os.environ.get("FORCE_COLOR"):
        for scene in scenes:
            print(render(scene, encoding).plain)
        return
    from rich.console import Console

    console = Console(highlight=False, markup=False, emoji=False)
    for scene in scenes:
        # Rich would answer a closed pipe with its own exit status, so it only renders.
        with console.capture() as captured:
            console.print(render(scene, encoding), soft_wrap=True)
        sys.stdout.write(captured.get())


def safe_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def say(text: str) -> None:
    print(safe_lines(text))


def show_rules(rules: Iterable[RuleInstance]) -> None:
    for rule in rules:
        say(f"  {rule}")
        say(f"      {rule.file}:{rule.line}: {rule.source}")


def show_details(details: Iterable[str]) -> None:
    for line in details:
        say(f"    {line}")


def show_sources(rules: Iterable[RuleInstance]) -> None:
    """For the model's author: each line at work, once."""
    for line in dict.fromkeys(f"{rule.file}:{rule.line}: {rule.source}" for rule in rules):
        say(f"  from {line}")


def require_picture(output: str | None) -> None:
    from pzlc.formats.output import is_picture

    if output and not is_picture(output):
        raise InputError("a picture's name must end in .svg, .png, .pdf or .html")


def grade_line(found: Grade) -> str:
    counts = {"value": found.steps, "supposition": found.suppositions, "guess": found.guesses}
    parts = [
        f"{count} {noun}{('es' if noun.endswith('s') else 's') * (count != 1)}"
        for noun, count in counts.items()
        if count or noun == "value"
    ]
    return f"grade: {found.grade} (score {found.score:.1f}; {', '.join(parts)})"


def working(job: str) -> AbstractContextManager[object]:
    """On a terminal, a spinner for as long as the block lasts."""
    if not sys.stderr.isatty():
        return nullcontext()
    from rich.console import Console

    return Console(stderr=True).status(job)


def show_answer(solution: Solution, form: str | None, marked: Sequence[Any] = ()) -> None:
    """Print a solution as grid text, or draw it with some places marked, and a plan's moves."""
    if form != "grid":
        show_scenes(frame.highlighted(marked) if marked else frame for frame in solution._frames())
    if form == "grid" or solution._instance.model.has_steps:
        say(solution.answer)


def show_stats(stats: Mapping[str, Any]) -> None:
    rules = stats.get("rules", [])
    remark(f"{'variables':>10} {'clauses':>10} {'ms':>8}  rule")
    total = {**stats, "rule": "in all", "seconds": sum(row["seconds"] for row in rules)}
    for row in [*rules, total]:
        took = f"{row['seconds'] * 1000:,.1f}" if rules else "-"
        remark(f"{row['variables']:>10,} {row['clauses']:>10,} {took:>8}  {row['rule']}")
    if "stages" in stats:
        remark(", ".join(f"{name} {took * 1000:.1f} ms" for name, took in stats["stages"].items()))
    sized = ("variables", "clauses", "seconds", "rules", "stages")
    if counters := [f"{name} {number:,}" for name, number in stats.items() if name not in sized]:
        remark(", ".join(counters))
