"""What can be drawn: in a terminal, in a file or in a notebook."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pzlc.formats.pictures.scene import Scene


class Drawable:
    def _frames(self) -> list[Scene]:
        raise NotImplementedError

    def draw(self) -> str:
        """The board in box-drawing characters."""
        from pzlc.formats.pictures.terminal import render

        return "\n\n".join(render(frame).plain for frame in self._frames())

    def save(self, path: str | Path) -> None:
        """Write a picture: `.svg`, `.png` or `.html`."""
        from pzlc.formats.output import write_whole
        from pzlc.formats.pictures.files import picture_bytes

        write_whole(path, picture_bytes(self._frames(), Path(path).suffix.lower()))

    def _repr_svg_(self) -> str:
        from pzlc.formats.pictures.svg import svg

        return svg(self._frames()[-1])
