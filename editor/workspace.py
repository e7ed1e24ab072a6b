"""The editor's open texts, and places in them as the protocol counts them."""

from __future__ import annotations

import re
from pathlib import Path

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.locations import package_folder
from pzlc.editor.document import Document
from pzlc.formats.text import clean_source, read_source

_LINE_END = re.compile(r"\r\n?|\n")


class Columns:
    """Converts between places in a clean text and in the text as the editor has it.

    The editor's has the invisible characters that pzlc drops, and is usually counted in UTF-16.
    """

    def __init__(self, server: LanguageServer, text: str) -> None:
        self._units = server.workspace.position_codec.client_num_units
        self._lines = _LINE_END.split(text)

    def _starts(self, line: int) -> list[int] | range:
        """The editor's column for each clean character of a line, and for its end."""
        text = self._lines[line - 1]
        if text.isascii():
            return range(len(text) + 1)
        starts, column = [], 0
        for character in text:
            starts += [column] * len(clean_source("", character).text)
            column += self._units(character)
        return [*starts, column]

    def range(self, line: int, column: int, length: int) -> lsp.Range:
        line = min(line, len(self._lines))
        starts = self._starts(line)
        start, end = (starts[min(at - 1, len(starts) - 1)] for at in (column, column + length))
        return lsp.Range(lsp.Position(line - 1, start), lsp.Position(line - 1, end))

    def place(self, position: lsp.Position) -> tuple[int, int]:
        """The line and column, counted from 1."""
        line = min(position.line + 1, len(self._lines))
        return line, 1 + sum(start < position.character for start in self._starts(line)[:-1])

    def whole(self) -> lsp.Range:
        end = lsp.Position(len(self._lines) - 1, self._units(self._lines[-1]))
        return lsp.Range(lsp.Position(0, 0), end)


class Workspace:
    def __init__(self, server: LanguageServer, limits: Limits) -> None:
        self._server, self._limits = server, limits
        self._documents: dict[str, Document] = {}

    def forget(self) -> None:
        """A change to any text may change what another means."""
        self._documents.clear()

    def uris(self) -> list[str]:
        return [each.uri for each in self._server.workspace.text_documents.values()]

    def text(self, uri: str) -> str:
        return self._server.workspace.get_text_document(uri).source

    def columns(self, uri: str) -> Columns:
        return Columns(self._server, self.text(uri))

    def document(self, uri: str) -> Document:
        if uri not in self._documents:
            path = _path(uri)
            source = clean_source(str(path), self.text(uri))
            self._documents[uri] = Document(source, path, self._read, self._limits)
        return self._documents[uri]

    def at(self, params: lsp.TextDocumentPositionParams) -> tuple[Document, int]:
        document = self.document(params.text_document.uri)
        line, column = self.columns(params.text_document.uri).place(params.position)
        return document, document.outline.offset(line, column)

    def location(self, span: Span) -> lsp.Location:
        path = Path(span.source.name)
        if not path.is_absolute():
            path = package_folder("models").joinpath(*path.parts[1:])
        uri = self._open_uri(path)
        columns = self.columns(uri) if uri else Columns(self._server, span.source.text)
        return lsp.Location(uri or path.resolve().as_uri(), columns.range(*span[1:]))

    def _open_uri(self, path: Path) -> str | None:
        return next((uri for uri in self.uris() if _path(uri).resolve() == path.resolve()), None)

    def _read(self, path: Path) -> Source:
        """What is in the editor counts, saved or not."""
        uri = self._open_uri(path)
        return clean_source(str(path), self.text(uri)) if uri else read_source(path, self._limits)


def _path(uri: str) -> Path:
    """A text that has no file yet counts as one in the server's folder."""
    name = to_fs_path(uri) if uri.startswith("file:") else None
    return Path(name or re.sub(r"\W", "-", uri)).absolute()
