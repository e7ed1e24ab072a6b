"""Which items count, where several files name the same thing.

A file replaces what the files that it uses declare under the same name. Two files of which neither
uses the other cannot replace each other: their rules add up, and anything else must agree.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass
from pathlib import PurePath
from typing import TypeVar

from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Source, Span

_Item = TypeVar("_Item", bound=s.Item)


class Family:
    """A file and all that it uses, each after those that it uses."""

    def __init__(self, files: Sequence[s.File]) -> None:
        self._used: dict[Source, set[Source]] = {}
        called: dict[str, list[Source]] = {}
        for file in files:
            used = self._used[file.source] = set()
            for item in file.items:
                if isinstance(item, s.Use):
                    for source in called.get(_stem(item.name), ()):
                        used |= {source, *self._used[source]}
            others = [
                name for item in file.items if isinstance(item, s.Heading) for name in item.names
            ]
            others += [
                str(name.value)
                for item in file.items
                if isinstance(item, s.LinkFormat)
                for name in item.names
            ]
            for name in {_stem(file.source.name), *others}:
                called.setdefault(name, []).append(file.source)
        self._used[files[-1].source] = {file.source for file in files[:-1]}

    def standing(self, items: Sequence[_Item], name: Callable[[_Item], Hashable]) -> list[_Item]:
        """The items that no later file replaces. One whose name is None is never replaced."""
        replaced: dict[Hashable, set[Source]] = {}
        for item in items:
            replaced.setdefault(name(item), set()).update(self._used[item.span.source])
        return [
            item
            for item in items
            if name(item) is None or item.span.source not in replaced[name(item)]
        ]

    def refuse_rivals(self, items: Sequence[_Item], name: Callable[[_Item], str]) -> None:
        first: dict[str, _Item] = {}
        for item in self.standing(items, name):
            rival = first.setdefault(name(item), item)
            if rival.span.source != item.span.source and _bare(rival) != _bare(item):
                raise InputError(
                    f"`{name(item)}` is declared in two used files, and they differ",
                    item.span,
                    f"the other is at {rival.span}; rename one, or declare it in your own file",
                )


def _stem(name: str) -> str:
    return PurePath(name).name.removesuffix(".pzl").lower()


def _bare(node: object) -> object:
    """A piece of syntax without its places in the text."""
    if is_dataclass(node):
        return type(node), [_bare(getattr(node, field.name)) for field in fields(node)]
    if isinstance(node, tuple):
        return None if isinstance(node, Span) else (type(node), [*map(_bare, node)])
    return node
