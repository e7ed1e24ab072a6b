"""A puzzle as a Penpa+ link in solver mode, with its title, its rules and an answer check."""

from __future__ import annotations

import html
import json
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import Any

from pzlc.compiler.board.marks import alike, point_of
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import InputError, LimitError, printable
from pzlc.dsl.limits import Deadline
from pzlc.formats.links.contents import Written
from pzlc.formats.penpa.checking import Check, Unchecked, answer_check
from pzlc.formats.penpa.document import ESCAPES, read_document
from pzlc.formats.penpa.drawing import printed_elements
from pzlc.formats.penpa.elements import Element, Grid, Spot, layers_of
from pzlc.formats.penpa.payload import deflate, pack
from pzlc.formats.penpa.reading import read_data
from pzlc.formats.penpa.wording import rules_in_words
from pzlc.formats.pictures.compose import puzzle_scene, solution_scenes
from pzlc.formats.pictures.defaults import is_rooms
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.wording import genre_title
from pzlc.solvers.options import Options
from pzlc.solvers.selection import open_engine

_SITE = "https://swaroopg92.github.io/penpa-edit/"
_VERSION = [3, 2, 3]
_LONGEST_SIDE = 100
_CELL_PIXELS = 38
_SECONDS_TO_SOLVE = 60
# The style in which each tool starts for a solver: green lines, blue digits.
_TOOL_STYLES = {"surface": 1, "sudoku": 9}


def write(instance: Instance, title: str | None) -> Written:
    scene = puzzle_scene(instance, None)
    elements = printed_elements(scene)
    omissions = []
    try:
        solved = _solved_scene(instance)
        grid = _grid_for(scene._replace(answer=solved.answer))
        check = answer_check(solved, elements, grid)
    except Unchecked as reason:
        grid, check = _grid_for(scene), Check()
        omissions.append(f"the link has no answer check, since {reason}")
    words = (title or genre_title(instance), rules_in_words(instance, scene.legend()))
    field = pack(_lines(scene, elements, grid, check, *words))
    answer = f"&a={deflate(check.answer)}" if check.answer else ""
    return Written(f"{_SITE}#m=solve&p={field}{answer}", (*omissions, *_unshown(instance, field)))


def _solved_scene(instance: Instance) -> Scene:
    if instance.model.has_steps:
        raise Unchecked("Penpa+ cannot check a plan")
    timed = Instance(instance.program, instance.data, instance.limits, Deadline(_SECONDS_TO_SOLVE))
    try:
        with closing(open_engine(timed, Options())) as engine:
            solutions = list(islice(engine.solutions(), 2))
    except LimitError as error:
        raise Unchecked(error.message) from None
    if len(solutions) != 1:
        raise Unchecked(f"the puzzle has {'several solutions' if solutions else 'no solution'}")
    return solution_scenes(instance, solutions[0], None)[0]


def _grid_for(scene: Scene) -> Grid:
    top, left, bottom, right = scene.extent()
    grid = Grid((bottom - top) // 2, (right - left) // 2, (top, left))
    if max(grid.rows, grid.columns) > _LONGEST_SIDE:
        size = f"with its margins this one is {grid.rows} x {grid.columns}"
        raise InputError(f"a Penpa+ board has at most {_LONGEST_SIDE} cells a side, and {size}")
    return grid


def _lines(
    scene: Scene, elements: list[Element], grid: Grid, check: Check, title: str, rules: str
) -> list[str]:
    (top, left), board = grid.origin, scene.board
    middle = grid.number(Spot(top + grid.rows, left + grid.columns))
    canvas = [(cells + 1) * _CELL_PIXELS for cells in (grid.columns, grid.rows)]
    rules = "".join(ESCAPES.get(c, c) for c in "\n".join(map(_markup, rules.split("\n"))))
    head = [
        *("square", grid.columns, grid.rows, _CELL_PIXELS),
        *(0, 1, 1),  # neither turned nor mirrored
        *(*canvas, middle, middle),
        *(0, 0, 0, 0),  # the options of the editor's Sudoku grid
        *(f"Title: {_markup(title).replace(',', ESCAPES[','])}", "Author: ", "", rules),
        *("OFF", "false"),  # no drawing on the sides of cells; one answer
    ]
    above, before = -top // 2, -left // 2
    margins = [above, grid.rows - above - board.height, before, grid.columns - before - board.width]
    # The grid's lines (1 solid, 2 dashed, 3 none), its dots and its frame (1 on, 2 off).
    is_loop = "ignoreloopline" in check.switches or "ignoreborder" in check.switches
    ruling = ["3", "1", "2"] if scene.dotted else ["2" if is_loop else "1", "2", "1"]
    mode, submode = check.tool
    tool = [ruling, mode, [submode, _TOOL_STYLES.get(mode, 3)]]
    cells = [grid.number(Spot(*point_of(cell))) for cell in board.cells]
    layers, colours = layers_of(elements, grid)
    is_coloured = any(element.colour for element in elements)
    return [
        ",".join(map(str, head)),
        _json(margins),
        "~".join(map(_json, tool)),
        _json(layers),
        "",  # the solver's marks
        _json([cell - earlier for earlier, cell in zip([0, *cells], cells)]),
        "[]",  # the tools that Tab goes through: all
        _json({f"sol_{switch}": True for switch in check.switches}),
        *('"x"', '"x"'),  # no timer, no contest
        _json(_VERSION),
        *("", ""),  # the tools' own settings, and the solver's own theme
        _json(int(is_coloured)),
        _json(colours),
    ]


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _markup(text: str) -> str:
    """The editor shows these words as HTML, after it has undone its own `%` escapes."""
    return html.escape(printable(text), quote=False).replace("%", "&#37;")


def _unshown(instance: Instance, field: str) -> Iterator[str]:
    """Reads the link back, to say what of the puzzle its drawing does not show."""
    model, data = instance.model, instance.data
    try:
        document = read_document(field, instance.limits)
        read = read_data(document, {}, instance.program, instance.limits)
    except (InputError, LimitError) as error:
        yield f"pzlc could not read this link back: {error.message}"
        return
    if (read.height, read.width) != (data.height, data.width):
        return  # a rim of holes, which changes nothing
    for given in filter(lambda given: given.block, model.givens):
        ours, theirs = data.values[given.name], read.values[given.name]
        lost = [place for place in ours if place not in theirs]
        if is_rooms(given):
            rooms = [
                alike(i for i in t.items() if i[0] in instance.board.at) for t in (ours, theirs)
            ]
            lost = [room[0] for room in rooms[0] if room not in rooms[1]]
        if lost:
            yield f"the model's drawing does not show `{given.name}` at {lost[0]}"
