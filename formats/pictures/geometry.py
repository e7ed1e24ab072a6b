"""Lays scenes out as shapes, with their titles and captions. Each kind of file paints these."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, sqrt
from textwrap import wrap
from typing import NamedTuple

from pzlc.dsl.diagnostics import printable
from pzlc.formats.pictures.colours import INK, PAPER
from pzlc.formats.pictures.painter import board_shapes
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.shapes import CELL, CHARACTER, XY, Path, Shape, Writing, box

MARGIN = 12
_LINE_HEIGHT = 22
_CAPTION_SIZE = 14
_LEGEND_SIZE, _LEGEND_HEIGHT = 10, 13
_LEAST_COLUMNS = 24
_BANK_CELL = 13


class Panel(NamedTuple):
    """Shapes, and the rectangle that holds them."""

    shapes: list[Shape]
    left: float
    top: float
    width: float
    height: float


class Sheet(NamedTuple):
    """Panels, each with how far to move it."""

    panels: list[tuple[Panel, XY]]
    width: int
    height: int


def sheet(scenes: Sequence[Scene]) -> Sheet:
    """The scenes in rows, like a comic strip, with their boards in line."""
    panels = [panel_of(scene) for scene in scenes]
    left, top = min(each.left for each in panels), min(each.top for each in panels)
    width = ceil(max(each.left + each.width for each in panels) - left)
    height = ceil(max(each.top + each.height for each in panels) - top)
    across = min(ceil(sqrt(len(panels) * height / width * 1.5)), len(panels))
    moved = [
        (panel, (n % across * width - left, n // across * height - top))
        for n, panel in enumerate(panels)
    ]
    return Sheet(moved, across * width, ceil(len(panels) / across) * height)


def panel_of(scene: Scene) -> Panel:
    shapes = board_shapes(scene)
    top, left, bottom, right = (n * CELL / 2 for n in scene.extent())
    columns = max(int((right - left) / (_CAPTION_SIZE * CHARACTER)), _LEAST_COLUMNS)
    above, below = (wrap(printable(text or ""), columns) for text in (scene.title, scene.caption))
    top -= _LINE_HEIGHT * len(above)
    for lines, start, bold in ((above, top + 5, True), (below, bottom + 17, False)):
        for n, line in enumerate(lines):
            at = (left, start + n * _LINE_HEIGHT)
            shapes.append(Writing(at, line, _CAPTION_SIZE, INK, bold, from_left=True))
            right = max(right, left + len(line) * _CAPTION_SIZE * CHARACTER)
    bottom += _LINE_HEIGHT * len(below)
    bank, reach, bottom = _bank(scene, left, max(right, left + 4 * CELL), bottom)
    shapes, right = shapes + bank, max(right, reach)
    for sentence in scene.parameters:
        for line in wrap(printable(sentence), columns):
            bottom += _LINE_HEIGHT
            shapes.append(Writing((left, bottom - 7), line, _CAPTION_SIZE, INK, from_left=True))
            right = max(right, left + len(line) * _CAPTION_SIZE * CHARACTER)
    # Running text is narrower than the digits that `CHARACTER` allows for.
    character = _LEGEND_SIZE * CHARACTER * 0.85
    for sentence in scene.legend():
        bottom += 4
        for line in wrap(printable(sentence), max(int((right - left) / character), 40)):
            bottom += _LEGEND_HEIGHT
            shapes.append(Writing((left, bottom - 3), line, _LEGEND_SIZE, INK, from_left=True))
            right = max(right, left + len(line) * character)
    height = bottom - top
    return Panel(
        shapes, left - MARGIN, top - MARGIN, right - left + 2 * MARGIN, height + 2 * MARGIN
    )


def _bank(scene: Scene, left: float, right: float, top: float) -> tuple[list[Shape], float, float]:
    """The legend's shapes in rows, and how far right and down they reach."""
    shapes: list[Shape] = []
    x, reach, bottom, half = left, left, top, _BANK_CELL / 2
    for cells, count in scene.bank():
        rows, columns = (_BANK_CELL * (max(numbers) + 1) for numbers in zip(*cells))
        width = columns + len(count) * _BANK_CELL * CHARACTER
        if left < x and x + width > right:
            x, top = left, bottom
        y = top + _BANK_CELL * 0.8
        centres = [(x + c * _BANK_CELL + half, y + r * _BANK_CELL + half) for r, c in sorted(cells)]
        shapes.append(Path([box(centre, half, half) for centre in centres], INK, PAPER, 1))
        if count:
            shapes.append(Writing((x + columns + 2, y + half), count, 12, INK, from_left=True))
        reach, bottom = max(reach, x + width), max(bottom, y + rows)
        x += width + _BANK_CELL
    return shapes, reach, bottom
