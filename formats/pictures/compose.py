"""Makes scenes from a puzzle: its model's `draw` blocks, and defaults for all they leave out.

A block that mentions an unknown is part of the answer, and stands in for the default drawing of
the unknowns that it mentions. Any other block stands in for the givens that it mentions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from pzlc.compiler.board.marks import Mark, alike, border_of
from pzlc.compiler.board.places import describe
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth, table_name
from pzlc.dsl.model import Binding, Unit
from pzlc.formats.answers import plain_value
from pzlc.formats.pictures.defaults import given_marks, is_rooms, unknown_marks
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.wording import parameters, real_title

# The title of a block that solutions leave out, such as where the pieces of a plan start.
_UNSOLVED = "unsolved"


def puzzle_scene(instance: Instance, title: str | None) -> Scene:
    return _printed_scene(instance, real_title(instance, title), unsolved=True)


def solution_scenes(
    instance: Instance, states: Sequence[Context], title: str | None
) -> list[Scene]:
    """A scene for each state. A plan's are captioned by step, and only the first has the title."""
    printed = _printed_scene(instance, None, unsolved=False)
    title = real_title(instance, title)
    step = instance.model.shows.get("step")
    scenes = []
    for number, state in enumerate(states):
        marks, remarks = answer_marks(instance, state)
        if instance.model.has_steps:
            heading = f"step {number} of {len(states) - 1}" if number else "start"
            move = instance.evaluate(step, states[number - 1]).strip() if step and number else ""
            remarks.insert(0, f"{heading}: {move}" if move else heading)
        caption = "; ".join(remarks) or None
        scenes.append(
            printed._replace(answer=tuple(marks), title=None if number else title, caption=caption)
        )
    return scenes


def _is_answer(block: Unit) -> bool:
    """What a rule draws is part of the puzzle, though the rule speaks of unknowns."""
    return block.keyword == "draw" and block.needs_solution


def _drawn(instance: Instance, blocks: Iterable[Unit], context: Context) -> list[Mark]:
    context.marks = []
    for block in blocks:
        instance.draw(block, context)
    return context.marks


def _printed_scene(instance: Instance, title: str | None, unsolved: bool) -> Scene:
    model = instance.model
    blocks = [block for block in model.drawings if not _is_answer(block)]
    replaced = {each.name for block in blocks if block.keyword == "draw" for each in block.needs}
    ranks = Counter[tuple[str | None, bool]]()
    marks: list[Mark] = []
    for given in model.givens:
        if given.name not in replaced:
            sort = (given.block, is_rooms(given))
            marks += given_marks(
                given, instance.data.values[given.name], instance.board, ranks[sort]
            )
            ranks[sort] += 1
    shown = [block for block in blocks if unsolved or block.title != _UNSOLVED]
    context = instance.context()
    if any(block.needs_solution for block in shown) and not declare(instance, context):
        shown = [block for block in shown if not block.needs_solution]
    marks += _drawn(instance, shown, context)
    dotted = any(_is_set_of("side", unknown) for unknown in _left_to_default(instance))
    told = tuple(
        f"{name.replace('-', ' ').capitalize()}: {text}"
        for name, text in parameters(model.givens, instance.data).items()
        if name not in replaced
    )
    return Scene(instance.board, tuple(marks), title=title, dotted=dotted, parameters=told)


def _left_to_default(instance: Instance) -> list[Binding]:
    replaced = {
        binding for block in filter(_is_answer, instance.model.drawings) for binding in block.needs
    }
    return [unknown for unknown in instance.model.answers if unknown not in replaced]


def _is_set_of(kind: str, unknown: Binding) -> bool:
    return is_truth(unknown) and unknown.type.kind == "map" and unknown.type.parts[0].kind == kind


def answer_marks(instance: Instance, state: Context) -> tuple[list[Mark], list[str]]:
    """A state's marks, and remarks that give the values which have no place on the board."""
    marks: list[Mark] = []
    remarks = []
    sets = 0
    for unknown in _left_to_default(instance):
        if unknown.timing == "between":
            continue
        value = plain_value(unknown, state)
        drawn = unknown_marks(value, instance.board, sets) if isinstance(value, dict) else None
        if unknown.divides:
            drawn = [*map(border_of, alike(value.items()))]
        sets += _is_set_of("cell", unknown)
        if drawn is None:
            remarks.append(f"{unknown.name} = {_spelled(value)}")
        marks += drawn or []
    # The last state of a plan has no move, and no next state.
    blocks = [
        block
        for block in instance.model.drawings
        if _is_answer(block)
        and all(table_name(each) in state.tables for each in block.needs if each.is_unknown)
    ]
    return marks + _drawn(instance, blocks, state), remarks


def _spelled(value: Any) -> str:
    if not isinstance(value, dict):
        return str(value).lower() if isinstance(value, bool) else describe(value)
    entries = [
        describe(key) if item is True else f"{describe(key)}: {describe(item)}"
        for key, item in value.items()
        if item is not False
    ]
    return f"{{{', '.join(entries)}}}"
