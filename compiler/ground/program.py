"""A checked model with its closures, which are built when first needed and then kept."""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.compiler.ground.demands import Demand, Demands, TracedDemands
from pzlc.compiler.ground.values import Value
from pzlc.compiler.library import LIBRARY
from pzlc.dsl import model as m
from pzlc.dsl.checker import check
from pzlc.dsl.diagnostics import Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import prelude
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.syntax import File


class Program:
    def __init__(self, files: Sequence[File], limits: Limits) -> None:
        self.files = files
        with deep_enough(limits, Span(files[-1].source, 1)):
            self.model = check(files, prelude(), LIBRARY, limits)
        self._plain, self._traced = Demands(), TracedDemands()
        self._values: dict[int, Value] = {}
        self._demands: dict[tuple[m.Unit, bool], Demand] = {}

    def value(self, node: m.Node) -> Value:
        """The closure of a node that belongs to the model."""
        if id(node) not in self._values:
            self._values[id(node)] = self._plain.value(node)
        return self._values[id(node)]

    def demand(self, unit: m.Unit, traced: bool = False) -> Demand:
        if (unit, traced) not in self._demands:
            builder = self._traced if traced else self._plain
            self._demands[unit, traced] = builder.demand(unit.body)
        return self._demands[unit, traced]
