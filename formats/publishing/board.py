"""A puzzle as the JSON that `board.js` turns into a board to solve on."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.diagnostics import InputError, printable
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.pictures.geometry import panel_of
from pzlc.formats.pictures.painter import strata
from pzlc.formats.pictures.scene import Scene, is_centre
from pzlc.formats.pictures.shapes import CELL, Shape
from pzlc.formats.pictures.svg import element
from pzlc.formats.publishing.layers import Layer, Option, Slot, layers_of

SCRIPT = Path(__file__).with_name("board.js")
# Looks are painted in the first cell, as a mark's size depends on the kind of place that it is at.
_FIRST_CELL = (1, 1)


def board_json(
    instance: Instance, solutions: Sequence[Context] = (), are_all: bool = False
) -> dict[str, Any]:
    """The board checks against `solutions`. Unless they `are_all`, it calls no entry wrong."""
    if instance.model.has_steps:
        raise InputError("a plan of moves cannot be entered on a board")
    scene = puzzle_scene(instance, None)
    layers = layers_of(instance, scene, solutions)
    scene = _with_room_to_write(scene, layers)
    panel, printed = panel_of(scene), strata(scene)
    printed[-1] += panel.shapes[sum(map(len, printed)) :]
    return {
        "box": [panel.left, panel.top, panel.width, panel.height],
        "cell": CELL,
        "printed": [*map(_markup, printed)],
        "labelled": [mark.at for mark in scene.printed if isinstance(mark, m.Label)],
        "layers": [_layer_json(layer, scene) for layer in layers],
        "solutions": len(solutions),
        "areAll": are_all,
    }


def _markup(shapes: Sequence[Shape]) -> str:
    return "".join(map(element, shapes))


def _text(option: Option) -> str:
    labels = [mark for _, mark in option.look if isinstance(mark, m.Label) and not mark.arrow]
    return labels[0].text if labels else ""


def _with_room_to_write(scene: Scene, layers: Sequence[Layer]) -> Scene:
    """A clue in a cell that the solver writes in moves to the corner."""
    written = [layer for layer in layers if any(map(_text, layer.options))]
    open_slots = {slot for layer in written for slot in layer.slots if slot not in layer.given}
    printed = [
        m.Note(mark.at, mark.text)
        if isinstance(mark, m.Label)
        and not mark.arrow
        and is_centre(mark.at)
        and (mark.at,) in open_slots
        else mark
        for mark in scene.printed
    ]
    return scene._replace(printed=tuple(printed))


def _layer_json(layer: Layer, scene: Scene) -> dict[str, Any]:
    numbers = {option.value: number for number, option in enumerate(layer.options)}

    def slot_json(slot: Slot, name: str) -> dict[str, Any]:
        given = {"given": numbers[layer.given[slot]]} if slot in layer.given else {}
        return {"name": printable(name), "points": () if isinstance(slot, int) else slot, **given}

    first = next(iter(layer.slots))
    at = _FIRST_CELL if isinstance(first, int) else (first[0][0] % 2, first[0][1] % 2)
    return {
        "unknown": layer.unknown,
        "kind": layer.kind,
        "blank": layer.blank,
        "options": [_option_json(option, scene, at) for option in layer.options],
        "slots": [slot_json(*each) for each in layer.slots.items()],
        "answers": [
            [numbers[answer[slot]] if slot in answer else None for slot in layer.slots]
            for answer in layer.answers
        ],
    }


def _option_json(option: Option, scene: Scene, at: m.Point) -> dict[str, Any]:
    """A look is centred on (0, 0)."""
    y, x = at
    marks: list[m.Mark] = []
    for _, mark in option.look:
        if isinstance(mark, m.Line):
            start, end = ((y + down, x + right) for down, right in mark[:2])
            marks.append(mark._replace(start=start, end=end))
        elif not isinstance(mark, m.Border | m.Pill | m.Legend):
            marks.append(mark._replace(at=at))
    painted = strata(Scene(scene.board, answer=tuple(marks)), with_grid=False) if marks else []
    back = f'<g transform="translate({-x * CELL / 2} {-y * CELL / 2})">'
    value = option.value
    return {
        "value": value if isinstance(value, int) else printable(describe(value)),
        "text": _text(option),
        "look": [f"{back}{_markup(shapes)}</g>" if shapes else "" for shapes in painted],
    }
