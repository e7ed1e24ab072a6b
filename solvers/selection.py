"""Picks the engine for a puzzle."""

from __future__ import annotations

import time

from pzlc.compiler.instance import Instance
from pzlc.solvers.engine import Engine
from pzlc.solvers.options import Options
from pzlc.solvers.search import Search


def open_engine(instance: Instance, options: Options) -> Engine:
    start = time.perf_counter()
    grounded = instance.ground()
    seconds = time.perf_counter() - start
    engine = Search(instance, grounded, options)
    engine.stages = {"ground": seconds, **engine.stages}
    return engine
