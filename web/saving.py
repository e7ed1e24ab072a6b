"""A draft as a file to download, or as a link."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Sequence

from pzlc.authoring.playable import page_html
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.pictures.files import picture_bytes, require_pdf
from pzlc.publishing import booklet_pdf, graded
from pzlc.web.draft import Draft
from pzlc.web.request import Request

_LINKS = ("puzzlink", "penpa", "f-puzzles", "tatham")


def save(request: Request) -> None:
    draft, form = Draft(request), request.field("form", "")
    if form in _LINKS:
        link, notes = request.settings.writers[form](draft.puzzle(), None)
        request.send({"link": link, "notes": notes})
        return
    suffix, content, remarks = _file(request, draft, form)
    encoded = b64encode(content.encode() if isinstance(content, str) else content).decode()
    name = f"{draft.model.name or 'puzzle'}{suffix}"
    request.send({"file": {"name": name, "bytes": encoded}, "notes": remarks})


def _file(request: Request, draft: Draft, form: str) -> tuple[str, str | bytes, Sequence[str]]:
    puzzle, options = draft.puzzle(), request.options
    match form:
        case "pzl":
            return ".pzl", draft.pzl(), ()
        case "grid":
            return ".txt", puzzle.text() + "\n", ()
        case "svg" | "png":
            return f".{form}", picture_bytes(puzzle._frames(), f".{form}"), ()
        case "answer":
            result = puzzle.solve(options)
            if not result.solutions:
                raise result.limit or InputError("the puzzle has no solution to draw")
            return "-answer.svg", picture_bytes(result.solutions[0]._frames(), ".svg"), ()
        case "html":
            return ".html", *page_html(puzzle._instance(), draft.model.name, options)
        case "booklet":
            require_pdf()
            return ".pdf", *booklet_pdf([graded(puzzle, options)])
        case "cnf":
            return ".cnf", puzzle.cnf(options, steps=_steps(request, draft)).dimacs(), ()
    raise InputError(f"there is no form called `{form[:40]}`")


def _steps(request: Request, draft: Draft) -> int | None:
    """A plan's formula is for the length of its shortest solution."""
    if not draft.model._program.model.has_steps:
        return None
    result = draft.puzzle().solve(request.options)
    if not result.solutions:
        raise result.limit or InputError("a plan with no solution has no length to compile")
    return len(result.solutions[0]._states) - 1
