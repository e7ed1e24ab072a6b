"""A line of n cells has k runs of given lengths. Its slack s is how far each run can slide."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from itertools import accumulate

from pzlc.compiler.encodings.amo import sequential
from pzlc.compiler.encodings.enumeration import enumeration
from pzlc.compiler.encodings.formula import Encoding, Formula, LineRole
from pzlc.compiler.encodings.linesolving import solve_lines
from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.literals import FALSE, TRUE


def _slack(rule: Runs) -> int:
    return len(rule.cells) - sum(rule.lengths) - len(rule.lengths) + 1


def _earliest(rule: Runs) -> list[int]:
    return [0, *accumulate(length + 1 for length in rule.lengths)][:-1]


def order(formula: Formula, rule: Runs, slack: int) -> None:
    """A variable for "this run starts here or later". ks variables, about 4ks + n clauses."""
    cells, clauses = rule.cells, formula.clauses
    formula.reserve(4 * len(rule.lengths) * slack, "shorten the line")
    # `later[p]` says that the run has slid p cells or more.
    previous: list[int] = []
    end = 0
    for start, length in zip(_earliest(rule), rule.lengths):
        slid = formula.variables(slack)
        formula.roles.append(LineRole(slid, len(formula.lines), length))
        later, not_later = [TRUE, *slid, FALSE], [FALSE, *[-each for each in slid], TRUE]
        clauses += zip(not_later[2:-1], slid)
        clauses += zip([-each for each in previous[1:-1]], slid)
        # A cell is shaded if the run has started by it, and not yet ended.
        clauses += zip(
            later[1:-1] + [FALSE] * length, [FALSE] * length + not_later[1:-1], cells[start:]
        )
        # It is white if the run before has ended, and this one has not started.
        if start:
            clauses += zip(previous[1:], not_later, [-cell for cell in cells[end:]])
        else:
            clauses += zip(not_later[1:-1], [-cell for cell in cells])
        previous, end = later, start + length
    clauses += zip(previous[1:], [-cell for cell in cells[end:]])


def block(formula: Formula, rule: Runs, slack: int) -> None:
    """Arslani: a variable for each run at each start. 2ks variables, about ks²/2 + ns clauses."""
    advice = "use --runs order"
    formula.reserve(sum((slack + 1) * (slack // 2 + length + 3) for length in rule.lengths), advice)
    covering: list[list[int]] = [[] for _ in rule.cells]
    previous = range(0)
    for start, length in zip(_earliest(rule), rule.lengths):
        starts = formula.variables(slack + 1)
        formula.roles.append(LineRole(starts, len(formula.lines), length))
        formula.clauses.append(list(starts))
        sequential(formula, starts)
        formula.clauses += [(-a, -b) for slid, a in enumerate(previous) for b in starts[:slid]]
        for first, variable in enumerate(starts, start):
            for position in range(first, first + length):
                covering[position].append(variable)
        previous = starts
    for cell, variables in zip(rule.cells, covering):
        formula.clauses += [(-cell, *variables), *[(-variable, cell) for variable in variables]]


def automaton(formula: Formula, rule: Runs, slack: int) -> None:
    """The line as a regular language, unrolled (Pesant; Quimper and Walsh). ns variables, 4ns."""
    # State q has read q cells of the tightest pattern, which is padded with a white at each end.
    shaded = [False, *[bit for length in rule.lengths for bit in [True] * length + [False]]]
    formula.reserve(4 * len(shaded) * (slack + 1), "use --runs order")
    before = {0: TRUE}
    for read, cell in enumerate([*rule.cells, FALSE], 1):
        states = range(max(read - slack, 0), min(read, len(shaded) - 1) + 1)
        variables = formula.variables(len(states))
        formula.roles.append(LineRole(variables, len(formula.lines), 0))
        after = dict(zip(states, variables))
        for state, now in after.items():
            stayed = FALSE if shaded[state] else before.get(state, FALSE)
            formula.clauses.append((-now, before.get(state - 1, FALSE), stayed))
            formula.clauses.append((-now, cell if shaded[state] else -cell))
        for state, was in before.items():
            stays = FALSE if shaded[state] else after.get(state, FALSE)
            formula.clauses.append((-was, after.get(state + 1, FALSE), stays))
        for colour, literal in ((True, cell), (False, -cell)):
            formula.clauses.append([-literal, *[after[q] for q in after if shaded[q] == colour]])
        before = after


def _line(method: Callable[[Formula, Runs, int], None], formula: Formula, rule: Runs) -> None:
    slack = _slack(rule)
    if not rule.lengths:
        formula.clauses += [(-cell,) for cell in rule.cells]
    elif slack < 0:
        formula.clauses.append(())
    else:
        method(formula, rule, slack)
        formula.lines.append(rule.cells)


def auto(formula: Formula, rule: Runs) -> None:
    """`order`, for the lines that solving them one at a time leaves open."""
    shared, key = formula.circuit.shared, ("solved lines", len(formula.unconditional))
    if key not in shared:
        lines = [each for each in formula.unconditional if isinstance(each, Runs)]
        # A formula for an outside solver keeps its lines, and leaves the solving to that.
        fitting = [] if formula.choices.complete else [each for each in lines if _slack(each) >= 0]
        shared[key] = solve_lines(formula.circuit, fitting)
    if rule not in shared[key] and not formula.circuit.contradicted:
        _line(order, formula, rule)


METHODS: Mapping[str, Encoding] = {
    "auto": auto,
    "enumeration": partial(_line, enumeration),
    "block": partial(_line, block),
    "order": partial(_line, order),
    "automaton": partial(_line, automaton),
}
