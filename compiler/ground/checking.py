"""The last stage: the rules are run on a solver's solution before anyone sees it."""

from __future__ import annotations

from collections.abc import Iterable

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import Tables
from pzlc.dsl import model as m
from pzlc.dsl.diagnostics import InternalError


def broken_rule(instance: Instance, solved: Context, rules: Iterable[m.Unit]) -> m.Unit | None:
    return next((rule for rule in rules if not instance.holds(rule, solved)), None)


def checked(instance: Instance, solution: Tables) -> Context:
    """The solution as a context in which everything is known."""
    solved = instance.context(solution)
    if any(None in table.values() for table in solution.values()):
        raise bug("leaves an unknown without a value", instance.model.unknowns[0])
    if rule := broken_rule(instance, solved, instance.rules):
        raise bug(f"breaks the rule `{rule.title}`", rule)
    return solved


def bug(fault: str, culprit: m.Unit | m.Binding) -> InternalError:
    return InternalError(
        f"the solver's answer {fault}, so it is withheld",
        culprit.span,
        "this is a bug in pzlc, not in your puzzle; please report it",
    )
