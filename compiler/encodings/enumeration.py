"""Arslani's sequence enumeration: a variable for every way to shade a line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb

from pzlc.compiler.encodings.amo import sequential
from pzlc.compiler.encodings.formula import Formula, LineRole
from pzlc.compiler.ground.graphs import Runs

_ADVICE = "use --runs order"


def enumeration(formula: Formula, rule: Runs, slack: int) -> None:
    """With w = C(s+k, k) ways: 2w variables and w(n+3) clauses.

    The lines of one direction are taken in full. Those that cross them keep only the ways that
    agree with what the first force.
    """
    forced = _plan(formula)
    ways = _Ways(rule, forced)
    formula.reserve(ways.total * (len(rule.cells) + 3), _ADVICE)
    variables = formula.variables(ways.total)
    formula.roles.append(LineRole(variables, len(formula.lines), 0))
    formula.clauses.append(list(variables))
    sequential(formula, variables)
    for variable, signs in zip(variables, ways):
        formula.clauses += [(-variable, cell * sign) for cell, sign in zip(rule.cells, signs)]
        formula.reserve(0)


def _in_full(rule: Runs) -> int:
    return comb(max(len(rule.cells) - sum(rule.lengths) + 1, 0), len(rule.lengths))


def _plan(formula: Formula) -> set[int]:
    """The literals that the first direction forces. Refuses now if all the lines are too much."""
    shared, key = formula.circuit.shared, ("enumeration", len(formula.unconditional))
    if key not in shared:
        lines = [each for each in formula.unconditional if isinstance(each, Runs)]
        rows = [line for line in lines if _is_across(line.cells)]
        columns = [line for line in lines if not _is_across(line.cells)]
        first = {"rows": rows, "columns": columns}.get(formula.choices.runs_direction)
        if first is None:
            first = min(rows, columns, key=lambda group: sum(map(_in_full, group)))
        shared[key] = {literal for line in first for literal in _forced(line)}
        clauses = sum(_Ways(line, shared[key]).total * (len(line.cells) + 3) for line in lines)
        formula.reserve(clauses, _ADVICE)
    forced: set[int] = shared[key]
    return forced


def _is_across(cells: Sequence[int]) -> bool:
    """Unknowns are numbered in reading order, so those of a row follow one another."""
    return any(abs(a - b) == 1 for a, b in zip(cells, cells[1:]))


def _forced(line: Runs) -> Iterator[int]:
    """What all of a line's ways share: where a run overlaps itself, and gaps that cannot move."""
    starts = [0, *accumulate(length + 1 for length in line.lengths)]
    slack = len(line.cells) + 1 - starts[-1]
    shaded = {p for at, n in zip(starts, line.lengths) for p in range(at + slack, at + n)}
    for position, cell in enumerate(line.cells):
        if position in shaded or slack == 0 or not line.lengths:
            yield cell if position in shaded else -cell


class _Ways:
    """The ways to shade a line that agree with some literals, each as a sign for every cell."""

    def __init__(self, line: Runs, forced: set[int]) -> None:
        self._lengths = line.lengths
        # One more white cell gives the last run its gap too.
        self._can_shade = [-cell not in forced for cell in line.cells] + [False]
        self._can_clear = [cell not in forced for cell in line.cells] + [True]
        self._size = size = len(line.cells) + 1
        self._completions = {(len(line.lengths), size): 1}
        for position in range(size - 1, -1, -1):
            for placed in range(len(line.lengths) + 1):
                moves = self._moves(placed, position)
                if total := sum(self._completions[state] for state, _ in moves):
                    self._completions[placed, position] = total
        self.total = self._completions.get((0, 0), 0)

    def _moves(self, placed: int, position: int) -> Iterator[tuple[tuple[int, int], list[int]]]:
        if self._can_clear[position] and (placed, position + 1) in self._completions:
            yield (placed, position + 1), [-1]
        if placed < len(self._lengths):
            end = position + self._lengths[placed]
            state = (placed + 1, end + 1)
            can_end = state in self._completions and self._can_clear[end]
            if can_end and all(self._can_shade[position:end]):
                yield state, [1] * (end - position) + [-1]

    def __iter__(self) -> Iterator[list[int]]:
        waiting: list[tuple[tuple[int, int], list[int]]] = [((0, 0), [])]
        while waiting:
            (placed, position), signs = waiting.pop()
            if position == self._size:
                yield signs
            else:
                waiting += [(state, signs + more) for state, more in self._moves(placed, position)]
