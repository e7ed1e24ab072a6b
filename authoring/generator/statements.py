"""A model's rules taken apart: what each part reads, the rules without some, and their faults."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pzlc.compiler.ground.builtin import BUILTINS, builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.survey import children
from pzlc.compiler.logic.literals import TRUE
from pzlc.dsl import model as m
from pzlc.dsl.schema import Given
from pzlc.dsl.types import BOOL, NOTHING, TEXT, Type

_HOLDS = m.Constant(True, BOOL)
_OF_KEYS = ("keys", "has key")
# Where one of these fails, its two sides tell which number would have fitted.
_COMPARISONS = ("==", "exactly-k", "distinct-sum")


@builtin("note fault(T*) -> bool", free=True)
def _note_fault(context: Context, *details: Any) -> int:
    context.marks.append(details)
    return TRUE


_NOTE = BUILTINS.pop("note fault")[0]


def nodes(node: m.Node, seen: set[m.Function] | None = None) -> Iterator[m.Node]:
    """A node and all below it, through the definitions that it calls."""
    seen = set() if seen is None else seen
    yield node
    for child in children(node):
        yield from nodes(child, seen)
    if isinstance(node, m.Invoke) and node.function not in seen:
        seen.add(node.function)
        yield from nodes(node.function.body, seen)


def is_call(node: m.Node, *names: str) -> bool:
    return isinstance(node, m.Apply) and node.signature.name in names


def _substituted(node: Any, names: Mapping[int, m.Node]) -> Any:
    if isinstance(node, m.Slot):
        return names.get(node.position, node)
    if isinstance(node, m.Node) and not isinstance(node, m.Constant):
        return type(node)(*[_substituted(part, names) for part in node])
    return tuple(_substituted(part, names) for part in node) if type(node) is tuple else node


def _with_parts(node: m.Node, change: Callable[[m.Node], m.Node]) -> m.Node | None:
    """A statement with each statement directly inside it changed. None if it has none."""
    match node:
        case m.Statement() | m.Bind() | m.Loop("all"):
            return node._replace(body=change(node.body))
        case m.AllOf(operands):
            return node._replace(operands=tuple(map(change, operands)))
        case m.Choose():
            return node._replace(then=change(node.then), otherwise=change(node.otherwise))
    return None


def _heading(node: m.Node) -> list[m.Node]:
    """What a statement reads itself, rather than through those inside it."""
    match node:
        case m.Statement() | m.AllOf():
            return []
        case m.Bind():
            return [node.value]
        case m.Choose():
            return [node.condition]
        case m.Loop("all"):
            return [each for each in (node.source, node.condition) if each is not None]
    return [node]


class Statements:
    """`all` are the top-level parts of the rules, `generate` blocks and `expect` lines."""

    def __init__(self, model: m.Model) -> None:
        self._bindings = {binding.position: binding for binding in model.bindings}
        self._kept: dict[tuple[Any, ...], m.Unit | None] = {}
        self._noting: dict[m.Unit, m.Unit] = {}
        self.all = [
            self._unit(unit, part)
            for unit in (*model.expectations, *model.rules)
            for part in self._parts(self._opened(unit.body))
        ]

    def _opened(self, node: m.Node) -> m.Node:
        """With calls written out, so that a given is seen by its own name."""
        match node:
            case m.Invoke(function, arguments) if not function.recursive:
                passed = dict(zip(function.parameters, arguments))
                names = {at: each for at, each in passed.items() if self._is_top_level(each)}
                body = self._opened(_substituted(function.body, names))
                for at in reversed(function.parameters):
                    body = body if at in names else m.Bind(at, passed[at], body, body.type)
                return body
            case m.Loop("all", _, (at,), m.Items(items), None, body, counter=None) if all(
                map(self._is_top_level, items)
            ):
                rounds = [self._opened(_substituted(body, {at: item})) for item in items]
                return m.AllOf(tuple(rounds), node.type)
        return _with_parts(node, self._opened) or node

    def _is_top_level(self, node: m.Node) -> bool:
        return isinstance(node, m.Slot) and node.position in self._bindings

    def _parts(self, node: m.Node) -> list[m.Node]:
        if isinstance(node, m.AllOf):
            return [part for operand in node.operands for part in self._parts(operand)]
        return self._parts(node.body) if isinstance(node, m.Statement) else [node]

    def _unit(self, whole: m.Unit, body: m.Node) -> m.Unit:
        slots = {each.position for each in nodes(body) if isinstance(each, m.Slot)}
        named = [self._bindings[at] for at in slots if at in self._bindings]
        uses = {*named, *[used for each in named for used in each.uses]}
        return m.Unit(whole.keyword, whole.title, body, uses, whole.span)

    def reads(self, node: m.Node, tokens: bool = False) -> set[str]:
        """The givens that a node reads. With `tokens`, not those of which it reads only places."""
        found: set[str] = set()
        seen: set[Any] = set()
        waiting = [node]
        while waiting:
            node = waiting.pop()
            parts = list(children(node))
            if isinstance(node, m.Slot) and (binding := self._bindings.get(node.position)):
                if isinstance(binding.definition, Given):
                    found.add(binding.name)
                elif binding not in seen and not isinstance(binding.definition, m.Domain):
                    seen.add(binding)
                    parts.append(binding.definition)
            elif isinstance(node, m.Invoke) and node.function not in seen:
                seen.add(node.function)
                parts.append(node.function.body)
            elif tokens and is_call(node, *_OF_KEYS) and self.given_at(parts[-1]):
                parts.pop()
            waiting += parts
        return found

    def given_at(self, node: m.Node) -> str | None:
        """The given that a node names, if it does."""
        binding = self._bindings.get(node.position) if isinstance(node, m.Slot) else None
        return binding.name if binding and isinstance(binding.definition, Given) else None

    def without(
        self, unit: m.Unit, hidden: frozenset[str], blurred: frozenset[str]
    ) -> m.Unit | None:
        """What a statement says without the `hidden` givens and the tokens of the `blurred`."""

        def kept(node: m.Node) -> m.Node:
            for part in _heading(node):
                if hidden & self.reads(part) or blurred & self.reads(part, tokens=True):
                    return _HOLDS
            return _with_parts(node, kept) or node

        needed = {binding.name for binding in unit.needs}
        key = (unit, hidden & needed, blurred & needed)
        if not any(key[1:]):
            return unit
        if key not in self._kept:
            body = kept(unit.body)
            self._kept[key] = None if body is _HOLDS else self._unit(unit, body)
        return self._kept[key]

    def noting_faults(self, unit: m.Unit) -> m.Unit:
        """A statement that always holds, and marks each place at which this one does not.

        A mark has the values of the loops there, and for a comparison its name and two sides.
        """

        def noting(node: m.Node, loops: tuple[m.Node, ...]) -> m.Node:
            if node.type.kind == "mark" or (isinstance(node, m.Constant) and node.value is True):
                return node
            own = node.positions if isinstance(node, m.Loop) else ()
            inner = (*loops, *[m.Slot(at, NOTHING) for at in own])
            if changed := _with_parts(node, lambda part: noting(part, inner)):
                return changed
            details: list[m.Node] = [m.Items(loops, Type("tuple"))]
            has_number = any(each.type.kind in ("int", "token") for each in children(node))
            if isinstance(node, m.Apply) and node.signature.name in _COMPARISONS and has_number:
                details += [m.Constant(node.signature.name, TEXT), *node.arguments]
            note = m.Apply(_NOTE, tuple(details), BOOL.unsettled(), unit.span)
            return m.Choose(node, _HOLDS, note, BOOL.unsettled())

        if unit not in self._noting:
            self._noting[unit] = self._unit(unit, noting(unit.body, ()))
        return self._noting[unit]
