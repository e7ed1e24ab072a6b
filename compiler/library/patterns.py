"""The runs in a short line or ring, as a value that can be compared like any list."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.compiler.logic.unknowns import lift, truth_cases
from pzlc.dsl.diagnostics import InputError

# Every way to set the unknowns is tried.
_MOST_UNKNOWNS = 12


def _along(*line: int) -> tuple[int, ...]:
    return tuple(len(list(run)) for value, run in groupby(line) if value == TRUE)


def _round(*ring: int) -> tuple[int, ...]:
    gap = ring.index(FALSE) if FALSE in ring else 0
    return tuple(sorted(_along(*ring[gap:], *ring[:gap])))


def _measure(name: str, lengths: Callable[..., tuple[int, ...]]) -> None:
    @builtin(f"{name}([bool?]) -> [int]?")
    def measured(context: Context, line: Sequence[int]) -> Any:
        if context.solved:
            return lengths(*line)
        if sum(literal not in (TRUE, FALSE) for literal in line) > _MOST_UNKNOWNS:
            message = f"`{name}` takes at most {_MOST_UNKNOWNS} unknowns"
            raise InputError(message, hint="for a longer line, use the rule `runs`")
        return lift(context.circuit, lengths, [truth_cases(literal) for literal in line], False)


_measure("run-lengths", _along)
_measure("ring-lengths", _round)
