"""A checked model with its closures, which are built when first needed and then kept."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pzlc.compiler.ground.demands import Demand, Demands, TracedDemands
from pzlc.compiler.ground.values import Value
from pzlc.compiler.library import LIBRARY
from pzlc.dsl import model as m
from pzlc.dsl.checker import check
from pzlc.dsl.diagnostics import LimitError, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import prelude
from pzlc.dsl.syntax import File

_FRAMES_A_LEVEL = 30
# Deeper than this, older Pythons overflow the machine's stack.
_MOST_FRAMES = 10_000


@contextmanager
def deep_enough(limits: Limits, span: Span | None = None) -> Iterator[None]:
    """Give Python the stack that the limits allow, and make running out of it a plain error."""
    frames = min(_FRAMES_A_LEVEL * (limits.nesting + limits.recursion), _MOST_FRAMES)
    if frames > sys.getrecursionlimit():
        sys.setrecursionlimit(frames)
    try:
        yield
    except RecursionError:
        raise LimitError("this nests or recurses more deeply than pzlc can follow", span) from None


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
