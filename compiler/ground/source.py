"""The text of one Python function, built line by line.

No text of a model gets into it. Its variables are numbered, and each name, string and place of the
model is handed over as an object, under a numbered name too.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from operator import neg
from types import CodeType, FunctionType
from typing import Any

from pzlc.compiler.board.data import KINDS, Fields
from pzlc.compiler.board.places import EAST, NORTH, SOUTH, WEST, Cell, Corner, Direction, Link, Side
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl.diagnostics import PzlcError, Span, TimeLimitError

Routine = Callable[..., Any]

# What any routine, and a built-in's `inline` or `known`, may name.
_VOCABULARY = {
    "KINDS": KINDS,
    **{each.__name__: each for each in (Cell, Corner, Direction, Link, Side, Choice, Fields)},
    **{each.__name__: each for each in (dict, filter, int, len, map, str, tuple, type, zip)},
    **{each.__name__: each for each in (abs, enumerate, max, min, neg, range, sum)},
    "NORTH": NORTH,
    "EAST": EAST,
    "SOUTH": SOUTH,
    "WEST": WEST,
    "new": tuple.__new__,
    "__builtins__": {},
}
# And `context`, and these, which a routine looks up first if it needs them.
# Its first argument is `slots`.
_SHORTHANDS = {
    "board": "context.board",
    "circuit": "context.circuit",
    "emit": "context.circuit.clauses.append",
    "meter": "context.meter",
    "memo": "context.memo",
}
_NEEDED = re.compile(rf"(?<![.\w])(?:{'|'.join(_SHORTHANDS)}|top[0-9]+)\b")
_ATOM = re.compile(r"-?\w+|\(\)")
# Python takes at most 20 loops, 100 indents and 200 brackets inside one another.
_MOST_BLOCKS = 14
_LONGEST_EXPRESSION = 160


class Source:
    """`span` is the place in the model that the next lines stand for."""

    def __init__(self) -> None:
        self.span: Span | None = None
        self.lines: list[tuple[str, Span | None]] = []
        self.objects: dict[str, Any] = {}
        self._names: dict[int, str] = {}
        self._depth = 1
        self._variables = 0

    @property
    def is_deep(self) -> bool:
        return self._depth > _MOST_BLOCKS

    def line(self, text: str) -> None:
        self.lines.append((" " * self._depth + text, self.span))

    @contextmanager
    def block(self, heading: str) -> Iterator[None]:
        self.line(heading)
        self._depth += 1
        before = len(self.lines)
        yield
        if len(self.lines) == before:
            self.line("pass")
        self._depth -= 1

    def variable(self) -> str:
        self._variables += 1
        return f"v{self._variables}"

    def assign(self, expression: str) -> str:
        """A new variable that has the value."""
        name = self.variable()
        self.line(f"{name} = {expression}")
        return name

    def atom(self, expression: str) -> str:
        """The value in a form that costs nothing to repeat."""
        return expression if _ATOM.fullmatch(expression) else self.assign(expression)

    def short(self, expression: str) -> str:
        return expression if len(expression) < _LONGEST_EXPRESSION else self.assign(expression)

    def constant(self, value: object) -> str:
        if id(value) not in self._names:
            self._names[id(value)] = f"k{len(self._names)}"
            self.objects[self._names[id(value)]] = value
        return self._names[id(value)]

    def fill(self, template: str, arguments: Sequence[str]) -> str:
        repeated = [template.count(f"{{{position}}}") > 1 for position in range(len(arguments))]
        parts = [self.atom(each) if twice else each for each, twice in zip(arguments, repeated)]
        return f"({template.format(*parts)})"

    def function(self, parameters: Sequence[str]) -> FunctionType:
        body = "\n".join([text for text, _ in self.lines])
        opening = "; ".join(
            f"{name} = {_SHORTHANDS.get(name) or f'slots[{name[3:]}]'}"
            for name in dict.fromkeys(_NEEDED.findall(body))
        )
        heading = f"def routine({', '.join(['slots', *parameters])}):"
        sites = [None, None, None, *[span for _, span in self.lines]]
        names = {**_VOCABULARY, **self.objects, "__sites__": sites}
        return FunctionType(
            _compiled(f"{heading}\n context = slots[0](); {opening}\n{body}"), names
        )


@lru_cache(maxsize=1024)
def _compiled(text: str) -> CodeType:
    """Rules of one form give one text, whatever their names and strings, so they share this."""
    module = compile(text, "<model>", "exec")
    return next(each for each in module.co_consts if isinstance(each, CodeType))


@cache
def as_function(template: str, count: int, is_test: bool) -> Routine:
    """A built-in's expression as a function of the context and its arguments."""
    source, parameters = Source(), [f"a{position}" for position in range(count)]
    value = source.fill(template, parameters)
    source.line(f"return 1 if {value} else -1" if is_test else f"return {value}")
    routine = source.function(parameters)
    return lambda context, *arguments: routine(context.slots, *arguments)


def locate(error: PzlcError, fallback: Span | None = None) -> None:
    """Give an error the place in the model at which it arose, if it has none."""
    if error.span is None and not isinstance(error, TimeLimitError):
        span, trace = fallback, error.__traceback__
        while trace is not None:
            if sites := trace.tb_frame.f_globals.get("__sites__"):
                span = sites[trace.tb_lineno] or span
            trace = trace.tb_next
        error.span = span
        error.args = (error.message, span, error.hint)
