"""Examples, and whatever a user pastes or uploads, as drafts."""

from __future__ import annotations

import io
import re
from base64 import b64decode
from itertools import islice

from pzlc.dsl.diagnostics import InputError, PzlcError, Source
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import genres, summary
from pzlc.formats.links import is_link, read_link
from pzlc.formats.readers import Entry, text_entries
from pzlc.formats.text import clean_source, decoded_lines, join_lines
from pzlc.loading import LinkedPuzzle, Model, read_entry
from pzlc.puzzle import Puzzle
from pzlc.web.draft import draft_json
from pzlc.web.request import Json, Request
from pzlc.web.rules import model_of
from pzlc.web.sheet import picture_json

_MOST_COUNTED = 10_000
_PZL = re.compile(r"^(use +[\w\"]|(given|find) +[\w-]+ *:)", re.MULTILINE)


def catalogue() -> list[Json]:
    return [
        {
            "name": each.name,
            "title": each.title,
            "summary": each.description,
            "family": each.family,
            "aliases": each.aliases,
        }
        for each in map(summary, genres())
    ]


def _example(request: Request) -> Puzzle:
    path = request.settings.example(request.field("genre", ""))
    return model_of(path.read_text(encoding="utf-8"), request.settings.limits).puzzle()


def example(request: Request) -> None:
    request.send({"draft": draft_json(_example(request), request.settings.limits)})


def thumbnail(request: Request) -> None:
    request.send({"picture": picture_json(_example(request)._frames()[0])})


def open_text(request: Request) -> None:
    """Pasted `text`, or a file's `name` and `bytes`. `level` picks one puzzle of several."""
    limits, source = request.settings.limits, _source(request)
    count = 1
    if source.name.lower().endswith(".pzl") or _PZL.search(source.text):
        try:
            puzzle = model_of(source.text, limits).puzzle()
        except PzlcError:
            # Rules with errors, or with no puzzle yet, are what the editor is for.
            request.send({"draft": {"rules": source.text, "clues": {}}})
            return
    elif is_link(source.text) and len(source.text.split()) == 1:
        puzzle = _read(request, source, [read_link(source.text.strip(), limits)], 1)
    else:
        puzzle, count = _from_file(request, source, limits)
    notes = puzzle.omissions if isinstance(puzzle, LinkedPuzzle) else puzzle._reading_notes()
    request.send({"draft": draft_json(puzzle, limits), "count": count, "notes": notes})


def _source(request: Request) -> Source:
    name = request.field("name", "")
    if not name:
        return clean_source("the text", request.field("text", ""))
    try:
        content = b64decode(request.field("bytes", ""))
    except ValueError:
        raise InputError("the file was damaged on its way") from None
    limits = request.settings.limits
    lines = decoded_lines(name, io.BufferedReader(io.BytesIO(content)), limits)
    return join_lines(name, lines, limits)


def _from_file(request: Request, source: Source, limits: Limits) -> tuple[Puzzle, int]:
    entries = list(islice(text_entries(source, None, limits), _MOST_COUNTED))
    if not any(entry.genre or entry.address for entry in entries):
        genre = _current_model(request).name
        entries = list(islice(text_entries(source, genre, limits), _MOST_COUNTED))
    return _read(request, source, entries, request.field("level", 1)), len(entries)


def _current_model(request: Request) -> Model:
    return model_of(request.field("rules", ""), request.settings.limits)


def _read(request: Request, source: Source, entries: list[Entry], level: int) -> Puzzle:
    """What does not tell its genre is read by the rules in the editor."""
    if not 1 <= level <= len(entries):
        raise InputError(f"{source.name} holds no puzzle" + f" number {level}" * bool(entries))
    entry, limits = entries[level - 1], request.settings.limits
    if entry.error or entry.genre:
        return read_entry(None, entry, source.name, limits)
    if entry.address:
        try:
            return read_entry(None, entry, source.name, limits)
        except InputError as error:
            try:
                return read_entry(_current_model(request), entry, source.name, limits)
            except InputError:
                raise error from None
    try:
        return read_entry(_current_model(request), entry, source.name, limits)
    except InputError as error:
        advice = "this does not tell its genre, so the rules in the editor read it"
        error.hint = f"{error.hint}; {advice}" if error.hint else advice
        raise
