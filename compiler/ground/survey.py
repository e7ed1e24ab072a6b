"""What the writers of routines need to know of a node before they write it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pzlc.compiler.ground.builtin import Builtin
from pzlc.dsl import model as m
from pzlc.dsl.schema import Given

# What a node's value can change with, beside its local names.
BOARD, DATA, SOLUTION = range(3)


class Summary(NamedTuple):
    """`free` are the local names that it reads, and `size` counts nodes, through calls too.

    It is `costly` if it loops or builds a list, and `loops` if it may do so without bound.
    """

    free: frozenset[m.Slot]
    depends: int
    size: int
    costly: bool
    loops: bool


_PLAIN = Summary(frozenset(), BOARD, 1, False, False)
_RECURSIVE = Summary(frozenset(), SOLUTION, 1, True, True)


def children(node: m.Node) -> Sequence[m.Node]:
    match node:
        case m.Apply() | m.Invoke():
            return node.arguments
        case m.Lookup():
            return node.table, node.key
        case m.AllOf():
            return node.operands
        case m.Items():
            return node.items
        case m.Not():
            return (node.operand,)
        case m.Statement():
            return (node.body,)
        case m.Bind():
            return node.value, node.body
        case m.Choose():
            return node.condition, node.then, node.otherwise
        case m.Loop():
            return [each for each in (node.source, node.condition, node.body) if each is not None]
    return ()


class Survey:
    def __init__(self, model: m.Model) -> None:
        self.top_level = {binding.position: binding for binding in model.bindings}
        self._summaries: dict[int, tuple[Summary, m.Node]] = {}
        self._marks: dict[int, object] = {}

    def of(self, node: m.Node) -> Summary:
        known = self._summaries.get(id(node))
        if known is None:
            # Holding on to the node keeps its id from being used again.
            known = self._summaries[id(node)] = (self._summarize(node), node)
        return known[0]

    def mark(self, node: m.Node) -> object:
        """A key that stands for the node, and is quick to look up."""
        return self._marks.setdefault(id(node), object())

    def _summarize(self, node: m.Node) -> Summary:
        if isinstance(node, m.Slot):
            if binding := self.top_level.get(node.position):
                return _PLAIN._replace(depends=self.depends(binding))
            return _PLAIN._replace(free=frozenset([node]))
        parts = [self.of(child) for child in children(node)]
        bound: Sequence[int] = ()
        if isinstance(node, m.Invoke):
            function = node.function
            inner = _RECURSIVE if function.recursive else self.of(function.body)
            parts.append(inner._replace(free=frozenset()))
        elif isinstance(node, m.Loop):
            bound = (*node.positions, node.member or 0, node.counter or 0)
            parts.append(_PLAIN._replace(costly=True, loops=True))
        elif isinstance(node, m.Bind):
            bound = (node.position,)
        elif isinstance(node, m.Apply):
            parts.append(_of_call(node))
        if not parts:
            return _PLAIN
        free, depends, sizes, costly, loops = zip(*parts)
        names = frozenset(slot for each in free for slot in each if slot.position not in bound)
        return Summary(names, max(depends), 1 + sum(sizes), any(costly), any(loops))

    def depends(self, binding: m.Binding) -> int:
        if binding.needs_solution:
            return SOLUTION
        definition = binding.definition
        return DATA if isinstance(definition, Given | m.Domain) else self.of(definition).depends


def _of_call(node: m.Apply) -> Summary:
    entry = node.signature
    assert isinstance(entry, Builtin)
    is_cheap = entry.free and (entry.inline or entry.known)
    builds = node.type.kind in ("list", "map") and not is_cheap
    depends = BOARD
    if node.type.holds_unknown() or node.type.holds("mark"):
        depends = SOLUTION
    elif entry.random:
        depends = DATA
    return Summary(frozenset(), depends, 0, builds, False)
