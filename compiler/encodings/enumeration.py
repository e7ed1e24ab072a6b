"""Arslani's sequence enumeration: a variable for every way to shade a line."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from math import comb

from pzlc.compiler.encodings.amo import sequential
from pzlc.compiler.encodings.formula import Formula, LineRole
from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.literals import Lit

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
    for variable, literals in zip(variables, ways):
        formula.clauses += [(-variable, literal) for literal in literals]
        formula.reserve(0)


def _in_full(rule: Runs) -> int:
    taken = sum([length + gap - 1 for length, _, gap in rule.runs()])
    return comb(max(len(rule.cells) + 1 - taken, 0), len(rule.lengths))


def _plan(formula: Formula) -> set[Lit]:
    """The literals that the first direction forces. Refuses now if all the lines are too much."""
    shared, key = formula.circuit.shared, ("enumeration", len(formula.unconditional))
    if key not in shared:
        lines = [each for each in formula.unconditional if isinstance(each, Runs)]
        rows = [line for line in lines if _is_across(line)]
        columns = [line for line in lines if not _is_across(line)]
        first = {"rows": rows, "columns": columns}.get(formula.choices.runs_direction)
        if first is None:
            first = min(rows, columns, key=lambda group: sum(map(_in_full, group)))
        shared[key] = {literal for line in first for literal in _forced(line)}
        clauses = sum(_Ways(line, shared[key]).total * (len(line.cells) + 3) for line in lines)
        formula.reserve(clauses, _ADVICE)
    forced: set[Lit] = shared[key]
    return forced


def _is_across(line: Runs) -> bool:
    """Unknowns are numbered in reading order, so those of a row follow one another."""
    strides = (1, len(line.paints or ()) + 1)
    return any(abs(a - b) in strides for a, b in zip(line.cells, line.cells[1:]))


def _forced(line: Runs) -> Iterator[Lit]:
    """What all of a line's ways share: where a run overlaps itself, and gaps that cannot move."""
    runs, layers = line.runs(), line.layers()
    starts = [0, *accumulate(length + gap for length, _, gap in runs)]
    slack = len(line.cells) + 1 - starts[-1]
    shaded = {p: c for at, (n, c, _) in zip(starts, runs) for p in range(at + slack, at + n)}
    for position, cell in enumerate(line.cells):
        if position in shaded or slack == 0 or not runs:
            yield cell if position in shaded else -cell
            for colour, cells in layers.items():
                yield cells[position] if shaded.get(position) == colour else -cells[position]


class _Ways:
    """The ways to shade a line that agree with some literals, each as a literal for every cell."""

    def __init__(self, line: Runs, forced: set[Lit]) -> None:
        self._runs, self._layers = line.runs(), line.layers()
        self._can_paint = {
            colour: [-cell not in forced for cell in cells] + [False]
            for colour, cells in self._layers.items()
        }
        self._whites = [-cell for cell in line.cells]
        # One more white cell gives the last run its gap too.
        self._can_clear = [cell not in forced for cell in line.cells] + [True]
        self._size = size = len(line.cells) + 1
        self._completions = {(len(line.lengths), size): 1}
        for position in range(size - 1, -1, -1):
            for placed in range(len(line.lengths) + 1):
                moves = self._moves(placed, position)
                if total := sum(self._completions[state] for state, _ in moves):
                    self._completions[placed, position] = total
        self.total = self._completions.get((0, 0), 0)

    def _moves(self, placed: int, position: int) -> Iterator[tuple[tuple[int, int], list[Lit]]]:
        if self._can_clear[position] and (placed, position + 1) in self._completions:
            yield (placed, position + 1), self._whites[position : position + 1]
        if placed < len(self._runs):
            length, colour, gap = self._runs[placed]
            end = position + length
            state = (placed + 1, end + gap)
            can_end = state in self._completions and (not gap or self._can_clear[end])
            if can_end and all(self._can_paint[colour][position:end]):
                yield state, [*self._layers[colour][position:end], *self._whites[end : end + gap]]

    def __iter__(self) -> Iterator[list[Lit]]:
        waiting: list[tuple[tuple[int, int], list[Lit]]] = [((0, 0), [])]
        while waiting:
            (placed, position), way = waiting.pop()
            if position == self._size:
                yield way
            else:
                waiting += [(state, way + more) for state, more in self._moves(placed, position)]
