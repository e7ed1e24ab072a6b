"""The next step after what a solver has entered on the playable board."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing

from pzlc.authoring.hint import Lesson
from pzlc.authoring.premises import Finding, cells_of
from pzlc.compiler.board.marks import PLACES, Point, places_in, point_of
from pzlc.compiler.board.places import Link, Side, describe
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.publishing.layers import Layer, Slot, ends_of, layers_of, steps_of
from pzlc.web.draft import Draft
from pzlc.web.request import Json, Request
from pzlc.web.sheet import picture_json

_WITHOUT_A_STEP = {
    "unique": "Nothing is left to find.",
    "multiple": "Nothing more is forced: the puzzle has several solutions.",
    "unsolvable": "The puzzle has no solution.",
}


def hint(request: Request) -> None:
    """The board itself points out mistakes, so entries that differ from the answer are ignored."""
    instance = Draft(request).puzzle()._instance(request.options)
    lesson = Lesson(instance, None, request.options, None)
    if solved := lesson.solved:
        entries: Json = request.field("entries", {})
        layers = layers_of(instance, puzzle_scene(instance, None), [solved])
        shown = [(layer, _settled(layer, number, entries)) for number, layer in enumerate(layers)]
        tests = [(layer.unknown, _test(layer, slots)) for layer, slots in shown]
        lesson.take_as_written(
            lambda finding: any(name == finding.unknown and test(finding) for name, test in tests)
        )
    with closing(lesson.steps(together=True)) as steps:
        hints = next(steps, None)
    if not hints:
        request.send({"hint": {"text": _WITHOUT_A_STEP[lesson.status]}})
        return
    (step,) = hints[0]._steps
    points = [point_of(place) for place in places_in([each.finding.place for each in hints])]
    found = {"text": step.text, "details": step.details, "points": points}
    request.send({"hint": {**found, "picture": picture_json(step.scene())}})


def _settled(layer: Layer, number: int, entries: Json) -> set[Slot]:
    """The slots that are printed, or rightly filled in. `entries` is the board's own state."""
    (answer,) = layer.answers
    options = {option.value: n for n, option in enumerate(layer.options)}
    return set(layer.given) | {
        slot
        for index, slot in enumerate(layer.slots)
        if slot in answer and entries.get(f"{number}:{index}") == options[answer[slot]]
    }


def _test(layer: Layer, settled: set[Slot]) -> Callable[[Finding], bool]:
    """Whether the settled slots tell a finding."""
    enclosed = _enclosed(layer, settled) if layer.kind == "borders" else set()
    names = {layer.slots[slot] for slot in settled if slot in layer.slots}

    def is_told(finding: Finding) -> bool:
        place = finding.place
        if layer.kind == "fields":
            return _field_name(finding) in names
        if layer.kind == "marks":
            return isinstance(place, PLACES) and (point_of(place),) in settled
        if isinstance(place, Link | Side) and ends_of(place) in settled:
            return True
        if layer.kind == "lines":
            steps = [step in settled for step in steps_of(place)]
            return bool(steps) and all(steps)
        points = [point_of(cell) for cell in cells_of(place) or cells_of(finding.value)]
        return bool(points) and enclosed.issuperset(points)

    return is_told


def _field_name(finding: Finding) -> str:
    if finding.place is None:
        return finding.unknown
    return f"{finding.unknown}: {describe(finding.place)}"


def _enclosed(layer: Layer, settled: set[Slot]) -> set[Point]:
    """The cells of each region that has its whole outline."""
    (answer,) = layer.answers
    joined: dict[Point, list[Point]] = {}
    leaking: list[Point] = []
    for slot, is_border in answer.items():
        assert isinstance(slot, tuple)
        for cell, other in (slot, slot[::-1]):
            joined.setdefault(cell, []).extend([other] * (not is_border))
        leaking += slot * (is_border and slot not in settled)
    while leaking:
        leaking += joined.pop(leaking.pop(), [])
    return set(joined)
