"""From a puzzle to its complete formula, and from an outside solver's model back to a solution."""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.compiler.encoder import Encoder
from pzlc.compiler.instance import Instance
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.cnf import Cnf, Legend, Origin, complete_cnf
from pzlc.formats.gridtext import write_grid
from pzlc.solvers.engine import States
from pzlc.solvers.options import Options, choices_of


def compile_instance(
    instance: Instance, options: Options, steps: int | None
) -> tuple[Cnf, Encoder]:
    model = instance.model
    if steps is not None and not model.has_steps:
        raise InputError("this model has no steps", hint="leave out --steps")
    context = instance.ground()
    origin = Origin(model.sources, write_grid(instance.data, model.givens), steps)
    choices = choices_of(options, complete=True)
    return complete_cnf(context.circuit, choices, instance.named_literals(context), origin)


def decode_model(instance: Instance, legend: Legend, model: Sequence[int]) -> States:
    """The solution that a model stands for, checked by the rules. Unlisted variables are false."""
    positive = {literal for literal in model if literal > 0}
    holding = {
        name
        for name, literal in legend.names.items()
        if (abs(literal) in positive) == (literal > 0)
    }
    holding.update(legend.facts)
    context = instance.context()
    has_values = instance.declare(context)
    true = {literal for name, literal in instance.named_literals(context) if name in holding}
    solution = instance.read(context, true) if has_values else {}
    hint = "is it the output for this very file, and whole?"
    if not has_values or any(None in table.values() for table in solution.values()):
        raise InputError("the solver's output leaves an unknown without a value", hint=hint)
    solved = instance.context(solution)
    if rule := instance.broken_rule(solved, instance.rules):
        raise InputError(f"the solver's output breaks the rule `{rule.title}`", rule.span, hint)
    return [solved]
