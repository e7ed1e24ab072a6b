"""A puzzle for solving in a browser, with the solutions that its check needs."""

from __future__ import annotations

from contextlib import closing, suppress
from itertools import islice
from typing import Any

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import LimitError
from pzlc.dsl.limits import Deadline
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.pictures.files import picture_bytes
from pzlc.formats.publishing.board import board_json
from pzlc.formats.publishing.item import FLAWS, SECONDS
from pzlc.formats.publishing.page import solving_page
from pzlc.formats.wording import real_title, rules_for_solvers
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

_MOST_SOLUTIONS = 20


def playable(instance: Instance, options: Options) -> dict[str, Any]:
    """What `board.js` takes. The time limit is the search's alone, so give an untimed instance."""
    deadline = Deadline(options.timeout or SECONDS)
    timed = Instance(instance.program, instance.data, instance.limits, deadline)
    found: list[Context] = []
    are_all = False
    with suppress(LimitError), closing(open_engine(timed, options)) as engine:
        for states in islice(engine.solutions(), _MOST_SOLUTIONS + 1):
            found.append(instance.context(states[0].tables))
        are_all = len(found) <= _MOST_SOLUTIONS
    return board_json(instance, found[:_MOST_SOLUTIONS], are_all)


def page_html(instance: Instance, title: str | None, options: Options) -> tuple[str, list[str]]:
    """A page to solve the puzzle on, and notes for the setter."""
    if instance.model.has_steps:
        note = "a plan of moves cannot be entered on a page, so this one only shows the puzzle"
        return picture_bytes([puzzle_scene(instance, title)], ".html").decode(), [note]
    board = playable(instance, options)
    page = solving_page(real_title(instance, title) or "Puzzle", rules_for_solvers(instance), board)
    if board["solutions"] == 1:
        return page, [] if board["areAll"] else ["the puzzle may have other solutions"]
    status = "multiple" if board["solutions"] else "unsolvable" if board["areAll"] else "unknown"
    return page, [f"the puzzle {FLAWS[status]}"]
