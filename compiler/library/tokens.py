"""The tokens of a puzzle's text, and the text of an answer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pzlc.compiler.board.data import KINDS, Fields
from pzlc.compiler.board.places import COMPASS, Direction, describe
from pzlc.compiler.ground.builtin import builtin, formula
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.literals import TRUE
from pzlc.compiler.logic.unknowns import cases, lift
from pzlc.dsl.diagnostics import InputError

formula("is(T, text) -> bool", value="type({0}) is KINDS[{1}]")
formula("has(token, text) -> bool", value="type({0}) is Fields and {1} in {0}")
builtin("digits(int) -> [int]")(lambda number: tuple(map(int, str(abs(number)))))
builtin("upper(text) -> text")(str.upper)
builtin("text(bool) -> text")(lambda truth: "true" if truth == TRUE else "false")
builtin("shown as(bool) -> text")(lambda truth: "x" if truth == TRUE else "-")
builtin("shown as({cell: int}) -> {cell: text}")(lambda table: {c: str(table[c]) for c in table})
builtin("shown as(text?) -> text?", inline="{0}", free=True)(lambda text: text)


@builtin(
    "record field(token, text) -> token",
    free=True,
    shortcut=("type({0}) is Fields and {1} in {0}", "{0}[{1}]"),
)
def field(token: Any, name: str) -> Any:
    if type(token) is not Fields or name not in token:
        raise InputError(f"`{text_of(token)}` has no {name}", hint=f"test first with `has {name}`")
    return token[name]


def _narrowing(kind: str) -> None:
    @builtin(
        f"as {kind}(token) -> {kind}", shortcut=(f"type({{0}}) is {KINDS[kind].__name__}", "{0}")
    )
    def narrowed(token: Any) -> Any:
        if type(token) is not KINDS[kind]:
            hint = f"test first with `is {kind}`"
            raise InputError(
                f"expected {kind} here, but the puzzle has `{text_of(token)}`", hint=hint
            )
        return token


for _kind in ("int", "text", "direction"):
    _narrowing(_kind)


@builtin("shown as(T) -> text", "text(T) -> text", shortcut=("type({0}) in (int, str)", "str({0})"))
def text_of(value: Any) -> str:
    return "-" if value is None else describe(value)


@builtin("shown as(token?) -> text?")
def shown_token(context: Context, token: Any) -> Any:
    return lift(context.circuit, text_of, [cases(context.circuit, token)], False)


_SLANTS = {
    up + side: Direction(COMPASS[up].row, COMPASS[side].column) for up in "ns" for side in "ew"
}
_POINTS = {way: letters for letters, way in (COMPASS | _SLANTS).items()}


def _name_slant(name: str, way: Direction) -> None:
    builtin(f"{name} -> direction")(lambda: way)


for _up in ("north", "south"):
    for _side in ("east", "west"):
        _name_slant(f"{_up}-{_side}", _SLANTS[_up[0] + _side[0]])


@builtin("compass(direction) -> text", "compass(token) -> text")
def compass(value: Any) -> str:
    """`text` cannot do this: programs already read its `(-1,1)`."""
    return _POINTS[value] if type(value) is Direction and value in _POINTS else text_of(value)


@builtin("join([text]) -> text")
def join(context: Context, texts: Sequence[str]) -> str:
    context.room_for(sum(map(len, texts)), 0)
    return "".join(texts)


@builtin("+(text, text) -> text")
def followed_by(context: Context, first: str, second: str) -> str:
    return join(context, (first, second))
