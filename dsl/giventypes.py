"""The type of what a `given` holds."""

from __future__ import annotations

from pzlc.dsl import schema
from pzlc.dsl.types import (
    CELL,
    CORNER,
    DIRECTION,
    INT,
    LINK,
    NOTHING,
    SIDE,
    TEXT,
    Type,
    join,
    list_of,
    map_of,
    options_of,
)

_KEYS = {"cells": CELL, "corners": CORNER, "inner-corners": CORNER, "links": LINK, "sides": SIDE}
_NAMED = {"direction": DIRECTION, "compass": DIRECTION, "directions": list_of(DIRECTION)}


def type_of_given(given: schema.Given) -> Type:
    value = _type_of_kind(given.kind)
    if given.block is None:
        if given.optional and value.kind not in ("token", "list"):
            return Type("token", options_of(value), words=value.words)
        return value
    return map_of(_KEYS.get(given.block, list_of(CELL)), value)


def _type_of_kind(kind: schema.Kind) -> Type:
    match kind:
        case schema.Number():
            return INT
        case schema.Word(text):
            return TEXT._replace(words=(text,))
        case schema.Named(name):
            return _NAMED.get(name, TEXT)
        case schema.ListOf(item):
            return list_of(_type_of_kind(item))
        case schema.Record(fields):
            named = tuple((each.name, _type_of_kind(each.kind)) for each in fields if each.name)
            return Type("token", fields=named)
    options = [_type_of_kind(option) for option in kind.options]
    joined = NOTHING
    for option in options:
        joined = join(joined, option) or joined
    words = tuple(word for option in options for word in option.words)
    return joined._replace(words=() if TEXT in options else words)
