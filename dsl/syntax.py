"""The syntax tree: a file as written, with operators spelled as calls."""

from __future__ import annotations

from typing import NamedTuple

from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.schema import Given


class Literal(NamedTuple):
    value: int | str
    span: Span


class Name(NamedTuple):
    name: str
    span: Span


class Call(NamedTuple):
    """A call, an operator, `[]` for a lookup, or `[,]`, `(,)` and `{,}` for written items."""

    name: str
    arguments: tuple[Expression, ...]
    span: Span
    options: tuple[Setting, ...] = ()


class Access(NamedTuple):
    """`target.name`, `target has name` or `target is name`."""

    operator: str
    target: Expression
    name: Name
    span: Span


class Conditional(NamedTuple):
    condition: Expression
    then: Expression
    otherwise: Expression | None
    span: Span


class Binder(NamedTuple):
    targets: tuple[Name, ...]
    source: Expression
    condition: Expression | None


class Comprehension(NamedTuple):
    """A list, or with a key a map. A `for` statement is `all` of one."""

    binders: tuple[Binder, ...]
    key: Expression | None
    value: Expression
    span: Span


class Demand(NamedTuple):
    """An expression on a line of its own."""

    value: Expression
    span: Span


class Let(NamedTuple):
    name: str
    value: Expression
    span: Span


class Setting(NamedTuple):
    """`name = value`: a puzzle's data, an option of a call, or a line of `generate` or `steps`."""

    name: str
    value: Expression
    span: Span


class Block(NamedTuple):
    statements: tuple[Expression | Let | Setting, ...]
    span: Span


Expression = Literal | Name | Call | Access | Conditional | Comprehension | Demand | Block


class Heading(NamedTuple):
    """`puzzle name, other-name`."""

    names: tuple[str, ...]
    span: Span


class Use(NamedTuple):
    name: str
    span: Span


class Board(NamedTuple):
    size: tuple[int, int] | None
    drawing: str | None
    without: Expression | None
    span: Span


class Unknown(NamedTuple):
    name: str
    is_answer: bool
    places: Expression | None
    values: tuple[Expression, ...]
    timing: str | None
    span: Span


class Definition(NamedTuple):
    name: str
    parameters: tuple[Name, ...]
    body: Expression
    span: Span


class Show(NamedTuple):
    name: str
    value: Expression
    span: Span


class Expect(NamedTuple):
    condition: Expression
    message: str
    span: Span


class Section(NamedTuple):
    """A `rule`, `start`, `goal`, `draw`, `generate` or `steps` block."""

    keyword: str
    title: str | None
    body: Expression
    span: Span


class LinkFormat(NamedTuple):
    """A `link` block: the names under which addresses know a genre, and what fills each given."""

    names: tuple[Literal, ...]
    body: Expression
    span: Span


Declaration = Given | Unknown | Let | Definition
Item = Declaration | Heading | Use | Board | Show | Expect | Section | LinkFormat | Setting


class File(NamedTuple):
    source: Source
    items: tuple[Item, ...]


def is_data(item: object) -> bool:
    """Whether an item of a file belongs to one puzzle, and not to its rules."""
    is_size = isinstance(item, Board) and bool(item.size) and item.without is None
    return is_size or isinstance(item, Setting)
