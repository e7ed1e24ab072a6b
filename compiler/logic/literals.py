"""Literals: a variable's number, negative for its negation. Variable 1 is always true.

So a truth value that the data settles is a literal too, and the same code serves both.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:

    class Lit(int):
        """To the type checker a literal is no number. At run time it is a plain `int`."""

        def __neg__(self) -> Lit: ...

        def __abs__(self) -> Lit: ...

        def __mul__(self, sign: int) -> Lit: ...

else:
    Lit = int

TRUE = Lit(1)
FALSE = Lit(-1)

Clause = Sequence[Lit]
# Literals that excuse a demand: it must hold unless one of them is true.
Guard = tuple[Lit, ...]
