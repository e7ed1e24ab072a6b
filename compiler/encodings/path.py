"""The true edges form one path: two vertices have one edge, the rest none or two, and no cycle."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from pzlc.compiler.encodings import acyclic
from pzlc.compiler.encodings.formula import Encoding, Formula
from pzlc.compiler.encodings.loop import none_or_two
from pzlc.compiler.encodings.network import Network
from pzlc.compiler.ground.graphs import Acyclic, Path
from pzlc.compiler.logic.literals import FALSE, TRUE


def _path(no_cycle: Callable[..., None], formula: Formula, rule: Path) -> None:
    network = Network(rule.graph, formula.fold(rule.edges))
    vertices = range(len(network.around))
    if rule.ends is None:
        tips = list(formula.variables(len(vertices)))
        formula.between(tips, 2, 2)
    else:
        tips = [TRUE if vertex in rule.ends else FALSE for vertex in vertices]
    # Being a tip counts as a second edge.
    none_or_two(formula, [network.incident(v) + [tips[v]] * (tips[v] != FALSE) for v in vertices])
    no_cycle(formula, Acyclic(rule.graph, rule.edges), "path")


METHODS: Mapping[str, Encoding] = {
    name: partial(_path, method) for name, method in acyclic.METHODS.items()
}
