"""Picture files. Several scenes are a plan: a page steps through them, and an image tiles them."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from importlib.util import find_spec
from pathlib import Path
from string import Template

from pzlc.dsl.diagnostics import InputError, missing_extra, printable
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
        raise missing_extra("PNG pictures need Pillow", "png") from None
    return png(frames)


def require_pdf() -> None:
    if not all(map(find_spec, ("fpdf", "fontTools", "uharfbuzz"))):
        raise missing_extra("PDF files need fpdf2 and uharfbuzz", "pdf")


def _page(frames: Sequence[Scene]) -> str:
    figures = [
        f"<figure>{svg(frame._replace(title=None, caption=None))}"
        f"<figcaption>{escape(printable(frame.caption or ''))}</figcaption></figure>"
        for frame in frames
    ]
    title = escape(printable(frames[0].title or "Puzzle"))
    page = Path(__file__).with_name("page.html")
    return stepping_page(page, title=title, figures="\n".join(figures))


def stepping_page(template: Path, **parts: str) -> str:
    """A page whose `$stepping` is the script that goes through its frames."""
    script = Path(__file__).with_name("stepping.js").read_text(encoding="utf-8")
    return Template(template.read_text(encoding="utf-8")).substitute(parts, stepping=script)
