"""What a model's rules say about its clues: which tokens a solution allows, and where."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import prod
from typing import Any

from pzlc.compiler.board.data import Fields
from pzlc.compiler.board.places import COMPASS
from pzlc.dsl import model as m
from pzlc.dsl.schema import Bound, Kind, ListOf, Named, Number, OneOf, Record, Word

_OF_KEYS = ("keys", "has key")


def candidates(kind: Kind, measures: Mapping[str, Any], most: int) -> Iterator[Sequence[Any]]:
    """The values that a token may have, an option at a time. `most` bounds an open range."""

    def bound(value: Bound) -> int:
        return value if isinstance(value, int) else prod(measures[name] for name in value)

    match kind:
        case Number(low, high):
            yield range(bound(low), (most if high is None else bound(high)) + 1)
        case Word(text):
            yield [text]
        case Named("direction"):
            yield list(COMPASS.values())
        case OneOf(options):
            for option in options:
                yield from candidates(option, measures, most)
        case Record(fields):
            named = [field for field in fields if field.name]
            parts = [
                [value for values in candidates(field.kind, measures, most) for value in values]
                for field in named
            ]
            names = [field.name or "" for field in named]
            yield [Fields(zip(names, values)) for values in product(*parts)]
        case Named() | ListOf():
            return


def is_separable(model: m.Model, given: m.Binding) -> bool:
    """Whether each clue only adds demands of its own, so that a selector can stand for it.

    So it is if the rules read the given only as `for c in clue`, and inside that only `clue[c]`.
    """
    if any(given in each.uses for each in model.bindings if each.is_unknown):
        return False
    if model.holes and given in model.holes.needs:
        return False
    derived = {each.position for each in model.bindings if given in each.uses}
    tainted = {given.position, *derived}

    def is_given(node: m.Node) -> bool:
        return isinstance(node, m.Slot) and node.position == given.position

    def is_clean(node: Any, own: int | None) -> bool:
        match node:
            case m.Slot(position):
                return position not in tainted
            case m.Lookup(table, m.Slot(position)) if is_given(table):
                return position == own
            case m.Invoke(function) if given in function.uses:
                return False
            case m.Constant():
                return True
        return not isinstance(node, tuple) or all(is_clean(part, own) for part in node)

    def is_demanded_apart(node: m.Node) -> bool:
        match node:
            case m.Statement(body):
                return is_demanded_apart(body)
            case m.AllOf(operands):
                return all(map(is_demanded_apart, operands))
            case m.Loop("all", _, (own,), m.Apply(signature, (table,))) if is_given(table):
                return signature.name == "keys" and is_clean((node.condition, node.body), own)
        return is_clean(node, None)

    return all(is_demanded_apart(rule.body) for rule in model.rules if rule.keyword == "rule")


def reads_tokens(node: Any, given: m.Binding, seen: frozenset[m.Function] = frozenset()) -> bool:
    """Whether code looks at a given's tokens, rather than only at where they are."""
    match node:
        case m.Apply(signature, (*others, m.Slot(given.position))) if signature.name in _OF_KEYS:
            return reads_tokens(tuple(others), given, seen)
        case m.Slot(position):
            return position == given.position
        case m.Invoke(function) if function not in seen:
            return reads_tokens((node.arguments, function.body), given, seen | {function})
        case m.Constant():
            return False
    return isinstance(node, tuple) and any(reads_tokens(part, given, seen) for part in node)
