"""The constraints that are more than a clause, each with its plain definition.

Their arguments are literals. `holds` needs every one to be true or false, and shares nothing with
the encodings: solutions are checked with it. `words` states the constraint for people.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from pzlc.compiler.logic.literals import TRUE, Lit
from pzlc.dsl.diagnostics import Span

Namer = Callable[[Lit], str]


def listed(literals: Iterable[Lit], name: Namer) -> str:
    return f"[{', '.join(map(name, literals))}]"


@dataclass(frozen=True, slots=True, kw_only=True, eq=False, repr=False)
class Constraint:
    """`family` names the table of encodings; `method` is the model's own choice among them."""

    family: ClassVar[str]
    method: str | None = None
    span: Span | None = None

    def holds(self) -> bool:
        raise NotImplementedError

    def words(self, name: Namer) -> str:
        raise NotImplementedError


class Cardinality(Constraint):
    """From `low` to `high` of the literals are true. A literal may be repeated."""

    family: ClassVar[str] = "card"
    __slots__ = ("high", "literals", "low")
    # These are made by the thousand, and a frozen one takes four times as long to make.
    __setattr__, __delattr__ = object.__setattr__, object.__delattr__

    def __init__(
        self,
        literals: Sequence[Lit],
        low: int,
        high: int,
        method: str | None = None,
        span: Span | None = None,
    ) -> None:
        self.literals, self.low, self.high = literals, low, high
        self.method, self.span = method, span  # type: ignore[misc]

    def holds(self) -> bool:
        return self.low <= self.literals.count(TRUE) <= self.high

    def words(self, name: Namer) -> str:
        low, high = self.low, self.high
        amount = (
            f"exactly {low}"
            if low == high
            else f"at most {high}"
            if not low
            else f"{low} to {high}"
        )
        if low < high == len(self.literals):
            amount = f"at least {low}"
        return f"{amount} of {listed(self.literals, name)}"


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Together(Constraint):
    """All the parts hold."""

    family: ClassVar[str] = ""
    parts: Sequence[Constraint]

    def holds(self) -> bool:
        return all(part.holds() for part in self.parts)

    def words(self, name: Namer) -> str:
        return ", and ".join(part.words(name) for part in self.parts)
