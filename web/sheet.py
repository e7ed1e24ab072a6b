"""What a page needs to show a board, and to edit the clues of any model from its `given`s."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from pzlc.compiler.board.data import Data
from pzlc.compiler.board.grid import board_of
from pzlc.compiler.board.marks import Highlight, Label, Point, point_of
from pzlc.compiler.board.places import describe
from pzlc.dsl.schema import Given, Kind, ListOf, Named, Number, OneOf, Record, Word
from pzlc.formats.pictures.defaults import given_marks, is_rooms
from pzlc.formats.pictures.geometry import panel_of
from pzlc.formats.pictures.scene import Scene, is_centre
from pzlc.formats.pictures.shapes import CELL
from pzlc.formats.pictures.svg import element
from pzlc.formats.tokens import Tokens
from pzlc.web.draft import Draft
from pzlc.web.request import Json

_MOST_NUMBERS = 16
_WAYS = {"direction": "n e s w", "directions": "n e s w", "compass": "n ne e se s sw w nw"}
_NEAR, _FAR = {"left", "top", "west", "north"}, {"right", "bottom", "east", "south"}


def picture_json(scene: Scene) -> Json:
    """The board's top left corner is at (0, 0), whatever lies round it."""
    panel = panel_of(scene._replace(title=None, parameters=()))
    box = [panel.left, panel.top, panel.width, panel.height]
    return {"box": box, "cell": CELL, "markup": "".join(map(element, panel.shapes))}


def veiled_json(scene: Scene) -> Json:
    """With a veil over each highlighted place, so that the rest stands out."""
    marks = tuple(mark for mark in scene.answer if not isinstance(mark, Highlight))
    picture = picture_json(scene._replace(answer=marks))
    veils = "".join(_veil(mark.at) for mark in scene.answer if isinstance(mark, Highlight))
    return {**picture, "markup": f'{picture["markup"]}<path class="open" d="{veils}"/>'}


def _veil(at: Point) -> str:
    """A cell's square, or the diamond round a link, a side or a corner."""
    y, x, half = at[0] * CELL / 2, at[1] * CELL / 2, CELL / 2
    if is_centre(at):
        return f"M{x - half} {y - half}h{CELL}v{CELL}h{-CELL}z"
    return f"M{x} {y - half}l{half} {half} {-half} {half} {-half} {-half}z"


def plain_scene(draft: Draft, data: Data | None) -> Scene:
    """The clues drawn without the model's help, for while it refuses them."""
    board = board_of(draft.height, draft.width)
    marks = [
        mark
        for given in draft.givens
        if data and given.block
        for mark in given_marks(given, data.values[given.name], board, _rank(given, draft.givens))
    ]
    return Scene(board, tuple(marks))


def sheet_json(draft: Draft, scene: Scene) -> Json:
    numbers = draft.numbers()
    return {
        "height": draft.height,
        "width": draft.width,
        "isSized": draft.model._size() is not None,
        "givens": [
            _given_json(given, Tokens(given.kind, numbers), _places(given, draft, scene))
            for given in draft.givens
            if given.name not in draft.assigned
        ],
        "assigned": [*draft.assigned],
    }


def _given_json(given: Given, tokens: Tokens, places: dict[str, Point]) -> Json:
    pieces = list(dict.fromkeys(_pieces(tokens.kind, tokens)))
    is_list = isinstance(given.kind, ListOf)
    # With None among its pieces, a token is typed sign by sign. Otherwise these are all there are.
    return {
        "name": given.name,
        "block": given.block,
        "isRooms": is_rooms(given),
        "isList": is_list,
        "isChoice": None not in pieces and not is_list,
        "flag": given.kind.text if given.optional and isinstance(given.kind, Word) else None,
        "pieces": [piece for piece in pieces if piece],
        "expected": tokens._describe(tokens.kind),
        "places": places,
    }


def _pieces(kind: Kind, tokens: Tokens) -> Iterator[str | None]:
    match kind:
        case Word(text):
            yield text
        case Number():
            low, high = tokens._range(kind)
            if high - low <= _MOST_NUMBERS:
                yield from map(str, range(int(low), int(high) + 1))
            else:
                yield from (None, *"-" * (low < 0), *"0123456789")
        case Named(name):
            yield from _WAYS.get(name, "").split()
            if name not in ("direction", "compass"):
                yield None
        case OneOf(options):
            for option in options:
                yield from _pieces(option, tokens)
        case Record(fields):
            yield None
            for field in fields:
                yield from _pieces(field.kind, tokens)


def _rank(given: Given, givens: Sequence[Given]) -> int:
    sort = (given.block, is_rooms(given))
    return [each for each in givens if (each.block, is_rooms(each)) == sort].index(given)


def _places(given: Given, draft: Draft, scene: Scene) -> dict[str, Point]:
    places: Sequence[Any] = draft.places(given)
    if given.block not in ("rows", "columns"):
        return {describe(place): point_of(place) for place in places}
    axis = int(given.block == "rows")
    end = 2 * (draft.height, draft.width)[axis]
    off = end + 1 if _is_on_far_side(given, draft.givens, scene, axis, end) else -1
    return {str(n): (2 * n - 1, off) if axis else (off, 2 * n - 1) for n in places}


def _is_on_far_side(
    given: Given, givens: Sequence[Given], scene: Scene, axis: int, end: int
) -> bool:
    """A model draws a line's clues where it likes, so this goes by their name and the picture."""
    if named := set(given.name.split("-")) & (_NEAR | _FAR):
        return named <= _FAR
    if sum(each.block == given.block for each in givens) > 1:
        return _rank(given, givens) % 2 == 1
    labels = [mark.at[axis] for mark in scene.printed if isinstance(mark, Label)]
    return bool(labels) and min(labels) > 0 and max(labels) > end
