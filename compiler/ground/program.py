"""A checked model with its routines: Python functions, written when first needed and then kept."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from pzlc.compiler.ground.demands import DemandWriter
from pzlc.compiler.ground.source import Routine
from pzlc.compiler.ground.survey import Survey
from pzlc.compiler.ground.values import Mode, Request
from pzlc.dsl import model as m
from pzlc.dsl.syntax import File


class Program:
    def __init__(self, files: Sequence[File], model: m.Model) -> None:
        self.files = files
        self.model = model
        self.survey = Survey(model)
        self._routines: dict[tuple[int, tuple[int, ...], str, Mode], Routine] = {}

    def routine(self, node: m.Node, job: str, mode: Mode, once: bool = False) -> Routine:
        """The routine of a node of the model that has no local names: see `Request`."""
        known = self._routines.get((id(node), (), job, mode))
        return known or self._routine(Request(node, (), job, mode), once)

    def routine_at(self, node: m.Node, position: int, mode: Mode) -> Routine:
        """The routine that gives a node's value, from that of its one local name."""
        return self._routine(Request(node, (position,), "value", mode))

    def _routine(self, request: Request, once: bool = False) -> Routine:
        key = (id(request.node), *request[1:])
        routine = self._routines.get(key)
        if routine is None:
            self.survey.of(request.node)  # This keeps the node, and so its id.
            routine = self._routines[key] = self._written(request, once)
        return routine

    def _written(self, request: Request, once: bool) -> Routine:
        node, positions, job, mode = request
        writer = DemandWriter(self.survey, mode, once)
        source = writer.source
        parameters = [source.variable() for _ in positions]
        writer.locals.update(zip(positions, parameters))
        if job in ("value", "test"):
            source.line(f"return {writer.value(node) if job == 'value' else writer.test(node)}")
        else:
            parameters.insert(0, source.variable())
            writer.demand(node, job == "demand", parameters[0])
        routine = source.function(parameters)
        for name, callee in writer.callees.items():
            routine.__globals__[name] = partial(self._first_call, routine.__globals__, name, callee)
        return routine

    def _first_call(self, names: dict[str, Any], name: str, callee: Request, *values: Any) -> Any:
        """A routine that is never called is never written."""
        routine = names[name] = self._routine(callee)
        return routine(*values)
