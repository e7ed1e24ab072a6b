"""What a value looks like, found by having the model draw made-up answers that hold it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pzlc.compiler.board import marks as m
from pzlc.compiler.board.marks import Mark, Point, point_of
from pzlc.compiler.ground.grounding import declare
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.tables import is_truth
from pzlc.compiler.logic.literals import FALSE, TRUE
from pzlc.compiler.logic.unknowns import Choice
from pzlc.dsl.diagnostics import InputError
from pzlc.dsl.model import Binding
from pzlc.formats.pictures.compose import answer_marks
from pzlc.formats.pictures.defaults import at_place

# Marks round the point (0, 0). Each comes with its type, as two kinds of mark can be equal tuples.
Look = tuple[tuple[type, Mark], ...]
_MOST_TRIED = 40


def looks_by_point(marks: Iterable[Mark]) -> dict[Point, Look]:
    """The marks that keep within one cell's breadth, by their middles."""
    found: dict[Point, Look] = defaultdict(tuple)
    for mark in marks:
        if isinstance(mark, m.Line):
            down, right = mark.end[0] - mark.start[0], mark.end[1] - mark.start[1]
            if {down, right} <= {-2, 0, 2}:
                at = (mark.start[0] + down // 2, mark.start[1] + right // 2)
                start, end = (-down // 2, -right // 2), (down // 2, right // 2)
                found[at] += ((m.Line, mark._replace(start=start, end=end)),)
        elif not isinstance(mark, m.Border | m.Pill | m.Legend):
            found[mark.at] += ((type(mark), mark._replace(at=(0, 0))),)
    return found


class Easel:
    """`domains` holds the values that each unknown may take at each of its places."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        context = instance.context()
        self.domains: dict[str, dict[Any, Sequence[Any]]] = {}
        for unknown in instance.model.unknowns if declare(instance, context) else ():
            self.domains[unknown.name] = {
                place: (False, True) if is_truth(unknown) else _values(entry)
                for place, entry in context.tables[unknown.name].items()
            }

    def drawn(self, unknown: Binding, values: Mapping[Any, Any]) -> list[Mark]:
        """The answer with these values and the first everywhere else, if the model can draw it."""
        tables = {}
        for each in self._instance.model.unknowns:
            table = {place: domain[0] for place, domain in self.domains[each.name].items()}
            table.update(values if each is unknown else {})
            if is_truth(each):
                table = {place: TRUE if value else FALSE for place, value in table.items()}
            tables[each.name] = table
        try:
            return answer_marks(self._instance, self._instance.context(tables))[0]
        except InputError:
            return []

    def looks(self, unknown: Binding, place: Any, values: Sequence[Any], rank: int) -> list[Look]:
        """The model's, if they all differ and no neighbour changes them; or else the usual ones."""
        if 1 < len(values) <= _MOST_TRIED:
            first, last = (self._tried(unknown, place, values, end) for end in (0, -1))
            if first == last and len(set(first)) == len(values):
                return first
        at = point_of(place)
        return [looks_by_point(at_place(place, value, rank))[at] for value in values]

    def _tried(self, unknown: Binding, place: Any, values: Sequence[Any], end: int) -> list[Look]:
        others = {each: domain[end] for each, domain in self.domains[unknown.name].items()}
        looks = [
            looks_by_point(self.drawn(unknown, others | {place: value}))[point_of(place)]
            for value in values
        ]
        common = set(looks[0]).intersection(*looks)
        return [tuple(mark for mark in look if mark not in common) for look in looks]


def _values(entry: Any) -> Sequence[Any]:
    return (entry.domain or list(entry.options)) if type(entry) is Choice else [entry]
