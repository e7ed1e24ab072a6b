"""From a puzzle to its complete formula, and from an outside solver's model back to a solution."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing

from pzlc.compiler.encodings.encoder import Encoder
from pzlc.compiler.ground.checking import broken_rule
from pzlc.compiler.ground.grounding import declare, ground
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import cost_of, penalties_of, sign_of
from pzlc.compiler.ground.tables import named_literals, read_solution
from pzlc.compiler.ground.unrolling import Unrolling
from pzlc.compiler.logic.circuit import Circuit
from pzlc.compiler.logic.comparisons import HUGE, require_within
from pzlc.compiler.logic.literals import Lit
from pzlc.compiler.logic.unknowns import Number
from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.cnf import Cnf, Legend, Origin, complete_cnf
from pzlc.formats.gridtext import write_grid
from pzlc.solvers.engine import States
from pzlc.solvers.options import Options, choices_of
from pzlc.solvers.refinement import CircuitSolver

_WRONG_OUTPUT = "is it the output for this very file, and whole?"


def _unrolled(instance: Instance, steps: int) -> Unrolling:
    instance.limits.enforce("cells", steps, advice="ask for fewer steps")
    plan = Unrolling(instance)
    for _ in range(steps):
        plan.extend()
        plan.context.spend(len(instance.board.cells))
    return plan


def grounded(instance: Instance, steps: int | None) -> tuple[Circuit, Iterable[tuple[str, Lit]]]:
    """What the rules demand, and the names of the unknowns' literals."""
    return _with_cost(instance, steps)[:2]


def _with_cost(
    instance: Instance, steps: int | None
) -> tuple[Circuit, Iterable[tuple[str, Lit]], Number | None]:
    model = instance.model
    if steps is not None and not model.has_steps:
        raise InputError("this model has no steps", hint="leave out --steps")
    if steps is not None:
        plan = _unrolled(instance, steps)
        plan.join()
        plan.context.circuit.settle()
        return plan.context.circuit, plan.named_literals(), None
    if model.has_steps:
        raise InputError("a formula holds plans of one length", hint="give it with --steps N")
    context = ground(instance).context
    cost = cost_of(instance, model.objective, context) if model.objective else None
    return context.circuit, named_literals(model, context), cost


@collector_paused()
def compile_instance(
    instance: Instance, options: Options, steps: int | None, as_good_as: int | None = None
) -> tuple[Cnf, Encoder]:
    """With an objective, the formula has soft literals, or else a value that it must match."""
    circuit, named, cost = _with_cost(instance, steps)
    objective, penalties = instance.model.objective, None
    if objective and cost is not None:
        if as_good_as is None:
            penalties = penalties_of(circuit, cost).weights
        else:
            require_within(circuit, cost, -HUGE, sign_of(objective) * as_good_as, ())
    origin = Origin(instance.model.sources, write_grid(instance.data, instance.model.givens), steps)
    compiled = complete_cnf(circuit, choices_of(options, complete=True), named, origin, penalties)
    if circuit.hazards:
        with closing(CircuitSolver(grounded(instance, steps)[0], Options())) as solver:
            solver.refuse_hazards()
    return compiled


def decode_model(instance: Instance, legend: Legend, model: Sequence[int]) -> States:
    """The solution that a model stands for, checked by the rules. Unlisted variables are false."""
    positive = {literal for literal in model if literal > 0}
    holding = {name for name, each in legend.names.items() if (abs(each) in positive) == (each > 0)}
    holding.update(legend.facts)

    def true(named: Iterable[tuple[str, Lit]]) -> set[Lit]:
        return {literal for name, literal in named if name in holding}

    context = instance.context()
    if not declare(instance, context):
        raise InputError(
            "this puzzle has no solution, yet the solver gives one", hint=_WRONG_OUTPUT
        )
    if legend.origin.steps is None:
        plan, states = (
            None,
            [read_solution(instance.model, context, true(named_literals(instance.model, context)))],
        )
    else:
        plan = _unrolled(instance, legend.origin.steps)
        states = plan.read(true(plan.named_literals()))
    if any(None in table.values() for state in states for table in state.values()):
        raise InputError(
            "the solver's output leaves an unknown without a value", hint=_WRONG_OUTPUT
        )
    if plan is None:
        solved = [instance.context(states[0])]
        broken = broken_rule(instance, solved[0], instance.rules)
    else:
        solved, broken = plan.replay(states)
    if broken:
        message = f"the solver's output breaks the rule `{broken.title}`"
        raise InputError(message, broken.span, _WRONG_OUTPUT)
    return solved
