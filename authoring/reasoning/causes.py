"""What a deduction can be put down to."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from pzlc.compiler.logic.literals import Lit

Known = Container[int]


class Remark(NamedTuple):
    """What goes wrong on the board, unless a deduction holds.

    Each `{}` of the text is one of the `named` lists of places. `[is|are|would be]` is one of three
    forms: of one place in the first list, of several, and of what is only supposed. `shown` are
    further places to mark. One that `cites` is clear only together with its rule's title.
    """

    text: str
    named: tuple[Sequence[Any], ...] = ()
    shown: Sequence[Any] = ()
    cites: bool = False


class Cause(NamedTuple):
    """`rule` is a rule instance's selector, or 0 for what merely defines a value.

    It may lean on `others`, as a sum does on its cells' being different.
    """

    rule: int
    remark: Remark | None = None
    others: tuple[int, ...] = ()


class Breach(NamedTuple):
    """True literals that a global rule does not allow together."""

    literals: Sequence[Lit]
    remark: Remark


class Watcher(Protocol):
    """A global rule, looking at a board that is partly filled in."""

    def breach(self, known: Known) -> Breach | None:
        """None means only that nothing is plainly wrong yet."""

    def forced(self, known: Known) -> Iterable[Lit]:
        """With no breach so far: literals whose opposites would each make one."""
