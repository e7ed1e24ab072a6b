"""The language server: each request of the protocol, answered from a `Document`."""

from __future__ import annotations

import asyncio
import sys
from collections.abc import Iterator
from functools import partial

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from pzlc.dsl.diagnostics import PzlcError
from pzlc.dsl.limits import Limits
from pzlc.editor.completion import complete
from pzlc.editor.formatting import formatted
from pzlc.editor.workspace import Workspace
from pzlc.version import VERSION

_SECONDS_OF_QUIET = 0.1
# Each role's type of semantic token, and its kind of completion.
_ROLES = {
    "comment": ("comment", None),
    "string": ("string", None),
    "number": ("number", None),
    "operator": ("operator", None),
    "keyword": ("keyword", lsp.CompletionItemKind.Keyword),
    "function": ("function", lsp.CompletionItemKind.Function),
    "parameter": ("parameter", lsp.CompletionItemKind.Variable),
    "variable": ("variable", lsp.CompletionItemKind.Variable),
    "constant": ("enumMember", lsp.CompletionItemKind.Constant),
    "field": ("property", lsp.CompletionItemKind.Field),
    "option": ("property", lsp.CompletionItemKind.EnumMember),
    "type": ("type", lsp.CompletionItemKind.TypeParameter),
    "model": ("namespace", lsp.CompletionItemKind.Module),
}
_TYPES = list(dict.fromkeys(name for name, _ in _ROLES.values()))
_LEGEND = lsp.SemanticTokensLegend(_TYPES, ["defaultLibrary", "declaration"])


class Server(LanguageServer):
    def __init__(self, limits: Limits) -> None:
        # Whole texts, as pygls would break lines at characters where editors do not.
        super().__init__("pzlc", VERSION, text_document_sync_kind=lsp.TextDocumentSyncKind.Full)
        self.texts = Workspace(self, limits)
        self.pending: asyncio.TimerHandle | None = None
        self.was_shut_down = False


def serve(limits: Limits) -> bool:
    """Serve standard input and output. True if the editor shut the server down before it left."""
    server = Server(limits)
    for method, handler, options in (
        (lsp.TEXT_DOCUMENT_DID_OPEN, _on_change, None),
        (lsp.TEXT_DOCUMENT_DID_CHANGE, _on_change, None),
        (lsp.TEXT_DOCUMENT_DID_SAVE, _on_change, None),
        (lsp.TEXT_DOCUMENT_DID_CLOSE, _on_close, None),
        (lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, _on_change, None),
        (lsp.SHUTDOWN, _on_shutdown, None),
        (lsp.TEXT_DOCUMENT_HOVER, _hover, None),
        (lsp.TEXT_DOCUMENT_DEFINITION, _definition, None),
        (lsp.TEXT_DOCUMENT_COMPLETION, _completion, lsp.CompletionOptions(["."])),
        (lsp.TEXT_DOCUMENT_SIGNATURE_HELP, _signature_help, lsp.SignatureHelpOptions(["(", ","])),
        (lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _semantic_tokens, _LEGEND),
        (lsp.TEXT_DOCUMENT_FORMATTING, _formatting, None),
    ):
        # pygls marks a handler with its method's name, so each method gets a copy.
        server.feature(method, options)(partial(handler, server))
    # pygls closes the stream that it is given.
    with open(sys.stdout.fileno(), "wb", closefd=False) as output:
        server.start_io(stdout=output)
    return server.was_shut_down


def _on_shutdown(ls: Server, params: None) -> None:
    ls.was_shut_down = True


def _on_change(ls: Server, params: object) -> None:
    """Errors are looked for once the typing pauses."""
    ls.texts.forget()
    if ls.pending:
        ls.pending.cancel()
    ls.pending = asyncio.get_running_loop().call_later(_SECONDS_OF_QUIET, _publish, ls)


def _on_close(ls: Server, params: lsp.DidCloseTextDocumentParams) -> None:
    ls.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(params.text_document.uri, []))
    _on_change(ls, params)


