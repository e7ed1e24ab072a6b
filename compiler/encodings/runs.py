"""A line of n cells has k runs of given lengths. Its slack s is how far each run can slide."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, repeat

from pzlc.compiler.encodings.amo import sequential
from pzlc.compiler.encodings.enumeration import enumeration
from pzlc.compiler.encodings.formula import Encoding, Formula, LineRole
from pzlc.compiler.encodings.linesolving import solve_lines
from pzlc.compiler.ground.graphs import Runs
from pzlc.compiler.logic.literals import FALSE, TRUE, Lit


def _slack(rule: Runs) -> int:
    return len(rule.cells) + 1 - sum([length + gap for length, _, gap in rule.runs()])


def _placed(rule: Runs) -> Iterator[tuple[int, int, int]]:
    """Each run's earliest start, its length and its colour."""
    start = 0
    for length, colour, gap in rule.runs():
        yield start, length, colour
        start += length + gap


def order(formula: Formula, rule: Runs, slack: int) -> None:
    """A variable for "this run starts here or later". ks variables, about 4ks + n clauses."""
    layers, clauses = rule.layers(), formula.clauses
    formula.reserve(4 * len(rule.lengths) * slack, "shorten the line")
    lacking = {colour: [-cell for cell in cells] for colour, cells in layers.items()}
    # For each colour, where its latest run ends at the earliest, and "it has not ended by here".
    latest: dict[int, tuple[int, Sequence[Lit]]] = dict.fromkeys(layers, (0, ()))
    previous: Sequence[Lit] = ()
    for start, length, colour in _placed(rule):
        # `slid[p]` says that the run has slid more than p cells.
        slid = formula.variables(slack)
        formula.roles.append(LineRole(slid, len(formula.lines), length))
        stayed, past = [-each for each in slid], [FALSE] * length
        clauses += zip(stayed[1:], slid)
        clauses += zip([-each for each in previous], slid)
        # A cell has the colour if the run has started by it, and not yet ended.
        clauses += zip([*slid, *past], past + stayed, layers[colour][start:])
        # It lacks it if the colour's run before has ended, and this one has not started.
        end, unended = latest[colour]
        started = [FALSE] * (start - end) + stayed
        clauses += zip(chain(unended, repeat(FALSE)), started, lacking[colour][end:])
        previous, latest[colour] = slid, (start + length, slid)
    for colour, (end, unended) in latest.items():
        clauses += zip(chain(unended, repeat(FALSE)), lacking[colour][end:])


def block(formula: Formula, rule: Runs, slack: int) -> None:
    """Arslani: a variable for each run at each start. 2ks variables, about ks²/2 + ns clauses."""
    advice, layers = "use --runs order", rule.layers()
    formula.reserve(sum((slack + 1) * (slack // 2 + length + 3) for length in rule.lengths), advice)
    covering = {colour: [list[Lit]() for _ in rule.cells] for colour in layers}
    previous: Sequence[Lit] = ()
    for start, length, colour in _placed(rule):
        starts = formula.variables(slack + 1)
        formula.roles.append(LineRole(starts, len(formula.lines), length))
        formula.clauses.append(list(starts))
        sequential(formula, starts)
        formula.clauses += [(-a, -b) for slid, a in enumerate(previous) for b in starts[:slid]]
        for first, variable in enumerate(starts, start):
            for position in range(first, first + length):
                covering[colour][position].append(variable)
        previous = starts
    for colour, cells in layers.items():
        for cell, variables in zip(cells, covering[colour]):
            formula.clauses += [(-cell, *variables), *[(-each, cell) for each in variables]]


def automaton(formula: Formula, rule: Runs, slack: int) -> None:
    """The line as a regular language, unrolled (Pesant; Quimper and Walsh). ns variables, 4ns."""
    # State (q, c) has read q cells of the tightest pattern, which is padded with a white at each
    # end, and last a cell of colour c. Between two colours it may wait on whites.
    pattern = [0]
    for length, colour, gap in rule.runs():
        pattern += [colour] * length + [0] * gap
    colours = [
        (own, 0) if own and following not in (0, own) else (own,)
        for own, following in zip(pattern, [*pattern[1:], 0])
    ]
    formula.reserve(4 * len(pattern) * (slack + 1), "use --runs order")
    layers = {colour: [*cells, FALSE] for colour, cells in rule.layers().items()}
    layers[0] = [*[-cell for cell in rule.cells], TRUE]
    before = {(0, 0): TRUE}
    for read in range(len(rule.cells) + 1):
        reach = range(max(read + 1 - slack, 0), min(read + 2, len(pattern)))
        states = [(q, colour) for q in reach for colour in colours[q]]
        variables = formula.variables(len(states))
        formula.roles.append(LineRole(variables, len(formula.lines), 0))
        after = dict(zip(states, variables))
        sources: dict[tuple[int, int], list[Lit]] = {state: [] for state in states}
        for (q, _), was in before.items():
            onward = (q + 1, pattern[min(q + 1, len(pattern) - 1)])
            moves = [each for each in (onward, (q, 0)) if each in after]
            formula.clauses.append([-was, *[after[move] for move in moves]])
            for move in moves:
                sources[move].append(was)
        for state, now in after.items():
            formula.clauses += [(-now, *sources[state]), (-now, layers[state[1]][read])]
        for colour, cells in layers.items():
            formula.clauses.append([-cells[read], *[after[s] for s in states if s[1] == colour]])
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
