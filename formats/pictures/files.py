"""Picture files. Several scenes are a plan: a page steps through them, and an image tiles them."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from importlib.util import find_spec
from pathlib import Path
from string import Template

from pzlc.dsl.diagnostics import InputError, printable
from pzlc.formats.pictures.scene import Scene
from pzlc.formats.pictures.svg import svg


def picture_bytes(frames: Sequence[Scene], suffix: str) -> bytes:
    if suffix == ".svg":
        return svg(*frames).encode()
    if suffix == ".html":
        return _page(frames).encode()
    if suffix == ".pdf":
        require_pdf()
        from pzlc.formats.pictures.pdf import pdf

        return pdf(frames)
    if suffix != ".png":
        raise InputError("a picture's name must end in .svg, .png, .pdf or .html")
    try:
        from pzlc.formats.pictures.png import png
    except ImportError:
        hint = "install it with `pip install pillow`, or write .svg or .html"
        raise InputError("PNG pictures need Pillow, pzlc's `png` extra", hint=hint) from None
    return png(frames)


def require_pdf() -> None:
    if not all(map(find_spec, ("fpdf", "fontTools", "uharfbuzz"))):
        hint = "install it with `pip install 'pzlc[pdf]'`, or write .svg or .html"
        raise InputError("PDF files need fpdf2 and uharfbuzz, pzlc's `pdf` extra", hint=hint)


def _page(frames: Sequence[Scene]) -> str:
    figures = [
        f"<figure>{svg(frame._replace(title=None, caption=None))}"
        f"<figcaption>{escape(printable(frame.caption or ''))}</figcaption></figure>"
        for frame in frames
    ]
    template = Template(Path(__file__).with_name("page.html").read_text(encoding="utf-8"))
    title = escape(printable(frames[0].title or "Puzzle"))
    return template.substitute(title=title, figures="\n".join(figures))