def _publish(ls: Server) -> None:
    for uri in ls.texts.uris():
        columns = ls.texts.columns(uri)
        found = [
            lsp.Diagnostic(
                columns.range(*error.span[1:]),
                error.message + (f"\nhelp: {error.hint}" if error.hint else ""),
                lsp.DiagnosticSeverity.Error,
                source="pzlc",
            )
            for error in ls.texts.document(uri).analysis.errors
            if error.span
        ]
        version = ls.workspace.get_text_document(uri).version
        ls.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, found, version))


def _markdown(text: str) -> lsp.MarkupContent:
    return lsp.MarkupContent(lsp.MarkupKind.Markdown, text)


def _hover(ls: Server, params: lsp.TextDocumentPositionParams) -> lsp.Hover | None:
    document, offset = ls.texts.at(params)
    if found := document.hover(offset):
        return lsp.Hover(
            _markdown(found[1]), ls.texts.location(document.outline.span(found[0])).range
        )
    return None


def _definition(ls: Server, params: lsp.TextDocumentPositionParams) -> lsp.Location | None:
    document, offset = ls.texts.at(params)
    span = document.definition(offset)
    return ls.texts.location(span) if span else None


def _completion(ls: Server, params: lsp.TextDocumentPositionParams) -> list[lsp.CompletionItem]:
    document, offset = ls.texts.at(params)
    start, offers = complete(document, offset)
    # The editor's own idea of a word may stop at a hyphen.
    columns = ls.texts.columns(params.text_document.uri)
    typed = columns.range(*document.outline.position(start), offset - start)
    return [
        lsp.CompletionItem(
            offer.word,
            kind=_ROLES[offer.role][1],
            detail=offer.detail or None,
            documentation=_markdown(offer.text) if offer.text else None,
            sort_text=f"{rank:04}",
            text_edit=lsp.TextEdit(typed, offer.word),
        )
        for rank, offer in enumerate(offers)
    ]


def _signature_help(ls: Server, params: lsp.TextDocumentPositionParams) -> lsp.SignatureHelp | None:
    document, offset = ls.texts.at(params)
    call = document.call_at(offset)
    if call is None:
        return None
    units = ls.workspace.position_codec.client_num_units
    signatures = []
    for parameters in call.forms:
        # By position, as the text of `c` would be found in `cell(r, c)` too early.
        start, places = units(call.name) + 1, []
        for parameter in parameters:
            places.append(lsp.ParameterInformation((start, start + units(parameter))))
            start += units(parameter) + len(", ")
        label = f"{call.name}({', '.join(parameters)})"
        signatures.append(lsp.SignatureInformation(label, _markdown(call.text), places))
    fitting = next((at for at, form in enumerate(call.forms) if len(form) > call.argument), 0)
    return lsp.SignatureHelp(signatures, fitting, call.argument)


def _semantic_tokens(ls: Server, params: lsp.SemanticTokensParams) -> lsp.SemanticTokens:
    data, last = [], lsp.Position(0, 0)
    for place, kind, modifiers in _coloured_ranges(ls.texts, params.text_document.uri):
        start = place.start
        column = start.character - last.character * (start.line == last.line)
        data += [start.line - last.line, column, place.end.character - start.character]
        data += [kind, modifiers]
        last = start
    return lsp.SemanticTokens(data)


def _coloured_ranges(texts: Workspace, uri: str) -> Iterator[tuple[lsp.Range, int, int]]:
    """A range may not span lines, so a text of several has one on each."""
    document, columns = texts.document(uri), texts.columns(uri)
    for token, meaning in document.names.coloured():
        if meaning.role in _ROLES:
            declares = meaning.symbol is not None and meaning.symbol.token is token
            kind = _TYPES.index(_ROLES[meaning.role][0])
            line, column = document.outline.position(token.start)
            for below, part in enumerate(token.text.split("\n")):
                if part:
                    place = columns.range(line + below, 1 if below else column, len(part))
                    yield place, kind, meaning.is_library + 2 * declares


def _formatting(ls: Server, params: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
    uri = params.text_document.uri
    document = ls.texts.document(uri)
    source = document.outline.source
    try:
        text = formatted(source, document.path, document.read, document.limits)
    except PzlcError:  # It is among the diagnostics already.
        return None
    if text == source.text:
        return []
    text = text.replace("\n", "\r\n") if "\r\n" in ls.texts.text(uri) else text
    return [lsp.TextEdit(ls.texts.columns(uri).whole(), text)]
