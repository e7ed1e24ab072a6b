"""Picks the engine for a puzzle."""

from __future__ import annotations

import time

from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.grounding import ground
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.partitions import Tiling
from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import InputError
from pzlc.solvers.backends import solver_name
from pzlc.solvers.engine import Engine
from pzlc.solvers.options import Options
from pzlc.solvers.search import Search


def open_engine(instance: Instance, options: Options, wanted: int | None = None) -> Engine:
    """`wanted` is the most solutions that will be asked for, if that is known."""
    if instance.model.has_steps:
        from pzlc.solvers.planner import Planner

        return Planner(instance, options)
    start = time.perf_counter()
    with collector_paused():
        grounded = ground(instance).context
    tilings = [
        rule
        for section in grounded.circuit.sections
        for rule, guard in section.constraints
        if type(rule) is Tiling and not guard
    ]
    notes = _refutations(tilings)
    if notes:
        grounded.circuit.add(())
    seconds = time.perf_counter() - start
    engine = _engine(instance, grounded, options, bool(tilings), wanted)
    engine.stages = {"ground": seconds + engine.stages.pop("ground", 0.0), **engine.stages}
    engine.notes += notes
    return engine


def _refutations(tilings: list[Tiling]) -> list[str]:
    if not tilings:
        return []
    from pzlc.compiler.encodings.colouring import refutation

    return [reason for reason in map(refutation, tilings) if reason]


def _engine(
    instance: Instance, grounded: Context, options: Options, has_tiling: bool, wanted: int | None
) -> Engine:
    solver = solver_name(options.solver)
    if objective := instance.model.objective:
        from pzlc.solvers.optimization import Optimizer

        if solver == "dlx":
            hint = "use a SAT solver"
            raise InputError(f"`dlx` cannot {objective.keyword}", objective.span, hint)
        return Optimizer(instance, objective, grounded, options)
    # Whoever names an encoding wants to see it run.
    if solver == "dlx" or (
        solver == "auto" and has_tiling and not _names_encoding(options, grounded)
    ):
        from pzlc.solvers.exact_cover import ExactCover, NotExactCover

        try:
            return ExactCover(instance, grounded)
        except NotExactCover:
            if solver == "dlx":
                raise
    return Search(instance, grounded, options, wanted)


def _names_encoding(options: Options, grounded: Context) -> bool:
    in_model = [rule.method for each in grounded.circuit.sections for rule, _ in each.constraints]
    return bool({*options.methods.values(), *in_model} - {"auto", None})
