"""A board that is partly filled in, drawn as the model draws its answers, with a reason marked."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from pzlc.authoring.premises import Finding, Premises
from pzlc.authoring.reasoning.telling import Account
from pzlc.compiler.board import marks as m
from pzlc.compiler.board.marks import Mark, Point, places_in, point_of
from pzlc.compiler.board.places import Cell, Corner, Link, Side
from pzlc.compiler.ground.context import Context
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.limits import Deadline
from pzlc.formats.pictures.compose import puzzle_scene, solution_scenes
from pzlc.formats.pictures.defaults import unknown_marks
from pzlc.formats.pictures.scene import Scene, is_centre

# As pieces' colours, yellow and orange leave a terminal without colours blank, and not shaded.
_REASON, _CRUX, _SUPPOSED = m.HUES.index("yellow"), m.HUES.index("orange"), "red"
_UNDERLINES = {
    ("thick", "yellow"),
    ("thick", "orange"),
    ("solid", "orange"),
    ("dashed", _SUPPOSED),
}


class Sketcher:
    """The answer's marks are those of a solution, each shown once its place is settled.

    Without a solution, findings are drawn in the default way.
    """

    def __init__(self, premises: Premises, solved: Context | None, title: str | None) -> None:
        # A picture may be asked for long after the time for finding it has run out.
        timed = premises.instance
        instance = Instance(timed.program, timed.data, timed.limits, Deadline())
        solved = solved and instance.context(solved.tables)
        self._board, self._pieces = instance.board, premises.pieces
        self.blank = puzzle_scene(instance, title)
        self.whole = solution_scenes(instance, [solved], title)[0] if solved else self.blank
        whole = self.whole.answer
        self._marks: dict[Point, list[Mark]] = {}
        for mark in whole:
            if isinstance(mark, m.Line):
                self._marks.setdefault(_middle(mark.start, mark.end), []).append(mark)
            elif not isinstance(mark, m.Border | m.Pill | m.Legend):
                self._marks.setdefault(mark.at, []).append(mark)
        is_divided = any(isinstance(mark, m.Border) for mark in whole)
        self._dividing = {
            each.name
            for each in instance.model.answers
            if each.divides
            or (is_divided and each.type.is_set and each.type.parts[0].kind == "link")
        }
        self._wanted: dict[Cell, set[str]] = {}
        for finding in premises.findings.values():
            if type(finding.place) is Cell:
                self._wanted.setdefault(finding.place, set()).add(finding.unknown)
        self._written = {mark.at for mark in self.blank.printed if isinstance(mark, m.Label)}

    def board(self, known: Sequence[Finding], quiet: Collection[Finding] = ()) -> Scene:
        """`quiet` findings, such as that a clue's cell is white, get no mark for being empty."""
        settled: dict[Cell, set[str]] = {}
        for finding in known:
            if type(finding.place) is Cell:
                settled.setdefault(finding.place, set()).add(finding.unknown)
        marks: list[Mark] = []
        groups: dict[Any, list[Cell]] = {}
        for finding in known:
            name, place, value = finding.unknown, finding.place, finding.value
            if name in self._pieces:
                groups[name, place] = [*place] * value
            elif type(place) is Cell and type(value) is Cell:
                groups.setdefault((name, value), []).append(place)
            elif type(place) is Cell:
                own = (
                    self._marks.get(point_of(place))
                    if settled[place] == self._wanted[place]
                    else []
                )
                marks += own or (() if finding in quiet else self._plain(place, value))
            elif (line := _line(place)) and finding not in quiet:
                marks += self._on_line(name, place, line, value)
        marks += m.pieces(filter(None, groups.values()))
        return self.blank._replace(answer=tuple(dict.fromkeys(marks)))

    def _plain(self, place: Cell, value: Any) -> list[Mark]:
        at = point_of(place)
        if value is False or value == "-":
            return [m.Circle(at, "white", small=at not in self._written)]
        return unknown_marks({place: value}, self._board, 0) or []

    def _on_line(self, name: str, place: Any, line: Link | Side, value: Any) -> list[Mark]:
        start, end = map(point_of, line)
        y, x = at = _middle(start, end)
        if name in self._dividing:
            return [m.Line(start, end, "thin", "grey") if value else m.Line(*_across(start, end))]
        if not value:
            # An arc that is not taken says nothing of the way back.
            is_short = type(place) is not tuple and abs(start[0] - y) + abs(start[1] - x) == 1
            return [m.Symbol(at, "cross", "grey")] * is_short
        own = [
            mark
            for mark in self._marks.get(at, ())
            if isinstance(mark, m.Line) and {mark.start, mark.end} == {start, end}
        ]
        if type(place) is tuple:
            return [m.Line(point_of(place[0]), point_of(place[1]), "arrow", None, True)]
        return [*own] or unknown_marks({line: value}, self._board, 0) or []

    def explained(self, scene: Scene, account: Account, found: Iterable[Any]) -> Scene:
        """With the reason tinted, what is supposed numbered in red, and what is found framed."""
        filled = {mark.at for mark in (*scene.printed, *scene.answer) if isinstance(mark, m.Fill)}
        tints = {
            place: colour
            for colour, places in ((_REASON, account.marked), (_CRUX, account.crux))
            for place in _places(places)
        }
        marks: list[Mark] = []
        for place, colour in tints.items():
            at = point_of(place)
            if not m.in_sight(self._board, at):
                continue
            if isinstance(place, Link | Side):
                hue = m.HUES[colour]
                marks.append(m.Line(point_of(place[0]), point_of(place[1]), "thick", hue))
            elif not is_centre(at):
                marks.append(m.Circle(at, "orange"))
            elif at in filled:
                marks.append(m.Border(frozenset([at]), "solid", "orange"))
            else:
                marks.append(m.Fill(at, colour))
        found = [*found]
        for finding in [each for each in account.supposed if each.place not in found]:
            line = _line(finding.place)
            if line and finding.unknown not in self._pieces:
                start, end = map(point_of, line)
                crossed: Mark = m.Symbol(_middle(start, end), "cross", _SUPPOSED)
                if finding.unknown in self._dividing:
                    crossed = m.Line(*_across(start, end), "dashed", _SUPPOSED)
                marks.append(m.Line(start, end, "dashed", _SUPPOSED) if finding.value else crossed)
            elif type(finding.place) is Cell and type(finding.value) is not Cell:
                text = {"True": finding.unknown[:7], "False": "no"}.get(str(finding.value))
                marks.append(
                    m.Note(point_of(finding.place), f"{text or m.short_text(finding.value)}?")
                )
        return scene._replace(answer=(*marks, *scene.answer)).highlighted(_places(found))


