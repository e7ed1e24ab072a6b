"""Scenes as SVG."""

from __future__ import annotations

from html import escape

from pzlc.formats.pictures.colours import PAPER
from pzlc.formats.pictures.geometry import sheet
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.shapes import BASELINE, Disc, Path, Shape, Writing


def svg(*scenes: Scene) -> str:
    panels, width, height = sheet(scenes)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif"'
        ' text-anchor="middle" stroke-linecap="round" stroke-linejoin="round">',
        f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
    ]
    for panel, shift in panels:
        lines.append(f'<g transform="translate({_numbers(*shift)})">')
        lines += [*map(element, panel.shapes), "</g>"]
    return "\n".join([*lines, "</svg>\n"])


def _numbers(*numbers: float) -> str:
    return " ".join(f"{number:.1f}".removesuffix(".0") for number in numbers)


def element(shape: Shape) -> str:
    if isinstance(shape, Writing):
        (x, y), text, size, colour, bold, from_left = shape
        extras = ' font-weight="bold"' * bold + ' text-anchor="start"' * from_left
        return (
            f'<text x="{_numbers(x)}" y="{_numbers(y + BASELINE * size)}"'
            f' font-size="{_numbers(size)}" fill="{colour}"{extras}>{escape(text)}</text>'
        )
    paint = f'fill="{shape.fill or "none"}"'
    if shape.stroke:
        paint += f' stroke="{shape.stroke}" stroke-width="{_numbers(shape.width)}"'
    match shape:
        case Disc((x, y), radius):
            return f'<circle cx="{_numbers(x)}" cy="{_numbers(y)}" r="{_numbers(radius)}" {paint}/>'
        case Path(runs, fill):
            end = "z" if fill else ""
            steps = "".join(f"M{' '.join(_numbers(*at) for at in run)}{end}" for run in runs)
            return f'<path d="{steps}" {paint}/>'
