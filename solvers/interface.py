"""What pzlc asks of a SAT solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol

from pzlc.compiler.encodings.formula import LineRole
from pzlc.dsl.limits import Deadline


class SolverSetup(NamedTuple):
    """The user's choice of solver, and what the compiler knows that a solver could use.

    `roles` are the variables of `runs` rules. `trace` takes a line of text; `name` names a literal.
    `variables` is how many to make room for. `is_brief` says that few solutions are wanted.
    """

    solver: str = "auto"
    seed: int | None = None
    heuristic: str | None = None
    restarts: str | None = None
    trace: Callable[[str], None] | None = None
    name: Callable[[int], str] = str
    roles: Sequence[LineRole] = ()
    variables: int = 0
    is_brief: bool = False


class Backend(Protocol):
    """An incremental solver. Variables' numbers may have gaps.

    A clause may be empty, repeat a literal, or hold a literal and its negation. It belongs to the
    caller, and is never changed.
    """

    def add(self, clauses: Iterable[Sequence[int]]) -> None: ...

    def solve(self, assumptions: Sequence[int], deadline: Deadline) -> list[int] | None:
        """A literal for each variable from 1 to the highest seen, or None if there is no model.

        Raises `TimeLimitError` or `KeyboardInterrupt` within a second of their cause.
        """

    def core(self) -> list[int]:
        """After None: assumptions that cannot hold together; at worst all of them."""

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these values first. A solver may ignore this."""

    def counters(self) -> dict[str, int]:
        """Totals of `decisions`, `propagations`, `conflicts` and `restarts`, where known."""

    def close(self) -> None: ...
