"""Types. Each also says whether the puzzle's data settles a value, or only a solution does."""

from __future__ import annotations

from typing import NamedTuple


class Type(NamedTuple):
    """`parts` are a list's item, a map's key and value, a tuple's items, or a token's options.

    A list or tuple that is itself `unknown` is an unknown choice among known ones, while a
    "selection" is a list whose members are unknown. `fields` are those of a token, and `words` the
    only texts that it, or a text, can be. A drawing `draws`, and so does a statement with drawings
    in it. A set that `is_region` is compared as a whole.
    """

    kind: str
    parts: tuple[Type, ...] = ()
    unknown: bool = False
    fields: tuple[tuple[str, Type], ...] = ()
    words: tuple[str, ...] = ()
    draws: bool = False
    is_region: bool = False

    def __str__(self) -> str:
        prefix = "unknown " if self.unknown and self.kind != "rule" else ""
        if self.kind == "list":
            return f"{prefix}list of {self.parts[0]}"
        if self.kind == "selection":
            return f"list of {self.parts[0]} whose members are unknown"
        if self.kind == "map":
            return f"map from {self.parts[0]} to {self.parts[1]}"
        if self.kind == "tuple":
            return f"{prefix}({', '.join(map(str, self.parts))})"
        if self.kind == "token":
            record = [f"({', '.join(name for name, _ in self.fields)})"] if self.fields else []
            return prefix + " | ".join([*record, *map(str, self.parts)])
        return prefix + {"rule": "global rule", "mark": "drawing"}.get(self.kind, self.kind)

    @property
    def item(self) -> Type:
        """A list's item, or a map's value."""
        return self.parts[-1]

    @property
    def is_set(self) -> bool:
        return self.kind == "map" and self.item.kind == "bool"

    def holds_unknown(self) -> bool:
        is_open = self.unknown or self.kind == "selection"
        return is_open or any(part.holds_unknown() for part in self.parts)

    def holds(self, *kinds: str) -> bool:
        return self.kind in kinds or any(part.holds(*kinds) for part in self.parts)

    def weight(self) -> int:
        return 1 + sum(part.weight() for part in self.parts)

    def settled(self) -> Type:
        """The type once a solution is at hand."""
        kind = "list" if self.kind == "selection" else self.kind
        parts = tuple(part.settled() for part in self.parts)
        return self._replace(kind=kind, unknown=False, parts=parts)

    def unsettled(self, unknown: bool = True) -> Type:
        return self._replace(unknown=True) if unknown else self


BOOL, INT, TEXT, DIRECTION = Type("bool"), Type("int"), Type("text"), Type("direction")
CELL, CORNER, LINK, SIDE = Type("cell"), Type("corner"), Type("link"), Type("side")
# A statement that can be demanded but not denied, and one that draws.
RULE, MARK = Type("rule", unknown=True), Type("mark", draws=True)
# The items of an empty list, or a call that has not returned yet: it fits anywhere.
NOTHING = Type("nothing")


def list_of(item: Type) -> Type:
    return Type("list", (item,))


def selection_of(item: Type) -> Type:
    return Type("selection", (item,))


def map_of(key: Type, value: Type) -> Type:
    return Type("map", (key, value))


def region_of(regions: Type) -> Type:
    """The type of one of some regions."""
    return map_of(CELL, BOOL.unsettled(regions.unknown))._replace(is_region=True)


def join(a: Type, b: Type) -> Type | None:
    """The narrowest type that holds the values of both, if there is one."""
    if a == b or b == NOTHING:
        return a
    if a == NOTHING:
        return b
    kinds, unknown = {a.kind, b.kind}, a.unknown or b.unknown
    if kinds <= {"bool", "rule", "mark"}:
        joined = RULE if "rule" in kinds else BOOL.unsettled(unknown)
        return joined._replace(draws=a.draws or b.draws)
    if kinds <= {"int", "text", "direction", "token"} and kinds not in ({"int"}, {"text"}):
        options = [part for each in (a, b) for part in options_of(each)]
        fields = tuple(dict(a.fields + b.fields).items())
        distinct = tuple(dict.fromkeys(options))
        if len(distinct) == 1 and not fields:
            return distinct[0].unsettled(unknown)
        return Type("token", distinct, unknown, fields)
    if len(kinds) > 1 or len(a.parts) != len(b.parts):
        return None
    parts = [join(x, y) for x, y in zip(a.parts, b.parts)]
    if None in parts:
        return None
    joined = Type(a.kind, tuple(part for part in parts if part), unknown)
    return None if unknown and any(part.holds_unknown() for part in joined.parts) else joined


def options_of(of: Type) -> tuple[Type, ...]:
    return of.parts if of.kind == "token" else (Type(of.kind),)
