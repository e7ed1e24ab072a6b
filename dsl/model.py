"""The checked model: every name resolved to a slot, every call to one built-in or function.

Statements are gone: a `for` is a `Loop` that needs all its items, and a block is an `AllOf`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.schema import Given
from pzlc.dsl.signatures import Signature
from pzlc.dsl.types import Type


class Constant(NamedTuple):
    value: Any
    type: Type


class Slot(NamedTuple):
    """A named value: top-level or local, by a position that no other name has."""

    position: int
    type: Type


class Apply(NamedTuple):
    """A call of a built-in. If `lifted`, it is tried on every value of its unknown arguments."""

    signature: Signature
    arguments: tuple[Node, ...]
    type: Type
    span: Span
    method: str | None = None
    lifted: bool = False


class Lookup(NamedTuple):
    """A map's value at a known key. Without one: false, or None if `lenient`, or an error."""

    table: Node
    key: Node
    type: Type
    span: Span
    lenient: bool = False


class Invoke(NamedTuple):
    function: Function
    arguments: tuple[Node, ...]
    type: Type
    span: Span


class Bind(NamedTuple):
    position: int
    value: Node
    body: Node
    type: Type


class Choose(NamedTuple):
    condition: Node
    then: Node
    otherwise: Node
    type: Type


class Not(NamedTuple):
    operand: Node
    type: Type


class AllOf(NamedTuple):
    operands: tuple[Node, ...]
    type: Type


class Loop(NamedTuple):
    """`body` for each item of `source` that meets `condition`, gathered as `kind` says.

    `all` needs every one true, `list` lists them, and `flat` joins lists. With several
    `positions`, each item is taken apart. If the source is a set, `member` is the position of the
    key's truth value. `counter` is that of the round's number, where that is needed.
    """

    kind: str
    names: tuple[str, ...]
    positions: tuple[int, ...]
    source: Node
    condition: Node | None
    body: Node
    type: Type
    span: Span
    member: int | None = None
    counter: int | None = None


class Items(NamedTuple):
    """A list or a tuple, written out."""

    items: tuple[Node, ...]
    type: Type


class Statement(NamedTuple):
    """Marks a line of a rule, for explanations to cite."""

    body: Node
    type: Type
    span: Span


Node = (
    Constant | Slot | Apply | Lookup | Invoke | Bind | Choose | Not | AllOf | Loop | Items
) | Statement


class Function:
    """A `def`, checked for one list of argument types."""

    body: Node

    def __init__(self, name: str, result: Type) -> None:
        self.name = name
        self.result = result
        self.parameters: tuple[int, ...] = ()
        self.uses: set[Binding] = set()
        self.recursive = False


class Domain(NamedTuple):
    """An unknown's places (None for a single value) and values (None for a Boolean).

    With a `place` slot, the values depend on the place put there. If it `divides` the board into
    regions, it is a set of links: those that join two cells of one region.
    """

    places: Node | None
    place: int | None
    values: Node | None
    is_answer: bool
    divides: bool = False


class Binding:
    """A top-level name: a `given`, an unknown or a `let`.

    `uses` holds all that it depends on, directly or not. `timing` is set on unknowns: "at" steps,
    "between" them, or "next" for the copy that `next(...)` reads.
    """

    def __init__(
        self, name: str, definition: Given | Domain | Node, slot: Slot, uses: set[Binding], at: Span
    ) -> None:
        self.name = name
        self.definition = definition
        self.position, self.type = slot
        self.uses = uses
        self.span = at
        self.timing: str | None = None
        self.is_unknown = isinstance(definition, Domain)
        self.divides = isinstance(definition, Domain) and definition.divides
        self.needs_solution: bool = self.is_unknown or any(each.is_unknown for each in uses)


class Unit:
    """Something evaluated on its own, and the bindings that it needs, in the order to make them."""

    def __init__(self, keyword: str, title: str, body: Node, uses: set[Binding], at: Span) -> None:
        self.keyword = keyword
        self.title = title
        self.body = body
        self.needs = sorted(uses, key=lambda binding: binding.position)
        self.span = at
        self.needs_solution = any(binding.is_unknown for binding in uses)
        self.looks_ahead = False


class Model(NamedTuple):
    """A file and all that it uses.

    `shows` has "cell" (a map from each cell to its token), "step" and "header", where the model
    gives them, and "cell unknown": the same map in terms of unknowns, where that can be had.
    `settings` are those of `generate` and `steps`, as "generate.name". `rules` also holds the
    `start`, `goal` and `generate` blocks, told apart by their keyword, and so is an `objective`:
    `minimize` or `maximize`.
    """

    names: tuple[str, ...]
    sources: tuple[Source, ...]
    span: Span
    board: syntax.Board | None
    holes: Unit | None
    givens: tuple[Given, ...]
    data: Mapping[str, syntax.Literal]
    bindings: tuple[Binding, ...]
    expectations: tuple[Unit, ...]
    rules: tuple[Unit, ...]
    drawings: tuple[Unit, ...]
    shows: Mapping[str, Unit]
    settings: Mapping[str, Unit]
    slots: int
    objective: Unit | None = None

    @property
    def unknowns(self) -> list[Binding]:
        return [each for each in self.bindings if each.is_unknown and each.timing != "next"]

    @property
    def answers(self) -> list[Binding]:
        """The `find` unknowns."""
        return [
            each
            for each in self.unknowns
            if isinstance(each.definition, Domain) and each.definition.is_answer
        ]

    @property
    def has_steps(self) -> bool:
        return any(binding.timing for binding in self.bindings)