def for_terminal(scene: Scene) -> Scene:
    """Without the marks of a reason that box-drawing characters could not tell from an answer."""

    def is_remark(mark: Mark) -> bool:
        if isinstance(mark, m.Line | m.Border):
            return (mark.style, mark.colour) in _UNDERLINES
        if isinstance(mark, m.Circle):
            return mark.colour == "orange" and not is_centre(mark.at)
        return isinstance(mark, m.Symbol) and (mark.name, mark.colour) == ("cross", _SUPPOSED)

    return scene._replace(answer=tuple(mark for mark in scene.answer if not is_remark(mark)))


def _middle(start: Point, end: Point) -> Point:
    return (start[0] + end[0]) // 2, (start[1] + end[1]) // 2


def _across(start: Point, end: Point) -> tuple[Point, Point]:
    """The ends of the side that a link crosses."""
    y, x = _middle(start, end)
    down, right = (end[0] - start[0]) // 2, (end[1] - start[1]) // 2
    return (y - right, x - down), (y + right, x + down)


def _line(place: Any) -> Link | Side | None:
    if isinstance(place, tuple) and [*map(type, place)] in ([Cell] * 2, [Corner] * 2):
        return (Link if type(place[0]) is Cell else Side)(*sorted(place))
    return None


def _places(places: Iterable[Any]) -> list[Any]:
    return [*places_in([*places])]
