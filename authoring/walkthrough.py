"""Reasons with their pictures: one by itself, or a page that steps through several."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from html import escape
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from pzlc.authoring.drawable import Drawable
from pzlc.authoring.reasoning.sketch import for_terminal
from pzlc.compiler.board.marks import Legend
from pzlc.dsl.diagnostics import InputError, printable
from pzlc.formats.output import write_whole
from pzlc.formats.pictures.files import stepping_page
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.svg import svg

_Self = TypeVar("_Self", bound="Illustrated")


class Step(NamedTuple):
    """A sentence, those that lead up to it, and the way to make its picture."""

    text: str
    details: tuple[str, ...]
    scene: Callable[[], Scene]

    def in_terminal(self) -> Scene:
        return for_terminal(self.scene())


class Illustrated(Drawable):
    """A result that can draw its steps. They are no part of its value: a copy has none."""

    _steps: Sequence[Step] = ()

    def _showing(self: _Self, *steps: Step) -> _Self:
        vars(self)["_steps"] = steps
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_steps"}

    def _frames(self) -> list[Scene]:
        if not self._steps:
            raise InputError("a copy has no picture", hint="draw the result that was copied")
        return [
            scene._replace(answer=(*scene.answer, *map(Legend, (text, *details))))
            for text, details, make in self._steps
            for scene in [make()]
        ]

    def draw(self) -> str:
        """Each step's board in box-drawing characters, with its sentences."""
        from pzlc.formats.pictures.terminal import render

        return "\n\n".join(render(for_terminal(frame)).plain for frame in self._frames())

    def save(self, path: str | Path) -> None:
        """Write a picture of each step: `.svg`, `.png`, or an `.html` page that steps through."""
        if Path(path).suffix.lower() == ".html" and self._steps:
            write_whole(path, _page(self._steps))
        else:
            super().save(path)


def _page(steps: Sequence[Step]) -> str:
    """Of several, the first is the start. Without scripts, the page shows them all."""
    sections, title = [], None
    for number, (text, details, make) in enumerate(steps):
        scene = make()
        title = title or scene.title
        lines = "".join(f"<li>{_safe(line)}</li>" for line in details)
        heading = f"Step {number} of {len(steps) - 1}" if number else "Start" * (len(steps) > 1)
        sections.append(
            f"<section><figure>{svg(scene._replace(title=None))}</figure>"
            f"<div><h2>{heading}</h2><p>{_safe(text)}</p><ul>{lines}</ul></div></section>"
        )
    page = Path(__file__).with_name("walkthrough.html")
    return stepping_page(page, title=_safe(title or "Puzzle"), sections="\n".join(sections))


def _safe(text: str) -> str:
    return escape(printable(text))
