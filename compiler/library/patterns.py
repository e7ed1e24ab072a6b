"""The runs in a line: as a rule, and for a short line or ring as a value like any list."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any

from pzlc.compiler.ground.builtin import builtin
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit
from pzlc.compiler.logic.truthtables import tabulated
from pzlc.compiler.logic.unknowns import Number, cases
from pzlc.dsl.diagnostics import InputError, Span

# Every way to set the unknowns is tried.
_MOST_UNKNOWNS = 12


@builtin("runs([bool?], [int]) -> rule", families=("runs",))
def runs(cells: Sequence[Lit], lengths: Sequence[int], method: str | None, span: Span) -> Runs:
    return Runs(cells, _positive(lengths), method=method, span=span)


@builtin("runs([int?], [int], [int]) -> rule", families=("runs",))
def coloured_runs(
    context: Context,
    line: Sequence[Number],
    lengths: Sequence[int],
    colours: Sequence[int],
    method: str | None,
    span: Span,
) -> Runs:
    if len(colours) != len(lengths):
        message = f"each run needs a colour: the lists have {len(lengths)} and {len(colours)} items"
        raise InputError(message)
    colours = [colour for colour, length in zip(colours, lengths) if length]
    if 0 in colours:
        raise InputError("a run cannot have the colour 0, which is the background")
    options = [dict(cases(context.circuit, cell)) for cell in line]
    palette = sorted(set(colours).union(*options) - {0})
    context.spend(len(palette) * len(line) // 4)
    paints = {colour: [cell.get(colour, FALSE) for cell in options] for colour in palette}
    cells = [-cell.get(0, FALSE) for cell in options]
    return Runs(cells, _positive(lengths), colours, paints, method=method, span=span)


def _positive(lengths: Sequence[int]) -> list[int]:
    if min(lengths, default=0) < 0:
        raise InputError("a run cannot have a negative length")
    return [length for length in lengths if length]


def _along(*line: int) -> tuple[int, ...]:
    return tuple(len(list(run)) for value, run in groupby(line) if value == TRUE)


def _round(*ring: int) -> tuple[int, ...]:
    gap = ring.index(FALSE) if FALSE in ring else 0
    return tuple(sorted(_along(*ring[gap:], *ring[:gap])))


def _measure(name: str, lengths: Callable[..., tuple[int, ...]]) -> None:
    @builtin(f"{name}([bool?]) -> [int]?")
    def measured(context: Context, line: Sequence[Lit]) -> Any:
        if context.solved:
            return lengths(*line)
        if sum(literal not in (TRUE, FALSE) for literal in line) > _MOST_UNKNOWNS:
            message = f"`{name}` takes at most {_MOST_UNKNOWNS} unknowns"
            raise InputError(message, hint="for a longer line, use the rule `runs`")
        return tabulated(context.circuit, lengths, line)


_measure("run-lengths", _along)
_measure("ring-lengths", _round)
