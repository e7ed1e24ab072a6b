"""The text in a page's editor: its model, its errors and its colours. No file is read for it."""

from __future__ import annotations

import os
from functools import cache, lru_cache
from pathlib import Path

from pzlc.compiler.front import program_of
from pzlc.dsl import syntax
from pzlc.dsl.diagnostics import InputError, PzlcError, Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import bundled, families, find_bundled, load_files, no_such_model, parse_file
from pzlc.editor.analysis import Analysis
from pzlc.editor.names import Names
from pzlc.editor.outline import Outline
from pzlc.formats.text import clean_source
from pzlc.loading import Model, load_model

NAME = "rules"
# No file lies beside this one.
_NOWHERE = Path(os.devnull, NAME)


@cache
def _bundled_texts() -> dict[str, str]:
    return {bundled(name).text: name for name in families()}


def genre_of(text: str) -> str | None:
    """The bundled model that this text is, for as long as nobody has changed it."""
    return _bundled_texts().get(text)


@lru_cache(maxsize=8)
def model_of(text: str, limits: Limits) -> Model:
    if genre := genre_of(text):
        return load_model(genre, limits=limits)
    limits.enforce("bytes", len(text))
    own = parse_file(clean_source(NAME, text), limits)
    files = {
        file.source.name: file
        for item in own.items
        if isinstance(item, syntax.Use)
        for file in load_files(_used(item.name, item.span), None, _unread, limits)
    }
    return Model(program_of([*files.values(), own], limits), limits)


def _used(name: str, span: Span) -> Source:
    if source := find_bundled(name.removesuffix(".pzl")):
        return source
    error = no_such_model(name, span)
    if "." in name or "/" in name:
        error.hint = "here `use` finds only bundled models, so paste that file's rules instead"
    raise error


def _unread(path: Path) -> Source:
    raise InputError("the playground reads no file")


def with_all_errors(first: PzlcError, text: str, limits: Limits) -> PzlcError:
    """The compiler stops at a syntax error, where an editor goes on."""
    outline = Outline(clean_source(NAME, text))
    used = [each.word(1).strip('"') for each in outline.statements if each.word(0) == "use"]
    if isinstance(first, InputError) and all(map(find_bundled, used)):
        first, *others = Analysis(outline, _NOWHERE, _unread, limits).errors or [first]
        first.others = tuple(others)
    return first


def coloured(text: str) -> list[tuple[str, str]]:
    """The whole text in pieces, each with its role."""
    pieces, end = [], 0
    for token, meaning in Names(Outline(Source(NAME, text))).coloured():
        role = "library" if meaning.is_library else meaning.role
        pieces += [("", text[end : token.start]), (role, token.text)]
        end = token.end
    return [piece for piece in (*pieces, ("", text[end:])) if piece[1]]


def without_data(text: str, limits: Limits) -> str:
    """A puzzle file's rules. If it only fills in a bundled model, they are that model's text."""
    if genre_of(text):
        return text
    source = clean_source(NAME, text)
    rest = [each for each in parse_file(source, limits).items if not syntax.is_data(each)]
    if len(rest) == 1 and isinstance(rest[0], syntax.Use):
        return _used(rest[0].name, rest[0].span).text
    text = source.text
    for statement in reversed(Outline(source).statements):
        if not statement.indent and statement.word(1) == "=":
            before, after = text[: statement.start], text[statement.end + 1 :]
            text = before + (after.lstrip("\n") if before.endswith("\n\n") else after)
    return text.rstrip() + "\n"
