"""Scenes as vector PDF, written with fpdf2. Lengths are in points."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path as File

from fpdf import FPDF

from pzlc.dsl.diagnostics import printable
from pzlc.formats.pictures import fonts
from pzlc.formats.pictures.colours import INK
from pzlc.formats.pictures.geometry import Panel, sheet
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.shapes import BASELINE, XY, Disc, Path, Writing

_POINTS_A_PIXEL = 0.75
# From here on scripts may join their letters, stack marks or run from right to left.
_FIRST_SHAPED = "\u0590"


def pdf(scenes: Sequence[Scene]) -> bytes:
    panels, width, height = sheet(scenes)
    document = Document((width * _POINTS_A_PIXEL, height * _POINTS_A_PIXEL))
    document.add_page()
    for panel, (x, y) in panels:
        corner = ((x + panel.left) * _POINTS_A_PIXEL, (y + panel.top) * _POINTS_A_PIXEL)
        document.paint(panel, corner, _POINTS_A_PIXEL)
    return bytes(document.output())


class Document(FPDF):
    """Text is set in whichever installed fonts have it. `lacking` gathers what none has."""

    def __init__(self, paper: str | tuple[float, float]) -> None:
        super().__init__(unit="pt", format=paper)
        self.set_creator("pzlc")
        self.set_auto_page_break(False)
        # fpdf2 would replace `{nb}` in a user's text with the number of pages.
        self.alias_nb_pages("")
        self.c_margin = 0
        self.lacking: set[str] = set()
        self._usual = fonts.usual()
        self._spares: dict[File, str] = {}
        for style, file in zip(("", "B"), self._usual or ()):
            self.add_font("usual", style, file)

    def pen(self, text: str, size: float, bold: bool = False, colour: str = INK) -> str:
        """Get ready to write a text, and give it as it can be written."""
        self.set_font("usual" if self._usual else "helvetica", "B" if bold else "", size)
        self.set_text_color(colour)
        text = text if self._usual else text.replace("•", "-")
        spelled = "".join(self._spelled(sign, bold) for sign in printable(text))
        self.set_text_shaping(bool(self._usual) and max(spelled, default="") >= _FIRST_SHAPED)
        return spelled

    def _spelled(self, sign: str, bold: bool) -> str:
        if sign.isascii() or (
            sign in fonts.characters(self._usual[bold]) if self._usual else sign <= "ÿ"
        ):
            return sign
        file = fonts.having(sign) if self._usual else None
        if file is None:
            self.lacking.add(sign)
            return f"[U+{ord(sign):04X}]"
        if file not in self._spares:
            self._spares[file] = f"spare{len(self._spares)}"
            self.add_font(self._spares[file], "", file)
            self.set_fallback_fonts(list(self._spares.values()), exact_match=False)
        return sign

    def paint(self, panel: Panel, corner: XY, scale: float) -> None:
        """With the panel's top left at `corner`."""

        def placed(at: XY) -> XY:
            return corner[0] + (at[0] - panel.left) * scale, corner[1] + (at[1] - panel.top) * scale

        for shape in panel.shapes:
            if isinstance(shape, Writing):
                self.write_at(shape._replace(at=placed(shape.at), size=shape.size * scale))
                continue
            with self.new_path() as path:
                path.style.fill_color, path.style.stroke_color = shape.fill, shape.stroke
                path.style.stroke_width = shape.width * scale
                path.style.stroke_cap_style = path.style.stroke_join_style = "round"
                path.style.auto_close = False
                match shape:
                    case Disc(centre, radius):
                        path.circle(*placed(centre), radius * scale)
                    case Path(runs, fill):
                        for first, *rest in runs:
                            path.move_to(*placed(first))
                            for point in rest:
                                path.line_to(*placed(point))
                            if fill:
                                path.close()

    def write_at(self, writing: Writing) -> None:
        (x, y), text, size, colour, bold, from_left = writing
        text = self.pen(text, size, bold, colour)
        width = self.get_string_width(text)
        # A cell's baseline lies 0.3 of the size below its middle.
        self.x, self.y = x if from_left else x - width / 2, y + (BASELINE - 0.8) * size
        self.cell(max(width, 1), size, text)
