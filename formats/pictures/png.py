"""Scenes as PNG, painted with Pillow."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from math import sqrt

from PIL import Image, ImageDraw, ImageFont

from pzlc.formats.pictures.colours import PAPER
from pzlc.formats.pictures.geometry import sheet
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.shapes import BASELINE, XY, Disc, Shape, Writing

# Pillow draws hard edges, so the picture is painted larger and then shrunk.
_OVERSAMPLING = 2
_SCALE = 2
_MOST_PIXELS = 12_000_000
_FONTS = {
    False: ("DejaVuSans.ttf", "Arial.ttf", "arial.ttf"),
    True: ("DejaVuSans-Bold.ttf", "Arial Bold.ttf", "arialbd.ttf"),
}


def png(scenes: Sequence[Scene]) -> bytes:
    panels, width, height = sheet(scenes)
    scale = _OVERSAMPLING * min(_SCALE, sqrt(_MOST_PIXELS / (width * height)))
    image = Image.new("RGB", (max(round(width * scale), 1), max(round(height * scale), 1)), PAPER)
    canvas = ImageDraw.Draw(image)
    for panel, shift in panels:
        for shape in panel.shapes:
            _paint(canvas, shape, shift, scale)
    file = BytesIO()
    image.reduce(_OVERSAMPLING).save(file, "PNG")
    return file.getvalue()


@lru_cache(maxsize=64)
def _font(size: int, bold: bool) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    for name in _FONTS[bold]:
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)


def _paint(canvas: ImageDraw.ImageDraw, shape: Shape, shift: XY, scale: float) -> None:
    def pixel(x: float, y: float) -> XY:
        return (x + shift[0]) * scale, (y + shift[1]) * scale

    def square(centre: XY, reach: float) -> tuple[XY, XY]:
        return (centre[0] - reach, centre[1] - reach), (centre[0] + reach, centre[1] + reach)

    if isinstance(shape, Writing):
        (x, y), text, size, colour, bold, from_left = shape
        font = _font(max(round(size * scale), 1), bold)
        canvas.text(pixel(x, y + BASELINE * size), text, colour, font, "ls" if from_left else "ms")
        return
    width = max(round(shape.width * scale), 1) if shape.stroke else 0
    if isinstance(shape, Disc):
        bounds = square(pixel(*shape.centre), shape.radius * scale + width / 2)
        canvas.ellipse(bounds, shape.fill, shape.stroke, width)
        return
    for run in shape.runs:
        points = [pixel(*at) for at in run]
        if shape.fill:
            canvas.polygon(points, shape.fill)
            points.append(points[0])
        if shape.stroke:
            canvas.line(points, shape.stroke, width)
            for point in points:
                canvas.ellipse(square(point, (width - 1) / 2), shape.stroke)
