"""Solves and grades puzzles for a booklet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pzlc.authoring.grade import grade_solved
from pzlc.dsl.diagnostics import InputError, LimitError
from pzlc.formats.output import write_whole
from pzlc.formats.pictures.files import require_pdf
from pzlc.formats.publishing.item import FLAWS, SECONDS, Item
from pzlc.formats.wording import genre_title, rules_for_solvers
from pzlc.puzzle import Puzzle
from pzlc.solvers.options import Options


def save_booklet(
    puzzles: Iterable[Puzzle],
    path: str | Path,
    options: Options | None = None,
    *,
    title: str | None = None,
    paper: str = "a4",
    answers: bool = True,
    on_progress: Callable[[int, int], None] | None = None,
) -> list[str]:
    """Write a PDF of the rules, the numbered and graded puzzles, and their answers.

    `paper` is `a4` or `letter`. `on_progress` hears how many puzzles are graded, and of how many.
    Returns notes on what a setter should know, such as that a puzzle has several solutions.
    """
    require_pdf()
    if paper.lower() not in ("a4", "letter"):
        raise InputError(f"there is no paper called `{paper}`", hint="there are a4 and letter")
    listed, items = list(puzzles), []
    for puzzle in listed:
        items.append(graded(puzzle, options))
        if on_progress:
            on_progress(len(items), len(listed))
    content, notes = booklet_pdf(items, title, paper.lower(), answers)
    write_whole(path, content)
    return notes


def _timed(options: Options | None) -> Options:
    options = options or Options()
    return replace(options, timeout=options.timeout or SECONDS)


def graded(puzzle: Puzzle, options: Options | None = None) -> Item:
    instance, options = puzzle._instance(), _timed(options)
    is_plan = instance.model.has_steps
    result = puzzle.solve(options, unique=not is_plan)
    genre, rules = genre_title(instance), rules_for_solvers(instance)
    item = Item(genre, rules, puzzle._frames()[0], result.status)
    if not result.solutions:
        return item
    solution = result.solutions[0]
    if is_plan:
        return item._replace(solved=solution._frames()[-1]._replace(caption=solution.answer))
    item = item._replace(solved=solution._frames()[0])
    if result.status == "unique" and instance.model.objective is None:
        with suppress(LimitError):
            found = grade_solved(puzzle._instance(options), solution._states[0].tables)
            return item._replace(grade=found.grade)
        return item._replace(flaw="was not graded within the limits")
    return item


def booklet_pdf(
    items: Sequence[Item], title: str | None = None, paper: str = "a4", answers: bool = True
) -> tuple[bytes, list[str]]:
    """The file, and notes for the setter."""
    require_pdf()
    from pzlc.formats.publishing.booklet import booklet

    if not items:
        raise InputError("there is no puzzle to put in the booklet")
    items = [item._replace(flaw=FLAWS.get(item.status, item.flaw)) for item in items]
    content, lacking = booklet(items, title, paper, answers)
    notes = [f"puzzle {n} {item.flaw}" for n, item in enumerate(items, 1) if item.flaw]
    if lacking:
        codes = ", ".join(f"U+{ord(sign):04X}" for sign in sorted(lacking)[:8])
        notes.append(f"no installed font has {codes}; such characters are printed by number")
    return content, notes
