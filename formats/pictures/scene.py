"""One picture of a board, before it is known whether that will be text or pixels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pzlc.compiler.board.grid import Board
from pzlc.compiler.board.marks import (
    BoardMark,
    Border,
    Highlight,
    Label,
    Legend,
    Line,
    Mark,
    Note,
    Pencil,
    Pill,
    Point,
    border_of,
    in_sight,
    places_in,
    point_of,
)
from pzlc.compiler.board.places import Cell

_MOST_COPIES = 4


class Scene(NamedTuple):
    """`printed` is what a puzzle book would print, and `answer` what a solver would add.

    A `dotted` board shows its corners instead of its grid lines and frame. `parameters` are lines
    that tell what the drawing leaves out, such as the number of stars.
    """

    board: Board
    printed: tuple[Mark, ...] = ()
    answer: tuple[Mark, ...] = ()
    title: str | None = None
    caption: str | None = None
    dotted: bool = False
    parameters: tuple[str, ...] = ()

    def highlighted(self, places: Iterable[Any]) -> Scene:
        """With these cells, corners, links and sides marked; lists of them are taken apart."""
        points = dict.fromkeys(map(point_of, places_in(list(places))))
        more = [Highlight(at) for at in points if in_sight(self.board, at)]
        return self._replace(answer=(*self.answer, *more))

    def pencilled(self, candidates: Mapping[Cell, Sequence[int]]) -> Scene:
        """With pencil marks in these cells, in place of what the answer wrote there."""
        marks = {point_of(cell): tuple(map(str, values)) for cell, values in candidates.items()}
        kept = [each for each in self.answer if not (isinstance(each, Label) and each.at in marks)]
        return self._replace(answer=(*kept, *(Pencil(*each) for each in marks.items())))

    def outline(self) -> Border:
        return border_of(self.board.cells)

    def legend(self) -> list[str]:
        """The sentences under the board, each once."""
        marks = (*self.printed, *self.answer)
        texts = (mark.text for mark in marks if isinstance(mark, Legend))
        return list(dict.fromkeys(filter(None, texts)))

    def bank(self) -> list[tuple[frozenset[Cell], str]]:
        """The shapes under the board. One that comes many times stands once, with its count."""
        legends = dict.fromkeys(m for m in (*self.printed, *self.answer) if isinstance(m, Legend))
        counts = Counter(shape for legend in legends for shape in legend.shapes)
        return [
            entry
            for shape, n in counts.items()
            for entry in ([(shape, f"×{n}")] if n > _MOST_COPIES else [(shape, "")] * n)
        ]

    def marks(self) -> Iterator[tuple[BoardMark, bool]]:
        """Each mark, and whether it is the answer's, with labels made to share their places.

        What repeats a printed mark is dropped. Of different labels in a cell, the last stays in the
        middle and the first becomes its note. Pencil marks give way to a label, but an
        answer's make a printed one a note.
        """
        labels: dict[Point, tuple[Label, bool]] = {}
        notes: dict[Point, tuple[str, bool]] = {}
        pencils: dict[Point, tuple[Pencil, bool]] = {}
        printed = {(type(mark), mark) for mark in self.printed}

        def add_note(at: Point, text: str, is_answer: bool) -> None:
            notes[at] = (f"{notes[at][0]} {text}" if at in notes else text, is_answer)

        for is_answer, layer in ((False, self.printed), (True, self.answer)):
            for mark in self._spread(layer):
                if isinstance(mark, Note):
                    add_note(*mark, is_answer)
                elif isinstance(mark, Pencil):
                    pencils[mark.at] = (mark, is_answer)
                elif isinstance(mark, Legend):
                    continue
                elif not isinstance(mark, Label):
                    if not is_answer or (type(mark), mark) not in printed:
                        yield mark, is_answer
                elif mark.text or mark.arrow:
                    earlier, was_answer = labels.setdefault(mark.at, (mark, is_answer))
                    if earlier == mark:
                        continue
                    if not (earlier.text and mark.text):
                        mark = Label(
                            mark.at, mark.text or earlier.text, mark.arrow or earlier.arrow
                        )
                    elif is_centre(mark.at) and mark.at not in notes:
                        add_note(mark.at, earlier.text, was_answer)
                    labels[mark.at] = (mark, is_answer)
        for at, (_, is_answer) in pencils.items():
            if is_answer and at in labels and not labels[at][1]:
                add_note(at, labels.pop(at)[0].text, False)
        yield from labels.values()
        yield from (pencil for at, pencil in pencils.items() if at not in labels)
        yield from ((Note(at, text), answer) for at, (text, answer) in notes.items() if text)

    def _spread(self, marks: Sequence[Mark]) -> list[Mark]:
        """A slanting arrow off the board backs along its diagonal until it has a place alone."""

        def slant(mark: Label) -> tuple[int, int] | None:
            y, x = mark.at
            is_off = not (0 < y < 2 * self.board.height and 0 < x < 2 * self.board.width)
            return mark.arrow if is_off and mark.text and mark.arrow and all(mark.arrow) else None

        taken = {mark.at for mark in marks if isinstance(mark, Label) and not slant(mark)}
        spread = []
        for mark in marks:
            if isinstance(mark, Label) and (way := slant(mark)):
                while mark.at in taken:
                    mark = mark._replace(at=(mark.at[0] - 2 * way[0], mark.at[1] - 2 * way[1]))
                taken.add(mark.at)
            spread.append(mark)
        return spread

    def extent(self) -> tuple[int, int, int, int]:
        """The top, left, bottom and right of the board and all marks, rounded out to corners."""
        points = [(0, 0), (2 * self.board.height, 2 * self.board.width)]
        for mark in (*self._spread(self.printed), *self._spread(self.answer)):
            if isinstance(mark, Border):
                points += mark.cells
            elif isinstance(mark, Pill):
                points += mark.points
            elif not isinstance(mark, Legend):
                points += mark[:2] if isinstance(mark, Line) else [mark.at]
        ys, xs = zip(*points)
        return min(ys) // 2 * 2, min(xs) // 2 * 2, -(-max(ys) // 2) * 2, -(-max(xs) // 2) * 2


def abridged(texts: Sequence[str]) -> list[str]:
    """Pencil marks, with each run of three or more numbers as its ends."""
    runs: list[list[str]] = []
    for before, text in zip(["", *texts], texts):
        if not (before.isdecimal() and text == str(int(before) + 1)):
            runs.append([])
        runs[-1].append(text)
    return [text for run in runs for text in ([f"{run[0]}-{run[-1]}"] if run[2:] else run)]


def is_centre(point: Point) -> bool:
    return bool(point[0] % 2 and point[1] % 2)
